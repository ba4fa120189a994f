#include "tools/control/lowering.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "analysis/queries/query_source.hpp"
#include "analysis/words/near_cells.hpp"
#include "grounder/dialect/higher_order.hpp"
#include "grounder/dialect/nested_externals.hpp"
#include "grounder/ground.hpp"
#include "grounder/syntax/chains.hpp"

namespace hexane::tools {

void Lowering::run(Batch& batch, const Surroundings& surroundings) {
  constexpr std::array kPasses{
      &Lowering::ignore_query,           &Lowering::lower_theory_atoms,
      &Lowering::expand_chains,          &Lowering::name_nested_externals,
      &Lowering::turn_tables_into_facts, &Lowering::expand_higher_order_atoms,
      &Lowering::check_sources,          &Lowering::warn_about_undefined_predicates,
      &Lowering::warn_about_near_cells,  &Lowering::find_invention_cycles,
  };
  for (const auto pass : kPasses) {
    (this->*pass)(batch, surroundings);
  }
}

void Lowering::take_subprograms(grounder::ast::Program& text) {
  if (subprograms_) {
    subprograms_->update(text);
  } else {
    subprograms_ = analysis::enable_queries(text, environment_);
  }
}

void Lowering::expect_parts(const grounder::ast::Program& text) {
  for (; expected_parts_ < text.parts.size(); ++expected_parts_) {
    uses_.add_definitions(text.parts[expected_parts_].facts, text.parts[expected_parts_].statements);
    for (const grounder::ast::Statement& statement : text.parts[expected_parts_].statements) {
      in_parts_.insert(statement.location);
    }
  }
  uses_.add_definitions(
      std::span(text.facts).subspan(std::exchange(expected_facts_, text.facts.size())),
      std::span(text.statements).subspan(std::exchange(expected_statements_, text.statements.size())));
}

void Lowering::expect(const std::vector<grounder::Signature>& predicates) {
  std::ranges::for_each(predicates, [&](grounder::Signature predicate) { uses_.define(predicate); });
}

void Lowering::ignore_query(Batch& batch, const Surroundings& /*surroundings*/) {
  if (const auto query = std::exchange(batch.query, std::nullopt)) {
    context_.warn(query->location, "this query is ignored; only the command 'solve' answers one");
  }
}

void Lowering::lower_theory_atoms(Batch& batch, const Surroundings& /*surroundings*/) {
  theory_atoms_.run(batch);
}

void Lowering::expand_chains(Batch& batch, const Surroundings& /*surroundings*/) {
  grounder::expand_chains(batch.statements, context_.symbols);
}

void Lowering::name_nested_externals(Batch& batch, const Surroundings& /*surroundings*/) {
  grounder::name_nested_externals(batch.statements, context_.symbols);
}

void Lowering::turn_tables_into_facts(Batch& batch, const Surroundings& /*surroundings*/) {
  if (!environment_.sources.has("csv")) {
    tables_.replace_sources(batch);
  }
}

// A name may come from any earlier atom, so these count as facts while the names are chosen.
void Lowering::expand_higher_order_atoms(Batch& batch, const Surroundings& surroundings) {
  if (!grounder::has_higher_order_atoms(batch, context_.symbols)) {
    batch.higher_order_atom.reset();
    return;
  }
  has_met_higher_order_atoms_ = true;
  const std::size_t own_facts = batch.facts.size();
  if (surroundings.earlier_atoms) {
    std::ranges::copy(surroundings.earlier_atoms(), std::back_inserter(batch.facts));
  }
  grounder::expand_higher_order_atoms(batch, context_, surroundings.has_all_facts);
  batch.facts.resize(own_facts);
}

// This reports all unknown sources at once, and the mistakes in a unit that may never be grounded.
void Lowering::check_sources(Batch& batch, const Surroundings& /*surroundings*/) {
  if (std::ranges::any_of(batch.statements,
                          [](const auto& statement) { return !statement.body.externals.empty(); })) {
    grounder::check_rules({.statements = batch.statements, .constants = batch.constants}, context_,
                          environment_.sources);
  }
}

void Lowering::warn_about_undefined_predicates(Batch& batch, const Surroundings& surroundings) {
  if (surroundings.has_all_facts && context_.warns_of(grounder::Warning::kAtomUndefined)) {
    uses_.add_definitions(batch.facts, batch.statements);
    uses_.add_readers(batch.statements);
    uses_.add_directives(batch);
    uses_.warn();
  }
  subprograms_->warn_about_undefined_predicates();
}

void Lowering::warn_about_near_cells(Batch& batch, const Surroundings& /*surroundings*/) {
  analysis::warn_about_near_cells(batch, environment_.sources);
}

void Lowering::find_invention_cycles(Batch& batch, const Surroundings& /*surroundings*/) {
  invention_cycles_ = hex::find_invention_cycles(batch, environment_.sources);
}

}  // namespace hexane::tools
