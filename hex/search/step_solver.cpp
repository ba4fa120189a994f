#include "hex/search/step_solver.hpp"

#include <algorithm>
#include <unordered_map>

#include "hex/search/guesses.hpp"
#include "hex/search/single_unit_search.hpp"

namespace hexane::hex {

void StepSolver::load(const Task& task) {
  if (units_.empty()) {
    const solver::Race variants(task.threads, options_);
    for (std::size_t thread = 0; thread < task.threads; ++thread) {
      solver::Options options = variants.options_for(thread);
      options.stop = options_.stop;
      options.steering = task.steering;
      units_.emplace_back(program(), options);
    }
  }
  grounder::GroundStep& step = steps_with_calls_.emplace_back(grounder_.take_step());
  rule_count_ += step.program.rules.size();
  const std::vector<bool> is_guessed = find_guessed_atoms(step.program);
  is_guessed_.insert(is_guessed_.end(), is_guessed.begin() + 1, is_guessed.begin() + 1 + step.new_atoms);
  const std::vector<solver::Advice> advice = collect_advice(program(), task.heuristics);
  for (Unit& unit : units_) {
    unit.add_step(step, sources_);
    pass_on(advice, unit);
  }
  step.program.rules = {};
  if (step.program.calls.empty()) {
    steps_with_calls_.pop_back();
  }
}

void StepSolver::solve(const Task& task, grounder::Literals assumptions, const std::stop_token& cancel,
                       const AnswerSetSearch::OnModel& on_model, Summary& summary) {
  Task own = task;
  own.threads = units_.size();
  assumptions_.assign(assumptions.begin(), assumptions.end());
  cancel_ = cancel;
  try {
    find_answer_sets(*this, sources_, own, on_model, summary);
  } catch (const solver::Cancelled&) {
    end_call();
    throw;
  }
  end_call();
}

void StepSolver::start(std::size_t threads) {
  winner_ = 0;
  const solver::Race& race = race_.emplace(threads, solver::Options{.stop = cancel_});
  for (std::size_t thread = 0; thread < threads; ++thread) {
    Unit& unit = units_[thread];
    std::vector<solver::Literal> inputs;
    for (const auto& [atom, value] : grounder_.externals()) {
      if (value != grounder::ExternalDeclaration::Value::kFree) {
        inputs.push_back(
            unit.image(atom).with_sign(value == grounder::ExternalDeclaration::Value::kAssumedTrue));
      }
    }
    std::ranges::for_each(assumptions_,
                          [&](grounder::Literal literal) { inputs.push_back(unit.image(literal)); });
    unit.solver().open_scope(inputs, race.options_for(thread).stop);
    unit.solver().begin_step();
  }
}

std::size_t StepSolver::run(const Job& job) {
  // What a thread throws after another has won is dropped, and it must not leave a solver in disorder.
  std::mutex mutex;
  std::exception_ptr failure;
  winner_ = race_.value().run([&](std::size_t thread) {
    try {
      return job(units_[thread], thread);
    } catch (const solver::Cancelled&) {
      throw;
    } catch (...) {
      const std::scoped_lock lock(mutex);
      failure = std::current_exception();
      return true;
    }
  });
  if (failure) {
    std::rethrow_exception(failure);
  }
  return winner_;
}

void StepSolver::end_call() {
  const Unit& winner = units_[winner_];
  std::vector<solver::Literal> blamed(winner.solver().scope().blamed().begin(),
                                      winner.solver().scope().blamed().end());
  std::ranges::sort(blamed);
  core_.clear();
  std::ranges::copy_if(assumptions_, std::back_inserter(core_), [&](grounder::Literal literal) {
    return std::ranges::binary_search(blamed, winner.image(literal));
  });
  std::ranges::for_each(units_, [](Unit& unit) { unit.solver().close_scope(); });
}

bool StepSolver::is_conflicting() const {
  return std::ranges::any_of(units_, [](const Unit& unit) { return unit.solver().is_inconsistent(); }) ||
         do_new_rules_clash();
}

// The step cannot be loaded, since its atoms may still get rules. But each rule holds as an implication.
bool StepSolver::do_new_rules_clash() const {
  solver::Solver implications;
  std::unordered_map<solver::Variable, solver::Literal> images{{0, solver::kTrue}};
  const auto first_image = [&](grounder::Literal atom) {
    const bool is_loaded = !units_.empty() && atom.variable() < is_guessed_.size();
    if (is_loaded && (units_.front().holds(atom) || units_.front().holds(~atom))) {
      return solver::kTrue.with_sign(units_.front().holds(atom));
    }
    return implications.add_variable();
  };
  const auto image = [&](grounder::Literal literal) {
    const auto [entry, is_new] = images.try_emplace(literal.variable());
    if (is_new) {
      entry->second = first_image(grounder::Literal::positive(literal.variable()));
    }
    return entry->second.with_sign(literal.is_positive());
  };
  std::vector<solver::Literal> nogood;
  for (std::uint32_t next = grounder_.first_rule_of_step(); next < program().rules.size(); ++next) {
    if (const grounder::Rule rule = program().rules[next]; !rule.is_choice && rule.weights.empty()) {
      nogood.clear();
      std::ranges::transform(rule.body, std::back_inserter(nogood), image);
      std::ranges::for_each(rule.head, [&](grounder::Literal atom) { nogood.push_back(~image(atom)); });
      implications.add_nogood(nogood);
    }
  }
  return implications.is_inconsistent();
}

solver::Statistics StepSolver::statistics() const {
  solver::Statistics sum;
  std::ranges::for_each(units_, [&](const Unit& unit) { sum += unit.solver().statistics(); });
  return sum;
}

}  // namespace hexane::hex
