#pragma once

#include <string>

namespace hexane::tools {

/// Runs Graphviz's `dot`. Throws an `InputError` if it is missing or fails.
std::string run_graphviz(const std::string& dot, const std::string& output_format);

inline std::string render_svg(const std::string& dot) {
  return run_graphviz(dot, "svg");
}

}  // namespace hexane::tools
