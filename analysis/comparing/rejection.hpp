#pragma once

#include <deque>
#include <optional>

#include "analysis/comparing/contender.hpp"
#include "analysis/queries/subprogram_solver.hpp"

namespace hexane::analysis::comparing {

/// A ground program whose answer sets are those of one program, the *owner*, that another, the *judge*, does
/// not have. Both have the same inputs. In the paper's terms it is the owner's rules with
///
///     :- &brave[judge, inputs, compared atoms](each compared atom is as it is here).
///
/// One such query would have to be asked for nearly every answer set, so it is taken apart:
///
/// 1. The judge is made to follow the owner's compared atoms (`following`). What then depends on no guess has
///    one answer set, so its rules can stand beside the owner's, and a violated constraint derives
///    `rejected`. For most programs that is all.
/// 2. The other rules fall into groups that share no open atom. By the splitting theorem, the judge has the
///    answer set just if no such constraint is violated and each group has an answer set. So each group gets
///    a query atom of its own, whose answers teach the solver for which other inputs they hold.
/// 3. Before a query is asked, the group's guesses take the values of like atoms of the owner. If that gives
/// an
///    answer set, the group has one, whatever those values were. So a poor match costs only time.
class Rejection {
 public:
  /// The rules of one group.
  struct Subprogram {
    grounder::GroundProgram rules;
    /// It is made at the first query.
    std::optional<SubprogramSolver> solver;
  };

  /// Without `compares_atoms`, the judge rejects only where it has no answer set at all.
  Rejection(const Grounding& owner, const Grounding& judge, bool compares_atoms, Environment& environment);

  /// It has the owner's atoms and inputs, under the same numbers.
  const grounder::GroundProgram& program() const { return program_; }

 private:
  grounder::GroundProgram program_;
  std::deque<Subprogram> subprograms_;
};

}  // namespace hexane::analysis::comparing
