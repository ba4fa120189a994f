// Proofs for DIMACS, under plain checkers of DRAT and LRAT.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <map>
#include <set>
#include <sstream>

#include "tests/reference/dice.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/proofs.hpp"
#include "tests/support/seeds.hpp"

namespace hexane::tests::clausal_proofs_test {

using Clause = std::vector<int>;

Clause read_until_zero(std::istream& in) {
  Clause numbers;
  for (int number = 0; in >> number && number != 0;) {
    numbers.push_back(number);
  }
  return numbers;
}

/// How many literals are not false, after a single one has been made true.
std::size_t propagate_by(const Clause& clause, std::set<int>& are_false) {
  Clause open;
  std::ranges::copy_if(clause, std::back_inserter(open), [&](int one) { return !are_false.contains(one); });
  if (open.size() == 1) {
    are_false.insert(-open[0]);
  }
  return open.size();
}

Clause as_set(Clause clause) {
  std::ranges::sort(clause);
  clause.erase(std::ranges::unique(clause).begin(), clause.end());
  return clause;
}

bool passes_as_drat(std::vector<Clause> clauses, const std::string& proof) {
  std::ranges::transform(clauses, clauses.begin(), as_set);
  std::istringstream in(proof);
  while (in >> std::ws && !in.eof()) {
    const bool is_deletion = in.peek() == 'd' && in.ignore();
    const Clause clause = as_set(read_until_zero(in));
    if (is_deletion) {
      const auto found = std::ranges::find(clauses, clause);
      if (found == clauses.end()) {
        return false;
      }
      clauses.erase(found);
      continue;
    }
    std::set<int> are_false(clause.begin(), clause.end());
    const auto is_conflict = [&](const Clause& one) { return propagate_by(one, are_false) == 0; };
    for (std::size_t size = are_false.size(); std::ranges::none_of(clauses, is_conflict);) {
      if (std::exchange(size, are_false.size()) == are_false.size()) {
        return false;
      }
    }
    clauses.push_back(clause);
  }
  return clauses.back().empty();
}

bool passes_as_lrat(const std::vector<Clause>& formula, const std::string& proof) {
  std::map<int, Clause> clauses;
  std::ranges::for_each(formula, [&](const Clause& one) { clauses.emplace(clauses.size() + 1, one); });
  std::istringstream in(proof);
  for (int number = 0; in >> number >> std::ws;) {
    if (in.peek() == 'd') {
      std::ranges::for_each(read_until_zero(in.ignore()), [&](int gone) { clauses.erase(gone); });
      continue;
    }
    const Clause clause = read_until_zero(in);
    const Clause hints = read_until_zero(in);
    std::set<int> are_false(clause.begin(), clause.end());
    for (const int& hint : hints) {
      if (propagate_by(clauses.at(hint), are_false) != (&hint == &hints.back() ? 0U : 1U)) {
        return false;
      }
    }
    if (hints.empty() || number <= clauses.rbegin()->first) {
      return false;
    }
    clauses[number] = clause;
  }
  return !proof.empty() && clauses.rbegin()->second.empty();
}

std::string dimacs_of(int variables, const std::vector<Clause>& formula) {
  std::string text = fmt::format("p cnf {} {}\n", variables, formula.size());
  std::ranges::for_each(formula,
                        [&](const Clause& one) { text += fmt::format("{} 0\n", fmt::join(one, " ")); });
  return text;
}

TEST(ClausalProofs, KeepWhatADeletedClauseHasImplied) {
  constexpr int kHoles = 5;
  std::vector<Clause> formula(kHoles + 1);
  for (int place = 0; place < kHoles * (kHoles + 1); ++place) {
    formula[static_cast<std::size_t>(place / kHoles)].push_back(place + 1);
    for (int other = place % kHoles; other < place; other += kHoles) {
      formula.push_back({-other - 1, -place - 1});
    }
  }
  for (std::uint32_t seed = 0; seed < seed_count(100) && !HasFailure(); ++seed) {
    reference::Dice(seed).shuffle(formula);
    const CommandResult result =
        run_hexane({"--eager-techniques", fmt::format("--seed={}", seed), "--proof=-"},
                   dimacs_of(kHoles * (kHoles + 1), formula));
    EXPECT_TRUE(passes_as_drat(formula, result.out)) << seed;
  }
}

TEST(ClausalProofs, PassAsDratAndAsLrat) {
  const TemporaryFolder folder;
  std::uint32_t with_deletions = 0;
  for (std::uint32_t seed = 0; seed < seed_count(200) && !HasFailure(); ++seed) {
    reference::Dice dice(seed);
    const int variables = dice.pick({2, 5, 12, 25});
    const std::vector<Clause> formula = dice.several(5 * variables, 6 * variables, [&] {
      const int size = dice.percent(97) ? 3 : dice.between(seed % 20 == 0 ? 0 : 1, 5);
      return dice.several(size, size, [&] {
        return dice.percent(50) ? dice.between(1, variables) : -dice.between(1, variables);
      });
    });
    const std::string text = dimacs_of(variables, formula);
    for (const bool is_lrat : {false, true}) {
      const std::filesystem::path path = folder.path() / (is_lrat ? "f.lrat" : "f.drat");
      const CommandResult result = run_hexane({"--eager-techniques", "--proof=" + path.string()}, text);
      ASSERT_EQ(result.status == 20, exists(path)) << text << result.messages;
      const std::string proof = contents_of(path);
      with_deletions += contains(proof, "d ") ? 1U : 0U;
      EXPECT_TRUE(result.status != 20 ||
                  (is_lrat ? passes_as_lrat(formula, proof) : passes_as_drat(formula, proof)))
          << text << proof;
    }
  }
  EXPECT_TRUE(with_deletions > 0 || has_fewer_seeds());
  EXPECT_FALSE(passes_as_drat({{1, 2}, {-1, 2}}, "2 0\n0\n"));
  EXPECT_FALSE(passes_as_lrat({{1, 2}, {-1, 2}}, "3 2 0 1 2 0\n4 0 3 1 0\n"));
}

}  // namespace hexane::tests::clausal_proofs_test
