#pragma once

#include <boost/container/flat_map.hpp>
#include <boost/container/flat_set.hpp>

#include <cstdint>
#include <string>
#include <vector>

#include "analysis/mending/material.hpp"

namespace hexane::analysis::mending {

/// A sign that a statement is not what its author meant, or with a negative weight, that it is.
struct Oddity {
  enum class Kind : std::uint8_t {
    kNone,
    kUndefined,
    kDefinesNeeded,
    kUnread,
    kReadsUnread,
    kDerivesInput,
    kUndefinedNumber,
    kFunctionArity,
    kSingleton,
    kRepeatedVariable,
    kRepeatedLiteral,
    kSelfMatch,
    kTurnedPair,
    kUnusualName,
    kNewJoin,
    kClash,
    kStrangeValue,
    kSameRule,
    kForcedChoice,
    kOddLoop,
    kNotCarriedOver,
    kIdle,
    kNoGuess,
  };

  /// As in `nothing defines slots/1`.
  std::string text(const grounder::SymbolTable& symbols) const;
  friend bool operator==(const Oddity&, const Oddity&) = default;

  Kind kind = Kind::kNone;
  /// On the scale of `Candidate::score`.
  double weight = 0;
  Signature predicate;
  /// Of a variable or a constant.
  Name name{};
};

/// What the other statements of a draft say about one of them.
class Peers {
 public:
  /// Those of the piece in `slot`, or of a new one if there is no such slot.
  Peers(const Draft& draft, std::size_t slot, const Material& material, const grounder::SymbolTable& symbols);

  std::vector<Oddity> oddities_of(const Outline& outline) const;

  /// Columns of one kind are joined by variables, and have the same number.
  std::size_t kind_of(Column column) const;
  /// Its own, unless they come from the piece, and otherwise those of its kind.
  const Material::Values* values_of(Column column) const;
  bool clash(Column one, Column other) const { return material_.clash(values_of(one), values_of(other)); }
  /// Whether a rule for `head` has the predicate under `not`.
  bool negates(Signature head, Signature predicate) const { return negations_.contains({head, predicate}); }
  bool is_defined(Signature predicate) const { return defined.contains(predicate); }

  boost::container::flat_set<Signature> defined;
  boost::container::flat_set<Signature> read;
  boost::container::flat_set<Signature> chosen;
  boost::container::flat_set<Signature> functions;

 private:
  class Inspection;

  struct ColumnFacts {
    std::size_t kind = 0;
    bool is_joined = false;
    const Material::Values* values = nullptr;
    boost::container::flat_set<Name> names;
  };

  void take_in(const Outline& outline, std::vector<std::pair<Column, Column>>& joins);
  void find_kinds(const std::vector<std::pair<Column, Column>>& joins, const Outline* own);

  const Material& material_;
  const grounder::SymbolTable& symbols_;
  boost::container::flat_map<Column, ColumnFacts> columns_;
  boost::container::flat_set<std::size_t> shapes_;
  boost::container::flat_set<std::pair<Signature, Signature>> negations_;
};

}  // namespace hexane::analysis::mending
