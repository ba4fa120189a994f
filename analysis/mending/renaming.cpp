// A name that is wrong at every place.
#include <fmt/format.h>

#include <algorithm>

#include "analysis/mending/mutations.hpp"

namespace hexane::analysis::mending {
namespace {

using Places = std::vector<std::pair<std::size_t, std::vector<Extent>>>;

/// `find` adds the places in one statement. A single place is left to the edits of its piece.
template <typename Find>
Places places_of(const Mutator& mutator, const Find& find) {
  Places places;
  std::size_t count = 0;
  for (std::size_t slot = 0; slot < mutator.draft.size(); ++slot) {
    std::vector<Extent> extents;
    for (const ast::Statement& statement :
         mutator.draft[slot] == nullptr ? std::vector<ast::Statement>() : mutator.typed(slot)) {
      find(Sites(statement, mutator.symbols), extents);
    }
    count += extents.size();
    if (!extents.empty()) {
      places.emplace_back(slot, std::move(extents));
    }
  }
  return count > 1 ? places : Places();
}

void offer_name(Mutator& mutator, const Places& places, const std::string& written, const std::string& meant,
                double rarity, const Oddity& reason) {
  std::vector<std::pair<std::size_t, std::string>> texts;
  for (const auto& [slot, extents] : places) {
    Splices splices;
    std::ranges::for_each(extents, [&](Extent extent) { splices.push_back({extent, meant}); });
    texts.emplace_back(slot, spliced(mutator.draft[slot]->text, std::move(splices)));
  }
  if (!texts.empty()) {
    mutator.replace_all(texts, rarity, fmt::format("Change {} to {} everywhere", written, meant), reason);
  }
}

void rename_predicate(Mutator& mutator, Signature written, const std::vector<Signature>& others,
                      std::optional<Signature> undefined) {
  const std::string name = mutator.name(written.name);
  const Places places = places_of(mutator, [&](const Sites& sites, std::vector<Extent>& extents) {
    for (const Sites::Atom& atom : sites.atoms) {
      if (atom.predicate == written) {
        extents.push_back({atom.term->location.offset,
                           static_cast<std::uint32_t>(atom.term->location.offset + name.size())});
      }
    }
  });
  for (const Signature other : others) {
    double rarity = 0.8 + 1.2 * distance_of_names(name, mutator.name(other));
    for (std::uint32_t position = 0; position < written.arity; ++position) {
      rarity += mutator.peers().clash({written, position}, {other, position}) ? 2 : 0;
    }
    offer_name(mutator, places, name, mutator.name(other), rarity,
               {Oddity::Kind::kUndefined, 5, undefined.value_or(other)});
  }
}

void rename_predicates(Mutator& mutator) {
  const Peers& whole = mutator.peers();
  boost::container::flat_set<Signature> all = whole.read;
  all.insert(whole.defined.begin(), whole.defined.end());
  all.insert(mutator.material.wanted.begin(), mutator.material.wanted.end());
  for (const Signature written : all) {
    std::vector<Signature> others;
    std::ranges::copy_if(all, std::back_inserter(others), [&](Signature other) {
      return other.arity == written.arity && whole.is_defined(other) != whole.is_defined(written) &&
             (whole.is_defined(other) || mutator.material.wanted.contains(other));
    });
    if (!others.empty() && !written.is_negated && !mutator.material.given.contains(written) &&
        !mutator.material.wanted.contains(written)) {
      rename_predicate(mutator, written, others,
                       whole.is_defined(written) ? std::nullopt : std::optional(written));
    }
  }
}

void rename_constants(Mutator& mutator) {
  std::set<Name> names;
  for (const Piece* piece : mutator.draft) {
    if (piece != nullptr) {
      names.insert(piece->outline.numbers.begin(), piece->outline.numbers.end());
    }
  }
  for (const Name written : names) {
    const Places places = places_of(mutator, [&](const Sites& sites, std::vector<Extent>& extents) {
      for (const Sites::Term& site : sites.terms) {
        if (site.term->kind == ast::Term::Kind::kValue && site.term->value == Symbol::constant(written)) {
          extents.push_back(site.term->extent);
        }
      }
    });
    const Oddity reason = mutator.material.constants.contains(written)
                              ? Oddity()
                              : Oddity{Oddity::Kind::kUndefinedNumber, 4, {}, written};
    for (const Name meant : mutator.material.numbers) {
      if (meant != written) {
        offer_name(mutator, places, mutator.name(written), mutator.name(meant), 2.4, reason);
      }
    }
  }
}

}  // namespace

void rename_everywhere(Mutator& mutator) {
  rename_predicates(mutator);
  rename_constants(mutator);
}

}  // namespace hexane::analysis::mending
