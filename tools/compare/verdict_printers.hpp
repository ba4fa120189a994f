#pragma once

#include <array>
#include <optional>
#include <ostream>

#include "analysis/comparing/compare.hpp"
#include "tools/explain/explanation_style.hpp"
#include "tools/printers/statistics.hpp"

namespace hexane::tools {

inline std::string_view name_of(analysis::Verdict::Result result) {
  constexpr std::array<std::string_view, 3> kNames{"UNKNOWN", "SAME", "DIFFERENT"};
  return kNames.at(static_cast<std::size_t>(result));
}

/// It tells of the smallest disagreement of each kind, or with `--steps=all` of all.
void print_verdict(const analysis::Verdict& verdict, const analysis::CompareOptions& options,
                   const ExplanationStyle& style, std::ostream& out);
void print_verdict_json(const analysis::Verdict& verdict, const std::optional<Statistics>& statistics,
                        const grounder::Context& context, std::ostream& out);

}  // namespace hexane::tools
