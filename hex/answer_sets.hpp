#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "hex/unit.hpp"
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
  /// With weak constraints in force, these are the consequences of the optimal answer sets.
  std::optional<solver::Consequence> consequences;
  /// Report one answer set for each projection onto the `#project` atoms, or else onto what is shown.
  bool projects = false;
};

/// An answer set, or an estimate of the consequences. It is valid only while it is being reported.
class Model {
 public:
  explicit Model(const Unit& unit) : unit_(unit) {}

  /// For an estimate, the literal must be one of a shown symbol.
  bool holds(grounder::Literal literal) const;
  /// Passes the text of each shown symbol that holds.
  void for_each_symbol(const grounder::SymbolTable& symbols,
                       const std::function<void(std::string_view)>& visit) const;

  /// By priority, the highest first; empty without weak constraints.
  std::vector<solver::Weight> costs;
  /// Whether it is known to be optimal already.
  bool is_optimal = false;
  /// For an estimate, by the solver's literal.
  std::optional<std::vector<bool>> estimate;

 private:
  const Unit& unit_;
};

/// How far a search has come. It is kept up to date, so it can be read after an interruption.
struct Summary {
  std::uint64_t models = 0;
  std::uint64_t optimal_models = 0;
  bool is_exhausted = false;
  bool is_optimum_proved = false;
  /// Those of the last model.
  std::vector<solver::Weight> costs;
};

void find_answer_sets(Unit& unit, const Task& task, const std::function<void(const Model&)>& on_model,
                      Summary& summary);

}  // namespace hexane::hex
