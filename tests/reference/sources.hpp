#pragma once

#include "tests/reference/atom_table.hpp"
#include "tests/reference/syntax.hpp"

namespace hexane::reference {

// The external atom with these outputs. Its `not` is part of the test rather than a negation, because the
// FLP reduct evaluates it again on the subset.
Formula external_formula(const ExternalAtom& external, const Tuple& outputs, const AtomTable& atoms);

}  // namespace hexane::reference
