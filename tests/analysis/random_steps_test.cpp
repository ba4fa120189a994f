// Steps, rule sets, suggestions and premises, against brute force.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/analysis/explained.hpp"
#include "tests/reference/argument_check.hpp"
#include "tests/reference/builders.hpp"
#include "tests/reference/dice.hpp"
#include "tests/reference/generator.hpp"
#include "tests/reference/layered_programs.hpp"
#include "tests/reference/printer.hpp"
#include "tests/reference/terms.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/weakened_sources.hpp"

namespace hexane::tests::random_steps {

using analysis::Premise;
using analysis::Question;
using analysis::Step;
using reference::Claims;
using reference::InputProblem;

constexpr analysis::StepLimit kAllSteps{analysis::StepLimit::kAll};

InputProblem problem_for(std::uint32_t seed) {
  reference::Features features = reference::random_features(seed, reference::kAllFeatures);
  features.dense_loops = seed % 5 == 0;
  features.show = false;
  return reference::random_input_problem(seed, features);
}

/// Checks each step against the statements that it cites, and the steps that it uses.
class StepChecker {
 public:
  StepChecker(const reference::Program& program, const Explained& got, std::size_t more_lines = 0)
      : check_(program),
        got_(got),
        steps_(got.argument.steps),
        line_count_(program.statements.size() + more_lines) {}

  void check_proof() const {
    ASSERT_FALSE(steps_.empty());
    EXPECT_EQ(got_.argument.omitted, 0U);
    EXPECT_TRUE(steps_.back().is_contradiction && !steps_.back().supposition);
    for (std::size_t number = 0; number < steps_.size(); ++number) {
      SCOPED_TRACE("step " + std::to_string(number + 1));
      check_form(number);
      check_truth(number);
    }
  }

  void check_rules() const { EXPECT_TRUE(check_.refutes({got_.lines.begin(), got_.lines.end()}, {}, true)); }

  /// What cannot derive an atom may be an instance that the grounder drops, and a search names its guesses.
  bool cites_only_blamed_rules() const {
    return std::ranges::all_of(steps_, [&](const Step& step) {
      const bool is_routine = std::ranges::any_of(
          step.conclusions, [&](Step::Conclusion one) { return check_.is_certain(got_.text_of(one.atom)); });
      return step.instance.empty() || step.kind == Step::Kind::kDeadEnd || step.kind == Step::Kind::kSearch ||
             step.kind == Step::Kind::kLoop || step.text.starts_with("This rule cannot derive") ||
             is_routine || std::ranges::count(got_.lines, got_.line_of(step.rule)) > 0;
    });
  }

 private:
  void check_form(std::size_t number) const {
    const Step& step = steps_[number];
    EXPECT_TRUE(step.rule.is_known() && got_.line_of(step.rule) <= line_count_ && !step.text.empty());
    for (const std::size_t use : step.uses) {
      ASSERT_LT(use, number);
      const Step& used = steps_[use];
      EXPECT_TRUE(!used.supposition || used.is_contradiction || used.supposition == step.supposition);
    }
    if (step.supposition && step.is_contradiction) {
      const Step::Conclusion supposed = steps_[*step.supposition].conclusions.at(0);
      EXPECT_TRUE(step.conclusions.at(0).atom == supposed.atom &&
                  step.conclusions[0].holds != supposed.holds);
    }
  }

  /// A step without conclusions lends its rule and its premises. Returns false if the premises clash.
  bool gather(const Step& step, std::set<std::size_t>& lines, Claims& claims) const {
    lines.insert(got_.line_of(step.rule));
    bool are_compatible = true;
    for (const std::size_t use : step.uses) {
      for (const auto [atom, holds] : steps_[use].conclusions) {
        are_compatible = claims.emplace(got_.text_of(atom), holds).first->second == holds && are_compatible;
      }
      are_compatible =
          (!steps_[use].conclusions.empty() || gather(steps_[use], lines, claims)) && are_compatible;
    }
    return are_compatible;
  }

  void check_truth(std::size_t number) const {
    const Step& step = steps_[number];
    std::set<std::size_t> lines;
    Claims claims;
    if (!gather(step, lines, claims) || step.supposition == number) {
      return;
    }
    if (step.is_contradiction) {
      EXPECT_TRUE(check_.refutes(lines, claims, step.instance.empty()));
      return;
    }
    for (const auto [atom, holds] : step.conclusions) {
      Claims denied = claims;
      const bool is_premise = denied.emplace(got_.text_of(atom), !holds).first->second == holds;
      EXPECT_TRUE(step.kind == Step::Kind::kDeadEnd ? check_.is_underivable(got_.text_of(atom))
                                                    : is_premise || check_.refutes(lines, denied, false));
    }
  }

  reference::ArgumentCheck check_;
  const Explained& got_;
  const std::vector<Step>& steps_;
  std::size_t line_count_;
};

/// Gives the domain's atoms random values as externals. Returns whether the steps were checked.
bool check_assignment(InputProblem& problem, const reference::ConsistencyTable& table, Explained& got,
                      reference::Dice& dice) {
  using enum analysis::ExternalValue;
  const std::vector<std::string> domain = problem.domain_texts();
  problem.given.clear();
  for (std::size_t position = 0; position < domain.size(); ++position) {
    const bool is_given = dice.between(0, 1) == 1;
    if (!got.assign(domain[position], is_given ? kAssumedTrue : kAssumedFalse)) {
      return false;  // it has a rule
    }
    if (is_given) {
      problem.given.push_back(problem.domain[position]);
    }
  }
  got.ask({.domain = {.patterns = domain}, .count = 0});
  EXPECT_EQ(list_of(got.reasons), list_of(table.minimal_reasons(problem.given_texts())));
  got.ask({.domain = {.patterns = domain}, .steps = kAllSteps});
  if (got.is_inconsistent()) {
    SCOPED_TRACE(problem.text() + got.step_lines());
    StepChecker(reference::with_facts(problem.program, problem.given), got, 1).check_proof();
  }
  return got.is_inconsistent();
}

TEST(RandomSteps, FollowTheExternalsOnOneGrounding) {
  std::uint32_t proofs = 0;
  const std::uint32_t seeds = seed_count(150);
  for (std::uint32_t seed = 0; seed < seeds && !HasFailure(); ++seed) {
    InputProblem problem = problem_for(seed);
    std::string text = reference::to_text(problem.program);
    if (contains(text, "#external")) {
      continue;
    }
    std::ranges::for_each(problem.domain_texts(),
                          [&](const std::string& atom) { text += "#external " + atom + ". "; });
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    const reference::ConsistencyTable table(problem);
    Explained got(text);
    reference::Dice dice(seed);
    for (int round = 0; round < 3; ++round) {
      proofs += check_assignment(problem, table, got, dice) ? 1U : 0U;
    }
  }
  EXPECT_GE(proofs, seeds / 20);
}

TEST(RandomSteps, AreTrueAndProveTheInconsistency) {
  std::map<Step::Kind, std::uint32_t> kinds;
  std::uint32_t proofs = 0;
  std::uint32_t searches = 0;
  const std::uint32_t seeds = seed_count(1000);
  for (std::uint32_t seed = 0; seed < seeds && !HasFailure(); ++seed) {
    const InputProblem problem = problem_for(seed);
    const reference::Program whole = reference::with_facts(problem.program, problem.given);
    const Question question{
        .domain = {.patterns = problem.domain_texts()},
        .steps = kAllSteps,
        .grounding = seed % 7 == 0 ? Question::Grounding::kInput : Question::Grounding::kAuto};
    const Explained got(problem.text(), question, -1,
                        seed % 2 == 0 ? weakened_built_ins(drop_all) : AddSources());
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + problem.text() + got.step_lines());
    ASSERT_EQ(got.is_inconsistent(), !reference::has_answer_set(whole));
    if (got.is_inconsistent()) {
      const StepChecker checker(whole, got);
      checker.check_proof();
      // The other groundings use rules that they do not list.
      if (!got.explanation.used_input_grounding && seed % 2 == 1) {
        checker.check_rules();
      }
      std::ranges::for_each(got.argument.steps, [&](const Step& step) { ++kinds[step.kind]; });
      ++proofs;
      searches += got.argument.steps.back().kind == Step::Kind::kSearch ? 1U : 0U;
    }
  }
  // A search step is always available, so it must not be what makes this test pass.
  EXPECT_LE(searches, 1 + proofs / 10);
  EXPECT_TRUE(seeds < 1000 || kinds.size() == 8);
}

TEST(RandomSteps, FollowProgramsWithSeveralUnits) {
  for (std::uint32_t seed = 0; seed < seed_count(150) && !HasFailure(); ++seed) {
    reference::Program program = reference::random_layered_program(
        seed, seed % 2 == 0 ? reference::Shape::kChain : reference::Shape::kDiamond);
    const Explained got(reference::to_text(program), {.steps = kAllSteps}, -1, weakened_built_ins(drop_all));
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + reference::to_text(program) + got.step_lines());
    ASSERT_EQ(got.is_inconsistent(), !reference::has_answer_set(program));
    if (got.is_inconsistent()) {
      StepChecker(program, got).check_proof();
    }
  }
}

TEST(RandomSteps, AreAbridgedToTheLimit) {
  for (std::uint32_t seed = 0; seed < seed_count(200) && !HasFailure(); ++seed) {
    const InputProblem problem = problem_for(seed);
    const std::size_t limit = 1 + seed % 4;
    const Explained got(problem.text(), {.domain = {.patterns = problem.domain_texts()}, .steps = {limit}});
    SCOPED_TRACE(problem.text() + got.step_lines());
    const std::vector<Step>& steps = got.argument.steps;
    EXPECT_TRUE(steps.size() <= limit && (!got.is_inconsistent() || steps.back().is_contradiction));
    for (std::size_t number = 0; number < steps.size(); ++number) {
      EXPECT_TRUE(std::ranges::all_of(steps[number].uses, [&](std::size_t use) { return use < number; }));
    }
  }
}

/// Without facts that could be missing, the grounder simplifies nothing away that a smaller set would need.
TEST(RandomRules, AreMinimalWhenTheySaySo) {
  std::uint32_t with_other_rules = 0;
  std::uint32_t checked = 0;
  for (std::uint32_t seed = 0; seed < seed_count(400) && !HasFailure(); ++seed) {
    const reference::Program program =
        reference::random_program(seed, {.choices = seed % 2 == 0, .dense_loops = seed % 3 == 0});
    const Explained got(reference::to_text(program), {.steps = {0}});
    SCOPED_TRACE(reference::to_text(program));
    if (got.is_inconsistent() && size_of(got.reasons[0]) == 0) {
      ++checked;
      EXPECT_TRUE(got.are_rules_minimal);
      const reference::ArgumentCheck check(program);
      const std::set<std::size_t> lines(got.lines.begin(), got.lines.end());
      EXPECT_TRUE(check.refutes(lines, {}, true));
      const Explained told(reference::to_text(program), {.steps = kAllSteps});
      with_other_rules += StepChecker(program, told).cites_only_blamed_rules() ? 0U : 1U;
      for (const std::size_t line : check.is_all_open() ? lines : std::set<std::size_t>()) {
        std::set<std::size_t> others = lines;
        others.erase(line);
        EXPECT_FALSE(check.refutes(others, {}, true)) << "line " << line;
      }
    }
  }
  EXPECT_GE(checked, seed_count(400) / 20);
  // The steps may need a rule that the grounder has simplified away, and so find another proof.
  EXPECT_LE(with_other_rules, checked / 30);
}

reference::Term term_of(grounder::Symbol symbol, const grounder::SymbolTable& symbols) {
  if (symbol.is_integer()) {
    return reference::number(symbols.value(symbol));
  }
  const std::string name(symbols.text(symbols.name(symbol)));
  if (!symbol.is_atomic()) {
    return reference::value_term(reference::Symbol::string(name));
  }
  std::vector<reference::Term> arguments;
  std::ranges::for_each(symbols.arguments(symbol),
                        [&](auto argument) { arguments.push_back(term_of(argument, symbols)); });
  const reference::Term term =
      arguments.empty() ? reference::constant(name) : reference::function(name, arguments);
  return symbol.is_negated() ? reference::unary("-", term) : term;
}

reference::Program edited(InputProblem problem, const analysis::Edit& edit, const Explained& got) {
  const grounder::SymbolTable& symbols = got.symbols();
  std::erase_if(problem.given,
                [&](const auto& atom) { return got.texts(edit.remove).contains(reference::to_text(atom)); });
  for (const grounder::Symbol atom : edit.add) {
    problem.given.push_back({std::string(symbols.text(symbols.name(atom))),
                             term_of(atom.negated_if(atom.is_negated()), symbols).arguments,
                             atom.is_negated()});
  }
  if (edit.rule) {
    const auto statement = problem.program.statements.begin() + got.line_of(edit.rule->location) - 1;
    std::vector<reference::Term> variables;
    std::vector<reference::Term> values;
    for (const auto& [name, value] : edit.rule->values) {
      variables.push_back(reference::variable(std::string(symbols.text(name))));
      values.push_back(term_of(value, symbols));
    }
    if (values.empty()) {
      problem.program.statements.erase(statement);
    } else {
      std::get<reference::Rule>(*statement)
          .body.emplace_back(reference::comparison(reference::function("t", variables),
                                                   reference::Relation::kNotEqual,
                                                   reference::function("t", values)));
    }
  }
  return reference::with_facts(problem.program, problem.given);
}

TEST(RandomSuggestions, GiveAnAnswerSet) {
  std::uint32_t checked = 0;
  const std::uint32_t seeds = seed_count(250);
  for (std::uint32_t seed = 0; seed < seeds && !HasFailure(); ++seed) {
    const InputProblem problem = problem_for(seed);
    const Explained got(
        problem.text(),
        {.kind = Question::Kind::kSuggestions, .domain = {.patterns = problem.domain_texts()}, .count = 5});
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + problem.text());
    ASSERT_EQ(got.is_inconsistent(),
              !reference::has_answer_set(reference::with_facts(problem.program, problem.given)));
    EXPECT_LE(got.suggestions.size(), got.is_inconsistent() ? 5U : 0U);
    for (const analysis::Suggestion& suggestion : got.suggestions) {
      if (!suggestion.edit.draft.empty()) {
        continue;  // an edit of a rule's text, which `RandomPatches` applies
      }
      try {
        EXPECT_TRUE(reference::has_answer_set(edited(problem, suggestion.edit, got))) << suggestion.text();
        ++checked;
      } catch (const reference::TooLarge&) {
        continue;  // a new number lies outside the reference's universe
      }
    }
  }
  EXPECT_GE(checked, seeds / 4);
}

bool has_atom(const reference::AnswerSet& answer_set, const std::string& atom) {
  return std::ranges::binary_search(answer_set.shown, atom);
}

TEST(RandomPremises, AgreeWithTheAnswerSets) {
  for (std::uint32_t seed = 0; seed < seed_count(300) && !HasFailure(); ++seed) {
    const InputProblem problem = problem_for(seed);
    const AnswerSets all = reference::answer_sets(reference::with_facts(problem.program, problem.given));
    if (all.empty() || all.front().shown.empty() || all.back().shown.empty()) {
      continue;
    }
    const std::string present = all.back().shown[seed % all.back().shown.size()];
    const std::string other = all.front().shown[seed % all.front().shown.size()];
    const bool is_negated = seed % 2 == 0;
    const auto fits = [&](const auto& one) {
      return has_atom(one, present) && has_atom(one, other) != is_negated;
    };
    const std::string literals = fmt::format("{}, {}{}", present, is_negated ? "not " : "", other);
    SCOPED_TRACE(problem.text() + literals);
    for (const bool is_always : {false, true}) {
      const Explained got(
          problem.text(),
          {.premise = {{is_always ? Premise::Kind::kAlways : Premise::Kind::kNever, literals}}});
      ASSERT_EQ(got.is_inconsistent(),
                is_always ? std::ranges::all_of(all, fits) : std::ranges::none_of(all, fits));
      if (const auto& counterexample = got.explanation.counterexample; !got.is_inconsistent()) {
        reference::AnswerSet shown;
        std::ranges::for_each(counterexample.value().answer_set,
                              [&](auto atom) { shown.shown.push_back(got.text_of(atom)); });
        std::ranges::sort(shown.shown);
        EXPECT_TRUE(fits(shown) != is_always &&
                    std::ranges::count(all, shown.shown, &reference::AnswerSet::shown) > 0);
        EXPECT_EQ(counterexample->derivation.has_value(), is_always && std::ranges::any_of(all, fits));
      }
    }
  }
}

/// Those of each input that matches the reason, except perhaps in the atom `free`.
AnswerSets answer_sets_within(const InputProblem& problem, const reference::Reason& reason,
                              const std::string& free) {
  AnswerSets all;
  reference::for_each_subset(reference::bit(problem.domain.size()) - 1, [&](reference::Mask input) {
    std::vector<reference::Atom> facts;
    for (std::size_t position = 0; position < problem.domain.size(); ++position) {
      const std::string atom = reference::to_text(problem.domain[position]);
      const bool is_given = reference::contains(input, position);
      if (atom != free && (is_given ? reason.absent : reason.present).contains(atom)) {
        return;
      }
      if (is_given) {
        facts.push_back(problem.domain[position]);
      }
    }
    std::ranges::copy(reference::answer_sets(reference::with_facts(problem.program, facts)),
                      std::back_inserter(all));
  });
  return all;
}

TEST(RandomPremises, FindTheFactsThatKeepACostUp) {
  std::uint32_t checked = 0;
  for (std::uint32_t seed = 0; seed < seed_count(300) && !HasFailure(); ++seed) {
    reference::Features features = reference::random_features(seed, reference::kAllFeatures);
    features.optimization = features.choices = true;
    InputProblem problem = reference::random_input_problem(seed, features);
    const std::string text = problem.text();
    const AnswerSets best = reference::optimal_answer_sets(
        reference::answer_sets(reference::with_facts(problem.program, problem.given)));
    if (best.empty() || best[0].cost.empty()) {
      continue;
    }
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    const Explained got(
        text, {.domain = {.patterns = problem.domain_texts()}, .premise = {{Premise::Kind::kNotCheaper}}});
    ASSERT_TRUE(got.is_inconsistent());
    bool has_other_priorities = got.optimum.size() != best[0].cost.size();
    const auto allows_cheaper = [&](const std::string& free) {
      bool found = false;
      for (const auto& [shown, cost] : answer_sets_within(problem, got.reasons[0], free)) {
        found = found || reference::is_cheaper(cost, best[0].cost);
        has_other_priorities |=
            std::ranges::any_of(cost, [&](const auto& level) { return !best[0].cost.contains(level.first); });
      }
      return found;
    };
    const bool is_right = !allows_cheaper("") &&
                          std::ranges::all_of(got.reasons[0].present, allows_cheaper) &&
                          std::ranges::all_of(got.reasons[0].absent, allows_cheaper);
    EXPECT_TRUE(is_right || has_other_priorities) << literals_of(got.reasons[0]);
    checked += has_other_priorities ? 0 : 1;
  }
  EXPECT_GE(checked, seed_count(300) / 20);
}

}  // namespace hexane::tests::random_steps
