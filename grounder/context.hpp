#pragma once

#include <stop_token>

#include "grounder/symbols/symbol_table.hpp"
#include "grounder/syntax/source_files.hpp"

namespace hexane::grounder {

/// What the programs of one run share.
struct Context {
  SymbolTable symbols;
  SourceFiles files;
  /// A request on this token makes long work throw `solver::Interrupted`.
  std::stop_token stop;
  /// The rule that is being grounded, if any, so that a limit can name it.
  Location current_rule;
};

}  // namespace hexane::grounder
