#include "tools/control/aspif_steps.hpp"

#include <algorithm>

namespace hexane::tools {

using grounder::NamedLiteral;

std::vector<grounder::Literal> AspifSteps::add(const grounder::AspifStep& step) {
  grounder::SymbolTable& symbols = control_.context().symbols;
  const grounder::GroundProgram& program = step.program;
  std::vector<NamedLiteral> names;
  std::vector<NamedLiteral> terms;
  grounder::for_each_atom(
      program, symbols, [](grounder::Signature /*predicate*/) { return true; },
      [&](grounder::Symbol atom, Literal literal) { names.push_back({atom, literal}); });
  for (const auto& [text, literal] : program.shown_terms) {
    const grounder::Symbol value =
        names_atoms_ ? grounder::parse_value(symbols.to_string(text), symbols) : text;
    if (value.is_none()) {
      throw grounder::InputError({}, "this aspif shows '" + symbols.to_string(text) + "', which is no term");
    }
    if (names_atoms_ && value.is_atomic() && symbols.name(value) != grounder::kEmptyName) {
      control_.steps().make_room_for(symbols.signature(value));
      names.push_back({value, literal});
    } else {
      terms.push_back({value, literal});
    }
  }

  RuleBatch batch = control_.begin_rules("<aspif>");
  const auto images_of = [&](grounder::Literals literals) {
    std::vector<Literal> images;
    std::ranges::for_each(literals, [&](Literal literal) { images.push_back(image(literal)); });
    return images;
  };
  try {
    add_atoms(step, names, batch);
    for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
      const grounder::Rule rule = program.rules[index];
      batch.add_rule({rule.is_choice, images_of(rule.head), images_of(rule.body), rule.weights, rule.bound});
    }
    std::ranges::for_each(
        terms, [&](const NamedLiteral& term) { batch.rules.show(term.name, image(term.literal)); });
    if (program.projection) {
      batch.rules.add_projection(images_of(*program.projection));
    }
    add_directives(step, batch);
  } catch (const grounder::InputError&) {
    control_.end_rules(std::move(batch));
    throw;
  }
  control_.end_rules(std::move(batch));
  return images_of(step.assumptions);
}

void AspifSteps::add_atoms(const grounder::AspifStep& step, const std::vector<NamedLiteral>& names,
                           RuleBatch& batch) {
  const grounder::SymbolTable& symbols = control_.context().symbols;
  images_.assign(step.program.atom_count, std::nullopt);
  images_[0] = grounder::kTrue;
  for (const auto& [number, atom] : step.numbers) {
    if (const auto known = atoms_.find(number); known != atoms_.end()) {
      images_[atom.variable()] = known->second;
    }
  }
  std::vector<std::pair<Literal, Literal>> aliases;
  for (const auto& [name, literal] : names) {
    const Literal atom = batch.add_atom(name, symbols);
    if (literal == grounder::kTrue) {
      atom == grounder::kTrue ? void() : batch.add_fact({name, atom});
    } else if (literal.is_positive() && !images_[literal.variable()] &&
               atom.variable() >= batch.added.atoms.begin) {
      images_[literal.variable()] = atom;
    } else {
      aliases.emplace_back(atom, literal);
    }
  }
  std::ranges::for_each(images_,
                        [&](std::optional<Literal>& one) { one = one ? *one : batch.rules.add_atom({}); });
  std::ranges::for_each(step.numbers, [&](const auto& one) { atoms_[one.first] = image(one.second); });
  for (const auto& [atom, literal] : aliases) {
    if (const Literal body = image(literal); body != atom) {
      batch.add_rule({.head = {&atom, 1}, .body = {&body, 1}});
    }
  }
}

void AspifSteps::add_directives(const grounder::AspifStep& step, RuleBatch& batch) const {
  const grounder::GroundProgram& program = step.program;
  for (const auto& [priority, costs] : program.costs) {
    batch.add_cost(priority, {grounder::kTrue, 0});
    for (const auto& [literal, weight] : costs) {
      batch.add_cost(priority, {image(literal), weight});
    }
  }
  for (const grounder::ExternalDeclaration& external : program.externals) {
    batch.for_other_rule().declare_external(image(external.atom.literal), external.value);
  }
  std::ranges::for_each(step.released, [&](Literal atom) { batch.for_other_rule().release(image(atom)); });
  for (grounder::Heuristic heuristic : program.heuristics) {
    heuristic.atom = image(heuristic.atom);
    batch.rules.add_heuristic(heuristic, std::array{image(heuristic.condition)});
  }
  for (const grounder::Constraint& constraint : program.constraints) {
    batch.for_other_rule().add_constraint(*constraint.kind, constraint.atom,
                                          std::array{image(constraint.condition)});
  }
}

}  // namespace hexane::tools
