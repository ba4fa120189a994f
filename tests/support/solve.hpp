#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "hex/search/answer_sets.hpp"
#include "tests/reference/answer_sets.hpp"
#include "tools/control/control.hpp"

namespace hexane::tests {

using AnswerSets = std::vector<reference::AnswerSet>;

struct Solved {
  /// In the order in which they were reported.
  AnswerSets models;
  /// Those of them that were reported as optimal.
  AnswerSets optimal_models;
  /// Those that the answer sets have a cost for, even if that is zero.
  std::vector<std::int64_t> priorities;
  hex::Summary summary;
  std::uint64_t source_calls = 0;
  hex::UnitStatistics statistics;
  /// The message for bad input, in which the program is called `test.lp`.
  std::string error;
};

using AddSources = std::function<void(hex::SourceRegistry&)>;

struct Settings {
  analysis::Strategy strategy = analysis::Strategy::kMonolithic;
  solver::Techniques techniques;
  /// All answer sets of the program. If they are given, an audit checks each step of the solver against them.
  const AnswerSets* known = nullptr;
};

/// The task of listing every answer set with its costs.
hex::Task all_answer_sets();

Solved solve(std::string_view program, const hex::Task& task = all_answer_sets(),
             const AddSources& add_sources = {}, const Settings& settings = {});

/// Sorted, as in `{} {a b}[2@1 1@0]`, or `none`. Costs of zero are left out.
std::string describe(AnswerSets answer_sets);
/// The error if there is one, and otherwise the models.
std::string describe(const Solved& solved);

struct AnswerCase {
  std::string_view program;
  /// As `describe` writes them.
  std::string_view answer_sets;
};
void expect_answers(std::initializer_list<AnswerCase> cases, const hex::Task& task = all_answer_sets());

struct ErrorCase {
  std::string_view program;
  /// `line:column`
  std::string_view place;
  /// A part of the message's first line.
  std::string_view words;
};
void expect_errors(std::initializer_list<ErrorCase> cases);

/// Without any costs, all answer sets are optimal, and none is marked.
inline const AnswerSets& best_of(const Solved& solved) {
  return solved.summary.costs.empty() ? solved.models : solved.optimal_models;
}

/// The symbols that some or all of the answer sets show.
std::vector<std::string> consequences_of(const AnswerSets& answer_sets, solver::Consequence kind);

}  // namespace hexane::tests
