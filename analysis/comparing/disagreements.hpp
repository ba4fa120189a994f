#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "analysis/comparing/pairing.hpp"

namespace hexane::analysis::comparing {

/// By kind.
using Disagreements = std::array<std::optional<Disagreement>, 2>;

/// Puts a smallest disagreement of each kind into `found`, as soon as it has any. They have no steps yet.
/// Once it knows one, its effort for the rest is limited.
void find_disagreements(const Pairing& pairing, Environment& environment, Disagreements& found);

/// Any one disagreement between `edited`, which takes the place of the program, and the reference.
/// Throws `OutOfEffort` if `effort` does not suffice for a search. It adds a measure of its work to `spent`.
std::optional<Disagreement> find_any_disagreement(const Pairing& pairing, const ast::Program& edited,
                                                  std::uint64_t effort, Environment& environment,
                                                  std::uint64_t& spent);

}  // namespace hexane::analysis::comparing
