#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "analysis/explanation_steps/step.hpp"
#include "analysis/explanation_steps/telling/folding.hpp"

namespace hexane::analysis::steps {

/// A step, with what is needed to decide whether a short argument keeps it.
struct Draft {
  /// The most telling comes first.
  enum class Role : std::uint8_t {
    kOutline,  ///< a contradiction, the start of a case, or a total of a shortage
    kFailure,  ///< a constraint, a count, a loop, a source, or the chain of a dead end
    kChoice,
    kDefinition,
    kAside,    ///< another rule that cannot derive an atom
    kRoutine,  ///< what follows from the facts alone
  };

  Step step;
  Role role = Role::kDefinition;
  /// The atom that it is about. Steps that differ only in this are folded.
  std::optional<AtomPattern> subject;
};

using Drafts = std::vector<Draft>;
/// Positions of drafts.
using Uses = std::vector<std::size_t>;

inline std::size_t add_draft(Drafts& drafts, Draft draft) {
  drafts.push_back(std::move(draft));
  return drafts.size() - 1;
}

}  // namespace hexane::analysis::steps
