#pragma once

#include <string>

namespace hexane::tools {

/// Runs Graphviz's `dot`. Throws an `InputError` if it is missing or fails.
std::string render_svg(const std::string& dot);

}  // namespace hexane::tools
