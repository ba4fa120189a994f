#include "analysis/mending/samples.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

namespace hexane::analysis::mending {

using grounder::Symbol;

std::string Law::text(const grounder::SymbolTable& symbols) const {
  std::vector<std::uint8_t> all = count ? count->variables : std::vector<std::uint8_t>();
  const auto note = [&](const Atom& atom) {
    all.insert(all.end(), atom.variables.begin(), atom.variables.end());
  };
  std::ranges::for_each(atoms, note);
  std::ranges::for_each(count ? count->atoms : std::vector<Atom>(), note);
  if (unequal) {
    all.insert(all.end(), {unequal->first, unequal->second});
  }
  std::vector<std::uint8_t> named;
  const auto name = [&](std::uint8_t variable) {
    if (std::ranges::count(all, variable) == 1) {
      return '_';
    }
    const auto number = static_cast<std::size_t>(std::ranges::find(named, variable) - named.begin());
    named.resize(std::max(named.size(), number + 1), variable);
    return std::string_view("XYZUVW")[number];
  };
  const auto list = [&](const auto& variables) {
    std::string text;
    std::ranges::for_each(variables,
                          [&](std::uint8_t one) { (text += text.empty() ? "" : ",") += name(one); });
    return text;
  };
  const auto spell = [&](const std::vector<Atom>& some) {
    std::vector<std::string> parts;
    for (const Atom& atom : some) {
      parts.push_back(fmt::format("{}{}{}{}", atom.is_negated ? "not " : "",
                                  atom.predicate.is_negated ? "-" : "", symbols.text(atom.predicate.name),
                                  atom.variables.empty() ? "" : "(" + list(atom.variables) + ")"));
    }
    return parts;
  };
  std::vector<std::string> parts = spell(atoms);
  if (unequal) {
    parts.push_back(fmt::format("{} != {}", name(unequal->first), name(unequal->second)));
  }
  if (count) {
    const std::string tuple = list(count->variables);
    const bool is_none = !count->is_above && count->bound == Symbol::small_integer(1);
    parts.push_back(
        fmt::format("#count {{ {} : {} }} {}", tuple, fmt::join(spell(count->atoms), ", "),
                    is_none ? "= 0" : (count->is_above ? "> " : "< ") + symbols.to_string(count->bound)));
  }
  return fmt::format(":- {}.", fmt::join(parts, ", "));
}

double Law::size() const {
  const bool is_odd_bound = count && count->bound.is_small_integer() && count->bound.small_value() > 1;
  return static_cast<double>(atoms.size() + (count ? count->atoms.size() + 1 : 0)) + (unequal ? 0.5 : 0) +
         (is_odd_bound ? 2 : 0);
}

class Samples::Join {
 public:
  Join(const Samples& samples, const Law& law, bool stops_early, std::uint64_t& effort)
      : samples_(samples), law_(law), stops_early_(stops_early), effort_(effort) {}

  Mask run(Mask among) {
    match(law_.atoms, among, [&](Mask sets) {
      if (!law_.unequal || values_.at(law_.unequal->first) != values_.at(law_.unequal->second)) {
        found_ |= law_.count ? counted(*law_.count, sets) : sets;
      }
    });
    return found_;
  }

 private:
  /// Calls `visit` for each match, with the sets in which it holds.
  template <typename Visit>
  void match(std::span<const Law::Atom> atoms, Mask sets, const Visit& visit) {
    if (atoms.empty()) {
      visit(sets);
      return;
    }
    const Law::Atom& atom = atoms[0];
    const auto entry = samples_.relations_.find(atom.predicate);
    const std::size_t rows = entry == samples_.relations_.end() ? 0 : entry->second.masks.size();
    const auto before = values_;
    effort_ += rows;
    for (std::size_t row = 0; row < rows && (!stops_early_ || found_ == 0); ++row) {
      const Mask here = sets & entry->second.masks[row] & ~found_;
      if (here == 0) {
        continue;
      }
      if (bind(atom, std::span(entry->second.cells).subspan(row * atom.variables.size()))) {
        atom.is_negated ? void(sets &= ~here) : match(atoms.subspan(1), here, visit);
      }
      values_ = before;
    }
    if (atom.is_negated && sets != 0) {
      match(atoms.subspan(1), sets, visit);
    }
  }

  bool bind(const Law::Atom& atom, std::span<const Symbol> cells) {
    for (std::size_t position = 0; position < atom.variables.size(); ++position) {
      Symbol& value = values_.at(atom.variables[position]);
      if (!value.is_none() && value != cells[position]) {
        return false;
      }
      value = cells[position];
    }
    return true;
  }

  Mask counted(const Law::Count& count, Mask sets) {
    const auto number = samples_.numbers_.find(count.bound);
    if (!count.bound.is_small_integer() && number == samples_.numbers_.end()) {
      return 0;
    }
    const std::int64_t needed =
        (count.bound.is_small_integer() ? count.bound.small_value() : number->second) +
        (count.is_above ? 1 : 0);
    std::vector<std::pair<Values, Mask>> tuples;
    match(count.atoms, sets, [&](Mask here) {
      Values tuple{};
      std::ranges::for_each(count.variables,
                            [&](std::uint8_t variable) { tuple.at(variable) = values_.at(variable); });
      const auto known = std::ranges::find(tuples, tuple, &std::pair<Values, Mask>::first);
      effort_ += tuples.size();
      known == tuples.end() ? void(tuples.emplace_back(tuple, here)) : void(known->second |= here);
    });
    // By number: the sets that have at least so many tuples.
    std::vector<Mask> at_least(
        static_cast<std::size_t>(std::clamp<std::int64_t>(needed, 0, std::ssize(tuples) + 1)) + 1);
    at_least[0] = sets;
    for (const auto& [tuple, here] : tuples) {
      for (std::size_t size = at_least.size() - 1; size > 0; --size) {
        at_least[size] |= at_least[size - 1] & here;
      }
    }
    return count.is_above ? at_least.back() : sets & ~at_least.back();
  }

  using Values = std::array<Symbol, Law::kMaxVariables>;

  const Samples& samples_;
  const Law& law_;
  bool stops_early_;
  std::uint64_t& effort_;
  Values values_{};
  Mask found_ = 0;
};

Samples::Samples(std::span<const Symbol> facts, std::span<const std::vector<Symbol>> sets, Numbers numbers,
                 const grounder::SymbolTable& symbols)
    : numbers_(std::move(numbers)) {
  std::map<Symbol, Mask> masks;
  for (std::size_t set = 0; set < std::min<std::size_t>(sets.size(), 64); ++set) {
    all_ |= Mask{1} << set;
    std::ranges::for_each(sets[set], [&](Symbol atom) { masks[atom] |= Mask{1} << set; });
  }
  std::ranges::for_each(facts, [&](Symbol atom) { masks[atom] = all_; });
  for (const auto& [atom, mask] : masks) {
    if (atom.is_atomic()) {
      Relation& relation = relations_[symbols.signature(atom)];
      std::ranges::copy(symbols.arguments(atom), std::back_inserter(relation.cells));
      relation.masks.push_back(mask);
    }
  }
}

Samples::Mask Samples::violating(const Law& law, Mask among, bool stops_early, std::uint64_t& effort) const {
  return among == 0 ? 0 : Join(*this, law, stops_early, effort).run(among);
}

}  // namespace hexane::analysis::mending
