#include "analysis/trans_unit/learning_stage.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "analysis/grounding/budget.hpp"
#include "solver/support/stopwatch.hpp"

namespace hexane::analysis {

bool LearningStage::find_first(const Stage* previous) {
  previous_ = previous;
  has_given_up_ = has_given_up_ || !previous->is_general();
  if (!has_given_up_ && linked_grounding_ == previous->grounding_count()) {
    const bool has_answer_set = solve();
    const bool is_vague = !has_answer_set && is_stand_in_blamed();
    const bool is_proved = !has_answer_set && !is_vague;
    if (is_proved ||
        !(grounding_.source_access().finds_new_outputs() || (is_vague && is_time_to_ground_more()))) {
      ++credit_;
      return has_answer_set;
    }
  }
  has_given_up_ = has_given_up_ || --credit_ < 0 || !ground_again();
  return has_given_up_ ? Stage::find_first(previous) : solve();
}

// Ever more rarely, since the rules may ask for more outputs without end.
bool LearningStage::is_time_to_ground_more() {
  return grounding_.asks_for_more() && std::has_single_bit(++vague_refutations_);
}

bool LearningStage::ground_again() {
  const solver::Timer timer(context_.statistics.grounding_seconds);
  grounder::GroundProgram program;
  GroundingBudget budget(context_.sources.context(), [&] { ground_with_facts_of(previous_); });
  if (!budget.covers([&] { program = grounding_.ground(*previous_); })) {
    return false;
  }
  const grounder::Literal stand_in = program.inputs.back().literal;
  load(std::move(program), true, stand_in);
  linked_grounding_ = previous_->grounding_count();
  links_.clear();
  for (const grounder::NamedLiteral& output : previous_->outputs()) {
    if (!grounding_.is_fixed(output)) {
      const grounder::Literal given = solver_unit().program().inputs[links_.size()].literal;
      links_.push_back({output.literal, solver_unit().image(given), grounding_.is_underdefined(output.name)});
    }
  }
  return true;
}

bool LearningStage::solve() {
  const solver::Assignment& input = previous_->solver_unit().solver().assignment();
  inputs_.clear();
  for (const Link& link : links_) {
    inputs_.push_back(link.ours.with_sign(input.is_true(link.theirs)));
  }
  inputs_.push_back(~stand_in());
  return start_over();
}

bool LearningStage::is_stand_in_blamed() const {
  return std::ranges::count(solver_unit().solver().blamed_inputs(), ~stand_in()) > 0;
}

std::optional<std::vector<solver::Literal>> LearningStage::reason() {
  if (has_given_up_ || !is_refuted_) {
    return std::nullopt;
  }
  const solver::Timer timer(context_.statistics.analysis_seconds);
  return translate(solver_unit().solver().blamed_inputs());
}

// A short reason without one of its literals often implies the opposite of many inputs. Each of those
// completes a reason of its own, so one propagation saves an evaluation for each.
std::vector<std::vector<solver::Literal>> LearningStage::similar_reasons() {
  constexpr std::size_t kManyInputs = 64;
  constexpr std::size_t kShortReason = 4;
  solver::Solver& solver = solver_unit().solver();
  if (links_.size() < solver.options().techniques.threshold(kManyInputs, 0) ||
      solver.blamed_inputs().size() > kShortReason || is_stand_in_blamed() || !similarity_pace_.is_due()) {
    return {};
  }
  const solver::Timer timer(context_.statistics.analysis_seconds);
  const std::vector<solver::Literal> blamed = solver.blamed_inputs();
  std::vector<std::vector<solver::Literal>> reasons;
  for (const solver::Literal left_out : blamed) {
    std::vector<solver::Literal> rest = blamed;
    std::erase(rest, left_out);
    const std::optional<std::vector<solver::Literal>> shared = translate(rest);
    if (!shared || solver.solve(rest, 0) == solver::Outcome::kNoSolution) {
      continue;
    }
    for (std::size_t link = 0; link < links_.size(); ++link) {
      if (inputs_[link] != left_out && solver.assignment().is_false(inputs_[link]) &&
          solver.assignment().level(inputs_[link]) <= solver::kInputLevel) {
        translate_link(link, reasons.emplace_back(*shared));
      }
    }
  }
  similarity_pace_.note(reasons.size() > blamed.size());
  return reasons;
}

void LearningStage::translate_link(std::size_t link, std::vector<solver::Literal>& nogood) const {
  const bool is_present = inputs_[link] == links_[link].ours;
  nogood.push_back(links_[link].theirs.with_sign(is_present));
  if (!is_present && links_[link].is_underdefined) {
    nogood.push_back(~previous_->stand_in());
  }
}

std::optional<std::vector<solver::Literal>> LearningStage::translate(solver::Literals blamed) {
  const solver::Solver& solver = solver_unit().solver();
  is_blamed_.assign(2 * std::size_t{solver.assignment().variable_count()}, false);
  std::ranges::for_each(blamed, [&](solver::Literal literal) { is_blamed_[literal.index()] = true; });

  std::vector<solver::Literal> nogood;
  if (is_blamed_[(~stand_in()).index()]) {
    // It is false because the sources return nothing new, and the previous stage has no new atoms.
    is_blamed_[(~stand_in()).index()] = false;
    grounding_.source_access().add_inputs(nogood);
    nogood.push_back(~previous_->stand_in());
  }
  for (std::size_t i = 0; i < links_.size(); ++i) {
    if (is_blamed_[inputs_[i].index()]) {
      is_blamed_[inputs_[i].index()] = false;
      translate_link(i, nogood);
    }
  }
  // What is left only excludes answer sets that were seen.
  const auto is_left = [&](solver::Literal literal) { return is_blamed_[literal.index()]; };
  return std::ranges::any_of(blamed, is_left) ? std::nullopt : std::optional(std::move(nogood));
}

}  // namespace hexane::analysis
