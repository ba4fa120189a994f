#include "grounder/totals/totals.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <utility>
#include <vector>

#include "grounder/instantiate/weights.hpp"
#include "grounder/totals/rewriting.hpp"

namespace hexane::grounder {
namespace {

Extension take_extension(GroundProgram& program, Signature predicate) {
  const auto found = std::ranges::find(program.extensions, predicate, &Extension::signature);
  if (found == program.extensions.end()) {
    return {};
  }
  Extension atoms = std::move(*found);
  program.extensions.erase(found);
  return atoms;
}

void check_range(const Total& total, Location location) {
  Weight lowest = 0;
  Weight highest = 0;
  for (const auto& [literal, weight] : total.parts) {
    if (Weight& end = weight < 0 ? lowest : highest; __builtin_add_overflow(end, weight, &end)) {
      throw Overflow(location, "integer overflow: this sum does not fit in 64 bits");
    }
  }
}

void collect_totals(const totals::ReplacedPredicate& predicate, Context& context, GroundProgram& program) {
  const Extension keys = take_extension(program, predicate.keys);
  const Extension parts = take_extension(program, predicate.parts);
  take_extension(program, predicate.bounds);
  if (!predicate.is_shown) {
    return;
  }
  std::map<std::vector<Symbol>, std::vector<WeightedLiteral>> parts_by_key;
  for (Row row = 0; row < parts.size; ++row) {
    const Tuple key = parts.arguments(row).first(predicate.keys.arity);
    if (const Symbol weight = parts.arguments(row)[key.size()]; weight.is_integer()) {
      parts_by_key[{key.begin(), key.end()}].push_back({parts.literal(row), context.symbols.value(weight)});
    } else {
      warn_about_non_integer("weight", weight, predicate.sum_location, context);
    }
  }
  for (Row row = 0; row < keys.size; ++row) {
    const std::vector<Symbol> key(keys.arguments(row).begin(), keys.arguments(row).end());
    program.totals.push_back(
        {predicate.written.name, key, predicate.position, keys.literal(row), std::move(parts_by_key[key])});
    check_range(program.totals.back(), predicate.location);
  }
}

}  // namespace

GroundProgram ground_with_direct_totals(ast::Program program, Context& context, SourceAccess& sources,
                                        ShownAtoms shown_atoms) {
  const auto has_assignment = [](const ast::Statement& statement) {
    return std::ranges::any_of(statement.body.aggregates, totals::is_assignment);
  };
  std::vector<totals::ReplacedPredicate> replaced;
  const bool has_steps = !program.statements.empty() && program.statements[0].step != ast::kLastStep;
  if (context.techniques.direct_totals && !has_steps &&
      std::ranges::any_of(program.statements, has_assignment)) {
    replaced = totals::rewrite(program, context, sources, shown_atoms);
  }
  GroundProgram result = ground(std::move(program), context, sources);
  for (const totals::ReplacedPredicate& predicate : replaced) {
    collect_totals(predicate, context, result);
    context.techniques.note_act(&solver::Techniques::direct_totals);
  }
  return result;
}

}  // namespace hexane::grounder
