#pragma once

#include "analysis/comparing/pairing.hpp"

namespace hexane::analysis::comparing {

/// Gives a disagreement its steps: why the one program rejects the answer set, and for an extra one, what the
/// other does with the atoms that these steps name.
///
/// It grounds both anew with the facts, and throws a `hex::VerificationError` unless they do disagree.
void add_steps(Disagreement& disagreement, const Pairing& pairing, StepLimit limit, Environment& environment);

}  // namespace hexane::analysis::comparing
