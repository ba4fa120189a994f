#include "solver/search/counters.hpp"

#include <algorithm>

#include "solver/proof/proof.hpp"
#include "solver/solver.hpp"

namespace hexane::solver {

void Counters::add(WeightConstraintRef ref, Cardinality constraint) {
  enforce(ref, constraints_[ref] = std::move(constraint));
}

bool Counters::reduce_capacity(WeightConstraintRef ref, Weight amount) {
  const auto found = constraints_.find(ref);
  if (found == constraints_.end()) {
    return false;
  }
  found->second.capacity -= amount;
  enforce(ref, found->second);
  return true;
}

void Counters::enforce(WeightConstraintRef ref, const Cardinality& constraint) {
  Proof* const proof = solver_.proof();
  Multiple whole;
  if (proof != nullptr) {
    std::vector<WeightedLiteral> terms{constraint.heavy.value_or(WeightedLiteral{kFalse, 1})};
    std::ranges::for_each(constraint.literals,
                          [&](Literal one) { terms.push_back({one, constraint.weight}); });
    whole.step = proof->restate(ref, terms, constraint.capacity);
  }
  const auto forbid = [&](WeightedLiteral heavy) {
    const Counter too_many = exceeds(constraint, constraint.capacity - heavy.weight);
    solver_.add_nogood(std::array{heavy.literal, too_many.literal},
                       std::array{whole, too_many.meaning(constraint.weight)});
  };
  forbid({kTrue, 0});
  if (constraint.heavy) {
    forbid(*constraint.heavy);
  }
  if (proof != nullptr) {
    proof->forget(whole.step);
  }
}

Counters::Counter Counters::exceeds(const Cardinality& constraint, Weight capacity) {
  const auto size = static_cast<std::uint32_t>(constraint.literals.size());
  if (capacity < 0 || capacity / constraint.weight >= size) {
    return {kTrue.with_sign(capacity < 0)};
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
Counters::Counter Counters::at_least(Entry& entry, std::uint32_t begin, std::uint32_t size,
                                     std::uint32_t count) {
  if (count == 0 || count > size) {
    return {kTrue.with_sign(count == 0)};
  }
  if (size == 1) {
    return {entry.first[begin]};
  }
  const auto [found, is_new] = entry.second.try_emplace({begin, size, count});
  if (!is_new) {
    return found->second;
  }
  const Literal literal = solver_.add_variable();
  const Counter counter =
      found->second = {literal, define_in_proof(literal, Literals(entry.first).subspan(begin, size), count)};
  variables_.push_back(literal.variable());
  const auto forbid = [&](const std::array<Counter, 3>& three) {
    solver_.add_nogood(std::array{three[0].literal, three[1].literal, three[2].literal},
                       std::array{three[0].meaning(), three[1].meaning(), three[2].meaning()});
  };
  const std::uint32_t half = size / 2;
  const auto left = [&](std::uint32_t part) { return at_least(entry, begin, half, part); };
  const auto right = [&](std::uint32_t part) { return at_least(entry, begin + half, size - half, part); };
  for (std::uint32_t part = count - std::min(count, size - half); part <= std::min(count, half); ++part) {
    forbid({~counter, left(part), right(count - part)});
  }
  const std::uint32_t fewer = count - 1;
  for (std::uint32_t part = fewer - std::min(fewer, size - half); part <= std::min(fewer, half); ++part) {
    forbid({counter, ~left(part + 1), ~right(fewer - part + 1)});
  }
  return counter;
}

// The nogoods propagate, so the definition is needed only to prove them.
Definition Counters::define_in_proof(Literal counter, Literals group, Weight count) {
  Proof* const proof = solver_.proof();
  if (proof == nullptr) {
    return {};
  }
  std::vector<WeightedLiteral> terms;
  std::ranges::for_each(group, [&](Literal member) { terms.push_back({member, 1}); });
  const Definition definition = proof->define_threshold(counter, terms, count);
  proof->make_idle(definition.where(true));
  proof->make_idle(definition.where(false));
  return definition;
}

}  // namespace hexane::solver
