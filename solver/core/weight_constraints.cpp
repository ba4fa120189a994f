#include "solver/core/weight_constraints.hpp"

#include <algorithm>
#include <cassert>
#include <functional>
#include <optional>

namespace hexane::solver {

WeightConstraintRef WeightConstraints::add(std::span<WeightedLiteral> terms, Weight capacity) {
  std::ranges::stable_sort(terms, std::greater<>(), &WeightedLiteral::weight);
  const auto index = static_cast<std::uint32_t>(constraints_.size());
  const auto begin = static_cast<std::uint32_t>(terms_.size());
  const bool is_cardinality = terms.size() < 2 || terms[1].weight == terms.back().weight;
  const bool lists_counted = is_cardinality || terms.size() >= many_terms_;
  for (const auto& [literal, weight] : terms) {
    assert(weight > 0);
    std::uint32_t& list = list_of_[literal.index()];
    if (list == kNoList) {
      list = static_cast<std::uint32_t>(occurrences_.size());
      occurrences_.emplace_back();
    }
    occurrences_[list].push_back(
        {weight, index, lists_counted ? static_cast<std::uint32_t>(terms_.size()) : kNoList});
    terms_.push_back({weight, literal, index});
  }
  counted_.resize(terms_.size());
  counters_.push_back({.slack = capacity});
  capacities_.push_back(capacity);
  constraints_.push_back({.universal_slack = capacity,
                          .begin = begin,
                          .end = static_cast<std::uint32_t>(terms_.size()),
                          .counted_end = begin,
                          .is_cardinality = is_cardinality,
                          .lists_counted = lists_counted});
  settle(index, begin);
  return WeightConstraintRef{index};
}

void WeightConstraints::reduce_capacity(WeightConstraintRef ref, Weight amount) {
  capacities_[static_cast<std::uint32_t>(ref)] -= amount;
  counters_[static_cast<std::uint32_t>(ref)].slack -= amount;
  constraints_[static_cast<std::uint32_t>(ref)].universal_slack -= amount;
}

bool WeightConstraints::imply(WeightConstraintRef ref, Assignment& assignment) {
  if (counters_[static_cast<std::uint32_t>(ref)].slack < 0) {
    return false;
  }
  imply_misfits(static_cast<std::uint32_t>(ref), assignment);
  return true;
}

void WeightConstraints::settle(std::uint32_t constraint, std::uint32_t term) {
  constraints_[constraint].settled = term;
  counters_[constraint].next_weight = term < constraints_[constraint].end ? terms_[term].weight : 0;
}

void WeightConstraints::imply_misfits(std::uint32_t constraint, Assignment& assignment) {
  const Weight slack = counters_[constraint].slack;
  assert(slack >= 0 && slack <= constraints_[constraint].universal_slack);
  std::uint32_t term = constraints_[constraint].settled;
  if (assignment.current_level() != kUniversalLevel) {
    settlements_.push_back({constraint, term, assignment.size()});
  }
  for (; term < constraints_[constraint].end && terms_[term].weight > slack; ++term) {
    if (!assignment.is_assigned(terms_[term].literal)) {
      assignment.assign(~terms_[term].literal, {Reason::Kind::kWeight, term});
    }
  }
  settle(constraint, term);
}

// Counts the literal in all its constraints even after a conflict, so that it is simple to undo.
bool WeightConstraints::count(Literal literal, Assignment& assignment, std::vector<Literal>& conflict) {
  const bool is_universal = assignment.current_level() == kUniversalLevel;
  if (!is_universal) {
    counted_literals_.push_back(literal);
  }
  std::optional<std::uint32_t> exceeded;
  for (const auto [weight, constraint, term] : occurrences_[list_of_[literal.index()]]) {
    Counter& counter = counters_[constraint];
    counter.slack -= weight;
    if (is_universal) {
      constraints_[constraint].universal_slack = counter.slack;
    } else if (term != kNoList) {
      counted_[constraints_[constraint].counted_end++] = term;
    }
    if (counter.slack >= counter.next_weight || exceeded) {
      continue;
    }
    if (counter.slack < 0) {
      exceeded = constraint;
    } else {
      imply_misfits(constraint, assignment);
    }
  }
  if (exceeded) {
    ++constraints_[*exceeded].uses;
    conflict.clear();
    const auto collect = [&](Literal cause) {
      conflict.push_back(cause);
      return true;
    };
    all_exceeding(*exceeded, 0, assignment.size(), assignment, collect);
  }
  return !exceeded;
}

std::vector<Literal> WeightConstraints::heaviest_counted(const Constraint& constraint, Weight room,
                                                         std::uint32_t position,
                                                         const Assignment& assignment) const {
  std::vector<std::uint32_t> counted(counted_.begin() + constraint.begin,
                                     counted_.begin() + constraint.counted_end);
  std::ranges::sort(counted);
  std::vector<Literal> causes;
  for (auto term = counted.begin(); room >= 0; ++term) {
    assert(term != counted.end());
    if (assignment.position(terms_[*term].literal) < position) {
      causes.push_back(terms_[*term].literal);
      room -= terms_[*term].weight;
    }
  }
  return causes;
}

Cardinality WeightConstraints::open_part(const Constraint& constraint, const Assignment& assignment) const {
  Cardinality open{.capacity = constraint.universal_slack};
  for (std::uint32_t term = constraint.begin; term < constraint.end; ++term) {
    const WeightedLiteral weighted{terms_[term].literal, terms_[term].weight};
    if (assignment.is_universally_true(weighted.literal) ||
        assignment.is_universally_true(~weighted.literal)) {
      continue;
    }
    if (weighted.weight == terms_[constraint.end - 1].weight) {
      open.literals.push_back(weighted.literal);
      open.weight = weighted.weight;
    } else {
      open.heavy = weighted;
    }
  }
  return open;
}

std::vector<WeightConstraintRef> WeightConstraints::find_busy(std::uint64_t conflicts,
                                                              const Assignment& assignment,
                                                              const Techniques& techniques) {
  const auto fewest_uses = static_cast<Weight>(techniques.threshold((2 * conflicts + 2) / 3, 1));
  std::vector<WeightConstraintRef> busy;
  for (std::uint32_t index = 0; index < constraints_.size(); ++index) {
    const auto uses = static_cast<Weight>(std::exchange(constraints_[index].uses, 0));
    if (!constraints_[index].is_cardinality || uses < fewest_uses) {
      continue;
    }
    const Cardinality open = open_part(constraints_[index], assignment);
    const Weight size = std::ssize(open.literals);
    const Weight allowed = (open.capacity - (open.heavy ? open.heavy->weight : 0)) / open.weight;
    // "At most one" has few combinations, and the counters' nogoods must be fewer than the uses.
    if (const Weight width = std::min(allowed, size - allowed - 1);
        techniques.are_eager || (width >= 2 && uses >= size * width)) {
      busy.push_back(WeightConstraintRef{index});
    }
  }
  return busy;
}

void WeightConstraints::detach(WeightConstraintRef ref) {
  const auto index = static_cast<std::uint32_t>(ref);
  Constraint& constraint = constraints_[index];
  constraint.uses = 0;
  for (std::uint32_t term = constraint.begin; term < constraint.end; ++term) {
    std::erase_if(occurrences_[list_of_[terms_[term].literal.index()]],
                  [&](const Occurrence& occurrence) { return occurrence.constraint == index; });
  }
}

Cardinality WeightConstraints::remove(WeightConstraintRef ref, const Assignment& assignment) {
  const Constraint& constraint = constraints_[static_cast<std::uint32_t>(ref)];
  assert(constraint.is_cardinality && assignment.current_level() == kUniversalLevel);
  detach(ref);
  return open_part(constraint, assignment);
}

std::vector<std::vector<Literal>> WeightConstraints::exclusions(const Assignment& assignment) const {
  std::vector<std::vector<Literal>> groups;
  std::vector<Literal> open;
  for (const Constraint& constraint : constraints_) {
    open.clear();
    Weight lightest = 0;
    Weight lightest_pair = 0;
    for (const Term& term : std::span(terms_).subspan(constraint.begin, constraint.end - constraint.begin)) {
      if (!assignment.is_assigned(term.literal)) {
        open.push_back(term.literal);
        lightest_pair = std::exchange(lightest, term.weight) + term.weight;
      }
    }
    if (open.size() >= 2 && lightest_pair > constraint.universal_slack) {
      groups.push_back(open);
    }
  }
  return groups;
}

void WeightConstraints::backtrack(const Assignment& assignment) {
  for (; !counted_literals_.empty() && !assignment.is_true(counted_literals_.back());
       counted_literals_.pop_back()) {
    for (const auto [weight, constraint, term] : occurrences_[list_of_[counted_literals_.back().index()]]) {
      counters_[constraint].slack += weight;
      assert(counters_[constraint].slack <= constraints_[constraint].universal_slack);
      if (term != kNoList) {
        --constraints_[constraint].counted_end;
      }
    }
  }
  for (; !settlements_.empty() && settlements_.back().trail_size > assignment.size();
       settlements_.pop_back()) {
    settle(settlements_.back().constraint, settlements_.back().settled_before);
  }
}

}  // namespace hexane::solver
