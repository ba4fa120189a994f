#pragma once

#include <exception>
#include <stop_token>

namespace hexane::solver {

/// Ends work that was asked to stop. The object that threw it can only be read or destroyed.
class Interrupted : public std::exception {
 public:
  const char* what() const noexcept override { return "interrupted"; }
};

inline void throw_if_stopped(const std::stop_token& stop) {
  if (stop.stop_requested()) {
    throw Interrupted();
  }
}

}  // namespace hexane::solver
