#include "analysis/costs/markers.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/explanation_steps/telling/instance_writer.hpp"
#include "grounder/rewrite/pools.hpp"
#include "grounder/rewrite/variables.hpp"
#include "grounder/syntax/visit.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;
using grounder::Symbol;

namespace {

ast::Term tuple_of(std::vector<ast::Term> terms, grounder::SymbolTable& symbols) {
  return terms.empty() ? ast::Term::of(symbols.function(grounder::kEmptyName, {}), {})
                       : ast::Term::atom({grounder::kEmptyName}, std::move(terms));
}

}  // namespace

ast::Statement rule_for(ast::Term head, ast::Body body, grounder::Location location) {
  return {
      .head = {{.literal = {{.terms = {std::move(head)}}}}}, .body = std::move(body), .location = location};
}

ast::Statement choice_for(ast::Term head, ast::Body body, grounder::Location location) {
  ast::Statement rule = rule_for(std::move(head), std::move(body), location);
  rule.kind = ast::Statement::Kind::kAggregateRule;
  rule.aggregate = {.elements = std::exchange(rule.head, {}), .location = location};
  return rule;
}

Markers::Markers(std::vector<ast::ConstantDefinition> constants, Environment& environment)
    : constants_(std::move(constants)), environment_(environment), name_(symbols_.invent("instance'")) {}

std::vector<ast::Statement> Markers::with_named_instances(ast::Statement statement) {
  std::vector<ast::Statement> statements =
      grounder::expand_pools(std::move(statement), environment_.context.stop);
  for (ast::Statement& one : statements) {
    std::vector<ast::Literal> definitions;
    std::size_t count = 0;
    const auto name = [&](auto& part, bool names_anonymous) {
      grounder::for_each_subterm(part, [&](ast::Term& term) {
        if (term.is_generator() || (names_anonymous && term.kind == ast::Term::Kind::kAnonymous)) {
          const ast::Term old =
              std::exchange(term, ast::Term::variable(symbols_.intern(fmt::format("V'{}'", ++count))));
          term.location = old.location;
          definitions.insert(definitions.end(), old.is_generator() ? 1 : 0, {.terms = {term, old}});
        }
      });
    };
    for (ast::Literal& literal : one.body.literals) {
      if (literal.is_atom()) {
        name(literal, literal.is_positive_atom());
      }
    }
    if (one.head.size() == 1 && one.head[0].condition.empty()) {
      name(one.head, false);
    }
    name(one.terms, false);
    std::ranges::move(definitions, std::back_inserter(one.body.literals));
  }
  return statements;
}

ast::Term Markers::marker_for(const ast::Statement& statement, std::vector<ast::Term> extra) {
  Marked& marked = marked_.emplace_back(Marked{statement});
  if (statement.is_weak()) {
    marked.statement = {.body = statement.body, .location = statement.location};
  }
  const grounder::Variables globals = grounder::Variables::global_in(statement);
  std::vector<std::pair<grounder::Name, grounder::Location>> as_written(globals.begin(), globals.end());
  std::ranges::stable_sort(as_written, {}, [](const auto& variable) { return variable.second; });
  std::vector<ast::Term> variables;
  for (const auto& [variable, location] : as_written) {
    marked.variables.push_back(variable);
    variables.push_back(ast::Term::variable(variable));
  }
  return ast::Term::atom(predicate(),
                         {ast::Term::of(Symbol::small_integer(std::ssize(marked_) - 1), {}),
                          tuple_of(std::move(variables), symbols_), tuple_of(std::move(extra), symbols_)});
}

std::vector<Symbol> Markers::among(const std::vector<Symbol>& atoms) const {
  std::vector<Symbol> markers;
  std::ranges::copy_if(atoms, std::back_inserter(markers),
                       [&](Symbol atom) { return symbols_.signature(atom) == predicate(); });
  std::ranges::sort(markers, [&](Symbol a, Symbol b) { return std::is_lt(symbols_.compare(a, b)); });
  return markers;
}

Step Markers::cite(Symbol marker) {
  Marked& marked = marked_[static_cast<std::size_t>(symbols_.arguments(marker)[0].small_value())];
  // The bounds of a choice come before its elements.
  const steps::Schema& schema =
      (marked.schemas
           ? *marked.schemas
           : marked.schemas.emplace(ast::Program{.statements = {marked.statement}, .constants = constants_},
                                    std::set<grounder::Signature>(), environment_.sources))
          .all()
          .front();
  const grounder::Tuple tuple = symbols_.arguments(symbols_.arguments(marker)[1]);
  std::vector<std::pair<grounder::Name, Symbol>> values;
  std::ranges::transform(marked.variables, tuple, std::back_inserter(values),
                         [](grounder::Name variable, Symbol value) { return std::pair(variable, value); });
  steps::Bindings bindings;
  for (const steps::SlotName& slot : *schema.slots) {
    const auto value = std::ranges::find(values, slot.variable, [](const auto& one) { return one.first; });
    bindings.push_back(value == values.end() ? Symbol() : value->second);
  }
  return {.kind = Step::Kind::kViolated,
          .rule = schema.location,
          .instance = steps::InstanceWriter(schema, bindings, symbols_).rule(),
          .values = std::move(values)};
}

}  // namespace hexane::analysis
