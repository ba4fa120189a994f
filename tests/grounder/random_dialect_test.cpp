// dlvhex's constructs in the reference's random programs. The reference solves what each construct is defined
// to mean.
#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <map>
#include <set>
#include <string>

#include "tests/reference/builders.hpp"
#include "tests/reference/dice.hpp"
#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"
#include "tests/reference/terms.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::random_dialect_test {

using namespace reference;

Program program_for(std::uint32_t seed) {
  Features features = random_features(seed, kAllFeatures);
  features.variables = features.aggregates = features.conditional_literals = true;
  features.show = features.optimization = features.external_declarations = false;
  return random_program(seed, features);
}

std::vector<Condition*> conditions_in(Rule& rule) {
  std::vector<Condition*> conditions;
  const auto add_all = [&](auto& part) {
    std::ranges::for_each(part.elements, [&](auto& element) { conditions.push_back(&element.condition); });
  };
  std::visit(add_all, rule.head);
  for (BodyItem& item : rule.body) {
    if (auto* aggregate = std::get_if<Aggregate>(&item)) {
      add_all(*aggregate);
    } else if (auto* conditional = std::get_if<ConditionalLiteral>(&item)) {
      conditions.push_back(&conditional->condition);
    }
  }
  return conditions;
}

bool is_plain(const Atom* atom) {
  return atom != nullptr && !atom->classically_negated &&
         std::ranges::all_of(atom->arguments, [](const Term& term) {
           return term.kind == Term::Kind::kVariable ||
                  (term.kind == Term::Kind::kValue && term.value.is_integer());
         });
}

/// Puts the atom of a new rule in the place of `replaced`, and returns that rule and the external atom's
/// text.
std::pair<Rule, std::string> name_an_external(Atom& replaced, const std::string& name, Dice& dice) {
  const std::string input = std::exchange(replaced.predicate, name);
  ExternalAtom external{.predicates = {input}};
  while (external.outputs.size() < replaced.arguments.size()) {
    external.outputs.push_back(variable(fmt::format("V{}", external.outputs.size())));
  }
  std::string text = fmt::format("&id[{}]", input);
  if (external.outputs.empty() && dice.percent(50)) {
    external = {.source = Source::kEven, .predicates = {"p"}};
    text = "&even[p]";
  } else if (dice.percent(40)) {
    external = {.source = Source::kDiff, .predicates = {input, "q"}, .outputs = external.outputs};
    text = fmt::format("&diff[{},q]", input);
  }
  return {rule(atom(name, external.outputs), {external}), text};
}

/// Returns the text of the program with the external atoms in place.
std::string nest_externals(Program& program, Dice& dice) {
  std::map<std::string, std::pair<Rule, std::string>> named;
  for (Statement& statement : program.statements) {
    for (Condition* condition : conditions_in(std::get<Rule>(statement))) {
      for (Literal& literal : *condition) {
        if (Atom* plain = std::get_if<Atom>(&literal.content);
            named.size() < 2 && is_plain(plain) && literal.sign != Sign::kNotNot && dice.percent(50)) {
          const std::string name = fmt::format("named{}", named.size());
          named[name] = name_an_external(*plain, name, dice);
        }
      }
    }
  }
  std::string text = to_text(program);
  for (const auto& [name, its] : named) {
    boost::replace_all(text, name, its.second);
    program.statements.emplace_back(its.first);
  }
  return named.empty() ? "" : text;
}

TEST(RandomDialect, ExternalsInConditionsMeanWhatARuleThatNamesThemWould) {
  std::uint32_t compared = 0;
  const std::uint32_t seeds = seed_count(200);
  for (std::uint32_t seed = 0; seed < seeds; ++seed) {
    Program program = program_for(seed);
    Dice dice(seed);
    const std::string text = nest_externals(program, dice);
    if (text.empty()) {
      continue;
    }
    try {
      AnswerSets expected = answer_sets(program);
      for (AnswerSet& one : expected) {
        std::erase_if(one.shown, [](const std::string& shown) { return shown.starts_with("named"); });
      }
      ASSERT_EQ(describe(solve(text)), describe(expected)) << "seed " << seed << "\n" << text;
      ++compared;
    } catch (const TooLarge&) {
      continue;
    }
  }
  EXPECT_GE(compared, seeds / 3);
}

/// The predicate of a positive body atom with one argument, or null.
std::string* unary_predicate_in(Rule& rule) {
  for (BodyItem& item : rule.body) {
    auto* literal = std::get_if<Literal>(&item);
    Atom* found = literal != nullptr && literal->sign == Sign::kPositive
                      ? std::get_if<Atom>(&literal->content)
                      : nullptr;
    if (is_plain(found) && found->arguments.size() == 1) {
      return &found->predicate;
    }
  }
  return nullptr;
}

TEST(RandomDialect, AHigherOrderAtomStandsForARuleWithEachName) {
  std::uint32_t compared = 0;
  const std::uint32_t seeds = seed_count(150);
  for (std::uint32_t seed = 0; seed < seeds; ++seed) {
    Program written = program_for(seed);
    Program meant;
    for (Statement& statement : written.statements) {
      std::string* predicate = unary_predicate_in(std::get<Rule>(statement));
      if (predicate == nullptr) {
        meant.statements.push_back(statement);
        continue;
      }
      for (const char* name : {"p", "q", "dom"}) {
        *predicate = name;
        meant.statements.push_back(statement);
      }
      *predicate = "Name";
      std::get<Rule>(statement).body.emplace_back(
          comparison(variable("Name"), Relation::kNotEqual, constant("n")));
    }
    try {
      ASSERT_EQ(describe(solve(to_text(written))), describe(answer_sets(meant))) << "seed " << seed << "\n"
                                                                                 << to_text(written);
      compared += meant.statements.size() > written.statements.size() ? 1U : 0U;
    } catch (const TooLarge&) {
      continue;
    }
  }
  EXPECT_GE(compared, seeds / 3);
}

TEST(RandomDialect, AQueryHasTheInstancesOfSomeOrAllAnswerSets) {
  for (std::uint32_t seed = 0; seed < seed_count(100); ++seed) {
    const Program program = program_for(seed);
    const AnswerSets all = answer_sets(program);
    const bool is_brave = seed % 2 == 0;
    std::set<std::vector<std::string>> expected;
    for (const std::string& shown :
         consequences_of(all, is_brave ? solver::Consequence::kBrave : solver::Consequence::kCautious)) {
      if (shown.starts_with("p(")) {
        expected.insert({shown});
      }
    }
    const CommandResult result =
        run_hexane({is_brave ? "--query-brave" : "--query-cautious", "--json"}, to_text(program) + "p(X)?");
    EXPECT_EQ(nlohmann::json::parse(result.out)["Instances"].get<decltype(expected)>(), expected)
        << to_text(program);
  }
}

}  // namespace hexane::tests::random_dialect_test
