#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analysis/costs/comparison.hpp"
#include "analysis/explain/advice.hpp"
#include "analysis/explain/premise.hpp"
#include "analysis/explanation_steps/step.hpp"
#include "analysis/input/lowered.hpp"
#include "analysis/plans/plan_check.hpp"
#include "analysis/suggestions/suggestion.hpp"

namespace hexane::analysis {

class KeptGrounding;

struct Question {
  enum class Kind : std::uint8_t { kReasons, kCheck, kRepairs, kSuggestions, kPlan };
  enum class Size : std::uint8_t {
    kAsResolved,  ///< the reason that resolution at level 0 gives
    kMinimal,     ///< no literal can be left out
    kSmallest,    ///< no other has fewer literals
  };
  enum class Grounding : std::uint8_t { kAuto, kDomain, kInput };

  /// The others are about edited programs, or costs, or ask for a grounding of their own.
  bool can_use_kept_grounding() const {
    return kind != Kind::kSuggestions && kind != Kind::kPlan && grounding != Grounding::kInput &&
           !wants_advice && (!premise || premise->kind != Premise::Kind::kNotCheaper);
  }

  Kind kind = Kind::kReasons;
  DomainChoice domain;
  /// If set, the question is about the program with the constraints that deny this.
  std::optional<Premise> premise;
  StepLimit steps;
  Size size = Size::kMinimal;
  /// If set, list this many minimal reasons, repairs or suggestions; 0 means all.
  std::optional<std::uint64_t> count;
  /// Reasons for any input in the domain, not only the given one.
  bool is_for_any_input = false;
  /// For `kCheck`: `a, not b`.
  std::string candidate;
  /// For `kPlan`: a file, or else a text and the name that messages call it.
  std::string plan_name;
  std::optional<std::string> plan_text;
  Grounding grounding = Grounding::kAuto;
  /// Whether to look for a better domain when a reason is empty.
  bool wants_advice = false;
  /// Check each reason and repair on a new grounding before it is reported. One that is cut short is not
  /// reported then.
  bool verifies = false;
  /// Gets the proof of the first reason.
  std::optional<std::filesystem::path> proof;
  /// When the run will be interrupted. A question that takes several searches shares the time among them.
  std::optional<std::chrono::steady_clock::time_point> deadline;
};

/// The user's sentences for some atoms.
using AtomSentences = std::map<Symbol, std::string>;

/// No input that has all of `present` and none of `absent` has an answer set.
struct Reason {
  std::vector<DomainAtom> present;
  std::vector<DomainAtom> absent;
  /// If false, it may or may not be.
  bool is_minimal = false;
  /// Source rules whose nogoods are enough for a refutation.
  std::vector<Location> rules;
  bool are_rules_minimal = false;
  Argument argument;
  AtomSentences sentences;
};

struct Repair {
  std::vector<DomainAtom> add;
  std::vector<DomainAtom> remove;
  AtomSentences sentences;
};

struct Check {
  bool is_reason = false;
  /// For a reason that is not minimal, a minimal one within it.
  std::optional<Reason> smaller;
  /// For a non-reason, an input that matches it and has an answer set.
  std::vector<DomainAtom> counterexample;
};

/// An answer set that shows that a premise is false.
struct Counterexample {
  /// What it shows, and the premise's atoms that hold in it.
  std::vector<Symbol> answer_set;
  /// If the premise says that atoms always hold: how they come about in an answer set that has them, if any
  /// has.
  std::optional<Argument> derivation;
  /// If it says that they never hold, and the program has costs. The answer set is then the best that has
  /// them.
  std::optional<CostComparison> costs;
};

/// Gets results as they are found.
class ExplanationListener {
 public:
  ExplanationListener() = default;
  ExplanationListener(const ExplanationListener&) = delete;
  ExplanationListener& operator=(const ExplanationListener&) = delete;
  virtual ~ExplanationListener() = default;

  virtual void on_reason(const Reason& reason) = 0;
  virtual void on_repair(const Repair& repair) = 0;
  virtual void on_suggestion(const Suggestion& /*suggestion*/) {}
  /// Comes first, if the premise is about costs. They are by priority, the highest first.
  virtual void on_optimum(const std::vector<std::int64_t>& /*costs*/) {}
  /// Comes in its place if a limit has cut the optimisation short. The premise is then about `lower`, which
  /// may have fewer priorities, or none if no bound is known.
  virtual void on_cost_range(const std::vector<std::int64_t>& /*best*/,
                             const std::vector<std::int64_t>& /*lower*/) {}
  /// The input has no answer set, and the search for suggestions begins.
  virtual void on_trying_edits() {}
  /// The reason or repair that is being worked on has reached this size.
  virtual void on_progress(std::size_t /*size*/) {}
};

struct Explanation {
  /// Of the given input; for any input, whether a reason exists.
  enum class Result : std::uint8_t { kUnknown, kConsistent, kInconsistent };

  Result result = Result::kUnknown;
  /// Whether the question is answered in full.
  bool is_complete = false;
  bool is_interrupted = false;
  bool allows_suggestions = true;
  bool has_proof = false;
  /// Whether the grounding was for the given input alone.
  bool used_input_grounding = false;
  std::optional<Check> check;
  std::optional<Counterexample> counterexample;
  std::optional<PlanCheck> plan;
  /// For the atoms of those two.
  AtomSentences sentences;
  Advice advice;

  double grounding_seconds = 0;
  /// Of the first call of the solver; the rest of the time is analysis.
  double solving_seconds = 0;
  std::uint64_t atoms = 0;
  std::uint64_t rules = 0;
  solver::Statistics search;
};

/// When it is interrupted, it reports the smallest valid reason or repair so far, and returns.
/// Throws an `InputError` for a mistake in the program or the question.
/// With `kept`, which must be prepared for the question, it grounds only to verify, and for the steps of
/// other inputs.
Explanation explain(grounder::ast::Program program, const Question& question, Environment& environment,
                    const Optimiser& optimise, const RuleEditing& editing, ExplanationListener& listener,
                    const KeptGrounding* kept = nullptr);

}  // namespace hexane::analysis
