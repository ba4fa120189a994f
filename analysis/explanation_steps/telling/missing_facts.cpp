#include "analysis/explanation_steps/telling/missing_facts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "grounder/syntax/spelling.hpp"

namespace hexane::analysis::steps {

namespace {

std::vector<AtomPattern> atoms_like(const AtomPattern& pattern, Setting& setting) {
  std::vector<AtomPattern> atoms;
  const PossibleAtoms::Rows rows = setting.atoms.find(pattern.predicate, pattern.arguments);
  rows.all_of([&](Tuple arguments) {
    atoms.push_back({pattern.predicate, {arguments.begin(), arguments.end()}});
    return atoms.size() < kMaxSummarisedAtoms;
  });
  return atoms;
}

std::vector<AtomPattern> nearest_first(const std::vector<AtomPattern>& atoms, const AtomPattern& wanted,
                                       const SymbolTable& symbols) {
  std::multimap<std::size_t, AtomPattern> by_distance;
  for (const AtomPattern& atom : atoms) {
    std::size_t distance = 0;
    for (std::size_t column = 0; column < atom.arguments.size(); ++column) {
      distance += spelling_distance(atom.arguments[column], wanted.arguments[column], symbols);
    }
    by_distance.emplace(distance, atom);
  }
  std::vector<AtomPattern> sorted;
  std::ranges::for_each(by_distance, [&](const auto& entry) { sorted.push_back(entry.second); });
  return sorted;
}

MissingFact::Kind place_among(Symbol value, const std::vector<Symbol>& values) {
  using enum MissingFact::Kind;
  if (!value.is_small_integer() || !std::ranges::all_of(values, &Symbol::is_small_integer)) {
    return kOrdinary;
  }
  const auto [lowest, highest] = std::ranges::minmax(values, {}, &Symbol::small_value);
  return value.small_value() < lowest.small_value() || value.small_value() > highest.small_value()
             ? kOutOfRange
             : kGap;
}

}  // namespace

std::string guess_predicate(Signature predicate, const std::set<Signature>& known,
                            const SymbolTable& symbols) {
  std::vector<std::string> names;
  std::optional<Signature> guess;
  for (const Signature other : known) {
    if (other.arity == predicate.arity) {
      names.emplace_back(symbols.text(other.name));
    }
    guess = other.name == predicate.name && other != predicate ? other : guess;
  }
  if (guess) {
    return fmt::format(" Did you mean {}?", symbols.to_string(*guess));
  }
  const std::optional<std::string> near = grounder::near_name(symbols.text(predicate.name), names);
  return near ? fmt::format(" Did you mean {}/{}?", *near, predicate.arity) : "";
}

MissingFact examine_missing_fact(const AtomPattern& atom, Setting& setting) {
  using enum MissingFact::Kind;
  const SymbolTable& symbols = setting.symbols;
  const Signature predicate = atom.predicate;
  const std::string name = symbols.to_string(predicate);
  if (!setting.schemas.defined().contains(predicate)) {
    return {kUndefined, fmt::format("No fact or rule defines {}, so {} is false.{}", name, atom.text(symbols),
                                    guess_predicate(predicate, setting.schemas.defined(), symbols))};
  }
  const std::string missing = fmt::format(
      fmt::runtime(atom.is_ground() ? "{} is not given{}." : "No {} is given{}."), atom.text(symbols),
      setting.schemas.heads_of(predicate).empty() ? "" : ", and no rule derives it");
  const std::vector<AtomPattern> all = atoms_like({predicate, std::vector<Symbol>(predicate.arity)}, setting);
  if (all.empty() || all.size() == kMaxSummarisedAtoms) {
    return {all.empty() ? kUndefined : kOrdinary, missing};
  }
  if (all.size() == 1) {
    return {kNotTheOne, fmt::format("{} There is only {}.", missing, all[0].text(symbols))};
  }
  constexpr std::size_t kFewAtoms = 4;
  for (std::size_t column = 0; column < predicate.arity && (all.size() > kFewAtoms || predicate.arity == 1);
       ++column) {
    std::vector<Symbol> values;
    std::ranges::for_each(all, [&](const AtomPattern& other) { values.push_back(other.arguments[column]); });
    if (const Symbol value = atom.arguments[column];
        !value.is_none() && std::ranges::count(values, value) == 0) {
      const std::string place =
          predicate.arity == 1 ? name : fmt::format("Argument {} of {}", column + 1, name);
      return {place_among(value, values),
              fmt::format("{} {} has {}.", missing, place, listed_values(values, symbols, value))};
    }
  }
  AtomPattern wider = atom;
  std::vector<AtomPattern> near;
  for (std::size_t column = predicate.arity; column-- > 0 && near.empty() && all.size() > kFewAtoms;) {
    wider.arguments[column] = Symbol();
    near = atoms_like(wider, setting);
  }
  return {kOrdinary,
          fmt::format("{} {} has {}{}.", missing, name,
                      listed(fold(nearest_first(near.empty() ? all : near, atom, symbols), symbols)),
                      near.empty() || near.size() == all.size() ? "" : ", among others")};
}

}  // namespace hexane::analysis::steps
