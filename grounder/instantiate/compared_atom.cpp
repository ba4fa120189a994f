#include "grounder/instantiate/compared_atom.hpp"

#include <algorithm>
#include <ranges>

namespace hexane::grounder {

namespace {

/// The other goals that have the variable, each as often as it does.
std::vector<std::uint32_t> other_readers(Register variable, std::uint32_t position, const FlatRule& rule) {
  std::vector<std::uint32_t> readers;
  for (std::uint32_t goal = 0; goal < rule.body.size(); ++goal) {
    const auto count = std::ranges::count(rule.body[goal].operands, variable) - (goal == position ? 1 : 0);
    readers.insert(readers.end(), static_cast<std::size_t>(count), goal);
  }
  return readers;
}

}  // namespace

std::optional<ComparedAtom> ComparedAtom::at(std::uint32_t position, const FlatRule& rule,
                                             const Binding& binding) {
  const Registers& operands = rule.body[position].operands;
  std::optional<ComparedAtom> found;
  for (std::uint32_t column = 0; column < operands.size(); ++column) {
    const Register variable = operands[column];
    if (binding.has(variable)) {
      continue;
    }
    const std::vector<std::uint32_t> readers = other_readers(variable, position, rule);
    if (readers.size() > (found ? 0 : 1) || std::ranges::any_of(rule.head, [&](const FlatAtom& head) {
          return std::ranges::count(head.arguments, variable) > 0;
        })) {
      return std::nullopt;
    }
    if (readers.empty()) {
      continue;
    }
    const Goal& test = rule.body[readers[0]];
    if (test.kind != Goal::Kind::kCompare || test.comparison == Comparison::kEqual) {
      return std::nullopt;
    }
    const bool is_left = test.operands[0] == variable;
    found = {column, readers[0], is_left ? test.comparison : mirrored(test.comparison),
             test.operands[is_left ? 1 : 0]};
  }
  return found;
}

Literals RunningDisjunctions::passing(std::span<const Row> rows, Symbol limit, const SymbolTable& symbols,
                                      RuleWriter& writer) {
  Chains& chains = chains_[rows.data()];
  result_.clear();
  const auto add_end = [&](const auto& from_end, std::vector<Literal>& chain, Comparison comparison) {
    const auto passes = [&](Row row) {
      return holds(comparison, relation_[row][atom_.column], limit, symbols);
    };
    const auto count =
        static_cast<std::size_t>(std::ranges::partition_point(from_end, passes) - from_end.begin());
    while (chain.size() <= count) {
      chain.push_back(
          writer.disjunction({chain.back(), relation_.literal(from_end.begin()[std::ssize(chain) - 1])}));
    }
    if (chain[count] != kFalse) {
      result_.push_back(chain[count]);
    }
  };
  using enum Comparison;
  const Comparison comparison = atom_.comparison;
  if (comparison != kGreater && comparison != kGreaterEqual) {
    add_end(rows, chains.from_below, comparison == kNotEqual ? kLess : comparison);
  }
  if (comparison != kLess && comparison != kLessEqual) {
    add_end(std::views::reverse(rows), chains.from_above, comparison == kNotEqual ? kGreater : comparison);
  }
  return result_;
}

}  // namespace hexane::grounder
