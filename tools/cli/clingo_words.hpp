#pragma once

#include <string>
#include <vector>

#include "tools/cli/option_table.hpp"

namespace hexane::tools {

/// Rewrites a command line of clingo's, or of dlvhex's, into what the parser of options reads. It completes
/// prefixes, and takes out the options that only tune clasp. Returns the names of those.
/// Throws an `InputError` for an ambiguous prefix, and for an option that would change the output.
std::vector<std::string> translate_words(std::vector<std::string>& words, const OptionTable& options);

/// Throws an `InputError` for an option that can be ignored only as long as no ground program is printed.
void refuse_what_changes_the_ground_program(const std::vector<std::string>& ignored);

/// The solver that has an option which we lack.
std::string_view owner_of_option(const std::string& name);

}  // namespace hexane::tools
