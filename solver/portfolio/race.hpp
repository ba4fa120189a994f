#pragma once

#include <functional>
#include <optional>
#include <stop_token>
#include <utility>
#include <vector>

#include "solver/solver.hpp"

namespace hexane::solver {

/// Runs one job per thread until the first has its result.
class Race {
 public:
  Race(std::size_t threads, Options options) : options_(std::move(options)), stops_(threads) {}

  std::size_t size() const { return stops_.size(); }
  /// For the solver of one thread. The first has the options as given, and the others differ from it.
  Options options_for(std::size_t thread) const;

  /// A job returns whether its result decides the race, and so does one that throws. The others are
  /// interrupted then. Returns that job's thread, or throws what it threw. An undecided race may be run
  /// again.
  std::size_t run(const std::function<bool(std::size_t thread)>& job);

 private:
  void stop_all_but(std::optional<std::size_t> thread);

  Options options_;
  std::vector<std::stop_source> stops_;
  std::stop_callback<std::function<void()>> on_stop_{options_.stop, [this] { stop_all_but(std::nullopt); }};
};

}  // namespace hexane::solver
