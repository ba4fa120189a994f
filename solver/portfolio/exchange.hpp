#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <vector>

#include "solver/solver.hpp"

namespace hexane::solver {

/// Carries short learned nogoods between solvers that run in parallel on the same problem.
class Exchange {
 public:
  /// Connects a solver that has just been loaded. Nogoods with later variables are its own.
  /// The exchange must outlive it.
  void connect(Solver& solver);

 private:
  class Port;

  struct Message {
    const Port* sender = nullptr;
    std::vector<Literal> nogood;
    std::uint32_t glue = 0;
  };

  /// A solver that falls further behind misses some.
  static constexpr std::uint64_t kCapacity = 4096;

  std::mutex mutex_;
  std::vector<Message> ring_{kCapacity};
  std::atomic<std::uint64_t> sent_ = 0;
};

}  // namespace hexane::solver
