#pragma once

#include <filesystem>
#include <string>

#include "hex/search/answer_sets.hpp"
#include "tests/support/verdict.hpp"

namespace hexane::tests {

std::string contents_of(const std::filesystem::path& path);

struct Proved {
  std::string aspif;
  /// Both are empty if there is nothing to prove.
  std::string proof;
  std::string claim;
};

/// Takes rules or aspif. It expects that the search is the same without the proof.
Proved solve_with_proof(const std::string& text, const solver::Options& options = {},
                        const hex::Task& task = {});

}  // namespace hexane::tests
