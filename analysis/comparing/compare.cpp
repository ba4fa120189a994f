#include "analysis/comparing/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "analysis/comparing/disagreements.hpp"
#include "analysis/comparing/testimony.hpp"
#include "analysis/mending/search.hpp"

namespace hexane::analysis {
namespace comparing {
namespace {

/// Otherwise a slip in `--show` would make any two programs the same.
void refuse_unknown_predicates(const std::deque<Pairing>& pairings, const grounder::SymbolTable& symbols) {
  std::set<grounder::Signature> known;
  for (const Pairing& pairing : pairings) {
    known.merge(predicates_of(pairing.program.lowered.program, true, symbols));
    known.merge(predicates_of(pairing.reference.lowered.program, true, symbols));
    std::ranges::for_each(pairing.domain, [&](Symbol atom) { known.insert(symbols.signature(atom)); });
  }
  for (const grounder::Signature predicate : pairings.front().compared) {
    if (!known.contains(predicate)) {
      throw grounder::InputError(
          {}, fmt::format("--show: neither program mentions {}", symbols.to_string(predicate)));
    }
  }
}

/// What it has found is in `verdict` even if it is interrupted.
void judge_input(const Pairing& pairing, StepLimit steps, Environment& environment,
                 Verdict::OnInput& on_input, Verdict& verdict) {
  Disagreements found;
  const auto keep_found = [&] {
    const auto is_less = [&](Symbol a, Symbol b) {
      return std::is_lt(environment.context.symbols.compare(a, b));
    };
    for (std::optional<Disagreement>& one : found) {
      if (one) {
        on_input.result = Verdict::Result::kDifferent;
        std::ranges::sort(one->facts, is_less);
        std::ranges::sort(one->answer_set, is_less);
        verdict.disagreements.push_back(std::move(*one));
      }
    }
  };
  try {
    find_disagreements(pairing, environment, found);
    for (std::optional<Disagreement>& one : found) {
      if (one) {
        add_steps(*one, pairing, steps, environment);
      }
    }
  } catch (const solver::Interrupted&) {
    keep_found();
    throw;
  }
  on_input.result = Verdict::Result::kSame;
  keep_found();
}

}  // namespace
}  // namespace comparing

Verdict::Result Verdict::result() const {
  if (std::ranges::count(inputs, Result::kDifferent, &OnInput::result) > 0) {
    return Result::kDifferent;
  }
  return inputs.empty() || std::ranges::count(inputs, Result::kUnknown, &OnInput::result) > 0
             ? Result::kUnknown
             : Result::kSame;
}

void compare(const ComparedTexts& texts, const CompareOptions& options, const Lowerer& lower,
             Environment& environment, Verdict& verdict, const std::function<void()>& on_news) {
  std::ranges::for_each(texts.inputs, [&](const auto& input) { verdict.inputs.push_back({input.name}); });
  try {
    std::deque<comparing::Pairing> pairings;
    std::ranges::for_each(texts.inputs, [&](const auto& input) {
      pairings.emplace_back(texts, input, options, lower, environment);
    });
    if (!options.shown.empty()) {
      comparing::refuse_unknown_predicates(pairings, environment.context.symbols);
    }
    for (std::size_t input = 0; input < pairings.size(); ++input) {
      comparing::judge_input(pairings[input], options.steps, environment, verdict.inputs[input], verdict);
      on_news();
    }
    if (options.suggestions > 0 && !verdict.disagreements.empty()) {
      mending::find_mends(texts.program, pairings, verdict.disagreements, options.suggestions, environment,
                          [&](std::vector<Suggestion> best) {
                            verdict.suggestions = std::move(best);
                            on_news();
                          });
    }
  } catch (const solver::Interrupted&) {
    verdict.is_interrupted = true;
  }
}

}  // namespace hexane::analysis
