#include "analysis/explanation_steps/instances/schema.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "grounder/rewrite/constants.hpp"
#include "grounder/rewrite/pools.hpp"
#include "hex/units/rule_atoms.hpp"

namespace hexane::analysis::steps {

namespace ast = grounder::ast;

namespace {

using Goals = std::vector<Goal>;
using Form = Aggregate::Form;

Expression number(std::int64_t value) {
  return {.value = Symbol::small_integer(value)};
}

void collect_slots(const std::vector<Expression>& terms, std::set<Slot>& slots) {
  for (const Expression& term : terms) {
    if (term.kind == Expression::Kind::kSlot) {
      slots.insert(term.slot);
    }
    collect_slots(term.arguments, slots);
  }
}

void collect_slots(const Goals& goals, std::set<Slot>& slots) {
  for (const Goal& goal : goals) {
    collect_slots(goal.atom.arguments, slots);
    collect_slots(goal.terms, slots);
    if (goal.aggregate) {
      slots.insert(goal.aggregate->outer_slots.begin(), goal.aggregate->outer_slots.end());
    }
    if (goal.source) {
      collect_slots(goal.source->inputs, slots);
      collect_slots(goal.source->outputs, slots);
    }
  }
}

/// The aggregate as a goal. `is_outer` tells the slots that are bound outside it.
template <typename IsOuter>
Goal as_goal(Aggregate aggregate, Sign sign, const IsOuter& is_outer) {
  std::set<Slot> slots;
  for (const Aggregate::Element& element : aggregate.elements) {
    collect_slots(element.tuple, slots);
    collect_slots(element.goals, slots);
  }
  std::ranges::copy_if(slots, std::back_inserter(aggregate.outer_slots), is_outer);
  return {.kind = Goal::Kind::kAggregate,
          .sign = sign,
          .aggregate = std::make_shared<const Aggregate>(std::move(aggregate))};
}

Aggregate at_least_one(Form form) {
  return {.form = form, .guards = {{Comparison::kGreaterEqual, number(1)}}};
}

/// Translates one statement. Each function adds the equations for its terms to the `goals` that it gets.
class StatementReader {
 public:
  StatementReader(const hex::RuleAtoms& rule, grounder::Constants& constants, hex::SourceRegistry& sources)
      : statement_(rule.statement), constants_(constants), sources_(sources) {
    for (const auto& [name, location] : rule.globals) {
      variable(name);
    }
  }

  void add_to(std::deque<Schema>& schemas) && {
    Schema schema{.step = statement_.step, .location = statement_.location, .goals = body(), .slots = slots_};
    if (statement_.kind == ast::Statement::Kind::kOtherConstraint) {
      schema.other_constraint =
          grounder::constraint_kind(sources_.context().symbols.text(statement_.terms[0].name));
      schema.heads.push_back(atom(statement_.terms[0], schema.goals));
    }
    const auto has_condition = [](const ast::Element& element) { return !element.condition.empty(); };
    if (statement_.aggregate || std::ranges::any_of(statement_.head, has_condition)) {
      add_with_elements(std::move(schema), schemas);
      return;
    }
    for (const ast::Element& element : statement_.head) {
      const ast::Literal& head = element.literal.value();
      if (head.is_positive_atom()) {
        schema.heads.push_back(atom(head.terms[0], schema.goals));
      } else {
        add_literal(head.opposite(), schema.goals);
      }
    }
    schema.body_size = schema.goals.size();
    schemas.push_back(std::move(schema));
  }

 private:
  Slot slot_count() const { return static_cast<Slot>(slots_->size()); }

  Expression new_slot(SlotName name) {
    slots_->push_back(std::move(name));
    return {.kind = Expression::Kind::kSlot, .slot = slot_count() - 1};
  }

  Expression variable(grounder::Name name) {
    const auto [entry, is_new] = scope_.try_emplace(name, slot_count());
    return is_new ? new_slot({name}) : Expression{.kind = Expression::Kind::kSlot, .slot = entry->second};
  }

  Expression value(Symbol symbol, Location location) {
    const Symbol replaced = constants_.in_term(symbol, location);
    if (replaced.is_none()) {
      return {.kind = Expression::Kind::kOperation,
              .operation = grounder::Operator::kDivide,
              .arguments = {number(1), number(0)}};
    }
    return {.value = replaced};
  }

  Expression term(const ast::Term& written, Goals& goals) {
    using enum ast::Term::Kind;
    if (written.kind == kValue) {
      return value(written.value, written.location);
    }
    if (written.kind == kVariable || written.kind == kAnonymous) {
      return written.kind == kVariable ? variable(written.name) : new_slot({});
    }
    if (written.kind == kFunction) {
      return {.kind = Expression::Kind::kFunction,
              .name = written.name,
              .arguments = patterns(written.arguments, goals)};
    }
    std::vector<Expression> operands;
    for (const ast::Term& operand : written.arguments) {
      operands.push_back(term(operand, goals));
    }
    if (written.kind == kOperation) {
      return {.kind = Expression::Kind::kOperation, .operation = written.operation, .arguments = operands};
    }
    if (written.kind == kCall) {
      const grounder::Name name = sources_.context().symbols.intern(
          fmt::format("@{}", sources_.context().symbols.text(written.name)));
      Expression result =
          new_slot({.written = {{.kind = Expression::Kind::kFunction, .name = name, .arguments = operands}}});
      operands.insert(operands.begin(), result);
      goals.push_back({.kind = Goal::Kind::kCall,
                       .is_hidden = true,
                       .terms = std::move(operands),
                       .called = written.name});
      return result;
    }
    Expression member = new_slot({.written = operands});
    goals.push_back(
        {.kind = Goal::Kind::kRange, .is_hidden = true, .terms = {member, operands[0], operands[1]}});
    return member;
  }

  Expression without_arithmetic(Expression expression, Goals& goals) {
    if (expression.kind != Expression::Kind::kOperation) {
      return expression;
    }
    Expression result = new_slot({.written = {expression}});
    goals.push_back(
        {.kind = Goal::Kind::kComparison, .is_hidden = true, .terms = {result, std::move(expression)}});
    return result;
  }

  std::vector<Expression> patterns(const std::vector<ast::Term>& terms, Goals& goals) {
    std::vector<Expression> result;
    for (const ast::Term& written : terms) {
      result.push_back(without_arithmetic(term(written, goals), goals));
    }
    return result;
  }

  AtomSchema atom(const ast::Term& written, Goals& goals) {
    if (written.kind == ast::Term::Kind::kOperation) {
      AtomSchema inner = atom(written.arguments[0], goals);
      inner.predicate.is_negated = !inner.predicate.is_negated;
      return inner;
    }
    if (written.kind == ast::Term::Kind::kFunction) {
      return {{written.name, static_cast<std::uint32_t>(written.arguments.size())},
              patterns(written.arguments, goals)};
    }
    const SymbolTable& symbols = sources_.context().symbols;
    AtomSchema result{symbols.signature(written.value)};
    for (std::size_t position = 0; position < result.predicate.arity; ++position) {
      result.arguments.push_back(
          without_arithmetic(value(symbols.arguments(written.value)[position], written.location), goals));
    }
    return result;
  }

  /// Under `not`, an atom with `_` says that there is no such atom.
  Goal with_sign(Goal goal, Sign sign, Slot first_own_slot) {
    const auto is_outer = [&](Slot slot) {
      const SlotName& name = (*slots_)[slot];
      return slot < first_own_slot || name.variable != grounder::kEmptyName || !name.written.empty();
    };
    std::set<Slot> slots;
    collect_slots(Goals{goal}, slots);
    if (sign == Sign::kPositive || std::ranges::all_of(slots, is_outer)) {
      goal.sign = sign;
      return goal;
    }
    Aggregate some = at_least_one(Form::kSome);
    some.elements.push_back({.goals = {goal}, .literal = {goal}});
    return as_goal(std::move(some), sign, is_outer);
  }

  void add_literal(const ast::Literal& literal, Goals& goals) {
    const Slot first_own_slot = slot_count();
    if (literal.is_atom()) {
      Goal goal{.atom = atom(literal.terms[0], goals)};
      goals.push_back(with_sign(std::move(goal), literal.sign, first_own_slot));
      return;
    }
    Expression left = term(literal.terms[0], goals);
    Expression right = term(literal.terms[1], goals);
    goals.push_back({.kind = Goal::Kind::kComparison,
                     .comparison = literal.comparison,
                     .terms = {std::move(left), std::move(right)}});
  }

  Aggregate::Element condition_of(const ast::Element& written) {
    Aggregate::Element element;
    std::ranges::for_each(written.condition, [&](const auto& part) { add_literal(part, element.goals); });
    element.condition_size = element.goals.size();
    return element;
  }

  /// Calls `visit` for each alternative of the element's literal, with a scope of its own.
  template <typename Visit>
  void for_each_alternative(const ast::Element& written, const Visit& visit) {
    for (const ast::Literal& literal : grounder::expand_pools(written.literal.value(), {})) {
      const auto outer_scope = scope_;
      visit(literal, condition_of(written));
      scope_ = outer_scope;
    }
  }

  void add_elements(const ast::Element& written, Aggregate& aggregate) {
    if (!written.literal) {
      const auto outer_scope = scope_;
      Aggregate::Element& element = aggregate.elements.emplace_back(condition_of(written));
      element.tuple = patterns(written.tuple, element.goals);
      scope_ = outer_scope;
      return;
    }
    for_each_alternative(written, [&](const ast::Literal& literal, Aggregate::Element element) {
      add_literal(literal, element.goals);
      const Goal last = element.goals.back();
      element.literal = {last};
      if (aggregate.form == Form::kDisjunction) {
        // An interval or a pool there stands for all of its atoms, and an empty one for "true".
        aggregate.is_opaque |= element.goals.size() > element.condition_size + 1;
      } else if (aggregate.form == Form::kAggregate) {
        element.tuple = patterns(written.tuple, element.goals);
      } else if (last.kind == Goal::Kind::kAtom && !grounder::has_anonymous_variable(literal.terms[0])) {
        element.tuple = {number(2 * static_cast<int>(last.sign) + (last.atom.predicate.is_negated ? 1 : 0)),
                         {.value = Symbol::constant(last.atom.predicate.name)}};
        element.tuple.insert(element.tuple.end(), last.atom.arguments.begin(), last.atom.arguments.end());
      } else {
        aggregate.is_opaque = true;
      }
      aggregate.elements.push_back(std::move(element));
    });
  }

  Goal with_elements(Aggregate aggregate, const std::vector<ast::Element>& elements, Sign sign) {
    const Slot first_local = slot_count();
    std::ranges::for_each(elements, [&](const ast::Element& element) { add_elements(element, aggregate); });
    return as_goal(std::move(aggregate), sign, [&](Slot slot) { return slot < first_local; });
  }

  Aggregate without_elements(const ast::Aggregate& written, Goals& goals) {
    const bool is_set = written.function == ast::Aggregate::Function::kSet;
    Aggregate aggregate{.form = is_set ? Form::kSet : Form::kAggregate,
                        .function = is_set ? ast::Aggregate::Function::kCount : written.function};
    for (const ast::Guard& guard : written.guards) {
      aggregate.guards.push_back({guard.comparison, without_arithmetic(term(guard.bound, goals), goals)});
    }
    return aggregate;
  }

  Goal conditional(const ast::Element& written) {
    const Slot first_local = slot_count();
    const auto outer_scope = scope_;
    Aggregate::Element counterexample = condition_of(written);

    const Slot first_in_literal = slot_count();
    Aggregate some = at_least_one(Form::kSome);
    add_elements({.literal = written.literal}, some);
    some.is_opaque = false;
    for (Aggregate::Element& alternative : some.elements) {
      alternative.tuple.clear();
      counterexample.literal.push_back(alternative.literal[0]);
    }
    if (slot_count() == first_in_literal && some.elements.size() == 1 &&
        counterexample.literal[0].kind == Goal::Kind::kAtom) {
      Goal& opposite = counterexample.goals.emplace_back(counterexample.literal[0]);
      opposite.sign = opposite.sign == Sign::kNot ? Sign::kNotNot : Sign::kNot;
    } else {
      counterexample.goals.push_back(
          as_goal(std::move(some), Sign::kNot, [&](Slot slot) { return slot < first_in_literal; }));
    }
    scope_ = outer_scope;
    Aggregate aggregate = at_least_one(Form::kConditional);
    aggregate.elements.push_back(std::move(counterexample));
    return as_goal(std::move(aggregate), Sign::kNot, [&](Slot slot) { return slot < first_local; });
  }

  void add_source(const ast::ExternalAtom& written, Goals& goals) {
    const Slot first_own_slot = slot_count();
    const grounder::SourceAccess::Description description = sources_.describe(written);
    SourceAtom source{description.use, written.source, written.query};
    for (std::size_t position = 0; position < written.inputs.size(); ++position) {
      const ast::Term& input = written.inputs[position];
      if (written.is_queried_atom(position)) {
        AtomSchema queried = atom(input, goals);
        Expression positive{.kind = Expression::Kind::kFunction,
                            .name = queried.predicate.name,
                            .arguments = std::move(queried.arguments)};
        source.inputs.push_back(queried.predicate.is_negated
                                    ? Expression{.kind = Expression::Kind::kOperation,
                                                 .operation = grounder::Operator::kNegate,
                                                 .arguments = {std::move(positive)}}
                                    : std::move(positive));
      } else if (description.is_predicate[position] && input.kind == ast::Term::Kind::kValue) {
        source.inputs.push_back({.value = input.value});
      } else {
        source.inputs.push_back(without_arithmetic(term(input, goals), goals));
      }
    }
    source.outputs = patterns(written.outputs, goals);
    Goal goal{.kind = Goal::Kind::kSource, .source = std::make_shared<const SourceAtom>(std::move(source))};
    goals.push_back(with_sign(std::move(goal), written.sign == Sign::kNot ? Sign::kNot : Sign::kPositive,
                              first_own_slot));
  }

  Goals body() {
    Goals goals;
    const ast::Body& written = statement_.body;
    std::ranges::for_each(written.literals, [&](const auto& literal) { add_literal(literal, goals); });
    for (const ast::Aggregate& aggregate : written.aggregates) {
      Aggregate guarded = without_elements(aggregate, goals);
      goals.push_back(with_elements(std::move(guarded), aggregate.elements, aggregate.sign));
      goals.back().is_hidden = ast::Aggregate::is_list(aggregate.function);
    }
    std::ranges::for_each(written.externals, [&](const auto& source) { add_source(source, goals); });
    std::ranges::for_each(written.conditionals,
                          [&](const auto& part) { goals.push_back(conditional(part)); });
    return goals;
  }

  void add_with_elements(Schema common, std::deque<Schema>& schemas) {
    const std::vector<ast::Element>& elements =
        statement_.aggregate ? statement_.aggregate->elements : statement_.head;
    Aggregate head = statement_.aggregate ? without_elements(*statement_.aggregate, common.goals)
                                          : at_least_one(Form::kDisjunction);
    common.body_size = common.goals.size();
    common.body_slots = slot_count();
    if (!head.guards.empty()) {
      Schema& bounds = schemas.emplace_back(common);
      bounds.kind = Schema::Kind::kBounds;
      bounds.goals.push_back(with_elements(std::move(head), elements, Sign::kNot));
      common.bounds = &bounds;
    }
    common.kind = Schema::Kind::kElement;
    for (const ast::Element& written : elements) {
      for_each_alternative(written, [&](const ast::Literal& literal, const Aggregate::Element& element) {
        if (literal.is_positive_atom()) {
          Schema& schema = schemas.emplace_back(common);
          schema.goals.insert(schema.goals.end(), element.goals.begin(), element.goals.end());
          schema.heads.push_back(atom(literal.terms[0], schema.goals));
        }
      });
    }
  }

  const ast::Statement& statement_;
  grounder::Constants& constants_;
  hex::SourceRegistry& sources_;
  std::shared_ptr<std::vector<SlotName>> slots_ = std::make_shared<std::vector<SlotName>>();
  std::map<grounder::Name, Slot> scope_;
};

}  // namespace

Schemas::Schemas(const ast::Program& program, const std::set<Signature>& given, hex::SourceRegistry& sources)
    : given_(given), defined_(given) {
  grounder::Constants constants(program.constants, sources.context());
  const hex::RuleIndex index(program, given, sources);
  for (const hex::RuleAtoms& rule : index.rules()) {
    std::ranges::for_each(rule.heads, [&](const hex::WrittenAtom& head) { defined_.insert(head.signature); });
    if (rule.statement.is_rule() && rule.statement.kind != ast::Statement::Kind::kExternal) {
      StatementReader(rule, constants, sources).add_to(schemas_);
    }
  }
  for (const Schema& schema : schemas_) {
    for (const AtomSchema& head : schema.heads) {
      heads_[head.predicate].push_back({&schema, &head});
    }
  }
}

const std::vector<Schemas::Head>& Schemas::heads_of(Signature predicate) const {
  const auto found = heads_.find(predicate);
  return found == heads_.end() ? none_ : found->second;
}

}  // namespace hexane::analysis::steps
