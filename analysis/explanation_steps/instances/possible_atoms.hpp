#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "analysis/input/domain.hpp"
#include "grounder/ground_program.hpp"

namespace hexane::analysis::steps {

using grounder::Row;
using grounder::Signature;
using grounder::Tuple;

/// What the grounder has found out about an atom.
enum class Status : std::uint8_t { kImpossible, kPossible, kCertain };

/// The atoms that the grounder makes for one input, with lookups by any of their arguments.
class PossibleAtoms {
 public:
  /// The rows of an extension that a lookup has found.
  struct Rows {
    template <typename Visit>
    bool all_of(const Visit& visit) const {
      for (Row row = first; row != grounder::kNoRow; row = (*next)[row]) {
        if (!visit(atoms->arguments(row))) {
          return false;
        }
      }
      return true;
    }

    const grounder::Extension* atoms = nullptr;
    const std::vector<Row>* next = nullptr;
    Row first = grounder::kNoRow;
    Row count = 0;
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

 private:
  struct Index {
    grounder::TupleSet keys;
    std::vector<std::pair<Row, Row>> first_and_count;  // by key
    std::vector<Row> next;                             // by row
  };
  struct Relation {
    grounder::Extension atoms;
    std::map<std::uint64_t, Index> indexes;  // by the set of columns in the key
  };
  class RecordingSources;

  static Index make_index(const grounder::Extension& atoms, std::uint64_t columns);
  void take_input(const OpenProgram& open, const InputLiterals& input);
  bool has_value(Symbol atom, ExternalValue value) const;

  const Domain* domain_ = nullptr;
  std::vector<bool> is_in_input_;  // by position in the domain
  grounder::TupleSet other_facts_{1};
  bool has_units_ = false;
  ExternalValues externals_;  // those without a rule
  std::map<Signature, Relation> relations_;
  std::map<std::pair<grounder::SourceUse, std::vector<Symbol>>, Outputs> outputs_;
};

}  // namespace hexane::analysis::steps
