#include "hex/search/integer_answers.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "grounder/integers/kind.hpp"
#include "grounder/syntax/parser.hpp"
#include "grounder/theory/aspif.hpp"

namespace hexane::hex {

namespace {

/// By atom: whether it is one of the `guesses`, or an auxiliary atom that follows from them.
std::vector<bool> guesses_and_helpers(const grounder::GroundProgram& program,
                                      const std::function<bool(const grounder::Extension&)>& has_guesses,
                                      const grounder::SymbolTable& symbols) {
  std::vector<bool> is_included(program.atom_count);
  std::vector<bool> is_auxiliary(program.atom_count, true);
  for (const grounder::Extension& atoms : program.extensions) {
    for (const grounder::Literal atom : atoms.literals) {
      is_included[atom.variable()] = is_included[atom.variable()] || has_guesses(atoms);
      is_auxiliary[atom.variable()] =
          is_auxiliary[atom.variable()] && symbols.text(atoms.signature.name).starts_with('#');
    }
  }
  is_included[0] = false;
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
      const grounder::Rule rule = program.rules[index];
      const solver::Variable head = rule.is_choice || rule.head.size() != 1 ? 0 : rule.head[0].variable();
      if (head != 0 && is_auxiliary[head] && !is_included[head] &&
          std::ranges::any_of(rule.body,
                              [&](grounder::Literal one) -> bool { return is_included[one.variable()]; })) {
        is_included[head] = has_grown = true;
      }
    }
  }
  return is_included;
}

}  // namespace

MinimisedVariable read_minimised_variable(const std::string& text, grounder::SymbolTable& symbols) {
  if (const Symbol name = text.empty() ? Symbol() : grounder::parse_value(text, symbols);
      text.empty() || !name.is_none()) {
    return {name};
  }
  const std::size_t comma = text.rfind(',');
  const Symbol name = grounder::parse_value(text.substr(0, comma), symbols);
  const Symbol most = name.is_none() ? name : grounder::parse_value(text.substr(comma + 1), symbols);
  if (!most.is_integer()) {
    throw grounder::InputError(
        {}, fmt::format("--minimize-variable: '{}' is not a variable such as end or start(1)", text));
  }
  return {name, symbols.value(most)};
}

std::optional<std::vector<solver::Literal>> projection_for_differences(const Unit& unit,
                                                                       const grounder::SymbolTable& symbols) {
  if (unit.integers() == nullptr || unit.integers()->has_assignments() || !unit.integers()->has_variables()) {
    return std::nullopt;
  }
  const grounder::GroundProgram& program = unit.program();
  const auto has_guesses = [&](const grounder::Extension& atoms) {
    return symbols.text(atoms.signature.name).starts_with(grounder::theory_predicates::kTruth);
  };
  const bool has_any_guesses = std::ranges::any_of(program.extensions, has_guesses);
  if (!has_any_guesses && !unit.integers()->has_own_choices()) {
    return std::nullopt;
  }
  // The guess whether an atom in a body holds is no part of it, and nor is what only follows from that.
  std::vector<bool> counts = guesses_and_helpers(program, has_guesses, symbols);
  counts.flip();
  const auto set = [&](grounder::Literal literal, bool value) { counts[literal.variable()] = value; };
  for (const grounder::Constraint& constraint : program.constraints) {
    if (has_any_guesses && grounder::theory::is_written_atom(constraint, symbols)) {
      set(constraint.condition, false);
    }
  }
  for (const grounder::Extension& atoms : program.extensions) {
    if (!symbols.text(atoms.signature.name).starts_with('#')) {
      std::ranges::for_each(atoms.literals, [&](grounder::Literal atom) { set(atom, !has_guesses(atoms)); });
    }
  }
  std::ranges::for_each(program.shown_terms, [&](const auto& term) { set(term.literal, true); });
  for (const auto& [priority, terms] : program.costs) {
    std::ranges::for_each(terms, [&](const auto& term) { set(term.literal, true); });
  }
  std::vector<solver::Literal> literals;
  for (solver::Variable atom = 1; atom < unit.atom_count(); ++atom) {
    if (counts[atom]) {
      literals.push_back(unit.image(grounder::Literal::positive(atom)));
    }
  }
  return literals;
}

}  // namespace hexane::hex
