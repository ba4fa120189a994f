#include "tools/control/history.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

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

/// Those whose value is no longer that of their last declaration.
std::vector<analysis::ExternalInput> reassigned_externals(const grounder::Grounder& grounder) {
  const auto& values = grounder.history().externals();
  std::vector<analysis::ExternalInput> reassigned;
  std::set<grounder::Symbol> seen;
  for (const auto& [atom, declared, origin] : std::views::reverse(grounder.declarations())) {
    const auto current = values.find(atom.literal);
    const Steps::Value value = current == values.end() ? Steps::Value::kAssumedFalse : current->second;
    if (seen.insert(atom.name).second && value != declared) {
      reassigned.push_back({atom.name, value, grounder.program().locations[origin]});
    }
  }
  return reassigned;
}

}  // namespace

void History::add(grounder::ast::Program batch, const Steps& steps) {
  kept_.reset();
  defined_.insert(batch.defined.begin(), batch.defined.end());
  batches_.push_back(
      {std::move(batch.facts), std::move(batch.statements), steps.grounder().declarations().size()});
}

void History::add(AddedRules rules, const Steps& steps) {
  add(grounder::ast::Program{.facts = std::move(rules.facts)}, steps);
  if (rules.has_other_rules || rules.atoms.end > rules.atoms.begin + rules.former_atoms.size()) {
    batches_.back().rules = std::move(rules);
  }
}

void History::remove_costs() {
  kept_.reset();
  for (Batch& batch : batches_) {
    std::erase_if(batch.statements, [](const grounder::ast::Statement& one) { return one.is_weak(); });
    if (batch.rules) {
      batch.rules->costs.clear();
    }
  }
}

grounder::ast::Program History::unrolled(const Steps& steps) {
  RulesAsStatements writer(steps, environment_.context);
  return unrolled(steps, writer);
}

grounder::ast::Program History::unrolled(const Steps& steps, RulesAsStatements& writer) {
  grounder::ast::Program program = unrolled_as_declared(steps, writer);
  for (const analysis::ExternalInput& external : reassigned_externals(steps.grounder())) {
    program.statements.push_back(analysis::declaration_of(external, environment_.context.symbols));
  }
  return program;
}

const analysis::KeptGrounding* History::grounding_for(const analysis::DomainChoice& domain,
                                                      const Steps& steps) {
  // The values of their external atoms are written into the statements.
  if (std::ranges::any_of(batches_, [](const Batch& batch) { return batch.rules.has_value(); })) {
    return nullptr;
  }
  RulesAsStatements writer(steps, environment_.context);
  analysis::ExternalValues assigned;
  std::ranges::for_each(reassigned_externals(steps.grounder()),
                        [&](const auto& one) { assigned[one.atom] = one.value; });
  if (!kept_ || !kept_->assign(domain, assigned)) {
    kept_.reset();
    kept_ = std::make_unique<analysis::KeptGrounding>(unrolled_as_declared(steps, writer), domain, assigned,
                                                      environment_);
    kept_->assign(domain, assigned);
  }
  return kept_->exists() ? kept_.get() : nullptr;
}

grounder::ast::Program History::unrolled_as_declared(const Steps& steps, RulesAsStatements& writer) {
  std::ranges::for_each(batches_,
                        [&](const Batch& batch) { batch.rules ? writer.expect(*batch.rules) : void(); });
  grounder::ast::Program program{.constants = text_.constants,
                                 .shown = text_.shown,
                                 .projected = text_.projected,
                                 .defined = {defined_.begin(), defined_.end()}};
  grounder::Context& context = environment_.context;
  context.functions.replay();
  grounder::Constants constants(program.constants, context);
  const bool has_several = batches_.size() > 1;
  std::size_t declaration = 0;
  for (std::uint32_t step = 0; step < batches_.size(); ++step) {
    Batch& batch = batches_[step];
    write_down(batch.facts, context);
    std::vector<grounder::ast::Fact> facts = batch.facts;
    grounder::apply_constants(facts, constants);
    std::ranges::copy(facts, std::back_inserter(program.facts));
    for (const grounder::ast::Statement& statement : batch.statements) {
      program.statements.emplace_back(statement).step = has_several ? step : grounder::ast::kLastStep;
    }
    if (batch.rules) {
      writer.write(*batch.rules, has_several ? step : grounder::ast::kLastStep, program);
    }
    if (has_several) {
      std::ranges::for_each(facts, [&](const auto& fact) { program.births.try_emplace(fact.atom, step); });
      for (; declaration < batch.declarations; ++declaration) {
        program.births.try_emplace(steps.grounder().declarations()[declaration].atom.name, step);
      }
    }
  }
  return program;
}

}  // namespace hexane::tools
