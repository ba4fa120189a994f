#pragma once

#include "analysis/explanation_steps/proof/deduction.hpp"
#include "analysis/explanation_steps/telling/draft.hpp"

namespace hexane::analysis::steps {

/// A step that says what a source has returned for which input.
Draft describe_source_answer(const GroundSource& source, const Deduction::SourceAnswer& answer,
                             const InstanceGraph& graph);

}  // namespace hexane::analysis::steps
