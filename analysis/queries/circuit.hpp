#pragma once

#include <vector>

#include "hex/sources/source.hpp"

namespace hexane::analysis {

/// Builds a `hex::Certificate`, folding constants on the way.
class Circuit {
 public:
  using Literal = solver::Literal;

  explicit Circuit(std::size_t input_count) : first_gate_(static_cast<solver::Variable>(input_count + 1)) {}

  static Literal input(std::size_t position) {
    return Literal::positive(static_cast<solver::Variable>(position + 1));
  }
  /// Changes `parts`.
  Literal conjunction(std::vector<Literal>& parts);
  void require(Literal condition) { conditions_.push_back(condition); }
  /// Has only the gates that the conditions need.
  hex::Certificate finish() &&;

 private:
  bool is_gate(Literal literal) const { return literal.variable() >= first_gate_; }
  std::size_t gate_of(Literal literal) const { return literal.variable() - first_gate_; }
  std::vector<Literal> split_conjunctions();

  solver::Variable first_gate_;
  solver::JaggedArray<Literal> gates_;
  std::vector<Literal> conditions_;
};

}  // namespace hexane::analysis
