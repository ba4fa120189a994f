#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "analysis/input/domain.hpp"
#include "analysis/trace/nogood_files.hpp"

namespace hexane::analysis {

/// The search waits for a decision.
struct Crossroads {
  const Trace& trace;
  /// The atoms without a value, in the order in which the solver would take them.
  std::vector<solver::Variable> open;
  /// What the solver would decide.
  solver::Literal own;
  /// Reads `a` or `not a`. Throws an `InputError` for anything else.
  std::function<solver::Literal(const std::string&)> read;
};

/// A guide throws this to take back the last decision.
class Undo : public std::exception {};
/// A guide throws this to end the search.
class Quit : public std::exception {};

struct TraceOptions {
  /// The first decisions, as in `a, not b`.
  std::string decisions;
  /// 0 means no limit.
  std::uint64_t conflict_limit = 20;
  Trace::Scheme scheme = Trace::Scheme::kFirstUip;
  /// If set, it makes the decisions after the first ones.
  std::function<solver::Literal(const Crossroads&)> guide;
};

// Both observe one search, without preprocessing, restarts, deletion or minimisation. When they are
// interrupted, they return what they have. They throw an `InputError` for a decision that cannot be made.

/// With a domain, its atoms are inputs, and the last conflict is resolved to a reason.
Trace trace_program(grounder::ast::Program program, const DomainChoice& domain, const TraceOptions& options,
                    Environment& environment);
Trace trace_nogoods(NogoodList list, const TraceOptions& options, Environment& environment);

}  // namespace hexane::analysis
