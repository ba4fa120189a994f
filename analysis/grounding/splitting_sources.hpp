#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "hex/sources/registry.hpp"

namespace hexane::analysis {

/// Access to the sources with its own way to bound the outputs of splitting atoms. All else goes to the
/// sources.
class SplittingSources : public grounder::SourceAccess {
 public:
  explicit SplittingSources(hex::SourceRegistry& sources) : sources_(sources) {}

  Description describe(const grounder::ast::ExternalAtom& atom) final { return sources_.describe(atom); }

  std::vector<PossibleOutput> possible_outputs(grounder::SourceUse number, grounder::Tuple inputs,
                                               std::span<const InputAtom> atoms) final {
    const hex::Use& use = sources_[number];
    if (!use.description.is_cheap_to_bound && !std::ranges::all_of(atoms, &InputAtom::is_fact)) {
      if (const std::optional<Tuples> tuples = bound_outputs(use, inputs, atoms)) {
        std::vector<PossibleOutput> outputs;
        std::ranges::for_each(
            *tuples, [&](const std::vector<grounder::Symbol>& tuple) { outputs.push_back({tuple}); });
        return outputs;
      }
    }
    return sources_.possible_outputs(number, inputs, atoms);
  }

  void begin_snapshot() final { sources_.begin_snapshot(); }
  void end_snapshot() final { sources_.end_snapshot(); }

 protected:
  using Tuples = std::set<std::vector<grounder::Symbol>>;

  /// Asked where the sources would try every combination of the atoms. Without a result, they do.
  virtual std::optional<Tuples> bound_outputs(const hex::Use& use, grounder::Tuple inputs,
                                              std::span<const InputAtom> atoms) = 0;

  /// Calls a source, and adds its outputs to `tuples`.
  void collect(const hex::Use& use, grounder::Tuple inputs, std::span<const hex::InputAtom> atoms,
               Tuples& tuples) {
    const std::shared_ptr<const hex::Answer> answer = sources_.call(use, inputs, atoms);
    for (grounder::Row row = 0; row < answer->tuples().size(); ++row) {
      tuple_.assign(answer->tuples()[row].begin(), answer->tuples()[row].end());
      tuples.insert(tuple_);
    }
  }

 private:
  hex::SourceRegistry& sources_;
  std::vector<grounder::Symbol> tuple_;
};

}  // namespace hexane::analysis
