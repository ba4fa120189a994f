#pragma once

#include <optional>

#include "analysis/explanation_steps/proof/proof.hpp"

namespace hexane::analysis::steps {

/// Goes on where propagation has ended without a conflict. It supposes that one atom is true or false, and if
/// that leads to a conflict, concludes the opposite. Cases are never nested, since nobody could follow that.
/// Returns the final contradiction.
std::optional<InferenceId> refute_by_cases(Deduction& deduction, Proof& proof);

}  // namespace hexane::analysis::steps
