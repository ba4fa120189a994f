#include "analysis/queries/witness.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

namespace hexane::analysis {

using grounder::Rule;

WitnessGeneraliser::WitnessGeneraliser(const hex::Unit& unit, std::vector<std::size_t> positions,
                                       std::size_t atom_count)
    : unit_(unit),
      program_(unit.program()),
      positions_(std::move(positions)),
      atom_count_(atom_count),
      graph_(program_),
      successors_(graph_.node_count, graph_.edges),
      derivations_(unit),
      values_(program_.atom_count) {
  classify_atoms();
}

void WitnessGeneraliser::classify_atoms() {
  is_guess_.resize(program_.atom_count);
  follows_input_.resize(program_.atom_count);
  std::vector<Literal> atoms;
  for (solver::Variable atom = 0; atom < program_.atom_count; ++atom) {
    atoms.push_back(Literal::positive(atom));
    is_computed_.push_back(is_computed(atoms.back()));
  }
  std::ranges::for_each(program_.inputs,
                        [&](const auto& input) { follows_input_[input.literal.variable()] = true; });
  std::ranges::for_each(graph_.fragile_atoms, [&](solver::Variable atom) { is_guess_[atom] = true; });
  std::ranges::sort(atoms, {}, [&](Literal atom) { return graph_.components[atom.variable()]; });
  for (const Literal atom : atoms) {
    for (const std::uint32_t index : derivations_.rules_of(atom)) {
      const Rule rule = program_.rules[index];
      if (rule.is_choice || rule.head.size() > 1) {
        is_guess_[atom.variable()] = true;
      } else if (is_computed_[atom.variable()] && std::ranges::any_of(rule.body, [&](Literal part) {
                   return follows_input_[part.variable()];
                 })) {
        follows_input_[atom.variable()] = true;
      }
    }
  }
}

void WitnessGeneraliser::describe_guesses(solver::LocalSearch& search) const {
  std::vector<Literal> nogood;
  for (std::uint32_t index = 0; index < program_.rules.size(); ++index) {
    const Rule rule = program_.rules[index];
    bool may_fire = !rule.is_choice && rule.weights.empty();
    bool is_hard = true;
    nogood.clear();
    const auto add = [&](Literal literal, bool is_head) {
      if (is_guess_[literal.variable()]) {
        nogood.push_back(unit_.image(literal));
      } else if (!unit_.holds(literal)) {
        (follows_input_[literal.variable()] && !is_head ? is_hard : may_fire) = false;
      }
    };
    std::ranges::for_each(rule.head, [&](Literal head) { add(~head, true); });
    std::ranges::for_each(rule.body, [&](Literal literal) { add(literal, false); });
    if (may_fire) {
      search.add(nogood, is_hard);
    }
  }
}

// A disjunction whose heads have no other rule is a guess like any other.
bool WitnessGeneraliser::is_computed(Literal atom) const {
  const auto is_beside = [&](Literal other) {
    return graph_.components[other.variable()] == graph_.components[atom.variable()];
  };
  const auto has_one_rule = [&](Literal head) { return derivations_.rules_of(head).size() == 1; };
  return !derivations_.rules_of(atom).empty() &&
         std::ranges::all_of(derivations_.rules_of(atom), [&](std::uint32_t index) {
           const Rule rule = program_.rules[index];
           return rule.weights.empty() && std::ranges::none_of(rule.body, is_beside) &&
                  (rule.is_choice || rule.head.size() == 1 || std::ranges::all_of(rule.head, has_one_rule));
         });
}

// Whatever these become, the rest of the program extends them to an answer set; see `Relevance`.
void WitnessGeneraliser::find_needed_atoms(solver::Literals goal) {
  goal_.emplace(goal.begin(), goal.end());
  std::vector<std::uint32_t> open = graph_.constraints;
  open.insert(open.end(), graph_.fragile_atoms.begin(), graph_.fragile_atoms.end());
  std::ranges::transform(goal, std::back_inserter(open), &Literal::variable);
  std::vector<bool> is_reached(graph_.node_count);
  needed_.clear();
  while (!open.empty()) {
    const std::uint32_t node = open.back();
    open.pop_back();
    if (!is_reached[node]) {
      is_reached[node] = true;
      std::ranges::copy(successors_[node], std::back_inserter(open));
      if (node < program_.atom_count) {
        needed_.push_back(Literal::positive(node));
      }
    }
  }
  std::ranges::sort(needed_, {}, [&](Literal atom) { return graph_.components[atom.variable()]; });
}

hex::Certificate WitnessGeneraliser::generalise(solver::Literals goal) {
  if (!goal_ || !std::ranges::equal(goal, *goal_)) {
    find_needed_atoms(goal);
  }
  circuit_ = Circuit(atom_count_);
  has_derivations_ = false;
  for (const Literal atom : needed_) {
    values_[atom.variable()] = solver::kTrue.with_sign(unit_.holds(atom));
  }
  for (std::size_t input = 0; input < positions_.size(); ++input) {
    values_[program_.inputs[input].literal.variable()] = Circuit::input(positions_[input]);
  }
  for (const Literal atom : needed_) {
    if (is_computed_[atom.variable()]) {
      values_[atom.variable()] = compute(atom);
    } else {
      freeze(atom);
    }
  }
  for (const std::uint32_t constraint : derivations_.constraints()) {
    require_false_body(program_.rules[constraint]);
  }
  for (const grounder::Constraint& other : program_.constraints) {
    if (!unit_.holds(other.condition) && other.condition != grounder::kFalse) {
      keep(other.condition);
    }
  }
  std::ranges::for_each(goal, [&](Literal literal) { keep(literal); });
  return std::move(circuit_).finish();
}

WitnessGeneraliser::Literal WitnessGeneraliser::value_of_body(const Rule& rule) {
  parts_.clear();
  std::ranges::transform(rule.body, std::back_inserter(parts_),
                         [&](Literal literal) { return value(literal); });
  return circuit_.conjunction(parts_);
}

WitnessGeneraliser::Literal WitnessGeneraliser::compute(Literal atom) {
  const auto holds = [&](Literal head) { return unit_.holds(head); };
  failures_.clear();
  for (const std::uint32_t index : derivations_.rules_of(atom)) {
    // A disjunction derives the head that it has in this answer set, or else its first.
    const Rule rule = program_.rules[index];
    if (holds(atom) || (!rule.is_choice && rule.head[0] == atom && std::ranges::none_of(rule.head, holds))) {
      failures_.push_back(~value_of_body(rule));
    }
  }
  return ~circuit_.conjunction(failures_);
}

void WitnessGeneraliser::freeze(Literal atom) {
  const auto keep_value = [&](Literal literal) { keep(literal); };
  if (const auto* replacement = derivations_.graph().replacement(atom)) {
    std::ranges::for_each(program_.calls[replacement->call].input_atoms, keep_value,
                          &grounder::NamedLiteral::literal);
  } else if (derivations_.is_hard(atom)) {
    for (const std::uint32_t index : derivations_.rules_of(atom)) {
      std::ranges::for_each(program_.rules[index].body, keep_value);
    }
  } else if (!unit_.holds(atom)) {
    for (const std::uint32_t index : derivations_.rules_of(atom)) {
      const Rule rule = program_.rules[index];
      if (!rule.is_choice &&
          std::ranges::none_of(rule.head, [&](Literal head) { return unit_.holds(head); })) {
        require_false_body(rule);
      }
    }
  } else if (!derivations_.rules_of(atom).empty()) {
    if (!std::exchange(has_derivations_, true)) {
      derivations_.find();
    }
    std::ranges::for_each(derivations_.premises(atom), keep_value);
  }
}

void WitnessGeneraliser::require_false_body(const Rule& rule) {
  if (rule.weights.empty()) {
    circuit_.require(~value_of_body(rule));
    return;
  }
  // Literals that are false for every input come first, since they cost no condition.
  solver::Weight excess = std::accumulate(rule.weights.begin(), rule.weights.end(), -rule.bound);
  for (const bool is_constant : {true, false}) {
    for (std::size_t position = 0; position < rule.body.size() && excess >= 0; ++position) {
      const Literal literal = rule.body[position];
      if (!unit_.holds(literal) && (value(literal) == solver::kFalse) == is_constant) {
        keep(literal);
        excess -= rule.weights[position];
      }
    }
  }
}

}  // namespace hexane::analysis
