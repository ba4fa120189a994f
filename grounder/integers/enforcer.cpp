#include "grounder/integers/enforcer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "solver/solver.hpp"
#include "solver/support/interrupt.hpp"

namespace hexane::grounder::integers {
namespace {

/// Calls `visit` with each product of an atom.
template <typename Visit>
void for_each_product(const Atom& atom, const Visit& visit) {
  std::ranges::for_each(atom.sum, visit);
  std::ranges::for_each(atom.elements,
                        [&](const Atom::Element& element) { std::ranges::for_each(element.value, visit); });
  if (atom.kind == Atom::Kind::kDomain) {
    visit(Product{1, atom.variable});
  }
}

bool is_written(const Atom& atom) {
  return atom.kind < Atom::Kind::kIndicator;
}

/// Gives the errors of `work` a location.
template <typename Work>
void at(Location location, const Work& work) {
  try {
    work();
  } catch (const InputError& error) {
    throw InputError(location, error.what());
  }
}

}  // namespace

void IntegerEnforcer::add(const Instance& instance) {
  solver::throw_if_stopped(solver_.options().stop);
  pending_.push_back({Atom::of(instance.atom, symbols_), instance});
}

void IntegerEnforcer::end_step() {
  add_indicators();
  add_variables();
  // The other atoms look at the ranges that `&dom` leaves.
  std::ranges::stable_partition(pending_,
                                [](const Pending& one) { return one.atom.kind == Atom::Kind::kDomain; });
  for (const Pending& one : std::exchange(pending_, {})) {
    const auto& [atom, instance] = one;
    solver::throw_if_stopped(solver_.options().stop);
    solver_.integers().use_name(instance.name);
    at(instance.location, [&] { note_uses(one); });
    if (atom.is_cost()) {
      costs_.push_back({atom.number, atom.sum, instance.condition, instance.location, atom.variable});
    } else if (atom.kind == Atom::Kind::kRetraction) {
      std::erase_if(costs_, [&](const Cost& cost) { return cost.name == one.atom.variable; });
    } else if (atom.kind == Atom::Kind::kShow) {
      auto& shown = shown_ ? *shown_ : shown_.emplace();
      std::ranges::for_each(
          atom.elements, [&](const Atom::Element& element) { shown.emplace(element.shown, element.high); });
    } else if (atom.kind != Atom::Kind::kIndicator) {
      at(instance.location, [&] { encoder_.add(one.atom, one.instance.condition); });
    }
  }
}

void IntegerEnforcer::add_indicators() {
  // In the order of the program, so that each thread and each part makes the same literals.
  std::vector<std::pair<Symbol, std::vector<std::pair<Literal, bool>>>> indicators;
  std::map<Symbol, std::size_t> positions;
  for (const auto& [atom, instance] : pending_) {
    if (atom.kind == Atom::Kind::kIndicator) {
      if (positions.try_emplace(atom.variable, indicators.size()).second) {
        indicators.emplace_back(atom.variable, 0);
      }
      indicators[positions[atom.variable]].second.emplace_back(instance.condition, atom.number == 1);
    }
  }
  std::ranges::for_each(indicators, [&](const auto& one) { encoder_.add_indicator(one.first, one.second); });
}

void IntegerEnforcer::add_variables() {
  const bool had_assignments = has_assignments_;
  has_assignments_ = has_assignments_ || std::ranges::any_of(pending_, [](const Pending& one) {
                       return is_written(one.atom) && one.atom.kind != Atom::Kind::kDifference;
                     });
  for (Variable& variable :
       std::span(variables_).first(has_assignments_ && !had_assignments ? variables_.size() : 0)) {
    variable.range = kUsualRange;
    solver_.integers().add_at_least(kTrue, variable.view, -kUsualRange);
    solver_.integers().add_at_least(kTrue, -variable.view, -kUsualRange);
  }
  struct Need {
    Weight range = 0;
    bool is_factor = false;
  };
  std::map<Symbol, Need> needs;
  for (const auto& [atom, instance] : pending_) {
    for_each_product(is_written(atom) ? atom : Atom(), [&](const Product& term) {
      for (const Symbol name : {term.left, term.right}) {
        needs[name].is_factor = needs[name].is_factor || !term.right.is_none();
      }
    });
    for (const Atom::Element& range :
         std::span(atom.elements).first(atom.kind == Atom::Kind::kDomain ? atom.elements.size() : 0)) {
      needs[atom.variable].range = std::max({needs[atom.variable].range, -range.low, range.high});
    }
  }
  const std::size_t known = variables_.size();
  for (const auto& [name, need] : needs) {
    if (!name.is_none() && !positions_.contains(name)) {
      const Weight usual = has_assignments_ ? kUsualRange : kRangeOfDifferences;
      variables_.push_back(
          {.name = name, .range = std::max({usual, need.range, need.is_factor ? 0 : least_range_})});
    }
  }
  const auto is_less = [&](const Variable& a, const Variable& b) {
    return std::is_lt(symbols_.compare(a.name, b.name));
  };
  std::sort(variables_.begin() + static_cast<std::ptrdiff_t>(known), variables_.end(), is_less);
  for (std::size_t position = known; position < variables_.size(); ++position) {
    Variable& variable = variables_[position];
    variable.view = encoder_.add_variable(variable.name, variable.range);
    positions_[variable.name] = position;
  }
}

void IntegerEnforcer::note_uses(const Pending& one) {
  const Atom& atom = one.atom;
  if (atom.kind == Atom::Kind::kDomain) {
    Variable& variable = variables_[positions_.at(atom.variable)];
    variable.has_domain = true;
    if (std::ranges::any_of(atom.elements, [&](const auto& range) {
          return std::max(-range.low, range.high) > variable.range;
        })) {
      throw Overflow({},
                     "integer overflow: an earlier step has given this variable a range of at most 2**30");
    }
  }
  for (const Product& term :
       std::span(atom.sum).first(atom.kind == Atom::Kind::kDifference ? atom.sum.size() : 0)) {
    if (term.left.is_none()) {
      largest_number_ = std::max(largest_number_, std::abs(term.factor) + 1);
    } else if (auto& conditions = variables_[positions_.at(term.left)].conditions;
               conditions.empty() || conditions.back() != kTrue) {
      conditions.push_back(one.instance.condition);
    }
  }
  // No chain of differences may reach the middle of the range, which stands for infinity.
  if (largest_number_ > kRangeOfDifferences / 2 / (std::ssize(variables_) + 1)) {
    throw Overflow({}, "integer overflow: the numbers in the differences can add up to more than 2**57");
  }
}

void IntegerEnforcer::add_costs(std::int64_t priority, Symbol minimised, solver::LinearSum& sum) {
  Encoder::Linear total;
  Location location;
  const auto add = [&](const Encoder::Linear& more, Location place) {
    total = std::move(total) - (Encoder::Linear() - more);
    location = place.is_known() ? place : location;
    std::ranges::for_each(solver::merged(more.terms),
                          [&](const auto& term) { minimised_.emplace(term.view, place); });
  };
  for (Cost& cost : costs_) {
    if (cost.priority == priority) {
      at(cost.location, [&] {
        add(cost.linear ? *cost.linear : cost.linear.emplace(encoder_.linear(cost.sum, cost.condition)),
            cost.location);
      });
    }
  }
  if (priority == 0 && !minimised.is_none()) {
    add({{{variables_[positions_.at(minimised)].view}}}, {});
  }
  sum.constant += total.constant;
  if (total.terms.empty()) {
    return;
  }
  total.constant = 0;
  for (const auto& [literal, weight] : std::exchange(sum.terms, {})) {
    encoder_.add_term(total, literal, weight);
  }
  at(location, [&] { sum.variable = encoder_.view_of(total); });
  std::ranges::for_each(solver::merged(total.terms),
                        [&](const auto& term) { solver_.integers().prefer_low(term.view); });
  solver_.integers().prefer_low(sum.variable.value());
}

void IntegerEnforcer::require_at_most(Symbol variable, Weight most) {
  solver_.integers().add_linear(solver_.scope().guard(), {{variables_[positions_.at(variable)].view}}, most);
}

void IntegerEnforcer::refuse_unbounded_costs() const {
  const solver::Integers& integers = *solver_.existing_integers();
  const auto is_at_its_end = [&](const Variable& one) {
    return !one.has_domain && std::abs(integers.value(one.view)) == one.range;
  };
  for (const Variable& variable : variables_) {
    for (const solver::View view : {variable.view, -variable.view}) {
      if (const auto cost = minimised_.find(view); cost != minimised_.end() && !variable.has_domain &&
                                                   integers.value(view) <= -variable.range / 2 &&
                                                   std::ranges::any_of(variables_, is_at_its_end)) {
        throw InputError(cost->second, fmt::format("the variable {} has no {} bound, so there is no optimum",
                                                   symbols_.to_string(variable.name),
                                                   view == variable.view ? "lower" : "upper"));
      }
    }
  }
}

std::vector<Weight> IntegerEnforcer::values_by_view() const {
  const solver::Integers& integers = *solver_.existing_integers();
  if (!has_assignments_) {
    std::vector<solver::View> kept;
    std::ranges::for_each(minimised_, [&](const auto& entry) { kept.push_back(entry.first); });
    return integers.least_values(kept);
  }
  std::vector<Weight> values;
  for (std::uint32_t index = 0; index < integers.bounds().view_count(); ++index) {
    values.push_back(integers.value(solver::View::from_index(index)));
  }
  return values;
}

Values IntegerEnforcer::values() const {
  const std::vector<Weight> by_view = variables_.empty() ? std::vector<Weight>() : values_by_view();
  Values values;
  std::ranges::for_each(variables_,
                        [&](const Variable& one) { values.emplace(one.name, by_view[one.view.index()]); });
  return values;
}

bool IntegerEnforcer::is_shown(const Variable& variable) const {
  if (!has_assignments_) {
    return std::ranges::any_of(variable.conditions,
                               [&](Literal one) { return solver_.assignment().is_true(one); });
  }
  const Symbol name = variable.name;
  return !shown_ || shown_->contains({name, -1}) ||
         (name.is_atomic() &&
          shown_->contains({Symbol::constant(symbols_.name(name)), std::ssize(symbols_.arguments(name))}));
}

std::vector<NamedValue> IntegerEnforcer::shown_values() const {
  const std::vector<Weight> by_view = variables_.empty() ? std::vector<Weight>() : values_by_view();
  std::vector<NamedValue> shown;
  for (const Variable& variable : variables_) {
    if (is_shown(variable)) {
      shown.push_back({variable.name, by_view[variable.view.index()]});
    }
  }
  std::ranges::sort(shown, [&](const NamedValue& a, const NamedValue& b) {
    return std::is_lt(symbols_.compare(a.name, b.name));
  });
  return shown;
}

}  // namespace hexane::grounder::integers
