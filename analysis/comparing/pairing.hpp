#pragma once

#include <set>
#include <string>
#include <vector>

#include "analysis/comparing/compare.hpp"
#include "analysis/comparing/contender.hpp"

namespace hexane::analysis::comparing {

/// Both programs with one input file.
struct Pairing {
  /// Throws an `InputError` for a mistake in a text or an option.
  Pairing(const ComparedTexts& texts, const ComparedTexts::Input& input, const CompareOptions& options,
          const Lowerer& lower, Environment& environment);

  std::string name;
  Contender program;
  Contender reference;
  /// Any of these may be given as facts.
  std::vector<Symbol> domain;
  std::vector<grounder::Signature> compared;
  bool allows_fewer = false;
};

/// Those that have a fact or a rule, or with `counts_readers` any atom. Those of tables are left out.
std::set<grounder::Signature> predicates_of(const ast::Program& program, bool counts_readers,
                                            const grounder::SymbolTable& symbols);

}  // namespace hexane::analysis::comparing
