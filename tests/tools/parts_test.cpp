#include <fmt/format.h>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::parts_test {

using Words = std::vector<std::string>;
using Lists = std::vector<std::vector<std::string>>;

constexpr const char* kQueens =
    "{ q(R,1..7) } = 1 :- R = 1..7. :- q(R,C), q(S,C), R < S. :- q(R,C), q(S,D), R < S, S-R = |C-D|.";
constexpr const char* kCosts = ":~ q(R,C). [R*C,R]";

class Parts {
 public:
  /// Returns the file.
  std::string run(const std::string& text, int number, int count, Words words) {
    words.insert(words.end(), {"--json", fmt::format("--part={}/{}", number, count)});
    return write(run_hexane(words, text).out);
  }

  Words run_all(const std::string& text, int count, const Words& words) {
    Words files;
    for (int number = 1; number <= count; ++number) {
      files.push_back(run(text, number, count, words));
    }
    return files;
  }

  std::string write(const std::string& bytes) {
    return folder_.write(fmt::format("{}.json", ++files_), bytes);
  }

 private:
  TemporaryFolder folder_;
  int files_ = 0;
};

CommandResult merge(Words files, const std::string& option = "-V1") {
  files.insert(files.begin(), {"merge", option});
  return run_hexane(files);
}

/// The last `count` witnesses, sorted.
Lists witnesses_in(const CommandResult& result, std::size_t count) {
  Lists lists;
  const auto json = nlohmann::json::parse(result.out);
  for (const auto& witness : json["Call"][0].value("Witnesses", nlohmann::json())) {
    std::ranges::sort(lists.emplace_back(witness["Value"].get<Words>()));
  }
  lists.erase(lists.begin(), lists.end() - static_cast<std::ptrdiff_t>(std::min(count, lists.size())));
  std::ranges::sort(lists);
  return lists;
}

Lists shown_by(const AnswerSets& answer_sets) {
  Lists lists;
  std::ranges::transform(answer_sets, std::back_inserter(lists), &reference::AnswerSet::shown);
  std::ranges::sort(lists);
  return lists;
}

/// `run` gets the options of a mode, and returns its JSON.
void compare_all_modes(const reference::Program& program, const std::function<CommandResult(Words)>& run) {
  constexpr std::size_t kAll = ~std::size_t{0};
  const AnswerSets all = reference::answer_sets(program);
  const AnswerSets best = reference::optimal_answer_sets(all);
  const auto expect = [&](const Words& words, std::size_t count) {
    const CommandResult result = run(words);
    EXPECT_EQ(result.status, all.empty() ? 20 : 30) << words.back() << result.messages;
    return witnesses_in(result, count);
  };
  Lists distinct = shown_by(all);
  EXPECT_EQ(expect({"0", "--opt-mode=enum"}, kAll), distinct);
  distinct.erase(std::ranges::unique(distinct).begin(), distinct.end());
  EXPECT_EQ(expect({"0", "--opt-mode=ignore", "--project"}, kAll), distinct);
  EXPECT_EQ(expect({"0", "--quiet=0", "--opt-mode=optN"}, best.size()), shown_by(best));
  EXPECT_TRUE(std::ranges::includes(shown_by(best), expect({"0", "--opt-mode=opt"}, 1)));
  EXPECT_EQ(nlohmann::json::parse(run({"0", "-q", "--opt-mode=ignore"}).out)["Models"]["Number"], all.size());
  for (const auto& [name, kind] :
       {std::pair("brave", solver::Consequence::kBrave), {"cautious", solver::Consequence::kCautious}}) {
    EXPECT_EQ(expect({"-e", name}, 1), all.empty() ? Lists() : Lists{consequences_of(best, kind)});
  }
}

reference::Program program_for(std::uint32_t seed) {
  reference::Features features = reference::random_features(seed, reference::kAllFeatures);
  features.choices = true;
  return reference::random_program(seed, features);
}

TEST(Parts, MergeToTheReferenceInEveryMode) {
  for (std::uint32_t seed = 0; seed < seed_count(60); ++seed) {
    const reference::Program program = program_for(seed);
    const std::string text = reference::to_text(program);
    SCOPED_TRACE(text);
    compare_all_modes(program, [&](Words words) {
      words.emplace_back(seed % 2 == 0 ? "-t1" : "-t2,split");
      Parts parts;
      return merge(parts.run_all(text, std::array{1, 2, 5}[seed % 3], words), "--json");
    });
  }
}

TEST(Parts, MergeToTheAssignmentsOfIntegers) {
  Parts parts;
  const std::string text =
      "{ a; b }. :- not a. &dom { 1..9 } = x(1,2). &sum { x(1,2) } > 3 :- not b. &maximize { -x(1,2) }.";
  EXPECT_TRUE(contains(merge(parts.run_all(text, 2, {})).out, "a b\nAssignment:\nx(1,2)=1\n"));
}

TEST(Threads, AgreeWithTheReferenceInEveryMode) {
  for (std::uint32_t seed = 0; seed < seed_count(150); ++seed) {
    const reference::Program program = program_for(seed);
    const std::string text = reference::to_text(program);
    SCOPED_TRACE(text);
    compare_all_modes(program, [&](Words words) {
      words.insert(words.begin(), {"--json", std::array{"-t3", "-t2,split", "-t2,compete"}[seed % 3]});
      return run_hexane(words, text);
    });
  }
}

TEST(Threads, StopAtTheLimitAndCountInBatches) {
  EXPECT_EQ(witnesses_in(run_hexane({"--json", "-t3", "7"}, kQueens), 99).size(), 7U);
  EXPECT_TRUE(contains(run_hexane({"-t2", "0", "-q"}, "{ a(1..18) }.").out, "Models       : 262144\n"));
}

TEST(Parts, GiveNoFullCountIfOneIsMissingCutOffOrStopped) {
  Parts parts;
  const Words files = parts.run_all(kQueens, 3, {"0"});
  EXPECT_TRUE(contains(merge(files).out, "Models       : 40\n"));
  const std::string whole = run_hexane({"0", "--json", "--part=3/3"}, kQueens).out;
  const std::string stopped = parts.run(kQueens, 3, 3, {"0", "--solve-limit=1"});
  for (const auto& [third, words] : {std::pair(files[1], "part 3 of 3 is missing"),
                                     {parts.write(""), "is cut off"},
                                     {parts.write(whole.substr(0, whole.size() / 2)), "is cut off"},
                                     {parts.write(whole.substr(0, whole.size() - 3)), "is cut off"},
                                     {stopped, "is unfinished"}}) {
    const CommandResult result = merge({files[0], files[1], third});
    EXPECT_EQ(result.status, 11);
    EXPECT_TRUE(contains(result.messages, words) && contains(result.out, "+\n")) << result.messages;
    const CommandResult after_rerun = merge({files[0], files[1], third, files[2]});
    EXPECT_EQ(after_rerun.status, 30);
    EXPECT_TRUE(contains(after_rerun.out, "Models       : 40\n"));
  }
}

TEST(Parts, ClaimNeitherAnOptimumNorInconsistencyFromSome) {
  Parts parts;
  const CommandResult none = merge({parts.run("a :- not a.", 1, 2, {})});
  EXPECT_TRUE(none.status == 1 && contains(none.out, "UNKNOWN"));
  const std::string text = std::string(kQueens) + kCosts;
  const CommandResult some = merge({parts.run(text, 1, 2, {})});
  EXPECT_TRUE(some.status == 11 && contains(some.out, "Optimum    : unknown"));
}

TEST(Parts, MayStartFromACostThatAnotherHasReached) {
  Parts parts;
  const std::string text = std::string(kQueens) + kCosts;
  const std::string first = parts.run(text, 1, 2, {});
  const int cost = nlohmann::json::parse(merge({first}, "--json").out)["Models"]["Costs"][0];
  const auto best = nlohmann::json::parse(run_hexane({"--json"}, text).out)["Models"]["Costs"];
  const CommandResult bounded =
      merge({first, parts.run(text, 2, 2, {fmt::format("--opt-mode=opt,{}", cost)})}, "--json");
  EXPECT_EQ(bounded.status, 30);
  EXPECT_EQ(nlohmann::json::parse(bounded.out)["Models"]["Costs"], best);
  const CommandResult too_tight = merge({first, parts.run(text, 2, 2, {"--opt-mode=opt,5"})});
  EXPECT_TRUE(too_tight.status == 11 && contains(too_tight.messages, "only up to the cost 5"));
}

TEST(Parts, MustBeFromOneRun) {
  Parts parts;
  const std::string first = parts.run(kQueens, 1, 2, {"0"});
  std::string later = run_hexane({"0", "--json", "--part=2/2"}, kQueens).out;
  later.replace(later.find("\"Version\": 1"), 12, "\"Version\": 9");
  for (const auto& [other, words] :
       {std::pair(parts.run("{ a }.", 2, 2, {"0"}), "different programs"),
        {parts.run(kQueens, 2, 2, {"0", "--project"}), "different options"},
        {parts.run(kQueens, 2, 2, {"0", "--seed=5"}), "different shares"},
        {parts.run(kQueens, 2, 3, {"0"}), "different numbers of parts"},
        {parts.write(later), "later version"},
        {parts.write(run_hexane({"--json"}, kQueens).out), "not from a run with --part"},
        {parts.write(run_hexane({"--part=2/2"}, kQueens).out), "--outf=2"},
        {parts.write(R"({"Part": 1})"), "lacks a key"}}) {
    const CommandResult result = merge({first, other});
    EXPECT_TRUE(result.status == 65 && contains(result.messages, words)) << words << result.messages;
  }
}

TEST(Parts, OfVersionOneStillMerge) {
  const CommandResult result =
      merge({"tests/tools/parts-version-1/1.json", "tests/tools/parts-version-1/2.json"}, "--json");
  EXPECT_EQ(result.status, 30);
  EXPECT_EQ(witnesses_in(result, 9), (Lists{{}, {"a"}, {"a", "b"}, {"b"}}));
}

TEST(Parts, RunUnderGnuParallelAndMayBeKilled) {
  if (run_shell("command -v parallel").status != 0) {
    GTEST_SKIP() << "GNU parallel is not installed";
  }
  const TemporaryFolder folder;
  folder.write("queens.lp", kQueens);
  folder.write("huge.lp", "{ a(1..60) }.");
  const std::string enter = "cd " + folder.path().string() + "; ";
  const CommandResult all = run_shell(
      enter +
      "parallel 'hexane queens.lp 0 --part={}/4 --json > {}.json' ::: 1 2 3 4; hexane merge -q ?.json");
  EXPECT_TRUE(all.status == 30 && contains(all.out, "Models       : 40\n")) << all.out;
  const CommandResult killed = run_shell(
      enter + "timeout -s KILL 0.3 hexane huge.lp 0 -q --part=1/1 --json > 1.json; hexane merge 1.json");
  EXPECT_TRUE(killed.status == 1 && contains(killed.out, "'1.json' is cut off")) << killed.out;
}

TEST(Parts, OfAJobArrayCanBeRunAgainAlone) {
  const TemporaryFolder folder;
  const std::string program = folder.write("program.lp", "{ p(1..6) }.");
  // Each is the only job of its array, as with `--array=3`.
  const CommandResult result =
      run_shell(fmt::format("for k in 1 2 3 4; do SLURM_ARRAY_TASK_ID=$k SLURM_ARRAY_TASK_MAX=$k sh "
                            "examples/parts.sbatch --parts=4 "
                            "{0} 0 >{0}.$k.json; done; hexane merge -q {0}.*.json",
                            program));
  EXPECT_TRUE(result.status == 30 && contains(result.out, "Models       : 64\n")) << result.out;
  const CommandResult without_count = run_shell("SLURM_ARRAY_TASK_ID=3 sh examples/parts.sbatch " + program);
  EXPECT_TRUE(without_count.status == 65 && contains(without_count.out, "--parts=")) << without_count.out;
}

TEST(Parts, MayHaveSummariesOfTheirCalls) {
  const TemporaryFolder folder;
  const std::string part = folder.write(
      "part.json", run_hexane({"--part=1/1", "--json", "-e", "brave", "--quiet=1,1,0"}, "{a}.").out);
  EXPECT_EQ(run_hexane({"merge", "-V0", part}).out, "a\nConsequences: [1;1]\nSATISFIABLE\n");
}

}  // namespace hexane::tests::parts_test
