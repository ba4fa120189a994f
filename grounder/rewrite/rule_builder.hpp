#pragma once

#include <boost/container/flat_map.hpp>

#include <vector>

#include "grounder/context.hpp"
#include "grounder/rewrite/bounds.hpp"
#include "grounder/rewrite/constants.hpp"
#include "grounder/rewrite/flat_program.hpp"
#include "grounder/rewrite/gaps.hpp"
#include "grounder/rewrite/variables.hpp"

namespace hexane::grounder {

/// What the rewriting of all statements shares.
struct FlatteningContext {
  Context& context;
  Constants& constants;
  SourceAccess& source_access;
  FlatProgram& program;
};

/// Flattens terms and literals into the body of one rule. Copy it to make several rules with that body.
class RuleBuilder {
 public:
  RuleBuilder(FlatteningContext& flattening, Origin origin)
      : flattening_(&flattening), rule_{.origin = origin} {}

  FlatteningContext& flattening() const { return *flattening_; }
  Origin origin() const { return rule_.origin; }
  /// A new rule of the same origin, whose body is a guard that binds `variables`.
  RuleBuilder over(PredicateId predicate, const Variables& variables) const;

  // Each of these gives the registers that hold a value, and adds the goals that compute it.
  Register constant(Symbol value);
  Register integer(std::int64_t value) { return constant(Symbol::small_integer(value)); }
  Register fresh();
  Register function(Name name, const Registers& arguments);
  Register term(const ast::Term& term);
  Registers terms(const std::vector<ast::Term>& list);
  Registers variables(const Variables& named);
  FlatAtom atom(const ast::Term& term);
  Register as_term(const FlatAtom& atom);

  /// Adds a literal and returns its goal. `not p(X,_)` becomes `not aux(X)`, with `aux(X) :- p(X,_)`.
  /// With `projects`, positive atoms are treated likewise, which saves instances.
  const Goal& add(const ast::Literal& literal, bool projects = false);
  void add(const std::vector<ast::Literal>& literals);
  void add_atom(FlatAtom atom, bool is_guard);
  /// For the last atom. It takes effect at `place_gaps`.
  void add_gap(const std::optional<Gap>& gap);
  void place_gaps();
  void add_comparison(Register left, Comparison comparison, Register right);
  /// Drops the instances in which `weight` is no integer, with a warning at `location`.
  void require_integer(Register weight, Location location);

  /// Whether the goals so far give values to all of `registers`.
  bool binds(const Registers& registers) const;
  /// Lets each unsafe variable that linear comparisons bound run through its range. Returns whether there was
  /// one.
  bool bind_by_bounds();
  /// Throws an `InputError` that names the unsafe variables, if there are any.
  void check_safety() const;

  /// The whole rule, which must be safe.
  FlatRule finish(HeadKind kind, const std::vector<FlatAtom>& head) const;
  /// A rule that finds values for `head` with those goals that can run so far.
  FlatRule domain_rule(FlatAtom head) const;

 private:
  struct UserVariable {
    Register value;
    Name name;
    Location location;
  };

  std::vector<UserVariable> unsafe_variables() const;
  LinearBounds bounds() const;
  Register variable(Name name, Location location);
  Register user_variable(Name name, Location location);
  Register operation(Operator which, Register left, Register right, Location location);
  Register add_with_result(Goal goal);
  FlatAtom project(const ast::Term& atom);
  void cut_out_named_parts(ast::Term& pattern, Registers& outer, std::vector<ast::Term>& inner);

  FlatteningContext* flattening_;
  FlatRule rule_;
  boost::container::flat_map<Name, Register> named_;
  std::vector<UserVariable> user_variables_;
  std::vector<std::pair<std::size_t, Gap>> gaps_;  // with the positions of their goals
  /// The rule that this one is a part of, whose bounds hold here too. It outlives the part.
  const RuleBuilder* whole_ = nullptr;
};

Registers operator+(Registers left, const Registers& right);

}  // namespace hexane::grounder
