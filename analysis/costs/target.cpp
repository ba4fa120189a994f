#include "analysis/costs/target.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/costs/markers.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;
using grounder::Signature;
using grounder::Symbol;

std::vector<Symbol> symbols_without(const std::vector<Symbol>& from, const std::vector<Symbol>& without,
                                    const grounder::SymbolTable& symbols) {
  const std::set<Symbol> unwanted(without.begin(), without.end());
  std::vector<Symbol> rest;
  std::ranges::copy_if(from, std::back_inserter(rest),
                       [&](Symbol symbol) { return !unwanted.contains(symbol); });
  std::ranges::sort(rest, [&](Symbol a, Symbol b) { return std::is_lt(symbols.compare(a, b)); });
  return rest;
}

Target::Target(const std::set<Signature>& predicates, const std::vector<Symbol>& atoms,
               grounder::SymbolTable& symbols)
    : symbols_(symbols) {
  for (const Signature predicate : predicates) {
    twins_[predicate] = {symbols.invent("target'"), predicate.arity};
  }
  std::ranges::copy_if(atoms, std::inserter(atoms_, atoms_.end()),
                       [&](Symbol atom) { return covers(symbols.signature(atom)); });
}

ast::Term Target::any_atom(Signature predicate) const {
  std::vector<ast::Term> variables;
  for (std::uint32_t position = 0; position < predicate.arity; ++position) {
    variables.push_back(ast::Term::variable(symbols_.intern(fmt::format("X{}", position))));
  }
  return variables.empty() ? ast::Term::of(symbols_.atom(predicate, {}), {})
                           : ast::Term::atom(predicate, std::move(variables));
}

std::vector<ast::Statement> Target::differences(ast::Program& program) const {
  for (const Symbol atom : atoms_) {
    const grounder::Tuple arguments = symbols_.arguments(atom);
    program.facts.push_back({symbols_.atom(twins_.at(symbols_.signature(atom)),
                                           std::vector(arguments.begin(), arguments.end()))});
  }
  std::vector<ast::Statement> constraints;
  for (const auto& [predicate, twin] : twins_) {
    for (const auto& [present, absent] : {std::pair(predicate, twin), {twin, predicate}}) {
      constraints.push_back({.terms = {any_atom(twin)},
                             .body = {{{.terms = {any_atom(present)}},
                                       {.sign = ast::Sign::kNot, .terms = {any_atom(absent)}}}}});
    }
  }
  return constraints;
}

void Target::require(ast::Program& program) const {
  for (ast::Statement& constraint : differences(program)) {
    program.statements.push_back({.body = std::move(constraint.body)});
  }
}

void Target::add_distance(ast::Program& program, std::int64_t priority) const {
  for (ast::Statement& weak : differences(program)) {
    weak.kind = ast::Statement::Kind::kWeak;
    weak.terms.insert(weak.terms.begin(), {number(1), number(priority)});
    program.statements.push_back(std::move(weak));
  }
}

Signature Target::add_exceptions(ast::Program& program, std::int64_t priority) const {
  const Signature exceptions{symbols_.invent("exception'"), 1};
  for (const auto& [predicate, twin] : twins_) {
    const ast::Term exception = ast::Term::atom(exceptions, {any_atom(predicate)});
    const ast::Literal is_in_target{.terms = {any_atom(twin)}};
    program.statements.push_back(choice_for(exception, {{is_in_target}}, {}));
    program.statements.push_back(rule_for(any_atom(predicate), {{is_in_target, {.terms = {exception}}}}, {}));
  }
  const ast::Term any = any_atom(exceptions);
  program.statements.push_back({.kind = ast::Statement::Kind::kWeak,
                                .terms = {number(1), number(priority), any},
                                .body = {{{.terms = {any}}}}});
  return exceptions;
}

Difference Target::change_to(const std::vector<Symbol>& atoms) const {
  std::vector<Symbol> covered;
  std::ranges::copy_if(atoms, std::back_inserter(covered),
                       [&](Symbol atom) { return covers(symbols_.signature(atom)); });
  const std::vector<Symbol> own(atoms_.begin(), atoms_.end());
  return {symbols_without(covered, own, symbols_), symbols_without(own, covered, symbols_)};
}

}  // namespace hexane::analysis
