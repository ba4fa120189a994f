#pragma once

#include <istream>
#include <ostream>

namespace hexane::grounder {

struct ReifyOptions {
  /// Print `scc(Component, Atom)` for the atoms on positive loops.
  bool lists_loops = false;
  /// Give each fact the number of its step as a last argument.
  bool numbers_steps = false;
};

/// Prints a ground program as facts, in the vocabulary of clingo's `--output=reify`. It does not check the
/// aspif, so that must be hexane's own.
void write_reified(std::istream& aspif, ReifyOptions options, std::ostream& out);

}  // namespace hexane::grounder
