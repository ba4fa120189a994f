#pragma once

#include "grounder/ground_program.hpp"

namespace hexane::grounder {

/// The built-in theory atoms. Some values of the integer variables must meet all that are in force.
const ConstraintKind* integer_kind();

/// The form of an element that counts only if `condition` holds. It adds the constraints for its indicator,
/// whose name has `key` as its arguments.
Symbol conditional_element(Symbol element, Tuple key, Literal condition, Origin origin,
                           GroundProgram& program, SymbolTable& symbols);

}  // namespace hexane::grounder
