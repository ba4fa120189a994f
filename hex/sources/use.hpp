#pragma once

#include <atomic>
#include <cstdint>
#include <type_traits>

#include "hex/sources/source.hpp"

namespace hexane::hex {

struct SourceStatistics {
  /// For a counter that several threads may raise at once.
  template <typename Number>
  static void add(Number& counter, std::type_identity_t<Number> amount) {
    std::atomic_ref(counter).fetch_add(amount, std::memory_order_relaxed);
  }

  std::uint64_t calls = 0;
  std::uint64_t cache_hits = 0;
  std::uint64_t nogoods = 0;
  double seconds = 0;
};

/// Which values of an input atom can matter to a source.
struct Influence {
  /// Making the atom true may add an output.
  bool may_add = false;
  /// Making the atom true may remove an output.
  bool may_remove = false;
};

/// One external atom in a program's text.
struct Use {
  const Declaration& declaration() const { return source->declaration(); }

  Influence influence(Tuple inputs, Symbol atom, const grounder::SymbolTable& symbols) const {
    Influence result;
    for (std::size_t position = 0; position < inputs.size(); ++position) {
      if (declaration().is_predicate(position) && symbols.name(inputs[position]) == symbols.name(atom)) {
        result.may_add |= !properties.antimonotonic.contains(position);
        result.may_remove |= !properties.monotonic.contains(position) && !properties.is_atom_level_linear;
      }
    }
    return result;
  }

  Source* source = nullptr;
  /// The source's own, and those of the atom's tags.
  Properties properties;
  std::uint32_t output_arity = 0;
  grounder::Location location;
  /// Shared by all uses of the source.
  SourceStatistics* statistics = nullptr;
  grounder::SourceAccess::Description description;
};

}  // namespace hexane::hex
