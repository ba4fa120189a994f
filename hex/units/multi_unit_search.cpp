#include "hex/units/multi_unit_search.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <set>
#include <utility>
#include <vector>

namespace hexane::hex {
namespace {

using grounder::NamedLiteral;
using solver::Progress;

/// Groundings come and go, so what it remembers of answer sets is in symbols. Whatever must not come again is
/// excluded by a nogood in the last unit, from where reasons carry it back, or is filtered if that unit has
/// lost it.
class MultiUnitSearch final : public AnswerSetSearch, private SpreadAnswerSet {
 public:
  MultiUnitSearch(StageContext& context, const MakeStage& make_stage, const Task& task, Summary& summary)
      : AnswerSetSearch(task, summary),
        context_(context),
        make_stage_(make_stage),
        symbols_(context.sources.context().symbols),
        limit_{.priorities = context.priorities, .initial = task.cost_bound} {
    model_.spread = this;
  }

 private:
  bool has_costs() const override {
    return context_.graph.cost_unit() && task_.optimisation != Task::OptimisationMode::kIgnore;
  }
  std::size_t cost_unit() const { return context_.graph.cost_unit().value(); }

  /// New stages, since the old ones may have learned from a limit that is lifted now.
  bool start() {
    pipeline_.emplace(context_, make_stage_);
    if (has_costs()) {
      (*pipeline_)[cost_unit()].limit_costs(limit_);
    }
    return pipeline_->find_first();
  }

  std::vector<NamedValue> atoms() override {
    std::vector<NamedValue> all;
    for (std::size_t number = 0; number < context_.graph.units().size(); ++number) {
      const Unit& unit = (*pipeline_)[number].solver_unit();
      grounder::for_each_atom(
          unit.program(), symbols_,
          [&](Signature predicate) { return context_.graph.units()[number].defined.contains(predicate); },
          [&](Symbol atom, grounder::Literal literal) { all.emplace_back(atom, unit.holds(literal)); });
    }
    return all;
  }

  void exclude(std::vector<NamedValue> values) override { excluded_.push_back(std::move(values)); }

  bool is_excluded() {
    std::set<Symbol> holding;
    for (const auto& [atom, holds] : excluded_.empty() ? std::vector<NamedValue>() : atoms()) {
      if (holds) {
        holding.insert(atom);
      }
    }
    return std::ranges::any_of(excluded_, [&](const std::vector<NamedValue>& values) {
      return std::ranges::all_of(
          values, [&](const NamedValue& one) { return holding.contains(one.first) == one.second; });
    });
  }

  /// Goes on from an answer set, if there is one, until it has one that is not excluded.
  bool skip_excluded(bool is_found) {
    while (is_found && is_excluded()) {
      is_found = pipeline_->find_next();
    }
    return is_found;
  }

  bool report_answer_set(const Report& report) {
    for (std::size_t unit = 0; unit < context_.graph.units().size(); ++unit) {
      check_answer_set((*pipeline_)[unit].solver_unit(), context_.sources);
    }
    model_.unit = &pipeline_->last().solver_unit();
    if (has_costs()) {
      Costs costs = (*pipeline_)[cost_unit()].costs();
      model_.priorities.assign(limit_.priorities.begin(), limit_.priorities.end());
      model_.costs.clear();
      std::ranges::for_each(model_.priorities,
                            [&](std::int64_t priority) { model_.costs.push_back(costs[priority]); });
    }
    return report();
  }

  Progress optimise(solver::Afterwards /*afterwards*/, const Report& report) override {
    for (bool is_found = start(); skip_excluded(is_found);
         is_found = pipeline_->find_again_from(cost_unit())) {
      if (!report_answer_set(report)) {
        return Progress::kStopped;
      }
      Stage& stage = (*pipeline_)[cost_unit()];
      limit_.best = stage.costs();
      limit_.is_strict = true;
      stage.limit_costs(limit_);
    }
    limit_.is_strict = false;
    return Progress::kExhausted;
  }

  Progress enumerate(const Report& report) override {
    if (task_.projects) {
      return enumerate_projections(report);
    }
    for (bool is_found = start(); skip_excluded(is_found); is_found = pipeline_->find_next()) {
      if (!report_answer_set(report)) {
        return Progress::kStopped;
      }
    }
    return Progress::kExhausted;
  }

  Progress enumerate_projections(const Report& report) {
    std::set<std::set<Symbol>> seen;
    std::vector<solver::Literal> nogood;
    for (bool is_found = start(); skip_excluded(is_found); is_found = find_without(nogood)) {
      const std::vector<NamedLiteral> atoms = projected();
      if (seen.insert(holding(atoms)).second && !report_answer_set(report)) {
        return Progress::kStopped;
      }
      nogood.clear();
      std::ranges::for_each(atoms,
                            [&](const NamedLiteral& atom) { nogood.push_back(as_assigned(atom.literal)); });
    }
    return Progress::kExhausted;
  }

  Progress find_consequences(solver::Consequence kind, const Report& report) override {
    const bool is_brave = kind == solver::Consequence::kBrave;
    std::optional<std::set<Symbol>> estimate;
    std::vector<solver::Literal> no_news;
    for (bool is_found = start(); skip_excluded(is_found); is_found = find_without(no_news)) {
      const std::vector<NamedLiteral> atoms = shown();
      std::set<Symbol> next = holding(atoms);
      if (estimate && is_brave) {
        next.insert(estimate->begin(), estimate->end());
      } else if (estimate) {
        std::erase_if(next, [&](Symbol symbol) { return !estimate->contains(symbol); });
      }
      no_news.clear();
      for (const auto& [symbol, literal] : atoms) {
        if (next.contains(symbol) != is_brave) {
          no_news.push_back(as_assigned(literal));
        }
      }
      if (std::exchange(estimate, next) != next) {
        model_.estimate = {.certain = is_brave ? next.size() : 0, .open = no_news.size()};
        std::ranges::for_each(next,
                              [&](Symbol symbol) { model_.estimate->symbols.push_back({.term = symbol}); });
        if (!report_answer_set(report)) {
          return Progress::kStopped;
        }
      }
    }
    return Progress::kExhausted;
  }

  Unit& last_unit() { return pipeline_->last().solver_unit(); }

  solver::Literal as_assigned(grounder::Literal literal) {
    return last_unit().solver().assignment().as_assigned(last_unit().image(literal));
  }

  // The nogood says nothing about atoms that the grounding lacks.
  bool find_without(std::vector<solver::Literal> nogood) {
    nogood.push_back(~pipeline_->last().stand_in());
    last_unit().solver().add_nogood(nogood);
    return pipeline_->find_again_from(context_.graph.units().size() - 1);
  }

  std::vector<NamedLiteral> shown() {
    std::vector<NamedLiteral> atoms;
    grounder::for_each_shown(last_unit().program(), [&](const grounder::ShownSymbol& symbol) {
      atoms.push_back({symbol.as_term(symbols_), symbol.literal});
    });
    return atoms;
  }

  std::vector<NamedLiteral> projected() {
    const auto& predicates = context_.graph.units().back().program.projected;
    if (task_.projection == Task::Projection::kShown ||
        (!predicates && task_.projection == Task::Projection::kAuto)) {
      return shown();
    }
    if (!predicates) {
      return {};
    }
    std::vector<NamedLiteral> atoms = last_unit().program().projected_atoms;
    grounder::for_each_atom(
        last_unit().program(), symbols_,
        [&](Signature predicate) { return std::ranges::count(*predicates, predicate) > 0; },
        [&](Symbol atom, grounder::Literal literal) { atoms.push_back({atom, literal}); });
    return atoms;
  }

  std::set<Symbol> holding(const std::vector<NamedLiteral>& atoms) {
    std::set<Symbol> symbols;
    for (const auto& [symbol, literal] : atoms) {
      if (last_unit().holds(literal)) {
        symbols.insert(symbol);
      }
    }
    return symbols;
  }

  StageContext& context_;
  const MakeStage& make_stage_;
  grounder::SymbolTable& symbols_;
  CostLimit limit_;
  std::optional<Pipeline> pipeline_;
  std::vector<std::vector<NamedValue>> excluded_;
};

}  // namespace

void find_answer_sets(StageContext& context, const MakeStage& make_stage, const Task& task,
                      const AnswerSetSearch::OnModel& on_model, Summary& summary) {
  MultiUnitSearch(context, make_stage, task, summary).run(on_model);
}

}  // namespace hexane::hex
