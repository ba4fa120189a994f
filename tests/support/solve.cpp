#include "tests/support/solve.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <utility>

#include "grounder/ground.hpp"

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
  tools::Control control({.search = {.techniques = settings.techniques}, .strategy = settings.strategy});
  const grounder::Context& context = control.context();
  hex::SourceRegistry& sources = control.sources();
  if (add_sources) {
    add_sources(sources);
  }
  Solved solved;
  try {
    control.allow_aspif();
    control.add_text("test.lp", std::string(program));
    control.ground(task);
    const auto collect = [&](const hex::Model& model) {
      solved.models.push_back(to_answer_set(model, context.symbols));
      solved.priorities.assign(model.priorities.begin(), model.priorities.end());
      if (model.is_optimal) {
        solved.optimal_models.push_back(solved.models.back());
      }
    };
    control.solve(collect, solved.summary);
    solved.statistics = control.statistics();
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
