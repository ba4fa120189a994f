#include "solver/portfolio/race.hpp"

#include <atomic>
#include <cstdint>
#include <exception>
#include <thread>

namespace hexane::solver {

Options Race::options_for(std::size_t thread) const {
  Options options = options_;
  options.stop = stops_[thread].get_token();
  options.seed += static_cast<std::uint32_t>(thread);
  options.starts_stable = thread % 2 == 1;
  options.techniques.rephasing = options.techniques.rephasing && thread % 4 != 2;
  options.techniques.target_phases = options.techniques.target_phases && thread % 4 != 3;
  return options;
}

void Race::stop_all_but(std::optional<std::size_t> thread) {
  for (std::size_t other = 0; other < stops_.size(); ++other) {
    if (other != thread) {
      stops_[other].request_stop();
    }
  }
}

std::size_t Race::run(const std::function<bool(std::size_t)>& job) {
  std::atomic_flag is_decided;
  std::size_t winner = 0;
  std::exception_ptr error;
  const auto run_one = [&](std::size_t thread) {
    std::exception_ptr own_error;
    try {
      if (!job(thread)) {
        return;
      }
    } catch (...) {
      own_error = std::current_exception();
    }
    if (!is_decided.test_and_set()) {
      winner = thread;
      error = own_error;
      stop_all_but(thread);
    }
  };
  {
    std::vector<std::jthread> others;
    for (std::size_t thread = 1; thread < size(); ++thread) {
      others.emplace_back(run_one, thread);
    }
    run_one(0);
  }
  if (error) {
    std::rethrow_exception(error);
  }
  return winner;
}

}  // namespace hexane::solver
