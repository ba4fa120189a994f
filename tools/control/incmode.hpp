#pragma once

#include <functional>
#include <optional>

#include "tools/control/control.hpp"

namespace hexane::tools {

/// The loop of `#include <incmode>.` It grounds `base` and `check(0)`, and then `step(t)` and `check(t)` for
/// t = 1, 2, and so on. Only the last of the atoms `query(t)` is true.
class Incmode {
 public:
  /// Reads the constants `imin`, `imax` and `istop`.
  Incmode(Control& control, hex::Task task);

  bool has_last_step() const { return most_.has_value(); }

  /// Calls `solve` after each step. That returns no value if there is no result, and so no reason to stop.
  /// Returns the number of steps.
  std::int64_t run(const std::function<std::optional<hex::Summary>()>& solve);

 private:
  enum class Result : std::uint8_t { kSatisfiable, kUnsatisfiable, kUnknown };

  Control& control_;
  hex::Task task_;
  grounder::SymbolTable& symbols_;
  std::int64_t fewest_ = 0;
  std::optional<std::int64_t> most_;
  Result final_ = Result::kSatisfiable;
};

/// Leaves `control` with the batches up to the last step, and returns that step's number. Without
/// `may_solve`, only `imax` can say which is the last.
std::int64_t unroll_incmode(Control& control, bool may_solve);

}  // namespace hexane::tools
