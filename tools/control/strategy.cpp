#include "tools/control/strategy.hpp"

#include <algorithm>
#include <span>

#include "analysis/grounding/budget.hpp"
#include "analysis/grounding/splitting_sources.hpp"
#include "grounder/ground.hpp"

namespace hexane::tools {
namespace {

/// Gives up at a splitting atom that reads more than a few guesses.
class ImpatientSources final : public analysis::SplittingSources {
 public:
  ImpatientSources(const hex::EvaluationGraph& graph, hex::SourceRegistry& sources)
      : SplittingSources(sources), graph_(graph) {}

 private:
  static constexpr std::ptrdiff_t kMaxGuesses = 5;

  std::optional<Tuples> bound_outputs(const hex::Use& use, grounder::Tuple /*inputs*/,
                                      std::span<const InputAtom> atoms) override {
    const auto splits = [&](const hex::EvaluationUnit& unit) {
      return unit.splitting_atoms.contains(use.location);
    };
    if (std::ranges::count(atoms, false, &InputAtom::is_fact) > kMaxGuesses &&
        std::ranges::any_of(graph_.units(), splits)) {
      throw grounder::OutOfEffort();
    }
    return std::nullopt;
  }

  const hex::EvaluationGraph& graph_;
};

}  // namespace

std::optional<hex::EvaluationGraph> split_into_units(const grounder::ast::Program& program,
                                                     const hex::Task& task,
                                                     const hex::WrittenPriorities& priorities,
                                                     analysis::Environment& environment) {
  using enum analysis::Strategy;
  // A bound on the costs goes by position among the priorities, so all of these must be known from the start.
  if (environment.strategy == kMonolithic || (priorities.has_others && !task.cost_bound.empty())) {
    return std::nullopt;
  }
  // Only a single unit follows advice, takes a choice of the projection, or can be split into parts.
  if (task.heuristics.is_on || task.part || task.projection != hex::Task::Projection::kAuto) {
    return std::nullopt;
  }
  hex::EvaluationGraph graph(
      program, environment.strategy == kAuto ? hex::Splitting::kExpensive : hex::Splitting::kNonmonotonic,
      environment.sources);
  return graph.units().size() > 1 ? std::optional(std::move(graph)) : std::nullopt;
}

bool ground_with_few_calls(const grounder::ast::Program& program, const hex::EvaluationGraph& units,
                           analysis::Environment& environment, grounder::GroundProgram& result) {
  // Beyond this, the attempt would cost more than it can save.
  constexpr std::uint64_t kEffort = 1'000'000;
  ImpatientSources sources(units, environment.sources);
  return analysis::fits_in(kEffort, environment.context,
                           [&] { result = grounder::ground(program, environment.context, sources); });
}

}  // namespace hexane::tools
