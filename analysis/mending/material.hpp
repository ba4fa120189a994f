#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include "analysis/mending/pieces.hpp"

namespace hexane::analysis::mending {

/// What is known of a program beside the statements that edits may change.
class Material {
 public:
  /// Some of the values of a column.
  struct Values {
    bool has_numbers() const { return numbers != 0; }

    std::set<Symbol> some;
    bool is_whole = true;
    /// A bit for each input in which it has a number, and for each in which it has another term.
    std::uint64_t numbers = 0;
    std::uint64_t others = 0;
  };

  /// Takes the constants, and the predicates of the statements that are not `editable`.
  void add_program(const ast::Program& program, const Draft& editable, grounder::Context& context);
  /// Notes an atom that may be true for the input of this number.
  void add_atom(Signature predicate, grounder::Tuple arguments, std::size_t input);

  /// Null if there are none.
  const Values* values_of(Column column) const;
  /// Whether no value can be in both, as far as is known.
  bool clash(const Values* one, const Values* other) const;

  /// Those that have facts or rules, and those that have readers.
  std::set<Signature> given;
  std::set<Signature> read;
  /// The names among the inputs of sources.
  std::set<Name> passed;
  /// Those that a comparison looks at.
  std::set<Signature> wanted;
  std::set<Name> constants;
  /// The constants whose value is a number.
  std::set<Name> numbers;

 private:
  std::map<Column, Values> values_;
  mutable std::map<std::pair<const Values*, const Values*>, bool> clashes_;
};

}  // namespace hexane::analysis::mending
