#pragma once

#include <functional>
#include <list>
#include <map>
#include <optional>
#include <vector>

#include "analysis/costs/payments.hpp"
#include "grounder/ground_program.hpp"

namespace hexane::tools {

/// Keeps the weak constraints of each batch, to say which of their instances an answer set pays.
class CostItems {
 public:
  explicit CostItems(analysis::Environment& environment) : environment_(environment) {}

  /// `grounded` is the program just after the batch, unless no batch can follow.
  void add(const grounder::ast::Program& batch, const grounder::GroundProgram* grounded);

  /// The answer set has the `loose` atoms, and those of `program` whose literal `holds`.
  std::vector<analysis::Payment> paid_by(const grounder::GroundProgram& program,
                                         const std::function<bool(grounder::Literal)>& holds,
                                         const std::vector<grounder::Symbol>& loose);

 private:
  struct Batch {
    std::vector<grounder::ast::Statement> statements;
    std::vector<grounder::ast::ConstantDefinition> constants;
    /// How many atoms of each predicate it has seen. Without a value, it sees all.
    std::optional<std::map<grounder::Signature, grounder::Row>> sizes;
    std::optional<analysis::Payments> payments;
  };

  analysis::Environment& environment_;
  std::list<Batch> batches_;
  std::optional<analysis::Phrasebook> phrasebook_;
};

}  // namespace hexane::tools
