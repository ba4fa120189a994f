#include <fmt/format.h>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <set>

#include "tests/reference/dice.hpp"
#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::edges_test {

struct Arc {
  int from = 0;
  int to = 0;
  std::string atom;
  bool is_positive = true;
};

std::vector<Arc> random_arcs(const std::vector<std::string>& atoms, reference::Dice& dice) {
  return dice.several(
      2, 7, [&] { return Arc{dice.between(0, 3), dice.between(0, 3), dice.pick(atoms), dice.percent(75)}; });
}

/// `head` has a place for each node.
std::string rules_for(const std::vector<Arc>& arcs, const char* head) {
  std::string text;
  for (const auto& [from, to, atom, is_positive] : arcs) {
    text += fmt::format(fmt::runtime(head), from, to) + (is_positive ? "" : "not ") + atom + ".\n";
  }
  return text;
}

bool has_cycle(const std::vector<Arc>& arcs, const reference::AnswerSet& answer_set) {
  // Only a cycle has walks of any length.
  std::set<int> ends{0, 1, 2, 3};
  for (int length = 0; length < 4; ++length) {
    for (const std::set<int> starts = std::exchange(ends, {}); const Arc& arc : arcs) {
      if (starts.contains(arc.from) &&
          std::ranges::binary_search(answer_set.shown, arc.atom) == arc.is_positive) {
        ends.insert(arc.to);
      }
    }
  }
  return !ends.empty();
}

TEST(Edges, LeaveTheAnswerSetsWithoutACycle) {
  reference::Features allowed = reference::kAllFeatures;
  allowed.show = false;
  for (std::uint32_t seed = 0; seed < seed_count(400); ++seed) {
    const reference::Program program =
        reference::random_program(seed, reference::random_features(seed, allowed));
    AnswerSets wanted = reference::answer_sets(program);
    std::vector<std::string> atoms = consequences_of(wanted, solver::Consequence::kBrave);
    atoms.emplace_back("nothing");
    reference::Dice dice(seed);
    const std::vector<Arc> arcs = random_arcs(atoms, dice);
    std::erase_if(wanted, [&](const reference::AnswerSet& one) { return has_cycle(arcs, one); });
    const std::string text = reference::to_text(program) + rules_for(arcs, "#edge ({},{}) : ");
    hex::Task task = all_answer_sets();
    task.verifies = true;
    const auto strategy =
        dice.pick({analysis::Strategy::kAuto, analysis::Strategy::kSplit, analysis::Strategy::kTransUnit});
    ASSERT_EQ(describe(solve(text, task, {}, {strategy})), describe(wanted)) << text;
  }
}

std::multiset<std::string> listed(const std::string& text, const std::vector<std::string>& words) {
  const CommandResult result = run_hexane(words, text);
  std::multiset<std::string> entries;
  const auto json = nlohmann::json::parse(result.out);
  for (auto entry : json.value("Reasons", json.value("Repairs", nlohmann::json()))) {
    for (const char* key : {"Rules", "RulesMinimal", "Steps", "StepsOmitted"}) {
      entry.erase(key);
    }
    entries.insert(entry.dump());
  }
  return entries;
}

// Ordinary rules are compared with the reference elsewhere.
TEST(Edges, MeanWhatRulesForReachingDo) {
  const std::vector<std::string> atoms{"i(1)", "i(2)", "i(3)", "g(1)", "g(2)", "d"};
  for (std::uint32_t seed = 0; seed < seed_count(100); ++seed) {
    reference::Dice dice(seed);
    const std::vector<Arc> arcs = random_arcs(atoms, dice);
    const std::string rest = fmt::format("{} {{ g(1..2) }}. d :- g(1), not i(2).\n", dice.between(0, 2));
    const std::string with_edges = rest + rules_for(arcs, "#edge ({},{}) : ");
    const std::string with_rules =
        rest + rules_for(arcs, "r({},{}) :- ") + "r(X,Z) :- r(X,Y), r(Y,Z). :- r(X,X).";
    SCOPED_TRACE(with_edges);
    for (const char* question : {"--verify", "--any-input", "--repair"}) {
      const std::vector<std::string> words{"explain", "--json", "--all", "--domain=i(1..3)", question};
      EXPECT_EQ(listed("i(1). " + with_edges, words), listed("i(1). " + with_rules, words)) << question;
    }
    const std::string caller = "{ i(1..3) }. ok :- &brave[s,i](). #subprogram s. ";
    EXPECT_EQ(describe(solve(caller + with_edges + "#end.")), describe(solve(caller + with_rules + "#end.")));
    const std::string open = "{ i(1..3) }. " + with_edges;
    EXPECT_EQ(describe(solve(run_hexane({"ground"}, open).out)), describe(solve(open)));
    EXPECT_EQ(describe(solve(run_hexane({"ground", "--text"}, open).out)), describe(solve(open)));
    EXPECT_EQ(contains(run_hexane({"trace", "--conflicts=0"}, open).out, "UNSAT"),
              solve(open).models.empty());
  }
}

TEST(Edges, AreNamedInStepsAndTraces) {
  const std::string text = "e(a,b). e(b,a).\n#edge (X,Y) : e(X,Y).";
  EXPECT_TRUE(contains(run_hexane({"explain"}, text).out, "The edges form the cycle b → a → b"));
  EXPECT_TRUE(contains(run_hexane({"trace", "--domain=e/2"}, text).out, "the #edge cycle a → b → a"));
  EXPECT_TRUE(contains(run_hexane({"meta", "--consistency"}, text).messages, "2:1: error"));
}

TEST(LargeInput, ALongChainOfEdges) {
  const std::string chain = "#edge (X,X-1) : X = 1..100000. #edge (0,100000) : back. ";
  expect_answers({{chain + "{ back }.", "{}"}, {chain + "back.", "none"}});
}

TEST(Edges, AllowEveryOrderOfSixNodes) {
  const Solved solved = solve("{ e(X,Y); e(Y,X) } = 1 :- X = 1..6, Y = 1..X-1. #edge (X,Y) : e(X,Y).");
  EXPECT_EQ(solved.models.size(), 720U);
}

}  // namespace hexane::tests::edges_test
