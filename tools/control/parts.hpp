#pragma once

#include <map>
#include <span>
#include <utility>
#include <vector>

#include "grounder/context.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::tools {

/// A `#program` part, with values for its parameters.
struct PartCall {
  grounder::Name name{};
  std::vector<grounder::Symbol> arguments;
};

/// Finds the parts of a text that may grow.
class Parts {
 public:
  Parts(const grounder::ast::Program& text, grounder::Context& context) : text_(text), context_(context) {}

  /// These parts with their values, and the text's directives. A part that the text lacks is empty.
  grounder::ast::Program batch_of(std::span<const PartCall> calls);

 private:
  const grounder::ast::Program& text_;
  grounder::Context& context_;
  std::multimap<std::pair<grounder::Name, std::size_t>, const grounder::ast::Part*>
      parts_;  // by name and arity
};

}  // namespace hexane::tools
