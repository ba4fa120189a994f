#include <boost/algorithm/string/erase.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <random>

#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::dialect_test {

TEST(NestedExternals, MeanWhatARuleThatNamesThemWould) {
  expect_answers({
      {"w(ab;cde). n(N) :- N = #sum { L,W : w(W), &length[W](L) }.", "{n(5) w(ab) w(cde)}"},
      {"w(ab;c). p :- 1 { w(W) : &length[W](2) }. q :- 2 { w(W) : &length[W](2) }.", "{p w(ab) w(c)}"},
      {"w(ab). n(W,N) :- w(W), N = #max { L : &length[W](L) }. #show n/2.", "{n(ab,2)}"},
      {"w(ab). n(N) :- N = #max { L : &length[V](L), &concat[W,W](V), w(W) }. #show n/1.", "{n(4)}"},
      {"w(1..12). n(M) :- N = #count { L : w(L) }, M = #max { L : &length[N](L) }. #show n/1.", "{n(2)}"},
      {"w(a;bc). all :- &length[W](1) : w(W). some :- 1 { not &length[W](1) : w(W) }. #show all/0. #show "
       "some/0.",
       "{some}"},
      {"w(a;bc). { p(W) : w(W), &length[W](2) }. #show p/1.", "{} {p(bc)}"},
      {"w(abc). #minimize { L : w(W), &length[W](L) }.", "{w(abc)}[3@0]"},
      {"p(1) :- #count { X : &id[p](X) } > 0.", "{}"},
      {"{ a }. b :- #count { 1 : &brave[s,a](c) } = 1. #subprogram s. c :- a. #end.", "{} {a b}"},
  });
  expect_errors({{"&id[p](1) :- a.", "1:1", "cannot be derived"},
                 {"{ &id[p](1) }.", "1:3", "cannot be derived"},
                 {"a :- #count { 1 : &length[W](1) } > 0.", "1:27", "unsafe"}});
}

TEST(NestedExternals, HaveAtomsOfTheirOwnInEachStep) {
  const CommandResult result = run_hexane({"-V0"}, R"(#include <incmode>. #program step(t).
      n(t,N) :- N = #max { L : &length[10**t](L) }. #program check(t). :- query(t), t < 2. #show n/2.)");
  EXPECT_TRUE(contains(result.out, "n(1,2) n(2,3)")) << result.out << result.messages;
}

TEST(NestedExternals, AgreeWithBruteForce) {
  for (std::uint32_t seed = 0; seed < seed_count(60); ++seed) {
    std::mt19937 dice(seed);
    const auto bound = static_cast<int>(dice() % 4);
    const bool is_negated = dice() % 2 == 0;
    const std::string text = fmt::format(
        "d(1..3). {{ p(1..3); q(1..3) }}. :- #sum {{ X : d(X), {}&diff[p,q](X) }} <= {}. :- &id[q](X) : "
        "d(X), X > {}. #show p/1. #show q/1.",
        is_negated ? "not " : "", bound, bound % 3);
    AnswerSets expected;
    for (unsigned bits = 0; bits < 64; ++bits) {
      reference::AnswerSet candidate;
      int sum = 0;
      bool has_all = true;
      for (int x = 1; x <= 3; ++x) {
        const bool p = ((bits >> (x - 1)) & 1U) != 0;
        const bool q = ((bits >> (x + 2)) & 1U) != 0;
        candidate.shown.insert(candidate.shown.end(), p ? 1 : 0, fmt::format("p({})", x));
        candidate.shown.insert(candidate.shown.end(), q ? 1 : 0, fmt::format("q({})", x));
        sum += (p && !q) != is_negated ? x : 0;
        has_all = has_all && (x <= bound % 3 || q);
      }
      std::ranges::sort(candidate.shown);
      expected.insert(expected.end(), sum > bound && !has_all ? 1 : 0, candidate);
    }
    ASSERT_EQ(describe(solve(text)), describe(expected)) << text;
  }
}

TEST(HigherOrder, VariablesStandForNames) {
  expect_answers({
      {"kind(cat). K(tom) :- kind(K).", "{cat(tom) kind(cat)}"},
      {"kind(cat;dog). -K(1) :- kind(K). no(K) :- -K(_). #show no/1.", "{no(cat) no(dog)}"},
      {"p(1). q(1,2). has(R,a,b) :- R(1).", "{has(p,a,b) p(1) q(1,2)}"},
      {"k(a,1). k(b,1). K(1) | c :- k(K,_). :- c. n(0,0,N) :- N = #count { R : R(1) }. #show n/3.",
       "{n(0,0,2)}"},
      {"k(a). k(b). 1 { K(1) : k(K) } 1. none(K) :- k(K), not K(1). #show none/1.", "{none(a)} {none(b)}"},
      {"#const c = cat. kind(c). K(1) :- kind(K).", "{cat(1) kind(cat)}"},
      {"k(a). K(b) :- k(K). K(1) :- a(K).", "{a(b) b(1) k(a)}"},
  });
  expect_errors({{"Cat(X) :- pet(X).", "1:1", "lower-case"},
                 {"Cat(tom).", "1:1", "lower-case"},
                 {"a :- not R(1).", "1:10", "unsafe"},
                 {"K(1) :- &concat[a,b](K).", "1:1", "nowhere in the program"},
                 {"#subprogram s. a :- R(1). #end.", "1:21", "outside subprograms"}});
  EXPECT_TRUE(
      contains(run_hexane({}, "edge(1,2). a :- Edge(_,_).").messages, "1:17: warning: Edge is a variable"));
}

/// The same rules over one predicate, whose first argument is the name.
TEST(HigherOrder, AgreesWithTheReifiedProgram) {
  const std::vector<std::string> rules{
      "{ [K|1..2] } :- k(K).",        "[K|X] :- [a|X], k(K).",  "[a|1] ; [b|2].",
      "[c|X] :- [R|X], R != c.",      ":- k(K), not [K|1].",    "[b|X] :- [R|X], [S|X], R < S.",
      ":- #count { R : [R|2] } = 2.", "[K|1] : k(K) :- [c|2].", "[c|2] :- [K|1] : k(K)."};
  for (std::uint32_t seed = 0; seed < seed_count(150); ++seed) {
    std::mt19937 dice(seed);
    std::string plain = dice() % 2 == 0 ? "k(a). k(b)." : "k(b). { k(c) }.";
    std::string reified = plain + " #show h/2.";
    plain += " #show. #show h(R,X) : R(X).";
    for (const std::string& rule : rules) {
      if (dice() % 2 == 0) {
        std::string own = boost::replace_all_copy(boost::erase_all_copy(rule, "["), "|", "(");
        plain += " " + boost::replace_all_copy(own, "]", ")");
        own = boost::replace_all_copy(boost::replace_all_copy(rule, "[", "h("), "|", ",");
        reified += " " + boost::replace_all_copy(own, "]", ")");
      }
    }
    // `k` must not have the arity of the others.
    for (std::string* text : {&plain, &reified}) {
      boost::replace_all(*text, "k(", "k(0,");
    }
    ASSERT_EQ(describe(solve(plain)), describe(solve(reified))) << plain;
  }
}

TEST(Dlvhex, HasSuccessorsAndUnits) {
  expect_answers({{"#maxint=2. n(X,Y) :- #succ(X,Y).", "{n(0,1) n(1,2)}"},
                  {"#maxint=2. p(0;2;3). n(X) :- p(Y), #succ(X,Y).  #show n/1.", "{n(1)}"},
                  {"#evalunit(1). a.", "{a}"}});
  expect_errors({{"a :- not #succ(1,2).", "1:10", "cannot be negated"}});
}

TEST(Dlvhex, ItsTuningOptionsGetOneNote) {
  const CommandResult result =
      run_hexane({"--solver=genuinegc", "--heuristics=monolithic", "--silent", "--format=dlv"}, "a.");
  EXPECT_EQ(result.out, "{a}\n");
  EXPECT_EQ(result.messages,
            "hexane: note: ignoring --solver, --heuristics, --silent, which only tune dlvhex\n");
  EXPECT_EQ(run_hexane({"--heur=Domain", "--solve=5", "--qu"}, "a.").messages, "");
}

TEST(ProgramQueries, PrintTheirInstancesOrEvidence) {
  const std::string rules = "a(1) | b. a(2). c(X) :- a(X). ";
  EXPECT_EQ(run_hexane({}, rules + "c(X)?").out, "c(2)\n");
  EXPECT_EQ(run_hexane({"--query-brave", "--format=dlv"}, rules + "c(X), a(_), X < 2, not b?").out,
            "{c(1),a(1)}\n{c(1),a(2)}\n");
  EXPECT_EQ(run_hexane({}, "a | b. a?").out, "a is cautiously false, evidenced by {b}\n");
  EXPECT_EQ(run_hexane({"--query-brave"}, "a | b. a, b?").out, "a, b is bravely false\n");
  EXPECT_EQ(run_hexane({}, "a | b. :~ b. [1] a?").out, "a is cautiously true\n");
  EXPECT_EQ(run_hexane({}, "a. :- a. a?").status, 20);
  EXPECT_EQ(run_hexane({"-V0"}, "p(1?2).").out, "p(3)\nSATISFIABLE\n");
  for (const char* wrong : {"a | b?", "p(1..2)?", "p(X), Y < X?", "R(1)?"}) {
    EXPECT_EQ(run_hexane({}, wrong).status, 65) << wrong;
  }
  EXPECT_EQ(run_hexane({"--query-brave"}, "a.").status, 65);
  EXPECT_TRUE(contains(run_hexane({"ground"}, "a. a?").messages, "this query is ignored"));
}

/// Those of the program in the next test, as bits.
std::vector<unsigned> optimal_sets(const std::array<unsigned, 7>& at) {
  std::map<unsigned, std::vector<unsigned>> by_cost;
  for (unsigned bits = 0; bits < 16; ++bits) {
    const auto has = [&](std::size_t which) { return ((bits >> at.at(which)) & 1U) != 0; };
    if ((has(0) || has(1)) && (!has(2) || !has(3))) {
      by_cost[(has(4) ? 1U : 0U) + (has(5) ? 0U : 2U)].push_back(bits);
    }
  }
  return by_cost.empty() ? std::vector<unsigned>() : by_cost.begin()->second;
}

TEST(ProgramQueries, AgreeWithBruteForce) {
  for (std::uint32_t seed = 0; seed < seed_count(40); ++seed) {
    std::mt19937 dice(seed);
    const auto atom = [&] { return static_cast<unsigned>(dice() % 4); };
    const std::array<unsigned, 7> at{atom(), atom(), atom(), atom(), atom(), atom(), atom()};
    const std::string text = fmt::format(
        "{{ p(0..3) }}. :- not p({}), not p({}). :- p({}), p({}). :~ p({}). [1] :~ not p({}). [2] ", at[0],
        at[1], at[2], at[3], at[4], at[5]);
    const std::vector<unsigned> best = optimal_sets(at);
    for (const bool is_brave : {false, true}) {
      const auto ask = [&](const std::string& query) {
        return nlohmann::json::parse(
            run_hexane({is_brave ? "--query-brave" : "--query-cautious", "--json"}, text + query).out);
      };
      const auto holds = [&](unsigned x) {
        const auto in = [&](unsigned bits) { return ((bits >> x) & 1U) != 0; };
        return is_brave ? std::ranges::any_of(best, in) : std::ranges::all_of(best, in);
      };
      nlohmann::json instances = nlohmann::json::array();
      for (unsigned x = 0; x < 4 && !best.empty(); ++x) {
        instances.insert(instances.end(), holds(x) ? 1U : 0U,
                         nlohmann::json::array({fmt::format("p({})", x)}));
      }
      ASSERT_EQ(ask("p(X)?")["Instances"], instances) << text;
      ASSERT_EQ(ask(fmt::format("p({})?", at[6]))["Holds"], holds(at[6])) << text;
    }
  }
}

}  // namespace hexane::tests::dialect_test
