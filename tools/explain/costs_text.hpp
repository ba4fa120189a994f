#pragma once

#include <string>

#include "analysis/explain/explain.hpp"

namespace hexane::tools {

/// The text of the answers that are about costs and plans.
struct CostsText {
  /// `literals` are those of `--why-not`.
  std::string comparison(const analysis::CostComparison& costs, const std::string& literals) const;
  std::string plan(const analysis::PlanCheck& plan) const;
  std::string change(const analysis::Difference& change) const;
  std::string atom(grounder::Symbol atom) const;

  const grounder::Context& context;
  const analysis::AtomSentences& sentences;
  bool is_plain = false;
};

}  // namespace hexane::tools
