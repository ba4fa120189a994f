#pragma once

#include <set>
#include <string_view>
#include <vector>

#include "analysis/mending/examiner.hpp"
#include "analysis/mending/mutations.hpp"

namespace hexane::analysis::mending {

/// A draft that has been graded, and the edits that lead to it.
struct Attempt {
  Draft draft;
  std::vector<const Mutation*> edits;
  /// The sum of theirs.
  double rarity = 0;
  Grade grade;
};

/// The right drafts that have been found, the likeliest first: those with few and common edits, that leave
/// nothing odd or idle behind, and that are right on varied inputs too.
class Ranking {
 public:
  Ranking(const Pieces& pieces, const Material& material) : pieces_(pieces), material_(material) {}

  /// Returns false if it only adds edits to one that is as good.
  bool add(const Attempt& attempt);
  /// No draft with a greater rarity is likely to get among the first.
  double most_rarity() const;
  /// One that does the same as a likelier one with more edits is left out.
  std::vector<Suggestion> best(std::size_t most) const;

 private:
  struct Entry {
    const Attempt* attempt = nullptr;
    double rank = 0;
    /// The texts that it has lost and gained.
    std::multiset<std::string_view> lost;
    std::multiset<std::string_view> gained;
  };

  double rank_of(const Attempt& attempt) const;
  Suggestion describe(const Attempt& attempt) const;

  const Pieces& pieces_;
  const Material& material_;
  std::vector<Entry> entries_;  // by rank
};

}  // namespace hexane::analysis::mending
