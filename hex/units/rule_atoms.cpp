#include "hex/units/rule_atoms.hpp"

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>

#include "grounder/rewrite/constants.hpp"
#include "grounder/rewrite/pools.hpp"

namespace hexane::hex {

namespace ast = grounder::ast;
using ast::Term;

namespace {

bool stands_for_many(const Term& term) {
  return term.kind == Term::Kind::kAnonymous || term.is_generator() ||
         std::ranges::any_of(term.arguments, stands_for_many);
}

class AtomReader {
 public:
  AtomReader(const ast::Program& program, SourceRegistry& sources)
      : sources_(sources), constants_(program.constants, sources.context()) {}

  RuleAtoms read(ast::Statement statement) {
    RuleAtoms rule{.globals = grounder::Variables::global_in(statement)};
    for (const ast::Element& element : statement.head) {
      add_head_element(element, statement.is_rule(), rule);
    }
    for (const ast::Element& element : statement.aggregate ? statement.aggregate->elements : no_elements_) {
      add_head_element(element, true, rule);
      if (!statement.aggregate->guards.empty()) {
        add(element.literal.value(), rule.bulk);
      }
    }
    for (const ast::Literal& literal : statement.body.literals) {
      add(literal, std::ranges::any_of(literal.terms, stands_for_many) ? rule.bulk : rule.plain);
    }
    add_bulk(statement.body.conditionals, rule);
    for (const ast::Aggregate& aggregate : statement.body.aggregates) {
      add_bulk(aggregate.elements, rule);
    }
    rule.statement = std::move(statement);
    return rule;
  }

  /// A source reads all atoms of its predicate inputs, and a variable may name any predicate.
  void add_source_inputs(RuleAtoms& rule, const std::set<Signature>& predicates) const {
    for (const ast::ExternalAtom& atom : rule.statement.body.externals) {
      const std::vector<bool> is_predicate = sources_.describe(atom).is_predicate;
      std::vector<Signature>& inputs = rule.source_inputs.emplace_back();
      for (std::size_t position = 0; position < atom.inputs.size(); ++position) {
        const Symbol name = atom.inputs[position].value;
        for (const Signature predicate : predicates) {
          if (is_predicate[position] && (name.is_none() || name == Symbol::constant(predicate.name))) {
            inputs.push_back(predicate);
            rule.bulk.push_back(
                {predicate, std::vector<Term>(predicate.arity, {.kind = Term::Kind::kAnonymous})});
          }
        }
      }
    }
  }

 private:
  void add_head_element(const ast::Element& element, bool is_rule, RuleAtoms& rule) {
    const ast::Literal& literal = element.literal.value();
    add(literal, literal.is_positive_atom() && is_rule ? rule.heads : rule.bulk);
    std::ranges::for_each(element.condition, [&](const ast::Literal& part) { add(part, rule.bulk); });
  }

  void add_bulk(const std::vector<ast::Element>& elements, RuleAtoms& rule) {
    for (const ast::Element& element : elements) {
      if (element.literal) {
        add(*element.literal, rule.bulk);
      }
      std::ranges::for_each(element.condition, [&](const ast::Literal& part) { add(part, rule.bulk); });
    }
  }

  void add(const ast::Literal& literal, std::vector<WrittenAtom>& atoms) {
    for (const ast::Literal& variant : grounder::expand_pools(literal, sources_.context().stop)) {
      if (variant.is_atom()) {
        atoms.push_back(written(variant.terms[0]));
        atoms.back().sign = variant.sign;
      }
    }
  }

  WrittenAtom written(const Term& term) {
    const grounder::SymbolTable& symbols = sources_.context().symbols;
    if (term.kind == Term::Kind::kOperation) {
      WrittenAtom atom = written(term.arguments[0]);
      atom.signature.is_negated = !atom.signature.is_negated;
      return atom;
    }
    WrittenAtom atom{{term.name, static_cast<std::uint32_t>(term.arguments.size())}, term.arguments};
    if (term.kind == Term::Kind::kValue) {
      atom.signature = symbols.signature(term.value);
      for (const Symbol argument : symbols.arguments(term.value)) {
        atom.arguments.push_back(Term::of(argument, term.location));
      }
    }
    for (Term& argument : atom.arguments) {
      if (argument.kind == Term::Kind::kValue) {
        argument.value = constants_.in_term(argument.value, argument.location);
      }
    }
    return atom;
  }

  SourceRegistry& sources_;
  grounder::Constants constants_;
  const std::vector<ast::Element> no_elements_;
};

ast::Statement contradiction(Signature negated, grounder::SymbolTable& symbols) {
  std::vector<Term> variables;
  for (std::uint32_t position = 0; position < negated.arity; ++position) {
    variables.push_back(Term::variable(symbols.intern("X" + std::to_string(position))));
  }
  return {.body = {.literals = {{.terms = {Term::atom({negated.name, negated.arity}, variables)}},
                                {.terms = {Term::atom(negated, variables)}}}}};
}

}  // namespace

RuleIndex::RuleIndex(const ast::Program& program, std::set<Signature> given, SourceRegistry& sources)
    : predicates_(std::move(given)) {
  grounder::SymbolTable& symbols = sources.context().symbols;
  AtomReader reader(program, sources);
  for (const ast::Statement& statement : program.statements) {
    for (ast::Statement& variant : grounder::expand_pools(statement, sources.context().stop)) {
      rules_.push_back(reader.read(std::move(variant)));
    }
  }
  std::ranges::for_each(program.facts,
                        [&](const auto& fact) { predicates_.insert(symbols.signature(fact.atom)); });

  for (const RuleAtoms& rule : rules_) {
    for (const auto* atoms : {&rule.heads, &rule.plain, &rule.bulk}) {
      std::ranges::for_each(*atoms, [&](const WrittenAtom& atom) { predicates_.insert(atom.signature); });
    }
  }
  for (const Signature predicate : predicates_) {
    if (predicate.is_negated && predicates_.contains({predicate.name, predicate.arity})) {
      rules_.push_back(reader.read(contradiction(predicate, symbols)));
    }
  }
  for (std::size_t position = 0; position < rules_.size(); ++position) {
    RuleAtoms& rule = rules_[position];
    reader.add_source_inputs(rule, predicates_);
    // A disjunction reads its own heads: one that is a fact keeps the others from being derived.
    for (const auto* atoms : {&rule.heads, &rule.plain, &rule.bulk}) {
      std::ranges::for_each(*atoms,
                            [&](const WrittenAtom& atom) { by_use_[atom.signature].push_back(position); });
    }
    std::ranges::for_each(rule.heads,
                          [&](const WrittenAtom& atom) { by_head_[atom.signature].push_back(position); });
  }
}

const std::vector<std::size_t>& RuleIndex::rules_for(Signature predicate) const {
  const auto found = by_head_.find(predicate);
  return found == by_head_.end() ? none_ : found->second;
}

std::set<Signature> RuleIndex::dependents(std::set<Signature> predicates) const {
  std::vector<Signature> open(predicates.begin(), predicates.end());
  while (!open.empty()) {
    const auto users = by_use_.find(open.back());
    open.pop_back();
    for (const std::size_t position : users == by_use_.end() ? none_ : users->second) {
      for (const WrittenAtom& head : rules_[position].heads) {
        if (predicates.insert(head.signature).second) {
          open.push_back(head.signature);
        }
      }
    }
  }
  return predicates;
}

}  // namespace hexane::hex
