#include "analysis/explanation_steps/telling/folding.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <utility>

#include "grounder/symbols/theory_atom.hpp"
#include "grounder/syntax/spelling.hpp"

namespace hexane::analysis {

using grounder::Symbol;
using grounder::SymbolTable;

namespace {

/// A fold in the making: the lowest and the highest value of each argument.
struct Box {
  std::vector<std::pair<Symbol, Symbol>> sides;
  std::size_t first = 0;
  std::size_t size = 1;
};

/// Requires that no box has an interval in `column` yet.
std::vector<Box> join_runs(std::vector<Box> boxes, std::size_t column) {
  constexpr std::size_t kShortestRun = 3;
  std::vector<Box> joined;
  std::map<std::vector<std::pair<Symbol, Symbol>>, std::map<std::int64_t, Box>> lines;
  for (Box& box : boxes) {
    if (const Symbol value = box.sides[column].first; value.is_small_integer()) {
      auto others = box.sides;
      others[column] = {};
      lines[others].emplace(value.small_value(), std::move(box));
    } else {
      joined.push_back(std::move(box));
    }
  }
  for (auto& [others, line] : lines) {
    for (auto start = line.begin(); start != line.end();) {
      Box run = start->second;
      auto end = std::next(start);
      for (; end != line.end() && end->first == run.sides[column].second.small_value() + 1; ++end) {
        run.sides[column].second = end->second.sides[column].first;
        run.first = std::min(run.first, end->second.first);
        run.size += end->second.size;
      }
      const bool is_long = std::cmp_greater_equal(std::distance(start, end), kShortestRun);
      joined.push_back(is_long ? run : start->second);
      start = is_long ? end : std::next(start);
    }
  }
  return joined;
}

std::string side_text(std::pair<Symbol, Symbol> side, const SymbolTable& symbols) {
  if (side.first == side.second) {
    return side.first.is_none() ? "_" : symbols.to_string(side.first);
  }
  return symbols.to_string(side.first) + ".." + symbols.to_string(side.second);
}

std::string box_text(grounder::Signature predicate, const Box& box, const SymbolTable& symbols) {
  std::vector<Symbol> arguments;
  std::ranges::for_each(box.sides, [&](const auto& side) { arguments.push_back(side.first); });
  if (std::optional<std::string> atom = grounder::theory_atom_text(predicate.name, arguments, symbols)) {
    return std::move(*atom);
  }
  std::vector<std::string> sides;
  std::ranges::for_each(box.sides, [&](const auto& side) { sides.push_back(side_text(side, symbols)); });
  const std::string name = fmt::format("{}{}", predicate.is_negated ? "-" : "", symbols.text(predicate.name));
  return sides.empty() ? name : fmt::format("{}({})", name, fmt::join(sides, ","));
}

Box box_of(const std::vector<Symbol>& arguments, std::size_t position) {
  Box box{.first = position};
  std::ranges::for_each(arguments, [&](Symbol value) { box.sides.emplace_back(value, value); });
  return box;
}

}  // namespace

bool AtomPattern::is_ground() const {
  return std::ranges::none_of(arguments, &Symbol::is_none);
}

std::string AtomPattern::text(const SymbolTable& symbols) const {
  return box_text(predicate, box_of(arguments, 0), symbols);
}

std::vector<Fold> fold(const std::vector<AtomPattern>& atoms, const SymbolTable& symbols) {
  std::map<grounder::Signature, std::vector<Box>> by_predicate;
  for (std::size_t position = 0; position < atoms.size(); ++position) {
    by_predicate[atoms[position].predicate].push_back(box_of(atoms[position].arguments, position));
  }
  std::vector<Fold> folds;
  for (auto& [predicate, boxes] : by_predicate) {
    std::ranges::stable_sort(boxes, {}, &Box::sides);
    boxes.erase(std::ranges::unique(boxes, {}, &Box::sides).begin(), boxes.end());
    for (std::size_t column = predicate.arity; column-- > 0 && boxes.size() > 1;) {
      boxes = join_runs(std::move(boxes), column);
    }
    for (const Box& box : boxes) {
      folds.push_back({box_text(predicate, box, symbols), box.first, box.size});
    }
  }
  std::ranges::sort(folds, {}, &Fold::first);
  return folds;
}

std::string listed(const std::vector<Fold>& folds, std::size_t most) {
  std::vector<std::string> texts;
  std::size_t rest = 0;
  for (const Fold& one : folds) {
    if (folds.size() <= most || texts.size() + 1 < most) {
      texts.push_back(one.text);
    } else {
      rest += one.size;
    }
  }
  if (rest > 0) {
    texts.push_back(fmt::format("{} more", rest));
  }
  if (texts.size() < 2) {
    return texts.empty() ? "" : texts[0];
  }
  return fmt::format("{} and {}", fmt::join(texts.begin(), texts.end() - 1, ", "), texts.back());
}

std::string listed(const std::vector<Symbol>& atoms, const SymbolTable& symbols) {
  std::vector<AtomPattern> patterns;
  std::ranges::for_each(atoms, [&](Symbol atom) { patterns.push_back(AtomPattern::of(atom, symbols)); });
  return listed(fold(patterns, symbols));
}

std::string spelled(Symbol value, const SymbolTable& symbols) {
  return value.kind() == Symbol::Kind::kString ? std::string(symbols.text(symbols.name(value)))
                                               : symbols.to_string(value);
}

std::size_t spelling_distance(Symbol one, Symbol other, const SymbolTable& symbols) {
  constexpr std::size_t kLongest = 60;
  const auto is_word = [](Symbol term) { return term.is_constant() || term.kind() == Symbol::Kind::kString; };
  const auto start_of = [&](Symbol word) { return symbols.text(symbols.name(word)).substr(0, kLongest); };
  return is_word(one) && is_word(other) ? grounder::edit_distance(start_of(one), start_of(other)) : 0;
}

std::string listed_values(std::vector<Symbol> values, const SymbolTable& symbols, Symbol wanted) {
  constexpr std::size_t kMost = 6;
  std::ranges::sort(values, [&](Symbol a, Symbol b) { return std::is_lt(symbols.compare(a, b)); });
  values.erase(std::ranges::unique(values).begin(), values.end());
  std::map<Symbol, std::size_t> distances;
  std::ranges::for_each(values,
                        [&](Symbol value) { distances[value] = spelling_distance(value, wanted, symbols); });
  std::ranges::stable_sort(values, {}, [&](Symbol value) { return distances[value]; });
  std::vector<Box> boxes;
  std::ranges::for_each(values, [&](Symbol value) { boxes.push_back(box_of({value}, boxes.size())); });
  std::vector<Fold> folds;
  for (const Box& box : join_runs(std::move(boxes), 0)) {
    folds.push_back({side_text(box.sides[0], symbols), box.first, box.size});
  }
  std::ranges::sort(folds, {}, &Fold::first);
  return listed(folds, kMost);
}

}  // namespace hexane::analysis
