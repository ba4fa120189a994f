#pragma once

#include <compare>
#include <set>
#include <string>
#include <vector>

#include "tests/reference/mask.hpp"
#include "tests/reference/syntax.hpp"

namespace hexane::reference {

using AtomSet = std::set<std::string>;

// A program, the ground atoms that may be given to it as facts, and those of them that are.
struct InputProblem {
  // Without the facts of the domain.
  Program program{};
  std::vector<Atom> domain{};
  std::vector<Atom> given{};

  // The program with the given facts appended.
  std::string text() const;
  std::vector<std::string> domain_texts() const;
  AtomSet given_texts() const;
};

struct Reason {
  AtomSet present{};
  AtomSet absent{};

  auto operator<=>(const Reason&) const = default;
};

// Which inputs have an answer set, found by solving each subset of the domain on its own.
// An atom outside the domain is an std::invalid_argument.
class ConsistencyTable {
 public:
  explicit ConsistencyTable(const InputProblem& problem);

  bool is_consistent(const AtomSet& input) const;
  // The sets are disjoint, and no input that contains `present` and avoids `absent` has an answer set.
  bool is_reason(const AtomSet& present, const AtomSet& absent) const;
  // A reason from which no atom can be dropped.
  bool is_minimal_reason(const AtomSet& present, const AtomSet& absent) const;

  // The minimal reasons for any input, sorted.
  std::vector<Reason> minimal_reasons() const;
  // Those of them that this input matches.
  std::vector<Reason> minimal_reasons(const AtomSet& input) const;

 private:
  bool rules_out_all(Mask present, Mask absent) const;
  bool rules_out_all_minimally(Mask present, Mask absent) const;
  Mask whole_domain() const { return bit(domain_.size()) - 1; }
  Mask to_mask(const AtomSet& atoms) const;
  AtomSet to_atoms(Mask mask) const;

  std::vector<std::string> domain_;
  // Indexed by the mask of the input.
  std::vector<bool> consistent_;
};

}  // namespace hexane::reference
