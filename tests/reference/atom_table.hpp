#pragma once

#include <vector>

#include "tests/reference/formula.hpp"
#include "tests/reference/symbol.hpp"

namespace hexane::reference {

// Numbers the atoms that some rule may derive. All other atoms are false in every answer set.
class AtomTable {
 public:
  // The number of the atom, which is added if it is new.
  std::size_t add(const Symbol& atom);
  void mark_as_fact(std::size_t atom) { facts_ |= bit(atom); }

  // "Some atom that matches the pattern is true."
  Formula any_match(const Symbol& pattern) const;

  const std::vector<Symbol>& symbols() const { return symbols_; }
  Mask facts() const { return facts_; }
  Mask non_facts() const { return all_ & ~facts_; }

 private:
  std::vector<Symbol> symbols_;
  Mask all_ = 0;
  Mask facts_ = 0;
};

}  // namespace hexane::reference
