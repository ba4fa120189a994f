#pragma once

#include <cstdint>
#include <functional>
#include <set>

#include "grounder/context.hpp"
#include "grounder/symbols/symbol_table.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::hex {

/// The priorities of a program's weak constraints, as far as they are known without grounding.
struct WrittenPriorities {
  std::set<std::int64_t, std::greater<>> constant;
  /// Whether some have a variable, an interval or a pool.
  bool has_others = false;
};

WrittenPriorities written_priorities(const grounder::ast::Program& program, grounder::Context& context);

}  // namespace hexane::hex
