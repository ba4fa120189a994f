#pragma once

#include <string>
#include <vector>

#include "analysis/suggestions/suggestion.hpp"

namespace hexane::tools {

/// A unified diff that `git apply` takes in the current folder. It keeps the files' line ends. Throws an
/// `InputError` if a statement is not in a file on disk, or the file is not in UTF-8.
std::string make_patch(const std::vector<analysis::Rewrite>& rewrites, const grounder::SourceFiles& files);

/// The same as valid UTF-8, also for a text that is no file. It is empty if there can be none.
std::string patch_as_text(const std::vector<analysis::Rewrite>& rewrites, const grounder::SourceFiles& files);

/// Each line before and after, with `- ` or `+ ` in front. Of one that is longer than `width`, only the part
/// around the change.
std::vector<std::string> changed_lines(const std::vector<analysis::Rewrite>& rewrites,
                                       const grounder::SourceFiles& files, std::size_t width);

}  // namespace hexane::tools
