// A lost or extra `not`, literal or inequality.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "analysis/mending/mutations.hpp"

namespace hexane::analysis::mending {
namespace {

/// Of the atoms of one predicate that could be added to one body.
constexpr std::size_t kMaxAtoms = 24;

class BodyEditor {
 public:
  BodyEditor(const Subject& subject, std::size_t scope)
      : subject_(subject), scope_(scope), list_(subject.sites.scopes[scope]) {}

  void run() {
    for (std::size_t part = 0; part < list_.parts.size(); ++part) {
      edit_part(part);
    }
    if (list_.variables.empty() && list_.parts.empty()) {
      return;
    }
    for (std::size_t second = 1; second < list_.variables.size(); ++second) {
      for (std::size_t first = 0; first < second; ++first) {
        add_comparisons(list_.variables[first], list_.variables[second]);
      }
    }
    std::ranges::for_each(whole_.defined, [&](Signature predicate) { add_atoms(predicate); });
  }

 private:
  /// An argument for a new atom.
  struct Filler {
    std::string text;
    double rarity = 0;
  };

  void add(const std::string& part, double rarity, double share = 0.6) const {
    subject_.offer({subject_.with_part(scope_, part)}, rarity,
                   fmt::format("Add {} to the {}", part, scope_ == 0 ? "body" : "condition"), share);
  }

  void edit_part(std::size_t part) const {
    const Extent extent = list_.parts[part];
    const std::string text = subject_.text_of(extent);
    const bool is_comparison = std::ranges::any_of(
        subject_.sites.comparisons, [&](const auto& one) { return one.literal->extent == extent; });
    if (text.starts_with("not") && text.find_first_of(" \t\n") == 3) {
      const auto rest = static_cast<std::uint32_t>(text.find_first_not_of(" \t\n", 3));
      subject_.offer({{{extent.begin, extent.begin + rest}, ""}}, 2.4,
                     "Remove the 'not' before " + text.substr(rest));
    } else if (!is_comparison) {
      subject_.offer({{{extent.begin, extent.begin}, "not "}}, 2, "Put 'not' before " + text);
    }
    if (list_.parts.size() > 1 || scope_ > 0 || !subject_.sites.statement.head.empty() ||
        subject_.sites.statement.aggregate) {
      subject_.offer(subject_.without_part(scope_, part), 3, "Remove " + text, 0.5);
    }
  }

  void add_comparisons(Name first, Name second) const {
    const std::vector<Column> others = subject_.columns_of(second);
    bool shares_column = false;
    bool shares_kind = false;
    for (const Column column : subject_.columns_of(first)) {
      shares_column = shares_column || std::ranges::count(others, column) > 0;
      shares_kind = shares_kind || std::ranges::any_of(others, [&](Column other) {
                      return whole_.kind_of(other) == whole_.kind_of(column);
                    });
    }
    if (shares_kind) {
      const double more = shares_column ? 0 : 1.2;
      for (const auto& [relation, rarity] : {std::pair("!=", 1.8), {"<", 2.3}, {">", 3.8}, {"=", 4.2}}) {
        add(fmt::format("{} {} {}", mutator_.name(first), relation, mutator_.name(second)), rarity + more, 1);
      }
    }
  }

  /// The terms of the statement that stand in a column of this kind.
  std::vector<Filler> fillers_for(Column column) const {
    std::vector<Filler> fillers;
    for (const Sites::Term& site : subject_.sites.terms) {
      const std::string text = subject_.text_of(site.term->extent);
      if (!site.column || (site.scope != 0 && site.scope != scope_) || text == "_" ||
          site.term->is_generator()) {
        continue;
      }
      const bool is_akin = whole_.kind_of(*site.column) == whole_.kind_of(column);
      const auto known = std::ranges::find(fillers, text, &Filler::text);
      if (known != fillers.end()) {
        known->rarity = is_akin ? 0 : known->rarity;
      } else if (is_akin || (column.predicate.arity <= 2 && !whole_.clash(*site.column, column))) {
        fillers.push_back({text, is_akin ? 0.0 : 1.0});
      }
    }
    if (column.predicate.arity > 1) {
      fillers.push_back({"_", 0.8});
    }
    return fillers;
  }

  /// As in `p(X,T), not p(X,T+1)`.
  bool is_next_to_own_atom(Signature predicate, const std::vector<std::string>& arguments) const {
    return std::ranges::any_of(subject_.sites.atoms, [&](const Sites::Atom& atom) {
      std::size_t differences = 0;
      for (std::size_t position = 0; atom.predicate == predicate && position < arguments.size(); ++position) {
        differences +=
            slice(subject_.text, atom.term->arguments[position].extent) == arguments[position] ? 0 : 1;
      }
      return differences == 1 && atom.role == Role::kPositive;
    });
  }

  void add_atoms(Signature predicate) const {
    std::vector<std::pair<double, std::vector<std::string>>> atoms(1);
    for (std::uint32_t position = 0; position < predicate.arity; ++position) {
      const std::vector<Filler> fillers = fillers_for({predicate, position});
      for (const auto& [rarity, arguments] : std::exchange(atoms, {})) {
        for (const Filler& filler : fillers) {
          if (filler.text == "_" || std::ranges::count(arguments, filler.text) == 0) {
            atoms.emplace_back(rarity + filler.rarity, arguments).second.push_back(filler.text);
          }
        }
      }
      std::ranges::stable_sort(atoms, {}, [](const auto& atom) { return atom.first; });
      atoms.resize(std::min(atoms.size(), kMaxAtoms));
    }
    for (const auto& [rarity, arguments] : atoms) {
      if (!arguments.empty() && std::ranges::count(arguments, "_") == std::ssize(arguments)) {
        continue;
      }
      const std::string name = mutator_.name(predicate);
      const std::string atom =
          arguments.empty() ? name : fmt::format("{}({})", name, fmt::join(arguments, subject_.comma()));
      const bool is_familiar = std::ranges::any_of(mutator_.draft, [&](const Piece* piece) {
        return piece != nullptr && piece != mutator_.draft[subject_.slot] &&
               piece->text.find(atom) != std::string::npos;
      });
      const double usual = rarity + (is_familiar ? 4.2 : 4.8) + (arguments.empty() ? 1 : 0);
      add(atom, usual);
      // The rules for one predicate mostly have the same exceptions.
      const bool is_like_sibling = !subject_.sites.atoms.empty() &&
                                   subject_.sites.atoms[0].role == Role::kDerived &&
                                   subject_.peers.negates(subject_.sites.atoms[0].predicate, predicate);
      add("not " + atom,
          usual - (is_next_to_own_atom(predicate, arguments) ? 1.6 : 0) - (is_like_sibling ? 1.8 : 0));
    }
  }

  const Subject& subject_;
  Mutator& mutator_ = subject_.mutator;
  const Peers& whole_ = mutator_.peers();
  std::size_t scope_;
  const Sites::Scope& list_;
};

}  // namespace

void edit_bodies(const Subject& subject) {
  for (std::size_t scope = 0; scope < subject.sites.scopes.size(); ++scope) {
    BodyEditor(subject, scope).run();
  }
}

}  // namespace hexane::analysis::mending
