#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "grounder/context.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::grounder::totals {

/// A predicate of which one argument is a formula. Its atoms go by another name.
struct FormulaPredicate {
  std::size_t position = 0;
  Name hidden{};
};
using FormulaPredicates = std::map<Signature, FormulaPredicate>;

/// What a statement becomes if its totals are formulas.
struct FormulaStatement {
  /// False if it cannot do without the values.
  bool is_possible = true;
  /// Whether it has a total at all.
  bool has_formula = false;
  /// Whether it only names one sum, or compares or pays one in a linear way. `Elimination` does that better.
  bool is_simple = true;
  /// Where its head has a formula.
  std::optional<std::pair<Signature, std::size_t>> head;
  /// If it is a weak constraint that has become a cost of integers: the name of that cost.
  Symbol cost;
  /// Their theory atoms are not lowered yet.
  std::vector<ast::Statement> statements;
};

/// `may_be_total` says whether a sum over ordinary atoms is to be a formula.
FormulaStatement with_formulas(ast::Statement statement, const FormulaPredicates& predicates,
                               const std::function<bool(const ast::Aggregate&)>& may_be_total,
                               SymbolTable& symbols);

}  // namespace hexane::grounder::totals
