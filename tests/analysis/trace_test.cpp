#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "tests/reference/answer_sets.hpp"
#include "tests/reference/dice.hpp"
#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"

namespace hexane::tests::trace_test {

using Json = nlohmann::json;
using Literals = std::set<std::string>;

Json trace(std::vector<std::string> words, const std::string& input = "") {
  words.insert(words.begin(), {"trace", "--json", "--conflicts=0"});
  const CommandResult result = run_hexane(words, input);
  EXPECT_EQ(result.status, 0) << result.messages;
  return Json::parse(result.out);
}

std::string opposite(const std::string& literal) {
  return (literal[0] == 'T' ? "F" : "T") + literal.substr(1);
}

/// Checks the edges, and does the resolution again from the definition.
void check_conflict(const Json& conflict) {
  const Json& nodes = conflict["Nodes"];
  std::map<std::string, std::size_t> places;
  std::set<std::pair<std::size_t, std::size_t>> edges;
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    const std::string literal = node + 1 == nodes.size() ? "the conflict" : nodes[node]["Literal"];
    for (const std::string cause : nodes[node]["Nogood"]) {
      if (cause != opposite(literal)) {
        edges.emplace(places.at(cause), node);
      }
    }
    EXPECT_TRUE(places.emplace(literal, node).second);
  }
  EXPECT_EQ(conflict["Edges"].get<decltype(edges)>(), edges);

  auto resolvent = nodes.back()["Nogood"].get<Literals>();
  const auto is_on_top = [&](const std::string& literal) {
    return nodes[places.at(literal)]["Level"] == conflict["Level"];
  };
  for (std::size_t node = nodes.size() - 1;
       node-- > 0 && (conflict["Level"] == 0 || std::ranges::count_if(resolvent, is_on_top) > 1);) {
    if (const std::string pivot = nodes[node]["Literal"];
        !nodes[node]["Nogood"].is_null() && resolvent.erase(pivot) > 0) {
      resolvent.merge(nodes[node]["Nogood"].get<Literals>());
      resolvent.erase(opposite(pivot));
    }
  }
  EXPECT_EQ(conflict["Learned"].get<Literals>(), resolvent);
  int backjump = 0;
  std::ranges::for_each(resolvent, [&](const std::string& literal) {
    backjump = std::max(backjump, is_on_top(literal) ? 0 : nodes[places.at(literal)]["Level"].get<int>());
  });
  EXPECT_EQ(conflict["Backjump"], backjump);
}

TEST(RandomTraces, OfClausesLearnOnlyWhatFollows) {
  constexpr int kVariables = 9;
  const TemporaryFolder folder;
  for (std::uint32_t seed = 0; seed < seed_count(200) && !testing::Test::HasFailure(); ++seed) {
    reference::Dice dice(seed);
    const auto clauses = dice.several(20, 45, [&] {
      return dice.several(dice.percent(3) ? 1 : 3, 3, [&] {
        return dice.pick({dice.between(-kVariables, -1), dice.between(1, kVariables)});
      });
    });
    std::string text = fmt::format("c random\np cnf {} {}\n", kVariables, clauses.size());
    std::ranges::for_each(clauses,
                          [&](const auto& clause) { text += fmt::format("{} 0\n", fmt::join(clause, " ")); });
    const Json result = trace({folder.write("case.cnf", text)});
    bool is_satisfiable = false;
    for (int values = 0; values < 1 << kVariables; ++values) {
      const auto holds = [&](int literal) {
        return (values >> (std::abs(literal) - 1)) % 2 == (literal > 0 ? 1 : 0);
      };
      if (std::ranges::all_of(clauses,
                              [&](const auto& clause) { return std::ranges::any_of(clause, holds); })) {
        is_satisfiable = true;
        for (const Json& conflict : result["Conflicts"]) {
          EXPECT_FALSE(std::ranges::all_of(conflict["Learned"].get<Literals>(),
                                           [&](const std::string& literal) {
                                             return holds(std::stoi(literal.substr(3))) ==
                                                    (literal[0] == 'T');
                                           }))
              << text;
        }
      }
    }
    EXPECT_EQ(result["Result"], is_satisfiable ? "SATISFIABLE" : "UNSATISFIABLE") << text;
    std::ranges::for_each(result["Conflicts"], check_conflict);
  }
}

TEST(RandomTraces, OfProgramsEndInValidReasons) {
  for (std::uint32_t seed = 0; seed < seed_count(300) && !testing::Test::HasFailure(); ++seed) {
    const reference::InputProblem problem =
        reference::random_input_problem(seed, reference::random_features(seed, reference::kAllFeatures));
    SCOPED_TRACE(problem.text());
    std::vector<std::string> options;
    std::ranges::for_each(problem.domain_texts(),
                          [&](const std::string& atom) { options.push_back("--domain=" + atom); });
    const Json result = trace(options, problem.text());
    const reference::ConsistencyTable table(problem);
    ASSERT_EQ(result["Result"], table.is_consistent(problem.given_texts()) ? "SATISFIABLE" : "UNSATISFIABLE");
    std::ranges::for_each(result["Conflicts"], check_conflict);
    EXPECT_FALSE(contains(result.dump(), "a nogood from a source")) << "a nogood has no origin";
    if (result["Result"] == "UNSATISFIABLE") {
      reference::Reason reason;
      for (const std::string literal : result["Conflicts"].back()["Learned"]) {
        (literal[0] == 'T' ? reason.present : reason.absent)
            .insert(contains(literal, "given(") ? literal.substr(8, literal.size() - 9) : literal.substr(2));
      }
      EXPECT_TRUE(table.is_reason(reason.present, reason.absent));
    }
  }
}

TEST(Traces, SayWhereEachNogoodComesFrom) {
  const std::string text = run_hexane({"trace", "--full", "--decide=a, b"},
                                      "{a; b; c}.\nd :- a, b.\nd :- c.\n:- d, 2 {a; b; c}.\ne :- d, not c.")
                               .out;
  for (const char* part : {"T {a, b}@2", "the completion of the rule at <stdin>:2", "T 2 {a; b; c}@2",
                           "the aggregate at <stdin>:4", "the constraint at <stdin>:4"}) {
    EXPECT_TRUE(contains(text, part)) << part << '\n' << text;
  }
}

TEST(Traces, KnowAConstraintHoweverItIsWritten) {
  for (const std::string constraint : {":- a, b.", "#false :- a, b.", "1 = 2 :- a, b."}) {
    const std::string text = run_hexane({"trace", "--decide=c"}, "{c}. a :- c. b :- c.\n" + constraint).out;
    EXPECT_TRUE(contains(text, "the constraint at <stdin>:2")) << text;
  }
}

TEST(Traces, HaveMessagesThatSayWhatToDo) {
  const TemporaryFolder folder;
  const auto message = [&](const std::string& name, const std::string& text,
                           const std::string& decisions = "") {
    const CommandResult result = run_hexane({"trace", folder.write(name, text), "--decide", decisions});
    return result.status == 65 ? result.messages : "no error";
  };
  for (const auto& [got, wanted] : std::vector<std::pair<std::string, std::string>>{
           {message("a.lp", "{rain}.", "rian"),
            "1:1: error: there is no open atom rian; did you mean 'rain'?"},
           {message("a.lp", "{a}. b :- a.", "a, not b"),
            "1:8: error: cannot decide on b: it is true already, on level 1"},
           {message("a.ng", "T a T b."), "a.ng:1:5: error: expected ',' or the final '.'"},
           {message("a.ng", "T a.\nd: a."), "a.ng:2:4: error: expected 'T' or 'F'"},
           {message("a.ng", "T \xE9."), "a.ng:1:3: error: this byte is not UTF-8"},
           {message("a.cnf", "1 2 0"), "a.cnf:1:1: error: expected the header"},
           {message("a.cnf", "p cnf 2 1\n1 3 0"),
            "a.cnf:2:3: error: expected a literal or the clause's final 0, from -2 to 2"},
           {message("a.cnf", "p cnf 2 1\n1 2"), "the file ends here"},
           {message("a.cnf", "p cnf 2 2\n1 2 0"), "announces 2 clauses, but the file has 1"}}) {
    EXPECT_TRUE(contains(got, wanted)) << got;
  }
}

TEST(Traces, ReadFilesAsPeopleSaveThem) {
  const TemporaryFolder folder;
  EXPECT_EQ(trace({folder.write("a.ng", "\xEF\xBB\xBF% \xE9\r\nd1:\xC2\xA0T a .\r\nF a. % so")})["Result"],
            "UNSATISFIABLE");
  EXPECT_EQ(trace({folder.write("a.cnf", "p cnf 2 2\r1\r2 0 -1 0\r%\r0\r")})["Result"], "SATISFIABLE");
  EXPECT_EQ(trace({folder.write("B.CNF", "p cnf 1 1\n1 0\n")})["Result"], "SATISFIABLE");
  EXPECT_EQ(trace({folder.write("B.Ng", "T a.\nF a.")})["Result"], "UNSATISFIABLE");
  EXPECT_EQ(trace({folder.write("empty.cnf", "p cnf 0 1\n0\n")})["Conflicts"][0]["Nodes"].size(), 1U);
}

}  // namespace hexane::tests::trace_test
