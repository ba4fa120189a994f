#include "analysis/explanation_steps/proof/shortage.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <map>

#include "analysis/explanation_steps/proof/linear_form.hpp"
#include "solver/counting/relaxation.hpp"

namespace hexane::analysis::steps {
namespace {

using Limit = Shortage::Limit;
using solver::Summand;
using solver::Variable;
using solver::Weight;

/// Reads a sum of the solver's.
class SumReader {
 public:
  SumReader(LinearForm& form, solver::Probes& probes, const solver::Assignment& assignment, Proof& proof)
      : form_(form), probes_(probes), assignment_(assignment), proof_(proof) {}

  /// Summands that share no variable are shortages of their own, or of no use.
  std::vector<Shortage> read(const std::vector<Summand>& summands) {
    has_literal_.assign(2 * std::size_t{assignment_.variable_count()}, false);
    for (const Summand& summand : summands) {
      std::ranges::for_each(summand.inequality.terms,
                            [&](const auto& term) { has_literal_[term.literal.index()] = true; });
    }
    boost::disjoint_sets_with_storage<> parts(summands.size() + assignment_.variable_count());
    for (std::size_t number = 0; number < summands.size(); ++number) {
      for (const auto& [literal, weight] : summands[number].inequality.terms) {
        parts.union_set(number, is_condition(literal) ? number : summands.size() + literal.variable());
      }
    }
    std::map<std::size_t, std::vector<const Summand*>> by_part;
    for (std::size_t number = 0; number < summands.size(); ++number) {
      by_part[parts.find_set(number)].push_back(&summands[number]);
    }
    std::vector<Shortage> shortages;
    for (const auto& [part, members] : by_part) {
      if (Shortage one = read_part(members); one.total(Limit::Side::kNeed) > one.total(Limit::Side::kRoom)) {
        shortages.push_back(std::move(one));
      }
    }
    return shortages;
  }

 private:
  /// A literal that cancels in the sum does not matter, even if it is true.
  bool is_condition(Literal literal) const {
    return assignment_.is_true(literal) && !has_literal_[(~literal).index()];
  }

  Shortage read_part(const std::vector<const Summand*>& summands) {
    constexpr std::ptrdiff_t kFewestNeeds = 3;
    constexpr Weight kPlainMultiplier = 100'000;
    shortage_ = {.is_clear = true};
    left_over_.clear();
    linked_.clear();
    for (const Summand* summand : summands) {
      add(*summand);
      shortage_.is_clear = shortage_.is_clear && summand->multiplier < kPlainMultiplier;
    }
    shortage_.is_clear = shortage_.is_clear && std::ranges::count(shortage_.limits, Limit::Side::kNeed,
                                                                  &Limit::side) >= kFewestNeeds;
    add_left_over();
    return std::move(shortage_);
  }

  void add(const Summand& summand) {
    graph_.setting().effort.spend(summand.inequality.terms.size() + summand.conditions.size());
    std::vector<Literal> conditions = summand.conditions;
    std::vector<Literal> counted;
    Weight room = summand.inequality.capacity;
    for (const auto& [literal, weight] : summand.inequality.terms) {
      room -= is_condition(literal) || !literal.is_positive() ? weight : 0;
      if (is_condition(literal)) {
        conditions.push_back(literal);
        continue;
      }
      counted.push_back(literal);
      left_over_[literal.variable()] += summand.multiplier * (literal.is_positive() ? weight : -weight);
      shortage_.is_weighted = shortage_.is_weighted || weight > 1 || summand.multiplier > 1;
    }
    Limit limit{room == 0 ? Limit::Side::kLink : (room < 0 ? Limit::Side::kNeed : Limit::Side::kRoom),
                std::abs(room) * summand.multiplier};
    for (const Literal literal : counted) {
      if (const Symbol atom = form_.atom_for(literal.variable());
          !atom.is_none() && literal.is_positive() == (room >= 0)) {
        limit.atoms.push_back(atom);
      }
    }
    // The atoms that cancel are those of the part that is short.
    const auto is_idle = [&](Literal literal) { return !has_literal_[(~literal).index()]; };
    if (!std::ranges::all_of(counted, is_idle)) {
      std::erase_if(counted, is_idle);
    }
    cite(limit, conditions, counted);
  }

  /// The atoms that do not cancel are at most 1 and at least 0, or else have the value that is known.
  void add_left_over() {
    Limit forced{Limit::Side::kNeed};
    Limit single{Limit::Side::kRoom};
    std::vector<Literal> true_atoms;
    std::vector<Literal> false_atoms;
    for (const auto& [variable, weight] : left_over_) {
      const Literal holds = Literal::positive(variable);
      if (weight < 0 && assignment_.is_false(holds)) {
        false_atoms.push_back(~holds);
      } else if (weight < 0 || (weight > 0 && assignment_.is_true(holds))) {
        Limit& limit = weight < 0 ? single : forced;
        limit.amount += std::abs(weight);
        limit.atoms.push_back(form_.atom_for(variable));
        true_atoms.insert(true_atoms.end(), weight > 0 ? 1 : 0, holds);
      }
    }
    std::erase(forced.atoms, Symbol());
    std::erase(single.atoms, Symbol());
    add_grounds(forced, true_atoms);
    add_grounds(single, false_atoms);
    shortage_.limits.push_back(std::move(forced));
    shortage_.limits.push_back(std::move(single));
  }

  /// An aggregate tells most, and then the first rule.
  void cite(Limit& limit, const std::vector<Literal>& conditions, std::vector<Literal> counted) {
    std::ranges::copy(conditions, std::back_inserter(counted));
    take_aggregate(limit, conditions);
    for (const Literal condition : conditions) {
      if (const Schema* schema = form_.selected_by(condition); schema != nullptr && limit.schema == nullptr) {
        take_instance(limit, *schema, counted);
      }
    }
    // An aggregate with one tuple, such as a disjunction with a condition, acts through that tuple.
    if (limit.schema == nullptr && limit.side != Limit::Side::kLink) {
      take_aggregate(limit, probes_.causes_of(conditions, solver::kInputLevel));
    }
    add_grounds(limit, conditions, counted);
    shortage_.limits.push_back(std::move(limit));
  }

  void take_aggregate(Limit& limit, Literals conditions) {
    const auto found = std::ranges::find_if(conditions, [&](Literal one) {
      return form_.is_node(one) && graph_[one].kind == Proposition::Kind::kAggregate;
    });
    if (found != conditions.end()) {
      const GroundAggregate& aggregate = graph_.aggregate(found->variable());
      limit.schema = aggregate.schema;
      limit.bindings = aggregate.bindings;
      add_weights(limit, aggregate);
    }
  }

  void add_weights(Limit& limit, const GroundAggregate& aggregate) {
    for (std::size_t tuple = 0; tuple < aggregate.conditions.size(); ++tuple) {
      if (aggregate.tally.function() != Tally::Function::kCount) {
        add_facts(limit, aggregate.conditions[tuple].front());
      }
    }
  }

  void add_facts(Limit& limit, Literals conjunction) {
    for (const Literal part : conjunction) {
      if (part.is_positive() && form_.is_settled(part)) {
        add_premise(limit, proof_.add(part));
      }
    }
  }

  /// The one that has most of these literals' nodes.
  void take_instance(Limit& limit, const Schema& schema, Literals near) {
    constexpr std::size_t kLookedAt = 3;
    std::set<Variable> nodes;
    std::ranges::transform(near, std::inserter(nodes, nodes.end()), &Literal::variable);
    const auto is_near = [&](Literal part) { return nodes.contains(part.variable()); };
    std::pair<std::ptrdiff_t, InstanceId> best{0, 0};
    for (const Literal literal : near.first(std::min(near.size(), kLookedAt))) {
      for (const InstanceId one : form_.is_node(literal) ? deduction_.instances_with(literal.variable())
                                                         : std::vector<InstanceId>()) {
        graph_.setting().effort.spend(1);
        const std::ptrdiff_t shared = std::ranges::count_if(graph_.body(one), is_near) +
                                      std::ranges::count_if(graph_.heads(one), is_near);
        best =
            graph_.instances()[one].schema == &schema && shared > best.first ? std::pair(shared, one) : best;
      }
    }
    limit.schema = &schema;
    limit.bindings = best.first > 0 ? graph_.bindings(best.second) : Bindings(schema.slots->size());
    add_facts(limit, best.first > 0 ? graph_.body(best.second) : Literals());
  }

  /// Any other rule that the conditions rest on becomes a link.
  void add_grounds(Limit& limit, const std::vector<Literal>& conditions, Literals near = {}) {
    for (const Literal input : probes_.causes_of(conditions, solver::kInputLevel)) {
      const Schema* schema = form_.selected_by(input);
      if (schema == nullptr) {
        add_premise(limit, proof_.add(input));
      } else if (schema != limit.schema && linked_.insert(schema).second) {
        Limit link;
        take_instance(link, *schema, near);
        shortage_.limits.push_back(std::move(link));
      }
    }
  }

  /// It looks through what follows from the facts alone, and through aggregates, which get no step of their
  /// own.
  void add_premise(Limit& limit, InferenceId first) {
    std::set<InferenceId> seen;
    for (std::vector open{first}; !open.empty();) {
      const InferenceId number = open.back();
      open.pop_back();
      graph_.setting().effort.spend(1);
      const Inference& inference = proof_[number];
      const Proposition& about = graph_[inference.literal];
      if (!seen.insert(number).second || about.status == Status::kImpossible) {
        continue;
      }
      if (about.is_given) {
        limit.facts.push_back(about.atom);
      } else if (about.status == Status::kPossible && about.kind != Proposition::Kind::kAggregate) {
        limit.premises.push_back(number);
      } else {
        std::ranges::transform(inference.premises, std::back_inserter(open), &Premise::inference);
      }
    }
  }

  LinearForm& form_;
  solver::Probes& probes_;
  const solver::Assignment& assignment_;
  Proof& proof_;
  const Deduction& deduction_ = proof_.deduction();
  const InstanceGraph& graph_ = deduction_.trail().graph();
  std::vector<bool> has_literal_;
  // Of the part that is being read.
  Shortage shortage_;
  /// The weights of the positive literals in its sum.
  std::map<Variable, Weight> left_over_;
  std::set<const Schema*> linked_;
};

std::size_t count_facts_of(const std::set<Symbol>& reason, const Shortage& shortage, const Proof& proof) {
  std::set<Symbol> facts;
  std::set<InferenceId> seen;
  std::vector<InferenceId> open;
  for (const Limit& limit : shortage.limits) {
    facts.insert(limit.facts.begin(), limit.facts.end());
    open.insert(open.end(), limit.premises.begin(), limit.premises.end());
  }
  for (std::size_t next = 0; next < open.size(); ++next) {
    if (const InferenceId number = open[next]; seen.insert(number).second) {
      facts.insert(proof.deduction().trail().graph()[proof[number].literal].atom);
      std::ranges::transform(proof[number].premises, std::back_inserter(open), &Premise::inference);
    }
  }
  return static_cast<std::size_t>(
      std::ranges::count_if(facts, [&](Symbol fact) { return reason.contains(fact); }));
}

std::vector<Shortage> read_shortages(LinearForm& form, Proof& proof, std::uint64_t visits,
                                     const std::stop_token& stop) {
  using enum solver::Relaxation::Rounding;
  solver::Work work(visits, stop);
  work.forbid_extensions();
  std::vector<Shortage> found;
  // The totals are the user's own numbers only if no row is divided.
  bool has_failed_literal = true;
  for (const auto& [rounding, learns] : {std::pair(kNone, false), {kNone, true}, {kDividesRows, true}}) {
    if (!found.empty() || form.is_inconsistent() || (rounding == kNone && !has_failed_literal) ||
        !work.is_left(2)) {
      continue;
    }
    solver::ImplicationGraph& graph = form.graph();
    solver::Relaxation relaxation(graph, form.inputs(), work, {rounding, learns});
    if (const std::optional<solver::Shortage> sum = relaxation.find_shortage(true)) {
      found = SumReader(form, relaxation.probes(), graph.assignment(), proof).read(sum->summands);
    }
    has_failed_literal = relaxation.probes().has_failed();
  }
  return found;
}

}  // namespace

std::int64_t Shortage::total(Limit::Side side) const {
  std::int64_t sum = 0;
  std::ranges::for_each(limits, [&](const Limit& limit) { sum += limit.side == side ? limit.amount : 0; });
  return sum;
}

std::optional<Shortage> find_shortage(Proof& proof, const std::set<Symbol>& reason, std::uint64_t visits) {
  LinearForm form(proof.deduction());
  const std::stop_token& stop = proof.deduction().trail().graph().setting().effort.stop();
  std::vector<Shortage> found;
  try {
    found = read_shortages(form, proof, visits, stop);
  } catch (const solver::Interrupted&) {
    // The user still gets steps after a limit, if they are quick.
    constexpr std::uint64_t kVisitsAfterStop = 20'000'000;
    found = read_shortages(form, proof, std::min(visits, kVisitsAfterStop), {});
  }
  std::ranges::for_each(found,
                        [&](Shortage& one) { one.facts_of_reason = count_facts_of(reason, one, proof); });
  const auto best = std::ranges::max_element(found, {}, &Shortage::facts_of_reason);
  return best == found.end() ? std::nullopt : std::optional(std::move(*best));
}

}  // namespace hexane::analysis::steps
