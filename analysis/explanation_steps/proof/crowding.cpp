#include "analysis/explanation_steps/proof/crowding.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace hexane::analysis::steps {

namespace {

using Nodes = std::vector<Node>;

class CrowdingFinder {
 public:
  explicit CrowdingFinder(Deduction& deduction)
      : deduction_(deduction),
        trail_(deduction.trail()),
        graph_(trail_.graph()),
        symbols_(graph_.setting().symbols) {}

  std::optional<Crowding> run() {
    std::map<Signature, Nodes> by_predicate;
    for (Node node = 1; node < graph_.nodes().size(); ++node) {
      const Proposition& proposition = graph_.nodes()[node];
      if (proposition.kind == Proposition::Kind::kAggregate) {
        index_tuples(node);
      } else if (proposition.kind == Proposition::Kind::kAtom && proposition.status == Status::kPossible &&
                 !trail_.holds({node, false})) {
        by_predicate[symbols_.signature(proposition.atom)].push_back(node);
      }
    }
    for (const auto& [predicate, atoms] : by_predicate) {
      for (std::size_t column = 0; column < predicate.arity && predicate.arity > 1; ++column) {
        if (std::optional<Crowding> crowding = try_column(atoms, column)) {
          return crowding;
        }
      }
    }
    return std::nullopt;
  }

 private:
  /// Notes the tuples of a decided sum that one more atom would make count.
  void index_tuples(Node node) {
    const GroundAggregate& aggregate = graph_.aggregate(node);
    if (trail_.is_open(Literal::positive(node)) || !aggregate.tally.is_sum() ||
        aggregate.written->is_opaque) {
      return;
    }
    for (std::size_t tuple = 0; tuple < aggregate.conditions.size(); ++tuple) {
      std::vector<Literal> guesses = aggregate.conditions[tuple][0];
      std::erase_if(guesses, [&](Literal part) {
        return trail_.holds(part) && graph_[part].status != Status::kPossible;
      });
      if (aggregate.conditions[tuple].size() == 1 && guesses.size() == 1 && guesses[0].is_positive() &&
          aggregate.tally.weight(tuple) > 0) {
        tuples_[guesses[0].variable()].emplace(node, tuple);
      }
    }
  }

  Crowding::Group group_of(const Nodes& atoms) const {
    Crowding::Group group;
    std::ranges::for_each(atoms, [&](Node atom) { group.atoms.push_back(graph_.nodes()[atom].atom); });
    return group;
  }

  void cite(Crowding::Group& group, const Trail::Entry& entry) const {
    const Node node = entry.literal.variable();
    if (graph_.nodes()[node].kind == Proposition::Kind::kAggregate) {
      group.schema = graph_.aggregate(node).schema;
      group.bindings = graph_.aggregate(node).bindings;
    } else if (const bool has_instance =
                   entry.cause.kind == Cause::Kind::kRule || entry.cause.kind == Cause::Kind::kOnlySupport;
               has_instance || !deduction_.supports(node).empty()) {
      const InstanceId instance = has_instance ? entry.cause.subject : deduction_.supports(node)[0];
      group.schema = graph_.instances()[instance].schema;
      group.bindings = graph_.bindings(instance);
    }
  }

  /// Supposes the literals, lets `look` see what follows, and takes them back.
  template <typename Look>
  void suppose(const Nodes& atoms, bool holds, const Look& look) {
    const Trail::Time start = trail_.now();
    std::ranges::for_each(atoms, [&](Node atom) { deduction_.add({atom, holds}, {Cause::Kind::kSupposed}); });
    deduction_.propagate(Deduction::Direction::kBoth, false);
    look();
    deduction_.return_to(start);
  }

  std::optional<Crowding::Group> as_need(const Nodes& atoms) {
    Crowding::Group group = group_of(atoms);
    suppose(atoms, false, [&] {
      if (trail_.conflict()) {
        cite(group, *trail_.conflict());
      }
    });
    return group.schema == nullptr ? std::nullopt : std::optional(group);
  }

  /// By an aggregate that has all of the atoms. Sets their weights.
  std::optional<Crowding::Group> as_bounded_place(const Nodes& atoms, std::map<Node, std::int64_t>& weights) {
    for (const auto& [node, first_tuple] : tuples_[atoms[0]]) {
      const auto is_member = [&, aggregate = node](Node atom) { return tuples_[atom].contains(aggregate); };
      const GroundAggregate& aggregate = graph_.aggregate(node);
      if (!std::ranges::all_of(atoms, is_member)) {
        continue;
      }
      std::vector<Truth> others = tuple_truths(aggregate, [&](Literal part) { return trail_.holds(part); });
      for (const Node atom : atoms) {
        others[tuples_[atom][node]] = Truth::kNo;
        weights[atom] = aggregate.tally.weight(tuples_[atom][node]);
      }
      if (const auto room = aggregate.tally.room_above(aggregate.tally.span(others).low,
                                                       trail_.holds(Literal::positive(node)))) {
        Crowding::Group group = group_of(atoms);
        group.amount = *room;
        cite(group, {Literal::positive(node)});
        return group;
      }
    }
    return std::nullopt;
  }

  /// By showing that each of the atoms rules out the others. If that fails, there is room for all.
  Crowding::Group as_exclusive_place(const Nodes& atoms, std::map<Node, std::int64_t>& weights) {
    Crowding::Group group = group_of(atoms);
    std::ranges::for_each(atoms, [&](Node atom) { weights[atom] = 1; });
    for (auto atom = atoms.begin(); atom + 1 != atoms.end() && group.amount == 1; ++atom) {
      suppose({*atom}, true, [&] {
        const auto is_false = [&](Node other) { return trail_.holds({other, false}); };
        if (!std::all_of(atom + 1, atoms.end(), is_false) && !trail_.conflict()) {
          group.amount = std::ssize(atoms);
        } else if (group.schema == nullptr && is_false(atom[1])) {
          cite(group, trail_.entries()[trail_.time_of({atom[1], false})]);
        }
      });
    }
    return group;
  }

  std::optional<Crowding> try_column(const Nodes& atoms, std::size_t column) {
    // Fewer are easier to follow case by case.
    constexpr std::size_t kFewestNeeds = 3;
    graph_.setting().effort.spend(atoms.size());
    std::map<Symbol, Nodes> things;
    std::ranges::for_each(atoms, [&](Node atom) {
      things[symbols_.arguments(graph_.nodes()[atom].atom)[column]].push_back(atom);
    });
    Crowding crowding;
    std::vector<Nodes> needed;
    std::map<std::vector<Symbol>, Nodes> places;
    for (const auto& [thing, options] : things) {
      if (std::optional<Crowding::Group> need =
              things.size() < kFewestNeeds ? std::nullopt : as_need(options)) {
        crowding.needs.push_back(std::move(*need));
        for (const Node atom : needed.emplace_back(options)) {
          const Tuple arguments = symbols_.arguments(graph_.nodes()[atom].atom);
          std::vector<Symbol> place(arguments.begin(), arguments.end());
          place[column] = Symbol();
          places[place].push_back(atom);
        }
      }
    }
    if (needed.size() < kFewestNeeds) {
      return std::nullopt;
    }
    std::map<Node, std::int64_t> weights;
    std::int64_t excess = 0;
    for (const auto& [place, members] : places) {
      std::optional<Crowding::Group> bounded = as_bounded_place(members, weights);
      excess -=
          crowding.places.emplace_back(bounded ? std::move(*bounded) : as_exclusive_place(members, weights))
              .amount;
    }
    for (std::size_t need = 0; need < needed.size(); ++need) {
      excess += crowding.needs[need].amount =
          weights[std::ranges::min(needed[need], {}, [&](Node atom) { return weights[atom]; })];
    }
    crowding.is_weighted =
        std::ranges::any_of(weights, [](const auto& weight) { return weight.second != 1; });
    return excess > 0 ? std::optional(crowding) : std::nullopt;
  }

  Deduction& deduction_;
  const Trail& trail_;
  const InstanceGraph& graph_;
  const SymbolTable& symbols_;
  /// By atom, and by aggregate.
  std::map<Node, std::map<Node, std::size_t>> tuples_;
};

}  // namespace

std::optional<Crowding> find_crowding(Deduction& deduction) {
  return CrowdingFinder(deduction).run();
}

}  // namespace hexane::analysis::steps
