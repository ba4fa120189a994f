#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "grounder/instantiate/relation.hpp"
#include "grounder/instantiate/rule_writer.hpp"
#include "grounder/rewrite/binding.hpp"
#include "grounder/rewrite/flat_program.hpp"

namespace hexane::grounder {

/// An atom such as `at(P,X)` in `:- at(P,X), at(P,Y), X < Y.`, of which the rule reads only whether it holds
/// for *some* value that passes one comparison.
struct ComparedAtom {
  /// Requires that the rule's goal at `position` is a positive atom. Its bound columns are the key.
  static std::optional<ComparedAtom> at(std::uint32_t position, const FlatRule& rule, const Binding& binding);

  std::uint32_t column = 0;
  /// The goal that says `column comparison limit`.
  std::uint32_t goal = 0;
  Comparison comparison = Comparison::kLess;
  Register limit = 0;
};

/// Auxiliary atoms for "one of the first k rows holds", and the same for the last k, among sorted rows. Each
/// rests on the one before, so all limits together take rules in the number of rows, and not in its square.
class RunningDisjunctions {
 public:
  RunningDisjunctions(const Relation& relation, const ComparedAtom& atom)
      : relation_(relation), atom_(atom) {}

  /// One of the result holds exactly if a row does that passes the comparison. `rows` are those of one key in
  /// a sorted index that no longer grows. The result is valid until the next call.
  Literals passing(std::span<const Row> rows, Symbol limit, const SymbolTable& symbols, RuleWriter& writer);

 private:
  /// By the number of rows that they cover.
  struct Chains {
    std::vector<Literal> from_below{kFalse};
    std::vector<Literal> from_above{kFalse};
  };

  const Relation& relation_;
  ComparedAtom atom_;
  std::unordered_map<const Row*, Chains> chains_;  // by the start of a key's rows
  std::vector<Literal> result_;
};

}  // namespace hexane::grounder
