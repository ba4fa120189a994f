#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "analysis/explanation_steps/instances/schema.hpp"

namespace hexane::analysis::steps {

/// Finds the positive body atoms that an atom may match. Ground ones have an index of their own, since a
/// generated program may have very many for one predicate.
class Readers {
 public:
  using Reader = std::pair<const Schema*, const Goal*>;

  Readers(const std::vector<const Schema*>& schemas, SymbolTable& symbols) : symbols_(symbols) {
    for (const Schema* schema : schemas) {
      for (const Goal& goal : schema->goals) {
        if (goal.is_positive_atom()) {
          list_for(goal.atom).push_back(all_.size());
          all_.emplace_back(schema, &goal);
        }
      }
    }
  }

  /// In the order of the schemas.
  std::vector<Reader> of(Symbol atom) {
    std::vector<std::size_t> positions;
    std::ranges::merge(by_predicate_[symbols_.signature(atom)], by_atom_[atom],
                       std::back_inserter(positions));
    std::vector<Reader> readers;
    std::ranges::for_each(positions, [&](std::size_t position) { readers.push_back(all_[position]); });
    return readers;
  }

 private:
  std::vector<std::size_t>& list_for(const AtomSchema& atom) {
    std::vector<Symbol> values;
    for (const Expression& argument : atom.arguments) {
      if (argument.kind != Expression::Kind::kValue || argument.value.is_none()) {
        return by_predicate_[atom.predicate];
      }
      values.push_back(argument.value);
    }
    return by_atom_[symbols_.atom(atom.predicate, values)];
  }

  SymbolTable& symbols_;
  std::vector<Reader> all_;
  std::map<Signature, std::vector<std::size_t>> by_predicate_;
  std::map<Symbol, std::vector<std::size_t>> by_atom_;
};

}  // namespace hexane::analysis::steps
