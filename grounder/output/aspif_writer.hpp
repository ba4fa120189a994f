#pragma once

#include <cstdint>
#include <ostream>
#include <string>

#include "grounder/ground_program.hpp"
#include "grounder/symbols/symbol_table.hpp"
#include "solver/support/line_writer.hpp"

namespace hexane::grounder {

/// Prints a ground program in aspif, the format that gringo passes to clasp.
class AspifWriter {
 public:
  explicit AspifWriter(std::ostream& out) : out_(out) { out_.text("asp 1 0 0\n"); }

  /// May be called many times, so that rules can be printed while the grounding goes on.
  void write_rules(const RuleList& rules);
  /// Prints all but the rules. Throws an `InputError` if an external atom is left, which aspif cannot
  /// express.
  void finish(const GroundProgram& program, const SymbolTable& symbols);

 private:
  void write_shown(const std::string& name, Literal literal);
  void number(std::int64_t value) { out_.number(value); }
  void literal(Literal literal);
  void literals(Literals list);
  /// A list of one literal, or of none for `kTrue`.
  void condition(Literal literal);
  void end_line() { out_.end_line(); }

  solver::LineWriter out_;
};

}  // namespace hexane::grounder
