#include "tests/support/solve.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <utility>

#include "grounder/ground.hpp"
#include "grounder/syntax/parser.hpp"

namespace hexane::tests {

namespace {

reference::AnswerSet to_answer_set(const hex::Model& model, const grounder::GroundProgram& program,
                                   const grounder::SymbolTable& symbols) {
  reference::AnswerSet answer_set;
  model.for_each_symbol(symbols, [&](std::string_view text) { answer_set.shown.emplace_back(text); });
  std::ranges::sort(answer_set.shown);
  auto level = program.costs.begin();
  for (const solver::Weight cost : model.costs) {
    const auto& [priority, terms] = *level++;
    if (cost != 0) {
      answer_set.cost[priority] = cost;
    }
  }
  return answer_set;
}

}  // namespace

hex::Task all_answer_sets() {
  return {.limit = 0, .optimisation = hex::Task::OptimisationMode::kEnumerate};
}

Solved solve(std::string_view program, const hex::Task& task, const AddSources& add_sources) {
  grounder::Context context;
  hex::SourceRegistry sources(context);
  if (add_sources) {
    add_sources(sources);
  }
  Solved solved;
  try {
    grounder::Parser parser(context);
    parser.parse_text("test.lp", std::string(program));
    const grounder::GroundProgram ground = grounder::ground(std::move(parser.program()), context, sources);
    hex::Unit unit(ground, sources, {});
    const auto collect = [&](const hex::Model& model) {
      solved.models.push_back(to_answer_set(model, ground, context.symbols));
      if (model.is_optimal) {
        solved.optimal_models.push_back(solved.models.back());
      }
    };
    hex::find_answer_sets(unit, task, collect, solved.summary);
  } catch (const grounder::InputError& error) {
    solved.error = context.files.format(error.location(), "error", error.what());
  }
  solved.source_calls = sources.call_count();
  return solved;
}

std::string describe(AnswerSets answer_sets) {
  std::sort(answer_sets.begin(), answer_sets.end());
  std::vector<std::string> texts;
  for (const auto& [shown, cost] : answer_sets) {
    std::vector<std::string> levels;
    for (const auto& [priority, weight] : cost) {
      levels.push_back(fmt::format("{}@{}", weight, priority));
    }
    texts.push_back(fmt::format("{{{}}}", fmt::join(shown, " ")));
    if (!levels.empty()) {
      texts.back() += fmt::format("[{}]", fmt::join(levels, " "));
    }
  }
  return texts.empty() ? "none" : fmt::format("{}", fmt::join(texts, " "));
}

std::string describe(const Solved& solved) {
  return solved.error.empty() ? describe(solved.models) : solved.error;
}

void expect_answers(std::initializer_list<AnswerCase> cases, const hex::Task& task) {
  for (const auto& [program, answer_sets] : cases) {
    EXPECT_EQ(describe(solve(program, task)), answer_sets) << program;
  }
}

void expect_errors(std::initializer_list<ErrorCase> cases) {
  for (const auto& [program, place, words] : cases) {
    const std::string error = solve(program).error;
    EXPECT_TRUE(error.starts_with(fmt::format("test.lp:{}: error: ", place)) &&
                error.find(words) < error.find('\n'))
        << program << "\nshould fail at " << place << " with \"" << words << "\", but gave\n"
        << error;
  }
}

}  // namespace hexane::tests
