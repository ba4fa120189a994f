#include "analysis/explain/premise.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "analysis/explanation_steps/telling/missing_facts.hpp"
#include "grounder/output/syntax_writer.hpp"
#include "grounder/rewrite/pools.hpp"
#include "grounder/syntax/parser.hpp"
#include "grounder/theory/lowering.hpp"
#include "hex/units/rule_atoms.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;
using grounder::InputError;

namespace {

/// The constraints get a text of their own, so that steps can quote them like any rule.
void add_constraints(const Premise& premise, const std::string& text, Denial& denial,
                     grounder::Context& context) {
  grounder::Parser parser(context);
  parser.parse_text(premise.option(), text);
  std::ranges::move(parser.program().statements, std::back_inserter(denial.statements));
}

Denial deny_literals(const Premise& premise, const ast::Program& program, Environment& environment) {
  grounder::Context& context = environment.context;
  const std::set<grounder::Signature> known = hex::RuleIndex(program, {}, environment.sources).predicates();
  Denial denial;
  std::vector<std::string> parts;
  for (const auto& [atom, is_positive, location] :
       parse_ground_literals(premise.option(), premise.literals, program, environment)) {
    const std::string name = context.symbols.to_string(atom);
    if (const grounder::Signature predicate = context.symbols.signature(atom); !known.contains(predicate)) {
      throw InputError(location, fmt::format("{} cannot hold, as the program never mentions {}.{}", name,
                                             context.symbols.to_string(predicate),
                                             steps::guess_predicate(predicate, known, context.symbols)));
    }
    denial.atoms.push_back(atom);
    if (is_positive) {
      denial.positive_atoms.push_back(atom);
    }
    const bool is_always = premise.kind == Premise::Kind::kAlways;
    if (!is_always || denial.bodies.empty()) {
      denial.bodies.emplace_back();
    }
    denial.bodies.back().push_back({atom, is_positive == is_always, location});
    parts.push_back(is_positive == is_always ? name : "not " + name);
  }
  if (parts.empty()) {
    throw InputError({}, fmt::format("{0} needs literals, as in {0}='a, not b'", premise.option()));
  }
  add_constraints(
      premise,
      fmt::format(":- {}.\n", fmt::join(parts, premise.kind == Premise::Kind::kAlways ? ", " : ".\n:- ")),
      denial, context);
  return denial;
}

/// The weak constraints as elements of sums.
class CostSums {
 public:
  CostSums(const ast::Program& program, grounder::Context& context)
      : context_(context), constants_(program.constants, context) {
    for (const ast::Statement& statement : program.statements) {
      if (statement.is_weak()) {
        std::ranges::for_each(grounder::expand_pools(statement, context.stop),
                              [&](auto& weak) { add(std::move(weak)); });
      }
    }
  }

  /// As in `#sum { 1,I : buy(I) } > 2`.
  ast::Aggregate compare(std::int64_t priority, grounder::Comparison comparison, std::int64_t bound) {
    const Symbol wanted = context_.symbols.integer(priority);
    ast::Aggregate sum{.function = ast::Aggregate::Function::kSum,
                       .guards = {{comparison, ast::Term::of(context_.symbols.integer(bound), {})}}};
    for (auto [its_priority, element] : elements_) {
      if (its_priority.kind != ast::Term::Kind::kValue) {
        element.condition.push_back({.terms = {its_priority, ast::Term::of(wanted, {})}});
      } else if (constants_.in_term(its_priority.value, its_priority.location) != wanted) {
        continue;
      }
      sum.elements.push_back(std::move(element));
    }
    return sum;
  }

  std::vector<ast::Statement>& helper_rules() { return helper_rules_; }

 private:
  void add(ast::Statement weak) {
    grounder::SymbolTable& symbols = context_.symbols;
    if (weak.kind == ast::Statement::Kind::kDlvWeak) {
      const grounder::Variables variables = grounder::Variables::global_in(weak);
      weak.terms.push_back(ast::Term::of(
          Symbol::string(symbols.intern(fmt::format("constraint {}", elements_.size() + 1))), {}));
      std::ranges::for_each(variables,
                            [&](const auto& one) { weak.terms.push_back(ast::Term::variable(one.first)); });
    }
    std::vector<ast::Literal> condition = weak.body.literals;
    if (!weak.body.aggregates.empty() || !weak.body.conditionals.empty() || !weak.body.externals.empty()) {
      // An element's condition can have only literals, so a rule derives the tuple.
      const grounder::Signature helper{symbols.intern("__cost"),
                                       static_cast<std::uint32_t>(weak.terms.size())};
      helper_rules_.push_back({.head = {{.literal = {{.terms = {ast::Term::atom(helper, weak.terms)}}}}},
                               .body = weak.body,
                               .location = weak.location});
      for (std::size_t position = 0; position < weak.terms.size(); ++position) {
        weak.terms[position] = ast::Term::variable(symbols.intern(fmt::format("T{}", position)));
      }
      condition = {{.terms = {ast::Term::atom(helper, weak.terms)}}};
    }
    const ast::Term priority = weak.terms[1];
    weak.terms.erase(weak.terms.begin() + 1);
    elements_.emplace_back(priority, ast::Element{.tuple = weak.terms, .condition = std::move(condition)});
  }

  grounder::Context& context_;
  grounder::Constants constants_;
  std::vector<std::pair<ast::Term, ast::Element>> elements_;  // with their priorities
  std::vector<ast::Statement> helper_rules_;
};

Denial deny_optimum(const Premise& premise, const ast::Program& program, Environment& environment) {
  Denial denial;
  const std::vector<std::int64_t>& priorities = premise.priorities;
  grounder::SymbolTable& symbols = environment.context.symbols;
  for (const ast::Statement& statement : program.statements) {
    if (grounder::is_integer_cost(statement, symbols) && !premise.optimum.empty()) {
      return {.statements = {grounder::cost_below(statement, premise.optimum[0], symbols)}};
    }
  }
  // Cheaper means: at no priority dearer, unless it is cheaper at a higher one, and not equal at all of them.
  CostSums sums(program, environment.context);
  grounder::SyntaxWriter writer(program.constants, environment.context);
  std::string text;
  ast::Statement constraint;
  for (std::size_t level = 0; level < priorities.size(); ++level) {
    using enum grounder::Comparison;
    std::vector<ast::Aggregate>& body = constraint.body.aggregates;
    body.push_back(sums.compare(priorities[level], level + 1 < priorities.size() ? kGreater : kGreaterEqual,
                                premise.optimum[level]));
    text += writer.statement(constraint, [](const ast::ExternalAtom&) { return std::string(); }) + "\n";
    body.back().guards[0].comparison = kGreaterEqual;
  }
  denial.statements = std::move(sums.helper_rules());
  add_constraints(premise, text, denial, environment.context);
  return denial;
}

}  // namespace

std::string Premise::option() const {
  return std::array{"--why", "--why-not", "--why-not-cheaper"}[static_cast<std::size_t>(kind)];
}

Denial deny(const Premise& premise, const ast::Program& program, Environment& environment) {
  return premise.kind == Premise::Kind::kNotCheaper ? deny_optimum(premise, program, environment)
                                                    : deny_literals(premise, program, environment);
}

}  // namespace hexane::analysis
