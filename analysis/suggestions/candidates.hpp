#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "analysis/explanation_steps/arguer.hpp"
#include "analysis/suggestions/suggestion.hpp"

namespace hexane::analysis {

/// An edit that has yet to be tried.
struct Candidate {
  /// One number of the edit is left open, and a search looks for the nearest value that works.
  struct OpenNumber {
    /// The argument of the added fact; unused for a constant.
    std::uint32_t position = 0;
    std::int64_t start = 0;
    std::int64_t lowest = 0;
    /// The size of the numbers in the input, which a bound may have to reach.
    std::int64_t scale = 0;
  };

  /// That of dropping a constraint, and so of any edit that leaves a rule with nothing to do.
  static constexpr double kDroppedRule = -4;
  /// Edits below this make the problem vacuous, or nearly so.
  static constexpr double kVacuous = -8;

  /// The evidence, summed up. One more makes it about three times as likely, and an edit with 0 has nothing
  /// for or against it.
  double score = 0;
  Edit edit;
  std::optional<OpenNumber> number;
  std::string evidence;
  bool is_known_to_work = false;
  /// Only for an edit of the text of rules.
  std::string action;
};

/// What `explain` has found out about the inconsistency.
struct Clues {
  /// The facts of a reason, if one was found in time.
  std::optional<std::set<Symbol>> reason;
  /// The atoms that it has as absent, and the facts at the dead ends of its steps.
  std::vector<AtomPattern> missing_facts;
};

/// The edits of one fact that are worth a try.
std::vector<Candidate> find_fact_candidates(const OpenProgram& open, const Clues& clues, Arguer& arguer,
                                            grounder::SymbolTable& symbols);

}  // namespace hexane::analysis
