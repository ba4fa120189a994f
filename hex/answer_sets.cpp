#include "hex/answer_sets.hpp"

#include <algorithm>
#include <utility>

#include "grounder/output/shown.hpp"

namespace hexane::hex {

using solver::Literal;
using solver::Progress;
using Mode = Task::OptimisationMode;

namespace {

class Search {
 public:
  Search(Unit& unit, const Task& task, const std::function<void(const Model&)>& on_model, Summary& summary)
      : unit_(unit),
        solver_(unit.solver()),
        task_(task),
        on_model_(on_model),
        summary_(summary),
        model_(unit) {
    for (const auto& [priority, terms] : unit.program().costs) {
      if (task.optimisation != Mode::kIgnore) {
        std::vector<solver::WeightedLiteral> images = terms;
        std::ranges::for_each(images, [&](auto& term) { term.literal = unit.image(term.literal); });
        objective_.emplace_back(std::move(images), solver_.assignment());
      }
    }
    optimises_ = !objective_.empty() && task.optimisation != Mode::kEnumerate;
    limit_ = task.limit.value_or(optimises_ || task.consequences ? 0 : 1);
  }

  void run() {
    solver::bound_costs(solver_, objective_, task_.cost_bound);
    if (optimises_ && !optimise()) {
      return;
    }
    model_.is_optimal = optimises_;
    summary_.optimal_models = 0;
    const Progress progress =
        task_.consequences ? find_consequences(*task_.consequences)
                           : solver::enumerate(solver_, projection(), [&] { return report_counted(); });
    summary_.is_exhausted = progress == Progress::kExhausted;
  }

 private:
  /// Returns whether the optimal answer sets are to be searched next.
  bool optimise() {
    const bool goes_on = task_.optimisation == Mode::kAllOptimal || task_.consequences;
    const Progress progress =
        solver::optimise(solver_, objective_, task_.strategy,
                         goes_on ? solver::Afterwards::kOptimalSolutions : solver::Afterwards::kNothing, [&] {
                           if (goes_on) {
                             report();
                           }
                           return goes_on || report_counted();
                         });
    summary_.is_optimum_proved = progress == Progress::kExhausted && summary_.models > 0;
    summary_.optimal_models = summary_.is_optimum_proved ? 1 : 0;
    summary_.is_exhausted = progress == Progress::kExhausted && !(goes_on && summary_.is_optimum_proved);
    return goes_on && summary_.is_optimum_proved;
  }

  Progress find_consequences(solver::Consequence kind) {
    const std::vector<Literal> shown = shown_literals();
    std::vector<bool>& by_literal =
        model_.estimate.emplace(2 * std::size_t{solver_.assignment().variable_count()});
    return solver::find_consequences(solver_, shown, kind, [&](const std::vector<bool>& estimate) {
      for (std::size_t i = 0; i < shown.size(); ++i) {
        by_literal[shown[i].index()] = estimate[i];
      }
      return report_counted();
    });
  }

  std::vector<Literal> shown_literals() const {
    std::vector<Literal> literals{solver::kTrue};
    grounder::for_each_shown(unit_.program(), [&](const grounder::ShownSymbol& shown) {
      if (shown.literal != solver::kTrue) {
        literals.push_back(unit_.image(shown.literal));
      }
    });
    return literals;
  }

  std::optional<std::vector<Literal>> projection() const {
    if (!task_.projects) {
      return std::nullopt;
    }
    std::optional<std::vector<Literal>> atoms = unit_.program().projection;
    if (!atoms) {
      return shown_literals();
    }
    std::ranges::for_each(*atoms, [&](Literal& atom) { atom = unit_.image(atom); });
    return atoms;
  }

  void report() {
    model_.costs.clear();
    for (const solver::LinearSum& sum : objective_) {
      model_.costs.push_back(sum.value(solver_.assignment()));
    }
    ++summary_.models;
    summary_.optimal_models += model_.is_optimal ? 1 : 0;
    summary_.costs = model_.costs;
    on_model_(model_);
  }

  /// Returns whether the limit allows another.
  bool report_counted() {
    report();
    return ++counted_ != limit_;
  }

  Unit& unit_;
  solver::Solver& solver_;
  const Task& task_;
  const std::function<void(const Model&)>& on_model_;
  Summary& summary_;
  solver::Objective objective_;
  bool optimises_ = false;
  std::uint64_t limit_ = 0;
  std::uint64_t counted_ = 0;
  Model model_;
};

}  // namespace

bool Model::holds(grounder::Literal literal) const {
  const Literal image = unit_.image(literal);
  return estimate ? (*estimate)[image.index()] : unit_.solver().assignment().is_true(image);
}

void Model::for_each_symbol(const grounder::SymbolTable& symbols,
                            const std::function<void(std::string_view)>& visit) const {
  std::string text;
  grounder::for_each_shown(unit_.program(), [&](const grounder::ShownSymbol& shown) {
    if (holds(shown.literal)) {
      text.clear();
      shown.print(text, symbols);
      visit(text);
    }
  });
}

void find_answer_sets(Unit& unit, const Task& task, const std::function<void(const Model&)>& on_model,
                      Summary& summary) {
  Search(unit, task, on_model, summary).run();
}

}  // namespace hexane::hex
