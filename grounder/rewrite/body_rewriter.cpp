#include "grounder/rewrite/body_rewriter.hpp"

#include <algorithm>
#include <utility>

#include "grounder/rewrite/pools.hpp"

namespace hexane::grounder {

using ast::Sign;

namespace {

/// In `{ literal : condition }`, the tuple is the literal itself.
Registers identity_of(const Goal& literal, RuleBuilder& rule) {
  const bool is_atom = literal.kind == Goal::Kind::kAtom;
  const std::int64_t kind =
      is_atom ? 3 * std::int64_t{literal.predicate} + static_cast<std::int64_t>(literal.sign)
              : -1 - static_cast<std::int64_t>(literal.comparison);
  return Registers{rule.integer(kind)} + literal.operands;
}

}  // namespace

Variables shared_locals(const ast::Element& element, const Variables& globals) {
  return Variables(element.literal.value()).common_with(Variables(element.condition)).without(globals);
}

void BodyRewriter::add(const ast::Body& body) {
  for (const ast::Literal& literal : body.literals) {
    rule_.add(literal, body.literals.size() > 1);
    rule_.add_gap(literal.is_positive_atom() ? gap_in_body(literal, body, globals_) : std::nullopt);
  }
  rule_.place_gaps();
  for (const ast::Element& conditional : body.conditionals) {
    prepare(conditional, Sign::kPositive);
  }
  for (const ast::Aggregate& aggregate : body.aggregates) {
    prepare(aggregate, bounds_of(aggregate));
  }
  // Last, so that a source is called only with inputs that have passed all else.
  for (const ast::ExternalAtom& atom : body.externals) {
    prepare(atom);
  }
  add_waiting();
}

void BodyRewriter::add(const ast::Aggregate& aggregate, const Registers& bounds) {
  prepare(aggregate, bounds);
  add_waiting();
}

Registers BodyRewriter::bounds_of(const ast::Aggregate& aggregate) {
  Registers bounds;
  for (const ast::Guard& guard : aggregate.guards) {
    bounds.push_back(rule_.term(guard.bound));
  }
  return bounds;
}

void BodyRewriter::prepare(const ast::Element& conditional, Sign sign) {
  waiting_.push_back({rule_.variables(Variables(conditional).common_with(globals_)), {}, sign, &conditional});
}

void BodyRewriter::prepare(const ast::Aggregate& aggregate, const Registers& bounds) {
  if (aggregate.function == ast::Aggregate::Function::kTheory) {
    throw InputError(aggregate.location, "a theory atom cannot stand here");
  }
  const Variables key = Variables(aggregate.elements).common_with(globals_);
  waiting_.push_back({rule_.variables(key), bounds, aggregate.sign, &aggregate});
}

void BodyRewriter::prepare(const ast::ExternalAtom& atom) {
  // External atoms are evaluated again on the reduct whatever their sign, so `not not` changes nothing.
  Waiting waiting{.sign = atom.sign == Sign::kNot ? Sign::kNot : Sign::kPositive,
                  .part = &atom,
                  .description = rule_.flattening().source_access.describe(atom)};
  for (std::size_t position = 0; position < atom.inputs.size(); ++position) {
    const ast::Term& input = atom.inputs[position];
    const bool is_name = waiting.description.is_predicate[position] && input.kind == ast::Term::Kind::kValue;
    if (atom.is_queried_atom(position)) {
      waiting.key.push_back(rule_.as_term(rule_.atom(input)));
    } else {
      waiting.key.push_back(is_name ? rule_.constant(input.value) : rule_.term(input));
    }
  }
  waiting.values = rule_.terms(atom.outputs);
  waiting_.push_back(std::move(waiting));
}

bool BodyRewriter::can_bind_values(const Waiting& waiting) const {
  if (const auto* const* aggregate = std::get_if<const ast::Aggregate*>(&waiting.part)) {
    const auto is_equation = [](const ast::Guard& guard) { return guard.comparison == Comparison::kEqual; };
    return waiting.sign == Sign::kPositive && (*aggregate)->total == ast::Aggregate::Total::kNone &&
           std::ranges::any_of((*aggregate)->guards, is_equation);
  }
  const auto* const* atom = std::get_if<const ast::ExternalAtom*>(&waiting.part);
  return atom != nullptr && (*atom)->sign == Sign::kPositive;
}

void BodyRewriter::add_waiting() {
  const auto can_test = [&](const Waiting& waiting) { return rule_.binds(waiting.key + waiting.values); };
  const auto can_bind = [&](const Waiting& waiting) {
    return can_bind_values(waiting) && rule_.binds(waiting.key);
  };
  while (!waiting_.empty()) {
    auto next = std::ranges::find_if(waiting_, can_test);
    next = next != waiting_.end() ? next : std::ranges::find_if(waiting_, can_bind);
    if (next == waiting_.end()) {
      if (rule_.bind_by_bounds()) {
        continue;
      }
      rule_.check_safety();
      throw std::logic_error("a safe rule has a part that cannot be evaluated");
    }
    std::visit([&](const auto* part) { rewrite(*part, *next); }, next->part);
    waiting_.erase(next);
  }
}

// Lets the body so far ask for instances, and adds the atom that receives them.
Construct BodyRewriter::connect(const Waiting& waiting, const Registers& asked, const Registers& produced,
                                Location location) {
  Construct construct{.asked = program().auxiliary(asked.size()),
                      .groups = program().auxiliary(waiting.key.size()),
                      .result = program().auxiliary(asked.size() + produced.size()),
                      .sign = waiting.sign,
                      .origin = rule_.origin(),
                      .location = location};
  program().rules.push_back(rule_.domain_rule({construct.asked, asked}));
  rule_.add_atom({construct.result, asked + produced}, false);
  return construct;
}

void BodyRewriter::rewrite(const ast::Aggregate& aggregate, const Waiting& waiting) {
  // A next value is found at once, where testing each candidate for it would be quadratic.
  const bool is_next_value = rule_.flattening().context.techniques.next_values && can_bind_values(waiting) &&
                             aggregate.elements.size() == 1 &&
                             gap_in_extremum(aggregate.elements[0], aggregate, globals_);
  Construct::Aggregate detail{.function = aggregate.function,
                              .is_assignment = is_next_value || !rule_.binds(waiting.values),
                              .total = aggregate.total};
  Construct construct;
  if (detail.is_assignment) {
    const Register value = rule_.fresh();
    construct = connect(waiting, waiting.key, {value}, aggregate.location);
    detail.comparisons = {Comparison::kEqual};
    for (std::size_t guard = 0; guard < aggregate.guards.size(); ++guard) {
      rule_.add_comparison(value, aggregate.guards[guard].comparison, waiting.values[guard]);
    }
  } else {
    construct = connect(waiting, waiting.key + waiting.values, {}, aggregate.location);
    std::ranges::transform(aggregate.guards, std::back_inserter(detail.comparisons), &ast::Guard::comparison);
  }

  // Tuples may differ in length, so all are padded to the longest. An unused register holds no term.
  construct.rules = element_rules(aggregate, construct);
  std::size_t arity = waiting.key.size() + 1;
  for (const FlatRule& rule : construct.rules) {
    arity = std::max(arity, rule.head[0].arguments.size());
  }
  detail.elements = program().auxiliary(arity);
  for (FlatRule& rule : construct.rules) {
    rule.head[0].predicate = detail.elements;
    rule.head[0].arguments.resize(arity, static_cast<Register>(rule.registers.size()));
    rule.registers.emplace_back();
  }
  construct.detail = std::move(detail);
  program().constructs.push_back(std::move(construct));
}

std::vector<FlatRule> BodyRewriter::element_rules(const ast::Aggregate& aggregate,
                                                  const Construct& construct) {
  const Variables key = Variables(aggregate.elements).common_with(globals_);
  std::vector<FlatRule> rules;
  for (const ast::Element& element : aggregate.elements) {
    RuleBuilder rule = rule_.over(construct.groups, key);
    Registers tuple = rule.terms(element.tuple);
    if (element.literal) {
      const Goal& literal = rule.add(*element.literal);
      tuple = aggregate.function == ast::Aggregate::Function::kSet ? identity_of(literal, rule) : tuple;
    }
    rule.add(element.condition);
    rule.add_gap(gap_in_extremum(element, aggregate, globals_));
    rule.place_gaps();
    rules.push_back(rule.finish(HeadKind::kAlias, {{0, rule.variables(key) + tuple}}));
  }
  return rules;
}

void BodyRewriter::rewrite(const ast::Element& conditional, const Waiting& waiting) {
  const Variables key = Variables(conditional).common_with(globals_);
  const Variables shared = shared_locals(conditional, globals_);
  const auto columns = [&](RuleBuilder& rule) { return rule.variables(key) + rule.variables(shared); };
  Construct construct = connect(waiting, waiting.key, {}, conditional.literal.value().terms[0].location);
  const Construct::Conditional detail{.premises = program().auxiliary(key.size() + shared.size()),
                                      .conclusions = program().auxiliary(key.size() + shared.size())};

  RuleBuilder premise = rule_.over(construct.groups, key);
  premise.add(conditional.condition);
  if (compares_across_gap(conditional, globals_)) {
    premise.add(conditional.literal.value().opposite());
  }
  construct.rules.push_back(premise.finish(HeadKind::kAlias, {{detail.premises, columns(premise)}}));
  for (const ast::Literal& literal :
       expand_pools(conditional.literal.value(), rule_.flattening().context.stop)) {
    RuleBuilder conclusion(rule_.flattening(), rule_.origin());
    conclusion.add_atom({detail.premises, columns(conclusion)}, true);
    conclusion.add(literal);
    construct.rules.push_back(
        conclusion.finish(HeadKind::kAlias, {{detail.conclusions, columns(conclusion)}}));
  }
  construct.detail = detail;
  program().constructs.push_back(std::move(construct));
}

void BodyRewriter::rewrite(const ast::ExternalAtom& atom, const Waiting& waiting) {
  // Generating keeps impossible instances out, but it can take exponentially many calls.
  Construct::External detail{
      .source = atom.source,
      .description = waiting.description,
      .generates = !rule_.binds(waiting.values) ||
                   (waiting.sign == Sign::kPositive && waiting.description.is_cheap_to_bound)};
  std::vector<Name> names;
  bool has_variable_predicate = false;
  for (std::size_t position = 0; position < atom.inputs.size(); ++position) {
    if (waiting.description.is_predicate[position]) {
      const Symbol input = atom.inputs[position].value;
      has_variable_predicate = has_variable_predicate || !input.is_constant();
      names.push_back(input.is_constant() ? rule_.flattening().context.symbols.name(input) : kEmptyName);
    }
  }
  if (!has_variable_predicate) {
    detail.predicate_names = std::move(names);
  }
  Construct construct = detail.generates ? connect(waiting, waiting.key, waiting.values, atom.location)
                                         : connect(waiting, waiting.key + waiting.values, {}, atom.location);
  construct.detail = std::move(detail);
  program().constructs.push_back(std::move(construct));
}

}  // namespace hexane::grounder
