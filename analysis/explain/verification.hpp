#pragma once

#include <filesystem>

#include "analysis/input/domain.hpp"

namespace hexane::analysis {

// Each grounds the program anew, and solves it without preprocessing. It throws a `hex::VerificationError` if
// the claim is wrong.

/// No input with the literals of `reason` has an answer set. If the grounding for them all explodes, it
/// checks just the one that is otherwise the given input.
void verify_reason(const OpenProgram& open, const InputLiterals& reason, Environment& environment);

/// The same claim as a proof in `path`, about the program in `path`.aspif. There, the rest of the domain is
/// free.
void prove_reason(const OpenProgram& open, const InputLiterals& reason, const std::filesystem::path& path,
                  Environment& environment);

/// The given input has an answer set once these literals of it are reversed.
void verify_repair(const OpenProgram& open, const InputLiterals& reversed, Environment& environment);

}  // namespace hexane::analysis
