#include "tools/explain/step_lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "analysis/explanation_steps/telling/folding.hpp"
#include "analysis/words/rows.hpp"
#include "tools/printers/quoting.hpp"

namespace hexane::tools {

namespace {

constexpr std::size_t kLinesOnScreen = 10;

/// Takes the rows out of `atoms`. Beyond `most` lines, it only counts them.
std::vector<FactLine> take_rows(std::vector<analysis::DomainAtom>& atoms, std::size_t most,
                                const grounder::Context& context) {
  std::vector<FactLine> lines;
  std::map<std::string, std::size_t> further;  // by file
  std::erase_if(atoms, [&](const analysis::DomainAtom& input) {
    const auto table = context.tables.find(context.symbols.name(input.atom));
    if (table != context.tables.end() && lines.size() < most) {
      lines.push_back(fact_line(input, {}, context));
    } else if (table != context.tables.end()) {
      ++further[context.files.name(table->second.file)];
    }
    return table != context.tables.end();
  });
  for (const auto& [file, count] : further) {
    lines.push_back({fmt::format("{} more {} of {}", count, count == 1 ? "row" : "rows", file)});
  }
  return lines;
}

}  // namespace

FactLine fact_line(const analysis::DomainAtom& input, const analysis::AtomSentences& sentences,
                   const grounder::Context& context) {
  if (std::optional<std::string> row = analysis::row_line(input.atom, input.location, context)) {
    return {printable(*row)};
  }
  const auto sentence = sentences.find(input.atom);
  return {sentence == sentences.end() ? context.symbols.to_string(input.atom) : printable(sentence->second),
          input.location};
}

std::vector<StepNote> notes_of(const analysis::Step& step, bool is_plain, bool shows_all,
                               const grounder::Context& context) {
  constexpr std::size_t kRowsPerStep = 3;
  std::vector<StepNote> notes;
  if (!step.instance.empty() && step.rule.is_known() && !(is_plain && step.is_plain_enough)) {
    notes.push_back({context.files.place(step.rule), step.instance, true});
  }
  for (const std::string* words : {&step.comment, &step.sentence}) {
    if (!is_plain && !words->empty()) {
      notes.push_back({"", "% " + *words});
    }
  }
  std::vector<analysis::DomainAtom> facts;
  std::ranges::for_each(step.facts, [&](const grounder::ast::Fact& fact) {
    facts.push_back({fact.atom, true, fact.location});
  });
  for (FactLine& row : take_rows(facts, shows_all ? facts.size() : kRowsPerStep, context)) {
    notes.push_back({"", std::move(row.text)});
  }
  std::vector<grounder::Symbol> others;
  std::ranges::transform(facts, std::back_inserter(others), &analysis::DomainAtom::atom);
  const auto is_shown = [&](grounder::Symbol fact) {
    const std::string text = context.symbols.to_string(fact);
    return step.instance.find(text) != std::string::npos || step.text.find(text) != std::string::npos;
  };
  if (!is_plain && !std::ranges::all_of(others, is_shown)) {
    notes.push_back({"", "with " + analysis::listed(others, context.symbols)});
  }
  return notes;
}

std::string sentence_of(const analysis::Step& step, bool is_plain) {
  const std::string& text = is_plain ? step.plain : step.text;
  std::vector<grounder::Symbol> numbers;
  for (const std::size_t use : step.uses) {
    numbers.push_back(grounder::Symbol::small_integer(static_cast<std::int64_t>(use) + 1));
  }
  return numbers.empty()
             ? text
             : fmt::format("{} (by {})", text, analysis::listed_values(numbers, grounder::SymbolTable()));
}

std::vector<FactLine> fact_lines(const std::vector<analysis::DomainAtom>& all, bool shows_all,
                                 const analysis::AtomSentences& sentences, const grounder::Context& context) {
  const grounder::SymbolTable& symbols = context.symbols;
  std::vector<analysis::DomainAtom> atoms = all;
  std::vector<FactLine> lines = take_rows(atoms, shows_all ? all.size() : kLinesOnScreen, context);
  const bool are_few = atoms.size() <= kLinesOnScreen;
  std::erase_if(atoms, [&](const analysis::DomainAtom& input) {
    const bool has_own_line = are_few || sentences.contains(input.atom);
    if (has_own_line) {
      lines.push_back(fact_line(input, sentences, context));
    }
    return has_own_line;
  });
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
