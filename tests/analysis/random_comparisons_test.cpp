// `compare` in every mode, against the answer sets of each input, which brute force lists.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <map>

#include "tests/analysis/compared.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"

namespace hexane::tests::random_comparisons {

using nlohmann::json;
using reference::AtomSet;
using Facts = std::vector<reference::Atom>;

enum class Inputs : std::uint8_t { kNone, kFiles, kDomain };

/// How often each outcome was seen.
using Outcomes = std::map<std::string, int>;

class Trial {
 public:
  Trial(std::uint32_t seed, const reference::Features& allowed)
      : dice_(seed), allows_fewer_(dice_.percent(30)) {
    reference::Features features = reference::random_features(seed, allowed);
    const bool hides_atoms = dice_.percent(70);
    features.show = features.show && !hides_atoms;
    problem_ = reference::random_input_problem(seed, features);
    program_ = with_slip(problem_.program, dice_);
    if (!hides_atoms) {
      return;
    }
    for (const AtomSet& atoms : compared_sets(problem_.program, problem_.given, {})) {
      std::ranges::for_each(atoms, [&](const std::string& atom) { shown_.insert(predicate_of(atom)); });
    }
    std::ranges::for_each(problem_.domain_texts(),
                          [&](const std::string& atom) { shown_.erase(predicate_of(atom)); });
    std::erase_if(shown_, [&](const std::string& /*predicate*/) { return dice_.percent(50); });
    if (!shown_.empty() && dice_.percent(15)) {
      program_ = reference::random_input_problem(seed + 1, features).program;
    }
  }

  void check(Inputs inputs, Outcomes& outcomes) {
    std::vector<std::string> words{
        "compare", folder_.write("program.lp", reference::to_text(program_)), "--json", "-Wnone",
        "--against=" + folder_.write("reference.lp", reference::to_text(problem_.program))};
    std::ranges::for_each(shown_,
                          [&](const std::string& predicate) { words.push_back("--show=" + predicate); });
    for (const auto& [option, is_given] : {std::pair("--allow-fewer", allows_fewer_),
                                           {"--eager-techniques", dice_.percent(30)},
                                           {"--hide-reference", dice_.percent(20)}}) {
      words.insert(words.end(), is_given ? 1 : 0, option);
    }
    std::map<std::string, std::vector<Facts>> by_name{{"", {{}}}};
    if (inputs == Inputs::kFiles) {
      by_name = {{write_input("given.lp", problem_.given), {problem_.given}},
                 {write_input("all.lp", problem_.domain), {problem_.domain}}};
      std::ranges::for_each(by_name, [&](const auto& input) { words.push_back("--on=" + input.first); });
    } else if (inputs == Inputs::kDomain) {
      by_name[""] = subsets_of_domain();
      std::ranges::for_each(problem_.domain_texts(),
                            [&](const std::string& atom) { words.push_back("--domain=" + atom); });
    }
    SCOPED_TRACE(fmt::format("{}\n{}-- against\n{}", fmt::join(words, " "), reference::to_text(program_),
                             reference::to_text(problem_.program)));
    const CommandResult result = run_hexane(words);
    ASSERT_TRUE(result.status == 0 || result.status == 2) << result.messages;
    const json document = json::parse(result.out);
    bool differs = false;
    for (const auto& [name, all_facts] : by_name) {
      differs = check_input(name, all_facts, document["Differences"], outcomes) || differs;
    }
    EXPECT_EQ(document["Result"], differs ? "DIFFERENT" : "SAME");
    EXPECT_EQ(result.status, differs ? 2 : 0);
    ++outcomes[document["Result"]];
  }

 private:
  /// Its facts, and its answer set.
  using Difference = std::pair<AtomSet, AtomSet>;

  std::string write_input(const std::string& name, const Facts& facts) const {
    std::string text;
    std::ranges::for_each(facts,
                          [&](const reference::Atom& atom) { text += reference::to_text(atom) + ".\n"; });
    return folder_.write(name, text);
  }

  std::vector<Facts> subsets_of_domain() const {
    std::vector<Facts> subsets(1);
    for (const reference::Atom& atom : problem_.domain) {
      for (Facts subset : std::vector(subsets)) {
        subset.push_back(atom);
        subsets.push_back(subset);
      }
    }
    return subsets;
  }

  std::map<std::string, std::set<Difference>> differences_on(const std::vector<Facts>& all_facts) const {
    std::map<std::string, std::set<Difference>> by_kind;
    for (const Facts& facts : all_facts) {
      const AtomSets ours = compared_sets(program_, facts, shown_);
      const AtomSets theirs = compared_sets(problem_.program, facts, shown_);
      const AtomSet chosen =
          all_facts.size() > 1 ? reference::InputProblem{.given = facts}.given_texts() : AtomSet();
      for (const AtomSet& atoms : ours) {
        theirs.contains(atoms) ? void() : void(by_kind["extra"].emplace(chosen, atoms));
      }
      for (const AtomSet& atoms : allows_fewer_ && !ours.empty() ? AtomSets() : theirs) {
        ours.contains(atoms) ? void() : void(by_kind["missing"].emplace(chosen, atoms));
      }
    }
    return by_kind;
  }

  bool check_input(const std::string& name, const std::vector<Facts>& all_facts, const json& differences,
                   Outcomes& outcomes) const {
    std::map<std::string, std::set<Difference>> expected = differences_on(all_facts);
    const std::size_t kinds = expected.size();
    const auto size_of = [](const Difference& one) { return std::pair(one.first.size(), one.second.size()); };
    std::size_t found = 0;
    for (const json& one : differences) {
      if (one["Input"] == name) {
        const Difference got{one["Facts"].get<AtomSet>(), one["AnswerSet"].get<AtomSet>()};
        const std::set<Difference>& right = expected[one["Kind"]];
        EXPECT_TRUE(right.contains(got) && size_of(got) == size_of(std::ranges::min(right, {}, size_of)))
            << one;
        EXPECT_FALSE(one["Steps"].empty()) << one;
        ++found;
        ++outcomes[one["Kind"]];
      }
    }
    // Where the inputs are tried one by one, the search ends with the size of the first that shows a
    // difference.
    EXPECT_TRUE(found == kinds || (all_facts.size() > 1 && found == 1));
    return kinds > 0;
  }

  reference::Dice dice_;
  bool allows_fewer_;
  reference::InputProblem problem_;
  reference::Program program_;
  std::set<std::string> shown_;
  TemporaryFolder folder_;
};

void check_seeds(std::uint32_t usual, const reference::Features& features, Inputs inputs) {
  Outcomes outcomes;
  for (std::uint32_t seed = 0; seed < seed_count(usual) && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Trial(seed, features).check(inputs, outcomes);
  }
  for (const char* outcome : {"SAME", "DIFFERENT", "extra", "missing"}) {
    EXPECT_TRUE(has_fewer_seeds() || outcomes[outcome] > static_cast<int>(usual / 20))
        << outcome << ": " << outcomes[outcome];
  }
}

constexpr reference::Features kLoops{
    .choices = true, .disjunction = true, .aggregates = true, .external_atoms = true, .dense_loops = true};

TEST(RandomComparisons, AreRightWithoutInput) {
  check_seeds(600, reference::kAllFeatures, Inputs::kNone);
}

TEST(RandomComparisons, AreRightOnEachInputFile) {
  check_seeds(600, reference::kAllFeatures, Inputs::kFiles);
}

TEST(RandomComparisons, AreRightWithLoopsThroughDisjunctionsAndSources) {
  check_seeds(600, kLoops, Inputs::kFiles);
  check_seeds(100, kLoops, Inputs::kDomain);
}

TEST(RandomComparisons, FindASmallestInputOfTheDomain) {
  check_seeds(300, reference::kAllFeatures, Inputs::kDomain);
}

}  // namespace hexane::tests::random_comparisons
