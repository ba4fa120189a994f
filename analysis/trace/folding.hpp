#pragma once

#include "analysis/trace/trace.hpp"

namespace hexane::analysis {

/// The same search without its auxiliary variables, as a textbook would show it. A nogood that has one is
/// resolved with that variable's own reason, so each conflict keeps a correct resolution proof. An auxiliary
/// variable stays if the search decides on it, or learns a nogood that needs it.
Trace fold_auxiliary_variables(const Trace& full);

}  // namespace hexane::analysis
