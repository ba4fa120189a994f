#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "analysis/input/domain.hpp"
#include "analysis/input/lowered.hpp"
#include "hex/search/unit.hpp"

namespace hexane::analysis::comparing {

namespace ast = grounder::ast;
using grounder::Literal;

/// The compared part of an answer set, sorted.
using AtomSet = std::vector<Symbol>;

/// Runs `work` on a reference that must stay hidden: it gives no warning, and no mistake says what it is.
void work_in_secret(grounder::Context& context, const std::function<void()>& work);

/// One of the two programs, with one input. It shows just what is compared.
struct Contender {
  /// All that grounds it, or an edit of it, must run through this.
  void work(Environment& environment, const std::function<void()>& job) const;

  Lowered lowered;
  bool is_hidden = false;
};

/// A ground program, and the literals of its compared atoms.
struct Grounding {
  /// Its inputs are the `open_atoms`.
  Grounding(ast::Program lowered, const std::vector<Symbol>& facts, const std::vector<Symbol>& open_atoms,
            Environment& environment);

  /// Replaces the costs by constraints that leave just the optimal answer sets. Requires that there are no
  /// inputs. Throws `OutOfEffort` if `effort` does not suffice.
  void keep_optimal(Environment& environment, std::uint64_t effort = solver::Solver::kUnlimited);
  Literal literal_of(Symbol atom) const;

  grounder::GroundProgram program;
  /// Sorted by name.
  std::vector<grounder::NamedLiteral> compared;
};

/// The compared atoms that hold in the solution of a unit whose program has the grounding's atoms.
AtomSet compared_in(const hex::Unit& unit, const Grounding& grounding);

/// The least costs of a solution with these literals of the solver, or none if there is no solution.
/// `on_better` is called at each solution on the way. The unit is good for nothing afterwards.
std::vector<std::int64_t> least_costs(hex::Unit& unit, solver::Literals inputs, std::uint64_t effort,
                                      const std::function<void()>& on_better);

/// Says which sets of compared atoms are those of an answer set.
class Judge {
 public:
  Judge(Grounding grounding, Environment& environment)
      : grounding_(std::move(grounding)),
        unit_(grounding_.program, environment.sources, environment.options) {}

  /// Adds the solver's literals that fix the compared atoms. Returns how many of them no solution can have,
  /// whatever the other ones are, because the grounder has settled them.
  std::size_t fix(const AtomSet& atoms, std::vector<Literal>& inputs) const;
  solver::Outcome ask(const AtomSet& atoms, std::uint64_t effort = solver::Solver::kUnlimited);

  const Grounding& grounding() const { return grounding_; }
  hex::Unit& unit() { return unit_; }
  AtomSet solution() const { return compared_in(unit_, grounding_); }

 private:
  Grounding grounding_;
  hex::Unit unit_;
  std::vector<Literal> inputs_;
};

}  // namespace hexane::analysis::comparing
