#include "grounder/instantiate/results.hpp"

#include <utility>

namespace hexane::grounder {

void Results::read_directives(const Selection& selection) {
  database_.work_on(kNoOrigin);
  if (flat_.directives.contains({Directive::kShow, 1})) {
    const PredicateId show = flat_.directive(Directive::kShow, 1);
    find_shared_symbols(database_.relation(show), read_rows_[show]);
    for (const Signature predicate : shares_a_symbol_) {
      if (selection.shows(predicate, database_.symbols())) {
        show_as_terms(predicate, database_.relation(show));
      }
    }
  }
  if (std::exchange(starts_anew_, false) || database_.has_changed_earlier_alias()) {
    reader_.forget_costs();
    database_.program().shown_terms.clear();
    read_rows_.clear();
  }
  for (auto entry = flat_.directives.begin(); entry != flat_.directives.end();) {
    const Directive kind = entry->first.first;
    const Relation& rows = database_.relation(entry->second);
    // A term is shown once and a tuple is paid once, however many steps give it.
    const bool lasts = kind == Directive::kShow || kind == Directive::kCost;
    reader_.read(kind, rows, lasts ? std::exchange(read_rows_[entry->second], rows.size()) : 0, selection);
    if (!lasts) {
      flat_.use(entry->second);  // so that closing the step drops it
    }
    entry = lasts ? entry + 1 : flat_.directives.erase(entry);
  }
}

void Results::remove_costs() {
  for (auto entry = flat_.directives.begin(); entry != flat_.directives.end();) {
    const bool is_cost = entry->first.first == Directive::kCost;
    if (is_cost) {
      read_rows_.erase(entry->second);
    }
    entry = is_cost ? flat_.directives.erase(entry) : entry + 1;
  }
  reader_.forget_costs();
}

void Results::find_shared_symbols(const Relation& terms, Row first_term) {
  SymbolTable& symbols = database_.symbols();
  for (auto& [predicate, compared] : compared_rows_) {
    const Relation* atoms = database_.find(predicate);
    for (; atoms != nullptr && compared < atoms->size() && !shares_a_symbol_.contains(predicate);
         ++compared) {
      if (const Symbol atom = symbols.atom(predicate, (*atoms)[compared]); terms.find({&atom, 1}) != kNoRow) {
        shares_a_symbol_.insert(predicate);
      }
    }
  }
  for (Row row = first_term; row < terms.size(); ++row) {
    if (const Symbol term = terms[row][0]; term.is_atomic()) {
      const Relation* atoms = database_.find(symbols.signature(term));
      compared_rows_[symbols.signature(term)] = atoms == nullptr ? 0 : atoms->size();
      if (database_.literal_of(term) != kFalse) {
        shares_a_symbol_.insert(symbols.signature(term));
      }
    }
  }
}

void Results::show_as_terms(Signature predicate, Relation& terms) {
  const Relation& atoms = *database_.find(predicate);
  for (Row& row = shown_as_terms_[predicate]; row < atoms.size(); ++row) {
    const Symbol atom = database_.symbols().atom(predicate, atoms[row]);
    const Literal literal = atoms.literal(row);
    database_.derive(HeadKind::kAlias, terms, {&atom, 1}, {&literal, literal == kTrue ? 0U : 1U});
  }
  if (const auto position = extensions_.find(predicate); position != extensions_.end()) {
    database_.program().extensions[position->second].is_shown = false;
  }
}

void Results::copy_new_atoms(const Selection& selection) {
  std::vector<Extension>& extensions = database_.program().extensions;
  if (shown_ != selection.shown) {
    shown_ = selection.shown;
    for (Extension& atoms : extensions) {
      atoms.is_shown = shows_as_atoms(atoms.signature, selection);
    }
  }
  for (const PredicateId predicate : flat_.in_use) {
    const Signature signature = flat_.predicates[predicate].signature;
    if (flat_.predicates[predicate].is_auxiliary) {
      continue;
    }
    const auto [position, is_new] = extensions_.try_emplace(signature, extensions.size());
    if (is_new) {
      extensions.push_back({.signature = signature,
                            .is_shown = shows_as_atoms(signature, selection),
                            .is_only_given = flat_.predicates[predicate].is_only_given});
    }
    Extension& atoms = extensions[position->second];
    for (const Relation& rows = database_.relation(predicate); atoms.size < rows.size(); ++atoms.size) {
      atoms.cells.insert(atoms.cells.end(), rows[atoms.size].begin(), rows[atoms.size].end());
      if (const Literal literal = rows.literal(atoms.size); literal != kTrue) {
        atoms.literals.resize(atoms.size, kTrue);
        atoms.literals.push_back(literal);
      }
    }
  }
  reader_.project(selection);
}

void Results::move_atoms(const Selection& selection) {
  for (PredicateId predicate = 0; predicate < flat_.predicates.size(); ++predicate) {
    if (const FlatProgram::Predicate& named = flat_.predicates[predicate]; !named.is_auxiliary) {
      Extension& atoms =
          database_.program().extensions.emplace_back(database_.relation(predicate).release(named.signature));
      atoms.is_shown = shows_as_atoms(named.signature, selection);
    }
  }
  reader_.project(selection);
}

}  // namespace hexane::grounder
