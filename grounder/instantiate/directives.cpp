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
        add_constraint({constraint_kind(symbols_.text(symbols_.name(row[0]))), row[0], rows.literal(number),
                        static_cast<Origin>(row[1].small_value())},
                       program_, symbols_);
        break;
    }
  }
}

void DirectiveReader::forget_costs() {
  program_.costs.clear();
  // The constraints stay, and some of them are costs.
  std::ranges::for_each(std::exchange(program_.constraints, {}),
                        [&](const Constraint& one) { add_constraint(one, program_, symbols_); });
  total_weights_.clear();
}

void DirectiveReader::add_cost(Tuple row, Literal literal, Location first_cost) {
  const Symbol priority = row[1];
  if (!ignored_.empty() && std::ranges::any_of(row, [&](Symbol term) { return ignored_.contains(term); })) {
    return;
  }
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

void forbid_contradictions(Database& database) {
  database.work_on(kNoOrigin);
  std::set<Signature> negations;
  for (const PredicateId predicate : database.flat().in_use) {
    if (const FlatProgram::Predicate& used = database.flat().predicates[predicate]; !used.is_auxiliary) {
      negations.insert({used.signature.name, used.signature.arity, true});
    }
  }
  for (const Signature signature : negations) {
    if (database.find(signature) == nullptr || database.find({signature.name, signature.arity}) == nullptr) {
      continue;
    }
    const Relation& negated = *database.find(signature);
    const Relation& positive = *database.find({signature.name, signature.arity});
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

}  // namespace hexane::grounder
