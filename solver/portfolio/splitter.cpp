#include "solver/portfolio/splitter.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "solver/support/interrupt.hpp"

namespace hexane::solver {
namespace {

/// Always cuts the cube that looks hardest, at the variable whose two values both imply much.
class Splitter {
 public:
  Splitter(Solver& solver, std::vector<Variable> variables, std::size_t cubes)
      : stop_(solver.options().stop),
        graph_(solver.graph()),
        assignment_(graph_.assignment()),
        variables_(std::move(variables)),
        cubes_(cubes) {}

  std::vector<Cube> run() && {
    open_.emplace(1, Cube());
    while (!open_.empty() && open_.size() + whole_.size() < cubes_) {
      throw_if_stopped(stop_);
      auto hardest = open_.extract(open_.begin());
      cut(hardest.key(), std::move(hardest.mapped()));
      graph_.backtrack(kUniversalLevel);
    }
    open_.merge(whole_);
    std::vector<Cube> result;
    std::ranges::for_each(open_, [&](auto& entry) { result.push_back(std::move(entry.second)); });
    return result;
  }

 private:
  /// Into how many cubes like this one the whole search would fit, by a rough guess.
  using Ease = double;

  struct Choice {
    Literal literal;
    std::uint32_t implied_if_true = 0;
    std::uint32_t implied_if_false = 0;

    std::uint64_t merit() const { return std::uint64_t{implied_if_true} * implied_if_false; }
  };

  bool assume(Literal literal) {
    if (!assignment_.is_assigned(literal)) {
      assignment_.assign(literal, {});
      return graph_.propagate(conflict_);
    }
    return assignment_.is_true(literal);
  }

  /// How many literals follow, or 0 if a conflict does.
  std::uint32_t probe(Literal literal) {
    const std::uint32_t before = assignment_.size();
    assignment_.open_level();
    const std::uint32_t implied = assume(literal) ? assignment_.size() - before : 0;
    graph_.backtrack(kInputLevel);
    return implied;
  }

  void cut(Ease ease, Cube cube) {
    constexpr std::size_t kMaxProbes = 60;
    constexpr std::uint64_t kEffortPerCut = 30'000;
    assignment_.open_level();
    if (!std::ranges::all_of(cube, [&](Literal literal) { return assume(literal); })) {
      return;
    }
    const std::uint64_t end = graph_.propagations() + kEffortPerCut;
    std::optional<Choice> best;
    std::size_t probes = 0;
    for (const Variable variable : variables_) {
      if (const Literal literal = Literal::positive(variable); !assignment_.is_assigned(literal)) {
        const Choice choice{literal, probe(literal), probe(~literal)};
        if (choice.merit() > (best ? best->merit() : 0)) {
          best = choice;
        } else if (choice.merit() == 0 &&
                   !assume(cube.emplace_back(literal.with_sign(choice.implied_if_true > 0)))) {
          return;
        }
        if (best && (++probes >= kMaxProbes || graph_.propagations() > end)) {
          break;
        }
      }
    }
    if (!best) {
      whole_.emplace(ease, std::move(cube));
      return;
    }
    // The value that implies less keeps more of the work.
    const double share =
        (best->implied_if_false + 1.0) / (best->implied_if_true + best->implied_if_false + 2.0);
    cube.push_back(best->literal);
    open_.emplace(ease / share, cube);
    cube.back() = ~cube.back();
    open_.emplace(ease / (1 - share), std::move(cube));
  }

  std::stop_token stop_;
  ImplicationGraph& graph_;
  Assignment& assignment_;
  std::vector<Variable> variables_;
  std::size_t cubes_;
  std::multimap<Ease, Cube> open_;
  std::multimap<Ease, Cube> whole_;  // those that cannot be cut
  std::vector<Literal> conflict_;
};

}  // namespace

std::vector<Cube> split(Solver& solver, std::vector<Variable> variables, const SplitOptions& options) {
  if (solver.solve_briefly({}, options.conflicts) == Outcome::kNoSolution) {
    return {};
  }
  std::ranges::stable_sort(variables, std::greater<>(),
                           [&](Variable variable) { return solver.activity(variable); });
  return Splitter(solver, std::move(variables), options.cubes).run();
}

}  // namespace hexane::solver
