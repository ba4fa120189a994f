#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "analysis/mending/example.hpp"

namespace hexane::analysis::mending {

/// How a draft does on all examples.
struct Grade {
  /// The mean of the marks' errors.
  double error = 0;
  /// Whether a comparison has found no difference on the user's inputs.
  bool is_right = false;
  /// If it is right: the share of the varied inputs on which it fails.
  double fragility = 0;
  /// The example that the draft's mutations meet first, and its mark there.
  std::size_t probe = 0;
  Mark on_probe;
  /// What the marks say together. A piece is idle if it is so in all.
  std::uint32_t laws = 0;
  std::vector<Location> blamed;
  std::vector<bool> is_idle;
  std::size_t behaviour = 0;
};

/// Judges drafts by the reference. It keeps each difference that it meets as a test for the later ones.
///
/// Beside the user's inputs it has varied ones, with a fact more or less or another value of a constant. An
/// edit that is right only by chance fails on some. They may not be inputs that the user would allow, so they
/// only rank.
class Examiner {
 public:
  Examiner(const std::deque<comparing::Pairing>& pairings, const std::vector<Disagreement>& known,
           const Pieces& pieces, Environment& environment);

  /// None if the draft has a mistake, or is too hard.
  std::optional<Mark> mark(const Draft& draft, std::size_t example) {
    return examples_[example].mark(draft, pieces_, laws_, spent_);
  }
  std::optional<Grade> grade(const Draft& draft);

  bool has_examples() const { return !examples_.empty(); }
  const Material& material() const { return material_; }
  const std::vector<Law>& laws() const { return laws_; }
  /// Some two million take a second.
  std::uint64_t spent() const { return spent_; }

 private:
  /// Null if the reference is too hard on it.
  Example* example_for(const Variation& variation, bool is_given);
  void learn(const comparing::Pairing& pairing, const Disagreement& disagreement);
  void add_values(const Example& example, std::size_t number);
  void add_varied_examples();
  /// Adds the marks on the given or the varied examples, and returns the share that fails.
  std::optional<double> add_marks(const Draft& draft, bool are_given, Grade& grade);
  /// None if it is too hard.
  std::optional<bool> is_same(const Draft& draft);

  const std::deque<comparing::Pairing>& pairings_;
  const Pieces& pieces_;
  Environment& environment_;
  Material material_;
  std::deque<Example> examples_;
  std::vector<bool> is_given_;  // by example
  std::vector<Law> laws_;
  std::minstd_rand random_;  // NOLINT(cert-msc32-c,cert-msc51-cpp): runs must repeat
  std::uint64_t spent_ = 0;
};

}  // namespace hexane::analysis::mending
