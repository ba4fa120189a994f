// The command line, the installed header and Python must go the same way through hexane.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <array>
#include <set>

#include "tests/reference/dice.hpp"
#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"
#include "tools/library/hexane.hpp"

namespace hexane::tests::entry_points_test {

using nlohmann::json;

/// The reference's random programs have all of the ordinary language. These add what has a pass of its own.
std::string random_text(std::uint32_t seed) {
  reference::Dice dice(seed);
  const std::array<std::string, 9> extras{
      R"(row(N,W) :- &csv["table.csv"](N,W). { take(N) } :- row(N,W), W > 3. #show take/1.)",
      fmt::format("{{ buy(1..6) }}. bill(C) :- C = #sum {{ 2**I : buy(I) }}. :- bill(C), C < {}. "
                  ":~ bill(C). [C@7,bill] #show bill/1.",
                  dice.between(1, 120)),
      "copy(second). { first(1) }. R(X,X) :- copy(R), first(X). #show second/2.",
      "dom(1..6). { in(X) } :- dom(X). rest(X) :- &diff[dom,in](X). :- rest(X), X > 1. #show rest/1.",
      "{ up; down }. #edge (1,2) : up. #edge (2,1) : down. #show up/0.",
      "{ tea }. #heuristic tea. [1,true] #show tea/0.",
      fmt::format("{{ mid(1..3) }} 1. :- mid(X), not 0 < X < {}. #show mid/1.", dice.between(2, 4)),
      "word(ab;cde). size(N) :- N = #sum { L,W : word(W), &length[W](L) }. #show size/1.",
      "#subprogram inner. yes :- ask. #end. { ask }. sure :- &cautious[inner,ask](yes). #show sure/0."};
  std::string text =
      to_text(reference::random_program(seed, reference::random_features(seed, reference::kAllFeatures)));
  for (const std::string& extra : extras) {
    text += dice.percent(25) ? extra + "\n" : "";
  }
  return text;
}

/// Sorted, and each with its costs.
class Answers {
 public:
  bool add(hexane::Terms symbols, const std::vector<std::int64_t>& costs) {
    std::ranges::sort(symbols);
    all_.insert(fmt::format("{} [{}]", fmt::join(symbols, " "), fmt::join(costs, " ")));
    return true;
  }
  json with(std::uint64_t rules) const { return {{"answers", all_}, {"rules", rules}}; }

 private:
  std::multiset<std::string> all_;
};

json from_command_line(const std::string& path) {
  const json plain = json::parse(run_hexane({path, "0", "--opt-mode=optN", "--outf=2", "--stats"}).out);
  const json witnesses = plain["Call"][0].value("Witnesses", json::array());
  // The answer sets on the way to the optimum come first.
  const std::size_t best = plain["Models"].value("Optimal", witnesses.size());
  Answers answers;
  for (std::size_t index = witnesses.size() - best; index < witnesses.size(); ++index) {
    answers.add(witnesses[index]["Value"], witnesses[index].value("Costs", std::vector<std::int64_t>()));
  }
  return answers.with(plain["Stats"]["Rules"]);
}

json from_header(const std::string& path) {
  Program program;
  program.load(path);
  Solver solver(program);
  solver.ground();
  Answers in_steps;
  solver.solve([&](const AnswerSet& one) { return in_steps.add(one.symbols, one.costs); });
  Answers at_once;
  program.solve([&](const AnswerSet& one) { return at_once.add(one.symbols, one.costs); });
  EXPECT_EQ(at_once.with(0), in_steps.with(0));
  return in_steps.with(solver.ground_rule_count());
}

TEST(EntryPoints, GiveTheSameAnswerSetsFromTheSameNumberOfRules) {
  const TemporaryFolder folder;
  folder.write("table.csv", "name,weight\nann,3\nbob,5\n");
  std::vector<std::string> paths;
  std::vector<json> expected;
  for (std::uint32_t seed = 0; seed < seed_count(300); ++seed) {
    paths.push_back(folder.write(fmt::format("{}.lp", seed), random_text(seed)));
    expected.push_back(from_command_line(paths.back()));
    ASSERT_EQ(from_header(paths.back()), expected.back()) << random_text(seed);
  }
#ifdef HEXANE_HAS_PLUGINS
  const CommandResult python = run_shell(
      fmt::format("PYTHONPATH='{}/python' hexane_test_python -B tests/tools/solve_from_python.py {}",
                  HEXANE_PROGRAM_FOLDER, fmt::join(paths, " ")));
  ASSERT_EQ(python.status, 0) << python.out;
  const json results = json::parse(python.out);
  for (std::uint32_t seed = 0; seed < paths.size(); ++seed) {
    ASSERT_EQ(results.at(seed), expected[seed]) << random_text(seed);
  }
#endif
}

}  // namespace hexane::tests::entry_points_test
