#include "tools/explain/step_lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "analysis/explanation_steps/telling/folding.hpp"

namespace hexane::tools {

std::string sentence_of(const analysis::Step& step) {
  std::vector<grounder::Symbol> numbers;
  for (const std::size_t use : step.uses) {
    numbers.push_back(grounder::Symbol::small_integer(static_cast<std::int64_t>(use) + 1));
  }
  return numbers.empty() ? step.text
                         : fmt::format("{} (by {})", step.text,
                                       analysis::listed_values(numbers, grounder::SymbolTable()));
}

std::vector<FactLine> fact_lines(const std::vector<analysis::DomainAtom>& atoms, bool shows_all,
                                 const grounder::SymbolTable& symbols) {
  constexpr std::size_t kLinesOnScreen = 10;
  std::vector<FactLine> lines;
  if (atoms.size() <= kLinesOnScreen) {
    std::ranges::for_each(
        atoms, [&](const auto& input) { lines.push_back({symbols.to_string(input.atom), input.location}); });
    return lines;
  }
  std::vector<analysis::AtomPattern> patterns;
  std::ranges::for_each(
      atoms, [&](const auto& input) { patterns.push_back(analysis::AtomPattern::of(input.atom, symbols)); });
  const std::vector<analysis::Fold> folds = analysis::fold(patterns, symbols);
  const bool joins_lines = !shows_all && folds.size() > kLinesOnScreen;
  std::map<grounder::Signature, std::size_t> numbers;
  std::vector<std::vector<analysis::Fold>> groups;
  for (const analysis::Fold& one : folds) {
    const std::size_t group =
        joins_lines ? numbers.try_emplace(patterns[one.first].predicate, groups.size()).first->second
                    : groups.size();
    groups.resize(std::max(groups.size(), group + 1));
    groups[group].push_back(one);
  }
  for (const std::vector<analysis::Fold>& group : groups) {
    lines.push_back({analysis::listed(group), atoms[group[0].first].location});
  }
  return lines;
}

}  // namespace hexane::tools
