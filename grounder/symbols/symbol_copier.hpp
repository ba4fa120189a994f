#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "grounder/symbols/symbol_table.hpp"

namespace hexane::grounder {

/// Copies terms of any depth from one table to another, each once.
class SymbolCopier {
 public:
  SymbolCopier(const SymbolTable& from, SymbolTable& to) : from_(from), to_(to) {}

  Symbol operator()(Symbol term);
  Symbol atom(Signature predicate, Tuple arguments);
  Name name(Name name);

 private:
  /// None for a function that has not been copied yet.
  Symbol known(Symbol term);

  const SymbolTable& from_;
  SymbolTable& to_;
  std::unordered_map<std::uint64_t, Symbol> functions_;
  std::unordered_map<Name, Name> names_;
  std::vector<Symbol> arguments_;
};

}  // namespace hexane::grounder
