#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/explain/explain.hpp"

/// What the text, the JSON and the pictures of an explanation have in common.
namespace hexane::tools {

inline std::string_view name_of(analysis::Step::Kind kind) {
  constexpr std::array<std::string_view, 8> kNames{"derived", "ruled out", "violated", "dead end",
                                                   "count",   "loop",      "source",   "search"};
  return kNames[static_cast<std::size_t>(kind)];
}

/// A step's text, and the numbers of the steps that it uses.
std::string sentence_of(const analysis::Step& step, bool is_plain = false);

/// What stands below a step: its instance, its rule's words, and the facts that these do not show.
struct StepNote {
  /// `file:line`, or empty.
  std::string place;
  std::string text;
  bool is_instance = false;
};
std::vector<StepNote> notes_of(const analysis::Step& step, bool is_plain, bool shows_all,
                               const grounder::Context& context);

/// Atoms of a reason that are printed as one.
struct FactLine {
  std::string text;
  grounder::Location location;
};

/// Few atoms get a line each. Many are folded into intervals, and then cut down to a few for each predicate,
/// unless `shows_all`.
std::vector<FactLine> fact_lines(const std::vector<analysis::DomainAtom>& all, bool shows_all,
                                 const analysis::AtomSentences& sentences, const grounder::Context& context);

/// A row of a table, or else the atom's sentence, or else the atom.
FactLine fact_line(const analysis::DomainAtom& input, const analysis::AtomSentences& sentences,
                   const grounder::Context& context);

}  // namespace hexane::tools
