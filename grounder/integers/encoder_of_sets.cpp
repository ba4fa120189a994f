// `&dom`, `&distinct` and `&disjoint`.

#include <algorithm>

#include "grounder/integers/encoder.hpp"
#include "solver/definitions.hpp"
#include "solver/solver.hpp"
#include "solver/support/interrupt.hpp"

namespace hexane::grounder::integers {

void Encoder::add_domain(const Atom& atom, Literal condition) {
  const solver::View view = variable(atom.variable);
  std::vector<Atom::Element> ranges = atom.elements;
  std::erase_if(ranges, [](const Atom::Element& range) { return range.low > range.high; });
  if (ranges.empty()) {
    integers_.add_linear(condition, {}, -1);
    return;
  }
  std::ranges::sort(ranges, {}, &Atom::Element::low);
  integers_.add_at_least(condition, view, ranges[0].low);
  integers_.add_at_least(condition, -view, -std::ranges::max(ranges, {}, &Atom::Element::high).high);
  Weight reached = ranges[0].low;
  for (const Atom::Element& range : ranges) {
    if (range.low > reached + 1) {
      integers_.add_at_least(conjunction({condition, integers_.literal_for(view, reached + 1)}), view,
                             range.low);
    }
    reached = std::max(reached, range.high);
  }
  if (!std::ranges::all_of(ranges, &Symbol::is_none, &Atom::Element::indicator)) {
    std::vector<Literal> is_in_none{condition};
    for (const Atom::Element& range : ranges) {
      is_in_none.push_back(~conjunction({literal_of(range.indicator), integers_.literal_for(view, range.low),
                                         ~integers_.literal_for(view, range.high + 1)}));
    }
    solver_.add_nogood(is_in_none);
  }
}

// Two values differ if the intervals of length 1 that start at them do not overlap.
void Encoder::add_pairs(const Atom& atom, Literal condition) {
  struct Interval {
    Linear start;
    Weight length = 0;
    Literal counts;
  };
  std::vector<Interval> intervals;
  for (const Atom::Element& element : atom.elements) {
    if (const Weight length = atom.kind == Atom::Kind::kDistinct ? 1 : element.high; length > 0) {
      const Linear start = linear(element.value);
      intervals.push_back({{{{view_of(start)}}, start.constant}, length, literal_of(element.indicator)});
    }
  }
  for (auto first = intervals.begin(); first != intervals.end(); ++first) {
    solver::throw_if_stopped(solver_.options().stop);
    for (auto second = first + 1; second != intervals.end(); ++second) {
      require_either(conjunction({condition, first->counts, second->counts}),
                     first->start - second->start - Linear{.constant = -first->length},
                     second->start - first->start - Linear{.constant = -second->length});
    }
  }
  // Pairs would take exponentially long to see that the intervals do not fit between the first start and the
  // last end.
  if (intervals.size() > 2 &&
      std::ranges::count(intervals, kTrue, &Interval::counts) == std::ssize(intervals)) {
    solver::WideWeight low = solver::kLargestValue;
    solver::WideWeight high = -solver::kLargestValue;
    solver::WideWeight total = 0;
    for (const auto& [start, length, counts] : intervals) {
      const auto [earliest, latest] = range_of(start);
      low = std::min(low, earliest);
      high = std::max(high, latest + length);
      total += length;
    }
    integers_.add_linear(condition, {}, high - low - total);
  }
}

void Encoder::add_distinct(const Atom& atom, Literal condition) {
  std::vector<solver::WeightedView> terms;
  for (const Atom::Element& element : atom.elements) {
    const Linear value = linear(element.value);
    terms.push_back({view_of(value), value.constant});
  }
  // Bounds cannot tell that a value between them is taken. That matters only if there are few values.
  constexpr Weight kValuesPerTerm = 4;
  constexpr Weight kMostLiterals = 2'000'000;
  const Weight most =
      std::min(kValuesPerTerm * std::ssize(terms), kMostLiterals / std::max<Weight>(std::ssize(terms), 1));
  const auto has_few_values = [&](const solver::WeightedView& term) {
    const auto [low, high] = range_of({{{term.view}}});
    return high - low < most;
  };
  const bool have_few_values = std::ranges::all_of(terms, has_few_values);
  // Pairs become differences, which see at once that two terms are forced to be equal.
  if (constexpr std::size_t kMostInPairs = 16; !have_few_values && terms.size() <= kMostInPairs) {
    add_pairs(atom, condition);
    return;
  }
  if (solver_.options().techniques.value_literals && have_few_values) {
    solver_.options().techniques.note_act(&solver::Techniques::value_literals);
    add_value_literals(terms, condition);
  }
  integers_.add_distinct(condition, std::move(terms));
}

// At most one term has each value. If there are just as many values as terms, one has.
void Encoder::add_value_literals(const std::vector<solver::WeightedView>& terms, Literal condition) {
  std::map<Weight, std::vector<solver::WeightedLiteral>> takers;
  for (const auto& [view, offset] : terms) {
    solver::throw_if_stopped(solver_.options().stop);
    auto [value, literals] = value_literals(view.positive());
    for (const Literal literal : literals) {
      takers[(view.is_negative() ? -value : value) + offset].push_back({literal});
      ++value;
    }
  }
  integers_.add_linear(condition, {}, std::ssize(takers) - std::ssize(terms));
  for (const auto& [value, literals] : takers) {
    solver::require_at_most(solver_, condition, literals, 1);
    if (takers.size() == terms.size()) {
      std::vector<Literal> is_left_out{condition};
      std::ranges::for_each(literals, [&](const auto& one) { is_left_out.push_back(~one.literal); });
      solver_.add_nogood(is_left_out);
    }
  }
}

const std::pair<Weight, std::vector<Literal>>& Encoder::value_literals(solver::View variable) {
  const auto [entry, is_new] = value_literals_.try_emplace(variable);
  auto& [lowest, literals] = entry->second;
  if (is_new) {
    lowest = integers_.bounds().universal(variable);
    std::vector<Literal> has_none;
    for (Weight value = lowest; value <= -integers_.bounds().universal(-variable); ++value) {
      has_none.push_back(~literals.emplace_back(solver_.add_variable(true)));
      require(literals.back(), {{{variable}}, -value}, Comparison::kEqual);
    }
    solver_.add_nogood(has_none);
  }
  return entry->second;
}

}  // namespace hexane::grounder::integers
