#pragma once

#include <string>

#include "checker/reader.hpp"

/// The checker of proofs. It shares no code with the solver, so that no fault is common to both.
///
/// Read check.cpp first, then refutation.hpp and completion.hpp.
namespace hexane::checker {

/// Returns what the proof proves: "no answer set", or "optimum" and the costs. Otherwise it throws
/// `Rejected` or `Unreadable`.
std::string check(Reader& aspif, Reader& proof);

}  // namespace hexane::checker
