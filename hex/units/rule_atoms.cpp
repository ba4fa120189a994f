#include "hex/units/rule_atoms.hpp"

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>

#include "grounder/rewrite/constants.hpp"
#include "grounder/rewrite/pools.hpp"
#include "grounder/syntax/visit.hpp"

namespace hexane::hex {

namespace ast = grounder::ast;
using ast::Term;

namespace {

bool stands_for_many(const ast::Literal& literal) {
  return grounder::has_term(
      literal, [](const Term& term) { return term.kind == Term::Kind::kAnonymous || term.is_generator(); });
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
      add(literal, stands_for_many(literal) ? rule.bulk : rule.plain);
    }
    add_bulk(statement.body.conditionals, rule);
    for (const ast::Aggregate& aggregate : statement.body.aggregates) {
      add_bulk(aggregate.elements, rule);
    }
    rule.statement = std::move(statement);
    return rule;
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
  grounder::PredicateGraph::Given outside;
  std::ranges::for_each(predicates_, [&](Signature predicate) { outside[predicate] = true; });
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
  std::ranges::for_each(predicates_, [&](Signature predicate) { outside.try_emplace(predicate, false); });
  std::vector<const ast::Statement*> statements;
  std::ranges::for_each(rules_, [&](const RuleAtoms& rule) { statements.push_back(&rule.statement); });
  graph_ = std::make_shared<grounder::PredicateGraph>(statements, outside, symbols, sources);
  for (std::size_t position = 0; position < rules_.size(); ++position) {
    RuleAtoms& rule = rules_[position];
    for (const ast::ExternalAtom& atom : rule.statement.body.externals) {
      for (const Signature input : rule.source_inputs.emplace_back(graph_->inputs_of(atom, sources))) {
        rule.bulk.push_back({input, std::vector<Term>(input.arity, {.kind = Term::Kind::kAnonymous})});
      }
    }
    std::ranges::for_each(rule.heads,
                          [&](const WrittenAtom& atom) { by_head_[atom.signature].push_back(position); });
  }
}

const std::vector<std::size_t>& RuleIndex::rules_for(Signature predicate) const {
  const auto found = by_head_.find(predicate);
  return found == by_head_.end() ? none_ : found->second;
}

}  // namespace hexane::hex
