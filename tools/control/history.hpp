#pragma once

#include <memory>
#include <set>
#include <vector>

#include "analysis/explain/kept_grounding.hpp"
#include "tools/control/steps.hpp"

namespace hexane::tools {

/// The batches of a program in steps, for `explain`, `trace` and `ground`.
class History {
 public:
  History(const grounder::ast::Program& text, analysis::Environment& environment)
      : text_(text), environment_(environment) {}

  /// Call it when the batch has been grounded. Rules without a text cannot be cited, so it has only their
  /// facts.
  void add(grounder::ast::Program batch, const Steps& steps, bool has_rules_without_text = false);
  bool is_empty() const { return batches_.empty(); }

  /// One program with the same answer sets as the steps so far.
  grounder::ast::Program unrolled(const Steps& steps);
  /// A grounding of that program, prepared for a question with this domain, or null if there can be none. It
  /// is kept until more is grounded, or a question needs more open atoms.
  const analysis::KeptGrounding* grounding_for(const analysis::DomainChoice& domain, const Steps& steps);

 private:
  struct Batch {
    std::vector<grounder::ast::Fact> facts;
    std::vector<grounder::ast::Statement> statements;
    /// How many `#external` declarations there were after it.
    std::size_t declarations = 0;
  };

  grounder::ast::Program unrolled_as_declared(const Steps& steps);

  const grounder::ast::Program& text_;
  analysis::Environment& environment_;
  std::vector<Batch> batches_;
  std::set<grounder::Signature> defined_;
  bool has_rules_without_text_ = false;
  std::unique_ptr<analysis::KeptGrounding> kept_;
};

}  // namespace hexane::tools
