#include "analysis/grounding/input_grounding.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "analysis/grounding/guards.hpp"
#include "grounder/ground.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;

using grounder::Literal;
using Change = Demand::Change;

namespace {

/// Calls `visit` with each atom of the predicates in `wanted`, and its literal.
template <typename Visit>
void for_each_atom(const grounder::GroundProgram& program, const std::set<Signature>& wanted,
                   grounder::SymbolTable& symbols, const Visit& visit) {
  grounder::for_each_atom(
      program, symbols, [&](Signature predicate) { return wanted.contains(predicate); }, visit);
}

}  // namespace

InputGrounding::InputGrounding(const OpenProgram& open, Fixed fixed, Environment& environment)
    : open_(open),
      fixed_(fixed),
      symbols_(environment.context.symbols),
      index_(open.program, open.domain.predicates(symbols_), environment.sources),
      stand_in_name_(symbols_.intern("#changed")) {
  ast::Program program = open.program;
  grounder::GroundingOptions options{.forbids_contradictions = false};
  for (const DomainAtom& atom : open.domain.atoms()) {
    if (!is_fixed(atom)) {
      inputs_.add(atom);
      options.open_atoms.push_back(atom.atom);
      continue;
    }
    underdefined_.insert(symbols_.signature(atom.atom));
    if (atom.is_given) {
      program.facts.push_back({atom.atom, atom.location});
    }
  }
  underdefined_ = index_.graph().dependents(std::move(underdefined_));
  std::ranges::for_each(program.facts, [&](const ast::Fact& fact) { written_facts_.insert(fact.atom); });

  // Guarded rules derive no facts, and without these the grounding might not end. So they are found first.
  for (const grounder::Extension& atoms :
       grounder::ground(program, environment.context, environment.sources, options).extensions) {
    for (grounder::Row row = 0; underdefined_.contains(atoms.signature) && row < atoms.size; ++row) {
      if (atoms.literal(row) == grounder::kTrue) {
        const Symbol atom = symbols_.atom(atoms.signature, atoms.arguments(row));
        derived_facts_.insert(atom);
        program.facts.push_back({atom, {}});
        if (!atoms.births.step_starts.empty()) {
          program.births[atom] = atoms.births.of(row);
        }
      }
    }
  }
  program.statements.clear();
  for (std::size_t position = 0; position < index_.rules().size(); ++position) {
    add_guarded(
        index_.rules()[position], position, stand_in_name_,
        [&](const WrittenAtom& atom, bool) { return underdefined_.contains(atom.signature); }, symbols_,
        program.statements);
  }
  program_ = grounder::ground(std::move(program), environment.context, environment.sources, options);
  add_stand_ins();
}

void InputGrounding::add_stand_ins() {
  std::map<Symbol, Literal> uncertain;
  for_each_atom(program_, underdefined_, symbols_, [&](Symbol atom, Literal literal) {
    if (literal != grounder::kTrue) {
      uncertain.emplace(atom, literal);
    }
  });
  for (const auto& [atom, literal] : uncertain) {
    add_stand_in(atom, literal);
  }
  // An uncertain atom is in its instances itself, so its guards stay false.
  for_each_atom(program_, {{stand_in_name_, 1}}, symbols_, [&](Symbol guard, Literal literal) {
    if (const Symbol subject = symbols_.arguments(guard)[0]; !uncertain.contains(subject)) {
      add_stand_in(subject, literal);
    }
  });
}

void InputGrounding::add_stand_in(Symbol subject, Literal atom) {
  if (!subject.is_integer()) {
    const std::optional<InputLiteral> input = open_.domain.find(subject);
    const bool has_rules = !index_.rules_for(symbols_.signature(subject)).empty();
    if (!(input && is_fixed(open_.domain[*input])) && (!has_rules || written_facts_.contains(subject))) {
      return;  // no input can change it
    }
  }
  const Symbol name = symbols_.function(stand_in_name_, {&subject, 1});
  const Literal stand_in = program_.add_atom();
  inputs_.add({name});
  program_.inputs.push_back({name, stand_in});
  program_.rules.add({.head = {&atom, 1}, .body = {&stand_in, 1}});
}

Demand InputGrounding::demand_for(Symbol atom, Change change) const {
  const grounder::Tuple arguments = symbols_.arguments(atom);
  return {symbols_.signature(atom), {arguments.begin(), arguments.end()}, change};
}

InputLiterals InputGrounding::translate(const InputLiterals& reason) const {
  std::set<InputLiteral> literals;
  TopDownSearch search(index_);
  for (const InputLiteral literal : reason) {
    const Symbol name = inputs_[literal].atom;
    const Symbol subject = symbols_.name(name) == stand_in_name_ ? symbols_.arguments(name)[0] : name;
    if (subject == name || written_facts_.contains(subject)) {
      literals.insert(open_.domain.find(subject).value());
    } else if (subject.is_integer()) {
      search.add_bulk(static_cast<std::size_t>(subject.small_value()));
    } else {
      search.add(demand_for(subject, derived_facts_.contains(subject) ? Change::kLoss : Change::kGain));
    }
  }

  std::map<Signature, std::vector<const Demand*>> with_open_arguments;
  const std::set<Demand>& demands = search.close();
  for (const Demand& demand : demands) {
    if (std::ranges::any_of(demand.arguments, &Symbol::is_none)) {
      with_open_arguments[demand.signature].push_back(&demand);
    }
  }
  for (const InputLiteral literal : open_.domain.input()) {
    const DomainAtom& input = open_.domain[literal];
    const Demand exact = demand_for(input.atom, input.is_given ? Change::kLoss : Change::kGain);
    const auto covers = [&](const Demand* demand) {
      return demand->change == exact.change && demand->matches(input.atom, symbols_);
    };
    if (is_fixed(input) &&
        (demands.contains(exact) || std::ranges::any_of(with_open_arguments[exact.signature], covers))) {
      literals.insert(literal);
    }
  }
  return {literals.begin(), literals.end()};
}

}  // namespace hexane::analysis
