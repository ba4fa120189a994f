#include "hex/search/guesses.hpp"

#include <algorithm>
#include <cstdint>
#include <map>

namespace hexane::hex {

namespace {

std::vector<bool> find_guessed_atoms(const grounder::GroundProgram& program) {
  std::vector<bool> is_chosen(program.atom_count);
  std::vector<bool> is_negated(program.atom_count);
  bool has_choice = false;
  for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
    const grounder::Rule rule = program.rules[index];
    if (rule.is_choice || rule.head.size() > 1) {
      has_choice = true;
      std::ranges::for_each(rule.head, [&](solver::Literal atom) { is_chosen[atom.variable()] = true; });
    } else if (!has_choice && !rule.head.empty()) {
      for (const solver::Literal literal : rule.body) {
        is_negated[literal.variable()] = is_negated[literal.variable()] || !literal.is_positive();
      }
    }
  }
  return has_choice ? is_chosen : is_negated;
}

}  // namespace

solver::Guesses describe_guesses(const Unit& unit, const grounder::SymbolTable& symbols) {
  std::vector<bool> is_guessed = find_guessed_atoms(unit.program());
  solver::Guesses guesses;
  std::vector<grounder::Tuple> arguments;
  const auto add = [&](solver::Literal atom, std::size_t kind, grounder::Tuple tuple) {
    if (atom.is_positive() && unit.knows(atom) && is_guessed[atom.variable()]) {
      is_guessed[atom.variable()] = false;
      guesses.literals.push_back(unit.image(atom));
      guesses.kinds.push_back(static_cast<std::uint32_t>(kind));
      arguments.push_back(tuple);
    }
  };
  const std::vector<grounder::Extension>& extensions = unit.program().extensions;
  for (std::size_t kind = 0; kind < extensions.size(); ++kind) {
    for (grounder::Row row = 0; row < extensions[kind].literals.size(); ++row) {
      add(extensions[kind].literal(row), kind, extensions[kind].arguments(row));
    }
  }
  for (solver::Variable nameless = 1; nameless < is_guessed.size(); ++nameless) {
    add(solver::Literal::positive(nameless), extensions.size(), {});
  }

  const auto is_less = [&](Symbol left, Symbol right) { return std::is_lt(symbols.compare(left, right)); };
  std::map<Symbol, std::uint32_t, decltype(is_less)> numbers(is_less);
  for (const grounder::Tuple tuple : arguments) {
    std::ranges::for_each(tuple, [&](Symbol argument) { numbers.try_emplace(argument); });
  }
  for (auto& [argument, number] : numbers) {
    number = guesses.subject_count++;
  }
  std::vector<std::uint32_t> subjects;
  for (const grounder::Tuple tuple : arguments) {
    subjects.clear();
    std::ranges::for_each(tuple, [&](Symbol argument) { subjects.push_back(numbers.at(argument)); });
    guesses.subjects.push_back(subjects);
  }
  return guesses;
}

}  // namespace hexane::hex
