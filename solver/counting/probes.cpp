#include "solver/counting/probes.hpp"

#include <algorithm>
#include <cassert>

namespace hexane::solver {

Probes::Probes(ImplicationGraph& graph, Literals inputs, Work& work, bool learns)
    : graph_(graph), work_(work), is_seen_(graph.assignment().variable_count()), learns_(learns) {
  assert(assignment_.current_level() == kUniversalLevel);
  assignment_.open_level();
  for (const Literal input : inputs) {
    has_conflict_ = has_conflict_ || assignment_.is_false(input);
    if (!assignment_.is_assigned(input)) {
      assignment_.assign(input, {});
    }
  }
  has_conflict_ = has_conflict_ || !graph_.propagate(conflict_);
}

bool Probes::propagate_above(Literal literal) {
  // These are quicker than in a search, where the watches have wandered.
  constexpr std::uint64_t kVisitsPerLiteral = Work::kVisitsPerPropagation / 2;
  const std::uint32_t start = assignment_.size();
  assignment_.open_level();
  assignment_.assign(literal, {});
  const bool is_consistent = graph_.propagate(conflict_);
  work_.spend(kVisitsPerLiteral * (assignment_.size() - start + 1));
  return is_consistent;
}

void Probes::rule_out(Literal literal) {
  has_failed_ = true;
  if (!learns_) {
    graph_.backtrack(kInputLevel);
    return;
  }
  std::vector<Literal> causes = causes_of(conflict_, kInputLevel + 1);
  graph_.backtrack(kInputLevel);
  std::erase(causes, literal);
  assignment_.assign(~literal, assignment_.record(causes));
  causes.push_back(literal);
  lemmas_.push_back(std::move(causes));
  has_conflict_ = !graph_.propagate(conflict_);
}

std::vector<Literal> Probes::causes_of(std::vector<Literal> literals, Level lowest) {
  std::vector<Literal> met;
  const auto meet = [&](Literal literal) {
    assert(assignment_.is_true(literal));
    if (!is_seen_[literal.variable()] && assignment_.level(literal) != kUniversalLevel) {
      is_seen_[literal.variable()] = true;
      met.push_back(literal);
    }
    work_.spend(2);
    return true;
  };
  std::ranges::for_each(std::exchange(literals, {}), meet);
  for (std::size_t next = 0; next < met.size();) {
    const Literal literal = met[next++];
    if (assignment_.level(literal) < lowest || assignment_.reason(literal).kind == Reason::Kind::kNone) {
      literals.push_back(literal);
    } else {
      graph_.all_causes(literal, meet);
    }
  }
  std::ranges::for_each(met, [&](Literal literal) { is_seen_[literal.variable()] = false; });
  return literals;
}

}  // namespace hexane::solver
