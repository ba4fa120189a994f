#include "analysis/reasons/shrink.hpp"

#include <algorithm>
#include <utility>

#include "solver/definitions.hpp"

namespace hexane::analysis {

using solver::Outcome;

namespace {

InputLiterals joined(InputLiterals first, std::span<const InputLiteral> second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

class Shrinker {
 public:
  Shrinker(InputSolver& solver, InputLiterals reason, const OnReason& on_smaller)
      : solver_(solver), open_(std::move(reason)), on_smaller_(on_smaller) {}

  // Leaves out half of the open literals at first. The share halves on failure and doubles on success.
  InputLiterals run() && {
    on_smaller_(open_);
    std::size_t chunk = open_.size() / 2;
    while (!open_.empty()) {
      chunk = std::clamp<std::size_t>(chunk, 1, open_.size());
      const std::span<const InputLiteral> kept = std::span(open_).first(open_.size() - chunk);
      const std::uint64_t start = solver_.solver().propagations();
      if (!solver_.is_consistent(joined(needed_, kept))) {
        keep_blamed();
        chunk *= 2;
        continue;
      }
      if (take_lone_violation()) {
        rotate(solver_.solver().propagations() - start);
      }
      chunk /= 2;
    }
    return std::move(needed_);
  }

 private:
  // A needed literal is in every reason within this one, so the blamed literals start with all of those.
  void keep_blamed() {
    const InputLiterals blamed = solver_.blamed();
    open_.assign(blamed.begin() + std::ssize(needed_), blamed.end());
    on_smaller_(blamed);
  }

  /// If the input that was found misses just one literal of the reason, that one is needed.
  bool take_lone_violation() {
    const auto holds = [&](InputLiteral literal) { return solver_.holds(literal); };
    if (std::ranges::count_if(open_, holds) + 1 != std::ssize(open_)) {
      return false;
    }
    const auto violated = std::ranges::find_if_not(open_, holds);
    needed_.push_back(*violated);
    open_.erase(violated);
    return true;
  }

  // Model rotation. The solver still has the last answer set as its phases. Restoring the needed literal
  // and allowing any one other to be missed lets it move the violation by a local change.
  void rotate(std::uint64_t last_effort) {
    if (open_.size() < 2 || needed_.size() < next_rotation_) {
      return;
    }
    std::vector<solver::WeightedLiteral> violations;
    violations.reserve(open_.size());
    for (const InputLiteral literal : open_) {
      violations.push_back({~solver_.image(literal), 1});
    }
    const solver::Literal guard = solver_.solver().add_variable();
    solver::require_at_most(solver_.solver(), guard, std::move(violations), 1);
    const std::uint64_t effort = last_effort + 2ULL * solver_.solver().assignment().variable_count();
    while (solver_.solve(needed_, guard, effort) == Outcome::kSolution && take_lone_violation()) {
    }
    solver_.solver().add_nogood({guard});
    // Each attempt leaves a constraint behind, so they get rarer.
    next_rotation_ = needed_.size() + needed_.size() / 4 + 1;
  }

  InputSolver& solver_;
  InputLiterals needed_;
  InputLiterals open_;
  const OnReason& on_smaller_;
  std::size_t next_rotation_ = 0;
};

}  // namespace

InputLiterals shrink(InputSolver& solver, InputLiterals reason, const OnReason& on_smaller) {
  return Shrinker(solver, std::move(reason), on_smaller).run();
}

InputLiterals grow(InputSolver& solver, InputLiterals wanted) {
  std::erase_if(wanted, [&](InputLiteral literal) { return !solver.matters(literal); });
  InputLiterals held;
  solver::Literal guard = solver::kFalse;
  for (bool has_input = true; has_input;) {
    const auto holds = [&](InputLiteral literal) { return solver.holds(literal); };
    std::ranges::copy_if(wanted, std::back_inserter(held), holds);
    std::erase_if(wanted, holds);
    if (wanted.empty()) {
      break;
    }
    // Ask for any one more. Making the last guard false lets the solver delete the last request.
    solver.solver().add_nogood({guard});
    guard = solver.solver().add_variable();
    std::vector<solver::Literal> no_more{guard};
    std::ranges::transform(wanted, std::back_inserter(no_more),
                           [&](InputLiteral literal) { return ~solver.image(literal); });
    solver.solver().add_nogood(no_more);
    solver.prefer(wanted);
    has_input = solver.solve(held, guard) == Outcome::kSolution;
  }
  solver.solver().add_nogood({guard});
  return wanted;
}

}  // namespace hexane::analysis
