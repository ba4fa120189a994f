#pragma once

#include <string>

#include "analysis/explain/explain.hpp"

namespace hexane::tools {

/// What a picture shows.
struct DrawnArgument {
  static DrawnArgument of(const std::optional<analysis::Reason>& reason,
                          const analysis::Explanation& explanation);

  std::string headline;
  /// Of it, the atoms and the steps.
  analysis::Reason reason;
  /// Whether a picture has the user's words in place of rules, and a page starts with that view.
  bool is_plain = false;
};

/// The steps as a graph, beside the rules that they cite. Both need Graphviz.
std::string steps_picture(const DrawnArgument& drawn, const grounder::Context& context);
/// One file that needs no network. Choosing a step marks its rule, and the steps that it uses.
std::string steps_page(const DrawnArgument& drawn, const grounder::Context& context);

}  // namespace hexane::tools
