#include "solver/modes/dives.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace hexane::solver {

// Each dive is more patient than the last.
Outcome Dives::attempt(std::size_t paid) {
  constexpr std::size_t kPaidPerDrop = 20;
  if (!std::exchange(is_diving_, true)) {
    wishes_ = terms_;
    std::ranges::shuffle(wishes_, random_);
  }
  std::erase_if(wishes_, [&](const WeightedLiteral& term) {
    return solver_.assignment().is_universally_true(term.literal);
  });
  std::vector<Literal> unpaid;
  std::ranges::for_each(wishes_, [&](const WeightedLiteral& term) { unpaid.push_back(~term.literal); });
  const Techniques& techniques = solver_.options().techniques;
  techniques.note_act(&Techniques::dives);
  const Outcome outcome =
      solver_.solve_briefly(unpaid, techniques.threshold<std::uint64_t>(2000, 0) * (finished_count_ + 1));
  if (outcome == Outcome::kOutOfEffort && !wishes_.empty()) {
    give_up_busiest(paid / kPaidPerDrop + 1);
  } else if (outcome == Outcome::kNoSolution && !solver_.blamed_inputs().empty()) {
    give_up_lightest_of(solver_.blamed_inputs());
    return Outcome::kOutOfEffort;
  } else {
    is_diving_ = false;
    ++finished_count_;
  }
  return outcome;
}

void Dives::give_up_lightest_of(std::vector<Literal> core) {
  std::ranges::sort(core);
  wishes_.erase(std::ranges::min_element(wishes_, {}, [&](const WeightedLiteral& term) {
    return std::pair(!std::ranges::binary_search(core, ~term.literal), term.weight);
  }));
}

void Dives::give_up_busiest(std::size_t count) {
  std::ranges::stable_sort(wishes_, {}, [&](const WeightedLiteral& term) {
    return solver_.activity(term.literal.variable()) / static_cast<double>(term.weight);
  });
  wishes_.resize(wishes_.size() - std::min(count, wishes_.size()));
}

}  // namespace hexane::solver
