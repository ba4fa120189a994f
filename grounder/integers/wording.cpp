#include "grounder/integers/wording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "grounder/integers/atom.hpp"

namespace hexane::grounder::integers {
namespace {

/// `to >= from + weight`, where no variable stands for 0.
struct Arc {
  Symbol from;
  Symbol to;
  Weight weight = 0;
  std::size_t instance = 0;
};

/// What an atom says about differences, which may be less than all that it says.
std::vector<Arc> arcs_of(const Atom& atom) {
  if (atom.kind == Atom::Kind::kDomain && !atom.elements.empty()) {
    return {{{}, atom.variable, std::ranges::min(atom.elements, {}, &Atom::Element::low).low},
            {atom.variable, {}, -std::ranges::max(atom.elements, {}, &Atom::Element::high).high}};
  }
  Arc arc;
  for (const auto& [factor, left, right, indicator] : atom.sum) {
    Symbol& end = factor > 0 ? arc.from : arc.to;
    if (!indicator.is_none() ||
        (!left.is_none() && (!right.is_none() || std::abs(factor) != 1 || !end.is_none()))) {
      return {};
    }
    left.is_none() ? void(arc.weight = factor) : void(end = left);
  }
  using enum Comparison;
  std::vector<Arc> arcs;
  if (atom.is_comparison() &&
      (atom.comparison == kEqual || atom.comparison == kLess || atom.comparison == kLessEqual)) {
    arcs.push_back({arc.from, arc.to, arc.weight + (atom.comparison == kLess ? 1 : 0)});
  }
  if (atom.is_comparison() &&
      (atom.comparison == kEqual || atom.comparison == kGreater || atom.comparison == kGreaterEqual)) {
    arcs.push_back({arc.to, arc.from, -arc.weight + (atom.comparison == kGreater ? 1 : 0)});
  }
  return arcs;
}

/// A cycle of positive weight with one arc of each instance. It starts at 0 if it has that.
std::vector<Arc> cycle_of(std::span<const Symbol> clash, const SymbolTable& symbols) {
  std::multimap<Symbol, Arc> leaving;
  for (std::size_t instance = 0; instance < clash.size(); ++instance) {
    for (Arc& arc : arcs_of(Atom::of(clash[instance], symbols))) {
      arc.instance = instance;
      leaving.emplace(arc.from, arc);
    }
  }
  for (auto first = leaving.begin(); first != leaving.end() && first->first == leaving.begin()->first;
       ++first) {
    std::vector cycle{first->second};
    std::set used{first->second.instance};
    Weight total = cycle[0].weight;
    while (cycle.back().to != cycle[0].from) {
      const auto [begin, end] = leaving.equal_range(cycle.back().to);
      const auto next =
          std::find_if(begin, end, [&](const auto& one) { return used.insert(one.second.instance).second; });
      if (next == end) {
        break;
      }
      total += cycle.emplace_back(next->second).weight;
    }
    if (cycle.size() == clash.size() && cycle.back().to == cycle[0].from && total > 0) {
      return cycle;
    }
  }
  return {};
}

std::string plus(Weight number) {
  return number == 0 ? "" : fmt::format(" {} {}", number < 0 ? '-' : '+', std::abs(number));
}

/// "239 = 260 - 21", if the atom has written its bound as such a sum.
std::string as_written(Weight bound, Symbol instance, const SymbolTable& symbols) {
  const Symbol written = TheoryAtom::of(instance, symbols).bound;
  const Polynomial value = polynomial_of(written, symbols);
  const bool is_sum = symbols.arguments(written).size() == 2 && value.size() == 1 &&
                      value[0].left.is_none() && value[0].factor == bound;
  return is_sum ? fmt::format("{} = {}", bound, theory_term_text(written, symbols)) : std::to_string(bound);
}

std::string list_of_variables(std::span<const Symbol> clash, const SymbolTable& symbols) {
  constexpr std::size_t kMostNames = 5;
  std::vector<std::string> names;
  std::set<Symbol> seen{Symbol()};
  const auto note = [&](const Product& term) {
    for (const Symbol variable : {term.left, term.right}) {
      if (seen.insert(variable).second) {
        names.push_back(symbols.to_string(variable));
      }
    }
  };
  for (const Symbol instance : clash) {
    const Atom atom = Atom::of(instance, symbols);
    note({1, atom.kind == Atom::Kind::kDomain ? atom.variable : Symbol()});
    std::ranges::for_each(atom.sum, note);
    std::ranges::for_each(atom.elements,
                          [&](const Atom::Element& element) { std::ranges::for_each(element.value, note); });
  }
  std::ranges::sort(names);
  if (names.size() > kMostNames) {
    names[kMostNames - 1] = fmt::format("{} more", names.size() - kMostNames + 1);
    names.resize(kMostNames);
  }
  if (names.size() <= 1) {
    return names.empty() ? "" : names[0];
  }
  return fmt::format("{} and {}", fmt::join(names.begin(), names.end() - 1, ", "), names.back());
}

/// If the intervals of a `&disjoint` do not fit between the bounds that the other atoms set.
std::optional<std::string> describe_overload(std::span<const Symbol> clash, const SymbolTable& symbols) {
  std::map<Symbol, Weight> earliest;
  std::map<Symbol, Weight> latest;
  std::vector<Atom::Element> intervals;
  for (const Symbol instance : clash) {
    const Atom atom = Atom::of(instance, symbols);
    intervals = atom.kind == Atom::Kind::kDisjoint ? atom.elements : intervals;
    for (const Arc& arc : arcs_of(atom)) {
      if (arc.from.is_none() != arc.to.is_none()) {
        arc.from.is_none() ? earliest[arc.to] = arc.weight : latest[arc.from] = -arc.weight;
      }
    }
  }
  Weight first = kRangeOfDifferences;
  Weight last = -kRangeOfDifferences;
  Weight total = 0;
  std::vector<std::string> lengths;
  for (const Atom::Element& interval : intervals) {
    const Product start = interval.value.size() == 1 ? interval.value[0] : Product();
    if (start.factor == 1 && start.right.is_none() && interval.high > 0 && earliest.contains(start.left) &&
        latest.contains(start.left)) {
      first = std::min(first, earliest[start.left]);
      last = std::max(last, latest[start.left] + interval.high);
      total += interval.high;
      lengths.push_back(std::to_string(interval.high));
    }
  }
  if (lengths.size() < 2 || total <= last - first) {
    return std::nullopt;
  }
  return fmt::format("But the intervals take {} = {}, and must lie between {} and {}, which is {} too few.",
                     total, fmt::join(lengths, " + "), first, last, total - (last - first));
}

}  // namespace

ConstraintKind::Wording describe_clash(std::span<const Symbol> clash, const SymbolTable& symbols) {
  const std::string variables = list_of_variables(clash, symbols);
  const std::vector<Arc> cycle = cycle_of(clash, symbols);
  if (variables.empty()) {
    return {.name = "a constraint on numbers", .deed = "be false", .contradiction = "But that is false."};
  }
  ConstraintKind::Wording wording{.name = "the constraints on " + variables,
                                  .deed = "leave no values for " + variables,
                                  .contradiction = fmt::format("No values of {} meet {}.", variables,
                                                               clash.size() == 1 ? "this" : "all of these")};
  if (cycle.size() < 2) {
    wording.contradiction = describe_overload(clash, symbols).value_or(wording.contradiction);
    return wording;
  }
  // The last arc bounds a variable from above, and those before it from below.
  const Arc& last = cycle.back();
  const std::string base = cycle[0].from.is_none() ? "" : symbols.to_string(cycle[0].from);
  const auto value = [&](Weight number) {
    return base.empty() ? std::to_string(number) : base + plus(number);
  };
  Weight total = 0;
  std::string parts;
  for (const Arc& arc : std::span(cycle).first(cycle.size() - 1)) {
    total += arc.weight;
    parts += parts.empty() && base.empty() && arc.weight != 0 ? std::to_string(arc.weight) : plus(arc.weight);
    wording.lemma_uses.push_back(arc.instance);
  }
  const bool has_parts =
      std::count_if(cycle.begin(), cycle.end() - 1, [](const Arc& arc) { return arc.weight != 0; }) > 1;
  const std::string name = symbols.to_string(last.from);
  const std::string least = value(total) + (has_parts ? " = " + base + parts : "");
  const std::string most =
      base.empty() ? as_written(-last.weight, clash[last.instance], symbols) : value(-last.weight);
  if (cycle.size() > 2) {
    wording.lemma = fmt::format("So {} is at least {}.", name, least);
  }
  wording.deed = fmt::format("make {} at least {}, and yet at most {}", name, least, most);
  wording.contradiction =
      fmt::format("But {} must be at most {}, which is {} too few.", name, most, total + last.weight);
  return wording;
}

std::vector<std::size_t> reading_order(std::span<const Symbol> clash, const SymbolTable& symbols) {
  std::vector<std::size_t> order;
  std::ranges::transform(cycle_of(clash, symbols), std::back_inserter(order), &Arc::instance);
  return order;
}

std::string describe_demand(Symbol instance, const SymbolTable& symbols) {
  const Atom atom = Atom::of(instance, symbols);
  const std::vector<Arc> arcs = arcs_of(atom);
  if (atom.kind == Atom::Kind::kDomain && atom.elements.size() == 1) {
    return fmt::format("{} must lie between {} and {}", symbols.to_string(atom.variable),
                       atom.elements[0].low, atom.elements[0].high);
  }
  if (!atom.is_comparison() || arcs.empty() || arcs[0].from == arcs[0].to) {
    return symbols.to_string(instance) + " must hold";
  }
  const auto [from, to, weight, position] = arcs[0];
  if (to.is_none()) {
    return fmt::format("{} must be {}{}", symbols.to_string(from),
                       arcs.size() == 1 ? "at most " : "equal to ", -weight);
  }
  return fmt::format("{} must be {}{}", symbols.to_string(to), arcs.size() == 1 ? "at least " : "equal to ",
                     from.is_none() ? std::to_string(weight) : symbols.to_string(from) + plus(weight));
}

}  // namespace hexane::grounder::integers
