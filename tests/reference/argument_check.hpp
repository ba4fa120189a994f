#pragma once

#include <map>
#include <set>
#include <string>

#include "tests/reference/grounder.hpp"

namespace hexane::reference {

// By atom: whether it holds.
using Claims = std::map<std::string, bool>;

// Decides by brute force whether some statements of a program justify a step of an argument.
class ArgumentCheck {
 public:
  explicit ArgumentCheck(const Program& program);

  // Whether no rule can derive the atom, whatever is guessed.
  bool is_underivable(const std::string& atom) const;
  // Whether it follows from the facts alone.
  bool is_certain(const std::string& atom) const { return (mask_of(atom) & ~certain_) == 0; }
  // Whether every atom may hold, and none must.
  bool is_all_open() const { return certain_ == 0 && possible_ == ground_.atoms.non_facts(); }

  // Whether no answer set has the claims, if the statements on `lines` are in force and the heads of all
  // other rules are free to hold or not. Facts always hold, and underivable atoms never do. With
  // `knows_consequences`, so do the atoms that follow from the facts alone.
  bool refutes(const std::set<std::size_t>& lines, const Claims& claims, bool knows_consequences) const;

 private:
  void close();
  Mask mask_of(const std::string& atom) const;

  GroundProgram ground_;
  // The statements that go without saying: facts and #external.
  std::set<std::size_t> routine_lines_;
  Mask certain_ = 0;
  Mask possible_ = 0;
};

}  // namespace hexane::reference
