#include "hex/sources/registry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "hex/sources/built_in.hpp"
#include "hex/sources/property_tags.hpp"

namespace hexane::hex {

using grounder::InputError;
using grounder::SourceUse;

namespace {

constexpr std::uint64_t kStepsPerCall = 50;

void check_count(const grounder::ast::ExternalAtom& atom, const std::string& source, std::string_view what,
                 std::size_t wanted, std::size_t written) {
  if (wanted != written) {
    throw InputError(atom.location, fmt::format("'&{}' takes {} {}{}, but has {} here", source, wanted, what,
                                                wanted == 1 ? "" : "s", written));
  }
}

}  // namespace

SourceRegistry::SourceRegistry(grounder::Context& context) : context_(context) {
  for (const auto built_in : {predicate_sources, text_sources}) {
    for (std::unique_ptr<Source>& source : built_in()) {
      add(std::move(source));
    }
  }
}

void SourceRegistry::add(std::unique_ptr<Source> source) {
  const std::string name = source->declaration().name;
  sources_[name] = std::move(source);
}

Source& SourceRegistry::find(const grounder::ast::ExternalAtom& atom) const {
  const std::string_view name = context_.symbols.text(atom.source);
  if (const auto found = sources_.find(name); found != sources_.end()) {
    return *found->second;
  }
  std::vector<std::string_view> known;
  for (const auto& [other, source] : sources_) {
    known.emplace_back(other);
  }
  throw InputError(atom.location, fmt::format("unknown source '&{}'; the known ones are &{}", name,
                                              fmt::join(known, ", &")));
}

SourceRegistry::Description SourceRegistry::describe(const grounder::ast::ExternalAtom& atom) {
  Source& source = find(atom);
  const Declaration& declaration = source.declaration();
  if (!declaration.is_variadic || atom.inputs.size() < declaration.inputs.size()) {
    check_count(atom, declaration.name, "input", declaration.inputs.size(), atom.inputs.size());
  }
  const auto arity = static_cast<std::uint32_t>(atom.outputs.size());
  check_count(atom, declaration.name, "output", declaration.output_arity.value_or(arity), arity);
  uses_.push_back({&source, properties_of(atom, declaration, context_.symbols), arity});

  const Properties& promised = uses_.back().properties;
  Description description{SourceUse{static_cast<std::uint32_t>(uses_.size() - 1)},
                          std::vector<bool>(atom.inputs.size()), true};
  for (std::size_t position = 0; position < declaration.inputs.size(); ++position) {
    if (declaration.inputs[position] == InputKind::kPredicate) {
      description.is_predicate[position] = true;
      description.is_cheap_to_bound &= promised.gives_partial_answers ||
                                       promised.monotonic.contains(position) ||
                                       promised.antimonotonic.contains(position);
    }
  }
  return description;
}

Influence SourceRegistry::influence(SourceUse use, Tuple inputs, Symbol atom) const {
  const std::vector<InputKind>& kinds = entry(use).source->declaration().inputs;
  Influence result;
  for (std::size_t position = 0; position < kinds.size(); ++position) {
    if (kinds[position] == InputKind::kPredicate &&
        symbols().name(inputs[position]) == symbols().name(atom)) {
      result.may_add |= !properties(use).antimonotonic.contains(position);
      result.may_remove |= !properties(use).monotonic.contains(position);
    }
  }
  return result;
}

Answer SourceRegistry::call(SourceUse use, Tuple inputs, std::span<const hex::InputAtom> atoms) {
  context_.spend(kStepsPerCall + atoms.size());
  ++call_count_;
  Answer answer(entry(use).output_arity);
  entry(use).source->evaluate({context_.symbols, inputs, atoms, entry(use).output_arity}, answer);
  return answer;
}

std::vector<SourceRegistry::PossibleOutput> SourceRegistry::possible_outputs(
    SourceUse use, Tuple inputs, std::span<const SourceOracle::InputAtom> atoms) {
  std::vector<hex::InputAtom> partial;
  for (const auto& [atom, is_fact] : atoms) {
    partial.push_back({atom, is_fact ? Truth::kYes : Truth::kUnknown});
  }
  const bool takes_one_call =
      properties(use).gives_partial_answers || std::ranges::all_of(atoms, &SourceOracle::InputAtom::is_fact);
  const Answer answer = takes_one_call ? call(use, inputs, partial)
                                       : call_with_each_completion(use, inputs, std::move(partial));
  std::vector<PossibleOutput> outputs;
  for (grounder::Row row = 0; row < answer.tuples().size(); ++row) {
    const Tuple tuple = answer.tuples()[row];
    outputs.push_back({{tuple.begin(), tuple.end()}, answer.truth_of(tuple) == Truth::kYes});
  }
  return outputs;
}

// An atom that can only add outputs is set true, and one that can only remove them false. The others are
// tried in every combination.
Answer SourceRegistry::call_with_each_completion(SourceUse use, Tuple inputs,
                                                 std::vector<hex::InputAtom> atoms) {
  std::vector<Truth*> open;
  for (auto& [atom, truth] : atoms) {
    if (truth == Truth::kUnknown) {
      const auto [may_add, may_remove] = influence(use, inputs, atom);
      truth = may_remove ? Truth::kNo : Truth::kYes;
      if (may_add && may_remove) {
        open.push_back(&truth);
      }
    }
  }
  Answer possible(entry(use).output_arity);
  while (true) {
    const Answer answer = call(use, inputs, atoms);
    for (grounder::Row row = 0; row < answer.tuples().size(); ++row) {
      possible.add(answer.tuples()[row], Truth::kUnknown);
    }
    // Count up in binary.
    auto digit = open.begin();
    for (; digit != open.end() && **digit == Truth::kYes; ++digit) {
      **digit = Truth::kNo;
    }
    if (digit == open.end()) {
      return possible;
    }
    **digit = Truth::kYes;
  }
}

}  // namespace hexane::hex
