#include "solver/core/weight_constraints.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace hexane::solver {

WeightConstraintRef WeightConstraints::add(std::vector<WeightedLiteral> terms, Weight capacity) {
  std::ranges::stable_sort(terms, std::greater<>(), &WeightedLiteral::weight);
  const auto index = static_cast<std::uint32_t>(constraints_.size());
  Constraint& constraint = constraints_.emplace_back();
  constraint.slack = constraint.universal_slack = capacity;
  constraint.begin = constraint.counted_end = static_cast<std::uint32_t>(terms_.size());
  constraint.is_cardinality = terms.size() < 2 || terms[1].weight == terms.back().weight;
  for (const auto& [literal, weight] : terms) {
    const auto term = static_cast<std::uint32_t>(terms_.size());
    terms_.push_back({weight, literal, index, std::exchange(first_term_[literal.index()], term)});
  }
  constraint.end = static_cast<std::uint32_t>(terms_.size());
  counted_.resize(terms_.size());
  settle(constraint, constraint.begin);
  return WeightConstraintRef{index};
}

void WeightConstraints::reduce_capacity(WeightConstraintRef ref, Weight amount) {
  Constraint& constraint = constraints_[static_cast<std::uint32_t>(ref)];
  constraint.slack -= amount;
  constraint.universal_slack -= amount;
}

bool WeightConstraints::imply(WeightConstraintRef ref, Assignment& assignment) {
  Constraint& constraint = constraints_[static_cast<std::uint32_t>(ref)];
  if (constraint.slack < 0) {
    return false;
  }
  imply_misfits(constraint, assignment);
  return true;
}

void WeightConstraints::settle(Constraint& constraint, std::uint32_t term) const {
  constraint.settled = term;
  constraint.next_weight = term < constraint.end ? terms_[term].weight : 0;
}

void WeightConstraints::imply_misfits(Constraint& constraint, Assignment& assignment) {
  std::uint32_t term = constraint.settled;
  for (; term < constraint.end && terms_[term].weight > constraint.slack; ++term) {
    if (!assignment.is_assigned(terms_[term].literal)) {
      assignment.assign(~terms_[term].literal, {Reason::Kind::kWeight, term});
    }
  }
  settle(constraint, term);
}

bool WeightConstraints::count(std::uint32_t first_term, Assignment& assignment,
                              std::vector<Literal>& conflict) {
  for (std::uint32_t term = first_term; term != kNoTerm; term = terms_[term].next_of_literal) {
    Constraint& constraint = constraints_[terms_[term].constraint];
    constraint.slack -= terms_[term].weight;
    if (assignment.current_level() == kUniversalLevel) {
      constraint.universal_slack = constraint.slack;
    } else {
      counted_[constraint.counted_end++] = term;
      undo_.push_back({term, constraint.settled});
    }
    if (constraint.slack >= constraint.next_weight) {
      continue;
    }
    if (constraint.slack < 0) {
      conflict.clear();
      const auto collect = [&](Literal literal) {
        conflict.push_back(literal);
        return true;
      };
      all_exceeding(constraint, constraint.universal_slack, assignment.size(), assignment, collect);
      return false;
    }
    imply_misfits(constraint, assignment);
  }
  return true;
}

void WeightConstraints::backtrack(const Assignment& assignment) {
  while (!undo_.empty() && !assignment.is_true(terms_[undo_.back().term].literal)) {
    const Undo undo = undo_.back();
    undo_.pop_back();
    Constraint& constraint = constraints_[terms_[undo.term].constraint];
    constraint.slack += terms_[undo.term].weight;
    --constraint.counted_end;
    if (constraint.settled != undo.settled) {
      settle(constraint, undo.settled);
    }
  }
}

}  // namespace hexane::solver
