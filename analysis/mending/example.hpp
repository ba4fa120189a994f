#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <random>
#include <vector>

#include "analysis/comparing/pairing.hpp"
#include "analysis/mending/laws.hpp"
#include "analysis/mending/pieces.hpp"

namespace hexane::analysis::mending {

using comparing::AtomSet;

/// An input: that of a pairing, with changes.
struct Variation {
  friend auto operator<=>(const Variation&, const Variation&) = default;

  void apply_to(ast::Program& program) const;

  const comparing::Pairing* pairing = nullptr;
  std::vector<Symbol> added;
  std::vector<Symbol> removed;
  std::optional<std::pair<Name, Symbol>> constant;
};

/// How a draft does on one input.
struct Mark {
  /// From 0 to about 2. It tells which of two wrong drafts is nearer to a right one.
  double error = 0;
  /// Whether no difference was seen. Only a comparison can tell that there is none.
  bool passes = true;
  /// A bit for each law that rules out one of its extra answer sets.
  std::uint32_t laws = 0;
  /// The statements whose constraints reject an answer set of the reference.
  std::vector<Location> blamed;
  std::vector<bool> is_idle;  // by slot
  /// Mostly equal for drafts that do the same.
  std::size_t behaviour = 0;
};

/// One input, with sets that the reference accepts and rejects. Marking a draft on it is much cheaper than a
/// comparison.
class Example {
 public:
  /// Throws `OutOfEffort` if the reference takes more than `effort` to ground, or to solve.
  Example(Variation variation, const Material& material, std::uint64_t effort, Environment& environment);

  /// None if the draft has a mistake, or takes far more effort than the reference. It adds its effort to
  /// `spent`.
  std::optional<Mark> mark(const Draft& draft, const Pieces& pieces, const std::vector<Law>& laws,
                           std::uint64_t& spent);
  /// Keeps the answer set of a disagreement as a test.
  void learn(const Disagreement& disagreement);

  const Variation& variation() const { return variation_; }
  const std::vector<AtomSet>& accepted() const { return accepted_; }
  /// Only then are laws tested on it, since their joins have no index.
  bool is_small() const;
  JudgedSamples samples() const;
  /// Of marking, roughly.
  std::uint64_t size() const { return size_; }

 private:
  class Marker;

  void sample_answer_sets(std::uint64_t effort);
  void sample_near_misses();
  std::uint32_t laws_against(const AtomSet& atoms, const std::vector<Law>& laws);

  Variation variation_;
  Environment& environment_;
  ast::Program program_;
  std::vector<Symbol> facts_;
  Samples::Numbers numbers_;
  std::unique_ptr<comparing::Judge> reference_;
  std::uint64_t size_ = 0;
  std::vector<AtomSet> accepted_;
  std::vector<AtomSet> rejected_;
  std::map<AtomSet, std::uint32_t> violated_laws_;
  std::minstd_rand random_;  // NOLINT(cert-msc32-c,cert-msc51-cpp): runs must repeat
};

}  // namespace hexane::analysis::mending
