#pragma once

#include <memory>
#include <set>
#include <vector>

#include "analysis/explain/kept_grounding.hpp"
#include "tools/control/rules_as_statements.hpp"

namespace hexane::tools {

/// The batches of a program in steps, for `explain`, `trace` and `ground`.
class History {
 public:
  History(const grounder::ast::Program& text, analysis::Environment& environment)
      : text_(text), environment_(environment) {}

  /// Call these when the batch has been grounded.
  void add(grounder::ast::Program batch, const Steps& steps);
  void add(AddedRules rules, const Steps& steps);
  void remove_costs();
  bool is_empty() const { return batches_.empty(); }

  /// One program with the same answer sets as the steps so far.
  grounder::ast::Program unrolled(const Steps& steps);
  grounder::ast::Program unrolled(const Steps& steps, RulesAsStatements& writer);
  /// A grounding of that program, prepared for a question with this domain, or null if there can be none. It
  /// is kept until more is grounded, or a question needs more open atoms.
  const analysis::KeptGrounding* grounding_for(const analysis::DomainChoice& domain, const Steps& steps);

 private:
  struct Batch {
    std::vector<grounder::ast::Fact> facts;
    std::vector<grounder::ast::Statement> statements;
    /// How many `#external` declarations there were after it.
    std::size_t declarations = 0;
    /// Those that have no text, apart from their facts.
    std::optional<AddedRules> rules;
  };

  grounder::ast::Program unrolled_as_declared(const Steps& steps, RulesAsStatements& writer);

  const grounder::ast::Program& text_;
  analysis::Environment& environment_;
  std::vector<Batch> batches_;
  std::set<grounder::Signature> defined_;
  std::unique_ptr<analysis::KeptGrounding> kept_;
};

}  // namespace hexane::tools
