#include "hex/units/evaluation_graph.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "solver/support/jagged_array.hpp"
#include "solver/support/strong_components.hpp"

namespace hexane::hex {
namespace {

namespace ast = grounder::ast;
using Node = std::uint32_t;

bool invents_values(const ast::ExternalAtom& atom, const ast::Body& body) {
  grounder::Variables bound;
  for (const ast::Literal& literal : body.literals) {
    if (literal.is_positive_atom()) {
      bound.add(literal);
    }
  }
  return atom.sign == ast::Sign::kPositive &&
         (grounder::Variables(atom.outputs).without(bound).size() > 0 ||
          std::ranges::any_of(atom.outputs, grounder::has_anonymous_variable));
}

bool is_monotonic(const Use& use) {
  for (std::size_t position = 0; position < use.description.is_predicate.size(); ++position) {
    if (use.description.is_predicate[position] && !use.properties.monotonic.contains(position)) {
      return use.properties.is_atom_level_linear;
    }
  }
  return true;
}

/// Finds the sources that each rule and predicate depends on. A *cut* is the input of a splitting atom.
class Cuts {
 public:
  using Set = std::set<std::uint32_t>;

  Cuts(const RuleIndex& index, Splitting splitting, SourceRegistry& sources)
      : index_(index), splitting_(splitting), sources_(sources), splitting_atoms_(index.rules().size()) {
    const Node node_count = index.graph().node_count();
    const solver::Edges edges = tied_dependencies();
    components_ = solver::strong_components(node_count, edges);
    cuts_.resize(components_.count);

    std::vector<std::pair<Node, Node>> members;
    for (Node node = 0; node < node_count; ++node) {
      members.emplace_back(components_.of_node[node], node);
    }
    std::ranges::sort(members);
    const solver::JaggedArray<Node> successors(node_count, edges);
    for (const auto& [component, node] : members) {
      for (const Node successor : successors[node]) {
        if (const Node other = components_.of_node[successor]; other != component) {
          cuts_[component].insert(cuts_[other].begin(), cuts_[other].end());
        }
      }
      if (node < index.rules().size()) {
        add_own(node, cuts_[component]);
      }
    }
  }

  const Set& of_rule(std::size_t rule) const { return cuts_[components_.of_node[rule]]; }
  const std::set<grounder::Location>& splitting_atoms(std::size_t rule) const {
    return splitting_atoms_[rule];
  }

 private:
  // The rules of a predicate share a component with it. So do all weak constraints, whose tuples form one
  // set, and all constraints that are no rules.
  solver::Edges tied_dependencies() const {
    solver::Edges edges = index_.graph().edges();
    std::optional<Node> first_weak;
    std::optional<Node> first_other;
    const auto tie = [&](Node a, Node b) { edges.insert(edges.end(), {{a, b}, {b, a}}); };
    for (Node node = 0; node < index_.rules().size(); ++node) {
      const RuleAtoms& rule = index_.rules()[node];
      for (const WrittenAtom& head : rule.heads) {
        tie(node, index_.graph().node_of(head.signature));
      }
      if (rule.statement.is_weak() || rule.statement.kind == ast::Statement::Kind::kOtherConstraint) {
        std::optional<Node>& first = rule.statement.is_weak() ? first_weak : first_other;
        first = first.value_or(node);
        tie(node, *first);
      }
    }
    return edges;
  }

  void add_own(Node node, Set& cuts) {
    const RuleAtoms& rule = index_.rules()[node];
    const auto is_recursive = [&](Signature predicate) {
      return components_.of_node[index_.graph().node_of(predicate)] == components_.of_node[node];
    };
    const auto is_guessed = [&](Signature predicate) { return index_.graph().is_guessed(predicate); };
    for (std::size_t position = 0; position < rule.source_inputs.size(); ++position) {
      const ast::ExternalAtom& atom = rule.statement.body.externals[position];
      const std::vector<Signature>& inputs = rule.source_inputs[position];
      const Use& use = sources_[sources_.describe(atom).use];
      const bool is_worth_it =
          splitting_ == Splitting::kExpensive ? !use.description.is_cheap_to_bound : !is_monotonic(use);
      if (is_worth_it && invents_values(atom, rule.statement.body) &&
          std::ranges::none_of(inputs, is_recursive) && std::ranges::any_of(inputs, is_guessed)) {
        cuts.insert(numbers_.try_emplace({inputs.begin(), inputs.end()}, numbers_.size()).first->second);
        splitting_atoms_[node].insert(atom.location);
      }
    }
  }

  const RuleIndex& index_;
  Splitting splitting_;
  SourceRegistry& sources_;
  solver::StrongComponents components_;
  std::vector<Set> cuts_;  // by component
  std::map<std::set<Signature>, std::uint32_t> numbers_;
  std::vector<std::set<grounder::Location>> splitting_atoms_;  // by rule
};

/// The value of such an atom depends on whether the grounding has a rule for it, which splitting would
/// change.
bool declares_value(const ast::Statement& statement, grounder::SymbolTable& symbols) {
  return statement.kind == ast::Statement::Kind::kExternal &&
         statement.terms[0].value != Symbol::constant(symbols.intern("false"));
}

}  // namespace

bool may_split(const ast::Program& program) {
  return std::ranges::any_of(program.statements, [](const ast::Statement& rule) {
    return std::ranges::any_of(
        rule.body.externals, [&](const ast::ExternalAtom& atom) { return invents_values(atom, rule.body); });
  });
}

EvaluationGraph::EvaluationGraph(const ast::Program& program, Splitting splitting, SourceRegistry& sources,
                                 const std::set<Signature>& open)
    : index_(program, open, sources) {
  grounder::SymbolTable& symbols = sources.context().symbols;
  const std::vector<RuleAtoms>& rules = index_.rules();
  const Cuts cuts(index_, splitting, sources);

  // A subset is smaller, so this order puts each unit after those that it depends on.
  std::map<std::pair<std::size_t, Cuts::Set>, std::size_t> numbers{{{}, 0}};
  const auto key_of = [&](std::size_t rule) {
    return std::pair(cuts.of_rule(rule).size(), cuts.of_rule(rule));
  };
  const auto is_output = [&](std::size_t rule) {
    return !rules[rule].statement.is_rule() && !rules[rule].statement.is_weak();
  };
  bool can_split = true;
  for (std::size_t rule = 0; rule < rules.size(); ++rule) {
    if (!is_output(rule)) {
      numbers.try_emplace(key_of(rule));
    }
    can_split = can_split && (cuts.of_rule(rule).empty() || !declares_value(rules[rule].statement, symbols));
  }
  for (auto& [key, number] : numbers) {
    if (can_split || units_.empty()) {
      units_.push_back({.program = {.constants = program.constants, .births = program.births}});
    }
    number = units_.size() - 1;
  }

  std::map<Signature, std::size_t> owners;
  for (std::size_t rule = 0; rule < rules.size(); ++rule) {
    if (rules[rule].statement.kind == ast::Statement::Kind::kHeuristic) {
      continue;
    }
    const std::size_t unit = is_output(rule) ? units_.size() - 1 : numbers.at(key_of(rule));
    add_rule(rule, unit, owners);
    if (can_split && !is_output(rule)) {
      units_[unit].splitting_atoms.insert(cuts.splitting_atoms(rule).begin(),
                                          cuts.splitting_atoms(rule).end());
    }
  }
  for (const Signature predicate : index_.predicates()) {
    units_[owners[predicate]].defined.insert(predicate);
  }
  add_heuristics(owners);
  for (const ast::Fact& fact : program.facts) {
    units_[owners.at(symbols.signature(fact.atom))].program.facts.push_back(fact);
  }
  units_.back().program.shown = program.shown;
  units_.back().program.projected = program.projected;
  pass_on(owners);
}

void EvaluationGraph::add_rule(std::size_t position, std::size_t unit,
                               std::map<Signature, std::size_t>& owners) {
  const RuleAtoms& rule = index_.rules()[position];
  units_[unit].program.statements.push_back(rule.statement);
  units_[unit].rules.push_back(position);
  std::ranges::for_each(rule.heads, [&](const WrittenAtom& head) { owners[head.signature] = unit; });
  if (rule.statement.is_weak()) {
    cost_unit_ = unit;
  }
}

// Advice is of use only in the unit that guesses its atom, so each goes to the first that sees all it reads.
void EvaluationGraph::add_heuristics(std::map<Signature, std::size_t>& owners) {
  for (std::size_t position = 0; position < index_.rules().size(); ++position) {
    if (const RuleAtoms& rule = index_.rules()[position];
        rule.statement.kind == ast::Statement::Kind::kHeuristic) {
      std::size_t unit = 0;
      for (const auto* atoms : {&rule.plain, &rule.bulk}) {
        std::ranges::for_each(
            *atoms, [&](const WrittenAtom& atom) { unit = std::max(unit, owners.at(atom.signature)); });
      }
      add_rule(position, unit, owners);
    }
  }
}

void EvaluationGraph::pass_on(const std::map<Signature, std::size_t>& owners) {
  const ast::Program& last = units_.back().program;
  std::set<Signature> needed =
      last.shown ? std::set(last.shown->begin(), last.shown->end()) : index_.predicates();
  if (last.projected) {
    needed.insert(last.projected->begin(), last.projected->end());
  }
  for (std::size_t number = units_.size() - 1; number > 0; --number) {
    EvaluationUnit& unit = units_[number];
    for (const std::size_t position : unit.rules) {
      const RuleAtoms& rule = index_.rules()[position];
      for (const auto* atoms : {&rule.plain, &rule.bulk}) {
        for (const WrittenAtom& atom : *atoms) {
          needed.insert(atom.signature);
          unit.predecessors.insert(owners.at(atom.signature));
        }
      }
    }
    unit.predecessors.erase(number);
    std::erase_if(needed, [&](Signature predicate) { return unit.defined.contains(predicate); });
    units_[number - 1].passed_on = needed;
  }
}

}  // namespace hexane::hex
