#pragma once

#include <map>
#include <optional>
#include <vector>

#include "grounder/context.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::grounder {

/// Replaces theory atoms by what the grounder knows. Each becomes a term T, as `TheoryAtom` describes it.
///
/// A built-in atom in a head is a constraint, which is in force while the body holds. One in a body is a
/// guess:
///
///     p :- B, T.     becomes     p :- B, truth(T).    { truth(T) } :- B.
///                                T :- truth(T).       opposite T :- B, not truth(T).
///
/// So wherever the rest of the body holds, the guess is true just if the constraint is. Elsewhere it is
/// false, and gives no second answer set. `:- B, T.` is just `opposite T :- B.`
///
/// An atom that a `#theory` has declared means nothing to hexane. As in clingo, it is an ordinary atom, which
/// is free to be true or false unless some rule derives it.
class TheoryLowering {
 public:
  explicit TheoryLowering(Context& context) : context_(context) {}

  /// It keeps the batch's `#theory` for the later ones.
  void run(ast::Program& batch);

 private:
  struct Definition {
    ast::Theory::Atom atom;
    std::vector<ast::Theory::Operator> element_operators;
    std::vector<ast::Theory::Operator> guard_operators;
    bool is_built_in = false;
  };
  /// A theory atom as a term. If that has a variable for the elements, `list` gives it its value.
  struct Occurrence {
    ast::Term term;
    std::optional<ast::Aggregate> list;
    const Definition* definition = nullptr;
    ast::Sign sign = ast::Sign::kPositive;
  };

  void define_built_in_atoms();
  void define(const ast::Theory& theory);
  const Definition& definition_for(const ast::Aggregate& atom, ast::Theory::Place place) const;
  Occurrence read(ast::Aggregate atom, ast::Theory::Place place);
  ast::Term read(ast::Term term, const Definition& definition, bool is_guard);

  void lower(ast::Statement statement, std::vector<ast::Statement>& result);
  void guess(const Occurrence& atom, const ast::Statement& rest, std::vector<ast::Statement>& result);
  ast::Statement derive(const Occurrence& atom, ast::Statement rule);
  Occurrence opposite_of(Occurrence atom) const;
  ast::Literal literal_for(const Occurrence& atom);

  Context& context_;
  std::map<Signature, Definition> definitions_;
  std::vector<Location> known_theories_;
  /// By stem. Each batch has its own, since a later one may not add rules for an atom.
  std::map<std::string_view, Name> predicates_;
};

/// Whether a lowered statement has a built-in theory atom as its head.
bool is_integer_constraint(const ast::Statement& statement, const SymbolTable& symbols);
bool has_integer_constraints(const ast::Program& program, const SymbolTable& symbols);
/// Whether it is a `&minimize` or a `&maximize`.
bool is_integer_cost(const ast::Statement& statement, const SymbolTable& symbols);
/// Takes one of those, and gives the `&sum` that keeps its cost below `bound`.
ast::Statement cost_below(ast::Statement cost, Weight bound, SymbolTable& symbols);

}  // namespace hexane::grounder
