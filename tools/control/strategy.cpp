#include "tools/control/strategy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "analysis/grounding/budget.hpp"
#include "analysis/grounding/splitting_sources.hpp"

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

/// At the first external atom that the program was split for.
void warn(const hex::EvaluationGraph& units, const std::string& message, grounder::Context& context) {
  const auto splits =
      std::ranges::find_if(units.units(), [](const auto& unit) { return !unit.splitting_atoms.empty(); });
  if (context.warns_of(grounder::Warning::kOther)) {
    context.on_warning(
        splits == units.units().end() ? grounder::Location() : *splits->splitting_atoms.begin(), message);
  }
}

}  // namespace

std::optional<hex::EvaluationGraph> split_into_units(const grounder::ast::Program& program,
                                                     analysis::Environment& environment) {
  using enum analysis::Strategy;
  if (environment.strategy == kMonolithic) {
    return std::nullopt;
  }
  hex::EvaluationGraph graph(
      program, environment.strategy == kAuto ? hex::Splitting::kExpensive : hex::Splitting::kNonmonotonic,
      environment.sources);
  return graph.units().size() > 1 ? std::optional(std::move(graph)) : std::nullopt;
}

std::optional<std::string_view> obstacle_to_units(const hex::Task& task,
                                                  const hex::WrittenPriorities& priorities) {
  if (task.part) {
    return "--part";
  }
  if (task.heuristics.lists_only_preferred) {
    return "--enum-mode=domRec";
  }
  // A bound on the costs goes by position among the priorities, so all of these must be known from the start.
  if (priorities.has_others && !task.cost_bound.empty()) {
    return "a bound on costs whose priorities have variables";
  }
  return std::nullopt;
}

bool takes_few_calls(const hex::EvaluationGraph& units, analysis::Environment& environment,
                     const std::function<void(grounder::SourceAccess&)>& ground) {
  // Beyond this, the attempt would cost more than it can save.
  constexpr std::uint64_t kEffort = 1'000'000;
  ImpatientSources sources(units, environment.sources);
  return analysis::fits_in(kEffort, environment.context, [&] { ground(sources); });
}

void warn_about_one_piece(const hex::EvaluationGraph& units, std::string_view cause,
                          grounder::Context& context) {
  warn(units,
       fmt::format("{} needs the program in one unit, so this source may be called for every guess before "
                   "the search starts",
                   cause),
       context);
}

void warn_about_one_thread(const hex::EvaluationGraph& units, grounder::Context& context) {
  warn(units,
       "this source splits the program into units, which one thread solves; --strategy=monolithic would use "
       "all",
       context);
}

}  // namespace hexane::tools
