#pragma once

#include "analysis/explain/explain.hpp"

namespace hexane::analysis {

/// Reports edits that give `written` an answer set, and fills in the result. The statements in
/// `protected_file` are never edited. When it is interrupted, it reports what it has found before it throws.
void suggest(const grounder::ast::Program& written, const Question& question,
             std::optional<std::uint32_t> protected_file, const RuleEditing& editing,
             Environment& environment, ExplanationListener& listener, Explanation& explanation);

}  // namespace hexane::analysis
