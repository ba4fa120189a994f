#include "tools/control/cost_items.hpp"

#include <algorithm>
#include <set>

#include "grounder/theory/lowering.hpp"

namespace hexane::tools {

void CostItems::add(const grounder::ast::Program& batch, const grounder::GroundProgram* grounded) {
  const auto is_cost = [&](const grounder::ast::Statement& statement) {
    return statement.is_weak() || grounder::is_integer_cost(statement, environment_.context.symbols);
  };
  if (std::ranges::none_of(batch.statements, is_cost)) {
    return;
  }
  Batch& added = batches_.emplace_back();
  added.constants = batch.constants;
  std::ranges::copy_if(batch.statements, std::back_inserter(added.statements), is_cost);
  // The atoms of units and of direct totals may be made later.
  if (grounded != nullptr && !grounded->extensions.empty()) {
    auto& sizes = added.sizes.emplace();
    std::ranges::for_each(grounded->extensions,
                          [&](const grounder::Extension& atoms) { sizes[atoms.signature] = atoms.size; });
    for (const grounder::Total& total : grounded->totals) {
      sizes[{total.predicate, static_cast<std::uint32_t>(total.key.size() + 1)}] = grounder::kNoRow;
    }
  }
}

std::vector<analysis::Payment> CostItems::paid_by(const grounder::GroundProgram& program,
                                                  const std::function<bool(grounder::Literal)>& holds,
                                                  const std::vector<grounder::Symbol>& loose) {
  grounder::Context& context = environment_.context;
  const grounder::SourceAccess::Snapshot snapshot(environment_.sources);
  context.functions.replay();
  analysis::Phrasebook& phrasebook = phrasebook_ ? *phrasebook_ : phrasebook_.emplace(context, [&] {
    std::set<grounder::Signature> predicates;
    std::ranges::transform(program.extensions, std::inserter(predicates, predicates.end()),
                           &grounder::Extension::signature);
    return predicates;
  });
  std::vector<analysis::Payment> paid;
  std::set<grounder::Symbol> tuples;
  for (Batch& batch : batches_) {
    analysis::Payments& payments =
        batch.payments ? *batch.payments
                       : batch.payments.emplace(batch.statements, batch.constants, environment_);
    std::vector<grounder::Symbol> atoms = loose;
    for (const grounder::Extension& rows : program.extensions) {
      const grounder::Row seen =
          batch.sizes ? std::min(rows.size, (*batch.sizes)[rows.signature]) : rows.size;
      for (grounder::Row row = 0; row < seen && payments.reads(rows.signature); ++row) {
        if (holds(rows.literal(row))) {
          atoms.push_back(context.symbols.atom(rows.signature, rows.arguments(row)));
        }
      }
    }
    std::ranges::copy_if(
        payments.of(atoms, phrasebook), std::back_inserter(paid),
        [&](const analysis::Payment& payment) { return tuples.insert(payment.tuple).second; });
  }
  return paid;
}

}  // namespace hexane::tools
