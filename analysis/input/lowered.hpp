#pragma once

#include <functional>

#include "grounder/syntax/ast.hpp"
#include "hex/sources/registry.hpp"

namespace hexane::analysis {

/// Takes further statements of a program through the passes that the program has been through.
using LowerMore = std::function<void(grounder::ast::Program&)>;

/// What an analysis needs in order to change the text of rules.
struct RuleEditing {
  /// Whether the statement that starts here can be read and lowered by itself.
  std::function<bool(grounder::Location)> may_edit;
  LowerMore lower_more;
};

/// A program after the passes that come before grounding.
struct Lowered {
  grounder::ast::Program program;
  /// They answer its query atoms.
  hex::SourceRegistry::Queries queries;
  LowerMore lower_more;
};

/// `has_all_facts` is false if more may come from a domain.
using Lowerer = std::function<Lowered(grounder::ast::Program written, bool has_all_facts)>;

}  // namespace hexane::analysis
