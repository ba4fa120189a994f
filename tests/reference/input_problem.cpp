#include "tests/reference/input_problem.hpp"

#include <algorithm>
#include <stdexcept>

#include "tests/reference/answer_sets.hpp"
#include "tests/reference/builders.hpp"
#include "tests/reference/printer.hpp"

namespace hexane::reference {

std::string InputProblem::text() const {
  return to_text(with_facts(program, given));
}

std::vector<std::string> InputProblem::domain_texts() const {
  std::vector<std::string> texts;
  for (const Atom& member : domain) {
    texts.push_back(to_text(member));
  }
  return texts;
}

AtomSet InputProblem::given_texts() const {
  AtomSet texts;
  for (const Atom& member : given) {
    texts.insert(to_text(member));
  }
  return texts;
}

ConsistencyTable::ConsistencyTable(const InputProblem& problem) : domain_(problem.domain_texts()) {
  for (Mask input = 0; input <= whole_domain(); ++input) {
    Program whole = problem.program;
    for (std::size_t index = 0; index < domain_.size(); ++index) {
      if (contains(input, index)) {
        // Facts in front save the grounder a pass.
        whole.statements.insert(whole.statements.begin(), fact(problem.domain[index]));
      }
    }
    consistent_.push_back(has_answer_set(whole));
  }
}

bool ConsistencyTable::is_consistent(const AtomSet& input) const {
  return consistent_[to_mask(input)];
}

bool ConsistencyTable::is_reason(const AtomSet& present, const AtomSet& absent) const {
  return rules_out_all(to_mask(present), to_mask(absent));
}

bool ConsistencyTable::is_minimal_reason(const AtomSet& present, const AtomSet& absent) const {
  return rules_out_all_minimally(to_mask(present), to_mask(absent));
}

std::vector<Reason> ConsistencyTable::minimal_reasons() const {
  std::vector<Reason> reasons;
  for_each_subset(whole_domain(), [&](Mask present) {
    for_each_subset(whole_domain() & ~present, [&](Mask absent) {
      if (rules_out_all_minimally(present, absent)) {
        reasons.push_back({to_atoms(present), to_atoms(absent)});
      }
    });
  });
  std::ranges::sort(reasons);
  return reasons;
}

std::vector<Reason> ConsistencyTable::minimal_reasons(const AtomSet& input) const {
  const Mask given = to_mask(input);
  std::vector<Reason> reasons = minimal_reasons();
  std::erase_if(reasons, [&](const Reason& reason) {
    return !is_subset(to_mask(reason.present), given) || !is_subset(to_mask(reason.absent), ~given);
  });
  return reasons;
}

bool ConsistencyTable::rules_out_all(Mask present, Mask absent) const {
  const Mask open = whole_domain() & ~present & ~absent;
  return (present & absent) == 0 &&
         !any_subset(open, [&](Mask added) { return consistent_[present | added]; });
}

// A pair that extends a reason is a reason, so it is enough to drop single atoms.
bool ConsistencyTable::rules_out_all_minimally(Mask present, Mask absent) const {
  for (std::size_t index = 0; index < domain_.size(); ++index) {
    if (contains(present | absent, index) && rules_out_all(present & ~bit(index), absent & ~bit(index))) {
      return false;
    }
  }
  return rules_out_all(present, absent);
}

Mask ConsistencyTable::to_mask(const AtomSet& atoms) const {
  Mask mask = 0;
  for (const std::string& member : atoms) {
    const auto position = std::ranges::find(domain_, member);
    if (position == domain_.end()) {
      throw std::invalid_argument(member + " is not in the domain");
    }
    mask |= bit(static_cast<std::size_t>(position - domain_.begin()));
  }
  return mask;
}

AtomSet ConsistencyTable::to_atoms(Mask mask) const {
  AtomSet atoms;
  for (std::size_t index = 0; index < domain_.size(); ++index) {
    if (contains(mask, index)) {
      atoms.insert(domain_[index]);
    }
  }
  return atoms;
}

}  // namespace hexane::reference
