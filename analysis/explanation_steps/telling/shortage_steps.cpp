#include "analysis/explanation_steps/telling/shortage_steps.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "analysis/explanation_steps/telling/instance_writer.hpp"

namespace hexane::analysis::steps {
namespace {

using Limit = Shortage::Limit;
using Side = Limit::Side;
/// The limits of one rule and one side.
using Limits = std::vector<const Limit*>;

/// What all of its atoms have in common, as in `works(ada,_)`.
AtomPattern common_pattern(const Limit& limit, const SymbolTable& symbols) {
  if (limit.atoms.empty()) {
    return {};
  }
  AtomPattern pattern = AtomPattern::of(limit.atoms[0], symbols);
  for (const Symbol atom : limit.atoms) {
    if (symbols.signature(atom) == pattern.predicate) {
      std::ranges::transform(pattern.arguments, symbols.arguments(atom), pattern.arguments.begin(),
                             [](Symbol common, Symbol value) { return common == value ? common : Symbol(); });
    }
  }
  return pattern;
}

/// Says how a total comes about, as in `4 for each of day 1..5; 2 for day 6`.
class Breakdown {
 public:
  Breakdown(const Limits& limits, const SymbolTable& symbols) : limits_(limits), symbols_(symbols) {
    std::ranges::for_each(limits,
                          [&](const Limit* limit) { patterns_.push_back(common_pattern(*limit, symbols)); });
    const Signature predicate = patterns_[0].predicate;
    const bool are_alike =
        std::ranges::count(patterns_, predicate, &AtomPattern::predicate) == std::ssize(patterns_);
    for (std::size_t column = 0; column < predicate.arity && are_alike; ++column) {
      const auto how_many = [&](Symbol value) {
        return std::ranges::count(patterns_, value,
                                  [&](const AtomPattern& one) { return one.arguments[column]; });
      };
      if (how_many(Symbol()) == 0 && how_many(patterns_[0].arguments[column]) < std::ssize(patterns_)) {
        columns_.push_back(column);
      }
    }
  }

  std::string text() const {
    constexpr std::size_t kMostAmounts = 4;
    std::map<std::int64_t, std::vector<std::size_t>, std::greater<>> by_amount;
    // Several limits may be about the same thing.
    std::map<std::vector<Symbol>, std::size_t> firsts;
    std::vector<std::int64_t> amounts(limits_.size());
    for (std::size_t number = 0; number < limits_.size(); ++number) {
      std::vector<Symbol> label;
      std::ranges::for_each(
          columns_, [&](std::size_t column) { label.push_back(patterns_[number].arguments[column]); });
      amounts[label.empty() ? number : firsts.try_emplace(label, number).first->second] +=
          limits_[number]->amount;
    }
    for (std::size_t number = 0; number < limits_.size(); ++number) {
      if (amounts[number] > 0) {
        by_amount[amounts[number]].push_back(number);
      }
    }
    std::vector<std::string> parts;
    std::int64_t rest = 0;
    std::size_t others = 0;
    for (const auto& [amount, members] : by_amount) {
      if (by_amount.size() <= kMostAmounts || parts.size() + 1 < kMostAmounts) {
        parts.push_back(
            fmt::format("{} for {}{}", amount, members.size() > 1 ? "each of " : "", names(members)));
      } else {
        rest += amount * std::ssize(members);
        others += members.size();
      }
    }
    if (others > 0) {
      parts.push_back(fmt::format("{} for the other {} together", rest, others));
    }
    return fmt::format("{}", fmt::join(parts, "; "));
  }

 private:
  std::string names(const std::vector<std::size_t>& members) const {
    if (columns_.empty()) {
      return fmt::format("{} instance{}", members.size(), members.size() == 1 ? "" : "s");
    }
    std::vector<Symbol> numbers;
    std::vector<Fold> labels;
    for (const std::size_t member : members) {
      std::vector<std::string> values;
      for (const std::size_t column : columns_) {
        values.push_back(spelled(patterns_[member].arguments[column], symbols_));
      }
      labels.push_back({fmt::format("{}", fmt::join(values, "/"))});
      numbers.push_back(patterns_[member].arguments[columns_[0]]);
    }
    const bool are_numbers = columns_.size() == 1 && std::ranges::all_of(numbers, &Symbol::is_small_integer);
    return are_numbers ? noun() + listed_values(numbers, symbols_) : listed(labels);
  }

  /// Whether the variable has each limit's label as its value.
  bool is_label(Slot slot) const {
    return std::ranges::equal(limits_, patterns_, [&](const Limit* limit, const AtomPattern& pattern) {
      return limit->schema != limits_[0]->schema || limit->bindings[slot] == pattern.arguments[columns_[0]];
    });
  }

  /// `day ` if the rule has `day(D)`, and otherwise `D = `.
  std::string noun() const {
    const Schema* schema = limits_[0]->schema;
    for (Slot slot = 0; schema != nullptr && slot < limits_[0]->bindings.size(); ++slot) {
      const grounder::Name variable = (*schema->slots)[slot].variable;
      if (variable == grounder::kEmptyName || !is_label(slot)) {
        continue;
      }
      const auto goal = std::ranges::find_if(schema->goals, [&](const Goal& one) {
        return one.is_positive_atom() && one.atom.arguments.size() == 1 &&
               one.atom.arguments[0].kind == Expression::Kind::kSlot && one.atom.arguments[0].slot == slot &&
               !symbols_.is_invented(one.atom.predicate.name);
      });
      return goal == schema->goals.end() ? fmt::format("{} = ", symbols_.text(variable))
                                         : fmt::format("{} ", symbols_.text(goal->atom.predicate.name));
    }
    return "";
  }

  const Limits& limits_;
  const SymbolTable& symbols_;
  std::vector<AtomPattern> patterns_;
  /// The arguments that tell the limits apart.
  std::vector<std::size_t> columns_;
};

class ShortageTeller {
 public:
  ShortageTeller(const Shortage& shortage, Narrator& narrator, DeadEnds& dead_ends, Drafts& drafts,
                 SymbolTable& symbols)
      : shortage_(shortage), narrator_(narrator), dead_ends_(dead_ends), drafts_(drafts), symbols_(symbols) {}

  void tell(Uses uses) {
    std::map<std::pair<Side, Location>, Limits> groups;
    std::set<Location> counted;
    for (const Limit& limit : shortage_.limits) {
      const Location rule = limit.schema == nullptr ? Location() : limit.schema->location;
      if (limit.amount > 0) {
        groups[{limit.side, rule}].push_back(&limit);
        counted.insert(rule);
        subject_ = subject_.empty() && limit.side == Side::kNeed ? atoms_of({&limit}) : subject_;
      } else if (limit.schema != nullptr) {
        groups[{Side::kLink, rule}].push_back(&limit);
      } else {
        add_premises(limit, uses);
      }
    }
    // The steps for all premises come first, so that the totals stand together.
    Drafts totals;
    for (const auto& [key, limits] : groups) {
      Draft draft = about(limits);
      if (key.first != Side::kLink) {
        add_total(draft.step, limits);
        totals.push_back(std::move(draft));
      } else if (counted.contains(key.second)) {
        std::ranges::copy(draft.step.uses, std::back_inserter(uses));
      } else {
        draft.step.text = "This rule ties the counted atoms to each other.";
        draft.step.plain = "This goes into the count.";
        draft.role = Draft::Role::kFailure;
        uses.push_back(add_draft(drafts_, std::move(draft)));
      }
    }
    Step last = conclusion();
    for (Draft& draft : totals) {
      last.rule = draft.step.rule.is_known() ? draft.step.rule : last.rule;
      uses.push_back(add_draft(drafts_, std::move(draft)));
    }
    last.uses = std::move(uses);
    drafts_.push_back({std::move(last), Draft::Role::kOutline});
  }

 private:
  void add_premises(const Limit& limit, Uses& uses) {
    for (const InferenceId premise : limit.premises) {
      const auto [entry, is_new] = told_.try_emplace(premise);
      if (is_new) {
        entry->second = narrator_.tell(premise);
      }
      std::ranges::copy(entry->second, std::back_inserter(uses));
    }
  }

  Draft about(const Limits& limits) {
    const Limit& first = *limits[0];
    Step step = first.schema == nullptr
                    ? Step{.kind = Step::Kind::kCount}
                    : InstanceWriter(*first.schema, first.bindings, symbols_).step(Step::Kind::kCount);
    for (const Limit* limit : limits) {
      add_premises(*limit, step.uses);
      std::ranges::for_each(limit->facts, [&](Symbol fact) { step.facts.push_back({fact}); });
      for (const Goal& goal : limit->side == Side::kNeed && limit->schema != nullptr
                                  ? std::span(limit->schema->goals)
                                  : std::span<const Goal>()) {
        if (goal.aggregate) {
          std::ranges::copy(dead_ends_.tell_absent(goal.aggregate->elements, limit->bindings, step.rule),
                            std::back_inserter(step.uses));
        }
      }
    }
    return {std::move(step), Draft::Role::kOutline};
  }

  /// As in `atoms of works/2`.
  std::string atoms_of(const Limits& limits) const {
    std::set<Signature> predicates;
    for (const Limit* limit : limits) {
      std::ranges::for_each(limit->atoms, [&](Symbol atom) { predicates.insert(symbols_.signature(atom)); });
    }
    std::vector<Fold> names;
    std::ranges::for_each(predicates,
                          [&](Signature predicate) { names.push_back({symbols_.to_string(predicate)}); });
    return names.empty() ? "atoms" : "atoms of " + listed(names);
  }

  void add_total(Step& step, const Limits& limits) {
    const Side side = limits[0]->side;
    std::int64_t total = 0;
    std::ranges::for_each(limits, [&](const Limit* limit) { total += limit->amount; });
    const std::string amount =
        fmt::format("{}{}", total, std::exchange(last_side_, side) == side ? " more" : "");
    std::string how = limits.size() > 1 ? ": " + Breakdown(limits, symbols_).text() : "";
    if (limits.size() == 1 && limits[0]->schema == nullptr && !limits[0]->atoms.empty()) {
      how = fmt::format(", namely {}", listed(limits[0]->atoms, symbols_));
    }
    const std::string atoms = atoms_of(limits);
    // The sentence before it is about one instance.
    const std::string_view that = limits.size() > 1 ? "In all, that" : "That";
    if (side == Side::kNeed) {
      step.text = shortage_.is_weighted ? fmt::format("The {} must weigh at least {}{}.", atoms, amount, how)
                                        : fmt::format("At least {} {} must hold{}.", amount, atoms, how);
      step.plain = fmt::format("{} takes at least {}{}.", that, amount, how);
    } else {
      step.text = shortage_.is_weighted
                      ? fmt::format("The {} can weigh at most {}{}.", atoms, amount, how)
                      : fmt::format("At most {} {}can{}.", amount, atoms == subject_ ? "" : atoms + " ", how);
      step.plain = fmt::format("{} leaves room for at most {}{}.", that, amount, how);
    }
  }

  Step conclusion() const {
    const std::int64_t need = shortage_.total(Side::kNeed);
    const std::int64_t room = shortage_.total(Side::kRoom);
    const std::string end = fmt::format("but there is room for only {}: {} {} lacking.", room, need - room,
                                        need - room == 1 ? "is" : "are");
    return {.kind = Step::Kind::kCount,
            .text = shortage_.is_weighted
                        ? fmt::format("So the {} weigh at least {}, {}", subject_, need, end)
                        : fmt::format("So {} {} must hold, {}", need, subject_, end),
            .is_contradiction = true,
            .plain = fmt::format("So {} {} needed, {}", need, need == 1 ? "is" : "are", end)};
  }

  const Shortage& shortage_;
  Narrator& narrator_;
  DeadEnds& dead_ends_;
  Drafts& drafts_;
  SymbolTable& symbols_;
  std::map<InferenceId, Uses> told_;
  /// The atoms that are needed.
  std::string subject_;
  Side last_side_ = Side::kLink;
};

}  // namespace

void tell_shortage(const Shortage& shortage, const Uses& loose_ends, Narrator& narrator, DeadEnds& dead_ends,
                   Drafts& drafts, SymbolTable& symbols) {
  ShortageTeller(shortage, narrator, dead_ends, drafts, symbols).tell(loose_ends);
}

}  // namespace hexane::analysis::steps
