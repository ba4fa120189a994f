// Every question about reasons, against a table that solves each input on its own.

#include <gtest/gtest.h>

#include "analysis/grounding/input_grounding.hpp"
#include "analysis/reasons/shrink.hpp"
#include "tests/analysis/explained.hpp"
#include "tests/reference/dice.hpp"
#include "tests/reference/generator.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/weakened_sources.hpp"

namespace hexane::tests::random_reasons {

using analysis::Question;
using reference::AtomSet;
using reference::Reason;

class Trial {
 public:
  explicit Trial(std::uint32_t seed)
      : problem_(reference::random_input_problem(seed, features_for(seed))),
        table_(problem_),
        text_(problem_.text()),
        given_(problem_.given_texts()),
        domain_(problem_.domain_texts()),
        dice_(seed) {}

  const std::string& text() const { return text_; }
  bool is_inconsistent() const { return !table_.is_consistent(given_); }

  void check_one_reason(const Question& question) const {
    const std::vector<Reason> minimal = minimal_reasons(question);
    const Explained got = ask(question);
    ASSERT_EQ(got.is_inconsistent(), !minimal.empty());
    ASSERT_EQ(got.reasons.size(), minimal.empty() ? 0U : 1U);
    for (const Reason& reason : got.reasons) {
      SCOPED_TRACE(literals_of(reason));
      const bool must_be_minimal =
          question.size != Question::Size::kAsResolved && !got.explanation.used_input_grounding;
      EXPECT_TRUE(table_.is_reason(reason.present, reason.absent));
      EXPECT_TRUE(question.is_for_any_input || matches(reason, given_));
      EXPECT_TRUE(got.is_minimal ? table_.is_minimal_reason(reason.present, reason.absent)
                                 : !must_be_minimal);
      EXPECT_TRUE(question.size != Question::Size::kSmallest || size_of(reason) == fewest_atoms(minimal));
    }
  }

  void check_all_reasons(bool is_for_any_input) const {
    const Question question{.count = 0, .is_for_any_input = is_for_any_input};
    EXPECT_EQ(list_of(ask(question).reasons), list_of(minimal_reasons(question)));
  }

  void check_repairs() const {
    const std::vector<Reason> minimal = minimal_repairs();
    EXPECT_EQ(list_of(ask({.kind = Question::Kind::kRepairs, .count = 0}).repairs), list_of(minimal));
    const std::vector<Reason> smallest = ask({.kind = Question::Kind::kRepairs}).repairs;
    ASSERT_EQ(smallest.size(), minimal.empty() ? 0U : 1U);
    for (const Reason& repair : smallest) {
      EXPECT_TRUE(std::ranges::count(minimal, repair) == 1 && size_of(repair) == fewest_atoms(minimal));
    }
  }

  void check_candidate() {
    Reason candidate;
    for (const std::string& atom : domain_) {
      if (const int sign = dice_.between(0, 2); sign < 2) {
        (sign == 0 ? candidate.present : candidate.absent).insert(atom);
      }
    }
    SCOPED_TRACE(literals_of(candidate));
    const Explained got = ask({.kind = Question::Kind::kCheck, .candidate = literals_of(candidate)});
    const analysis::Check& check = got.explanation.check.value();
    ASSERT_EQ(check.is_reason, table_.is_reason(candidate.present, candidate.absent));
    if (check.is_reason) {
      EXPECT_EQ(!check.smaller, table_.is_minimal_reason(candidate.present, candidate.absent));
    } else {
      const AtomSet input = got.texts(check.counterexample);
      EXPECT_TRUE(matches(candidate, input) && table_.is_consistent(input));
    }
  }

  /// `explain` fixes all atoms only when all else explodes, which these small programs never do.
  void check_grounding_with_all_atoms_fixed() const {
    grounder::Context context;
    hex::SourceRegistry sources(context);
    analysis::Environment environment{context, sources};
    grounder::Parser parser(context);
    parser.parse_text("test.lp", text_);
    analysis::prepare(parser.program(), environment);
    analysis::OpenProgram open = analysis::open_domain(parser.program(), {.patterns = domain_}, environment);
    analysis::InputGrounding grounding(open, analysis::InputGrounding::Fixed::kAllAtoms, environment);
    analysis::InputSolver solver(grounding.take_program(), grounding.inputs(), environment);
    ASSERT_EQ(!solver.is_consistent(grounding.inputs().input()), is_inconsistent());
    if (is_inconsistent()) {
      Reason reason;
      for (const auto literal :
           grounding.translate(analysis::shrink(solver, solver.blamed(), [](const auto&) {}))) {
        (literal.is_positive() ? reason.present : reason.absent)
            .insert(context.symbols.to_string(open.domain[literal].atom));
      }
      EXPECT_TRUE(table_.is_reason(reason.present, reason.absent) && matches(reason, given_))
          << literals_of(reason);
    }
  }

 private:
  static reference::Features features_for(std::uint32_t seed) {
    reference::Features features = reference::random_features(seed, reference::kAllFeatures);
    features.dense_loops = seed % 5 == 0;
    return features;
  }

  static bool matches(const Reason& reason, const AtomSet& input) {
    return std::ranges::includes(input, reason.present) &&
           std::ranges::none_of(reason.absent, [&](const std::string& atom) { return input.contains(atom); });
  }

  static std::size_t fewest_atoms(const std::vector<Reason>& reasons) {
    return size_of(std::ranges::min(reasons, {}, size_of));
  }

  Explained ask(Question question) const {
    question.domain.patterns = domain_;
    // Black boxes make the grounding follow the units.
    return {text_, question, -1, text_.size() % 2 == 0 ? weakened_built_ins(drop_all) : AddSources()};
  }

  std::vector<Reason> minimal_reasons(const Question& question) const {
    return question.is_for_any_input ? table_.minimal_reasons() : table_.minimal_reasons(given_);
  }

  std::vector<Reason> minimal_repairs() const {
    std::vector<Reason> repairs;
    std::vector<std::uint32_t> found;
    // Counting up visits every subset before its supersets.
    for (std::uint32_t change = 0; is_inconsistent() && change < 1U << domain_.size(); ++change) {
      Reason repair;
      AtomSet input = given_;
      for (std::size_t position = 0; position < domain_.size(); ++position) {
        if (const std::string& atom = domain_[position]; (change >> position) % 2 == 1) {
          (input.erase(atom) == 1 ? repair.absent : repair.present).insert(atom);
        }
      }
      input.insert(repair.present.begin(), repair.present.end());
      if (table_.is_consistent(input) &&
          std::ranges::none_of(found, [&](std::uint32_t less) { return (less & change) == less; })) {
        found.push_back(change);
        repairs.push_back(repair);
      }
    }
    return repairs;
  }

  reference::InputProblem problem_;
  reference::ConsistencyTable table_;
  std::string text_;
  AtomSet given_;
  std::vector<std::string> domain_;
  reference::Dice dice_;
};

TEST(RandomReasons, AgreeWithBruteForce) {
  std::uint32_t inconsistent = 0;
  const std::uint32_t seeds = seed_count(200);
  for (std::uint32_t seed = 0; seed < seeds && !HasFailure(); ++seed) {
    Trial trial(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + trial.text());
    inconsistent += trial.is_inconsistent() ? 1U : 0U;
    for (const bool is_for_any_input : {false, true}) {
      for (const auto size :
           {Question::Size::kAsResolved, Question::Size::kMinimal, Question::Size::kSmallest}) {
        trial.check_one_reason({.size = size, .is_for_any_input = is_for_any_input});
      }
      trial.check_all_reasons(is_for_any_input);
    }
    trial.check_one_reason({.grounding = Question::Grounding::kInput});
    trial.check_grounding_with_all_atoms_fixed();
    trial.check_repairs();
    trial.check_candidate();
    trial.check_candidate();
  }
  EXPECT_GT(inconsistent, seeds / 5);
}

}  // namespace hexane::tests::random_reasons
