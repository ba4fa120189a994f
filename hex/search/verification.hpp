#pragma once

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>

#include "hex/search/unit.hpp"

namespace hexane::hex {

/// A result has failed its check, which is a fault in hexane or in a source.
class VerificationError : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

/// Says why an interpretation is no answer set, or nothing if it is one.
///
/// It follows the definition, and uses neither the completion nor anything that a run has learned. The search
/// for a smaller model of the reduct has a new solver.
std::optional<std::string> find_flaw(const grounder::GroundProgram& program, const Interpretation& holds,
                                     SourceRegistry& sources, const grounder::Values& integers = {});

/// Throws a `VerificationError` unless the unit's solution is an answer set.
void verify_solution(Unit& unit, SourceRegistry& sources);

/// The same with only the `RuleCheck`, which calls no source and does not search.
void check_solution(Unit& unit, const grounder::Context& context);

}  // namespace hexane::hex
