#pragma once

#include <boost/container/small_vector.hpp>

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "grounder/symbols/symbol_table.hpp"

namespace hexane::analysis::mending {

/// A constraint over the input and the compared predicates, in a form that is quick to test.
struct Law {
  static constexpr std::size_t kMaxVariables = 6;

  struct Atom {
    friend bool operator==(const Atom&, const Atom&) = default;

    grounder::Signature predicate;
    boost::container::small_vector<std::uint8_t, 4> variables;
    bool is_negated = false;
  };
  /// `#count { variables : atoms } > bound`, or `< bound`.
  struct Count {
    std::vector<Atom> atoms;
    std::vector<std::uint8_t> variables;
    bool is_above = false;
    /// A number, or the name of a `#const`.
    grounder::Symbol bound;
  };

  std::string text(const grounder::SymbolTable& symbols) const;
  /// Roughly its number of literals.
  double size() const;

  /// A negated one comes after those that bind its variables.
  std::vector<Atom> atoms;
  std::optional<std::pair<std::uint8_t, std::uint8_t>> unequal;
  std::optional<Count> count;
};

/// Up to 64 sets of atoms for one input. Each has one bit, so that one join tests a law on all of them.
class Samples {
 public:
  using Mask = std::uint64_t;
  using Numbers = std::map<grounder::Symbol, std::int64_t>;

  /// The `facts` are in every set. `numbers` are the values of the constants.
  Samples(std::span<const grounder::Symbol> facts, std::span<const std::vector<grounder::Symbol>> sets,
          Numbers numbers, const grounder::SymbolTable& symbols);

  Mask all() const { return all_; }
  /// Those of `among` that violate the law; with `stops_early`, only some. It adds its steps to `effort`.
  Mask violating(const Law& law, Mask among, bool stops_early, std::uint64_t& effort) const;

 private:
  class Join;

  struct Relation {
    std::vector<grounder::Symbol> cells;
    std::vector<Mask> masks;  // by row
  };

  std::map<grounder::Signature, Relation> relations_;
  Numbers numbers_;
  Mask all_ = 0;
};

}  // namespace hexane::analysis::mending
