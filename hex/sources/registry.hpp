#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <string>

#include "grounder/context.hpp"
#include "grounder/source_oracle.hpp"
#include "hex/sources/source.hpp"

namespace hexane::hex {

/// Which values of an input atom can matter to a source.
struct Influence {
  /// Making the atom true may add an output.
  bool may_add = false;
  /// Making the atom true may remove an output.
  bool may_remove = false;
};

/// The sources of one run, and the external atoms that use them. All calls go through here.
class SourceRegistry final : public grounder::SourceOracle {
 public:
  /// Starts with the built-in sources.
  explicit SourceRegistry(grounder::Context& context);

  /// Replaces a source of the same name. Call it before grounding.
  void add(std::unique_ptr<Source> source);

  const Properties& properties(grounder::SourceUse use) const { return entry(use).properties; }
  Influence influence(grounder::SourceUse use, Tuple inputs, Symbol atom) const;
  Answer call(grounder::SourceUse use, Tuple inputs, std::span<const hex::InputAtom> atoms);

  std::uint64_t call_count() const { return call_count_; }
  const grounder::SymbolTable& symbols() const { return context_.symbols; }

  Description describe(const grounder::ast::ExternalAtom& atom) override;
  std::vector<PossibleOutput> possible_outputs(grounder::SourceUse use, Tuple inputs,
                                               std::span<const SourceOracle::InputAtom> atoms) override;

 private:
  struct Use {
    Source* source;
    Properties properties;
    std::uint32_t output_arity;
  };

  const Use& entry(grounder::SourceUse use) const { return uses_[static_cast<std::uint32_t>(use)]; }
  Source& find(const grounder::ast::ExternalAtom& atom) const;
  Answer call_with_each_completion(grounder::SourceUse use, Tuple inputs, std::vector<hex::InputAtom> atoms);

  grounder::Context& context_;
  std::map<std::string, std::unique_ptr<Source>, std::less<>> sources_;
  std::deque<Use> uses_;
  std::uint64_t call_count_ = 0;
};

}  // namespace hexane::hex
