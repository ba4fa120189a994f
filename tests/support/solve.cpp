#include "tests/support/solve.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <utility>

#include "analysis/queries/query_source.hpp"
#include "grounder/ground.hpp"
#include "grounder/syntax/parser.hpp"

namespace hexane::tests {

namespace {

reference::AnswerSet to_answer_set(const hex::Model& model, const grounder::SymbolTable& symbols) {
  reference::AnswerSet answer_set;
  model.for_each_symbol(symbols, [&](std::string_view text) { answer_set.shown.emplace_back(text); });
  std::ranges::sort(answer_set.shown);
  for (std::size_t level = 0; level < model.costs.size(); ++level) {
    if (model.costs[level] != 0) {
      answer_set.cost[model.priorities[level]] = model.costs[level];
    }
  }
  return answer_set;
}

}  // namespace

hex::Task all_answer_sets() {
  return {.limit = 0, .optimisation = hex::Task::OptimisationMode::kEnumerate};
}

Solved solve(std::string_view program, const hex::Task& task, const AddSources& add_sources,
             const Settings& settings) {
  grounder::Context context{.techniques = settings.techniques};
  hex::SourceRegistry sources(context);
  if (add_sources) {
    add_sources(sources);
  }
  Solved solved;
  try {
    grounder::Parser parser(context);
    parser.allow_aspif();
    parser.parse_text("test.lp", std::string(program));
    analysis::Environment environment{
        context, sources, {.techniques = settings.techniques}, settings.strategy};
    analysis::enable_queries(parser.program(), environment);
    analysis::Evaluation evaluation(std::move(parser.program()), task, environment);
    const auto collect = [&](const hex::Model& model) {
      solved.models.push_back(to_answer_set(model, context.symbols));
      if (model.is_optimal) {
        solved.optimal_models.push_back(solved.models.back());
      }
    };
    evaluation.find_answer_sets(collect, solved.summary);
    solved.statistics = evaluation.statistics();
  } catch (const grounder::InputError& error) {
    solved.error = context.files.format(error);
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

std::vector<std::string> consequences_of(const AnswerSets& answer_sets, solver::Consequence kind) {
  std::map<std::string, std::size_t> counts;
  for (const reference::AnswerSet& answer_set : answer_sets) {
    for (const std::string& symbol : answer_set.shown) {
      ++counts[symbol];
    }
  }
  std::vector<std::string> symbols;
  for (const auto& [symbol, count] : counts) {
    if (kind == solver::Consequence::kBrave || count == answer_sets.size()) {
      symbols.push_back(symbol);
    }
  }
  return symbols;
}

}  // namespace hexane::tests
