#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "grounder/context.hpp"
#include "grounder/rewrite/constants.hpp"
#include "grounder/rewrite/variables.hpp"

namespace hexane::grounder::totals {

/// A `#sum`, `#sum+` or `#count`, as a plain `#sum`.
struct Sum {
  /// Each tuple is a weight, and a term that tells the part from the others. No statement has their local
  /// variables.
  std::vector<ast::Element> parts;
  /// The statement's variables that the parts have.
  std::vector<Name> keys;
  Location location;
  /// Whether the statement must keep just the instances that it would have with a variable for the value.
  bool is_faithful = false;
  /// What the total's own rule requires of the value, in the form of `ast::Aggregate::Total`.
  std::vector<ast::Guard> guards;
};

/// The aggregate that says `sum = value`.
ast::Aggregate equation(const Sum& sum, const ast::Term& value);

/// The tuples of weak constraints, as written and without their weights.
using WeakTuples = std::vector<std::vector<ast::Term>>;

void append_weak_tuples(const std::vector<ast::Statement>& statements, WeakTuples& tuples);
/// Whether two such tuples may have an instance in common.
bool may_collide(std::span<const ast::Term> tuple, std::span<const ast::Term> other, Constants& constants);

/// Rewrites statements so that they need no variable for the value of a sum.
class Elimination {
 public:
  Elimination(const ast::Program& program, WeakTuples earlier, Context& context);

  /// Each is in the tuples of the weak constraints by which the parts of one sum pay.
  const std::vector<Symbol>& payment_tags() const { return payment_tags_; }

  /// A variable that no statement has.
  ast::Term fresh_variable(Location location);

  /// The sum in an aggregate of `statement`, unless it is of another kind.
  std::optional<Sum> sum_of(const ast::Aggregate& aggregate, const ast::Statement& statement);

  /// What says the same as `statement` with `value = sum` in its body. The sum must not depend on the head.
  /// There is no result if the statement would still need an instance for each value.
  std::optional<std::vector<ast::Statement>> eliminate(ast::Statement statement, const ast::Term& value,
                                                       const Sum& sum);

 private:
  std::optional<std::vector<ast::Statement>> pay_by_parts(ast::Statement statement, Name value,
                                                          const Sum& sum);
  bool has_tuples_of_its_own(const ast::Statement& statement, Name value, const Sum& sum);
  void rename_locals(ast::Element& part, const Variables& globals);
  Name fresh_name(std::string_view prefix);

  Context& context_;
  Constants constants_;
  WeakTuples weak_tuples_;
  std::vector<Symbol> payment_tags_;
  std::size_t fresh_names_ = 0;
};

}  // namespace hexane::grounder::totals
