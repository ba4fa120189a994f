#include "hex/search/one_shot_team.hpp"

#include "hex/search/guesses.hpp"

namespace hexane::hex {

OneShotTeam::OneShotTeam(const grounder::GroundProgram& program, SourceRegistry& sources,
                         solver::Options options, const Task& task, solver::Statistics& statistics)
    : program_(program),
      sources_(sources),
      options_(std::move(options)),
      task_(task),
      statistics_(statistics),
      advice_(collect_advice(program, task.heuristics)) {}

OneShotTeam::~OneShotTeam() {
  for (const std::optional<Unit>& unit : units_) {
    statistics_ += unit ? unit->solver().statistics() : solver::Statistics();
  }
}

std::vector<bool> OneShotTeam::guessed_atoms() const {
  return find_guessed_atoms(program_);
}

void OneShotTeam::start(std::size_t threads) {
  race_.emplace(threads, options_);
  units_.resize(threads);
}

std::size_t OneShotTeam::run(const Job& job) {
  return race_.value().run([&](std::size_t thread) {
    if (!units_[thread]) {
      load(thread);
    }
    return job(units_[thread].value(), thread);
  });
}

void OneShotTeam::load(std::size_t thread) {
  Unit& unit = units_[thread].emplace(program_, sources_, race_.value().options_for(thread));
  if (task_.on_loaded) {
    task_.on_loaded(unit);
  }
  if (units_.size() > 1 && options_.techniques.sharing) {
    exchange_.connect(unit.solver());
  }
  pass_on(advice_, unit);
}

}  // namespace hexane::hex
