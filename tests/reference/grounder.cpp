#include "tests/reference/grounder.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "tests/reference/builders.hpp"
#include "tests/reference/instantiator.hpp"

namespace hexane::reference {
namespace {

const Atom* derived_atom(const Literal& literal) {
  return literal.sign == Sign::kPositive ? std::get_if<Atom>(&literal.content) : nullptr;
}

// A condition that has no instance yet may get one in a later pass, so a rule with conditions gives no facts.
bool has_conditional_literal(const Rule& rule) {
  const auto has_condition = [](const ConditionalLiteral& element) { return !element.condition.empty(); };
  const auto is_conditional = [](const BodyItem& item) {
    return std::holds_alternative<ConditionalLiteral>(item);
  };
  const auto* disjunction = std::get_if<Disjunction>(&rule.head);
  return (disjunction != nullptr && std::ranges::any_of(disjunction->elements, has_condition)) ||
         std::ranges::any_of(rule.body, is_conditional);
}

// As in clingo, an element whose tuple is undefined, or cannot be summed, does not make its atom free.
bool has_usable_tuple(AggregateFunction function, const AggregateElement& element, const Binding& binding) {
  const bool is_sum = function == AggregateFunction::kSum || function == AggregateFunction::kSumPlus;
  return std::ranges::any_of(values(element.tuple, binding),
                             [&](const Tuple& tuple) { return !is_sum || tuple.at(0).is_integer(); });
}

Formula conditional_disjunct(const Formula& literal, const Formula& condition) {
  // Left plain, the head of a fact is seen to be one, and that halves the search.
  if (condition.kind == Formula::Kind::kAnd && condition.operands.empty()) {
    return literal;
  }
  return all_of({implication(condition, literal), negation(negation(condition))});
}

bool selects(const ShowSignature& show, const Symbol& atom) {
  return atom.name == show.predicate && atom.arguments.size() == show.arity &&
         atom.negated == show.classically_negated;
}

// One pass over the statements, which starts from the atoms that earlier passes found.
class Pass {
 public:
  explicit Pass(AtomTable atoms) { result_.atoms = std::move(atoms); }

  GroundProgram run(const Program& program) && {
    for (std::size_t position = 0; position < program.statements.size(); ++position) {
      std::visit([this](const auto& alternative) { add(alternative); }, program.statements[position]);
      result_.lines.resize(result_.rules.size(), position + 1);
    }
    forbid_complementary_atoms();
    result_.lines.resize(result_.rules.size(), 0);
    show_atoms();
    return std::move(result_);
  }

 private:
  void add(const Rule& rule) {
    for (const Instance& body : instantiator_.instances(rule.body)) {
      Formula head = std::visit(
          [&](const auto& alternative) { return head_formula(alternative, body.binding); }, rule.head);
      if (!has_conditional_literal(rule) && must_hold(body.formula, result_.atoms.facts())) {
        mark_facts(head);
      }
      result_.rules.push_back(implication(body.formula, std::move(head)));
    }
  }

  void add(const WeakConstraint& weak) {
    std::vector<Term> terms{weak.weight, weak.priority};
    terms.insert(terms.end(), weak.terms.begin(), weak.terms.end());
    for (const auto& [binding, body] : instantiator_.instances(weak.body)) {
      for (const Tuple& tuple : values(terms, binding)) {
        if (tuple[0].is_integer() && tuple[1].is_integer()) {
          result_.costs[tuple].push_back(body);
        }
      }
    }
  }

  void add(const Optimize& optimize) {
    for (WeakConstraint element : optimize.elements) {
      if (optimize.maximize) {
        element.weight = unary("-", element.weight);
      }
      add(element);
    }
  }

  void add(const ShowSignature& show) { signatures_.push_back(show); }

  void add(const ShowTerm& show) {
    for (const auto& [binding, body] : instantiator_.instances(show.body)) {
      for (const Symbol& symbol : values(show.term, binding)) {
        result_.shown[symbol].push_back(body);
      }
    }
  }

  // The body only says which atoms are declared. An atom declared false is like any other.
  void add(const ExternalDeclaration& declaration) {
    if (declaration.value == ExternalDeclaration::Value::kFalse) {
      return;
    }
    for (const Instance& instance : instantiator_.instances(declaration.body)) {
      for (const Symbol& symbol : values(declaration.atom, instance.binding)) {
        const bool is_free = declaration.value == ExternalDeclaration::Value::kFree;
        result_.rules.push_back(is_free ? free_choice(symbol) : atom_formula(result_.atoms.add(symbol)));
      }
    }
  }

  Formula head_formula(const Disjunction& disjunction, const Binding& binding) {
    std::vector<Formula> disjuncts;
    for (const ConditionalLiteral& element : disjunction.elements) {
      // As in clingo, the instances with the same atoms are one disjunct, under any of their conditions.
      std::map<std::vector<Symbol>, std::pair<Formula, std::vector<Formula>>> by_atoms;
      for (const auto& [local, condition] : instantiator_.instances(element.condition, binding)) {
        const Atom* derived = derived_atom(element.literal);
        if (derived == nullptr) {
          disjuncts.push_back(
              conditional_disjunct(all_of(instantiator_.alternatives(element.literal, local)), condition));
          continue;
        }
        const std::vector<Symbol> atoms = values(*derived, local);
        std::ranges::for_each(atoms, [this](const Symbol& symbol) { result_.atoms.add(symbol); });
        const Formula literal = all_of(instantiator_.alternatives(element.literal, local));
        by_atoms.try_emplace(atoms, literal, std::vector<Formula>())
            .first->second.second.push_back(condition);
      }
      for (auto& [atoms, disjunct] : by_atoms) {
        disjuncts.push_back(conditional_disjunct(disjunct.first, any_of(std::move(disjunct.second))));
      }
    }
    return any_of(std::move(disjuncts));
  }

  // Each atom is free under its condition, and the guards only filter candidates.
  Formula head_formula(const Aggregate& aggregate, const Binding& binding) {
    std::vector<Formula> parts;
    for (Formula& guarded : instantiator_.alternatives(aggregate, binding)) {
      parts.push_back(negation(negation(std::move(guarded))));
    }
    const bool has_undefined_guard = parts.empty();
    if (has_undefined_guard) {
      return truth_value(true);
    }
    for (const AggregateElement& element : aggregate.elements) {
      const Atom* derived = derived_atom(element.literal.value());
      for (const auto& [local, condition] : instantiator_.instances(element.condition, binding)) {
        if (derived != nullptr && has_usable_tuple(aggregate.function, element, local)) {
          for (const Symbol& symbol : values(*derived, local)) {
            parts.push_back(implication(condition, free_choice(symbol)));
          }
        }
      }
    }
    return all_of(std::move(parts));
  }

  Formula free_choice(const Symbol& symbol) {
    const Formula chosen = atom_formula(result_.atoms.add(symbol));
    return any_of({chosen, negation(chosen)});
  }

  void mark_facts(const Formula& head) {
    if (head.kind == Formula::Kind::kAtom) {
      result_.atoms.mark_as_fact(head.atom);
    } else if (head.kind == Formula::Kind::kAnd) {
      for (const Formula& operand : head.operands) {
        mark_facts(operand);
      }
    }
  }

  void forbid_complementary_atoms() {
    for (const Symbol& symbol : result_.atoms.symbols()) {
      if (symbol.negated) {
        const Symbol complement = Symbol::function(symbol.name, symbol.arguments);
        result_.rules.push_back(
            negation(all_of({result_.atoms.any_match(symbol), result_.atoms.any_match(complement)})));
      }
    }
  }

  void show_atoms() {
    for (const Symbol& symbol : result_.atoms.symbols()) {
      const auto selects_symbol = [&](const ShowSignature& show) { return selects(show, symbol); };
      if (signatures_.empty() || std::ranges::any_of(signatures_, selects_symbol)) {
        result_.shown[symbol].push_back(result_.atoms.any_match(symbol));
      }
    }
  }

  GroundProgram result_;
  Instantiator instantiator_{result_.atoms};
  std::vector<ShowSignature> signatures_;
};

}  // namespace

// Only a pass that finds no new atom has seen all atoms in every formula, so only its result is kept.
GroundProgram ground(const Program& program) {
  AtomTable known;
  while (true) {
    GroundProgram result = Pass(known).run(program);
    if (result.atoms.symbols().size() == known.symbols().size()) {
      return result;
    }
    known = std::move(result.atoms);
  }
}

}  // namespace hexane::reference
