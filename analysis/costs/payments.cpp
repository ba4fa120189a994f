#include "analysis/costs/payments.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/input/plain_solver.hpp"
#include "grounder/rewrite/pools.hpp"
#include "grounder/rewrite/variables.hpp"
#include "grounder/theory/lowering.hpp"
#include "hex/units/rule_atoms.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;

namespace {

/// Holds back a request to stop.
class Uninterrupted {
 public:
  explicit Uninterrupted(grounder::Context& context)
      : context_(context), stop_(std::exchange(context.stop, {})) {}
  Uninterrupted(const Uninterrupted&) = delete;
  Uninterrupted& operator=(const Uninterrupted&) = delete;
  ~Uninterrupted() { context_.stop = std::move(stop_); }

 private:
  grounder::Context& context_;
  std::stop_token stop_;
};

}  // namespace

Payments::Payments(const std::vector<ast::Statement>& statements,
                   const std::vector<ast::ConstantDefinition>& constants, Environment& environment)
    : environment_(environment), markers_(constants, environment), rules_{.constants = constants} {
  const Uninterrupted uninterrupted(environment.context);
  for (const ast::Statement& statement : statements) {
    if (grounder::is_integer_cost(statement, environment.context.symbols)) {
      environment.context.warn(statement.location,
                               "the list of what is paid has only weak constraints, and leaves this out");
    }
    for (ast::Statement& weak :
         statement.is_weak() ? grounder::expand_pools(statement, {}) : std::vector<ast::Statement>()) {
      // In DLV's form, each instance has a tuple of its own.
      if (weak.kind == ast::Statement::Kind::kDlvWeak) {
        const grounder::Variables variables = grounder::Variables::global_in(weak);
        weak.terms.push_back(
            ast::Term::of(Symbol::constant(environment.context.symbols.invent("weak'")), {}));
        std::ranges::for_each(variables,
                              [&](const auto& one) { weak.terms.push_back(ast::Term::variable(one.first)); });
      }
      for (const ast::Statement& named : markers_.with_named_instances(std::move(weak))) {
        rules_.statements.push_back(
            rule_for(markers_.marker_for(named, named.terms), named.body, named.location));
        reads_all_ = reads_all_ || !named.body.externals.empty();
      }
    }
  }
  predicates_ = hex::RuleIndex(rules_, {}, environment.sources).predicates();
}

std::vector<Payment> Payments::of(const std::vector<Symbol>& true_atoms, Phrasebook& phrasebook) {
  grounder::SymbolTable& symbols = environment_.context.symbols;
  const Uninterrupted uninterrupted(environment_.context);
  Environment unstoppable{environment_.context, environment_.sources};
  std::vector<Symbol> facts;
  std::ranges::copy_if(true_atoms, std::back_inserter(facts),
                       [&](Symbol atom) { return reads(symbols.signature(atom)); });
  PlainSolver solver(rules_, std::move(facts), unstoppable);
  solver.solve();

  std::vector<Payment> payments;
  std::set<Symbol> tuples;
  for (const Symbol marker : markers_.among(solver.true_atoms())) {
    const Symbol tuple = symbols.arguments(marker)[2];
    const Symbol weight = symbols.arguments(tuple)[0];
    const Symbol priority = symbols.arguments(tuple)[1];
    if (!weight.is_integer() || !priority.is_integer() || symbols.value(weight) == 0 ||
        !tuples.insert(tuple).second) {
      continue;
    }
    Payment& payment = payments.emplace_back(
        Payment{markers_.cite(marker), symbols.value(weight), symbols.value(priority), tuple});
    payment.instance.instance =
        fmt::format(":~{} [{}{}]", payment.instance.instance.substr(2), payment.weight,
                    payment.priority == 0 ? "" : fmt::format("@{}", payment.priority));
    phrasebook.put_words_into_citation(payment.instance);
  }
  return payments;
}

}  // namespace hexane::analysis
