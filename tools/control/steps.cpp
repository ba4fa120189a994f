#include "tools/control/steps.hpp"

#include <algorithm>
#include <ranges>
#include <set>

#include "grounder/solving_steps/unroll.hpp"

namespace hexane::tools {

namespace {

/// An explanation cites the text of a fact, so those without one get a file of their own.
void write_down(std::vector<grounder::ast::Fact>& facts, grounder::Context& context) {
  if (facts.empty() || facts.front().location.is_known()) {
    return;
  }
  std::string text;
  for (grounder::ast::Fact& fact : facts) {
    fact.location = {context.files.count(), static_cast<std::uint32_t>(text.size())};
    context.symbols.print(text, fact.atom);
    text += ".\n";
  }
  context.files.add("<backend>", std::move(text));
}

}  // namespace

Steps::Steps(const grounder::ast::Program& text, analysis::Environment& environment)
    : text_(text),
      environment_(environment),
      context_(environment.context),
      grounder_(context_, environment.sources),
      solver_(grounder_, environment.sources, environment.options),
      uses_(context_, environment.sources) {}

void Steps::require_intact() const {
  if (!grounder_.is_intact() || !is_solver_intact_) {
    throw grounder::InputError(
        {},
        "an earlier error or interruption has left this program half grounded or half solved; start anew");
  }
}

void Steps::index_new_text() {
  if (text_.higher_order_atom) {
    throw grounder::InputError(*text_.higher_order_atom, std::string(grounder::ast::kHigherOrderLimit));
  }
  if (text_.query) {
    throw grounder::InputError(text_.query->location,
                               "a program that is solved in steps cannot have a query");
  }
  for (std::size_t position = parts_.size(); position < text_.parts.size(); ++position) {
    const grounder::ast::Part& part = text_.parts[position];
    parts_.emplace(std::pair(part.name, part.parameters.size()), &part);
    uses_.add_definitions(part.facts, part.statements);
  }
  uses_.add_definitions(std::span(text_.facts).subspan(indexed_base_.facts),
                        std::span(text_.statements).subspan(indexed_base_.statements));
  indexed_base_ = {nullptr, text_.facts.size(), text_.statements.size()};
}

grounder::PartInstance Steps::instance_of(const Block& block,
                                          const std::vector<grounder::Symbol>& arguments) const {
  if (block.part == nullptr) {
    return {std::span(text_.facts).first(block.facts), std::span(text_.statements).first(block.statements)};
  }
  grounder::PartInstance instance{block.part->facts, block.part->statements};
  for (std::size_t position = 0; position < arguments.size(); ++position) {
    instance.parameters.emplace_back(block.part->parameters[position], arguments[position]);
  }
  return instance;
}

void Steps::ground(std::span<const PartCall> parts) {
  require_intact();
  index_new_text();
  Grounded call;
  for (const auto& [name, arguments] : parts) {
    if (arguments.empty() && context_.symbols.text(name) == "base") {
      call.blocks.emplace_back(indexed_base_, arguments);
    }
    for (auto [next, end] = parts_.equal_range({name, arguments.size()}); next != end; ++next) {
      call.blocks.emplace_back(Block{next->second}, arguments);
    }
  }
  std::vector<grounder::PartInstance> instances;
  std::ranges::for_each(call.blocks,
                        [&](const auto& one) { instances.push_back(instance_of(one.first, one.second)); });
  warn_about_undefined_predicates(call);
  environment_.sources.forget_database_rows();
  const grounder::SourceAccess::Snapshot snapshot(environment_.sources);
  grounder_.ground(instances, text_);
  call.declarations = grounder_.declarations().size();
  kept_.reset();
  history_.push_back(std::move(call));
}

void Steps::warn_about_undefined_predicates(const Grounded& call) {
  if (!context_.warns_of(grounder::Warning::kAtomUndefined)) {
    return;
  }
  for (const auto& [block, arguments] : call.blocks) {
    const auto statements = instance_of(block, {}).statements;
    uses_.add_readers(statements.subspan(std::exchange(checked_statements_[block.part], statements.size())));
  }
  std::ranges::for_each(grounder_.program().extensions, [&](const grounder::Extension& atoms) {
    if (atoms.size > 0) {
      uses_.define(atoms.signature);
    }
  });
  uses_.add_directives(text_);
  uses_.warn();
}

grounder::StepGrounder& Steps::begin_rules() {
  require_intact();
  grounder_.begin_rules();
  return grounder_;
}

void Steps::end_rules(std::vector<grounder::ast::Fact> facts, bool has_other_rules) {
  grounder_.end_rules(text_);
  context_.work_on({});
  has_direct_rules_ = has_direct_rules_ || has_other_rules;
  const Block block{&direct_facts_.emplace_back(grounder::ast::Part{.facts = std::move(facts)})};
  kept_.reset();
  history_.push_back({{{block, {}}}, grounder_.declarations().size()});
}

void Steps::assign_external(grounder::Literal atom, Value value) {
  if (grounder_.externals().contains(atom)) {
    grounder_.set_external(atom, value);
  }
}

void Steps::release_external(grounder::Literal atom) {
  grounder_.release(atom);
}

void Steps::solve(const hex::Task& task, grounder::Literals assumptions, const std::stop_token& cancel,
                  const hex::AnswerSetSearch::OnModel& on_model, hex::Summary& summary) {
  require_intact();
  if (task.part) {
    throw grounder::InputError(
        {}, "--part cannot go with solving in steps, where each step rests on the result of the last");
  }
  const grounder::SourceAccess::Snapshot snapshot(
      environment_.sources);  // a query atom grounds its subprogram
  is_solver_intact_ = false;
  solver_.load(task);
  try {
    solver_.solve(task, assumptions, cancel, on_model, summary);
  } catch (const solver::Cancelled&) {
    is_solver_intact_ = true;
    throw;
  }
  is_solver_intact_ = true;
}

bool Steps::is_conflicting() const {
  require_intact();
  return solver_.is_conflicting();
}

void Steps::skip_solving() {
  grounder_.take_step();
}

grounder::ast::Program Steps::unrolled() {
  grounder::ast::Program program = unrolled_as_declared();
  for (const analysis::ExternalInput& external : reassigned_externals()) {
    program.statements.push_back(analysis::declaration_of(external, context_.symbols));
  }
  return program;
}

const analysis::KeptGrounding* Steps::grounding_for(const analysis::DomainChoice& domain) {
  analysis::ExternalValues assigned;
  std::ranges::for_each(reassigned_externals(), [&](const auto& one) { assigned[one.atom] = one.value; });
  if (!kept_ || !kept_->assign(domain, assigned)) {
    kept_.reset();
    kept_ = std::make_unique<analysis::KeptGrounding>(unrolled_as_declared(), domain, assigned, environment_);
    kept_->assign(domain, assigned);
  }
  return kept_->exists() ? kept_.get() : nullptr;
}

grounder::ast::Program Steps::unrolled_as_declared() {
  if (has_direct_rules_) {
    throw grounder::InputError(
        {},
        "of what was added through the backend, only facts can be explained or traced; add the rest as text");
  }
  grounder::ast::Program program{.constants = text_.constants,
                                 .shown = text_.shown,
                                 .projected = text_.projected,
                                 .defined = text_.defined};
  context_.functions.replay();
  std::ranges::for_each(direct_facts_, [&](grounder::ast::Part& part) { write_down(part.facts, context_); });
  const std::span<const grounder::ExternalDeclaration> declarations = grounder_.declarations();
  for (std::uint32_t call = 0; call < history_.size(); ++call) {
    const std::uint32_t step = history_.size() == 1 ? grounder::ast::kLastStep : call;
    for (const auto& [block, arguments] : history_[call].blocks) {
      grounder::append_instance(instance_of(block, arguments), step, program, context_);
    }
    for (std::size_t next = call == 0 ? 0 : history_[call - 1].declarations;
         history_.size() > 1 && next < history_[call].declarations; ++next) {
      program.births.try_emplace(declarations[next].atom.name, step);
    }
  }
  return program;
}

std::vector<analysis::ExternalInput> Steps::reassigned_externals() const {
  std::vector<analysis::ExternalInput> reassigned;
  std::set<grounder::Symbol> seen;
  for (const auto& [atom, declared, origin] : std::views::reverse(grounder_.declarations())) {
    const auto current = grounder_.externals().find(atom.literal);
    const Value value = current == grounder_.externals().end() ? Value::kAssumedFalse : current->second;
    if (seen.insert(atom.name).second && value != declared) {
      reassigned.push_back({atom.name, value, grounder_.program().locations[origin]});
    }
  }
  return reassigned;
}

}  // namespace hexane::tools
