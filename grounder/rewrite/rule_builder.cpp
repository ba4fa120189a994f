#include "grounder/rewrite/rule_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <utility>

#include "grounder/rewrite/binding.hpp"

namespace hexane::grounder {

using ast::Term;

Registers operator+(Registers left, const Registers& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

RuleBuilder RuleBuilder::over(PredicateId predicate, const Variables& variables) const {
  RuleBuilder builder(*flattening_, origin());
  builder.whole_ = this;
  builder.add_atom({predicate, builder.variables(variables)}, true);
  return builder;
}

Register RuleBuilder::fresh() {
  rule_.registers.emplace_back();
  return static_cast<Register>(rule_.registers.size() - 1);
}

Register RuleBuilder::constant(Symbol value) {
  const Register result = fresh();
  rule_.registers[result] = value.is_none() ? Symbol::infimum() : value;
  if (value.is_none()) {
    add_comparison(result, Comparison::kNotEqual, result);  // an undefined term leaves no instance
  }
  return result;
}

Register RuleBuilder::user_variable(Name name, Location location) {
  user_variables_.push_back({fresh(), name, location});
  return user_variables_.back().value;
}

Register RuleBuilder::variable(Name name, Location location) {
  const auto [entry, is_new] = named_.try_emplace(name);
  return is_new ? entry->second = user_variable(name, location) : entry->second;
}

Registers RuleBuilder::variables(const Variables& named) {
  Registers registers;
  for (const auto& [name, location] : named) {
    registers.push_back(variable(name, location));
  }
  return registers;
}

Register RuleBuilder::add_with_result(Goal goal) {
  goal.operands.insert(goal.operands.begin(), fresh());
  return rule_.body.emplace_back(std::move(goal)).operands.front();
}

Register RuleBuilder::function(Name name, const Registers& arguments) {
  std::vector<Symbol> values;
  for (const Register argument : arguments) {
    values.push_back(rule_.registers[argument]);
  }
  if (std::ranges::none_of(values, &Symbol::is_none)) {
    return constant(flattening_->context.symbols.function(name, values));
  }
  return add_with_result({.kind = Goal::Kind::kFunction, .name = name, .operands = arguments});
}

Register RuleBuilder::operation(Operator which, Register left, Register right, Location location) {
  // What fails here is left to the join, which reports an overflow only if an instance reaches it.
  const Symbol value =
      evaluate(which, rule_.registers[left], rule_.registers[right], flattening_->context.symbols).result;
  if (!value.is_none()) {
    return constant(value);
  }
  return add_with_result(
      {.kind = Goal::Kind::kOperation, .operation = which, .operands = {left, right}, .location = location});
}

void RuleBuilder::require_integer(Register weight, Location location) {
  if (const Symbol value = rule_.registers[weight]; value.is_none() || !value.is_integer()) {
    add_with_result({.kind = Goal::Kind::kOperation,
                     .operation = Operator::kComplement,
                     .tests_weight = true,
                     .operands = {weight, weight},
                     .location = location});
  }
}

Register RuleBuilder::term(const Term& term) {
  const Registers arguments = terms(term.arguments);
  switch (term.kind) {
    case Term::Kind::kValue:
      return constant(flattening_->constants.in_term(term.value, term.location));
    case Term::Kind::kVariable:
      return variable(term.name, term.location);
    case Term::Kind::kAnonymous:
      return user_variable(flattening_->context.symbols.intern("_"), term.location);
    case Term::Kind::kFunction:
      return function(term.name, arguments);
    case Term::Kind::kOperation:
      return operation(term.operation, arguments.front(), arguments.back(), term.location);
    case Term::Kind::kCall:
      return add_with_result(
          {.kind = Goal::Kind::kCall, .name = term.name, .operands = arguments, .location = term.location});
    default:
      assert(term.kind == Term::Kind::kInterval && "pools are expanded by now");
      return add_with_result({.kind = Goal::Kind::kRange, .operands = arguments, .location = term.location});
  }
}

Registers RuleBuilder::terms(const std::vector<Term>& list) {
  Registers registers;
  for (const Term& item : list) {
    registers.push_back(term(item));
  }
  return registers;
}

FlatAtom RuleBuilder::atom(const Term& term) {
  const Term* positive = &term;
  bool is_negated = false;
  for (; positive->kind == Term::Kind::kOperation; positive = positive->arguments.data()) {
    is_negated = !is_negated;
  }
  if (positive->kind == Term::Kind::kFunction) {
    const auto arity = static_cast<std::uint32_t>(positive->arguments.size());
    return {flattening_->program.predicate({positive->name, arity, is_negated}), terms(positive->arguments)};
  }
  const SymbolTable& symbols = flattening_->context.symbols;
  const Signature signature = symbols.signature(positive->value.negated_if(is_negated));
  FlatAtom result{flattening_->program.predicate(signature), {}};
  for (std::uint32_t position = 0; position < signature.arity; ++position) {
    const Symbol argument = symbols.arguments(positive->value)[position];
    result.arguments.push_back(constant(flattening_->constants.in_term(argument, term.location)));
  }
  return result;
}

Register RuleBuilder::as_term(const FlatAtom& atom) {
  const Signature signature = flattening_->program.predicates[atom.predicate].signature;
  const Register positive = function(signature.name, atom.arguments);
  return signature.is_negated ? operation(Operator::kNegate, positive, positive, {}) : positive;
}

void RuleBuilder::cut_out_named_parts(Term& pattern, Registers& outer, std::vector<Term>& inner) {
  for (Term& argument : pattern.arguments) {
    if (has_anonymous_variable(argument)) {
      cut_out_named_parts(argument, outer, inner);
    } else if (argument.kind != Term::Kind::kValue) {
      // No variable of the user's is left in the pattern, and none could have this name.
      const Name name = flattening_->context.symbols.intern(fmt::format("_{}", outer.size()));
      outer.push_back(term(argument));
      argument = {.kind = Term::Kind::kVariable, .name = name, .location = argument.location};
      inner.push_back(argument);
    }
  }
}

FlatAtom RuleBuilder::project(const Term& atom) {
  Term pattern = atom;
  Registers outer;
  std::vector<Term> inner;
  cut_out_named_parts(pattern, outer, inner);
  const PredicateId projection = flattening_->program.auxiliary(outer.size());
  RuleBuilder definition(*flattening_, origin());
  definition.add_atom(definition.atom(pattern), false);
  flattening_->program.rules.push_back(
      definition.finish(HeadKind::kDisjunction, {{projection, definition.terms(inner)}}));
  return {projection, outer};
}

const Goal& RuleBuilder::add(const ast::Literal& literal, bool projects) {
  assert(!literal.is_chain() && literal.external.empty() && "the statement has been lowered");
  if (literal.is_atom()) {
    const Term& written = literal.terms[0];
    const bool is_projected =
        (projects || literal.sign != ast::Sign::kPositive) && has_anonymous_variable(written);
    add_atom(is_projected ? project(written) : atom(written), literal.is_guard);
    rule_.body.back().sign = literal.sign;
  } else {
    const Registers sides = terms(literal.terms);
    add_comparison(sides[0], literal.comparison, sides[1]);
  }
  return rule_.body.back();
}

void RuleBuilder::add(const std::vector<ast::Literal>& literals) {
  for (const ast::Literal& literal : literals) {
    add(literal);
  }
}

void RuleBuilder::add_atom(FlatAtom atom, bool is_guard) {
  rule_.body.push_back(
      {.is_guard = is_guard, .predicate = atom.predicate, .operands = std::move(atom.arguments)});
}

void RuleBuilder::add_gap(const std::optional<Gap>& gap) {
  if (gap) {
    gaps_.emplace_back(
        rule_.body.rend() -
            std::ranges::find(rule_.body.rbegin(), rule_.body.rend(), Goal::Kind::kAtom, &Goal::kind) - 1,
        *gap);
  }
}

// Only now do all variables have their registers.
void RuleBuilder::place_gaps() {
  for (const auto& [goal, gap] : std::exchange(gaps_, {})) {
    if (const auto limit = named_.find(gap.limit); limit != named_.end()) {
      rule_.body[goal].gap = {static_cast<std::uint32_t>(gap.column), limit->second, gap.is_upward};
    }
  }
}

void RuleBuilder::add_comparison(Register left, Comparison comparison, Register right) {
  rule_.body.push_back({.kind = Goal::Kind::kCompare, .comparison = comparison, .operands = {left, right}});
}

bool RuleBuilder::binds(const Registers& registers) const {
  Binding binding(rule_.registers);
  binding.run_all(rule_.body);
  return binding.has_all(registers);
}

std::vector<RuleBuilder::UserVariable> RuleBuilder::unsafe_variables() const {
  std::vector<UserVariable> unsafe;
  if (!user_variables_.empty()) {
    Binding binding(rule_.registers);
    binding.run_all(rule_.body);
    std::ranges::copy_if(user_variables_, std::back_inserter(unsafe),
                         [&](const UserVariable& variable) { return !binding.has(variable.value); });
  }
  return unsafe;
}

LinearBounds RuleBuilder::bounds() const {
  LinearBounds own(rule_, flattening_->context.symbols);
  if (whole_ != nullptr) {
    const LinearBounds outer = whole_->bounds();
    for (const auto& [name, value] : named_) {
      const auto shared = whole_->named_.find(name);
      if (const auto range = shared == whole_->named_.end() ? std::nullopt : outer.range_of(shared->second)) {
        own.add(value, *range);
      }
    }
  }
  return own;
}

bool RuleBuilder::bind_by_bounds() {
  const std::vector<UserVariable> unsafe = unsafe_variables();
  if (unsafe.empty()) {
    return false;
  }
  const LinearBounds known = bounds();
  SymbolTable& symbols = flattening_->context.symbols;
  bool has_bound = false;
  for (const auto& [value, name, location] : unsafe) {
    solver::throw_if_stopped(flattening_->context.stop);
    // With X in its range, `Y = X + 1` needs none.
    if (const auto range = binds({value}) ? std::nullopt : known.range_of(value)) {
      const Registers ends{constant(symbols.integer(range->low)), constant(symbols.integer(range->high))};
      add_comparison(value, Comparison::kEqual,
                     add_with_result({.kind = Goal::Kind::kRange, .operands = ends, .location = location}));
      has_bound = true;
    }
  }
  return has_bound;
}

void RuleBuilder::check_safety() const {
  std::vector<UserVariable> unsafe = unsafe_variables();
  if (unsafe.empty()) {
    return;
  }
  std::ranges::sort(unsafe, {}, &UserVariable::location);
  std::vector<std::string_view> names;
  for (const UserVariable& variable : unsafe) {
    names.push_back(flattening_->context.symbols.text(variable.name));
  }
  // A prime may be part of a name, so 'Oslo' is a variable.
  const std::string_view first = names.front();
  const std::string advice =
      first.starts_with('\'') && first.ends_with('\'')
          ? fmt::format("; a string needs double quotes: write \"{}\"", first.substr(1, first.size() - 2))
          : "";
  throw InputError(unsafe.front().location,
                   fmt::format("unsafe variable{} '{}': no positive literal or assignment gives {} a value{}",
                               names.size() > 1 ? "s" : "", fmt::join(names, "', '"),
                               names.size() > 1 ? "them" : "it", advice));
}

FlatRule RuleBuilder::finish(HeadKind kind, const std::vector<FlatAtom>& head) const {
  FlatRule rule = rule_;
  if (!unsafe_variables().empty()) {
    RuleBuilder bounded = *this;
    bounded.bind_by_bounds();
    bounded.check_safety();
    rule = std::move(bounded.rule_);
  }
  rule.kind = kind;
  rule.head.assign(head.begin(), head.end());
  return rule;
}

FlatRule RuleBuilder::domain_rule(FlatAtom head) const {
  FlatRule rule{
      .registers = rule_.registers, .kind = HeadKind::kDomain, .head = {std::move(head)}, .origin = origin()};
  const std::vector<bool> can_run = Binding(rule_.registers).run_all(rule_.body);
  for (std::size_t goal = 0; goal < can_run.size(); ++goal) {
    if (can_run[goal]) {
      rule.body.push_back(rule_.body[goal]);
    }
  }
  return rule;
}

}  // namespace hexane::grounder
