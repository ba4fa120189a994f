#include "grounder/grounder.hpp"

#include <algorithm>

#include "grounder/instantiation.hpp"
#include "grounder/rewrite/flatten.hpp"
#include "solver/support/interrupt.hpp"

namespace hexane::grounder {
namespace {

std::map<std::uint32_t, std::vector<ast::Statement>> split_into_steps(
    std::vector<ast::Statement> statements) {
  std::map<std::uint32_t, std::vector<ast::Statement>> steps;
  std::vector<ast::Statement>& last = steps[ast::kLastStep] = std::move(statements);
  const auto is_earlier = [](const ast::Statement& statement) { return statement.step != ast::kLastStep; };
  for (ast::Statement& statement : last) {
    if (is_earlier(statement)) {
      steps[statement.step].push_back(statement);
    }
  }
  std::erase_if(last, is_earlier);
  return steps;
}

}  // namespace

void apply_constants(std::vector<ast::Fact>& facts, Constants& constants) {
  for (ast::Fact& fact : facts) {
    fact.atom = constants.in_atom(fact.atom, fact.location);
  }
  std::erase_if(facts, [](const ast::Fact& fact) { return fact.atom.is_none(); });
}

void Grounder::select(const ast::Program& directives) {
  selection_.shown = directives.shown;
  program_.theories.clear();
  for (const ast::Theory& theory : directives.theories) {
    program_.theories.push_back(context_.files.text(theory.location.file)
                                    .substr(theory.extent.begin, theory.extent.end - theory.extent.begin));
  }
  if (directives.projected) {
    selection_.projected = directives.projected;
  }
}

void Grounder::ground(ast::Program batch, SourceAccess& sources, const GroundingOptions& options) {
  const SourceAccess::Snapshot snapshot(sources);
  // A source may ground a program of its own while a rule calls it.
  const Location outer_rule = context_.current_rule;
  database_.allow_keeping_back(!options.needs_all_instances);
  Constants constants(batch.constants, context_);
  apply_constants(batch.facts, constants);
  std::ranges::for_each(batch.facts, [&](const ast::Fact& fact) { predicate_of(fact.atom); });
  std::ranges::for_each(options.open_atoms, [&](Symbol atom) { predicate_of(atom); });
  std::ranges::for_each(options.given_facts, [&](Symbol atom) { predicate_of(atom); });

  std::map<std::uint32_t, std::vector<ast::Statement>> steps = split_into_steps(std::move(batch.statements));
  for (auto& [step, statements] : steps) {
    flatten_all(std::move(statements), constants, sources, redefinitions_among(batch.facts));
    is_intact_ = false;
    begin_batch();
    if (step == steps.begin()->first) {
      load_atoms(batch, step, options);
    }
    load_late_atoms(step);
    instantiate(flat_, database_, sources);
    if (options.forbids_contradictions) {
      forbid_contradictions(database_);
    }
    if (steps.size() > 1) {
      note_births(step);
    }
    step == ast::kLastStep ? end_batch() : database_.close_step();
  }
  is_intact_ = true;
  context_.work_on(outer_rule);
}

void Grounder::check(ast::Program batch, SourceAccess& sources) {
  const Location outer_rule = context_.current_rule;
  Constants constants(batch.constants, context_);
  apply_constants(batch.facts, constants);
  flatten_all(std::move(batch.statements), constants, sources, {});
  context_.work_on(outer_rule);
}

ErrorList Grounder::redefinitions_among(const std::vector<ast::Fact>& facts) const {
  ErrorList errors;
  for (const auto& [fact, location] : std::span(facts).first(program_.atom_count > 1 ? facts.size() : 0)) {
    if (const Literal atom = database_.literal_of(fact);
        history_.is_settled(atom) && !history_.externals().contains(atom)) {
      errors.add({location, history_.describe_redefinition(atom, context_.symbols.to_string(fact))});
    }
  }
  return errors;
}

void Grounder::flatten_all(std::vector<ast::Statement> statements, Constants& constants,
                           SourceAccess& sources, ErrorList errors) {
  FlatteningContext flattening{context_, constants, sources, flat_};
  try {
    for (ast::Statement& statement : statements) {
      const auto origin = static_cast<Origin>(program_.locations.size());
      context_.work_on(program_.locations.emplace_back(statement.location));
      program_.is_constraint.resize(origin);
      program_.is_constraint.push_back(statement.is_constraint());
      if (statement.is_weak() && !selection_.first_cost.is_known()) {
        selection_.first_cost = statement.location;
      }
      errors.attempt([&] { flatten(std::move(statement), origin, flattening); });
    }
    errors.throw_if_any();
  } catch (...) {
    flat_.rules.clear();
    flat_.constructs.clear();
    database_.open_step();
    if (growth_ == Growth::kInSteps) {
      context_.work_on({});
    }
    throw;
  }
}

void Grounder::give(Symbol atom, Literal input) {
  solver::throw_if_stopped(context_.stop);
  database_.derive(HeadKind::kDisjunction, database_.relation(predicate_of(atom)),
                   context_.symbols.arguments(atom), {&input, input == kTrue ? 0U : 1U});
}

void Grounder::load_atoms(ast::Program& batch, std::uint32_t first_step, const GroundingOptions& options) {
  const auto load = [&](Symbol atom, Literal input) {
    if (const auto birth = batch.births.find(atom);
        birth != batch.births.end() && birth->second > first_step) {
      late_atoms_.emplace(birth->second, NamedLiteral{atom, input});
    } else {
      give(atom, input);
    }
  };
  for (const ast::Fact& fact : std::exchange(batch.facts, {})) {
    load(fact.atom, kTrue);
  }
  std::ranges::for_each(options.given_facts, [&](Symbol atom) { load(atom, kTrue); });
  for (const Symbol atom : options.open_atoms) {
    if (options.is_underived && options.is_underived(context_.symbols.signature(atom)) &&
        batch.births.empty()) {
      program_.inputs.push_back({atom, database_.declare(database_.relation(predicate_of(atom)),
                                                         context_.symbols.arguments(atom))});
    } else {
      program_.inputs.push_back({atom, program_.add_atom()});
      load(atom, program_.inputs.back().literal);
    }
  }
}

void Grounder::load_late_atoms(std::uint32_t step) {
  while (!late_atoms_.empty() && late_atoms_.begin()->first <= step) {
    const auto [atom, input] = late_atoms_.extract(late_atoms_.begin()).mapped();
    give(atom, input);
  }
}

void Grounder::note_births(std::uint32_t step) {
  for (const PredicateId predicate : flat_.in_use) {
    if (const Relation& atoms = database_.relation(predicate);
        !flat_.predicates[predicate].is_auxiliary && atoms.size() > atoms.earlier_rows()) {
      births_[flat_.predicates[predicate].signature].step_starts.emplace_back(atoms.earlier_rows(), step);
    }
  }
}

void Grounder::begin_batch() {
  database_.open_step();
  database_.work_on(kNoOrigin);
}

void Grounder::end_batch() {
  const std::size_t known_externals = program_.externals.size();
  results_.read_directives(selection_);
  if (growth_ == Growth::kInSteps) {
    results_.copy_new_atoms(selection_);
    for (; first_unread_rule_ < program_.rules.size(); ++first_unread_rule_) {
      std::ranges::for_each(program_.rules[first_unread_rule_].head,
                            [&](Literal head) { history_.note_head(head); });
    }
    for (const ExternalDeclaration& external : std::span(program_.externals).subspan(known_externals)) {
      history_.declare_external(external.atom.literal, external.value);
      declarations_.push_back(external);
    }
    program_.externals.resize(known_externals);
  }
  database_.close_step();
}

void Grounder::release(Literal atom) {
  if (history_.release(atom)) {
    program_.rules.add({.body = {&atom, 1}});
  }
}

GroundProgram Grounder::finish() {
  assert(growth_ == Growth::kNone);
  results_.move_atoms(selection_);
  for (Extension& atoms : program_.extensions) {
    atoms.births = std::move(births_[atoms.signature]);
  }
  database_.writer().flush();
  return std::move(program_);
}

}  // namespace hexane::grounder
