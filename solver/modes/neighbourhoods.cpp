#include "solver/modes/neighbourhoods.hpp"

#include <algorithm>
#include <cstdlib>
#include <iterator>
#include <utility>

namespace hexane::solver {

NeighbourhoodSearch::NeighbourhoodSearch(Solver& solver, Guesses guesses)
    : solver_(solver), guesses_(std::move(guesses)), random_(solver.options().seed) {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> mentions;
  for (std::uint32_t guess = 0; guess < guesses_.literals.size(); ++guess) {
    for (const std::uint32_t subject : guesses_.subjects[guess]) {
      mentions.emplace_back(subject, guess);
    }
  }
  guesses_about_ = {guesses_.subject_count, mentions};
  ways_.push_back({Shape::kScattered});
  if (!mentions.empty()) {
    ways_.insert(
        ways_.end(),
        {{Shape::kRelated, false}, {Shape::kRelated, true}, {Shape::kWindow, false}, {Shape::kWindow, true}});
  }
}

Outcome NeighbourhoodSearch::attempt(const std::vector<bool>& best, Literals guards) {
  const auto first_conflicts = solver_.options().techniques.threshold<std::uint64_t>(50, 0);
  solver_.options().techniques.note_act(&Techniques::neighbourhoods);
  Way& way = *std::ranges::min_element(ways_, {}, &Way::debt);
  std::vector<Literal> kept = choose_kept(best, way);
  kept.insert(kept.end(), guards.begin(), guards.end());
  const std::uint64_t start = solver_.propagations();
  const Outcome outcome = solver_.solve_briefly(kept, first_conflicts + failures_);
  adapt(way, outcome, solver_.propagations() - start + guesses_.literals.size() + 1);

  const auto is_guess = [&](Literal literal) { return std::ranges::count(guards, literal) == 0; };
  const bool is_local =
      outcome == Outcome::kNoSolution && std::ranges::any_of(solver_.blamed_inputs(), is_guess);
  return is_local ? Outcome::kOutOfEffort : outcome;
}

std::vector<Literal> NeighbourhoodSearch::choose_kept(const std::vector<bool>& best, const Way& way) {
  const std::vector<Literal>& literals = guesses_.literals;
  true_guesses_.clear();
  is_true_.assign(literals.size(), false);
  is_free_.assign(literals.size(), false);
  for (std::uint32_t guess = 0; guess < literals.size(); ++guess) {
    if (best[literals[guess].variable()] == literals[guess].is_positive()) {
      is_true_[guess] = true;
      true_guesses_.push_back(guess);
    }
  }
  const auto count = static_cast<std::size_t>(way.size * static_cast<double>(true_guesses_.size())) + 1;
  if (count >= true_guesses_.size()) {
    is_free_.flip();
  } else if (way.shape == Shape::kScattered) {
    free_scattered(count);
  } else if (way.shape == Shape::kRelated) {
    free_related(count);
  } else {
    free_window(count);
  }

  std::vector<Literal> kept;
  for (std::uint32_t guess = 0; guess < literals.size(); ++guess) {
    const Literal literal = literals[guess].with_sign(is_true_[guess]);
    // What is known about better solutions may rule a guess out.
    if (!is_free_[guess] && (is_true_[guess] || way.keeps_false) &&
        !solver_.assignment().is_universally_true(~literal)) {
      kept.push_back(literal);
    }
  }
  return kept;
}

void NeighbourhoodSearch::adapt(Way& way, Outcome outcome, std::uint64_t effort) {
  constexpr double kSizeFactor = 1.1;
  constexpr double kLeastSuccess = 0.02;
  constexpr double kMemory = 0.9;
  if (outcome == Outcome::kNoSolution) {
    way.size = std::min(way.size * kSizeFactor, (1 + way.size) / 2);
  } else if (outcome == Outcome::kOutOfEffort) {
    way.size = std::max(way.size / kSizeFactor, 1.0 / static_cast<double>(is_free_.size() + 1));
  }
  failures_ = outcome == Outcome::kSolution ? failures_ / 2 : failures_ + 1;
  way.success = kMemory * way.success + (outcome == Outcome::kSolution ? 1 - kMemory : 0);
  way.debt += static_cast<double>(effort) / (way.success + kLeastSuccess);
}

void NeighbourhoodSearch::free_scattered(std::size_t count) {
  for (std::size_t done = 0; done < count; ++done) {
    std::swap(true_guesses_[done], true_guesses_[done + below(true_guesses_.size() - done)]);
    is_free_[true_guesses_[done]] = true;
  }
}

void NeighbourhoodSearch::free_related(std::size_t count) {
  std::vector<bool> is_taken(guesses_.subject_count);
  std::vector<std::uint32_t> frontier;
  std::size_t freed = 0;
  const auto set_free = [&](std::uint32_t guess) {
    if (!is_free_[guess] && is_true_[guess]) {
      ++freed;
      std::ranges::copy(guesses_.subjects[guess], std::back_inserter(frontier));
    }
    is_free_[guess] = true;
  };
  while (freed < count) {
    if (frontier.empty()) {
      set_free(true_guesses_[below(true_guesses_.size())]);
      continue;
    }
    std::swap(frontier[below(frontier.size())], frontier.back());
    const std::uint32_t subject = frontier.back();
    frontier.pop_back();
    if (!is_taken[subject]) {
      is_taken[subject] = true;
      std::ranges::for_each(guesses_about_[subject], set_free);
    }
  }
}

// The distance of a guess from the centre is the largest, over some of the centre's subjects, to its own
// subject in that place. For a guess of another kind, the nearest of its subjects counts.
void NeighbourhoodSearch::free_window(std::size_t count) {
  const std::uint32_t centre = true_guesses_[below(true_guesses_.size())];
  const auto wanted = guesses_.subjects[centre];
  std::vector<std::size_t> places;
  const std::size_t surely = wanted.empty() ? 0 : below(wanted.size());
  for (std::size_t place = 0; place < wanted.size(); ++place) {
    if (place == surely || below(2) == 0) {
      places.push_back(place);
    }
  }
  const auto distance = [&](std::uint32_t guess) {
    const auto own = guesses_.subjects[guess];
    std::int64_t farthest = 0;
    for (const std::size_t place : places) {
      std::int64_t nearest = guesses_.subject_count;
      for (const std::uint32_t subject :
           guesses_.kinds[guess] == guesses_.kinds[centre] ? own.subspan(place, 1) : own) {
        nearest = std::min(nearest, std::abs(std::int64_t{subject} - wanted[place]));
      }
      farthest = std::max(farthest, nearest);
    }
    return farthest;
  };
  std::vector<std::int64_t> distances;
  std::ranges::transform(true_guesses_, std::back_inserter(distances), distance);
  std::ranges::nth_element(distances, distances.begin() + static_cast<std::ptrdiff_t>(count) - 1);
  for (std::uint32_t guess = 0; guess < is_free_.size(); ++guess) {
    is_free_[guess] = distance(guess) <= distances[count - 1];
  }
}

}  // namespace hexane::solver
