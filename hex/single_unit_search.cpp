#include "hex/single_unit_search.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

namespace hexane::hex {
namespace {

using solver::Literal;
using solver::Progress;

class SingleUnitSearch final : public AnswerSetSearch {
 public:
  SingleUnitSearch(Unit& unit, const Task& task)
      : AnswerSetSearch(task), unit_(unit), solver_(unit.solver()) {
    model_.unit = &unit;
    if (task.optimisation != Task::OptimisationMode::kIgnore) {
      model_.priorities = unit.priorities();
      objective_ = unit.objective(model_.priorities);
    }
    solver::bound_costs(solver_, objective_, task.cost_bound);
  }

 private:
  bool has_costs() const override { return !objective_.empty(); }

  bool report_solution(const Report& report) {
    model_.costs.clear();
    for (const solver::LinearSum& sum : objective_) {
      model_.costs.push_back(sum.value(solver_.assignment()));
    }
    return report();
  }

  Progress optimise(solver::Afterwards afterwards, const Report& report) override {
    return solver::optimise(solver_, objective_, task_.strategy, afterwards,
                            [&] { return report_solution(report); });
  }

  Progress enumerate(const Report& report) override {
    return solver::enumerate(solver_, projection(), [&] { return report_solution(report); });
  }

  Progress find_consequences(solver::Consequence kind, const Report& report) override {
    std::vector<grounder::ShownSymbol> shown;
    grounder::for_each_shown(unit_.program(),
                             [&](const grounder::ShownSymbol& symbol) { shown.push_back(symbol); });
    const auto facts = static_cast<std::uint64_t>(
        std::ranges::count(shown, grounder::kTrue, &grounder::ShownSymbol::literal));
    return solver::find_consequences(solver_, shown_literals(), kind, [&](const std::vector<bool>& holds) {
      Estimate& estimate = model_.estimate.emplace();
      for (std::size_t i = 0; i < shown.size(); ++i) {
        if (holds[i]) {
          estimate.symbols.push_back(shown[i]);
        }
      }
      const bool is_brave = kind == solver::Consequence::kBrave;
      estimate.certain = is_brave ? estimate.symbols.size() : facts;
      estimate.open = (is_brave ? shown.size() : estimate.symbols.size()) - estimate.certain;
      return report_solution(report);
    });
  }

  std::vector<Literal> shown_literals() const {
    std::vector<Literal> literals;
    grounder::for_each_shown(unit_.program(), [&](const grounder::ShownSymbol& shown) {
      literals.push_back(unit_.image(shown.literal));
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

  Unit& unit_;
  solver::Solver& solver_;
  solver::Objective objective_;
};

}  // namespace

void find_answer_sets(Unit& unit, const Task& task, const AnswerSetSearch::OnModel& on_model,
                      Summary& summary) {
  SingleUnitSearch(unit, task).run(on_model, summary);
}

}  // namespace hexane::hex
