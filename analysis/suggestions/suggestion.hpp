#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/input/domain.hpp"

namespace hexane::analysis {

namespace mending {
struct Piece;
}  // namespace mending

/// A change of one statement's text.
struct Rewrite {
  enum class Kind : std::uint8_t {
    kReplace,  ///< an empty text deletes it
    kPutAfter,
    kPutBefore,
    kExtendBody,  ///< the text goes before its full stop
    kSetValue,    ///< the text takes the place of some of its characters
  };

  Kind kind = Kind::kReplace;
  Location statement;
  std::string text;
  /// For `kSetValue`, those characters. For the others, the statement's, unless it ends at its full stop.
  grounder::Extent old_value;
};

/// An edit of a program. It changes facts, or a constant, or rules.
struct Edit {
  struct Constant {
    grounder::Name name{};
    std::int64_t value = 0;
    Location location;
    grounder::Extent old_value;

    friend bool operator==(const Constant&, const Constant&) = default;
  };
  struct DroppedRule {
    Location location;
    /// If only one instance is dropped: its text, and the values of its variables.
    std::string instance;
    std::vector<std::pair<grounder::Name, Symbol>> values;

    friend bool operator==(const DroppedRule&, const DroppedRule&) = default;
  };

  friend bool operator==(const Edit&, const Edit&) = default;

  std::vector<Symbol> add;
  std::vector<DomainAtom> remove;
  std::optional<Constant> constant;
  std::optional<DroppedRule> rule;
  /// If it changes the text of rules: their `mending::Draft`. The pieces live only as long as the search.
  std::vector<const mending::Piece*> draft;
};

/// An edit that has been tried, and has worked.
struct Suggestion {
  Edit edit;
  /// What to do, and the evidence that it is the right thing, if there is any.
  std::string action;
  std::string evidence;
  std::vector<Rewrite> rewrites;

  std::string text() const { return evidence.empty() ? action + "." : action + ": " + evidence + "."; }
};

}  // namespace hexane::analysis
