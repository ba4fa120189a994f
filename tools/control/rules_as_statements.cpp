#include "tools/control/rules_as_statements.hpp"

#include <algorithm>

#include "analysis/input/domain.hpp"
#include "grounder/integers/kind.hpp"
#include "grounder/output/syntax_writer.hpp"
#include "grounder/theory/aspif.hpp"

namespace hexane::tools {

namespace ast = grounder::ast;
using grounder::Symbol;

void RulesAsStatements::index_program() {
  if (!names_.empty()) {
    return;
  }
  names_.resize(ground_.atom_count);
  for (const grounder::Extension& atoms : ground_.extensions) {
    if (!context_.symbols.is_invented(atoms.signature.name) ||
        grounder::theory::is_declared(atoms, context_.symbols)) {
      for (grounder::Row row = 0; row < atoms.literals.size(); ++row) {
        names_[atoms.literal(row).variable()] = context_.symbols.atom(atoms.signature, atoms.arguments(row));
      }
    }
  }
  rules_.resize(ground_.atom_count);
  is_written_.resize(ground_.rules.size());
  for (std::uint32_t index = 0; index < ground_.rules.size(); ++index) {
    std::ranges::for_each(ground_.rules[index].head,
                          [&](Literal atom) { rules_[atom.variable()].push_back(index); });
  }
}

void RulesAsStatements::expect(const AddedRules& batch) {
  index_program();
  std::fill(is_written_.begin() + batch.rules.begin, is_written_.begin() + batch.rules.end, true);
  for (const auto& [name, atom] : batch.former_atoms) {
    names_[atom.variable()] = name;
    former_atoms_.insert(atom.variable());
  }
}

Symbol RulesAsStatements::name_of(Literal literal) {
  const solver::Variable atom = literal.variable();
  names_.resize(std::max<std::size_t>(names_.size(), atom + 1));
  if (names_[atom].is_none()) {
    grounder::SymbolTable& symbols = context_.symbols;
    names_[atom] = symbols.function(symbols.intern("_atom"), std::array{symbols.integer(atom + 1)});
    undefined_.push_back(atom);
    has_made_names_ = true;
  }
  return names_[atom];
}

grounder::Location RulesAsStatements::here() const {
  return {context_.files.count(), static_cast<std::uint32_t>(text_.size())};
}

ast::Literal RulesAsStatements::literal_of(Literal literal) {
  if (literal.variable() == 0) {
    return {
        .comparison = literal.is_positive() ? grounder::Comparison::kEqual : grounder::Comparison::kNotEqual,
        .terms = {number(0), number(0)}};
  }
  return {.sign = literal.is_positive() ? ast::Sign::kPositive : ast::Sign::kNot,
          .terms = {term(name_of(literal))}};
}

ast::Body RulesAsStatements::body_of(grounder::Literals literals) {
  ast::Body body;
  std::ranges::for_each(literals, [&](Literal literal) { body.literals.push_back(literal_of(literal)); });
  return body;
}

void RulesAsStatements::add(Statement statement) {
  statement.location = here();
  text_ += grounder::SyntaxWriter({}, context_).statement(statement, {});
  statement.extent = {statement.location.offset, here().offset};
  text_ += '\n';
  statements_.push_back(std::move(statement));
}

void RulesAsStatements::add_rule(const grounder::Rule& rule) {
  Statement statement;
  std::ranges::for_each(rule.head,
                        [&](Literal atom) { statement.head.push_back({.literal = literal_of(atom)}); });
  if (rule.is_choice) {
    statement.kind = Statement::Kind::kAggregateRule;
    statement.aggregate = {.elements = std::exchange(statement.head, {}), .location = here()};
  }
  if (rule.weights.empty()) {
    statement.body =
        body_of(rule.head.empty() && rule.body.empty() ? grounder::Literals(&grounder::kTrue, 1) : rule.body);
  } else {
    ast::Aggregate sum{.function = ast::Aggregate::Function::kSum,
                       .guards = {{grounder::Comparison::kGreaterEqual, number(rule.bound)}},
                       .location = here()};
    for (std::size_t position = 0; position < rule.body.size(); ++position) {
      sum.elements.push_back({.tuple = {number(rule.weights[position]), number(std::ssize(sum.elements))},
                              .condition = {literal_of(rule.body[position])}});
    }
    statement.body.aggregates.push_back(std::move(sum));
  }
  add(std::move(statement));
}

// An atom that gets its rules only in a later batch must be there for the rules in between.
void RulesAsStatements::add_externals(const AddedRules& batch) {
  const auto& externals = steps_.grounder().history().externals();
  for (solver::Variable variable = batch.atoms.begin; variable < batch.atoms.end; ++variable) {
    const Literal atom = Literal::positive(variable);
    const auto external = externals.find(atom);
    if (external != externals.end() ||
        (!rules_[variable].empty() && rules_[variable].front() >= batch.rules.end)) {
      const Steps::Value value = external == externals.end() ? Steps::Value::kAssumedFalse : external->second;
      add(analysis::declaration_of({name_of(atom), value, here()}, context_.symbols));
    }
  }
}

void RulesAsStatements::write(const AddedRules& batch, std::uint32_t step, ast::Program& program) {
  add_externals(batch);
  for (std::uint32_t index = batch.rules.begin; index < batch.rules.end; ++index) {
    const grounder::Rule rule = ground_.rules[index];
    if (rule.head.size() != 1 || !former_atoms_.contains(rule.head[0].variable()) || !rule.body.empty()) {
      add_rule(rule);
    }
  }
  for (const auto& [priority, cost] : batch.costs) {
    add({.kind = Statement::Kind::kWeak,
         .terms = {number(cost.weight), number(priority),
                   term(Symbol::constant(context_.symbols.intern("_cost"))), number(++cost_count_)},
         .body = body_of({&cost.literal, 1})});
  }
  for (std::size_t index = batch.constraints.begin; index < batch.constraints.end; ++index) {
    const grounder::Constraint& one = ground_.constraints[index];
    if (one.kind != grounder::integer_kind() || grounder::theory::is_written_atom(one, context_.symbols)) {
      ast::Term atom{
          .kind = ast::Term::Kind::kFunction, .name = context_.symbols.name(one.atom), .location = here()};
      std::ranges::for_each(context_.symbols.arguments(one.atom),
                            [&](Symbol part) { atom.arguments.push_back(term(part)); });
      add({.kind = Statement::Kind::kOtherConstraint, .terms = {atom}, .body = body_of({&one.condition, 1})});
    }
  }
  end_file(batch.author, step, program);
}

void RulesAsStatements::write_nogoods(const std::set<hex::UserPropagator::Nogood>& nogoods,
                                      const std::string& author, ast::Program& program) {
  index_program();
  for (const hex::UserPropagator::Nogood& nogood : nogoods) {
    std::vector<Literal> body;
    std::ranges::transform(nogood, std::back_inserter(body), hex::program_literal_of);
    std::erase(body, grounder::kTrue);
    add_rule({.body = body});
  }
  end_file(author, ast::kLastStep, program);
}

void RulesAsStatements::end_file(const std::string& name, std::uint32_t step, ast::Program& program) {
  while (!undefined_.empty()) {
    const Literal atom = Literal::positive(undefined_.back());
    undefined_.pop_back();
    if (atom.variable() >= rules_.size()) {
      add_rule({.is_choice = true, .head = {&atom, 1}});  // a propagator has made it in a search
      continue;
    }
    if (!ground_.calls.empty() && !rules_[atom.variable()].empty() &&
        !is_written_[rules_[atom.variable()][0]]) {
      throw grounder::InputError({}, name +
                                         " uses an atom that the grounder has made; that cannot be explained "
                                         "in a program with external atoms");
    }
    for (const std::uint32_t index : rules_[atom.variable()]) {
      if (!is_written_[index]) {
        is_written_[index] = true;
        add_rule(ground_.rules[index]);
      }
    }
  }
  if (has_made_names_ && !program.shown) {
    program.shown.emplace();
    for (const grounder::Extension& atoms : ground_.extensions) {
      program.shown->insert(program.shown->end(), atoms.is_shown ? 1 : 0, atoms.signature);
    }
  }
  for (Statement& statement : std::exchange(statements_, {})) {
    program.statements.emplace_back(std::move(statement)).step = step;
  }
  context_.files.add(name, std::exchange(text_, {}));
}

}  // namespace hexane::tools
