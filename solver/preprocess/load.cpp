#include "solver/preprocess/load.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <span>
#include <unordered_map>
#include <utility>

#include "solver/definitions.hpp"
#include "solver/preprocess/equivalences.hpp"
#include "solver/preprocess/ladders.hpp"
#include "solver/proof/proof.hpp"
#include "solver/support/interrupt.hpp"

namespace hexane::solver {

namespace {

// A variable whose two signs both imply much makes a good first decision. Aggregates come last this way: a
// guess about their values can ask for a packing that takes very long to refute.
void rank_by_occurrences(const Problem& problem, Equivalences& equivalences, const LiteralMap& image,
                         Variable first_new, Solver& solver) {
  const Variable variable_count = solver.assignment().variable_count();
  std::vector<std::array<std::uint32_t, 2>> binary_nogoods(variable_count - first_new, {1, 1});  // by sign
  const auto count = [&](Literal literal) {
    if (literal.variable() >= first_new) {
      ++binary_nogoods[literal.variable() - first_new][literal.is_positive() ? 0 : 1];
    }
  };
  for (std::uint32_t conjunction = 0; conjunction < problem.conjunction_outputs.size(); ++conjunction) {
    if (equivalences.is_redundant(conjunction)) {
      continue;
    }
    const Literal output = image(problem.conjunction_outputs[conjunction]);
    const Literals inputs = equivalences.inputs(conjunction);
    for (const Literal input : inputs) {
      if (output != kFalse) {
        count(output);
        count(~image(input));
      } else if (inputs.size() == 2) {
        count(image(input));
      }
    }
  }
  for (Variable variable = first_new; variable < variable_count; ++variable) {
    const auto [if_true, if_false] = binary_nogoods[variable - first_new];
    solver.rank(variable, static_cast<double>(if_true) * if_false);
  }
}

/// Gives each class of equivalent variables a literal of the solver.
LiteralMap add_variables(const Problem& problem, Equivalences& equivalences,
                         std::span<const KnownVariable> known, Solver& solver) {
  std::unordered_map<Variable, Literal> known_classes{{0, kTrue}};
  for (const auto [variable, its_image] : known) {
    const Literal representative = equivalences.representative(Literal::positive(variable));
    const Literal wanted = its_image.with_sign(representative.is_positive());
    const Literal taken = known_classes.try_emplace(representative.variable(), wanted).first->second;
    if (taken != wanted) {
      define_conjunction(solver, taken, {&wanted, 1});
    }
  }
  LiteralMap image;
  image.push_back(kTrue);
  for (Variable variable = 1; variable < problem.first_signs.size(); ++variable) {
    const Literal representative = equivalences.representative(Literal::positive(variable));
    if (representative.variable() != variable) {
      image.push_back(image(representative));
      solver.options().techniques.note_act(&Techniques::equivalences);
    } else if (const auto found = known.empty() ? known_classes.end() : known_classes.find(variable);
               found != known_classes.end()) {
      image.push_back(found->second);
    } else {
      image.push_back(solver.add_variable(problem.first_signs[variable]));
    }
  }
  return image;
}

/// Whether the threshold says that at most one of its terms is true.
bool is_exclusion(const Problem::Threshold& threshold, const LiteralMap& image, const Solver& solver) {
  const auto is_half = [&](const WeightedLiteral& term) {
    return term.weight > 0 && term.weight >= threshold.bound - term.weight;
  };
  return solver.assignment().is_universally_true(~image(threshold.output)) &&
         std::ranges::all_of(threshold.terms, is_half);
}

void note_exclusions(std::span<const Problem::Threshold> thresholds, const LiteralMap& image,
                     Solver& solver) {
  std::vector<Literal> group;
  for (const Problem::Threshold& one : thresholds) {
    if (is_exclusion(one, image, solver)) {
      group.clear();
      std::ranges::for_each(one.terms,
                            [&](const WeightedLiteral& term) { group.push_back(image(term.literal)); });
      solver.stairs().note_exclusion(group);
    }
  }
}

void add_threshold(Problem::Threshold& threshold, bool keeps_its_terms, Solver& solver) {
  Derivation if_false{.known = threshold.in_proof.where(false)};
  Derivation if_true{.known = threshold.in_proof.where(true)};
  if (auto equality = keeps_its_terms ? std::nullopt : solver.stairs().rewrite(threshold.terms)) {
    equality->is_no_more.push_back({if_false.known});
    equality->is_no_less.push_back({if_true.known});
    if_false = {std::move(equality->is_no_more)};
    if_true = {std::move(equality->is_no_less)};
  }
  throw_if_stopped(solver.options().stop);
  require_threshold(solver, threshold.output, std::move(threshold.terms), threshold.bound, if_false, if_true);
}

// Thresholds over one sum come from one aggregate, and so stand together.
void add_thresholds(std::span<Problem::Threshold> rest, const LiteralMap& image, Solver& solver,
                    bool makes_ladders) {
  const auto fewest_rungs = solver.options().techniques.threshold<std::ptrdiff_t>(16, 2);
  auto ladders = std::make_unique<Ladders>();
  while (!rest.empty()) {
    throw_if_stopped(solver.options().stop);
    const auto has_other_terms = [&](const Problem::Threshold& other) {
      return !std::ranges::equal(other.terms, rest.front().terms, [](const auto& a, const auto& b) {
        return a.literal == b.literal && a.weight == b.weight;
      });
    };
    const std::span run(rest.begin(), std::find_if(rest.begin() + 1, rest.end(), has_other_terms));
    rest = rest.subspan(run.size());
    const bool is_ladder = makes_ladders && std::ssize(run) >= fewest_rungs;
    for (Problem::Threshold& threshold : run) {
      // The stairs rest on such a threshold, so they must not replace it.
      const bool keeps_its_terms = is_exclusion(threshold, image, solver);
      threshold.output = image(threshold.output);
      if (is_ladder && &threshold != &run.front()) {
        threshold.terms = {};
      }
      std::ranges::for_each(threshold.terms,
                            [&](WeightedLiteral& term) { term.literal = image(term.literal); });
      if (!is_ladder) {
        add_threshold(threshold, keeps_its_terms, solver);
      }
    }
    if (is_ladder) {
      ladders->add(run, solver);
    }
  }
  if (!ladders->is_empty()) {
    solver.add_propagator(std::move(ladders));
  }
}

void show_to_audit(Problem problem, const LiteralMap& image, Audit& audit) {
  for (std::uint32_t conjunction = 0; conjunction < problem.conjunction_outputs.size(); ++conjunction) {
    const Literals inputs = problem.conjunction_inputs[conjunction];
    Problem::Threshold all{.output = problem.conjunction_outputs[conjunction], .bound = std::ssize(inputs)};
    std::ranges::for_each(inputs, [&](Literal input) { all.terms.push_back({input, 1}); });
    problem.thresholds.push_back(std::move(all));
  }
  for (Problem::Threshold& definition : problem.thresholds) {
    definition.output = image(definition.output);
    std::ranges::for_each(definition.terms,
                          [&](WeightedLiteral& term) { term.literal = image(term.literal); });
    audit.on_definition(std::move(definition));
  }
}

}  // namespace

LiteralMap load(Problem problem, Solver& solver, Preprocessing preprocessing,
                std::span<const KnownVariable> known) {
  for (const auto [variable, its_image] : known) {
    for (const bool sign : {false, true}) {
      if (solver.assignment().is_universally_true(its_image.with_sign(sign))) {
        problem.add_nogood({Literal(variable, !sign)});
      }
    }
  }
  Problem original = solver.audit() != nullptr ? problem : Problem();
  Equivalences equivalences(problem);
  if (preprocessing != Preprocessing::kOff && solver.options().techniques.equivalences) {
    equivalences.find_all(solver.options().stop);
  }
  if (equivalences.is_inconsistent()) {
    solver.add_known_nogood({&kTrue, 1});
  }

  const Variable first_new = solver.assignment().variable_count();
  LiteralMap image = add_variables(problem, equivalences, known, solver);
  if (solver.proof() != nullptr) {
    solver.proof()->rename(image.images());
  }
  if (solver.audit() != nullptr) {
    show_to_audit(std::move(original), image, *solver.audit());
  }
  if (preprocessing == Preprocessing::kOn && solver.options().techniques.occurrence_order) {
    rank_by_occurrences(problem, equivalences, image, first_new, solver);
    solver.options().techniques.note_act(&Techniques::occurrence_order);
  }

  std::vector<Literal> inputs;
  for (std::uint32_t conjunction = 0; conjunction < problem.conjunction_outputs.size(); ++conjunction) {
    throw_if_stopped(solver.options().stop);
    if (!equivalences.is_redundant(conjunction)) {
      inputs.clear();
      std::ranges::transform(equivalences.inputs(conjunction), std::back_inserter(inputs), std::cref(image));
      for_each_nogood_of_conjunction(image(problem.conjunction_outputs[conjunction]), inputs,
                                     [&](Literals nogood) { solver.add_known_nogood(nogood); });
    }
  }
  if (preprocessing != Preprocessing::kOff && solver.options().techniques.stairs) {
    note_exclusions(problem.thresholds, image, solver);
  }
  // These come last because most have a fixed output by now, and then half of the definition is not needed.
  add_thresholds(problem.thresholds, image, solver,
                 preprocessing != Preprocessing::kOff && solver.options().techniques.ladders);
  return image;
}

}  // namespace hexane::solver
