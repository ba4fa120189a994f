#include "solver/search/counters.hpp"

#include <algorithm>

#include "solver/solver.hpp"

namespace hexane::solver {

void Counters::add(WeightConstraintRef ref, Cardinality constraint) {
  enforce(constraints_[ref] = std::move(constraint));
}

bool Counters::reduce_capacity(WeightConstraintRef ref, Weight amount) {
  const auto found = constraints_.find(ref);
  if (found == constraints_.end()) {
    return false;
  }
  found->second.capacity -= amount;
  enforce(found->second);
  return true;
}

void Counters::enforce(const Cardinality& constraint) {
  solver_.add_nogood({exceeds(constraint, constraint.capacity)});
  if (constraint.heavy) {
    solver_.add_nogood(
        {constraint.heavy->literal, exceeds(constraint, constraint.capacity - constraint.heavy->weight)});
  }
}

Literal Counters::exceeds(const Cardinality& constraint, Weight capacity) {
  const auto size = static_cast<std::uint32_t>(constraint.literals.size());
  if (capacity < 0 || capacity / constraint.weight >= size) {
    return kTrue.with_sign(capacity < 0);
  }
  assert(size > 0);
  const auto allowed = static_cast<std::uint32_t>(capacity / constraint.weight);
  const bool is_positive = constraint.literals.front().is_positive();
  std::vector<Literal> key = constraint.literals;
  std::ranges::for_each(key, [&](Literal& literal) { literal = literal.with_sign(is_positive); });
  Entry& entry = *trees_.try_emplace(std::move(key)).first;
  return is_positive ? at_least(entry, 0, size, allowed + 1) : ~at_least(entry, 0, size, size - allowed);
}

// A totalizer, of which only the parts that are asked for get built.
Literal Counters::at_least(Entry& entry, std::uint32_t begin, std::uint32_t size, std::uint32_t count) {
  if (count == 0 || count > size) {
    return kTrue.with_sign(count == 0);
  }
  if (size == 1) {
    return entry.first[begin];
  }
  const auto [found, is_new] = entry.second.try_emplace({begin, size, count});
  if (!is_new) {
    return found->second;
  }
  const Literal counter = found->second = solver_.add_variable();
  variables_.push_back(counter.variable());
  const std::uint32_t half = size / 2;
  const auto left = [&](std::uint32_t part) { return at_least(entry, begin, half, part); };
  const auto right = [&](std::uint32_t part) { return at_least(entry, begin + half, size - half, part); };
  for (std::uint32_t part = count - std::min(count, size - half); part <= std::min(count, half); ++part) {
    solver_.add_nogood({~counter, left(part), right(count - part)});
  }
  const std::uint32_t fewer = count - 1;
  for (std::uint32_t part = fewer - std::min(fewer, size - half); part <= std::min(fewer, half); ++part) {
    solver_.add_nogood({counter, ~left(part + 1), ~right(fewer - part + 1)});
  }
  return counter;
}

}  // namespace hexane::solver
