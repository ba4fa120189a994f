#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "grounder/output/shown.hpp"
#include "hex/search/advice.hpp"
#include "hex/search/unit.hpp"
#include "solver/modes/optimisation.hpp"

namespace hexane::hex {

/// What to compute. The names follow clingo's options.
struct Task {
  enum class OptimisationMode : std::uint8_t {
    kOptimum,     ///< ever better answer sets
    kAllOptimal,  ///< the same, and then all optimal ones
    kEnumerate,   ///< all answer sets, with their costs
    kIgnore,
  };

  /// How many answer sets to report; 0 means all. The default is 1, or all if the task needs them.
  std::optional<std::uint64_t> limit;
  OptimisationMode optimisation = OptimisationMode::kOptimum;
  solver::OptimisationStrategy strategy = solver::OptimisationStrategy::kInterleaved;
  /// Only answer sets that cost no more count. By priority, the highest first.
  std::vector<solver::Weight> cost_bound;
  /// An integer variable that is a cost at priority 0, as text. A comma and the most that it may be can
  /// follow.
  std::string minimised_variable;
  /// With weak constraints in force, these are the consequences of the optimal answer sets.
  std::optional<solver::Consequence> consequences;
  /// Report one answer set for each projection onto the `#project` atoms, or else onto what is shown.
  bool projects = false;
  /// Which of these two it is.
  enum class Projection : std::uint8_t { kAuto, kShown, kDeclared };
  Projection projection = Projection::kAuto;
  HeuristicOptions heuristics;
  solver::Steering steering;
  std::size_t threads = 1;
  enum class Cooperation : std::uint8_t {
    kAuto,     ///< the threads split an enumeration, and compete for anything else
    kCompete,  ///< each searches the whole space, in a way of its own
    kSplit,    ///< each takes one cube of it after the other
  };
  Cooperation cooperation = Cooperation::kAuto;
  /// Search only this one of so many disjoint shares. The first has the number 0.
  struct Part {
    std::size_t number = 0;
    std::size_t count = 1;
  };
  std::optional<Part> part;
  /// Nobody looks at the answer sets, so most need only be counted.
  bool only_counts = false;
  /// Check each answer set against the definition before it is reported. Otherwise, only the first and each
  /// better one get a `RuleCheck`.
  bool verifies = false;
  /// Hears of the lower bound on the costs as it rises.
  solver::OnLowerBound on_lower_bound;
  /// Sees each thread's solver before the search, if the program is one unit.
  std::function<void(Unit&)> on_loaded;

  /// Whether it needs a literal for each shown atom.
  bool reads_shown_atoms() const { return consequences || projects || heuristics.by_default; }
};

/// The consequences among the answer sets seen so far.
struct Estimate {
  std::vector<grounder::ShownSymbol> symbols;
  /// How many shown symbols are known to be consequences, and how many are undecided.
  std::uint64_t certain = 0;
  std::uint64_t open = 0;
};

/// An answer set of a program in several units. No one ground program has all its atoms, so it goes by
/// symbols.
class SpreadAnswerSet {
 public:
  using NamedValue = std::pair<Symbol, bool>;

  SpreadAnswerSet() = default;
  SpreadAnswerSet(const SpreadAnswerSet&) = delete;
  SpreadAnswerSet& operator=(const SpreadAnswerSet&) = delete;
  virtual ~SpreadAnswerSet() = default;

  /// Those that the units have grounded, each with its value.
  virtual std::vector<NamedValue> atoms() = 0;
  /// The search skips the later answer sets that have all these values.
  virtual void exclude(std::vector<NamedValue> values) = 0;
};

/// An answer set, or an estimate of the consequences. It is valid only while it is being reported.
struct Model {
  /// Passes each shown symbol that holds. It leaves out the totals.
  template <typename Visit>
  void for_each_shown(const Visit& visit) const {
    if (estimate) {
      std::ranges::for_each(estimate->symbols, visit);
      return;
    }
    grounder::for_each_shown(unit->program(), [&](const grounder::ShownSymbol& shown) {
      if (unit->holds(shown.literal)) {
        visit(shown);
      }
    });
  }

  /// The atoms of the totals that hold, each with whether it is shown.
  std::vector<std::pair<Symbol, bool>> totals(grounder::SymbolTable& symbols, bool also_hidden) const;

  /// The integer variables that are shown.
  std::vector<grounder::NamedValue> values() const;
  /// Whether these are an assignment, and not just one of the solutions of some differences.
  bool has_assignment() const {
    return !estimate && unit->integers() != nullptr && unit->integers()->has_assignments();
  }
  /// Each is `dl(x,4)`, or in an assignment `__csp(x,4)`.
  std::vector<Symbol> value_symbols(grounder::SymbolTable& symbols) const;

  /// Passes the text of each shown symbol that holds, and of the `value_symbols`.
  void for_each_symbol(grounder::SymbolTable& symbols,
                       const std::function<void(std::string_view)>& visit) const;

  /// The answer set is this unit's solution.
  Unit* unit = nullptr;
  /// If there are several units, that is the last, which has only what is shown for sure.
  SpreadAnswerSet* spread = nullptr;
  /// By priority, the highest first; empty without weak constraints.
  std::vector<solver::Weight> costs;
  std::vector<std::int64_t> priorities;
  /// Whether it is known to be optimal already.
  bool is_optimal = false;
  std::optional<Estimate> estimate;
  std::size_t thread = 0;
};

/// How far a search has come. It is kept up to date, so it can be read after an interruption.
struct Summary {
  std::uint64_t models = 0;
  std::uint64_t optimal_models = 0;
  bool is_exhausted = false;
  bool is_optimum_proved = false;
  /// Those of the last model.
  std::vector<solver::Weight> costs;
  /// With a part: a hash of all shares, which every part of one run has in common.
  std::optional<std::uint64_t> shares;
};

/// A way to search for answer sets. It carries out one task.
class AnswerSetSearch {
 public:
  using OnModel = std::function<void(const Model&)>;

  AnswerSetSearch(const Task& task, Summary& summary) : task_(task), summary_(summary) {}
  AnswerSetSearch(const AnswerSetSearch&) = delete;
  AnswerSetSearch& operator=(const AnswerSetSearch&) = delete;
  virtual ~AnswerSetSearch() = default;

  void run(const OnModel& on_model);

 protected:
  /// Called when `model_` is up to date. Returns whether to go on.
  using Report = std::function<bool()>;

  virtual bool has_costs() const = 0;
  /// Reports ever better answer sets.
  virtual solver::Progress optimise(solver::Afterwards afterwards, const Report& report) = 0;
  virtual solver::Progress enumerate(const Report& report) = 0;
  virtual solver::Progress find_consequences(solver::Consequence kind, const Report& report) = 0;

  /// Call it before each report. Throws a `VerificationError` if the unit's solution fails a check that is
  /// due.
  void check_answer_set(Unit& unit, SourceRegistry& sources) const;

  /// Whether `enumerate` may go on for more than one answer set, and whether for all.
  bool wants_several() const { return limit() != 1; }
  bool wants_all() const { return limit() == 0; }
  bool optimises() const { return has_costs() && task_.optimisation != Task::OptimisationMode::kEnumerate; }

  const Task& task_;
  Summary& summary_;
  Model model_;

 private:
  std::uint64_t limit() const { return task_.limit.value_or(optimises() || task_.consequences ? 0 : 1); }
};

}  // namespace hexane::hex
