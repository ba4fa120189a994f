#pragma once

#include <istream>
#include <ostream>

#include "analysis/trace/tracing.hpp"

namespace hexane::tools {

/// Lets a student make the decisions of a trace.
class Dialogue {
 public:
  /// `echoes` is for input that no terminal shows.
  Dialogue(std::istream& in, std::ostream& out, bool is_full, bool echoes)
      : in_(in), out_(out), is_full_(is_full), echoes_(echoes) {}

  /// A guide for `TraceOptions`.
  solver::Literal choose(const analysis::Crossroads& crossroads);
  /// Shows the rest, and how to replay it all. It takes the full trace.
  void finish(const analysis::Trace& full);

 private:
  void show_news(const analysis::Trace& trace);
  void show_open_atoms(const analysis::Crossroads& crossroads);
  std::string read_line();
  /// Has no value if the line makes no decision.
  std::optional<solver::Literal> obey(const std::string& line, const analysis::Crossroads& crossroads,
                                      const analysis::Trace& trace);

  std::istream& in_;
  std::ostream& out_;
  bool is_full_;
  bool echoes_;
  /// How many decisions have been shown with all that follows from them. None at the start.
  std::optional<std::size_t> shown_decisions_;
};

}  // namespace hexane::tools
