#pragma once

#include <string_view>

namespace hexane::grounder {

/// Whether a person would read the text as one number, as with `5`, `2,5`, `8E+00`, `$1,200` or `(3)`.
/// Digits after a leading zero are a label.
bool spells_a_number(std::string_view text);

}  // namespace hexane::grounder
