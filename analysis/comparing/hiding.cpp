#include "analysis/comparing/hiding.hpp"

#include <algorithm>
#include <cctype>

namespace hexane::analysis::comparing {
namespace {

bool is_in_name(unsigned char character) {
  return std::isalnum(character) != 0 || character == '_' || character == '\'';
}

/// A name such as `node` is an ordinary word too, unless arguments or an arity follow.
std::string without_names(std::string_view text, const std::set<std::string_view>& names) {
  std::string result;
  while (!text.empty()) {
    const auto length = static_cast<std::size_t>(std::ranges::find_if_not(text, is_in_name) - text.begin());
    const std::string_view word = text.substr(0, std::max<std::size_t>(length, 1));
    text.remove_prefix(word.size());
    const bool is_code = text.starts_with('(') || text.starts_with('/') ||
                         !std::ranges::all_of(word, [](unsigned char one) { return std::islower(one) != 0; });
    result += is_code && names.contains(word) ? "..." : word;
  }
  return result;
}

}  // namespace

Argument without_rules(const Argument& argument, const std::string& opening, const Pairing& pairing,
                       const grounder::SymbolTable& symbols) {
  std::set<std::string_view> hidden;
  for (const grounder::Signature predicate :
       predicates_of(pairing.reference.lowered.program, true, symbols)) {
    hidden.insert(symbols.text(predicate.name));
  }
  std::ranges::for_each(pairing.compared,
                        [&](grounder::Signature one) { hidden.erase(symbols.text(one.name)); });
  for (const grounder::Signature predicate : predicates_of(pairing.program.lowered.program, true, symbols)) {
    hidden.erase(symbols.text(predicate.name));
  }
  Argument result;
  const auto say = [&](Step::Kind kind, const std::string& text) {
    if (!text.empty() && std::ranges::count(result.steps, text, &Step::text) == 0) {
      result.steps.push_back({.kind = kind, .text = text, .plain = text, .is_plain_enough = true});
    }
  };
  say(Step::Kind::kDerived, opening);
  for (const Step& step : argument.steps) {
    if (const std::string words = without_names(step.sentence.empty() ? step.comment : step.sentence, hidden);
        !words.empty()) {
      say(step.kind, "The reference says: " + words);
    }
  }
  say(Step::Kind::kViolated, opening.empty()
                                 ? "This is no answer set of the reference, or not an optimal one."
                                 : "The reference does not allow this.");
  result.steps.back().is_contradiction = true;
  for (std::size_t use = 0; use + 1 < result.steps.size(); ++use) {
    result.steps.back().uses.push_back(use);
  }
  return result;
}

}  // namespace hexane::analysis::comparing
