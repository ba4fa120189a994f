#pragma once

#include "hex/search/answer_sets.hpp"
#include "hex/search/team.hpp"

namespace hexane::hex {

/// Carries out a task on a program that is one unit.
void find_answer_sets(Team& team, SourceRegistry& sources, const Task& task,
                      const AnswerSetSearch::OnModel& on_model, Summary& summary);

/// The same with new solvers. It adds to `statistics` also when it is interrupted.
void find_answer_sets(const grounder::GroundProgram& program, SourceRegistry& sources,
                      const solver::Options& options, const Task& task,
                      const AnswerSetSearch::OnModel& on_model, Summary& summary,
                      solver::Statistics& statistics);

}  // namespace hexane::hex
