#pragma once

#include "hex/search/answer_sets.hpp"
#include "hex/search/team.hpp"

namespace hexane::hex {

/// Carries out a task on a program that is one unit. `Team::solve` calls it.
void find_answer_sets(Team& team, SourceRegistry& sources, const Task& task,
                      const AnswerSetSearch::OnModel& on_model, Summary& summary);

}  // namespace hexane::hex
