#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/explanation_steps/step.hpp"
#include "analysis/input/lowered.hpp"
#include "analysis/suggestions/suggestion.hpp"

namespace hexane::analysis {

struct CompareOptions {
  /// Patterns for `--domain`. Every subset of their atoms is an input too.
  std::vector<std::string> domain;
  /// Each is `p/2`. Without any, the reference's `#show` says what is compared.
  std::vector<std::string> shown;
  bool allows_fewer = false;
  bool hides_reference = false;
  /// How many suggestions to look for.
  std::size_t suggestions = 0;
  StepLimit steps;
};

/// The texts of a comparison, as they were read.
struct ComparedTexts {
  struct Input {
    std::string name;
    grounder::ast::Program text;
  };

  grounder::ast::Program program;
  grounder::ast::Program reference;
  /// Each is added to both, and is a test of its own. There is at least one.
  std::vector<Input> inputs;
};

/// An answer set that only one of the two programs has. The manual calls it a *difference*.
struct Disagreement {
  enum class Kind : bool {
    kExtra,    ///< only the program has it
    kMissing,  ///< only the reference has it
  };

  Kind kind = Kind::kExtra;
  std::string input;
  /// The atoms of the domain that are given.
  std::vector<Symbol> facts;
  /// Its compared atoms.
  std::vector<Symbol> answer_set;
  /// If false, there may or may not be one with fewer facts, or with as many and fewer atoms.
  bool is_smallest = false;
  Argument argument;
  /// The steps before this one are about the reference, and the others about the program.
  std::size_t first_step_of_program = 0;
};

struct Verdict {
  enum class Result : std::uint8_t { kUnknown, kSame, kDifferent };
  struct OnInput {
    std::string name;
    Result result = Result::kUnknown;
  };

  Result result() const;

  std::vector<OnInput> inputs;
  /// For each input, at most one of each kind.
  std::vector<Disagreement> disagreements;
  /// After each of these the result is `kSame`. The likeliest is first.
  std::vector<Suggestion> suggestions;
  bool is_interrupted = false;
};

/// Fills in `verdict` as it goes, and calls `on_news` whenever that has gained something. When it is
/// interrupted, it returns. Throws an `InputError` for a mistake in a text or an option.
void compare(const ComparedTexts& texts, const CompareOptions& options, const Lowerer& lower,
             Environment& environment, Verdict& verdict, const std::function<void()>& on_news);

}  // namespace hexane::analysis
