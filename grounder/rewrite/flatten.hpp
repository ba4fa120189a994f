#pragma once

#include "grounder/rewrite/rule_builder.hpp"

namespace hexane::grounder {

/// Adds the flat rules and constructs of a statement to the flattening's program, and checks its safety.
void flatten(ast::Statement statement, Origin origin, FlatteningContext& flattening);

}  // namespace hexane::grounder
