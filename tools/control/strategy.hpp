#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "analysis/input/environment.hpp"
#include "hex/search/answer_sets.hpp"
#include "hex/units/evaluation_graph.hpp"
#include "hex/units/priorities.hpp"

// Whether a HEX program is solved in one piece or in units; see docs/units.md.
namespace hexane::tools {

/// The units that the environment's strategy gives, if there are several.
std::optional<hex::EvaluationGraph> split_into_units(const grounder::ast::Program& program,
                                                     analysis::Environment& environment);

/// The name of what keeps a task from being carried out in units, if anything does.
std::optional<std::string_view> obstacle_to_units(const hex::Task& task,
                                                  const hex::WrittenPriorities& priorities);

/// Runs `ground` for a program with `units`, to ground it in one piece after all. It gives up, and returns
/// false, where that would take many calls of a source.
bool takes_few_calls(const hex::EvaluationGraph& units, analysis::Environment& environment,
                     const std::function<void(grounder::SourceAccess&)>& ground);

void warn_about_one_piece(const hex::EvaluationGraph& units, std::string_view cause,
                          grounder::Context& context);
void warn_about_one_thread(const hex::EvaluationGraph& units, grounder::Context& context);

}  // namespace hexane::tools
