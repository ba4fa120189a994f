#include "grounder/solving_steps/step_results.hpp"

namespace hexane::grounder {

void StepResults::collect(const Selection& selection) {
  database_.work_on(kNoOrigin);
  show_shared_symbols_as_terms(selection);
  const bool starts_anew = database_.has_changed_earlier_alias();
  if (starts_anew) {
    reader_.forget_costs_and_terms();
  }
  for (auto entry = flat_.directives.begin(); entry != flat_.directives.end();) {
    const Directive kind = entry->first.first;
    const Relation& rows = database_.relation(entry->second);
    reader_.read(kind, rows, starts_anew ? 0 : rows.earlier_rows(), selection);
    // A term is shown once and a tuple is paid once, however many steps give it.
    entry = kind == Directive::kShow || kind == Directive::kCost ? entry + 1 : flat_.directives.erase(entry);
  }
  copy_new_rows(selection);
  reader_.project(selection);
}

void StepResults::show_shared_symbols_as_terms(const Selection& selection) {
  const auto directive = flat_.directives.find({Directive::kShow, 1});
  if (directive == flat_.directives.end()) {
    return;
  }
  Relation& terms = database_.relation(directive->second);
  for (Row row = terms.earlier_rows(); row < terms.size(); ++row) {
    if (terms[row][0].is_atomic()) {
      signatures_of_terms_.insert(database_.symbols().signature(terms[row][0]));
    }
  }
  for (const Signature signature : signatures_of_terms_) {
    if (const auto atoms = flat_.named.find(signature);
        atoms != flat_.named.end() && selection.shows(signature, database_.symbols())) {
      const Row first = std::exchange(shown_as_terms_[signature], database_.relation(atoms->second).size());
      show_as_terms(signature, first, terms, database_);
    }
  }
}

void StepResults::copy_new_rows(const Selection& selection) {
  std::vector<Extension>& extensions = database_.program().extensions;
  for (PredicateId predicate = 0; predicate < flat_.predicates.size(); ++predicate) {
    const auto [signature, is_auxiliary] = flat_.predicates[predicate];
    if (is_auxiliary) {
      continue;
    }
    const auto [position, is_new] = extensions_.try_emplace(signature, extensions.size());
    Extension& atoms = is_new ? extensions.emplace_back(Extension{signature}) : extensions[position->second];
    atoms.is_shown = selection.shows(signature, database_.symbols()) && !shown_as_terms_.contains(signature);
    for (const Relation& rows = database_.relation(predicate); atoms.size < rows.size(); ++atoms.size) {
      atoms.cells.insert(atoms.cells.end(), rows[atoms.size].begin(), rows[atoms.size].end());
      if (const Literal literal = rows.literal(atoms.size); literal != kTrue) {
        atoms.literals.resize(atoms.size, kTrue);
        atoms.literals.push_back(literal);
      }
    }
  }
}

}  // namespace hexane::grounder
