#pragma once

#include <initializer_list>
#include <vector>

#include "solver/core/literal.hpp"
#include "solver/proof/derivation.hpp"
#include "solver/support/jagged_array.hpp"

namespace hexane::solver {

/// Constraints before preprocessing, as definitions: these show more structure than their nogoods do.
struct Problem {
  /// `output` is true exactly if the weights of the true terms sum to at least `bound`.
  struct Threshold {
    Literal output;
    std::vector<WeightedLiteral> terms;
    Weight bound = 0;
    Definition in_proof;
  };

  Literal add_variable(bool first_sign) {
    first_signs.push_back(first_sign);
    return Literal::positive(static_cast<Variable>(first_signs.size() - 1));
  }

  /// `output` is true exactly if all `inputs` are.
  void add_conjunction(Literal output, Literals inputs) {
    conjunction_outputs.push_back(output);
    conjunction_inputs.push_back(inputs);
  }

  void add_nogood(Literals nogood) { add_conjunction(kFalse, nogood); }
  void add_nogood(std::initializer_list<Literal> nogood) { add_nogood(Literals(nogood)); }

  std::vector<bool> first_signs{true};  // by variable
  std::vector<Literal> conjunction_outputs;
  JaggedArray<Literal> conjunction_inputs;
  std::vector<Threshold> thresholds;
};

}  // namespace hexane::solver
