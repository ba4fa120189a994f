#include "analysis/reasons/candidate_map.hpp"

#include <utility>

namespace hexane::analysis {

using solver::Outcome;

CandidateMap::CandidateMap(const InputLiterals& literals, Order order, const solver::Options& options)
    : solver_(options) {
  std::vector<solver::WeightedLiteral> size;
  for (const InputLiteral literal : literals) {
    const solver::Literal is_chosen = solver_.add_variable(order == Order::kLargeFirst);
    if (const auto opposite = is_chosen_.find(~literal); opposite != is_chosen_.end()) {
      solver_.add_nogood({is_chosen, opposite->second});
    }
    is_chosen_.emplace(literal, is_chosen);
    size.push_back({is_chosen, 1});
  }
  if (order == Order::kSmallestFirst) {
    cores_.emplace(solver_, solver::LinearSum(std::move(size), solver_.assignment()));
  }
}

const std::optional<InputLiterals>& CandidateMap::candidate(std::size_t size_limit) {
  if (cores_ && candidate_ && candidate_->size() >= size_limit) {
    candidate_.reset();
  }
  if (!candidate_ && (cores_ ? find_smallest(size_limit) : solver_.solve() == Outcome::kSolution)) {
    candidate_ = chosen();
  }
  return candidate_;
}

// The map only ever gains nogoods, so the cores and the lower bound stay valid from call to call.
bool CandidateMap::find_smallest(std::size_t size_limit) {
  solver::CoreGuidedSearch& cores = cores_.value();
  while (!cores.is_exhausted() && std::cmp_less(cores.lower_bound(), size_limit)) {
    if (cores.attempt(solver::Solver::kUnlimited) == Outcome::kSolution &&
        std::ssize(chosen()) == cores.lower_bound()) {
      return true;
    }
  }
  return false;
}

InputLiterals CandidateMap::chosen() const {
  InputLiterals literals;
  for (const auto& [literal, is_chosen] : is_chosen_) {
    if (solver_.assignment().is_true(is_chosen)) {
      literals.push_back(literal);
    }
  }
  return literals;
}

void CandidateMap::forbid(const InputLiterals& literals, bool chosen) {
  std::vector<solver::Literal> nogood;
  nogood.reserve(literals.size());
  for (const InputLiteral literal : literals) {
    nogood.push_back(is_chosen_.at(literal).with_sign(chosen));
  }
  solver_.add_nogood(nogood);
  candidate_.reset();
}

}  // namespace hexane::analysis
