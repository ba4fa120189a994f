// The options of `solve` that steer or limit the search. Their names and values are clingo's.

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "tools/cli/arguments.hpp"
#include "tools/parts/part_header.hpp"

namespace hexane::tools {
namespace {

bool starts_with_digit(const std::string& text) {
  return !text.empty() && text[0] >= '0' && text[0] <= '9';
}

std::optional<hex::HeuristicOptions::Default> read_dom_mod(const std::string& text) {
  using Default = hex::HeuristicOptions::Default;
  using Modifier = solver::Advice::Modifier;
  const Choices<std::optional<Default>> modifiers{{"no", std::nullopt},
                                                  {"level", Default{Modifier::kLevel}},
                                                  {"pos", Default{Modifier::kSign}},
                                                  {"true", Default{Modifier::kTrueAtLevel}},
                                                  {"neg", Default{Modifier::kSign, -1}},
                                                  {"false", Default{Modifier::kFalseAtLevel}},
                                                  {"init", Default{Modifier::kInit}},
                                                  {"factor", Default{Modifier::kFactor, 2}}};
  const std::vector<std::string> parts = split(text);
  // The older spelling numbers them in this order.
  const std::size_t number =
      starts_with_digit(parts[0]) ? to_integer<std::size_t>("--dom-mod", parts[0]) : modifiers.size();
  std::optional<Default> result =
      number < modifiers.size() ? modifiers[number].second : choose("--dom-mod", parts[0], modifiers);

  using Options = hex::HeuristicOptions;
  const Choices<std::uint32_t> sets{{"all", 0},
                                    {"scc", Options::kOnCycles},
                                    {"hcc", Options::kOnHeadCycles},
                                    {"disj", Options::kInDisjunctions},
                                    {"opt", Options::kWithCosts},
                                    {"show", Options::kShown}};
  for (const std::string& set : std::span(parts).subspan(1)) {
    if (result) {
      result->atom_sets |= starts_with_digit(set) ? to_integer<std::uint32_t>("--dom-mod", set)
                                                  : choose("--dom-mod", set, sets);
    }
  }
  return result;
}

double read_share(const std::string& text) {
  double share = 0;
  if (text != "no" &&
      (text.empty() ||
       std::from_chars(text.data(), text.data() + text.size(), share).ptr != text.data() + text.size() ||
       !(share >= 0) || share > 1)) {
    throw grounder::InputError({}, fmt::format("--rand-freq: '{}' is not a number from 0 to 1", text));
  }
  return share;
}

hex::Task::Part read_part(const std::string& text) {
  const std::size_t slash = std::min(text.find('/'), text.size());
  if (slash == text.size()) {
    throw grounder::InputError({}, fmt::format("--part: '{}' is not of the form K/N, as in 3/16", text));
  }
  const auto number = to_integer<std::size_t>("--part", text.substr(0, slash));
  const auto count = to_integer<std::size_t>("--part", text.substr(slash + 1));
  if (number < 1 || number > count || count > PartHeader::kMaxCount) {
    throw grounder::InputError(
        {}, fmt::format("--part: in K/N, K must be from 1 to N, and N at most {}", PartHeader::kMaxCount));
  }
  return {number - 1, count};
}

void declare_heuristic_options(SolveArguments& solve, OptionTable& options) {
  hex::HeuristicOptions& heuristics = solve.task.heuristics;
  options.value("--heuristic", "NAME", "With Domain, follow #heuristic", [&](auto& text) {
    heuristics.is_on = choose<bool>("--heuristic", split(text)[0],
                                    {{"Domain", true},
                                     {"Berkmin", false},
                                     {"Vmtf", false},
                                     {"Vsids", false},
                                     {"Unit", false},
                                     {"None", false},
                                     {"auto", false}});
    if (!heuristics.is_on) {
      options.ignored.push_back("--heuristic=" + text);
    }
  });
  options.value("--dom-mod", "MODIFIER[,SET...]",
                "With --heuristic=Domain, advise on whole sets, as in false,show",
                [&](auto& text) { heuristics.by_default = read_dom_mod(text); });
  options.value("--sign-def", "SIGN", "The first sign of each variable: asp, pos, neg or rnd",
                [&](auto& text) {
                  using Signs = solver::Steering::FirstSigns;
                  solve.task.steering.first_signs = choose<Signs>("--sign-def", text,
                                                                  {{"asp", Signs::kAsAdded},
                                                                   {"pos", Signs::kPositive},
                                                                   {"neg", Signs::kNegative},
                                                                   {"rnd", Signs::kRandom}});
                });
  options.value("--rand-freq", "SHARE", "Make this share of the decisions at random",
                [&](auto& text) { solve.task.steering.random_share = read_share(text); });
}

}  // namespace

void declare_search_options(SolveArguments& solve, OptionTable& options) {
  hex::Task& task = solve.task;
  options.value("--opt-strategy", "NAME", "bb (branch and bound), usc (cores) or auto (several in turns)",
                [&](auto& text) {
                  using enum solver::OptimisationStrategy;
                  if (starts_with_digit(text)) {
                    options.ignored.push_back("--opt-strategy=" + text);
                  } else {
                    task.strategy = choose<solver::OptimisationStrategy>(
                        "--opt-strategy", split(text)[0],
                        {{"bb", kBranchAndBound}, {"usc", kCoreGuided}, {"auto", kInterleaved}});
                  }
                });
  declare_heuristic_options(solve, options);
  options.value("--solve-limit", "CONFLICTS[,RESTARTS]", "Stop the search after so many", [&](auto& text) {
    const auto limit = [](const std::string& part) {
      return boost::iequals(part, "umax") || part == "-1" ? solver::Solver::kUnlimited
                                                          : to_integer<std::uint64_t>("--solve-limit", part);
    };
    const std::vector<std::string> parts = split(text);
    task.steering.conflict_limit = limit(parts[0]);
    task.steering.restart_limit = limit(parts.size() > 1 ? parts[1] : "umax");
  });
  options.value("-t,--parallel-mode", "N[,compete|split]", "Search in N threads", [&](auto& text) {
    constexpr std::size_t kMaxThreads = 64;
    task.threads = to_integer<std::size_t>("--parallel-mode", split(text)[0]);
    if (task.threads == 0 || task.threads > kMaxThreads) {
      throw grounder::InputError(
          {}, fmt::format("--parallel-mode: the number of threads must be from 1 to {}", kMaxThreads));
    }
    if (const std::vector<std::string> parts = split(text); parts.size() > 1) {
      using enum hex::Task::Cooperation;
      task.cooperation = choose<hex::Task::Cooperation>("--parallel-mode", parts[1],
                                                        {{"compete", kCompete}, {"split", kSplit}});
    }
  });
  options.value("--part", "K/N", "Search only the K-th of N shares; see 'hexane merge'",
                [&](auto& text) { task.part = read_part(text); });
}

}  // namespace hexane::tools
