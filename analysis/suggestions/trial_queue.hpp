#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <vector>

#include "analysis/suggestions/candidates.hpp"
#include "analysis/suggestions/number_search.hpp"

namespace hexane::analysis {

/// Tries candidates, and reports those that work, the likeliest first.
///
/// An edit may make the problem very hard, whether it is right or not. So each trial has a limit, and an
/// undecided candidate comes back with a higher one. The effort that it has had counts against its score.
class TrialQueue {
 public:
  using OnFound = std::function<void(const Candidate&)>;
  /// How long it goes on once there is a suggestion.
  enum class Patience : bool { kUsual, kLittle };

  /// Requires that the only attempt so far was the program as it is.
  TrialQueue(Trials& trials, grounder::SymbolTable& symbols, std::uint64_t wanted, OnFound on_found);

  /// Goes on until enough are reported, or the candidates or its patience are used up.
  void run(std::vector<Candidate> candidates, Patience patience = Patience::kUsual);
  /// The caller has an edit to fall back on, so the queue need not be as patient.
  void note_fallback() { has_fallback_ = true; }
  /// Reports those that wait for likelier ones to be decided.
  void flush();

  std::size_t reported() const { return reported_.size(); }
  bool is_full() const { return reported_.size() >= wanted_; }
  /// Whether every candidate that mattered was decided.
  bool is_complete() const { return is_complete_; }

 private:
  struct Entry {
    Candidate candidate;
    std::optional<NumberSearch> search;
    std::uint64_t effort = 0;
    std::uint64_t spent = 0;
    bool works = false;
  };

  double priority(const Entry& entry) const;
  bool repeats_reported(const Candidate& candidate) const;
  void try_next();
  void judge_vacuity(Candidate& candidate) const;
  Trials::Verdict try_once(Entry& entry);
  Trials::Verdict try_next_number(Entry& entry);
  void set_number(Candidate& candidate, std::int64_t value);
  void report(const Candidate& candidate);

  Trials& trials_;
  grounder::SymbolTable& symbols_;
  std::uint64_t unit_;
  std::uint64_t usual_size_;
  std::vector<bool> usually_idle_;
  std::uint64_t wanted_;
  OnFound on_found_;
  std::multimap<double, Entry, std::greater<>> entries_;  // by priority
  std::vector<Candidate> reported_;
  bool has_found_ = false;
  bool has_fallback_ = false;
  bool is_complete_ = true;
};

}  // namespace hexane::analysis
