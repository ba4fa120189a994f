#pragma once

#include "hex/answer_sets.hpp"

namespace hexane::hex {

/// Carries out a task on a program that is one unit.
void find_answer_sets(Unit& unit, const Task& task, const AnswerSetSearch::OnModel& on_model,
                      Summary& summary);

}  // namespace hexane::hex
