#pragma once

#include <string>
#include <string_view>

#include "grounder/instantiate/database.hpp"

namespace hexane::grounder {

/// Says that `term`, which is no integer, cannot be a "weight" or whatever `role` names. It may be none.
void warn_about_non_integer(std::string_view role, Symbol term, Location location, Context& context);

/// The end of a message about a term that is no integer, if it is a number that was stored as text.
std::string advice_on_text(Symbol term, const SymbolTable& symbols);

/// Looks at the costs or the advice that `rule` has given, from row `first` of its head on. Warns about those
/// that will be left out, and notes the program's `wide_numbers`.
void check_weights(const FlatRule& rule, Row first, Database& database);

}  // namespace hexane::grounder
