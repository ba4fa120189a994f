#pragma once

#include "grounder/instantiate/database.hpp"
#include "grounder/source_access.hpp"

namespace hexane::grounder {

/// Takes the rules and constructs out of `flat`, and adds all their instances to its database.
void instantiate(FlatProgram& flat, Database& database, SourceAccess& source_access);

}  // namespace hexane::grounder
