#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

#include "tests/reference/dice.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"

namespace hexane::tests::clingo_options_test {

const char* const kProgram = "{a;b}. c :- a. :- not a. :- b.";

TEST(ClingoOptions, ThatOnlyTuneGetOneNote) {
  const CommandResult result = run_hexane(
      {"--conf=trendy", "--restarts", "L,128", "--sat-prepro", "-V0", "--heu=vsids,92", "--opt-strategy=5"},
      kProgram);
  EXPECT_EQ(result.out, "a c\nSATISFIABLE\n");
  EXPECT_EQ(std::ranges::count(result.messages, '\n'), 1) << result.messages;
  EXPECT_TRUE(contains(result.messages, "--configuration, --restarts, --sat-prepro")) << result.messages;
}

TEST(ClingoOptions, ThatChangeResultsOrAreAmbiguousAreRefused) {
  for (const std::string option :
       {"--supp-models", "--opt", "--dom-mod=9", "--rand-freq=2", "--out-atomf=x", "--solve-limit=x",
        "--rewrite-minimize", "--show-preds=a/0", "--output-debug=text", "--output=smodels",
        "--configuration=mine.txt", "--flpcheck=none", "--warn=no-such-kind"}) {
    const CommandResult result = run_hexane({option}, kProgram);
    EXPECT_TRUE(result.status == 65 && contains(result.messages, option.substr(0, option.find('='))))
        << result.messages;
  }
}

TEST(ClingoOptions, ShapeTheOutput) {
  EXPECT_EQ(run_hexane({"-V0", "--out-ifs=\\n", "--out-atomf=<%s>"}, kProgram).out,
            "<a>\n<c>\nSATISFIABLE\n");
  EXPECT_EQ(run_hexane({"-V0", "--outf=1"}, "a. :~ a. [2]").out, "ANSWER\na.\nCOST 2\nOPTIMUM\n");
  EXPECT_TRUE(contains(run_hexane({"--outf=1"}, ":- 1=1.").out, "% Solving...\nINCONSISTENT\n% \n% Models"));
  const CommandResult silent = run_hexane({"--outf=3", "0"}, kProgram);
  EXPECT_TRUE(silent.out.empty() && silent.status == 30);
  EXPECT_EQ(run_hexane({"--text"}, kProgram).out, run_hexane({"ground", "--text"}, kProgram).out);
  EXPECT_EQ(run_hexane({"--mode=GRINGO"}, kProgram).out, run_hexane({"ground"}, kProgram).out);
}

TEST(ClingoOptions, PrintTheGroundProgram) {
  EXPECT_EQ(run_hexane({"--output=text"}, "{a}. b :- a.").out, "{ a }.\nb :- a.\n");
  EXPECT_EQ(run_hexane({"-o", "intermediate"}, "{a}.").out, "asp 1 0 0\n1 1 1 1 0 0\n4 1 a 1 1\n0\n");
  EXPECT_EQ(run_hexane({"--text", "--output=intermediate"}, kProgram).status, 65);
  EXPECT_TRUE(
      contains(run_hexane({"explain", "--output=text"}, kProgram).messages, "unknown option '--output'"));
  EXPECT_TRUE(contains(run_hexane({"ground", "--part=1/2"}, kProgram).messages, "unknown option '--part'"));
}

TEST(ClingoOptions, AreIgnoredOnlyWhereTheyChangeNothing) {
  EXPECT_EQ(run_hexane({"-V0", "--keep-facts", "--output-debug", "none", "--flpcheck=ufs"}, kProgram).out,
            "a c\nSATISFIABLE\n");
  const CommandResult result = run_hexane({"--text", "--keep-facts"}, kProgram);
  EXPECT_TRUE(result.status == 65 && contains(result.messages, "--keep-facts")) << result.messages;
}

TEST(ClingoOptions, GiveTheCompetitionOnlyTheLastAnswerSet) {
  const std::string program = "{a;b}. :~ not a. [1,a] :~ not b. [1,b]";
  EXPECT_EQ(run_hexane({"-V0", "--outf=1"}, program).out, "ANSWER\na. b.\nCOST 0\nOPTIMUM\n");
  const auto lines = [](const std::string& option) {
    return std::ranges::count(run_hexane({"-V0", option, "--outf=1", "0"}, "{a;b}.").out, '\n');
  };
  EXPECT_EQ(lines("--seed=0"), 2);
  EXPECT_EQ(lines("-q0"), 8);
}

TEST(ClingoOptions, SummariseEachCall) {
  EXPECT_EQ(
      run_hexane({"-V0", "--quiet=2,2,0"}, "#include <incmode>. #program check(t). :- query(t), t < 1.").out,
      "UNSATISFIABLE\nSATISFIABLE\nSATISFIABLE\n");
}

TEST(ClingoOptions, SwitchEachKindOfWarning) {
  const auto kinds = [](std::vector<std::string> words, const std::string& start = "") {
    words.emplace_back("--eq=0");
    const std::string messages = run_hexane(words, start + "a :- b. p(1/0).").messages;
    return fmt::format("{}{}{}", contains(messages, "b/0") ? "atom " : "",
                       contains(messages, "is undefined") ? "operation " : "",
                       contains(messages, "ignoring") ? "other" : "");
  };
  EXPECT_EQ(kinds({"-Wno-atom-undefined"}), "operation other");
  EXPECT_EQ(kinds({"-Wno-atom-undefined"}, "#include <incmode>."), "operation other");
  EXPECT_EQ(kinds({"--warn=no-operation-undefined"}), "atom other");
  EXPECT_EQ(kinds({"-W", "no-other", "-W", "no-file-included"}), "atom operation ");
  EXPECT_EQ(kinds({"-W", "none", "-W", "atom-undefined"}), "atom ");
  EXPECT_EQ(kinds({"-W", "no-other", "-W", "all"}), "atom operation other");
  EXPECT_EQ(kinds({"-W", "none"}), "");
}

TEST(Clingopath, IsSearchedLastAndInOrder) {
  const TemporaryFolder folder;
  folder.write("program/main.lp", R"(#include "one.lp". #include "two.lp". #include "three.lp".)");
  folder.write("program/one.lp", "beside.");
  folder.write("first/one.lp", "wrong.");
  folder.write("first/two.lp", "first.");
  folder.write("second/two.lp", "wrong.");
  folder.write("second/three.lp", "second.");
  EXPECT_EQ(run_shell(fmt::format("cd {}; CLINGOPATH=missing::first:$PWD/second hexane -V0 program/main.lp",
                                  folder.path().string()))
                .out,
            "beside first second\nSATISFIABLE\n");
}

TEST(ClingoOptions, ChooseTheProjectionAndTheFirstSigns) {
  const auto models = [](const std::string& option, const std::string& program) {
    return std::ranges::count(run_hexane({"-V0", "0", option}, program).out, '\n') - 1;
  };
  const std::string program = "{a;b;c}. #show a/0. #show b/0.";
  EXPECT_EQ(models("--project=show", program + "#project c/0."), 4);
  EXPECT_EQ(models("--project=auto,3", program + "#project c/0."), 2);
  EXPECT_EQ(models("--project=project", program), 1);
  EXPECT_EQ(run_hexane({"-V0", "--sign-def=pos"}, program).out, "a b\nSATISFIABLE\n");
}

TEST(ClingoOptions, LimitTheConflictsAndTheRestarts) {
  for (const std::string limit : {"5", "umax,2"}) {
    const CommandResult result = run_hexane({"-V0", "--solve-limit=" + limit},
                                            "1 { in(P,1..11) } 1 :- P=1..12. :- in(P,H), in(Q,H), P<Q.");
    EXPECT_TRUE(result.out == "UNKNOWN\n" && result.status == 0) << result.out;
  }
}

TEST(Dimacs, HasTheModelsOfTheTruthTable) {
  constexpr int kVariables = 4;
  for (std::uint32_t seed = 0; seed < seed_count(100); ++seed) {
    reference::Dice dice(seed);
    const auto clauses = dice.several(
        0, 8, [&] { return dice.several(1, 3, [&] { return dice.pick({-4, -3, -2, -1, 1, 2, 3, 4}); }); });
    std::string text = fmt::format("c a comment\np cnf {} {}\n", kVariables, clauses.size());
    std::ranges::for_each(clauses,
                          [&](const auto& clause) { text += fmt::format("{} 0\n", fmt::join(clause, " ")); });
    const std::string out = run_hexane({"0"}, text).out;
    bool has_model = false;
    for (int row = 0; row < 1 << kVariables; ++row) {
      const auto is_true = [&](int literal) {
        return (row >> (std::abs(literal) - 1)) % 2 == (literal > 0 ? 1 : 0);
      };
      std::string line = "\nv";
      for (int variable = 1; variable <= kVariables; ++variable) {
        line += fmt::format(" {}", is_true(variable) ? variable : -variable);
      }
      const bool is_model = std::ranges::all_of(
          clauses, [&](const auto& clause) { return std::ranges::any_of(clause, is_true); });
      has_model |= is_model;
      ASSERT_EQ(contains(out, line + " 0\n"), is_model) << text << out;
    }
    EXPECT_TRUE(contains(out, has_model ? "\ns SATISFIABLE\n" : "\ns UNSATISFIABLE\n")) << out;
  }
}

TEST(Dimacs, IsNotMistakenForAnEmptyProgram) {
  const TemporaryFolder folder;
  EXPECT_TRUE(contains(run_hexane({folder.write("empty.CNF", "")}).messages, "p cnf VARIABLES CLAUSES"));
  EXPECT_EQ(run_hexane({"-V0", folder.write("program.cnf", "c.")}).out, "c\nSATISFIABLE\n");
}

TEST(Aspcud, GetsSolutionsAsGoodAsWithGringoAndClasp) {
  namespace fs = std::filesystem;
  const fs::path examples = "/usr/share/doc/aspcud/examples";
  if (!fs::exists(examples)) {
    GTEST_SKIP() << "aspcud and its examples are not installed";
  }
  const TemporaryFolder folder;
  const auto wrapped = [&](const std::string& name, const std::string& solver) {
    // It keeps the solver's output, which has the costs.
    const std::string path =
        folder.write(name, fmt::format("#!/bin/sh\n{} \"$@\" | tee \"$0.out\"\n", solver));
    fs::permissions(path, fs::perms::owner_all);
    return path;
  };
  for (const char* name : {"gringo", "clasp"}) {
    fs::create_symlink(fs::path(HEXANE_PROGRAM_FOLDER) / "hexane", folder.path() / name);
  }
  const auto outcome = [](const std::string& grounder, const std::string& solver,
                          const std::string& problem) {
    // Equally good solutions may differ, so this keeps only whether there is one, and its costs.
    return run_shell(fmt::format("aspcud -G {0} -S {1} {2} 2>&1 | grep -c -m1 '^package'; grep -E "
                                 "'^(Optimization :|OPTIMUM|SATIS|UNSAT)' {1}.out",
                                 grounder, solver, problem))
        .out;
  };
  const std::string ours = wrapped("ours", (folder.path() / "clasp").string());
  const std::string theirs = wrapped("theirs", "/usr/bin/clasp");
  int solved = 0;
  for (const fs::directory_entry& example : fs::directory_iterator(examples)) {
    for (const char* criterion : {"paranoid", "trendy"}) {
      if (example.path().extension() == ".cudf") {
        const std::string problem = fmt::format("-c {} {}", criterion, example.path().string());
        const std::string expected = outcome("/usr/bin/gringo", theirs, problem);
        EXPECT_EQ(outcome((folder.path() / "gringo").string(), ours, problem), expected) << problem;
        solved += expected.starts_with('1') && contains(expected, "OPTIMUM") ? 1 : 0;
      }
    }
  }
  EXPECT_GE(solved, 8);
}

}  // namespace hexane::tests::clingo_options_test
