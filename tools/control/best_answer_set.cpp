#include "tools/control/best_answer_set.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "tools/control/steps.hpp"

namespace hexane::tools {
namespace {

using Clock = std::chrono::steady_clock;

/// Requests a stop once the time is up and there is an answer set.
class Alarm {
 public:
  Alarm(std::optional<Clock::time_point> time, std::stop_source stop) : stop_(std::move(stop)) {
    if (time) {
      thread_ = std::jthread([this, time](const std::stop_token& cancel) {
        std::mutex mutex;
        std::unique_lock lock(mutex);
        std::condition_variable_any().wait_until(lock, cancel, *time, [] { return false; });
        note(is_late_);
      });
    }
  }

  void note_answer_set() { note(has_answer_set_); }

 private:
  void note(std::atomic<bool>& condition) {
    condition = true;
    if (is_late_ && has_answer_set_) {
      stop_.request_stop();
    }
  }

  std::stop_source stop_;
  std::atomic<bool> is_late_ = false;
  std::atomic<bool> has_answer_set_ = false;
  std::jthread thread_;
};

analysis::AnswerSet answer_set_of(const hex::Model& model, grounder::SymbolTable& symbols) {
  analysis::AnswerSet result{
      .atoms = loose_atoms_of(model, symbols), .costs = model.costs, .priorities = model.priorities};
  grounder::for_each_atom(
      model.unit->program(), symbols,
      [&](grounder::Signature /*predicate*/) { return model.spread == nullptr; },
      [&](grounder::Symbol atom, grounder::Literal literal) {
        result.atoms.insert(result.atoms.end(), model.unit->holds(literal) ? 1 : 0, atom);
      });
  std::ranges::sort(result.atoms);
  model.for_each_shown(
      [&](const grounder::ShownSymbol& shown) { result.shown.push_back(shown.as_term(symbols)); });
  for (const auto& [atom, is_shown] : model.totals(symbols, true)) {
    result.shown.insert(result.shown.end(), is_shown ? 1 : 0, atom);
    result.totals.insert(symbols.signature(atom));
  }
  return result;
}

}  // namespace

std::vector<grounder::Symbol> loose_atoms_of(const hex::Model& model, grounder::SymbolTable& symbols) {
  std::vector<grounder::Symbol> atoms;
  std::ranges::for_each(model.totals(symbols, true),
                        [&](const auto& total) { atoms.push_back(total.first); });
  for (const auto& [atom, holds] :
       model.spread == nullptr ? std::vector<hex::SpreadAnswerSet::NamedValue>() : model.spread->atoms()) {
    atoms.insert(atoms.end(), holds ? 1 : 0, atom);
  }
  return atoms;
}

analysis::Best find_best(grounder::ast::Program program, analysis::Patience patience,
                         std::optional<Clock::time_point> deadline, analysis::Environment& environment) {
  const std::stop_source stop;
  const std::stop_callback on_stop(environment.options.stop, [&] { stop.request_stop(); });
  analysis::Environment stoppable = environment;
  stoppable.options.stop = stop.get_token();
  const Clock::time_point now = Clock::now();
  Alarm alarm(
      deadline && patience.parts > 1 ? std::optional(now + (*deadline - now) / patience.parts) : std::nullopt,
      stop);

  analysis::Best best;
  hex::Task task{.on_lower_bound = [&](const solver::LowerBound& bound) { best.lower = bound; }};
  task.steering.conflict_limit = patience.conflicts.value_or(task.steering.conflict_limit);
  hex::Summary summary;
  try {
    Steps once(stoppable, grounder::Growth::kNone);
    once.ground(std::move(program), task);
    const auto keep = [&](const hex::Model& model) {
      best.answer_set = answer_set_of(model, environment.context.symbols);
      alarm.note_answer_set();
    };
    once.solve(task, keep, summary);
    best.is_proved = true;
  } catch (const solver::Interrupted&) {
    best.is_proved = false;
  }
  return best;
}

}  // namespace hexane::tools
