#pragma once

#include <optional>

#include "analysis/explanation_steps/proof/deduction.hpp"

namespace hexane::analysis::steps {

/// The value of an external atom, if the trail decides it. An input atom may be open only where the source
/// has promised how it acts.
std::optional<Deduction::SourceAnswer> call_source(Node node, const Trail& trail);

}  // namespace hexane::analysis::steps
