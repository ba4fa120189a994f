#include "analysis/grounding/guards.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

namespace hexane::analysis {

void add_guarded(const hex::RuleAtoms& rule, std::size_t position, grounder::Name name,
                 const std::function<bool(const hex::WrittenAtom&, bool is_bulk)>& may_change,
                 grounder::SymbolTable& symbols, std::vector<grounder::ast::Statement>& statements) {
  namespace ast = grounder::ast;
  using ast::Term;
  using grounder::Symbol;
  std::vector<Term> subjects;
  for (const hex::WrittenAtom& atom : rule.plain) {
    if (may_change(atom, false)) {
      subjects.push_back(Term::atom(atom.signature, atom.arguments));
    }
  }
  if (std::ranges::any_of(rule.bulk, [&](const hex::WrittenAtom& atom) { return may_change(atom, true); })) {
    subjects.push_back(Term::of(Symbol::small_integer(static_cast<std::int64_t>(position)), {}));
  }
  ast::Statement guarded = rule.statement;
  for (Term& subject : subjects) {
    const Term guard = Term::atom({name, 1}, {std::move(subject)});
    guarded.body.literals.push_back({.sign = ast::Sign::kNot, .terms = {guard}});
    statements.push_back({.kind = ast::Statement::Kind::kExternal,
                          .step = rule.statement.step,
                          .head = {{.literal = ast::Literal{.terms = {guard}}}},
                          .terms = {Term::of(Symbol::constant(symbols.intern("false")), {})},
                          .body = rule.statement.body,
                          .location = rule.statement.location});
  }
  statements.push_back(std::move(guarded));
}

}  // namespace hexane::analysis
