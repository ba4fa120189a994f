#include "hex/units/priorities.hpp"

#include <algorithm>

#include "grounder/rewrite/constants.hpp"

namespace hexane::hex {
namespace {

using grounder::ast::Term;

bool has_one_value(const Term& term) {
  return (term.kind == Term::Kind::kValue || term.kind == Term::Kind::kFunction ||
          term.kind == Term::Kind::kOperation) &&
         std::ranges::all_of(term.arguments, has_one_value);
}

}  // namespace

WrittenPriorities written_priorities(const grounder::ast::Program& program, grounder::Context& context) {
  const grounder::SymbolTable& symbols = context.symbols;
  grounder::Constants constants(program.constants, context);
  WrittenPriorities priorities;
  for (const grounder::ast::Statement& statement : program.statements) {
    if (!statement.is_weak()) {
      continue;
    }
    if (!has_one_value(statement.terms[1])) {
      priorities.has_others = true;
    } else if (const grounder::Symbol value = constants.evaluate_term(statement.terms[1]);
               !value.is_none() && value.is_integer()) {
      priorities.constant.insert(symbols.value(value));
    }
  }
  return priorities;
}

}  // namespace hexane::hex
