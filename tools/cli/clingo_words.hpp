#pragma once

#include <string>
#include <vector>

#include "tools/cli/option_table.hpp"

namespace hexane::tools {

/// Rewrites a command line of clingo's, or of dlvhex's, into what the parser of options reads. It completes
/// prefixes, and takes out the options that only tune clasp. Returns the names of those.
/// Throws an `InputError` for an ambiguous prefix, and for an option that would change the results.
std::vector<std::string> translate_words(std::vector<std::string>& words, const OptionTable& options);

/// Whether an option that was ignored is dlvhex's, and not clingo's.
bool is_dlvhex_option(const std::string& name);

}  // namespace hexane::tools
