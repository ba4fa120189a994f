// Whatever is done to a proof or its program, the checker verifies nothing that brute force refutes.

#include <boost/algorithm/string.hpp>
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/reference/ground_programs.hpp"
#include "tests/support/proofs.hpp"
#include "tests/support/seeds.hpp"

namespace hexane::tests::damage_test {

using reference::Dice;

std::vector<std::string> split_at(const std::string& text, char separator) {
  std::vector<std::string> parts;
  return boost::split(parts, text, [&](char character) { return character == separator; });
}

std::string damaged(const std::string& proof, Dice& dice) {
  const auto some = [&](auto& list) {
    return list.begin() + dice.between(0, static_cast<int>(list.size()) - 1);
  };
  std::vector<std::string> lines = split_at(proof, '\n');
  const auto line = some(lines);
  std::vector<std::string> words = split_at(*line, ' ');
  const auto word = some(words);
  switch (dice.between(0, 7)) {
    case 0:
      return proof.substr(0, static_cast<std::size_t>(dice.between(0, static_cast<int>(proof.size()))));
    case 1:
      lines.erase(line);
      return boost::join(lines, "\n");
    case 2:
      std::iter_swap(line, some(lines));
      return boost::join(lines, "\n");
    case 3:
      lines.erase(line, lines.end());
      return boost::join(lines, "\n") + "\nend\n";
    case 4:
      *word = word->starts_with('-') ? word->substr(1) : "-" + *word;
      break;
    case 5:
      words.erase(word);
      break;
    default:
      *word = std::to_string(dice.between(-3, 9));
  }
  *line = boost::join(words, " ");
  return boost::join(lines, "\n");
}

TEST(Checker, AcceptsNoFalseClaimAfterDamage) {
  std::uint32_t false_claims = 0;
  for (std::uint32_t seed = 0; seed < seed_count(1500) && !HasFailure(); ++seed) {
    Dice dice(seed);
    const reference::AspifProgram program = reference::random_aspif_program(dice);
    const Proved proved = solve_with_proof(program.text(), {.techniques = {.are_eager = dice.percent(70)}});
    for (int left = proved.claim.empty() ? 0 : 8; left > 0; --left) {
      reference::AspifProgram other = program;
      reference::damage(other, dice);
      const std::string truth = other.truth();
      false_claims += truth != proved.claim ? 1U : 0U;
      for (const std::string& proof :
           {proved.proof, damaged(proved.proof, dice), damaged(proved.proof, dice)}) {
        const std::string verdict = checker_says(other.text(), proof);
        EXPECT_TRUE(!is_verified(verdict) || verdict == truth) << other.text() << proof;
        const std::string own = checker_says(proved.aspif, proof);
        EXPECT_TRUE(!is_verified(own) || own == proved.claim) << proved.aspif << proof;
      }
    }
  }
  EXPECT_TRUE(false_claims > 1000 || has_fewer_seeds()) << false_claims;
}

/// Writes steps at random, and keeps each one that the checker lets pass.
class Forger {
 public:
  Forger(const reference::AspifProgram& program, Dice& dice) : program_(program), dice_(dice) {}

  void try_step() {
    const int variables_before = variables_;
    const std::string line = dice_.percent(5) ? dice_.pick({"merge", "forget 4 5", "idle 6 7"})
                                              : fmt::format("{} {}", next_, step());
    // The checker notices that the end is missing only if all steps pass.
    const std::string verdict = checker_says(aspif_, proof_ + line + "\n");
    if (verdict.find("cut off") == std::string::npos) {
      variables_ = variables_before;
      return;
    }
    proof_ += line + "\n";
    next_ += 2;
  }

  std::string verdict(bool has_answer) {
    return checker_says(aspif_, proof_ + (has_answer ? "answer" + atoms(0, 6) + "\nend\n" : "end\n"));
  }

 private:
  std::string atoms(int least, int most) {
    return boost::join(
        dice_.several(least, most, [&] { return fmt::format(" {}", dice_.between(1, program_.atom_count)); }),
        "");
  }
  std::string literal() {
    const char* sign = dice_.pick({" ", " -"});
    return sign +
           (dice_.percent(25) ? fmt::format("x{}", dice_.between(0, variables_)) : atoms(1, 1).substr(1));
  }
  std::string literals(int least, int most) {
    return boost::join(dice_.several(least, most, [&] { return literal(); }), "");
  }
  std::string number(int least, int most) { return fmt::format(" {}", dice_.between(least, most)); }
  std::string multiple() { return boost::join(std::vector{number(1, 3), number(1, next_)}, ""); }
  std::string term() { return boost::join(std::vector{number(-3, 3), literal()}, ""); }
  std::string variable() { return fmt::format(" x{}", ++variables_); }

  std::string step() {
    using Words = std::vector<std::string>;
    const auto words = [&]() -> Words {
      switch (dice_.between(0, program_.costs.empty() ? 7 : 9)) {
        case 0:
          return {"all", variable(), literals(0, 3)};
        case 1:
          return {"reach", variable(), number(-1, 4), " with", term(), term(), term()};
        case 2:
          return {"cycle", number(1, 4), dice_.percent(70) ? number(1, 4) : ""};
        case 3:
        case 4:
          return {dice_.pick({"loop", "loops"}), literals(1, 3), " unfounded", atoms(1, 4)};
        case 5:
          return {"nogood", literals(0, 2), " sum", multiple(), multiple()};
        case 8:
          return {"cheaper", variable(), number(1, 3)};
        case 9:
          return {dice_.pick({"below", "within"}), number(1, 3), number(-2, 8)};
        default:
          return {"nogood", literals(1, 2), " via", literals(0, 3)};
      }
    };
    return boost::join(words(), "");
  }

  const reference::AspifProgram& program_;
  Dice& dice_;
  std::string aspif_ = program_.text();
  std::string proof_ = "hexane proof 1\n";
  int next_ = 1;
  int variables_ = 0;
};

TEST(Checker, AcceptsNoFalseClaimFromAForger) {
  std::uint32_t true_claims = 0;
  for (std::uint32_t seed = 0; seed < seed_count(300) && !HasFailure(); ++seed) {
    Dice dice(seed);
    reference::AspifProgram program = reference::random_aspif_program(dice);
    program.costs.resize(seed % 2 == 0 ? 0 : program.costs.size());
    const std::string truth = program.truth();
    Forger forger(program, dice);
    for (int left = 60; left > 0; --left) {
      forger.try_step();
    }
    for (int answer = 0; answer < 20; ++answer) {
      const std::string verdict = forger.verdict(answer > 0);
      true_claims += is_verified(verdict) ? 1U : 0U;
      EXPECT_TRUE(!is_verified(verdict) || verdict == truth) << "seed " << seed << ": " << verdict;
    }
  }
  EXPECT_TRUE(true_claims > 0 || has_fewer_seeds());
}

// { a }. b :- c. c :- b. b :- a. :- not b. #minimize { 3 : a }.
const std::string kLoop =
    "asp 1 0 0\n1 1 1 1 0 0\n1 0 1 2 0 1 3\n1 0 1 3 0 1 2\n1 0 1 2 0 1 1\n1 0 0 0 1 -2\n2 0 1 1 3\n0\n";
const std::string kSteps = "hexane proof 1\n1 loop -1 2 unfounded 2 3\n2 below 1 3\n";

TEST(Checker, SaysWhatIsWrongWithAProof) {
  for (const auto& [proof, says] : std::vector<std::pair<std::string, std::string>>{
           {kSteps + "answer 1 2 3\nend\n", "optimum 3"},
           {"\xEF\xBB\xBFhexane proof 1\r\n% a remark\r\n\r\n1\tloop -1 2 unfounded 2 3 \r\n2 below 1 "
            "3\r\nanswer 1 2 3\r\nend",
            "optimum 3"},
           {"", "unreadable proof:1: error: the proof is empty"},
           {"1 2 0\n", "unreadable proof:1: error: this does not start with 'hexane proof 1'"},
           {"hexane proof 2\n", "unreadable proof:1: error: this proof has version 2"},
           {kSteps, "unreadable proof:3: error: the proof is cut off"},
           {kSteps + "answer 1 2", "unreadable proof:4: error: the proof is cut off"},
           {kSteps + "answer 1 2 3\nend\nend\n", "unreadable proof:6: error: the proof goes on"},
           {kSteps + "2 nogood\n",
            "unreadable proof:4: error: expected the number of a new step, but found '2'"},
           {kSteps + "3 nogood x1\n",
            "unreadable proof:4: error: expected the number of a variable that is defined"},
           {"hexane proof 1\n1 loop -1 2 unfounded 2\n",
            "rejected proof:2: error: step 1 fails: a rule can derive"},
           {"hexane proof 1\n5 nogood -1\n",
            "rejected proof:2: error: step 5 fails: its literals propagate to no"},
           {kSteps + "end\n",
            "rejected proof:4: error: the steps are about the costs of an answer that is missing"},
           {kSteps + "answer 1 2\nend\n", "rejected proof:4: error: the answer violates a rule"},
           {kSteps + "answer 2 3\nend\n",
            "rejected proof:5: error: the steps up to here come to no contradiction"},
           {kSteps + "answer 2 3\n1 below 1 0\nend\n",
            "rejected proof:5: error: step 1 fails: the program has no costs"},
           {kSteps + "3 below 1 2\nanswer 1 2 3\nend\n", "rejected proof:5: error: the answer costs more"}}) {
    EXPECT_EQ(checker_says(kLoop, proof).substr(0, says.size()), says) << proof;
  }
}

TEST(Checker, SaysWhatIsWrongWithAProgram) {
  for (const auto& [aspif, says] : std::vector<std::pair<std::string, std::string>>{
           {"asp 1 0 0\n4 5 a\n0\nb 0\n1 0 0 0 1 -2147483647\n0", "no answer set"},
           {"asp 1 0 0\r\n10 a\r\n3 1 1\r\n7 0 1 2 3 1 -1\r\n1 0 0 0 0\r\n0\r\n", "no answer set"},
           {"asp 1 0 0\n4 1 a 1 1\r1 1 1 1 0 0\n1 0 0 0 1 -1\n0\n",
            "unreadable p:2: error: expected the end of the line"},
           {"asp 1 0 0\n3 1 1 1 1 1 1 0 0\n1 0 0 0 1 -1\n0\n",
            "unreadable p:2: error: expected the end of the line"},
           {"asp 1 0 0\n10 a\r1 1 1 1 0 0\n1 0 0 0 1 -1\n0\n",
            "unreadable p:2: error: this line has a carriage return"},
           {"asp 1 0 0\r1 1 1 1 0 0\n1 0 0 0 1 -1\n0\n",
            "unreadable p:1: error: this line has a carriage return"},
           {"asp 1 0 0\n7 foo bar\n0\n", "unreadable p:2: error: expected a number"},
           {"a :- b.", "unreadable p:1: error: this is no ground program"},
           {"asp 1 0 0\n1 0 0 0 0\n", "unreadable p:2: error: the program is cut off"},
           {"asp 1 0 0\n1 0 0 0 2 1\n0\n",
            "unreadable p:2: error: expected an atom, but found the end of the line"},
           {"asp 1 0 0\n1 0 0 1 0 1 1 -1\n0\n",
            "unreadable p:2: error: expected a weight that is not negative"},
           {"asp 1 0 0\n9 0 1 1\n0\n", "unreadable p:2: error: a proof cannot be about theory atoms"},
           {"asp 1 0 0 incremental\n0\n0\n",
            "unreadable p:3: error: the program goes on after its final 0"}}) {
    EXPECT_EQ(checker_says(aspif, "hexane proof 1\nend\n").substr(0, says.size()), says) << aspif;
  }
}

}  // namespace hexane::tests::damage_test
