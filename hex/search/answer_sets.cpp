#include "hex/search/answer_sets.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "grounder/integers/evaluation.hpp"
#include "grounder/integers/kind.hpp"
#include "hex/search/verification.hpp"

namespace hexane::hex {

namespace {

grounder::integers::Evaluation evaluation_in(const Unit& unit, const grounder::SymbolTable& symbols) {
  std::vector<Symbol> in_force;
  for (const grounder::Constraint& constraint : unit.program().constraints) {
    if (constraint.kind == grounder::integer_kind() && unit.holds(constraint.condition)) {
      in_force.push_back(constraint.atom);
    }
  }
  return {in_force, {}, symbols};
}

}  // namespace

std::vector<std::pair<Symbol, bool>> Model::totals(grounder::SymbolTable& symbols, bool also_hidden) const {
  std::vector<std::pair<Symbol, bool>> atoms;
  std::optional<grounder::integers::Evaluation> formulas;
  std::set<Symbol> from_formulas;
  for (const grounder::Total& total : unit->program().totals) {
    if (!estimate && (total.is_shown || also_hidden) && unit->holds(total.condition)) {
      solver::Weight sum = 0;
      for (const auto& [literal, weight] : total.parts) {
        sum += unit->holds(literal) ? weight : 0;
      }
      if (!total.formula.is_none()) {
        auto& evaluation = formulas ? *formulas : formulas.emplace(evaluation_in(*unit, symbols));
        sum =
            solver::narrowed(evaluation.value_of(grounder::integers::polynomial_of(total.formula, symbols)));
      }
      if (const Symbol atom = grounder::atom_of(total, sum, symbols);
          total.formula.is_none() || from_formulas.insert(atom).second) {
        atoms.emplace_back(atom, total.is_shown);
      }
    }
  }
  return atoms;
}

std::vector<grounder::NamedValue> Model::values() const {
  return estimate || unit->integers() == nullptr ? std::vector<grounder::NamedValue>()
                                                 : unit->integers()->shown_values();
}

std::vector<Symbol> Model::value_symbols(grounder::SymbolTable& symbols) const {
  std::vector<Symbol> atoms;
  for (const auto& [name, value] : values()) {
    atoms.push_back(symbols.function(symbols.intern(has_assignment() ? "__csp" : "dl"),
                                     std::array{name, symbols.integer(value)}));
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
  std::ranges::for_each(value_symbols(symbols), [&](Symbol atom) { print({.term = atom}); });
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
