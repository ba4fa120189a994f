#include "grounder/constructs/formula_producer.hpp"

#include "solver/support/interrupt.hpp"

namespace hexane::grounder {

void FormulaProducer::update(Tuple key) {
  load(key);
  const Relation& asked = relation(construct().asked);
  is_answered_.resize(asked.size());
  for (const Row row : rows_of(construct().asked, key)) {
    if (is_answered_[row]) {
      continue;
    }
    is_answered_[row] = !is_recursive();
    if (const auto values = extensions()) {
      std::vector<Symbol> result(asked[row].begin(), asked[row].end());
      result.emplace_back();
      for (const Symbol value : *values) {
        result.back() = value;
        consider(result);
      }
    } else {
      consider(asked[row]);
    }
  }
}

void FormulaProducer::consider(Tuple result) {
  solver::throw_if_stopped(database().context().stop);
  Relation& results = relation(construct().result);
  if (!is_recursive()) {
    if (const Literal literal = writer().with_sign(construct().sign, translate(result)); literal != kFalse) {
      results.set_literal(results.insert(result).first, literal);
    }
    return;
  }
  // Under `not`, a formula needs no support, so it may hold because of what it leads to.
  const Estimate known = is_positively_recursive() ? estimate(result) : Estimate::kPossible;
  if (known == Estimate::kCertain) {
    database().derive(HeadKind::kDisjunction, results, result, {});
  } else if (known == Estimate::kPossible) {
    database().declare(results, result);
  }
}

void FormulaProducer::finish() {
  if (!is_recursive()) {
    return;
  }
  database().work_on(construct().origin);
  const Relation& keys = relation(construct().groups);
  const Relation& results = relation(construct().result);
  for (Row group = 0; group < keys.size(); ++group) {
    load(keys[group]);
    for (const Row row : rows_of(construct().result, keys[group])) {
      solver::throw_if_stopped(database().context().stop);
      if (results.literal(row) != kTrue) {
        const Literal formula = writer().with_sign(construct().sign, translate(results[row]));
        writer().write_simplified({results.literal(row)}, {formula});
      }
    }
  }
}

}  // namespace hexane::grounder
