#include "tests/support/solve.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <random>
#include <shared_mutex>
#include <utility>

#include "grounder/ground.hpp"

namespace hexane::tests {

namespace {

reference::AnswerSet to_answer_set(const hex::Model& model, grounder::SymbolTable& symbols) {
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

/// Gives each solver's audit a sample of the answer sets that the task must not cut off.
class KnownAnswerSets {
 public:
  KnownAnswerSets(const AnswerSets& all, const hex::Task& task)
      : ends_at_optimum_(task.optimisation == Mode::kOptimum && !task.consequences) {
    constexpr std::size_t kSampleSize = 8;
    const bool optimises = task.optimisation == Mode::kOptimum || task.optimisation == Mode::kAllOptimal;
    std::ranges::sample(optimises ? reference::optimal_answer_sets(all) : all, std::back_inserter(sample_),
                        kSampleSize, std::minstd_rand(all.size()));
  }

  void give_to(hex::Unit& unit, hex::SourceRegistry& sources) const {
    const std::shared_lock lock(sources.mutex());
    for (const reference::AnswerSet& answer_set : sample_) {
      std::vector<solver::Literal> literals;
      grounder::for_each_shown(unit.program(), [&](const grounder::ShownSymbol& shown) {
        std::string text;
        shown.print(text, sources.context().symbols);
        literals.push_back(
            unit.image(shown.literal).with_sign(std::ranges::binary_search(answer_set.shown, text)));
      });
      unit.solver().audit()->add_known_solution(literals, expiry_.get_token());
    }
  }

  void on_found(const reference::AnswerSet& found) {
    if (ends_at_optimum_ && !sample_.empty() && found.cost == sample_.front().cost) {
      expiry_.request_stop();
    }
  }

 private:
  using Mode = hex::Task::OptimisationMode;

  bool ends_at_optimum_;
  AnswerSets sample_;
  std::stop_source expiry_;
};

}  // namespace

hex::Task all_answer_sets() {
  return {.limit = 0, .optimisation = hex::Task::OptimisationMode::kEnumerate};
}

Solved solve(std::string_view program, const hex::Task& task, const AddSources& add_sources,
             const Settings& settings) {
  tools::Control control(
      {.search = {.techniques = settings.techniques, .is_audited = settings.known != nullptr},
       .strategy = settings.strategy});
  grounder::Context& context = control.context();
  hex::SourceRegistry& sources = control.sources();
  if (add_sources) {
    add_sources(sources);
  }
  KnownAnswerSets known(settings.known != nullptr ? *settings.known : AnswerSets(), task);
  hex::Task audited = task;
  if (settings.known != nullptr) {
    audited.on_loaded = [&](hex::Unit& unit) { known.give_to(unit, sources); };
  }
  Solved solved;
  try {
    control.allow_aspif();
    control.add_text("test.lp", std::string(program));
    control.ground_once(audited);
    const auto collect = [&](const hex::Model& model) {
      solved.models.push_back(to_answer_set(model, context.symbols));
      solved.priorities.assign(model.priorities.begin(), model.priorities.end());
      known.on_found(solved.models.back());
      if (model.is_optimal) {
        solved.optimal_models.push_back(solved.models.back());
      }
    };
    control.steps().solve(audited, collect, solved.summary);
    solved.statistics = control.statistics();
  } catch (const grounder::InputError& error) {
    solved.error = context.files.format(error);
  } catch (const solver::AuditFailure& failure) {
    solved.error = std::string("the audit failed: ") + failure.what();
    ADD_FAILURE() << solved.error << "\n" << program;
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
