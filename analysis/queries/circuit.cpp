#include "analysis/queries/circuit.hpp"

#include <algorithm>
#include <iterator>
#include <span>

namespace hexane::analysis {

Circuit::Literal Circuit::conjunction(std::vector<Literal>& parts) {
  if (std::ranges::count(parts, solver::kFalse) > 0) {
    return solver::kFalse;
  }
  std::erase(parts, solver::kTrue);
  if (parts.size() <= 1) {
    return parts.empty() ? solver::kTrue : parts[0];
  }
  gates_.push_back(parts);
  return Literal::positive(first_gate_ + gates_.size() - 1);
}

// A nogood is a conjunction already, so these need no gate.
std::vector<Circuit::Literal> Circuit::split_conjunctions() {
  std::vector<Literal> conditions;
  std::vector<bool> is_seen(first_gate_ + gates_.size());
  is_seen[solver::kTrue.variable()] = true;
  while (!conditions_.empty()) {
    const Literal condition = conditions_.back();
    conditions_.pop_back();
    if (is_seen[condition.variable()]) {
      continue;
    }
    is_seen[condition.variable()] = true;
    if (is_gate(condition) && condition.is_positive()) {
      std::ranges::copy(gates_[gate_of(condition)], std::back_inserter(conditions_));
    } else {
      conditions.push_back(condition);
    }
  }
  return conditions;
}

hex::Certificate Circuit::finish() && {
  hex::Certificate certificate{.conditions = split_conjunctions()};
  std::vector<bool> is_needed(gates_.size());
  const auto need = [&](Literal literal) {
    if (is_gate(literal)) {
      is_needed[gate_of(literal)] = true;
    }
  };
  std::ranges::for_each(certificate.conditions, need);
  for (std::size_t gate = gates_.size(); gate-- > 0;) {
    std::ranges::for_each(is_needed[gate] ? gates_[gate] : std::span<Literal>(), need);
  }

  std::vector<solver::Variable> numbers(gates_.size());
  const auto renumber = [&](Literal& literal) {
    literal = is_gate(literal) ? Literal(numbers[gate_of(literal)], literal.is_positive()) : literal;
  };
  for (std::size_t gate = 0; gate < gates_.size(); ++gate) {
    if (is_needed[gate]) {
      numbers[gate] = first_gate_ + certificate.gates.size();
      std::ranges::for_each(gates_[gate], renumber);
      certificate.gates.push_back(gates_[gate]);
    }
  }
  std::ranges::for_each(certificate.conditions, renumber);
  return certificate;
}

}  // namespace hexane::analysis
