#include "grounder/theory/lowering.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <utility>

#include "grounder/integers/atom.hpp"
#include "grounder/symbols/theory_atom.hpp"
#include "grounder/syntax/spelling.hpp"
#include "grounder/theory/operators.hpp"

namespace hexane::grounder {

using ast::Term;
using Place = ast::Theory::Place;

namespace {

bool is_theory_atom(const ast::Aggregate& aggregate) {
  return aggregate.function == ast::Aggregate::Function::kTheory;
}

bool has_theory_atom(const ast::Statement& statement) {
  return (statement.aggregate && is_theory_atom(*statement.aggregate)) ||
         std::ranges::any_of(statement.body.aggregates, is_theory_atom);
}

Term compound(Name name, std::vector<Term> arguments, Location location) {
  if (arguments.empty()) {
    return Term::of(Symbol::constant(name), location);
  }
  return {
      .kind = Term::Kind::kFunction, .name = name, .arguments = std::move(arguments), .location = location};
}

}  // namespace

void TheoryLowering::run(ast::Program& batch) {
  std::ranges::for_each(batch.theories, [&](const ast::Theory& theory) { define(theory); });
  if (std::ranges::none_of(batch.statements, has_theory_atom)) {
    return;
  }
  define_built_in_atoms();
  predicates_.clear();
  ErrorList errors;
  std::vector<ast::Statement> result;
  for (const ast::Statement& statement : batch.statements) {
    has_theory_atom(statement) ? errors.attempt([&] { lower(statement, result); })
                               : result.push_back(statement);
  }
  errors.throw_if_any();
  batch.statements = std::move(result);
}

void TheoryLowering::define_built_in_atoms() {
  SymbolTable& symbols = context_.symbols;
  std::vector<ast::Theory::Operator> operators{
      {symbols.intern("-"), 5, true}, {symbols.intern("+"), 5, true}, {symbols.intern("**"), 4, false, true}};
  for (const auto& [name, priority] :
       {std::pair("*", 3U), {"/", 3U}, {"\\", 3U}, {"+", 2U}, {"-", 2U}, {"..", 1U}, {"@", 1U}}) {
    operators.push_back({symbols.intern(name), priority});
  }
  std::vector all(integers::kBuiltInAtoms.begin(), integers::kBuiltInAtoms.end());
  all.push_back({integers::kOfTotalsName, integers::Atom::Kind::kOfTotals, Place::kBody,
                 integers::kComparisons.size()});
  for (const integers::Syntax& syntax : all) {
    ast::Theory::Atom atom{.signature = {symbols.intern(syntax.name)}, .place = syntax.place};
    for (const std::string_view comparison : std::span(integers::kComparisons).first(syntax.comparisons)) {
      atom.comparisons.push_back(symbols.intern(comparison));
    }
    definitions_.try_emplace(atom.signature, Definition{atom, operators, operators, true});
  }
}

void TheoryLowering::define(const ast::Theory& theory) {
  if (std::ranges::count(known_theories_, theory.location) > 0) {
    return;
  }
  known_theories_.push_back(theory.location);
  for (const ast::Theory::Atom& atom : theory.atoms) {
    const std::string_view name = context_.symbols.text(atom.signature.name);
    if (const auto known = definitions_.find(atom.signature);
        known != definitions_.end() && !known->second.is_built_in) {
      throw InputError(atom.location, fmt::format("&{}/{} is declared twice", name, atom.signature.arity));
    }
    if (atom.signature.arity == 0 && integers::syntax_of(name) != nullptr) {
      context_.warn(atom.location,
                    fmt::format("this replaces the built-in &{}, so hexane no longer enforces it; to "
                                "have it enforced, remove the #theory",
                                name));
    }
    definitions_[atom.signature] = {
        atom, theory.terms.at(atom.element_terms),
        atom.comparisons.empty() ? std::vector<ast::Theory::Operator>() : theory.terms.at(atom.guard_terms)};
  }
}

const TheoryLowering::Definition& TheoryLowering::definition_for(const ast::Aggregate& atom,
                                                                 Place place) const {
  const SymbolTable& symbols = context_.symbols;
  const Term& written = atom.guards[0].bound;
  if (written.kind == Term::Kind::kPool) {
    throw InputError(atom.location, "the name of a theory atom cannot have a pool");
  }
  const Signature signature =
      written.kind == Term::Kind::kValue
          ? symbols.signature(written.value)
          : Signature{written.name, static_cast<std::uint32_t>(written.arguments.size())};
  const std::string_view name = symbols.text(signature.name);
  const auto found = definitions_.find(signature);
  if (found == definitions_.end()) {
    std::vector<std::string> names;
    std::ranges::for_each(definitions_,
                          [&](const auto& one) { names.emplace_back(symbols.text(one.first.name)); });
    const std::optional<std::string> near = near_name(std::string(name), names);
    throw InputError(atom.location,
                     fmt::format("the theory atom &{}/{} is not built in, and no #theory declares it{}", name,
                                 signature.arity,
                                 near && *near != name ? fmt::format("; did you mean '&{}'?", *near) : ""));
  }
  const ast::Theory::Atom& declared = found->second.atom;
  const bool is_in_head = place != Place::kBody;
  if (declared.place != Place::kAny && declared.place != place &&
      (declared.place != Place::kHead || !is_in_head)) {
    constexpr std::array kPlaces{"the head of a rule", "the body of a rule", "",
                                 "a statement of its own, without a body"};
    throw InputError(atom.location, fmt::format("&{} can stand only in {}", name,
                                                kPlaces.at(static_cast<std::size_t>(declared.place))));
  }
  const bool has_guard = atom.guards.size() > 1;
  if (has_guard ? std::ranges::count(declared.comparisons, atom.guards[1].bound.name) == 0
                : found->second.is_built_in && !declared.comparisons.empty()) {
    std::vector<std::string_view> allowed;
    std::ranges::for_each(declared.comparisons, [&](Name one) { allowed.push_back(symbols.text(one)); });
    throw InputError(has_guard ? atom.guards[1].bound.location : atom.location,
                     allowed.empty()
                         ? fmt::format("unknown operator: nothing may follow the braces of &{}", name)
                         : fmt::format("{}after its braces, &{} needs one of: {}",
                                       has_guard ? "unknown operator: " : "", name, fmt::join(allowed, " ")));
  }
  return found->second;
}

Term TheoryLowering::read(Term term, const Definition& definition, bool is_guard) {
  if (context_.symbols.text(definition.atom.signature.name) == integers::kOfTotalsName) {
    return term;
  }
  term = theory::with_operators_applied(
      std::move(term), is_guard ? definition.guard_operators : definition.element_operators, context_);
  return definition.is_built_in ? theory::with_arithmetic_in_names(std::move(term), context_.symbols) : term;
}

TheoryLowering::Occurrence TheoryLowering::read(ast::Aggregate atom, Place place) {
  SymbolTable& symbols = context_.symbols;
  const Definition& definition = definition_for(atom, place);
  const Location location = atom.location;
  Occurrence result{.definition = &definition, .sign = atom.sign};
  Term name = std::move(atom.guards[0].bound);
  if (name.value.is_constant()) {
    // As a function, it is safe from a `#const` of its name.
    name = {.kind = Term::Kind::kFunction, .name = symbols.name(name.value), .location = location};
  }
  Term guard = atom.guards.size() > 1 ? std::move(atom.guards[1].bound) : compound(kEmptyName, {}, location);
  std::ranges::for_each(guard.arguments,
                        [&](Term& bound) { bound = read(std::move(bound), definition, true); });
  std::vector<Term> elements;
  for (ast::Element& element : atom.elements) {
    std::ranges::for_each(element.tuple,
                          [&](Term& term) { term = read(std::move(term), definition, false); });
    elements.push_back(compound(kEmptyName, std::move(element.tuple), location));
    element.tuple = {elements.back()};
  }
  Term list = compound(kEmptyName, std::move(elements), location);
  if (std::ranges::any_of(atom.elements,
                          [](const ast::Element& element) { return !element.condition.empty(); })) {
    const Name mark = symbols.invent("#list");
    list = {.kind = Term::Kind::kVariable, .name = mark, .location = location};
    std::ranges::for_each(atom.elements, [&](ast::Element& one) {
      one.tuple.push_back(Term::of(Symbol::constant(mark), location));
    });
    result.list = {.function = definition.is_built_in ? ast::Aggregate::Function::kList
                                                      : ast::Aggregate::Function::kOpenList,
                   .elements = std::move(atom.elements),
                   .guards = {{Comparison::kEqual, list}},
                   .location = location};
  }
  result.term = compound(symbols.intern(TheoryAtom::kFunction),
                         {std::move(name), std::move(list), std::move(guard)}, location);
  return result;
}

void TheoryLowering::lower(ast::Statement statement, std::vector<ast::Statement>& result) {
  std::optional<Occurrence> head;
  if (statement.aggregate && is_theory_atom(*statement.aggregate)) {
    head =
        read(std::move(*statement.aggregate), statement.body.is_empty() ? Place::kDirective : Place::kHead);
    statement.aggregate.reset();
    statement.kind = ast::Statement::Kind::kRule;
  }
  std::vector<Occurrence> atoms;
  for (ast::Aggregate& aggregate : statement.body.aggregates) {
    if (is_theory_atom(aggregate)) {
      atoms.push_back(read(aggregate, Place::kBody));
    }
  }
  std::erase_if(statement.body.aggregates, is_theory_atom);
  if (!head && statement.kind == ast::Statement::Kind::kRule && statement.head.empty() && atoms.size() == 1 &&
      atoms[0].definition->is_built_in) {
    result.push_back(
        derive(atoms[0].sign == ast::Sign::kNot ? atoms[0] : opposite_of(atoms[0]), std::move(statement)));
    return;
  }
  const ast::Statement rest{
      .body = statement.body, .location = statement.location, .extent = statement.extent};
  for (const Occurrence& atom : atoms) {
    guess(atom, rest, result);
    statement.body.literals.push_back(literal_for(atom));
    statement.body.literals.back().sign = atom.sign;
    if (atom.list) {
      statement.body.aggregates.push_back(*atom.list);
    }
  }
  result.push_back(head ? derive(*head, std::move(statement)) : std::move(statement));
}

void TheoryLowering::guess(const Occurrence& atom, const ast::Statement& rest,
                           std::vector<ast::Statement>& result) {
  const ast::Literal truth = literal_for(atom);
  ast::Statement choice = rest;
  if (atom.list) {
    choice.body.aggregates.push_back(*atom.list);
  }
  if (!atom.definition->is_built_in) {
    choice.kind = ast::Statement::Kind::kExternal;
    choice.head = {{.literal = truth}};
    choice.terms = {Term::atom({context_.symbols.intern("free")}, {})};
    result.push_back(std::move(choice));
    return;
  }
  choice.kind = ast::Statement::Kind::kAggregateRule;
  choice.aggregate = {.elements = {{.literal = truth}}, .location = atom.term.location};
  result.push_back(std::move(choice));
  for (const bool holds : {true, false}) {
    ast::Statement rule = rest;
    rule.body.literals.push_back(holds ? truth : ast::Literal{.sign = ast::Sign::kNot, .terms = truth.terms});
    result.push_back(derive(holds ? atom : opposite_of(atom), std::move(rule)));
  }
}

ast::Statement TheoryLowering::derive(const Occurrence& atom, ast::Statement rule) {
  if (atom.list) {
    rule.body.aggregates.push_back(*atom.list);
  }
  if (atom.definition->is_built_in) {
    rule.kind = ast::Statement::Kind::kOtherConstraint;
    rule.terms = {atom.term};
  } else {
    rule.head = {{.literal = literal_for(atom)}};
  }
  return rule;
}

TheoryLowering::Occurrence TheoryLowering::opposite_of(Occurrence atom) const {
  Name& comparison = atom.term.arguments[2].name;
  const Comparison other = opposite(integers::comparison_of(context_.symbols.text(comparison)).value());
  comparison = context_.symbols.intern(integers::kComparisons.at(static_cast<std::size_t>(other)));
  return atom;
}

ast::Literal TheoryLowering::literal_for(const Occurrence& atom) {
  const std::string_view declared = atom.definition->atom.place == Place::kDirective
                                        ? theory_predicates::kDirective
                                        : theory_predicates::kDeclared;
  const auto [entry, is_new] =
      predicates_.try_emplace(atom.definition->is_built_in ? theory_predicates::kTruth : declared);
  if (is_new) {
    entry->second = context_.symbols.invent(std::string(entry->first));
  }
  return {.terms = {compound(entry->second, {atom.term}, atom.term.location)}};
}

bool is_integer_constraint(const ast::Statement& statement, const SymbolTable& symbols) {
  return statement.kind == ast::Statement::Kind::kOtherConstraint &&
         symbols.text(statement.terms[0].name) == TheoryAtom::kFunction;
}

bool has_integer_constraints(const ast::Program& program, const SymbolTable& symbols) {
  return std::ranges::any_of(program.statements,
                             [&](const ast::Statement& one) { return is_integer_constraint(one, symbols); });
}

bool is_integer_cost(const ast::Statement& statement, const SymbolTable& symbols) {
  const std::string_view name =
      is_integer_constraint(statement, symbols) ? symbols.text(statement.terms[0].arguments[0].name) : "";
  return name == "minimize" || name == "maximize";
}

ast::Statement cost_below(ast::Statement cost, Weight bound, SymbolTable& symbols) {
  std::vector<Term>& parts = cost.terms[0].arguments;
  const bool is_gain = symbols.text(std::exchange(parts[0].name, symbols.intern("sum"))) == "maximize";
  parts[2] = compound(symbols.intern(is_gain ? ">" : "<"),
                      {Term::of(symbols.integer(is_gain ? -bound : bound), cost.location)}, cost.location);
  return cost;
}

}  // namespace hexane::grounder
