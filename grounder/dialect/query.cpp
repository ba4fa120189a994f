#include "grounder/dialect/query.hpp"

#include "grounder/syntax/visit.hpp"

namespace hexane::grounder {

ast::Statement as_query(ast::Statement statement, SymbolTable& symbols) {
  ast::Term tuple{.kind = ast::Term::Kind::kFunction, .location = statement.location};
  for (ast::Literal& literal : statement.body.literals) {
    if (!literal.is_positive_atom()) {
      continue;
    }
    // The tuple must get the very values of the body.
    for_each_subterm(literal.terms[0], [&](ast::Term& term) {
      if (term.is_generator() || term.kind == ast::Term::Kind::kPool) {
        throw InputError(term.location,
                         "an atom in a query stands for one value here; write 'p(X), X = 1..3?'");
      }
      if (term.kind == ast::Term::Kind::kAnonymous) {
        term = ast::Term::variable(symbols.invent("Any"));
      }
    });
    tuple.arguments.push_back(literal.terms[0]);
  }
  statement.terms = {std::move(tuple)};
  return statement;
}

}  // namespace hexane::grounder
