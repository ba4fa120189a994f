#include <gtest/gtest.h>

#include "tests/support/command_line.hpp"
#include "tests/support/solve.hpp"

// Random programs in steps are compared with brute force in tests/python/test_steps.py.
namespace hexane::tests::incmode_test {

constexpr const char* kWalk = R"(#include <incmode>.
road(1,2). road(2,3). at(1,0).
#program step(t).
{ at(Y,t) : at(X,t-1), road(X,Y) } = 1.
#program check(t).
:- query(t), not at(goal,t).
)";

TEST(Incmode, StopsAsItsConstantsSay) {
  const auto calls = [](std::vector<std::string> words) {
    const std::string out = run_hexane(std::move(words), kWalk).out;
    return out.substr(out.find("Calls        : ") + 15, 1) + (contains(out, "UNSAT") ? " none" : " some");
  };
  EXPECT_EQ(calls({"-cgoal=3"}), "3 some");
  EXPECT_EQ(calls({"-cgoal=3", "-t2", "--verify"}), "3 some");
  EXPECT_EQ(calls({"-cgoal=3", "-cimax=2"}), "2 none");
  EXPECT_EQ(calls({"-cgoal=1", "-cimin=2", "-cimax=3"}), "3 none");
  EXPECT_EQ(calls({"-cgoal=1", R"(-cistop="UNSAT")"}), "2 none");
  EXPECT_TRUE(contains(run_hexane({"-cistop=never"}, kWalk).messages, "istop must be"));
  EXPECT_TRUE(contains(run_hexane({"-cimax=x"}, kWalk).messages, "imax must be"));
}

TEST(Incmode, GivesTheOtherCommandsItsLastStep) {
  const std::string why = run_hexane({"explain", "--verify", "-cgoal=4", "-cimax=3"}, kWalk).out;
  EXPECT_TRUE(contains(why, "query(2)") && contains(why, "road(_,4)")) << why;
  EXPECT_TRUE(contains(run_hexane({"trace", "-cgoal=4", "-cimax=3"}, kWalk).out, "UNSATISFIABLE"));
  EXPECT_EQ(describe(solve(run_hexane({"ground", "-cgoal=3", "-cimax=3"}, kWalk).out)),
            "{at(1,0) at(2,1) at(3,2) query(2) road(1,2) road(2,3)}");
  EXPECT_TRUE(contains(run_hexane({"ground"}, kWalk).messages, "-c imax=N"));
}

TEST(Incmode, HidesTheAtomsOfLaterStepsFromExplainToo) {
  const std::string text = "#include <incmode>. #const imax=3. #const imin=3. a. #program check(t). p(t). ";
  for (const char* grounding : {"--grounding=domain", "--grounding=input"}) {
    EXPECT_TRUE(run_hexane({"explain", grounding}, text + ":- a, p(t+1).").out.starts_with("CONSISTENT"));
    const std::string why = run_hexane({"explain", grounding, "--verify"}, text + ":- a, t=0, not p(1).").out;
    EXPECT_TRUE(contains(why, "present  a")) << why;
  }
}

TEST(Incmode, ExplainsARuleThatNegatesAnAtomOfALaterStep) {
  const std::string why = run_hexane({"explain"},
                                     "#include <incmode>. #const imax=3. p(0). #program step(t). "
                                     "p(t) :- p(t-1), not p(t+1). #program check(t). :- query(t), p(t).")
                              .out;
  EXPECT_TRUE(contains(why, "p(2) holds") && !contains(why, "guesses")) << why;
}

TEST(Incmode, RefusesASecondDefinitionAndALoopAcrossSteps) {
  const std::string start = "#include <incmode>. #const imin=2.\n";
  for (const char* rule : {"a :- x.", "a.", "{ a }.", "a; b."}) {
    const CommandResult result = run_hexane({}, start + "{ a; x }. #program step(t).\n" + rule);
    EXPECT_EQ(result.status, 65);
    EXPECT_TRUE(contains(result.messages, "3:1: error: this defines a again")) << result.messages;
  }
  EXPECT_TRUE(contains(run_hexane({}, start + "#external e. a :- e. #program step(t).\ne :- a.").messages,
                       "3:1: error: this rule defines an atom that was #external"));
}

TEST(Incmode, ClaimsNothingWhenItIsInterrupted) {
  const CommandResult result = interrupt_hexane({"-cgoal=4", "-V0"}, kWalk, "UNKNOWN");
  EXPECT_EQ(result.out, "UNKNOWN\n");
  EXPECT_EQ(result.status, 1);
}

TEST(Externals, HaveTheirLastValueInExplainToo) {
  EXPECT_TRUE(contains(run_hexane({"explain"}, "#external a. #external a. [true] :- a.").out, "present  a"));
}

}  // namespace hexane::tests::incmode_test
