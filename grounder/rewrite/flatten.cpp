#include "grounder/rewrite/flatten.hpp"

#include <algorithm>
#include <utility>

#include "grounder/rewrite/body_rewriter.hpp"
#include "grounder/rewrite/pools.hpp"

namespace hexane::grounder {

using ast::Sign;
using Kind = ast::Statement::Kind;

namespace {

/// Flattens one statement whose pools are expanded.
class StatementFlattener {
 public:
  StatementFlattener(ast::Statement statement, Origin origin, FlatteningContext& flattening)
      : statement_(std::move(statement)),
        globals_(Variables::global_in(statement_)),
        program_(flattening.program),
        rule_(flattening, origin),
        body_(rule_, globals_) {}

  void run() {
    if (statement_.kind == Kind::kRule) {
      move_non_atoms_to_body();
    }
    if (statement_.kind == Kind::kHeuristic || statement_.kind == Kind::kProject) {
      about_existing_atom();
      return;
    }
    body_.add(statement_.body);
    switch (statement_.kind) {
      case Kind::kRule:
        return disjunction();
      case Kind::kAggregateRule:
        return aggregate_head(statement_.aggregate.value());
      case Kind::kWeak:
        return directive(Directive::kCost, HeadKind::kAlias, rule_.terms(statement_.terms));
      case Kind::kDlvWeak:
        return dlv_weak_constraint();
      case Kind::kShow:
        return directive(
            Directive::kShow, HeadKind::kAlias,
            {statement_.terms.empty() ? rule_.as_term(head_atom()) : rule_.term(statement_.terms[0])});
      case Kind::kExternal:
        return external();
      case Kind::kOtherConstraint:
        return directive(Directive::kConstraint, HeadKind::kAlias,
                         {rule_.term(statement_.terms[0]), rule_.integer(rule_.origin())});
      case Kind::kHeuristic:
      case Kind::kProject:
        break;
    }
  }

 private:
  FlatAtom head_atom(std::size_t position = 0) {
    return rule_.atom(statement_.head[position].literal.value().terms[0]);
  }

  void directive(Directive kind, HeadKind head_kind, const Registers& columns) {
    program_.rules.push_back(rule_.finish(head_kind, {{program_.directive(kind, columns.size()), columns}}));
    if (kind == Directive::kCost || kind == Directive::kHeuristic) {
      program_.rules.back().weighing = {kind == Directive::kHeuristic, statement_.terms[0].location,
                                        statement_.terms[1].location};
    }
  }

  // Only atoms can be derived. Any other head literal just lifts the rule when it holds.
  void move_non_atoms_to_body() {
    std::vector<ast::Element> atoms;
    for (ast::Element& element : statement_.head) {
      ast::Literal& literal = element.literal.value();
      if (literal.is_positive_atom()) {
        atoms.push_back(std::move(element));
      } else if (element.condition.empty()) {
        statement_.body.literals.push_back(literal.opposite());
      } else {
        literal = literal.opposite();
        moved_conditionals_.push_back(std::move(element));
      }
    }
    statement_.head = std::move(atoms);
    for (const ast::Element& conditional : moved_conditionals_) {
      body_.prepare(conditional, Sign::kNotNot);
    }
  }

  void disjunction() {
    if (std::ranges::any_of(statement_.head,
                            [](const ast::Element& element) { return !element.condition.empty(); })) {
      conditional_disjunction();
      return;
    }
    std::vector<FlatAtom> head;
    head.reserve(statement_.head.size());
    for (std::size_t position = 0; position < statement_.head.size(); ++position) {
      head.push_back(head_atom(position));
    }
    program_.rules.push_back(rule_.finish(HeadKind::kDisjunction, head));
  }

  void conditional_disjunction() {
    const Variables key = Variables(statement_.head).common_with(globals_);
    const Construct::Disjunction detail{.premises = program_.auxiliary(key.size() + 1),
                                        .conclusions = program_.auxiliary(key.size() + 2)};
    Construct construct{.asked = program_.auxiliary(key.size()),
                        .groups = program_.auxiliary(key.size()),
                        .result = program_.auxiliary(key.size()),
                        .origin = rule_.origin(),
                        .location = statement_.location,
                        .detail = detail};
    program_.rules.push_back(rule_.finish(HeadKind::kAlias, {{construct.asked, rule_.variables(key)}}));

    std::int64_t position = 0;
    for (const ast::Element& element : statement_.head) {
      const Variables shared = shared_locals(element, globals_);
      const auto disjunct = [&](RuleBuilder& rule) {
        const Registers parts = Registers{rule.integer(position)} + rule.variables(shared);
        return rule.variables(key) + Registers{rule.function(kEmptyName, parts)};
      };
      RuleBuilder premise = rule_.over(construct.groups, key);
      premise.add(element.condition);
      const FlatAtom premise_atom{detail.premises, disjunct(premise)};
      construct.rules.push_back(premise.finish(HeadKind::kAlias, {premise_atom}));

      for (const ast::Literal& literal :
           expand_pools(element.literal.value(), rule_.flattening().context.stop)) {
        RuleBuilder rule(rule_.flattening(), rule_.origin());
        const Registers columns = disjunct(rule);
        rule.add_atom({detail.premises, columns}, true);
        const FlatAtom atom = rule.atom(literal.terms[0]);
        construct.rules.push_back(rule.finish(HeadKind::kDeclaration, {atom}));
        const FlatAtom conclusion{detail.conclusions, columns + Registers{rule.as_term(atom)}};
        construct.rules.push_back(rule.finish(HeadKind::kDomain, {conclusion}));
      }
      ++position;
    }
    program_.constructs.push_back(std::move(construct));
  }

  // `L { a : c } U :- B` is `{ a } :- B, c` with `:- B, not L { a : c } U`.
  void aggregate_head(ast::Aggregate& aggregate) {
    const Registers bounds = body_.bounds_of(aggregate);
    rule_.bind_by_bounds();
    rule_.check_safety();
    using Function = ast::Aggregate::Function;
    const bool is_sum = aggregate.function == Function::kSum || aggregate.function == Function::kSumPlus;
    for (const ast::Element& element : aggregate.elements) {
      if (element.literal.value().is_positive_atom()) {
        RuleBuilder choice = rule_;
        // As in clingo, an element whose tuple cannot count gives no choice either.
        if (const Registers tuple = choice.terms(element.tuple); is_sum && !tuple.empty()) {
          choice.require_integer(tuple[0], aggregate.location);
        }
        choice.add(element.condition);
        const FlatAtom atom = choice.atom(element.literal.value().terms[0]);
        program_.rules.push_back(choice.finish(HeadKind::kChoice, {atom}));
      }
    }
    if (!bounds.empty()) {
      aggregate.sign = Sign::kNot;
      body_.add(aggregate, bounds);
      program_.rules.push_back(rule_.finish(HeadKind::kDisjunction, {}));
    }
  }

  void dlv_weak_constraint() {
    // No written tuple can have this name, and the number tells the statements apart.
    const Registers statement{
        rule_.constant(Symbol::constant(rule_.flattening().context.symbols.intern("#instance"))),
        rule_.integer(program_.dlv_weak_constraints++)};
    directive(Directive::kCost, HeadKind::kAlias,
              rule_.terms(statement_.terms) + statement + rule_.variables(globals_));
  }

  void external() {
    const FlatAtom atom = head_atom();
    program_.rules.push_back(rule_.finish(HeadKind::kExternal, {atom}));
    directive(Directive::kExternal, HeadKind::kDomain,
              {rule_.as_term(atom), rule_.term(statement_.terms[0]), rule_.integer(rule_.origin())});
  }

  // The atom ranges over those that the program has, so it binds variables.
  void about_existing_atom() {
    const FlatAtom atom = head_atom();
    rule_.add_atom(atom, true);
    body_.add(statement_.body);
    const Registers columns = Registers{rule_.as_term(atom)} + rule_.terms(statement_.terms);
    if (statement_.kind == Kind::kHeuristic) {
      directive(Directive::kHeuristic, HeadKind::kAlias, columns);
    } else {
      directive(Directive::kProject, HeadKind::kDomain, columns);
    }
  }

  ast::Statement statement_;
  std::vector<ast::Element> moved_conditionals_;
  Variables globals_;
  FlatProgram& program_;
  RuleBuilder rule_;
  BodyRewriter body_;
};

}  // namespace

void flatten(ast::Statement statement, Origin origin, FlatteningContext& flattening) {
  for (ast::Statement& variant : expand_pools(std::move(statement), flattening.context.stop)) {
    StatementFlattener(std::move(variant), origin, flattening).run();
  }
}

}  // namespace hexane::grounder
