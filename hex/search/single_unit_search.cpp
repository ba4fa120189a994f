#include "hex/search/single_unit_search.hpp"

#include <algorithm>
#include <array>
#include <mutex>

#include "hex/search/guesses.hpp"
#include "hex/search/integer_answers.hpp"
#include "hex/search/shares.hpp"

namespace hexane::hex {
namespace {

using solver::Literal;
using solver::Progress;

class SingleUnitSearch final : public AnswerSetSearch {
 public:
  SingleUnitSearch(Team& team, SourceRegistry& sources, const Task& task, Summary& summary)
      : AnswerSetSearch(task, summary), team_(team), sources_(sources) {
    if (task.optimisation != Task::OptimisationMode::kIgnore) {
      std::ranges::for_each(team.program().costs,
                            [&](const auto& level) { model_.priorities.push_back(level.first); });
      minimised_ = read_minimised_variable(task.minimised_variable, sources.context().symbols);
      if (!minimised_.name.is_none() && !team.program().costs.contains(0)) {
        model_.priorities.insert(std::ranges::upper_bound(model_.priorities, 0, std::greater<>()), 0);
      }
    }
    using enum Task::Cooperation;
    const bool splits_enumeration =
        !optimises() && (task.part || (wants_several() && !task.heuristics.is_on));
    goes_by_cubes_ = team.can_split() && (task.threads > 1 || task.part) && !task.consequences &&
                     !task.heuristics.lists_only_preferred &&
                     (task.cooperation == kAuto ? splits_enumeration : task.cooperation == kSplit);
    // Where the calls of sources take turns, a race would only slow them down.
    const bool are_calls_parallel = std::ranges::all_of(
        team.program().calls,
        [&](const grounder::SourceCall& call) { return sources.can_run_in_parallel(sources[call.use]); });
    runners_.resize(are_calls_parallel || goes_by_cubes_ || task.cooperation == kCompete ? task.threads : 1);
    sources.set_thread_count(runners_.size());
    team.start(runners_.size());
  }
  SingleUnitSearch(const SingleUnitSearch&) = delete;
  SingleUnitSearch& operator=(const SingleUnitSearch&) = delete;
  ~SingleUnitSearch() override { sources_.set_thread_count(1); }

 private:
  /// What one thread works with.
  struct Runner {
    Unit* unit = nullptr;
    solver::Objective objective;
    Progress progress = Progress::kExhausted;
  };

  bool has_costs() const override { return !model_.priorities.empty(); }
  Unit& unit() const { return *winner_->unit; }

  /// Runs a job in each thread. It returns whether it ends the others.
  Runner& run_all(const std::function<bool(Runner&, std::size_t thread)>& job) {
    if ((goes_by_cubes_ || task_.part) && !shares_) {
      team_.run([&](Unit& unit, std::size_t thread) {
        if (thread == 0) {
          const std::uint64_t hash = shares_.emplace(unit.solver(), projection(unit), task_).hash();
          summary_.shares = task_.part ? std::optional(hash) : std::nullopt;
        }
        return false;
      });
    }
    return runners_[team_.run([&](Unit& unit, std::size_t thread) {
      Runner& runner = runners_[thread];
      if (std::exchange(runner.unit, &unit) == nullptr) {
        if (shares_ && !goes_by_cubes_) {
          shares_->exclude_other_parts(unit.solver());
        }
        runner.objective = objective_of(unit);
        list_assignments(unit, !optimises() && !task_.consequences);
        solver::bound_costs(unit.solver(), runner.objective, task_.cost_bound, unit.solver().scope().guard());
      }
      return job(runner, thread);
    })];
  }

  /// A report in another thread may be making the program grow.
  solver::Objective objective_of(Unit& unit) {
    const auto lock = lock_reports();
    solver::Objective objective = unit.objective(model_.priorities, minimised_.name);
    if (minimised_.most) {
      unit.integers()->require_at_most(minimised_.name, *minimised_.most);
    }
    return objective;
  }

  void list_assignments(Unit& unit, bool is_wanted) const {
    if (unit.integers() != nullptr) {
      unit.solver().integers().list_all_values(is_wanted && unit.integers()->has_assignments() &&
                                               !task_.projects);
    }
  }

  /// Lets the threads race for a job's result.
  Progress race(const std::function<Progress(Runner&, std::size_t thread)>& job) {
    winner_ = &run_all([&](Runner& runner, std::size_t thread) {
      runner.progress = job(runner, thread);
      return true;
    });
    return winner_->progress;
  }

  /// Lets the threads take one cube after the other, until a job has set `is_stopped_`.
  Progress for_each_cube(const std::function<void(Runner&, const solver::Cube&)>& job) {
    run_all([&](Runner& runner, std::size_t /*thread*/) {
      for (const solver::Cube* cube = nullptr; !is_stopped_ && (cube = shares_.value().take()) != nullptr;) {
        job(runner, *cube);
      }
      return is_stopped_.load();
    });
    shares_.value().start_again();
    return is_stopped_ ? Progress::kStopped : Progress::kExhausted;
  }

  /// Whether there is an answer set. The winner has it then, and goes on alone.
  bool find_first() {
    const auto solve = [](Runner& runner, std::size_t /*thread*/) {
      return runner.unit->solver().solve() == solver::Outcome::kSolution ? Progress::kStopped
                                                                         : Progress::kExhausted;
    };
    return (winner_ == nullptr ? race(solve) : solve(*winner_, 0)) == Progress::kStopped;
  }

  static std::vector<solver::Weight> costs_of(const Runner& runner) {
    return solver::costs_of(runner.objective, runner.unit->solver());
  }

  /// A report reads terms, and a source in another thread may be making some.
  std::unique_lock<TermMutex> lock_reports() {
    return runners_.size() > 1 ? std::unique_lock(sources_.mutex()) : std::unique_lock<TermMutex>();
  }

  bool report_solution(const Runner& runner, const Report& report) {
    const auto lock = lock_reports();
    if (is_stopped_) {
      return false;
    }
    if (optimises() && runner.unit->integers() != nullptr) {
      runner.unit->integers()->refuse_unbounded_costs();
    }
    check_answer_set(*runner.unit, sources_);
    model_.unit = runner.unit;
    model_.thread = static_cast<std::size_t>(&runner - runners_.data());
    if (has_costs()) {
      model_.costs = costs_of(runner);
    }
    const bool goes_on = report();
    if (!goes_on && goes_by_cubes_) {
      is_stopped_ = true;
    }
    return goes_on;
  }

  Progress optimise(solver::Afterwards afterwards, const Report& report) override {
    if (goes_by_cubes_) {
      return for_each_cube(
          [&](Runner& runner, const solver::Cube& cube) { optimise_cube(runner, cube, report); });
    }
    using enum solver::OptimisationStrategy;
    solver::Incumbent incumbent(runners_.size() > 1);
    return race([&](Runner& runner, std::size_t thread) {
      solver::OptimisationOptions options{.strategy = task_.strategy,
                                          .afterwards = afterwards,
                                          .shared = &incumbent,
                                          .on_lower_bound = task_.on_lower_bound};
      if (task_.strategy == kInterleaved && runners_.size() > 1 && thread < 2) {
        options.strategy = std::array{kBranchAndBound, kCoreGuided}[thread];
      }
      if (task_.strategy == kInterleaved && options.strategy != kCoreGuided) {
        options.guesses = [&] {
          const auto lock = lock_reports();
          return describe_guesses(*runner.unit, sources_.context().symbols);
        };
      }
      return solver::optimise(
          runner.unit->solver(), runner.objective, [&] { return report_solution(runner, report); }, options);
    });
  }

  std::vector<solver::Weight> best_costs() {
    const auto lock = lock_reports();
    return summary_.costs;
  }

  void optimise_cube(Runner& runner, const solver::Cube& cube, const Report& report) {
    solver::Solver& solver = runner.unit->solver();
    solver.open_scope(cube);
    if (std::vector<solver::Weight> bound = best_costs(); !bound.empty()) {
      --bound.back();
      solver::bound_costs(solver, runner.objective, bound, solver.scope().guard());
    }
    const auto report_if_best = [&] {
      const auto lock = lock_reports();
      return (!summary_.costs.empty() && costs_of(runner) >= summary_.costs) ||
             report_solution(runner, report);
    };
    solver::optimise(solver, runner.objective, report_if_best, {.strategy = task_.strategy});
    solver.close_scope();
  }

  Progress enumerate(const Report& report) override {
    for (const Runner& runner : runners_) {
      if (runner.unit != nullptr) {
        list_assignments(*runner.unit, true);
      }
    }
    if (goes_by_cubes_) {
      if (model_.is_optimal) {
        run_all([&](Runner& runner, std::size_t /*thread*/) {
          solver::bound_costs(runner.unit->solver(), runner.objective, summary_.costs);
          return false;
        });
      }
      return for_each_cube(
          [&](Runner& runner, const solver::Cube& cube) { enumerate_cube(runner, cube, report); });
    }
    if (!find_first()) {
      return Progress::kExhausted;
    }
    const solver::OnSolution on_solution = [&] { return report_solution(*winner_, report); };
    return task_.heuristics.lists_only_preferred
               ? solver::enumerate_preferred_from_solution(unit().solver(), on_solution)
               : solver::enumerate_from_solution(unit().solver(), projection(unit()), on_solution);
  }

  void enumerate_cube(Runner& runner, const solver::Cube& cube, const Report& report) {
    // Taking the lock for each of millions of answer sets would cost more than finding them.
    const std::uint64_t batch =
        task_.only_counts && wants_all() && !task_.verifies && !has_costs() ? 4096 : 1;
    std::uint64_t found = 0;
    std::uint64_t unreported = 0;
    const auto add_unreported = [&] {
      const auto lock = lock_reports();
      summary_.models += std::exchange(unreported, 0);
    };
    const auto on_solution = [&] {
      if (found++ % batch != 0) {
        ++unreported;
        return true;
      }
      if (unreported > 0) {
        add_unreported();
      }
      return report_solution(runner, report);
    };
    if (runner.unit->solver().solve(cube) == solver::Outcome::kSolution) {
      solver::enumerate_from_solution(runner.unit->solver(), projection(*runner.unit), on_solution);
      add_unreported();
    }
  }

  Progress find_consequences(solver::Consequence kind, const Report& report) override {
    if (!find_first()) {
      return Progress::kExhausted;
    }
    std::vector<grounder::ShownSymbol> shown;
    grounder::for_each_shown(unit().program(),
                             [&](const grounder::ShownSymbol& symbol) { shown.push_back(symbol); });
    const auto facts = static_cast<std::uint64_t>(
        std::ranges::count(shown, grounder::kTrue, &grounder::ShownSymbol::literal));
    return solver::find_consequences(
        unit().solver(), shown_literals(unit()), kind, [&](const std::vector<bool>& holds) {
          Estimate& estimate = model_.estimate.emplace();
          for (std::size_t i = 0; i < shown.size(); ++i) {
            if (holds[i]) {
              estimate.symbols.push_back(shown[i]);
            }
          }
          const bool is_brave = kind == solver::Consequence::kBrave;
          estimate.certain = is_brave ? estimate.symbols.size() : facts;
          estimate.open = (is_brave ? shown.size() : estimate.symbols.size()) - estimate.certain;
          return report_solution(*winner_, report);
        });
  }

  static std::vector<Literal> shown_literals(const Unit& unit) {
    std::vector<Literal> literals;
    grounder::for_each_shown(unit.program(), [&](const grounder::ShownSymbol& shown) {
      literals.push_back(unit.image(shown.literal));
    });
    return literals;
  }

  std::optional<std::vector<Literal>> projection(const Unit& unit) const {
    if (!task_.projects) {
      return projection_for_differences(unit, sources_.context().symbols);
    }
    std::optional<std::vector<Literal>> atoms = unit.program().projection;
    if (task_.projection == Task::Projection::kShown ||
        (!atoms && task_.projection == Task::Projection::kAuto)) {
      return shown_literals(unit);
    }
    if (!atoms) {
      return std::vector<Literal>();
    }
    std::ranges::for_each(*atoms, [&](Literal& atom) { atom = unit.image(atom); });
    return atoms;
  }

  Team& team_;
  SourceRegistry& sources_;
  MinimisedVariable minimised_;
  bool goes_by_cubes_ = false;
  std::optional<Shares> shares_;
  std::vector<Runner> runners_;
  Runner* winner_ = nullptr;
  std::atomic<bool> is_stopped_ = false;
};

}  // namespace

void find_answer_sets(Team& team, SourceRegistry& sources, const Task& task,
                      const AnswerSetSearch::OnModel& on_model, Summary& summary) {
  SingleUnitSearch(team, sources, task, summary).run(on_model);
}

}  // namespace hexane::hex
