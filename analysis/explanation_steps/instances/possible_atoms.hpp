#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "analysis/input/domain.hpp"
#include "grounder/grounder.hpp"

namespace hexane::analysis::steps {

using grounder::Row;
using grounder::Signature;
using grounder::Tuple;

/// What the grounder has found out about an atom.
enum class Status : std::uint8_t { kImpossible, kPossible, kCertain };

/// The atoms that the grounder makes for one input. It keeps that grounder, to look them up and to join them.
class PossibleAtoms {
 public:
  /// The rows of a relation that a lookup has found.
  struct Rows {
    template <typename Visit>
    bool all_of(const Visit& visit) const {
      return std::ranges::all_of(rows, [&](Row row) { return visit((*atoms)[row]); });
    }
    Row count() const { return static_cast<Row>(rows.size()); }

    const grounder::Relation* atoms = nullptr;
    std::span<const Row> rows;
  };
  /// By tuple: whether the source returns it whatever is guessed.
  using Outputs = std::map<std::vector<Symbol>, bool>;

  /// Grounds `open` with the atoms of its domain for which `input` has a positive literal.
  PossibleAtoms(const OpenProgram& open, const InputLiterals& input, Environment& environment);

  /// Goes over to the given input of `open`. It may differ from the one that was grounded only in `#external`
  /// atoms that were not given then, and `changed` has their new values.
  void reassign(const OpenProgram& open, const ExternalValues& changed);

  /// An argument that is none matches any term.
  Rows find(Signature predicate, Tuple arguments);
  Status status(Signature predicate, Tuple arguments);
  /// The step of the program that makes the atom.
  std::uint32_t birth(Signature predicate, Tuple arguments);

  /// A fact, or an `#external` atom that is true.
  bool is_given(Symbol atom) const;
  /// An `#external` atom that may be true without a rule.
  bool is_free(Symbol atom) const { return has_value(atom, ExternalValue::kFree) && !domain_->find(atom); }
  /// Whether the program has several units, so that a grounding may rest on constraints.
  bool has_units() const { return has_units_; }
  /// Those that have atoms.
  std::set<Signature> predicates() const;
  /// All that a source may return, if the grounder has asked.
  const Outputs* outputs(grounder::SourceUse use, const std::vector<Symbol>& inputs) const;

  grounder::Database& database() { return grounder_->database(); }
  /// No value if no rule names the predicate.
  std::optional<grounder::PredicateId> id_of(Signature predicate) const;

 private:
  class RecordingSources;

  void take_input(const OpenProgram& open, const InputLiterals& input);
  bool has_value(Symbol atom, ExternalValue value) const;

  const Domain* domain_ = nullptr;
  std::vector<bool> is_in_input_;  // by position in the domain
  grounder::TupleSet other_facts_{1};
  bool has_units_ = false;
  ExternalValues externals_;  // those without a rule
  std::shared_ptr<grounder::Grounder> grounder_;
  std::map<std::pair<grounder::SourceUse, std::vector<Symbol>>, Outputs> outputs_;
};

}  // namespace hexane::analysis::steps
