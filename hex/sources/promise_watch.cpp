#include "hex/sources/promise_watch.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace hexane::hex {
namespace {

constexpr std::uint64_t kFairNumberOfCalls = 100;
constexpr std::uint64_t kManyCalls = 20'000;

bool promises_nothing(const Use& use) {
  const Properties& promised = use.properties;
  return promised.monotonic.empty() && promised.antimonotonic.empty() && !promised.is_functional &&
         !promised.is_tuple_level_linear && !promised.is_atom_level_linear &&
         !promised.gives_partial_answers && !use.description.is_query;
}

}  // namespace

bool PromiseWatch::note(const Use& use, const Query& query, const std::shared_ptr<const Answer>& answer) {
  if (query.atoms.empty() || !promises_nothing(use)) {
    return false;
  }
  Record& record = records_[&use];
  // Its advice has been given, or it needs none.
  if (record.calls == kManyCalls || record.teaches) {
    return false;
  }
  record.teaches = !answer->nogoods().empty();
  record.monotonic.resize(query.inputs.size());
  record.antimonotonic.resize(query.inputs.size());
  if (use.output_arity > 0 && answer->tuples().size() > 0) {
    record.functional.note(answer->tuples().size() == 1);
  }
  if (std::ranges::equal(record.inputs, query.inputs) &&
      std::ranges::equal(record.atoms, query.atoms, {}, &InputAtom::atom, &InputAtom::atom)) {
    record.compare(use, query, *answer);
  }
  record.inputs.assign(query.inputs.begin(), query.inputs.end());
  record.atoms.assign(query.atoms.begin(), query.atoms.end());
  record.answer = answer;
  return ++record.calls == kManyCalls && !record.teaches;
}

void PromiseWatch::Record::compare(const Use& use, const Query& query, const Answer& now) {
  changed.clear();
  for (std::size_t position = 0; position < atoms.size(); ++position) {
    if (atoms[position].truth != query.atoms[position].truth) {
      changed.push_back(query.atoms[position]);
    }
  }
  for (const auto& [one, other] : {std::pair(&now, answer.get()), std::pair(answer.get(), &now)}) {
    for (grounder::Row row = 0; row < one->tuples().size(); ++row) {
      if (other->truth_of(one->tuples()[row]) == Truth::kNo) {
        note_change(use, query, one->tuples()[row], one == &now);
      }
    }
  }
}

void PromiseWatch::Record::note_change(const Use& use, const Query& query, Tuple output, bool is_gained) {
  if (!linear.is_refuted) {
    linear.note(std::ranges::any_of(changed, [&](const InputAtom& one) {
      return std::ranges::equal(query.symbols.arguments(one.atom), output);
    }));
  }
  for (std::size_t position = 0; position < inputs.size() && !changed.empty(); ++position) {
    // Only a change in one input and in one direction says anything about that input.
    if (use.declaration().is_predicate(position) && std::ranges::all_of(changed, [&](const InputAtom& one) {
          return one.truth == changed[0].truth &&
                 query.symbols.name(one.atom) == query.symbols.name(inputs[position]);
        })) {
      const bool follows = (changed[0].truth == Truth::kYes) == is_gained;
      monotonic[position].note(follows);
      antimonotonic[position].note(!follows);
    }
  }
}

std::string PromiseWatch::advice_on(const Use& use, const grounder::SymbolTable& symbols) const {
  const auto found = records_.find(&use);
  if (found == records_.end() || found->second.calls < kFairNumberOfCalls || found->second.teaches) {
    return "";
  }
  const Record& record = found->second;
  std::vector<std::string> tags;
  for (std::size_t position = 0; position < record.inputs.size(); ++position) {
    if (record.monotonic[position].holds() || record.antimonotonic[position].holds()) {
      tags.push_back(fmt::format("{}monotonic {}", record.monotonic[position].holds() ? "" : "anti",
                                 symbols.to_string(record.inputs[position])));
    }
  }
  if (record.linear.holds()) {
    tags.emplace_back("tuplelevellinear");
  }
  if (record.functional.holds()) {
    tags.emplace_back("functional");
  }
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
