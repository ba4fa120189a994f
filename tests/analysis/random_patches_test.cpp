// Each patch of a random program applies, in any layout, and gives the result that it claims.

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <map>
#include <sstream>

#include "tests/analysis/compared.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"

namespace hexane::tests::random_patches {

using nlohmann::json;

/// A program in two files, of which one includes the other, with the blanks and comments that people have.
class Submission {
 public:
  Submission(const std::string& text, reference::Dice& dice) {
    files_["main.lp"] = "#include \"more rules.lp\".\n";
    files_["more rules.lp"] = "% More.\n";
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
      boost::replace_first(line, " :- ", dice.pick({" :- ", "\t:-\n\t", " :- % if\n  "}));
      files_[dice.pick({"main.lp", "more rules.lp"})] +=
          line + dice.pick({"\n", "\n", " ", "\t% note.\n", "\n\n\t"});
    }
    for (auto& [name, bytes] : files_) {
      bytes.resize(dice.percent(30) ? bytes.find_last_not_of("\n\t ") + 1 : bytes.size());
      boost::replace_all(bytes, "\n", dice.pick({"\n", "\r\n"}));
    }
    restore();
  }

  const TemporaryFolder& folder() const { return folder_; }

  json ask(const std::string& words) const {
    return json::parse(run_shell(fmt::format("cd '{}' && hexane {} --json -Wnone 2>/dev/null",
                                             folder_.path().string(), words))
                           .out);
  }

  /// It starts from the files as they were.
  void apply(const std::string& patch, bool uses_git) const {
    restore();
    folder_.write("edit.patch", patch);
    const CommandResult result =
        run_shell(fmt::format("cd '{}' && {} edit.patch", folder_.path().string(),
                              uses_git ? "git apply --whitespace=nowarn" : "patch -p1 --binary --fuzz=0 -i"));
    ASSERT_EQ(result.status, 0) << result.out << patch;
  }

  std::string text() const {
    return files_.at("main.lp") + "\n-- more rules.lp\n" + files_.at("more rules.lp");
  }

 private:
  void restore() const {
    std::ranges::for_each(files_, [&](const auto& file) { folder_.write(file.first, file.second); });
  }

  TemporaryFolder folder_;
  std::map<std::string, std::string> files_;
};

reference::Features features_for(std::uint32_t seed) {
  reference::Features features = reference::random_features(seed, reference::kAllFeatures);
  features.show = false;
  return features;
}

TEST(RandomPatches, OfExplainGiveAnAnswerSet) {
  int edits_of_rules = 0;
  for (std::uint32_t seed = 0; seed < seed_count(400) && !HasFailure(); ++seed) {
    const reference::Program program = reference::random_program(seed, features_for(seed));
    if (reference::has_answer_set(program)) {
      continue;
    }
    reference::Dice dice(seed);
    const Submission submission(reference::to_text(program), dice);
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, submission.text()));
    for (const json document = submission.ask("explain main.lp --suggest -n 5 --time-limit=1");
         const json& one : document["Suggestions"]) {
      submission.apply(one["Patch"], dice.percent(50));
      EXPECT_GT(submission.ask("main.lp --opt-mode=ignore")["Models"]["Number"], 0) << one;
      edits_of_rules += one.contains("Line") && !one["Text"].get<std::string>().starts_with("Drop") ? 1 : 0;
    }
  }
  EXPECT_TRUE(has_fewer_seeds() || edits_of_rules > 100) << edits_of_rules;
}

AtomSets solved(const Submission& submission, const std::set<std::string>& shown) {
  const json document = submission.ask("main.lp 0 --opt-mode=optN");
  const json witnesses = document["Call"][0].value("Witnesses", json::array());
  AtomSets sets;
  for (const json& witness : witnesses) {
    if (witness.value("Costs", json()) == witnesses.back().value("Costs", json())) {
      auto atoms = witness["Value"].get<reference::AtomSet>();
      std::erase_if(atoms, [&](const std::string& atom) { return !shown.contains(predicate_of(atom)); });
      sets.insert(std::move(atoms));
    }
  }
  return sets;
}

TEST(RandomPatches, OfCompareGiveTheAnswerSetsOfTheReference) {
  int patches = 0;
  for (std::uint32_t seed = 0; seed < seed_count(120) && !HasFailure(); ++seed) {
    const reference::Program model = reference::random_program(seed, features_for(seed));
    std::set<std::string> shown;
    for (const reference::AtomSet& atoms : compared_sets(model, {}, {})) {
      std::ranges::for_each(atoms, [&](const std::string& atom) { shown.insert(predicate_of(atom)); });
    }
    if (shown.empty()) {
      continue;
    }
    reference::Dice dice(seed);
    const Submission submission(reference::to_text(with_slip(model, dice)), dice);
    submission.folder().write("model.lp", reference::to_text(model));
    SCOPED_TRACE(
        fmt::format("seed {}\n{}\n-- against\n{}", seed, submission.text(), reference::to_text(model)));
    const std::string words = fmt::format(
        "compare main.lp --against=model.lp --show={} --suggest --time-limit=0.3", fmt::join(shown, ","));
    for (const json document = submission.ask(words); const json& one : document["Suggestions"]) {
      submission.apply(one["Patch"], dice.percent(50));
      EXPECT_EQ(solved(submission, shown), compared_sets(model, {}, shown)) << one;
      ++patches;
    }
  }
  EXPECT_TRUE(has_fewer_seeds() || patches > 10) << patches;
}

}  // namespace hexane::tests::random_patches
