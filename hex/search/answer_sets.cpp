#include "hex/search/answer_sets.hpp"

#include <algorithm>

#include "hex/search/verification.hpp"

namespace hexane::hex {

std::vector<std::pair<Symbol, bool>> Model::totals(grounder::SymbolTable& symbols, bool also_hidden) const {
  std::vector<std::pair<Symbol, bool>> atoms;
  for (const grounder::Total& total : unit->program().totals) {
    if (!estimate && (total.is_shown || also_hidden) && unit->holds(total.condition)) {
      solver::Weight sum = 0;
      for (const auto& [literal, weight] : total.parts) {
        sum += unit->holds(literal) ? weight : 0;
      }
      atoms.emplace_back(grounder::atom_of(total, sum, symbols), total.is_shown);
    }
  }
  return atoms;
}

void Model::for_each_symbol(grounder::SymbolTable& symbols,
                            const std::function<void(std::string_view)>& visit) const {
  std::string text;
  const auto print = [&](const grounder::ShownSymbol& shown) {
    text.clear();
    shown.print(text, symbols);
    visit(text);
  };
  for_each_shown(print);
  for (const auto& [atom, is_shown] : totals(symbols, false)) {
    print({.term = atom});
  }
}

// Any better answer set may turn out to be the last, and is printed before that is known.
void AnswerSetSearch::check_answer_set(Unit& unit, SourceRegistry& sources) const {
  if (task_.verifies) {
    verify_solution(unit, sources);
  } else if (optimises() ? summary_.optimal_models == 0 : summary_.models == 0) {
    check_solution(unit, sources.context());
  }
}

void AnswerSetSearch::run(const OnModel& on_model) {
  using solver::Afterwards;
  using solver::Progress;
  const std::uint64_t wanted = limit();
  std::uint64_t counted = 0;
  const Report report = [&] {
    ++summary_.models;
    summary_.optimal_models += model_.is_optimal ? 1 : 0;
    summary_.costs = model_.costs;
    on_model(model_);
    return true;
  };
  const Report report_counted = [&] { return report() && ++counted != wanted; };

  if (optimises()) {
    const bool goes_on = task_.optimisation == Task::OptimisationMode::kAllOptimal || task_.consequences;
    summary_.is_exhausted = optimise(goes_on ? Afterwards::kOptimalSolutions : Afterwards::kNothing,
                                     goes_on ? report : report_counted) == Progress::kExhausted;
    summary_.is_optimum_proved = summary_.is_exhausted && summary_.models > 0;
    if (!goes_on || !summary_.is_optimum_proved) {
      summary_.optimal_models = summary_.is_optimum_proved ? 1 : 0;
      return;
    }
    summary_.is_exhausted = false;
    model_.is_optimal = true;
  }
  const Progress progress =
      task_.consequences ? find_consequences(*task_.consequences, report_counted) : enumerate(report_counted);
  summary_.is_exhausted = progress == Progress::kExhausted;
}

}  // namespace hexane::hex
