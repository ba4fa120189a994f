#include "grounder/dialect/name_choices.hpp"

#include <fmt/format.h>

#include <array>

#include "grounder/dialect/higher_order.hpp"
#include "grounder/rewrite/variables.hpp"
#include "grounder/syntax/lexer.hpp"
#include "grounder/syntax/predicates.hpp"
#include "grounder/syntax/visit.hpp"

namespace hexane::grounder {
namespace {

/// Safety is checked on the copies too, but there the variable is gone.
bool may_bind(const ast::Body& scope, Name variable) {
  Variables bound;
  for (const ast::Literal& literal : scope.literals) {
    if (literal.is_atom() ? literal.is_positive_atom() : literal.comparison == Comparison::kEqual) {
      bound.add(literal);
    }
  }
  for (const ast::Aggregate& aggregate : scope.aggregates) {
    for (const ast::Guard& guard : aggregate.guards) {
      if (aggregate.sign == ast::Sign::kPositive && guard.comparison == Comparison::kEqual) {
        bound.add(guard.bound);
      }
    }
  }
  for (const ast::ExternalAtom& atom : scope.externals) {
    if (atom.sign == ast::Sign::kPositive) {
      bound.add(atom.outputs);
    }
  }
  return bound.contains(variable);
}

}  // namespace

NameChoices::NameChoices(ast::Program& program, const SymbolTable& symbols, bool has_all_facts)
    : program_(program), symbols_(symbols), has_all_facts_(has_all_facts) {
  for (const ast::Fact& fact : program.facts) {
    defined_.insert(symbols.signature(fact.atom));
    note_constants(symbols.arguments(fact.atom));
  }
  for (const ast::ConstantDefinition& constant : program.constants) {
    replaced_.insert(constant.name);
    note_constants(constant.value, false);
  }
  std::ranges::for_each(program.statements, [&](ast::Statement& statement) { note_terms(statement); });
  note_definitions(program.statements);
}

void NameChoices::note_terms(ast::Statement& statement) {
  constexpr std::array<std::string_view, 6> kInventNoNames{"id", "diff", "reach", "count", "length", "csv"};
  for_each_term(statement, [&](const ast::Term& term, bool is_atom) { note_constants(term, is_atom); });
  for (const ast::ExternalAtom& atom : statement.body.externals) {
    may_invent_names_ |=
        !atom.outputs.empty() && std::ranges::count(kInventNoNames, symbols_.text(atom.source)) == 0;
  }
}

void NameChoices::note_constants(const ast::Term& term, bool is_atom) {
  for_each_subterm(term, [&](const ast::Term& part) {
    may_invent_names_ |= part.kind == ast::Term::Kind::kCall;
    if (part.kind == ast::Term::Kind::kValue) {
      note_constants(is_atom && &part == &term ? symbols_.arguments(part.value) : Tuple(&part.value, 1));
    }
  });
}

void NameChoices::note_constants(Tuple terms) {
  std::vector<Symbol> open(terms.begin(), terms.end());
  while (!open.empty()) {
    const Symbol term = open.back();
    open.pop_back();
    if (term.is_constant() && is_identifier(symbols_.text(symbols_.name(term)))) {
      constants_.insert(symbols_.name(term));
    }
    std::ranges::copy(symbols_.arguments(term), std::back_inserter(open));
  }
}

bool NameChoices::note_definitions(const std::vector<ast::Statement>& statements) {
  const std::size_t before = derived_.size();
  for (const ast::Statement& statement : statements) {
    for_each_predicate(statement, symbols_, [&](Signature predicate, AtomRole role, const ast::Term& atom) {
      if (name_variable(atom, symbols_) || symbols_.is_invented(predicate.name)) {
        return;
      }
      if (role == AtomRole::kDerived) {
        derived_.insert(predicate);
      }
      if (role == AtomRole::kDerived || !has_all_facts_) {
        defined_.insert(predicate);
      }
    });
  }
  return derived_.size() > before;
}

std::set<Name> NameChoices::predicates_like(const ast::Literal& atom) const {
  std::set<Name> names;
  for_each_predicate({.body = {.literals = {atom}}}, symbols_,
                     [&](Signature wanted, AtomRole, const ast::Term&) {
                       for (const Signature predicate : defined_) {
                         if (predicate.arity == wanted.arity && predicate.is_negated == wanted.is_negated &&
                             !symbols_.is_invented(predicate.name)) {
                           names.insert(predicate.name);
                         }
                       }
                     });
  return names;
}

// Has a value if the variable is an argument of the atom, and the atom's predicate has only facts.
std::optional<std::set<Name>> NameChoices::column_of(Name variable, const ast::Term& atom) const {
  const auto argument = std::ranges::find_if(atom.arguments, [&](const ast::Term& term) {
    return term.kind == ast::Term::Kind::kVariable && term.name == variable;
  });
  const Signature predicate{atom.name, static_cast<std::uint32_t>(atom.arguments.size())};
  if (!has_all_facts_ || atom.kind != ast::Term::Kind::kFunction || argument == atom.arguments.end() ||
      derived_.contains(predicate) || name_variable(atom, symbols_) || symbols_.is_invented(atom.name)) {
    return std::nullopt;
  }
  std::set<Name> names;
  for (const ast::Fact& fact : program_.facts) {
    if (symbols_.signature(fact.atom) != predicate) {
      continue;
    }
    const Symbol value =
        symbols_.arguments(fact.atom)[static_cast<std::size_t>(argument - atom.arguments.begin())];
    if (value.is_constant() && replaced_.contains(symbols_.name(value))) {
      return std::nullopt;
    }
    if (value.is_constant() && is_identifier(symbols_.text(symbols_.name(value)))) {
      names.insert(symbols_.name(value));
    }
  }
  return names;
}

std::set<Name> NameChoices::of(const NameVariable& variable, const ast::Body& scope) const {
  std::optional<std::set<Name>> column;
  for (const ast::Literal& literal : scope.literals) {
    if (literal.is_positive_atom() && name_variable(literal.terms[0], symbols_) == variable.name) {
      return predicates_like(literal);
    }
    if (literal.is_positive_atom() && !column) {
      column = column_of(variable.name, literal.terms[0]);
    }
  }
  if (column) {
    return *column;
  }
  const std::string_view text = symbols_.text(variable.name);
  if (!may_bind(scope, variable.name)) {
    throw InputError(
        variable.location,
        fmt::format("{} is a variable here, and it is unsafe: no positive literal gives it a value; the "
                    "name of an atom starts with a lower-case letter",
                    text));
  }
  if (may_invent_names_) {
    throw InputError(
        variable.location,
        fmt::format("a source or a script might give {} a name that is nowhere in the program; bind it "
                    "by a predicate that has only facts",
                    text));
  }
  std::set<Name> names;
  std::ranges::set_difference(constants_, replaced_, std::inserter(names, names.end()));
  for (const Signature predicate : defined_) {
    if (!symbols_.is_invented(predicate.name)) {
      names.insert(predicate.name);
    }
  }
  return names;
}

}  // namespace hexane::grounder
