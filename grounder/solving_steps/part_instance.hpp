#pragma once

#include <span>
#include <utility>
#include <vector>

#include "grounder/context.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::grounder {

/// The text of a `#program` part, with values for its parameters.
struct PartInstance {
  std::span<const ast::Fact> facts;
  std::span<const ast::Statement> statements;
  std::vector<std::pair<Name, Symbol>> parameters;
};

/// Appends the parts to a batch that has the constants, with values in the place of their parameters.
void append_instances(std::span<const PartInstance> parts, ast::Program& batch, Context& context);

}  // namespace hexane::grounder
