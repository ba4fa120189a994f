#pragma once

#include <functional>
#include <unordered_map>
#include <vector>

#include "grounder/ground_program.hpp"

namespace hexane::analysis::comparing {

using grounder::Literal;

/// Ground rules whose inputs stand for literals of another program, the *outer* one.
struct Fragment {
  /// It has the atoms of `whole`, and rules in place of its `#external` atoms.
  static Fragment of(const grounder::GroundProgram& whole, std::vector<Literal> meanings);

  /// Returns the input's atom.
  Literal add_input(Literal meaning);

  grounder::GroundProgram program;
  /// By input.
  std::vector<Literal> meanings;
};

/// That a literal of a fragment has the same value as one of the outer program.
struct Claim {
  Literal literal;
  Literal meaning;
};

/// A fragment with those answer sets that make the claims true, and with fewer guesses.
///
/// Each claim gets an input t, and constraints that its literal is equal to t. In an answer set, t can then
/// stand for the claimed atom a wherever only the value of a counts, and not how it is derived:
///
/// - under `not`, which the reduct evaluates in the answer set;
/// - in the body of a rule whose heads are on no positive cycle with a, by the splitting theorem;
/// - among the inputs of a source that is on no cycle.
///
/// The choice `{ a } :- B` is `a :- B, not not a`, and so becomes `a :- B, t`. A disjunction outside the head
/// cycles has the answer sets of its shift, `a :- B, not b`, to which the first case applies.
Fragment following(const Fragment& fragment, const std::vector<Claim>& claims);

/// By atom. Once the inputs have values, the rules of the atoms that are not open have just one answer set,
/// since they are stratified.
struct Guesses {
  explicit Guesses(const grounder::GroundProgram& program);

  /// It is the head of a choice or a disjunction, or lies on a cycle through `not` or a source.
  std::vector<bool> is_guess;
  /// It is a guess, or depends on one.
  std::vector<bool> is_open;
};

/// Copies rules and calls from one ground program into another.
class Copier {
 public:
  /// `first_image` is asked once for each atom.
  Copier(grounder::GroundProgram& into, std::function<Literal(Literal atom)> first_image)
      : into_(into), first_image_(std::move(first_image)) {}
  /// An input becomes its meaning, and any other atom a new one.
  Copier(grounder::GroundProgram& outer, const Fragment& fragment);

  Literal image(Literal literal);
  /// A constraint derives `violation` in its place, unless that is false.
  void copy(const grounder::Rule& rule, Literal violation = grounder::kFalse);
  void copy(grounder::SourceCall call);

 private:
  grounder::GroundProgram& into_;
  std::function<Literal(Literal)> first_image_;
  std::unordered_map<solver::Variable, Literal> images_;
  std::vector<Literal> head_;
  std::vector<Literal> body_;
};

/// Adds a rule whose body may have `kTrue` and `kFalse`.
void add_folded(grounder::Rule rule, grounder::GroundProgram& program);

/// Calls `visit` with each rule. A choice comes once for each of its heads.
void for_each_single_rule(const grounder::GroundProgram& program,
                          const std::function<void(const grounder::Rule&)>& visit);

}  // namespace hexane::analysis::comparing
