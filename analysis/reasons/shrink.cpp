#include "analysis/reasons/shrink.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "solver/definitions.hpp"

namespace hexane::analysis {

using solver::Outcome;

namespace {

InputLiterals joined(InputLiterals first, std::span<const InputLiteral> second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// Leaving a fact out can make a problem far harder than the one that the user had, and mostly it is the
/// proof of inconsistency that is hard. So a test that runs out of effort is presumed to have failed, and
/// just one proof at the end confirms all presumptions. If it does not, the next pass puts hard tests off and
/// keeps their literals, so that an interrupted run has made progress too. The two take turns, with ever more
/// effort.
class Shrinker {
 public:
  Shrinker(InputSolver& solver, InputLiterals reason, const OnReason& on_smaller)
      : solver_(solver), proved_(std::move(reason)), on_smaller_(on_smaller) {
    for (solver::Variable position = 0; position < solver.program().inputs.size(); ++position) {
      if (const InputLiteral absent(position, false); solver.matters(absent)) {
        absent_.push_back(absent);
      }
    }
  }

  InputLiterals run(std::uint64_t total_effort) && {
    constexpr std::uint64_t kLeastEffortPerTest = 100'000;
    constexpr std::uint64_t kPassesOverVariables = 5;
    constexpr std::uint64_t kTestsPerProof = 30;
    constexpr std::uint64_t kGrowth = 4;
    on_smaller_(proved_);
    // The tests share most of their inputs, so a nogood that rests on many is still worth keeping.
    solver_.solver().begin_step(false);
    end_ = spent() + std::min(total_effort, solver::Solver::kUnlimited / 2);
    std::uint64_t effort =
        kLeastEffortPerTest + kPassesOverVariables * solver_.solver().assignment().variable_count();
    for (bool presumes = true; surely_needed_ < proved_.size() && spent() < end_; presumes = !presumes) {
      pass(effort, presumes);
      // A proof that would save only a few tests is worth only a few.
      const std::uint64_t presumed = open_.empty() ? proved_.size() - needed_.size() : 0;
      if (presumed > 0 &&
          test_as_is(needed_, std::min(kTestsPerProof, 3 * presumed) * effort) == Outcome::kNoSolution) {
        on_smaller_(needed_);
        return std::move(needed_);
      }
      effort *= presumes ? kGrowth : 1;
    }
    return std::move(proved_);
  }

 private:
  std::uint64_t spent() const { return solver_.solver().propagations(); }

  // Leaves out half of the open literals at first. The share halves on failure and doubles on success.
  void pass(std::uint64_t effort, bool presumes) {
    constexpr int kMaxPutOff = 10;
    int put_off = 0;
    needed_.assign(proved_.begin(), proved_.begin() + static_cast<std::ptrdiff_t>(surely_needed_));
    open_.assign(proved_.begin() + static_cast<std::ptrdiff_t>(surely_needed_), proved_.end());
    for (std::size_t chunk = open_.size() / 2; !open_.empty() && spent() < end_ && put_off < kMaxPutOff;) {
      chunk = std::clamp<std::size_t>(chunk, 1, open_.size());
      const std::uint64_t start = spent();
      const Outcome outcome = test(joined(needed_, std::span(open_).first(open_.size() - chunk)), effort);
      if (outcome == Outcome::kNoSolution) {
        keep_blamed();
      } else if (outcome == Outcome::kOutOfEffort && presumes) {
        open_.resize(open_.size() - chunk);
      } else if (outcome == Outcome::kOutOfEffort) {
        std::rotate(open_.begin(), open_.end() - static_cast<std::ptrdiff_t>(chunk), open_.end());
        ++put_off;
      } else if (std::ranges::all_of(open_, [&](InputLiteral literal) { return solver_.holds(literal); })) {
        return;  // a presumption was wrong
      } else if (take_lone_violation()) {
        const std::uint64_t last_effort = spent() - start;
        take_plainly_needed();
        rotate(last_effort);
      }
      chunk = outcome == Outcome::kNoSolution || (outcome == Outcome::kOutOfEffort && presumes) ? chunk * 2
                                                                                                : chunk / 2;
      if (needed_.size() + open_.size() == proved_.size() && needed_.size() > surely_needed_) {
        proved_ = joined(needed_, open_);
        surely_needed_ = needed_.size();
      }
    }
  }

  Outcome test_as_is(const InputLiterals& literals, std::uint64_t effort) {
    return solver_.solve_or_count(literals, std::min(effort, end_ - std::min(end_, spent())));
  }

  // An answer set is easiest to find for a small input. So the other atoms are absent at first, and each
  // refutation that blames their absence sets those free.
  Outcome test(const InputLiterals& literals, std::uint64_t effort) {
    constexpr int kSureRounds = 8;
    const std::uint64_t end = spent() + effort;
    std::vector<bool> is_tested(solver_.program().inputs.size());
    std::ranges::for_each(literals, [&](InputLiteral literal) { is_tested[literal.variable()] = true; });
    const auto is_other = [&](InputLiteral literal) { return !is_tested[literal.variable()]; };
    for (int round = 0; round < kSureRounds || spent() < end; ++round) {
      InputLiterals assumed = literals;
      std::ranges::copy_if(absent_, std::back_inserter(assumed), is_other);
      const Outcome outcome = test_as_is(assumed, effort);
      InputLiterals blamed = outcome == Outcome::kNoSolution ? solver_.blamed() : InputLiterals();
      std::erase_if(blamed, std::not_fn(is_other));
      if (blamed.empty()) {
        return outcome;
      }
      std::erase_if(absent_,
                    [&](InputLiteral literal) { return std::ranges::binary_search(blamed, literal); });
    }
    return test_as_is(literals, effort);
  }

  // A needed literal is in every reason within this one, so the blamed literals start with all of those.
  void keep_blamed() {
    proved_ = solver_.blamed();
    surely_needed_ = needed_.size();
    open_.assign(proved_.begin() + std::ssize(needed_), proved_.end());
    on_smaller_(proved_);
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

  // In a long chain, each literal is needed, and an answer set for each would take quadratic time.
  void take_plainly_needed() {
    constexpr std::uint64_t kPassesPerHalving = 4;
    solver::Solver& solver = solver_.solver();
    if (open_.size() < solver.options().techniques.threshold<std::size_t>(500, 1) ||
        2 * open_.size() > last_left_out_) {
      return;
    }
    last_left_out_ = open_.size();
    std::vector<solver::Literal> inputs;
    std::vector<solver::Literal> candidates;
    std::vector<bool> is_in_reason(solver_.program().inputs.size());
    for (const auto& [literals, images] : {std::pair(&needed_, &inputs), std::pair(&open_, &candidates)}) {
      for (const InputLiteral literal : *literals) {
        is_in_reason[literal.variable()] = true;
        images->push_back(solver_.image(literal));
      }
    }
    for (const InputLiteral literal : absent_) {
      if (!is_in_reason[literal.variable()]) {
        inputs.push_back(solver_.image(literal));
      }
    }
    const std::vector<bool> is_needed = solver.solve_without_each(
        inputs, candidates,
        kPassesPerHalving * std::bit_width(open_.size()) * solver.assignment().variable_count());
    const InputLiterals tried = std::exchange(open_, {});
    for (std::size_t position = 0; position < tried.size(); ++position) {
      (is_needed[position] ? needed_ : open_).push_back(tried[position]);
    }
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
  /// The smallest reason so far. It starts with the literals that are known to be needed in it.
  InputLiterals proved_;
  std::size_t surely_needed_ = 0;
  /// Together they are `proved_`, less what is presumed not to be needed.
  InputLiterals needed_;
  InputLiterals open_;
  /// The atoms that no refutation has missed yet.
  InputLiterals absent_;
  const OnReason& on_smaller_;
  std::uint64_t end_ = 0;
  std::size_t next_rotation_ = 0;
  std::size_t last_left_out_ = ~std::size_t{0};
};

}  // namespace

InputLiterals shrink(InputSolver& solver, InputLiterals reason, const OnReason& on_smaller,
                     std::uint64_t effort) {
  return Shrinker(solver, std::move(reason), on_smaller).run(effort);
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
