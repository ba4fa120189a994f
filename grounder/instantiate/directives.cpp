#include "grounder/instantiate/directives.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace hexane::grounder {

void DirectiveReader::read(Directive directive, const Relation& rows, Row first, const Selection& selection) {
  for (Row number = first; number < rows.size(); ++number) {
    const Tuple row = rows[number];
    switch (directive) {
      case Directive::kShow:
        program_.shown_terms.push_back({row[0], rows.literal(number)});
        break;
      case Directive::kCost:
        add_cost(row, rows.literal(number), selection.first_cost);
        break;
      case Directive::kExternal:
        add_external(row[0], row[1], static_cast<Origin>(row[2].small_value()));
        break;
      case Directive::kHeuristic:
        add_heuristic(row, rows.literal(number));
        break;
      case Directive::kProject:
        program_.projected_atoms.push_back({row[0], database_.literal_of(row[0])});
        break;
      case Directive::kConstraint:
        program_.constraints.push_back({constraint_kind(symbols_.text(symbols_.name(row[0]))), row[0],
                                        rows.literal(number), static_cast<Origin>(row[1].small_value())});
        break;
    }
  }
}

void DirectiveReader::forget_costs_and_terms() {
  program_.shown_terms.clear();
  program_.costs.clear();
  total_weights_.clear();
}

void DirectiveReader::add_cost(Tuple row, Literal literal, Location first_cost) {
  const Symbol priority = row[1];
  if (!row[0].is_integer() || !priority.is_integer()) {
    return;
  }
  const Weight value = symbols_.value(row[0]);
  Weight& total = total_weights_[priority];
  if (value <= total - kMaxWeightSum || value >= kMaxWeightSum - total) {
    throw Overflow(first_cost, fmt::format("integer overflow: the weights of priority {} exceed 2**61",
                                           symbols_.value(priority)));
  }
  total += std::abs(value);
  program_.costs[symbols_.value(priority)].push_back({literal, value});
}

void DirectiveReader::add_external(Symbol atom, Symbol value, Origin origin) {
  using Value = ExternalDeclaration::Value;
  const std::map<std::string, Value> values{{"free", Value::kFree},
                                            {"true", Value::kAssumedTrue},
                                            {"false", Value::kAssumedFalse},
                                            {"release", Value::kAssumedFalse}};
  const auto found = values.find(symbols_.to_string(value));
  if (found == values.end()) {
    throw InputError(program_.locations[origin],
                     "the value of #external must be true, false, free or release");
  }
  if (found->first == "release") {
    released_.insert(atom);
  }
  if (const Literal literal = database_.literal_of(atom); literal != kTrue) {
    program_.externals.push_back(
        {{atom, literal}, released_.contains(atom) ? Value::kAssumedFalse : found->second, origin});
  }
}

void DirectiveReader::add_heuristic(Tuple row, Literal condition) {
  const Literal atom = database_.literal_of(row[0]);
  const auto* modifier = std::ranges::find(Heuristic::kModifiers, symbols_.to_string(row[3]));
  if (atom != kTrue && row[1].is_integer() && row[2].is_integer() &&
      modifier != Heuristic::kModifiers.end()) {
    program_.heuristics.push_back({atom, static_cast<std::uint32_t>(modifier - Heuristic::kModifiers.begin()),
                                   symbols_.value(row[1]), symbols_.value(row[2]), condition});
  }
}

void DirectiveReader::project(const Selection& selection) {
  if (!selection.projected) {
    return;
  }
  std::vector<Literal>& atoms = program_.projection.emplace();
  std::ranges::transform(program_.projected_atoms, std::back_inserter(atoms), &NamedLiteral::literal);
  for (const Extension& extension : program_.extensions) {
    if (std::ranges::count(*selection.projected, extension.signature) > 0) {
      atoms.insert(atoms.end(), extension.literals.begin(), extension.literals.end());
    }
  }
  std::erase(atoms, kTrue);
}

void show_as_terms(Signature predicate, Row first, Relation& terms, Database& database) {
  const Relation& atoms = database.relation(database.flat().named.at(predicate));
  for (Row row = first; row < atoms.size(); ++row) {
    const Symbol atom = database.symbols().atom(predicate, atoms[row]);
    const Literal literal = atoms.literal(row);
    database.derive(HeadKind::kAlias, terms, {&atom, 1}, {&literal, literal == kTrue ? 0U : 1U});
  }
}

void forbid_contradictions(Database& database) {
  database.work_on(kNoOrigin);
  const auto& named = database.flat().named;
  for (const auto& [signature, predicate] : named) {
    const auto opposite = signature.is_negated ? named.find({signature.name, signature.arity}) : named.end();
    if (opposite == named.end()) {
      continue;
    }
    const Relation& negated = database.relation(predicate);
    const Relation& positive = database.relation(opposite->second);
    for (Row row = negated.earlier_rows(); row < negated.size(); ++row) {
      database.writer().write_simplified({}, {negated.literal(row), positive.literal_of(negated[row])});
    }
    for (Row row = positive.earlier_rows(); negated.earlier_rows() > 0 && row < positive.size(); ++row) {
      if (const Row other = negated.find(positive[row]); other < negated.earlier_rows()) {
        database.writer().write_simplified({}, {negated.literal(other), positive.literal(row)});
      }
    }
  }
}

void collect_results(const Selection& selection, Database& database) {
  database.work_on(kNoOrigin);
  const FlatProgram& flat = database.flat();
  DirectiveReader reader(database);
  // A symbol is shown once, so a predicate that shares a symbol with a shown term is shown as terms too.
  std::set<Signature> shown_as_terms;
  for (const auto& [key, predicate] : flat.directives) {
    Relation& rows = database.relation(predicate);
    for (Row row = 0, written = key.first == Directive::kShow ? rows.size() : 0; row < written; ++row) {
      if (const Symbol term = rows[row][0]; database.literal_of(term) != kFalse) {
        const Signature signature = database.symbols().signature(term);
        if (selection.shows(signature, database.symbols()) && shown_as_terms.insert(signature).second) {
          show_as_terms(signature, 0, rows, database);
        }
      }
    }
    reader.read(key.first, rows, 0, selection);
  }
  for (PredicateId predicate = 0; predicate < flat.predicates.size(); ++predicate) {
    if (const auto [signature, is_auxiliary] = flat.predicates[predicate]; !is_auxiliary) {
      Extension& atoms =
          database.program().extensions.emplace_back(database.relation(predicate).release(signature));
      atoms.is_shown = selection.shows(signature, database.symbols()) && !shown_as_terms.contains(signature);
    }
  }
  reader.project(selection);
}

}  // namespace hexane::grounder
