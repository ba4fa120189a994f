#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "tests/reference/answer_sets.hpp"
#include "tests/reference/builders.hpp"
#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"
#include "tests/reference/terms.hpp"

namespace hexane::reference {
namespace {

using enum AggregateFunction;
using enum Relation;

const Atom kA = atom("a");
const Atom kB = atom("b");
const Atom kC = atom("c");
const Term kX = variable("X");

Atom p(Term argument) {
  return atom("p", {std::move(argument)});
}
Atom q(Term argument) {
  return atom("q", {std::move(argument)});
}
Atom edge(int from, int to) {
  return atom("edge", {number(from), number(to)});
}

AggregateElement weighted(int weight, const Atom& counted) {
  return {{number(weight)}, {}, {positive(counted)}};
}

Aggregate aggregate(AggregateFunction kind, std::vector<AggregateElement> elements, Relation relation,
                    Term bound) {
  return {.function = kind, .elements = std::move(elements), .right = Guard{relation, std::move(bound)}};
}

ExternalAtom call(Source source, std::vector<std::string> predicates, std::vector<Term> outputs = {}) {
  return {.source = source, .predicates = std::move(predicates), .outputs = std::move(outputs)};
}

std::string solve(std::vector<Statement> statements) {
  std::string text;
  for (const AnswerSet& answer_set : answer_sets({std::move(statements)})) {
    text += fmt::format("{{{}}}", fmt::join(answer_set.shown, " "));
  }
  return text;
}

TEST(Reference, NegationIsEvaluatedInTheCandidate) {
  EXPECT_EQ(solve({rule(kA, {negative(kB)}), rule(kB, {negative(kA)})}), "{a}{b}");
  EXPECT_EQ(solve({rule(kA, {negative(kA)})}), "");
  EXPECT_EQ(solve({rule(kA, {doubly_negative(kA)})}), "{}{a}");
}

TEST(Reference, ALoopNeedsSupportFromOutside) {
  EXPECT_EQ(solve({rule(kA, {positive(kB)}), rule(kB, {positive(kA)}), rule(kA, {positive(kC)}),
                   choice_rule({kC})}),
            "{}{a b c}");
}

TEST(Reference, ComplementaryAtomsExcludeEachOther) {
  EXPECT_EQ(solve({choice_rule({kA, Atom{"a", {}, true}})}), "{}{-a}{a}");
}

TEST(Reference, DisjunctionIsMinimalButAllowsHeadCycles) {
  EXPECT_EQ(solve({disjunctive_rule({kA, kB})}), "{a}{b}");
  EXPECT_EQ(solve({disjunctive_rule({kA, kB}), rule(kA, {positive(kB)}), rule(kB, {positive(kA)})}), "{a b}");
}

TEST(Reference, AConditionalHeadLiteralDoesNotDeriveItsCondition) {
  const Rule head{Disjunction{{{positive(kA)}, {positive(kB), {positive(kC)}}}}};
  EXPECT_EQ(solve({head}), "{a}");
  EXPECT_EQ(solve({head, choice_rule({kC})}), "{a}{a c}{b c}");
}

TEST(Reference, AConditionalBodyLiteralIsAnImplication) {
  const Rule conditional = rule(kA, {ConditionalLiteral{positive(kB), {positive(kC)}}});
  EXPECT_EQ(solve({conditional, choice_rule({kB, kC})}), "{a}{a b}{a b c}{c}");
  EXPECT_EQ(solve({conditional, fact(kC)}), "{c}");
  EXPECT_EQ(solve({rule(kA, {ConditionalLiteral{positive(kA), {positive(kA)}}})}), "{a}");
}

TEST(Reference, BoundsFilterAChoice) {
  Rule choice = choice_rule({kA, kB, kC, kC});
  std::get<Aggregate>(choice.head).left = Guard{kLess, number(1)};
  std::get<Aggregate>(choice.head).right = Guard{kLess, number(3)};
  EXPECT_EQ(solve({choice}), "{a b}{a c}{b c}");
}

TEST(Reference, ARepeatedTupleCountsOnce) {
  const Aggregate sum = aggregate(kSum, {weighted(2, kA), weighted(2, kB)}, kEqual, number(2));
  EXPECT_EQ(solve({fact(kA), fact(kB), rule(kC, {sum})}), "{a b c}");
}

TEST(Reference, AssignmentsTakeTheValueOfEachFunction) {
  const auto assigned = [](AggregateFunction kind) {
    return solve({choice_rule({kA}), rule(kB, {positive(kA)}), ShowSignature{"p", 1},
                  rule(p(kX), {aggregate(kind, {weighted(-2, kA), weighted(3, kB)}, kEqual, kX)})});
  };
  EXPECT_EQ(assigned(kCount), "{p(0)}{p(2)}");
  EXPECT_EQ(assigned(kSum), "{p(0)}{p(1)}");
  EXPECT_EQ(assigned(kSumPlus), "{p(0)}{p(3)}");
  EXPECT_EQ(assigned(kMin), "{p(#sup)}{p(-2)}");
  EXPECT_EQ(assigned(kMax), "{p(#inf)}{p(3)}");
}

TEST(Reference, ANonConvexAggregateIsEvaluatedOnEachSubset) {
  // The sum is 0 on {} and on {a, b}, and the other two rules exclude {a} and {b}.
  const Rule balanced = rule(kA, {aggregate(kSum, {weighted(1, kA), weighted(-1, kB)}, kEqual, number(0))});
  EXPECT_EQ(solve({balanced, rule(kA, {positive(kB)}), rule(kB, {positive(kA)})}), "{a b}");
  EXPECT_EQ(solve({balanced, rule(kB, {positive(kA)})}), "");
}

TEST(Reference, ANegatedAggregateIsEvaluatedInTheCandidate) {
  Aggregate negated = aggregate(kCount, {weighted(1, kA)}, kEqual, number(0));
  negated.sign = Sign::kNot;
  EXPECT_EQ(solve({rule(kA, {negated})}), "{}{a}");
  EXPECT_EQ(solve({rule(kA, {aggregate(kCount, {weighted(1, kA)}, kNotEqual, number(0))})}), "{}");
}

TEST(Reference, AHeadAggregateChoosesItsAtoms) {
  const std::vector<AggregateElement> elements{{{number(2)}, positive(kA)}, {{number(-1)}, positive(kB)}};
  EXPECT_EQ(solve({Rule{aggregate(kSum, elements, kGreater, number(0))}}), "{a}{a b}");
  EXPECT_EQ(solve({Rule{aggregate(kSumPlus, elements, kEqual, number(0))}}), "{}{b}");
}

TEST(Reference, AnUndefinedOperationDropsTheInstance) {
  EXPECT_EQ(solve({fact(p(pool({number(0), number(2), constant("k")}))),
                   rule(q(binary(number(-5), "/", kX)), {positive(p(kX))})}),
            "{p(0) p(2) p(k) q(-2)}");
}

TEST(Reference, AnIntervalMeansAllInHeadsAndAnyInBodies) {
  EXPECT_EQ(
      solve({fact(p(interval(number(1), number(2)))), rule(kA, {positive(p(interval(number(2), number(3))))}),
             rule(kB, {negative(p(interval(number(2), number(3))))})}),
      "{a b p(1) p(2)}");
}

TEST(Reference, AnAnonymousVariableIsProjectedInsideNot) {
  EXPECT_EQ(solve({choice_rule({p(number(1))}), rule(kA, {negative(p(anonymous()))})}), "{a}{p(1)}");
}

TEST(Reference, ValuesOutsideTheUniverseAreRefused) {
  EXPECT_THROW(solve({fact(p(number(0))), rule(p(binary(kX, "+", number(1))), {positive(p(kX))})}), TooLarge);
}

TEST(Reference, HiddenAtomsRepeatAnswersAndSymbolsAreShownOnce) {
  EXPECT_EQ(solve({choice_rule({kA, kB}), ShowSignature{"a"}, ShowTerm{constant("a"), {positive(kB)}}}),
            "{}{a}{a}{a}");
}

TEST(Reference, DeclaredAtomsHaveTheirDeclaredValue) {
  using enum ExternalDeclaration::Value;
  EXPECT_EQ(solve({ExternalDeclaration{kA}, ExternalDeclaration{kB, {}, kTrue},
                   ExternalDeclaration{kC, {}, kFree}}),
            "{b}{b c}");
}

TEST(Reference, CostsAreSetsOfTuplesComparedByPriority) {
  const auto cost = [](const Atom& paid, int weight, int priority) {
    return WeakConstraint{{positive(paid)}, number(weight), number(priority)};
  };
  const std::vector<AnswerSet> all = answer_sets(
      {{choice_rule({kA, kB}), cost(kA, 5, 0), cost(kB, 5, 0), Optimize{true, {cost(kB, 1, 1)}}}});
  const Cost best{{1, -1}, {0, 5}};
  EXPECT_EQ(all, (std::vector<AnswerSet>{{}, {{"a"}, {{0, 5}}}, {{"a", "b"}, best}, {{"b"}, best}}));
  EXPECT_EQ(optimal_answer_sets(all), (std::vector<AnswerSet>{{{"a", "b"}, best}, {{"b"}, best}}));
}

TEST(Reference, ExternalAtomsAreEvaluatedAgainOnSubsets) {
  ExternalAtom not_empty = call(Source::kNeg, {"a"});
  not_empty.negated = true;
  EXPECT_EQ(solve({rule(kA, {not_empty}), choice_rule({kB})}), "{}{b}");
  EXPECT_EQ(solve({rule(kA, {call(Source::kId, {"b"})}), rule(kB, {positive(kA)})}), "{}");
  EXPECT_EQ(solve({rule(kA, {call(Source::kNeg, {"a"})})}), "");
}

TEST(Reference, ACycleMayRunThroughASourceAnAggregateAndADisjunction) {
  const Rule through_source = rule(kA, {call(Source::kId, {"b"})});
  const Rule through_sum = rule(kB, {aggregate(kSum, {weighted(1, kA)}, kGreater, number(0))});
  EXPECT_EQ(solve({through_source, through_sum, disjunctive_rule({kA, kB, kC})}), "{a b}{c}");
  EXPECT_EQ(solve({through_source, through_sum, disjunctive_rule({kA, kB, kC}), fact(kC)}), "{c}");
}

TEST(Reference, ASourceReadsEveryArityButNoClassicalNegation) {
  EXPECT_EQ(solve({fact(atom("p")), fact(Atom{"p", {number(2)}, true}), choice_rule({p(number(1))}),
                   rule(q(kX), {call(Source::kCount, {"p"}, {kX})}), rule(kA, {call(Source::kEven, {"p"})})}),
            "{-p(2) a p p(1) q(2)}{-p(2) p q(1)}");
}

TEST(Reference, DiffSplitsASet) {
  EXPECT_EQ(solve({fact(atom("d", {number(1)})), rule(p(kX), {call(Source::kDiff, {"d", "q"}, {kX})}),
                   rule(q(kX), {call(Source::kDiff, {"d", "p"}, {kX})})}),
            "{d(1) p(1)}{d(1) q(1)}");
}

TEST(Reference, ReachNeedsAtLeastOneEdge) {
  const ExternalAtom reach{false, Source::kReach, {"edge"}, Symbol::integer(1), {kX}};
  EXPECT_EQ(solve({fact(edge(1, 2)), fact(edge(2, 3)), fact(edge(4, 1)), choice_rule({edge(3, 4)}),
                   rule(p(kX), {reach}), ShowSignature{"p", 1}}),
            "{p(1) p(2) p(3) p(4)}{p(2) p(3)}");
}

TEST(Reference, PrintsOneStatementPerLine) {
  const Program program{
      {disjunctive_rule({kA, kB}, {ConditionalLiteral{negative(p(kX)), {positive(q(kX))}}, positive(kC)}),
       constraint(
           {aggregate(kSumPlus, {weighted(-1, kA)}, kNotEqual, number(1)), call(Source::kEven, {"p"})}),
       WeakConstraint{{positive(p(kX))}, binary(kX, "-", number(-1)), number(2), {kX}}}};
  EXPECT_EQ(to_text(program),
            "a | b :- not p(X) : q(X); c.\n"
            ":- #sum+{ -1 : a } != 1, &even[p]().\n"
            ":~ p(X). [X-(-1)@2,X]\n");
}

TEST(ReferenceReasons, MoreFactsMayRestoreConsistency) {
  const InputProblem problem{{{constraint({positive(kA), negative(kB)})}}, {kA, kB, kC}, {kA, kC}};
  const ConsistencyTable table(problem);
  EXPECT_EQ(problem.text(), ":- a, not b.\na.\nc.\n");
  EXPECT_FALSE(table.is_consistent({"a"}));
  EXPECT_TRUE(table.is_consistent({"a", "b"}));
  EXPECT_FALSE(table.is_reason({"a"}, {}));
  EXPECT_FALSE(table.is_reason({"a", "b"}, {"b"}));
  EXPECT_TRUE(table.is_reason({"a", "c"}, {"b"}));
  EXPECT_FALSE(table.is_minimal_reason({"a", "c"}, {"b"}));
  EXPECT_TRUE(table.is_minimal_reason({"a"}, {"b"}));
}

TEST(ReferenceReasons, AnAbsentAtomMayStillBeDerived) {
  const ConsistencyTable table({{{rule(kA, {positive(kB)}), constraint({positive(kA)})}}, {kA, kB}});
  EXPECT_TRUE(table.is_reason({"b"}, {"a"}));
  EXPECT_EQ(table.minimal_reasons(), (std::vector<Reason>{{{"a"}}, {{"b"}}}));
  EXPECT_EQ(table.minimal_reasons({"b"}), std::vector<Reason>{Reason{.present = {"b"}}});
}

TEST(ReferenceReasons, TheEmptyReasonMeansThatNoInputHelps) {
  const ConsistencyTable table({{{rule(kC, {negative(kC)})}}, {kA, kB}});
  EXPECT_EQ(table.minimal_reasons(), std::vector<Reason>(1));
}

constexpr std::uint32_t kSeeds = 200;

TEST(ReferenceGenerator, ASeedFixesTheProgram) {
  EXPECT_EQ(to_text(random_program(7, kAllFeatures)), to_text(random_program(7, kAllFeatures)));
  EXPECT_NE(to_text(random_program(7, kAllFeatures)), to_text(random_program(8, kAllFeatures)));
}

TEST(ReferenceGenerator, ProgramsHaveNoneOneOrManyAnswerSets) {
  for (const Features& features :
       {Features{}, Features{.choices = true, .dense_loops = true}, kAllFeatures}) {
    std::array<std::uint32_t, 3> outcomes{};
    for (std::uint32_t seed = 0; seed < kSeeds; ++seed) {
      ++outcomes[std::min<std::size_t>(answer_sets(random_program(seed, features)).size(), 2)];
    }
    EXPECT_GE(std::ranges::min(outcomes), kSeeds / 20);
  }
}

TEST(ReferenceGenerator, ConstructsAppearOnlyWhenAskedFor) {
  std::string everything;
  std::string normal;
  for (std::uint32_t seed = 0; seed < kSeeds; ++seed) {
    everything += to_text(random_program(seed, kAllFeatures));
    normal += to_text(random_program(seed, {}));
  }
  for (const char* construct :
       {"not not", "-a",        " | ", " v ",  " : ",   "#count", "#sum{", "#sum+",     "#min{",
        "#max{",   "N = #",     "..",  "_",    "f(",    "/(",     ":~",    "#minimize", "#maximize",
        "#show",   "#external", "&id", "&neg", "&even", "&count", "&diff", "&reach",    "not &"}) {
    EXPECT_NE(everything.find(construct), std::string::npos) << construct;
    EXPECT_EQ(normal.find(construct), std::string::npos) << construct;
  }
}

TEST(ReferenceGenerator, TheInputOftenDecidesConsistency) {
  constexpr std::uint32_t kProblems = 50;
  std::uint32_t decided_by_input = 0;
  for (std::uint32_t seed = 0; seed < kProblems; ++seed) {
    const ConsistencyTable table(random_input_problem(seed, random_features(seed, kAllFeatures)));
    if (!table.minimal_reasons().empty() && !table.is_reason({}, {})) {
      ++decided_by_input;
    }
  }
  EXPECT_GT(decided_by_input, kProblems / 2);
}

}  // namespace
}  // namespace hexane::reference
