#include "solver/preprocess/load.hpp"

#include <algorithm>
#include <utility>

#include <functional>
#include <iterator>
#include "solver/definitions.hpp"
#include "solver/preprocess/elimination.hpp"
#include "solver/preprocess/equivalences.hpp"
#include "solver/support/interrupt.hpp"

namespace hexane::solver {

LiteralMap load(Problem problem, Solver& solver, Preprocessing preprocessing) {
  Equivalences equivalences(problem);
  if (preprocessing == Preprocessing::kOn && solver.options().techniques.equivalences) {
    equivalences.find_all(solver.options().stop);
  }
  if (equivalences.is_inconsistent()) {
    solver.add_nogood({kTrue});
  }

  Elimination elimination(problem, equivalences,
                          preprocessing == Preprocessing::kOn && solver.options().techniques.elimination);
  const auto is_eliminated = [&](Literal literal) {
    return elimination.is_eliminated(equivalences.representative(literal));
  };

  LiteralMap image;
  image.push_back(kTrue);
  for (Variable variable = 1; variable < problem.first_signs.size(); ++variable) {
    const Literal representative = equivalences.representative(Literal::positive(variable));
    if (representative.variable() != variable) {
      image.push_back(image(representative));
    } else {
      image.push_back(is_eliminated(representative) ? kTrue
                                                    : solver.add_variable(problem.first_signs[variable]));
    }
  }

  std::vector<Literal> images;
  const auto images_of = [&](Literals literals) {
    images.clear();
    std::ranges::transform(literals, std::back_inserter(images), std::cref(image));
    return Literals(images);
  };
  for (std::uint32_t conjunction = 0; conjunction < problem.conjunction_outputs.size(); ++conjunction) {
    throw_if_stopped(solver.options().stop);
    const Literal output = problem.conjunction_outputs[conjunction];
    if (equivalences.is_redundant(conjunction) || is_eliminated(output)) {
      continue;
    }
    if (std::ranges::any_of(equivalences.inputs(conjunction), is_eliminated)) {
      elimination.for_each_nogood(conjunction,
                                  [&](Literals nogood) { solver.add_nogood(images_of(nogood)); });
    } else {
      define_conjunction(solver, image(output), images_of(equivalences.inputs(conjunction)));
    }
  }
  // These come last because most have a fixed output by now, and then half of the definition is not needed.
  for (Problem::Threshold& threshold : problem.thresholds) {
    throw_if_stopped(solver.options().stop);
    for (WeightedLiteral& term : threshold.terms) {
      term.literal = image(term.literal);
    }
    define_threshold(solver, image(threshold.output), std::move(threshold.terms), threshold.bound);
  }
  return image;
}

}  // namespace hexane::solver
