#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "analysis/trace/folding.hpp"
#include "analysis/trace/tracing.hpp"
#include "tests/reference/answer_sets.hpp"
#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"
#include "tools/control/control.hpp"

namespace hexane::tests::lesson_test {

using analysis::Trace;
using solver::Literal;

/// Whether unit propagation on the nogoods of `full` refutes the literals.
bool follows(const std::vector<Literal>& literals, const Trace& full) {
  std::set<Literal> known(literals.begin(), literals.end());
  for (std::size_t size = 0; std::exchange(size, known.size() + 1) != known.size() + 1;) {
    for (const Trace::Nogood& nogood : full.nogoods) {
      std::vector<Literal> open = nogood.literals;
      std::erase_if(open, [&](Literal literal) { return known.contains(literal); });
      if (open.empty()) {
        return true;
      }
      if (open.size() == 1) {
        known.insert(~open[0]);
      }
    }
  }
  return false;
}

/// Resolves again, with only the nogoods that are shown.
void check_proof(const Trace::Conflict& conflict, const Trace& trace) {
  const std::vector<Trace::Node>& nodes = conflict.graph.nodes;
  const auto literals_of = [&](std::optional<Trace::NogoodId> id) {
    const std::vector<Literal> list = id ? trace.nogoods[*id].literals : std::vector<Literal>();
    return std::set(list.begin(), list.end());
  };
  std::set<Literal> resolvent = literals_of(nodes.back().nogood);
  for (const std::uint32_t pivot : conflict.pivots) {
    std::set<Literal> reason = literals_of(nodes[pivot].nogood);
    ASSERT_EQ(resolvent.erase(nodes[pivot].literal.value()) + reason.erase(~nodes[pivot].literal.value()),
              2U);
    resolvent.merge(reason);
  }
  std::set<Literal> learned;
  std::ranges::for_each(conflict.learned,
                        [&](std::uint32_t node) { learned.insert(nodes[node].literal.value()); });
  EXPECT_TRUE(resolvent == learned);
  if (!conflict.learned_nogood) {
    return;
  }
  EXPECT_TRUE(literals_of(conflict.learned_nogood) == learned);
  EXPECT_EQ(std::ranges::count(conflict.learned, conflict.level,
                               [&](std::uint32_t node) { return nodes[node].level; }),
            1);
  if (trace.scheme == Trace::Scheme::kFirstUip) {
    EXPECT_EQ(conflict.learned.back(), conflict.implication_points.at(0));
  }
}

TEST(FoldedTraces, AreProofsUnderEachScheme) {
  std::size_t conflicts = 0;
  for (std::uint32_t seed = 0; seed < seed_count(300) && !testing::Test::HasFailure(); ++seed) {
    const reference::InputProblem problem =
        reference::random_input_problem(seed, reference::random_features(seed, reference::kAllFeatures));
    SCOPED_TRACE(problem.text());
    tools::Control control;
    control.add_text("test.lp", problem.text());
    const Trace full = analysis::trace_program(
        control.program(), {.patterns = seed % 2 == 0 ? problem.domain_texts() : std::vector<std::string>()},
        {.conflict_limit = 0, .scheme = static_cast<Trace::Scheme>(seed % 3)}, control.environment());
    ASSERT_EQ(full.result == Trace::Result::kSatisfiable,
              reference::ConsistencyTable(problem).is_consistent(problem.given_texts()));
    const Trace folded = analysis::fold_auxiliary_variables(full);
    for (const Trace::Nogood& nogood : folded.nogoods) {
      EXPECT_TRUE(follows(nogood.literals, full)) << nogood.label;
    }
    for (const Trace* trace : {&full, &folded}) {
      std::ranges::for_each(trace->conflicts,
                            [&](const Trace::Conflict& conflict) { check_proof(conflict, *trace); });
    }
    conflicts += full.conflicts.size();
  }
  EXPECT_GE(conflicts, seed_count(300) / 10);
}

TEST(LearningSchemes, StopAtDifferentCuts) {
  const auto learned = [](const std::string& scheme) {
    return run_hexane({"trace", "--decide=a, c", "--learn=" + scheme},
                      "{a; c; e; f}. b :- a. d :- c. :- b, d, not e. :- d, not f. :- e, f.")
        .out;
  };
  EXPECT_TRUE(contains(learned("first-uip"), "λ1 = {T b, T d}, with the first UIP T d"))
      << learned("first-uip");
  EXPECT_TRUE(contains(learned("last-uip"), "λ1 = {T b, T c}, with the last UIP T c"));
  EXPECT_TRUE(contains(learned("decision"), "λ1 = {T a, T c}, with the last UIP T c"));
}

TEST(Dialogue, TakesDecisionsThroughAPipe) {
  const std::string command = "hexane trace examples/lesson/queens.lp -c n=4 ";
  const CommandResult result = run_shell(
      R"x(printf 'undo\nqq(1,1)\nq(1,4)\nundo\nq(1,1)\nq(2,1)\nwhy q(2,2)\nq(2,3)\n\n\n\n\n\n\n\n' | )x" +
      command + "--interactive");
  for (const char* part :
       {"there is no decision to take back", "did you mean 'q(1,1)'?", "It has a value already: F q(2,1)@1",
        "F q(2,2)@1 follows from T q(1,1) by the constraint", "queens.lp:4  :- q(1,1), q(2,2).\nDecide",
        "Conflict 1, on level 2",
        "Solution: ", "SATISFIABLE\nTo replay this: --conflicts=0 --decide='q(1,1), q(2,3)"}) {
    EXPECT_TRUE(contains(result.out, part)) << part << '\n' << result.out;
  }
  const std::string replay = run_shell(command + result.out.substr(result.out.find("--conflicts=0"))).out;
  EXPECT_TRUE(contains(replay, "T q(2,3)@2") && replay.ends_with("\nSATISFIABLE\n")) << replay;
  EXPECT_TRUE(contains(run_shell(command + "--interactive </dev/null").out, "UNKNOWN\nTo replay"));
  EXPECT_EQ(run_hexane({"trace", "--interactive"}, "a.").status, 65);
}

TEST(Dialogue, SaysWhatToWrite) {
  const TemporaryFolder folder;
  const auto reply = [&](const std::string& program, const std::string& line) {
    return run_hexane({"trace", "--interactive", folder.write("program.lp", program)}, line).out;
  };
  const std::string help = "takes back the last decision";
  EXPECT_TRUE(contains(reply("{a}.", "help"), help));
  EXPECT_TRUE(contains(reply("{a}.", "exit"), "Type ? for help."));
  EXPECT_TRUE(contains(reply("{help}.", "?"), help));
  EXPECT_TRUE(contains(reply("{help}.", "help"), "Solution: help\n"));
}

}  // namespace hexane::tests::lesson_test
