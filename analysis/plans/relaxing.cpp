#include "analysis/plans/relaxing.hpp"

#include <algorithm>

#include "grounder/theory/lowering.hpp"
#include "hex/units/rule_atoms.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;
using Kind = ast::Statement::Kind;

namespace {

bool may_be_violated(const hex::RuleAtoms& rule, const Target& plan, Leniency leniency) {
  const ast::Statement& statement = rule.statement;
  if (statement.kind != Kind::kRule) {
    return statement.kind == Kind::kOtherConstraint ||
           (statement.aggregate && !statement.aggregate->guards.empty());
  }
  const ast::Body& body = statement.body;
  const bool is_monotone = body.aggregates.empty() && body.conditionals.empty() && body.externals.empty() &&
                           std::ranges::count(body.literals, ast::Sign::kPositive, &ast::Literal::sign) ==
                               std::ssize(body.literals);
  const auto is_at_risk = [&](const hex::WrittenAtom& head) {
    grounder::Signature opposite = head.signature;
    opposite.is_negated = !opposite.is_negated;
    return plan.covers(head.signature) || plan.covers(opposite) ||
           (leniency == Leniency::kAnyRule && (!is_monotone || head.signature.is_negated));
  };
  // A disjunction with conditions may have no atom at all.
  return statement.is_constraint() || std::ranges::any_of(rule.heads, is_at_risk) ||
         std::ranges::any_of(statement.head,
                             [](const ast::Element& element) { return !element.condition.empty(); });
}

/// The head of a choice, as the part of a body that says that its bounds are missed.
ast::Aggregate missed_bounds(ast::Aggregate head) {
  head.sign = ast::Sign::kNot;
  for (ast::Element& element : head.elements) {
    if (head.function != ast::Aggregate::Function::kSet) {
      element.condition.push_back(std::exchange(element.literal, std::nullopt).value());
    }
  }
  return head;
}

void add_relaxed(ast::Statement statement, Markers& markers, std::vector<ast::Statement>& statements) {
  const ast::Term marker = markers.marker_for(statement);
  ast::Statement marking = rule_for(marker, statement.body, statement.location);
  const std::uint32_t step = statement.step;
  if (statement.aggregate) {
    marking.body.aggregates.push_back(missed_bounds(*statement.aggregate));
    statement.aggregate->guards.clear();
    statements.push_back(std::move(statement));
  } else if (statement.kind != Kind::kRule || !statement.head.empty()) {
    marking = choice_for(marker, statement.body, statement.location);
    statement.body.literals.push_back({.sign = ast::Sign::kNot, .terms = {marker}});
    statements.push_back(std::move(statement));
  }
  statements.emplace_back(std::move(marking)).step = step;
}

}  // namespace

ast::Program relaxed(ast::Program program, const Target& plan, Leniency leniency, Markers& markers,
                     Environment& environment) {
  grounder::SymbolTable& symbols = environment.context.symbols;
  std::erase_if(program.facts, [&](const ast::Fact& fact) {
    const bool is_denied =
        (plan.covers(symbols.signature(fact.atom)) && !plan.has(fact.atom)) || plan.has(fact.atom.negated());
    if (is_denied) {
      program.statements.push_back(rule_for(ast::Term::of(fact.atom, fact.location), {}, fact.location));
    }
    return is_denied;
  });
  std::erase_if(program.statements, [&](const ast::Statement& statement) {
    return !statement.is_rule() || grounder::is_integer_cost(statement, symbols);
  });
  program.projected.reset();
  // The index also has the constraints of classical negation, which are written nowhere.
  const hex::RuleIndex index(
      {.statements = std::exchange(program.statements, {}), .constants = program.constants}, {},
      environment.sources);
  for (const hex::RuleAtoms& rule : index.rules()) {
    if (!may_be_violated(rule, plan, leniency)) {
      program.statements.push_back(rule.statement);
    } else if (rule.statement.location.is_known()) {
      std::ranges::for_each(markers.with_named_instances(rule.statement), [&](ast::Statement& named) {
        add_relaxed(std::move(named), markers, program.statements);
      });
    }
  }
  std::vector<ast::Term> variables;
  for (const char* const name : {"Number", "Values", "Extra"}) {
    variables.push_back(ast::Term::variable(symbols.intern(name)));
  }
  const ast::Term any_marker = ast::Term::atom(markers.predicate(), variables);
  program.statements.push_back(
      {.kind = Kind::kWeak,
       .terms = {ast::Term::of(symbols.integer(1), {}), ast::Term::of(symbols.integer(0), {}), any_marker},
       .body = {{{.terms = {any_marker}}}}});
  return program;
}

}  // namespace hexane::analysis
