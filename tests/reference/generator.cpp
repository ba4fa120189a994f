#include "tests/reference/generator.hpp"

#include <bit>

#include "tests/reference/answer_sets.hpp"
#include "tests/reference/builders.hpp"
#include "tests/reference/grounder.hpp"
#include "tests/reference/statement_generator.hpp"
#include "tests/reference/terms.hpp"

namespace hexane::reference {
namespace {

constexpr int kMaxDerivable = 11;

bool needs_arguments(const Features& features) {
  return features.variables || features.arithmetic || features.intervals_and_pools ||
         features.function_terms || features.anonymous_variables || features.external_atoms;
}

Vocabulary random_vocabulary(Dice& dice, const Features& features, bool is_for_input_problem) {
  const bool has_arguments = needs_arguments(features);
  Vocabulary vocabulary{.is_for_input_problem = is_for_input_problem};
  const int propositions = has_arguments ? dice.between(1, 3) : dice.between(4, 7);
  for (int index = 0; index < propositions + (features.dense_loops ? 3 : 0); ++index) {
    vocabulary.derived.push_back({std::string(1, static_cast<char>('a' + index))});
  }
  if (has_arguments) {
    vocabulary.largest_value = dice.percent(25) ? 3 : 2;
    vocabulary.derived.push_back({"p", 1});
    // The same name with another arity is another predicate to rules, but the same input to sources.
    vocabulary.derived.push_back(dice.percent(85) ? Predicate{"q", 1} : Predicate{"p", 0});
  }
  if (features.variables) {
    vocabulary.has_results = (features.aggregates || features.external_atoms) && dice.percent(40);
    vocabulary.has_edges = dice.percent(features.external_atoms ? 40 : 25);
  }
  if (vocabulary.has_edges) {
    vocabulary.derived.push_back({kEdgePredicate, 2});
  }
  if (is_for_input_problem) {
    vocabulary.inputs = {{"x"}, {"y"}, has_arguments ? Predicate{"in", 1} : Predicate{"z"}};
  } else if (features.external_declarations) {
    vocabulary.inputs = {has_arguments && dice.percent(50) ? Predicate{"in", 1} : Predicate{"x"}};
  }
  return vocabulary;
}

bool is_small(const Program& program) {
  try {
    return std::popcount(ground(program).atoms.non_facts()) <= kMaxDerivable;
  } catch (const TooLarge&) {
    return false;
  }
}

std::vector<Atom> ground_atoms(const std::vector<Predicate>& predicates) {
  std::vector<Atom> atoms;
  for (const Predicate& predicate : predicates) {
    const std::vector<Term> ranges(predicate.arity, interval(number(1), number(2)));
    for (const Tuple& arguments : values(ranges, {})) {
      Atom& added = atoms.emplace_back(atom(predicate.name));
      for (const Symbol& argument : arguments) {
        added.arguments.push_back(value_term(argument));
      }
    }
  }
  return atoms;
}

// The atoms of the input predicates, filled up with atoms that rules derive.
std::vector<Atom> random_domain(Dice& dice, const Vocabulary& vocabulary) {
  std::vector<Atom> domain = ground_atoms(vocabulary.inputs);
  std::vector<Atom> derived = ground_atoms(vocabulary.derived);
  dice.shuffle(derived);
  domain.insert(domain.end(), derived.begin(), derived.end());
  domain.resize(static_cast<std::size_t>(dice.between(4, 5)));
  return domain;
}

// A cheap sign that the reasons are neither missing nor empty: three inputs do not all have the same outcome.
bool input_matters(const InputProblem& problem) {
  const bool outcome = has_answer_set(with_facts(problem.program, problem.given));
  return outcome != has_answer_set(problem.program) ||
         outcome != has_answer_set(with_facts(problem.program, problem.domain));
}

}  // namespace

Program random_program(std::uint32_t seed, const Features& features) {
  Dice dice(seed);
  while (true) {
    const Vocabulary vocabulary = random_vocabulary(dice, features, false);
    Program program = StatementGenerator(dice, features, vocabulary).program();
    if (is_small(program)) {
      return program;
    }
  }
}

InputProblem random_input_problem(std::uint32_t seed, const Features& features) {
  Dice dice(seed);
  while (true) {
    const Vocabulary vocabulary = random_vocabulary(dice, features, true);
    InputProblem problem{StatementGenerator(dice, features, vocabulary).program(),
                         random_domain(dice, vocabulary)};
    for (const Atom& member : problem.domain) {
      if (dice.percent(50)) {
        problem.given.push_back(member);
      }
    }
    // Leaving the domain open covers the atoms of every input.
    Program open = problem.program;
    open.statements.insert(open.statements.begin(), choice_rule(problem.domain));
    if (is_small(open) && (dice.percent(20) || input_matters(problem))) {
      return problem;
    }
  }
}

Features random_features(std::uint32_t seed, Features allowed) {
  // Complemented so that these draws differ from those of the program with the same seed.
  Dice dice(~seed);
  for (bool* feature :
       {&allowed.double_negation, &allowed.classical_negation, &allowed.choices, &allowed.disjunction,
        &allowed.dlv_disjunction, &allowed.conditional_literals, &allowed.aggregates,
        &allowed.head_aggregates, &allowed.variables, &allowed.arithmetic, &allowed.intervals_and_pools,
        &allowed.function_terms, &allowed.anonymous_variables, &allowed.optimization, &allowed.show,
        &allowed.external_declarations, &allowed.external_atoms, &allowed.dense_loops}) {
    *feature = dice.percent(50) && *feature;
  }
  return allowed;
}

}  // namespace hexane::reference
