#include "analysis/explanation_steps/proof/linear_form.hpp"

#include <algorithm>
#include <functional>
#include <ranges>

#include "solver/definitions.hpp"

namespace hexane::analysis::steps {

LinearForm::LinearForm(const Deduction& deduction) : deduction_(deduction) {
  for (Node node = 1; node < graph_.nodes().size(); ++node) {
    solver_.add_variable();
  }
  for (const Trail::Entry& entry : std::span(trail_.entries()).subspan(1)) {
    if (!is_settled(entry.literal)) {
      inputs_.push_back(entry.literal);
    }
  }
  for (InstanceId instance = 0; instance < graph_.instances().size(); ++instance) {
    add_instance(instance);
  }
  for (Node node = 1; node < graph_.nodes().size(); ++node) {
    graph_.nodes()[node].kind == Proposition::Kind::kAggregate ? add_aggregate(node) : add_supports(node);
  }
  std::ranges::for_each(families_, [&](const auto& family) { add_range(family.second); });
}

const Schema* LinearForm::selected_by(Literal literal) const {
  const auto found = schemas_.find(literal);
  return found == schemas_.end() ? nullptr : found->second;
}

Symbol LinearForm::atom_for(solver::Variable variable) const {
  return variable < graph_.nodes().size() ? graph_.nodes()[variable].atom
                                          : atoms_[variable - graph_.nodes().size()];
}

Literal LinearForm::selector_of(const Schema& schema) {
  const auto [entry, is_new] = selectors_.try_emplace(&schema);
  if (is_new) {
    entry->second = inputs_.emplace_back(add_variable({}));
    schemas_[entry->second] = &schema;
  }
  return entry->second;
}

Literal LinearForm::add_variable(Literals named_after) {
  const auto named =
      std::ranges::find_if(named_after, [&](Literal part) { return !atom_for(part.variable()).is_none(); });
  atoms_.push_back(named == named_after.end() ? Symbol() : atom_for(named->variable()));
  return solver_.add_variable();
}

std::optional<std::vector<Literal>> LinearForm::unsettled(Literals conjunction) const {
  graph_.setting().effort.spend(1 + conjunction.size());
  std::vector<Literal> rest;
  for (const Literal part : conjunction) {
    if (is_settled(~part)) {
      return std::nullopt;
    }
    if (!is_settled(part)) {
      rest.push_back(part);
    }
  }
  return rest;
}

Literal LinearForm::conjunction(Literals literals) {
  if (literals.size() <= 1) {
    return literals.empty() ? solver::kTrue : literals[0];
  }
  const auto [entry, is_new] = conjunctions_.try_emplace({literals.begin(), literals.end()});
  if (is_new) {
    entry->second = add_variable(literals);
    solver::define_conjunction(solver_, entry->second, literals);
  }
  return entry->second;
}

// The result is a positive literal where the conditions are, so that a count speaks of what holds.
Literal LinearForm::tuple_literal(const std::vector<std::vector<Literal>>& conditions) {
  std::vector<Literal> none;
  for (const std::vector<Literal>& condition : conditions) {
    if (const auto rest = unsettled(condition)) {
      none.push_back(~conjunction(*rest));
    }
  }
  if (none.size() <= 1 || std::ranges::count(none, solver::kFalse) > 0) {
    return none.size() == 1 ? ~none[0] : solver::kTrue.with_sign(!none.empty());
  }
  const auto [entry, is_new] = conjunctions_.try_emplace(none);
  if (is_new) {
    entry->second = ~add_variable(none);
    solver::define_conjunction(solver_, entry->second, none);
  }
  return ~entry->second;
}

void LinearForm::add_instance(InstanceId instance) {
  const Instance& about = graph_.instances()[instance];
  std::optional<std::vector<Literal>> nogood =
      about.is_choice() || !deduction_.may_use(instance) ? std::nullopt : unsettled(graph_.body(instance));
  const Literals heads = graph_.heads(instance);
  if (!nogood || std::ranges::any_of(heads, [&](Literal head) { return is_settled(head); })) {
    return;
  }
  std::ranges::copy_if(heads | std::views::transform(std::bit_not<>()), std::back_inserter(*nogood),
                       [&](Literal absent) { return !is_settled(absent); });
  nogood->push_back(selector_of(*about.schema));
  solver_.add_nogood(*nogood);
}

void LinearForm::add_supports(Node atom) {
  const Literal holds = Literal::positive(atom);
  if (is_settled(holds) || is_settled(~holds) || !deduction_.knows_supports(atom)) {
    return;
  }
  std::vector<Literal> nogood{holds};
  for (const InstanceId instance : deduction_.supports(atom)) {
    if (const auto body = unsettled(graph_.body(instance))) {
      nogood.push_back(~conjunction(*body));
      nogood.push_back(selector_of(*graph_.instances()[instance].schema));
    }
  }
  solver_.add_nogood(nogood);
}

void LinearForm::add_aggregate(Node node) {
  const GroundAggregate& aggregate = graph_.aggregate(node);
  const Tally& tally = aggregate.tally;
  if (aggregate.written->is_opaque || !tally.is_small_sum()) {
    return;
  }
  std::vector<solver::WeightedLiteral> terms;
  for (std::size_t tuple = 0; tuple < aggregate.conditions.size(); ++tuple) {
    terms.push_back({tuple_literal(aggregate.conditions[tuple]), tally.weight(tuple)});
  }
  // Only those that can be missed matter.
  const Span span = tally.span(std::vector(terms.size(), Truth::kUnknown));
  std::vector<Tally::Bound> bounds = tally.bounds();
  std::erase_if(bounds, [&](const Tally::Bound& bound) { return tally.truth(span, bound) == Truth::kYes; });
  const Literal holds = Literal::positive(node);
  for (const Tally::Bound& bound : trail_.holds(~holds) ? std::vector<Tally::Bound>() : bounds) {
    require(holds, terms, bound);
  }
  if (bounds.size() != 1) {
    return;
  }
  if (!trail_.holds(holds)) {
    require(~holds, terms, {opposite(bounds[0].comparison), bounds[0].value});
  }
  if (const Literal denial(node, bounds[0].comparison == Comparison::kNotEqual);
      (denial.is_positive() || bounds[0].comparison == Comparison::kEqual) && trail_.holds(denial)) {
    Terms outer;
    std::ranges::for_each(aggregate.written->outer_slots,
                          [&](Slot slot) { outer.push_back(aggregate.bindings[slot]); });
    Family& family =
        families_.try_emplace({aggregate.written, outer}, Family{terms, {}, &aggregate}).first->second;
    family.denied[bounds[0].value] = denial;
  }
}

void LinearForm::require(Literal condition, std::vector<solver::WeightedLiteral> terms, Tally::Bound bound) {
  using enum Comparison;
  constexpr std::int64_t kLargest = std::int64_t{1} << 50;
  if (!bound.value.is_small_integer() || std::abs(bound.value.small_value()) > kLargest) {
    return;
  }
  const std::int64_t value = bound.value.small_value();
  const Comparison comparison = bound.comparison;
  if (comparison == kLess || comparison == kLessEqual || comparison == kEqual) {
    solver::require_at_most(solver_, condition, terms, comparison == kLess ? value - 1 : value);
  }
  if (comparison == kGreater || comparison == kGreaterEqual || comparison == kEqual) {
    std::ranges::for_each(terms, [](solver::WeightedLiteral& term) { term.weight = -term.weight; });
    solver::require_at_most(solver_, condition, std::move(terms),
                            comparison == kGreater ? -value - 1 : -value);
  }
}

// `load(N) :- N = #count { ... }.` and `:- load(N), N > 4.` deny the values one by one. The range holds only
// with all of these denials, but they are inputs, and the last is enough to cite.
void LinearForm::add_range(const Family& family) {
  constexpr std::size_t kMostValues = 2000;
  const GroundAggregate& aggregate = *family.member;
  const SymbolTable& symbols = graph_.setting().symbols;
  std::vector<Symbol> values =
      aggregate.tally
          .values(tuple_truths(aggregate, [&](Literal part) { return is_settled(part); }), kMostValues)
          .value_or(std::vector<Symbol>());
  graph_.setting().effort.spend(values.size());
  std::ranges::sort(values, {}, [&](Symbol value) { return symbols.value(value); });
  for (const Comparison comparison : {Comparison::kGreaterEqual, Comparison::kLessEqual}) {
    const auto allowed =
        std::ranges::find_if(values, [&](Symbol value) { return !family.denied.contains(value); });
    if (allowed != values.begin() && allowed != values.end()) {
      require(family.denied.at(*std::prev(allowed)), family.terms, {comparison, *allowed});
    }
    std::ranges::reverse(values);
  }
}

}  // namespace hexane::analysis::steps
