#include "analysis/reasons/reason_search.hpp"

#include <algorithm>
#include <utility>

namespace hexane::analysis {

ReasonSearch::ReasonSearch(InputSolver& solver, const Domain& domain, Scope scope, CandidateMap::Order order)
    : solver_(solver), scope_(scope), input_(domain.input()) {
  std::erase_if(input_, [&](InputLiteral literal) { return !solver.matters(literal); });
  std::map<std::uint32_t, InputLiterals> by_part;
  for (const InputLiteral literal : input_) {
    InputLiterals& literals = by_part[solver.part(literal)];
    literals.push_back(literal);
    if (scope == Scope::kAnyInput) {
      literals.push_back(~literal);
    }
  }
  for (const auto& [part, literals] : by_part) {
    maps_.try_emplace(part, literals, order, solver.solver().options());
  }
}

std::optional<InputLiterals> ReasonSearch::next(std::size_t size_limit) {
  // If one part has no answer set at all, the empty reason is the only minimal one.
  if (!std::exchange(has_tried_empty_, true) && !solver_.is_consistent({})) {
    maps_.clear();
    return size_limit > 0 ? std::optional(InputLiterals()) : std::nullopt;
  }
  while (true) {
    InputLiterals candidates;
    for (auto entry = maps_.begin(); entry != maps_.end();) {
      if (const std::optional<InputLiterals>& candidate = entry->second.candidate(size_limit)) {
        candidates.insert(candidates.end(), candidate->begin(), candidate->end());
        ++entry;
      } else {
        entry = maps_.erase(entry);
      }
    }
    if (maps_.empty()) {
      return std::nullopt;
    }
    if (!solver_.is_consistent(candidates)) {
      return solver_.blamed();
    }
    learn_from_answer_set();
  }
}

void ReasonSearch::learn_from_answer_set() {
  InputLiterals contradicting;
  if (scope_ == Scope::kAnyInput) {
    contradicting = solver_.generalise();
    std::ranges::for_each(contradicting, [](InputLiteral& literal) { literal = ~literal; });
  } else {
    std::erase_if(input_, [&](InputLiteral literal) { return !maps_.contains(solver_.part(literal)); });
    contradicting = grow(solver_, input_);
  }
  std::map<std::uint32_t, InputLiterals> by_part;
  for (const InputLiteral literal : contradicting) {
    by_part[solver_.part(literal)].push_back(literal);
  }
  for (auto& [part, map] : maps_) {
    map.require_one_of(by_part[part]);
  }
}

void ReasonSearch::exclude_supersets(const InputLiterals& reason) {
  if (!reason.empty()) {
    maps_.at(solver_.part(reason.front())).exclude_supersets(reason);
  }
}

}  // namespace hexane::analysis
