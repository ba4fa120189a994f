#include "analysis/meta/program_encoding.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <set>
#include <utility>

#include "analysis/meta/rule_encoder.hpp"
#include "grounder/completion/dependency_graph.hpp"
#include "grounder/ground.hpp"
#include "hex/units/rule_atoms.hpp"

namespace hexane::analysis {
namespace {

namespace ast = grounder::ast;
using grounder::Symbol;

grounder::Location location_of(const grounder::Rule& rule, const grounder::GroundProgram& program) {
  return rule.origin == grounder::kNoOrigin ? grounder::Location() : program.locations[rule.origin];
}

void refuse_head_cycles(const grounder::GroundProgram& program) {
  const grounder::DependencyGraph graph(program, {});
  for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
    const grounder::Rule rule = program.rules[index];
    std::set<grounder::DependencyGraph::Component> seen;
    for (const grounder::Literal head : rule.is_choice ? grounder::Literals() : rule.head) {
      if (graph.component(head) != grounder::DependencyGraph::kAcyclic &&
          !seen.insert(graph.component(head)).second) {
        throw grounder::InputError(location_of(rule, program),
                                   "the meta-program cannot express this head cycle: two atoms of the "
                                   "disjunction depend on each other");
      }
    }
  }
}

ast::Element element_of(Symbol atom) {
  return {.literal = ast::Literal{.terms = {ast::Term::of(atom, {})}}};
}

ast::Statement fact_of(Symbol atom) {
  return {.head = {element_of(atom)}};
}

ast::Statement choice_of(Symbol atom) {
  return {.kind = ast::Statement::Kind::kAggregateRule,
          .aggregate = ast::Aggregate{.elements = {element_of(atom)}}};
}

/// An `#external` atom that has no rule is a fact, a choice or nothing.
void add_external_values(const grounder::GroundProgram& program, RuleEncoder& encoder) {
  using enum grounder::ExternalDeclaration::Value;
  std::vector<bool> is_settled(program.atom_count);
  for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
    std::ranges::for_each(program.rules[index].head,
                          [&](grounder::Literal head) { is_settled[head.variable()] = true; });
  }
  for (auto external = program.externals.rbegin(); external != program.externals.rend(); ++external) {
    if (const auto [atom, literal] = external->atom; !is_settled[literal.variable()]) {
      is_settled[literal.variable()] = true;
      if (external->value != kAssumedFalse) {
        encoder.add(external->value == kFree ? choice_of(atom) : fact_of(atom));
      }
    }
  }
}

ast::Statement statement_of(const grounder::Rule& rule, const std::vector<Symbol>& names,
                            const grounder::GroundProgram& program) {
  ast::Statement statement{.location = location_of(rule, program)};
  std::vector<ast::Element>& head = rule.is_choice ? statement.aggregate.emplace().elements : statement.head;
  std::ranges::for_each(rule.head,
                        [&](grounder::Literal atom) { head.push_back(element_of(names[atom.variable()])); });
  for (const grounder::Literal literal : rule.body) {
    statement.body.literals.push_back({.sign = literal.is_positive() ? ast::Sign::kPositive : ast::Sign::kNot,
                                       .terms = {ast::Term::of(names[literal.variable()], {})}});
  }
  if (!rule.weights.empty()) {
    statement.body.aggregates.push_back({.location = statement.location});
  }
  return statement;
}

void refuse_other_constraints(const ast::Program& program, const grounder::SymbolTable& symbols) {
  const auto found =
      std::ranges::find(program.statements, ast::Statement::Kind::kOtherConstraint, &ast::Statement::kind);
  if (found != program.statements.end()) {
    throw grounder::InputError(
        found->location,
        fmt::format("a meta-program cannot express {}; say the same with rules",
                    grounder::constraint_kind(symbols.text(found->terms[0].name))->syntax().plural));
  }
}

}  // namespace

void encode_program(const ast::Program& program, const std::vector<Symbol>& open_atoms,
                    const EncodingTarget& target, Environment& environment) {
  refuse_other_constraints(program, environment.context.symbols);
  grounder::SymbolTable& symbols = environment.context.symbols;
  grounder::SyntaxWriter writer(program.constants, environment.context);
  RuleEncoder encoder(writer, symbols, target.prefix, target.guard, target.out);
  std::set<grounder::Signature> given;
  std::ranges::for_each(open_atoms, [&](Symbol atom) { given.insert(symbols.signature(atom)); });
  grounder::check_rules(program, environment.context, environment.sources);
  const hex::RuleIndex index(program, std::move(given), environment.sources);

  std::ranges::for_each(program.facts, [&](const ast::Fact& fact) { encoder.add(fact_of(fact.atom)); });
  bool needs_grounding = false;
  for (const hex::RuleAtoms& rule : index.rules()) {
    const bool is_external = rule.statement.kind == ast::Statement::Kind::kExternal;
    needs_grounding = needs_grounding || is_external || rule.statement.head.size() > 1;
    if (rule.statement.is_rule() && !is_external) {
      encoder.add(rule.statement);
    }
  }
  if (needs_grounding) {
    const grounder::GroundProgram ground =
        grounder::ground(program, environment.context, environment.sources,
                         {.open_atoms = open_atoms, .needs_all_instances = true});
    refuse_head_cycles(ground);
    add_external_values(ground, encoder);
  }
}

void encode_guessing_program(const ast::Program& program, const std::vector<Symbol>& open_atoms,
                             const EncodingTarget& target, Environment& environment) {
  refuse_other_constraints(program, environment.context.symbols);
  grounder::SymbolTable& symbols = environment.context.symbols;
  grounder::GroundProgram ground = grounder::ground(program, environment.context, environment.sources,
                                                    {.open_atoms = open_atoms, .needs_all_instances = true});
  std::vector<Symbol> names;
  for (solver::Variable atom = 0; atom < ground.atom_count; ++atom) {
    names.push_back(symbols.function(
        grounder::kEmptyName,
        std::array{Symbol::constant(symbols.intern("auxiliary")), Symbol::small_integer(atom)}));
  }
  grounder::for_each_atom(
      ground, symbols, [](grounder::Signature) { return true; },
      [&](Symbol atom, grounder::Literal literal) { names[literal.variable()] = atom; });

  // The rules that feed in the open atoms never fire here, since nothing derives their bodies.
  const std::vector<ast::ConstantDefinition> no_constants;
  grounder::SyntaxWriter writer(no_constants, environment.context);
  RuleEncoder encoder(writer, symbols, target.prefix, target.guard, target.out);
  for (std::uint32_t index = 0; index < ground.rules.size(); ++index) {
    encoder.add(statement_of(ground.rules[index], names, ground));
  }
  for (const grounder::SourceCall& call : std::exchange(ground.calls, {})) {
    std::ranges::for_each(call.outputs, [&](const auto& output) {
      encoder.add(choice_of(names[output.replacement.variable()]));
    });
  }
  refuse_head_cycles(ground);
  add_external_values(ground, encoder);
}

}  // namespace hexane::analysis
