#include "hex/sources/promise_watch.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace hexane::hex {
namespace {

constexpr std::uint64_t kFairNumberOfCalls = 100;
constexpr std::uint64_t kManyCalls = 20'000;
/// Large calls are many sooner, which also bounds the work of comparing them.
constexpr std::uint64_t kManyAtoms = 5'000'000;

bool promises_nothing(const Use& use) {
  const Properties& promised = use.properties;
  return promised.monotonic.empty() && promised.antimonotonic.empty() && !promised.is_functional &&
         !promised.is_tuple_level_linear && !promised.is_atom_level_linear &&
         !promised.gives_partial_answers && !use.description.is_query;
}

}  // namespace

bool PromiseWatch::note(const Use& use, const Query& query, const Answer& answer) {
  if (query.atoms.empty() || !promises_nothing(use)) {
    return false;
  }
  Record& record = records_[&use];
  // Its advice has been given, or it needs none.
  if (record.is_closed || record.teaches) {
    return false;
  }
  record.teaches = !answer.nogoods().empty();
  const grounder::Row outputs = answer.tuples().size();
  record.functional |= {.is_supported = use.output_arity > 0 && outputs == 1, .is_refuted = outputs > 1};
  record.logs.try_emplace({query.inputs.begin(), query.inputs.end()}, use.output_arity)
      .first->second.add(query, answer);
  record.size += query.atoms.size() + outputs;
  record.is_closed =
      ++record.calls == kManyCalls || (record.size >= kManyAtoms && record.calls >= kFairNumberOfCalls);
  return record.is_closed && !record.teaches;
}

std::vector<std::string> PromiseWatch::Record::fitting_tags(const Use& use,
                                                            const grounder::SymbolTable& symbols) const {
  std::vector<std::string> tags;
  const std::vector<Symbol>& first_inputs = logs.begin()->first;
  for (std::size_t position = 0; position < first_inputs.size(); ++position) {
    Evidence monotonic;
    for (const auto& [inputs, log] : logs) {
      monotonic |= use.declaration().is_predicate(position)
                       ? log.monotonic_in(symbols.name(inputs[position]), symbols)
                       : Evidence();
    }
    if (monotonic.is_supported != monotonic.is_refuted) {
      tags.push_back(fmt::format("{}monotonic {}", monotonic.holds() ? "" : "anti",
                                 symbols.to_string(first_inputs[position])));
    }
  }
  Evidence linear;
  std::ranges::for_each(logs, [&](const auto& entry) { linear |= entry.second.tuple_level_linear(symbols); });
  if (linear.holds()) {
    tags.emplace_back("tuplelevellinear");
  }
  if (functional.holds()) {
    tags.emplace_back("functional");
  }
  return tags;
}

std::string PromiseWatch::advice_on(const Use& use, const grounder::SymbolTable& symbols) const {
  const auto found = records_.find(&use);
  if (found == records_.end() || found->second.calls < kFairNumberOfCalls || found->second.teaches) {
    return "";
  }
  const Record& record = found->second;
  const std::vector<std::string> tags = record.fitting_tags(use, symbols);
  const std::string problem = fmt::format(
      "'&{}' has been called {} times here, and it promises nothing, so each call covers only one input",
      use.declaration().name, record.calls);
  if (tags.empty()) {
    return problem +
           "\nIts answers fit no promise. It may help if the source teaches nogoods, or gives partial "
           "answers.";
  }
  return fmt::format(
      "{}\nIts answers so far fit these promises. Write those that always hold after the atom, and test them "
      "with --check-sources:\n  <{}>",
      problem, fmt::join(tags, ", "));
}

}  // namespace hexane::hex
