#include "hex/search/team.hpp"

#include <algorithm>
#include <mutex>
#include <unordered_map>
#include <utility>

#include "hex/search/single_unit_search.hpp"
#include "solver/modes/shrink_core.hpp"

namespace hexane::hex {

using grounder::Literal;

void Team::add_step(grounder::GroundStep step) {
  grounder::GroundStep& kept = steps_with_calls_.emplace_back(std::move(step));
  for (std::optional<Unit>& unit : units_) {
    unit.value().add_step(kept, sources_);
  }
  kept.program.rules = {};
  if (kept.program.calls.empty()) {
    steps_with_calls_.pop_back();
  }
}

void Team::solve(const Task& task, Call call, const AnswerSetSearch::OnModel& on_model, Summary& summary) {
  in_call(task, std::move(call), [&] { find_answer_sets(*this, sources_, task, on_model, summary); });
}

std::optional<std::vector<Literal>> Team::blame_external_values(const Task& task, Call call) {
  const std::vector<Literal> values = std::exchange(call.external_values, {});
  std::optional<std::vector<Literal>> blamed;
  in_call(task, std::move(call), [&] {
    start(std::max<std::size_t>(units_.size(), 1));
    Unit& unit = units_[0].value();
    std::vector<solver::Literal> inputs;
    std::ranges::transform(values, std::back_inserter(inputs),
                           [&](Literal value) { return unit.image(value); });
    if (unit.solver().solve(inputs) == solver::Outcome::kSolution) {
      return;
    }
    const std::vector<solver::Literal> core = solver::shrink_core(unit.solver());
    blamed.emplace();
    if (unit.solver().solve() == solver::Outcome::kSolution) {
      for (const solver::Literal input : core) {
        blamed->push_back(
            values[static_cast<std::size_t>(std::ranges::find(inputs, input) - inputs.begin())]);
      }
    }
  });
  return blamed;
}

void Team::in_call(const Task& task, Call call, const std::function<void()>& work) {
  task_ = &task;
  call_ = std::move(call);
  advice_ = collect_advice(program_, task.heuristics);
  try {
    work();
  } catch (const solver::Cancelled&) {
    end_call();
    throw;
  }
  end_call();
}

void Team::load(const Task& task) {
  if (!has_solvers()) {
    task_ = &task;
    make_room(task.threads);
    for (std::size_t thread = 0; thread < units_.size(); ++thread) {
      unit_for(thread);
    }
  }
  solver::Solver& first = units_[0].value().solver();
  first.steer({});
  first.solve({}, 0);
  first.return_to_universal_level();
}

std::optional<bool> Team::fixed_value(Literal literal) const {
  if (!has_solvers() || units_[0].value().holds(literal) == units_[0].value().holds(~literal)) {
    return std::nullopt;
  }
  return units_[0].value().holds(literal);
}

void Team::make_room(std::size_t threads) {
  if (threads != units_.size() || has_too_many_leftovers()) {
    discard_solvers();
    units_.resize(threads);
  }
  solver::Options options = options_;
  options.stop = grows_ ? call_.cancel : options.stop;
  options.steering = task_->steering;
  race_.emplace(threads, options);
  winner_ = 0;
}

void Team::start(std::size_t threads) {
  make_room(threads);
  // A solver that must last cannot be stopped while it loads, so it does not load in the race.
  for (std::size_t thread = 0; grows_ && thread < threads; ++thread) {
    prepare(thread);
  }
}

Unit& Team::unit_for(std::size_t thread) {
  if (!units_[thread]) {
    solver::Options options = race_.value().options_for(thread);
    options.stop = grows_ ? options_.stop : options.stop;
    Unit& unit = units_[thread].emplace(program_, sources_, options);
    if (units_.size() > 1 && options.techniques.sharing) {
      exchange_.value().connect(unit.solver());
    }
    if (task_->on_loaded) {
      task_->on_loaded(unit);
    }
  }
  return units_[thread].value();
}

void Team::prepare(std::size_t thread) {
  Unit& unit = unit_for(thread);
  unit.solver().steer(task_->steering);
  pass_on(advice_, unit);
  std::vector<solver::Literal> inputs;
  for (const auto* literals : {&call_.external_values, &call_.assumptions}) {
    std::ranges::for_each(*literals, [&](Literal literal) { inputs.push_back(unit.image(literal)); });
  }
  if (grows_) {
    unit.solver().open_scope(inputs, race_.value().options_for(thread).stop);
  } else {
    std::ranges::for_each(inputs, [&](solver::Literal input) { unit.solver().add_nogood({~input}); });
  }
  if (calls_ > 0) {
    unit.solver().begin_step(true);
  }
  if (call_.propagators != nullptr) {
    unit.begin_propagators(*call_.propagators, thread);
  }
}

std::size_t Team::run(const Job& job) {
  // What a thread throws after another has won is dropped, and it must not leave a lasting solver in
  // disorder.
  std::mutex mutex;
  std::exception_ptr failure;
  winner_ = race_.value().run([&](std::size_t thread) {
    try {
      if (!units_[thread]) {
        prepare(thread);
      }
      return job(units_[thread].value(), thread);
    } catch (const solver::Cancelled&) {
      throw;
    } catch (...) {
      if (!grows_) {
        throw;
      }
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

void Team::end_call() {
  std::ranges::for_each(units_, [](std::optional<Unit>& unit) { unit ? unit->end_propagators() : void(); });
  core_ = call_.assumptions;
  if (!grows_) {
    return;
  }
  const Unit& winner = units_[winner_].value();
  std::vector<solver::Literal> blamed(winner.solver().scope().blamed().begin(),
                                      winner.solver().scope().blamed().end());
  std::ranges::sort(blamed);
  std::erase_if(core_,
                [&](Literal literal) { return !std::ranges::binary_search(blamed, winner.image(literal)); });

  const solver::Solver& first = units_[0].value().solver();
  ++calls_;
  leftovers_ += first.assignment().variable_count() - first.scope().guard().variable();
  std::ranges::for_each(units_, [](std::optional<Unit>& unit) { unit.value().solver().close_scope(); });
}

// A call leaves its switches and counters behind, and each later one would have to assign them. Once they
// outnumber the program's variables, loading it again costs less than that.
bool Team::has_too_many_leftovers() const {
  const auto fewest_calls = options_.techniques.threshold<std::uint64_t>(32, 1);
  return calls_ >= fewest_calls && 2 * leftovers_ > units_[0].value().solver().assignment().variable_count();
}

void Team::discard_solvers() {
  earlier_statistics_ = statistics();
  was_inconsistent_ = was_inconsistent_ || (has_solvers() && units_[0].value().solver().is_inconsistent());
  units_.clear();
  steps_with_calls_.clear();
  exchange_.emplace();
  calls_ = leftovers_ = 0;
}

// The new rules cannot be loaded, since their atoms may still get more. But each holds as an implication.
bool Team::is_conflicting() const {
  if (was_inconsistent_ ||
      std::ranges::any_of(units_, [](const auto& unit) { return unit.value().solver().is_inconsistent(); })) {
    return true;
  }
  const Unit* loaded = has_solvers() ? &units_[0].value() : nullptr;
  solver::Solver implications;
  std::unordered_map<solver::Variable, solver::Literal> images{{0, solver::kTrue}};
  const auto image = [&](Literal literal) {
    const auto [entry, is_new] = images.try_emplace(literal.variable());
    if (const Literal atom = Literal::positive(literal.variable()); is_new) {
      const bool is_decided = loaded != nullptr && (loaded->holds(atom) || loaded->holds(~atom));
      entry->second = is_decided ? solver::kTrue.with_sign(loaded->holds(atom)) : implications.add_variable();
    }
    return entry->second.with_sign(literal.is_positive());
  };
  std::vector<solver::Literal> nogood;
  for (std::uint32_t next = loaded == nullptr ? 0 : loaded->rule_count(); next < program_.rules.size();
       ++next) {
    if (const grounder::Rule rule = program_.rules[next]; !rule.is_choice && rule.weights.empty()) {
      nogood.clear();
      std::ranges::transform(rule.body, std::back_inserter(nogood), image);
      std::ranges::for_each(rule.head, [&](Literal atom) { nogood.push_back(~image(atom)); });
      implications.add_nogood(nogood);
    }
  }
  return implications.is_inconsistent();
}

solver::Statistics Team::statistics() const {
  solver::Statistics sum = earlier_statistics_;
  for (const std::optional<Unit>& unit : units_) {
    sum += unit ? unit->solver().statistics() : solver::Statistics();
  }
  return sum;
}

}  // namespace hexane::hex
