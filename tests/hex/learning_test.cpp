// Properties and learning functions: they change the number of calls, and never the answer sets.

#include <gtest/gtest.h>

#include "grounder/syntax/parser.hpp"
#include "hex/sources/built_in.hpp"
#include "hex/sources/liberal_safety.hpp"
#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"
#include "tools/cli/scripts.hpp"

namespace hexane::tests::learning_test {

using hex::Learning;

/// Each bit of `mask` switches one function on.
Learning learning_from(std::uint32_t mask) {
  const auto bit = [&](std::uint32_t position) { return (mask >> position) % 2 == 1; };
  return {bit(0), bit(1), bit(2), bit(3), bit(4), bit(5)};
}

void compare_under_all_switches(const AddSources& add_sources) {
  for (std::uint32_t seed = 0; seed < seed_count(320) && !testing::Test::HasFailure(); ++seed) {
    reference::Features features = reference::random_features(seed, reference::kAllFeatures);
    features.external_atoms = features.variables = true;
    const reference::Program program = reference::random_program(seed, features);
    const std::string text = reference::to_text(program);
    const std::string expected = describe(reference::answer_sets(program));
    for (const std::uint32_t mask : {seed, ~seed}) {
      const Solved solved = solve(text, all_answer_sets(), [&](hex::SourceRegistry& sources) {
        sources.options() = {learning_from(mask), seed % 3 == 0};
        add_sources(sources);
      });
      // The Python twins have one output arity each.
      if (!contains(solved.error, "output")) {
        EXPECT_EQ(describe(solved), expected) << "seed " << seed << ", switches " << mask % 64 << "\n"
                                              << text;
      }
    }
  }
}

TEST(RandomLearning, WithTheBuiltInSources) {
  compare_under_all_switches([](hex::SourceRegistry&) {});
}

#ifdef HEXANE_HAS_PLUGINS
TEST(RandomLearning, WithPythonSources) {
  compare_under_all_switches(
      [](hex::SourceRegistry& sources) { tools::load_plugins({{"tests/hex/twin_sources.py"}}, sources); });
}
#endif

/// `&keep` is `&diff` without any promise.
void add_keep(hex::SourceRegistry& sources) {
  const auto keep = [](const hex::Query& query, hex::Answer& answer) {
    hex::predicate_sources().at(4)->evaluate(query, answer);
  };
  sources.add(std::make_unique<hex::FunctionSource>(
      hex::Declaration{.name = "keep", .inputs = {2, hex::InputKind::kPredicate}, .output_arity = 1}, keep));
}

std::uint64_t calls(const std::string& program, bool Learning::* switched_off = nullptr) {
  const Solved solved = solve(program, {}, [&](hex::SourceRegistry& sources) {
    add_keep(sources);
    if (switched_off != nullptr) {
      sources.options().learning.*switched_off = false;
    }
  });
  EXPECT_EQ(solved.error, "");
  return solved.source_calls;
}

TEST(Grounding, CallsASourceAsSeldomAsItsPromisesAllow) {
  // The last constraint ends the run before any search.
  const auto with = [](const std::string& tags) {
    return calls("{p(1..3); q(1..3)}. r(X) :- &keep[p,q](X)" + tags + ". :- #true.");
  };
  EXPECT_EQ(with(""), 64U);
  EXPECT_EQ(with("<monotonic p>"), 8U);
  EXPECT_EQ(with("<tuplelevellinear>"), 4U);
  EXPECT_EQ(with("<monotonic p, antimonotonic q>"), 1U);
  EXPECT_EQ(with("<providespartialanswer>"), 1U);
}

TEST(Grounding, CallsASourceOncePerInputThatPassesTheGuards) {
  EXPECT_EQ(calls("n(1..9). a(L) :- &length[N](L), n(N), N < 4. b(L) :- n(N), N < 3, &length[N](L)."), 3U);
}

TEST(LearningFunctions, EachSavesCalls) {
  const std::string program =
      "{p(1..9)}. :- X = 1..9, p(X), not &keep[p,q](X)TAGS. :- X = 1..9, not &keep[p,q](X)TAGS. :- p(9), "
      "p(1).";
  const auto tagged = [&](const std::string& tags) {
    std::string text = program;
    while (contains(text, "TAGS")) {
      text.replace(text.find("TAGS"), 4, tags);
    }
    return text;
  };
  EXPECT_LT(calls(tagged("<tuplelevellinear>")), calls(tagged("<tuplelevellinear>"), &Learning::linearity));
  EXPECT_LT(calls(tagged("<monotonic p>")), calls(tagged("<monotonic p>"), &Learning::monotonicity));
  EXPECT_LT(calls(tagged("<providespartialanswer>")),
            calls(tagged("<providespartialanswer>"), &Learning::partial_evaluation));
}

TEST(LargeInput, ManyOutputsOfManyInputsShareOneReason) {
  // With a nogood for each output, each call would take 4,000 times 2,000 literals.
  const Solved solved = solve(
      "{ p(1..2000) }. :- p(X), X > 2. q(1..2000). r(X) :- &keep[q,p](X)<monotonic q, antimonotonic p>. "
      "low(X) :- r(X), X < 3. :- not r(2000). :- r(1), r(2). #show low/1.",
      all_answer_sets(), add_keep);
  EXPECT_EQ(describe(solved), describe(solve("{ low(1..2) } 1.", all_answer_sets())));
}

std::string broken_promise(const std::string& body) {
  return solve("{p(1..2)}.\na :- " + body + ".", all_answer_sets(),
               [](hex::SourceRegistry& sources) {
                 add_keep(sources);
                 sources.options().checks_promises = true;
               })
      .error;
}

TEST(PromiseCheck, ShowsTheInputsThatBreakAPromise) {
  EXPECT_EQ(broken_promise("&keep[p,q](1)<monotonic p, tuplelevellinear>"), "");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"&keep[p,q](1)<antimonotonic p>",
       "test.lp:2:6: error: '&keep[p,q]' breaks its promise 'antimonotonic': it gives (1) for {p(1)}, but "
       "not for {}"},
      {"&even[p]<monotonic>", "'monotonic': it gives () for {}, but not for {p("},
      {"&even[p]<atomlevellinear>", "'atomlevellinear'"},
      {"&count[p](1)<tuplelevellinear>", "'tuplelevellinear'"},
      {"&keep[p,q](X)<functional>", "for {p(1), p(2)} it gives both (1) and (2)"},
      {"&count[p](N)<relativefinitedomain 0 p>", "'relativefinitedomain'"},
      {"&concat[ab,c](X)<wellorderingstrlen 0 0>, &substring[a,0,1](Y)", "'wellorderingstrlen'"},
      {"&length[0](N)<wellordering 0 0>", "'wellordering'"},
  };
  for (const auto& [body, message] : cases) {
    EXPECT_TRUE(contains(broken_promise(body), message)) << body << "\n" << broken_promise(body);
  }
}

std::string cycles(const std::string& program) {
  grounder::Context context;
  hex::SourceRegistry sources(context);
  grounder::Parser parser(context);
  parser.parse_text("test.lp", program);
  std::string text;
  for (const hex::InventionCycle& cycle : hex::find_invention_cycles(parser.program(), sources)) {
    text += cycle.source + ":";
    std::ranges::for_each(cycle.predicates, [&](const std::string& predicate) { text += " " + predicate; });
  }
  return text;
}

TEST(LiberalSafety, FindsTheCyclesThatNothingBounds) {
  EXPECT_EQ(cycles("t(Y) :- s(X), &concat[X,a](Y). s(X) :- t(X). u(X) :- t(X)."), "concat: s/1 t/1");
  EXPECT_EQ(cycles("n(N) :- &count[n](N)."), "count: n/1");
  EXPECT_EQ(cycles("t(Y) :- s(X), &concat[X,a](Y)."), "");
  EXPECT_EQ(cycles("s(Y) :- s(X), &concat[X,a](Y), allowed(Y)."), "");
  EXPECT_EQ(cycles("s(Y) :- s(X), &concat[X,a](Y)<finitedomain 0>."), "");
  EXPECT_EQ(cycles("s(Y) :- s(X), &concat[X,a](Y), &length[Y](L), L = 1..5."), "");
  EXPECT_EQ(cycles("s(Y) :- s(X), &substring[X,1,9](Y)."), "");
  EXPECT_EQ(cycles("s(X) :- &diff[s,t](X)."), "");
}

TEST(LiberalSafety, IsNamedWhenALimitStopsTheGrounding) {
  const std::string note = "<stdin>:2:15: note: '&concat' invents values on a cycle through s/1";
  const CommandResult result = interrupt_hexane({}, "s(a).\ns(Y) :- s(X), &concat[X,a](Y).", note);
  EXPECT_EQ(result.status, 1);
  EXPECT_TRUE(contains(result.messages, note)) << result.messages;
}

TEST(DlvhexOptions, ShapeTheOutput) {
  const std::string program = "n(1..2). a v -b(1). c :- n(2). :~ a. [2:1] :~ -b(1). [2:1] :~ c. [1:3]";
  const std::string both = run_hexane({"--format=dlv", "--filter=a,b"}, program).out;
  EXPECT_TRUE(both == "{a} <[2:1],[1:3]>\n{-b(1)} <[2:1],[1:3]>\n" ||
              both == "{-b(1)} <[2:1],[1:3]>\n{a} <[2:1],[1:3]>\n")
      << both;
  EXPECT_EQ(run_hexane({"--format=dlv", "--nofacts", "-N=2"}, "n(1..2). m(X) :- #int(X), not n(X).").out,
            "{m(0)}\n");
  EXPECT_EQ(run_hexane({"--format=dlv"}, "a :- not a.").out, "");
}

}  // namespace hexane::tests::learning_test
