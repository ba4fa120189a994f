#include "tools/explain/explanation_style.hpp"

#include <fmt/format.h>

#include "tools/explain/patch.hpp"
#include "tools/explain/step_lines.hpp"
#include "tools/printers/quoting.hpp"

namespace hexane::tools {
namespace {

constexpr std::size_t kMaxInstanceLength = 200;
constexpr std::size_t kMaxChangedLines = 16;

}  // namespace

std::string ExplanationStyle::paint(std::string_view code, std::string_view text) const {
  return has_colour ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : std::string(text);
}

void ExplanationStyle::print_step(const analysis::Argument& argument, std::size_t position,
                                  std::ostream& out) const {
  const std::size_t length = shows_all ? std::string_view::npos : kMaxInstanceLength;
  const analysis::Step& step = argument.steps[position];
  const std::string_view margin = step.supposition.value_or(position) == position ? "" : "| ";
  out << fmt::format("{:>3}  {}{}\n", position + 1, margin, printable(sentence_of(step, is_plain)));
  const std::string indent =
      step.supposition && !step.is_contradiction ? "| " : std::string(margin.size(), ' ');
  for (const auto& [place, text, is_instance] : notes_of(step, is_plain, shows_all, context)) {
    out << fmt::format("     {}  {}{}\n", indent, place.empty() ? "" : paint(kFaint, place) + "  ",
                       is_instance ? paint(kCyan, printable(text, length)) : printable(text, length));
  }
}

void ExplanationStyle::print_omission(const analysis::Argument& argument, std::ostream& out) {
  if (argument.omitted > 0) {
    out << fmt::format("{} repeated or routine {} left out; --steps=all shows them.\n", argument.omitted,
                       argument.omitted == 1 ? "step is" : "steps are");
  }
}

void ExplanationStyle::print_suggestion(const analysis::Suggestion& suggestion, std::size_t number,
                                        std::ostream& out) const {
  out << fmt::format("{:>3}  {}  {}\n", number,
                     paint(kBold, printable(suggestion.action, 2 * kMaxInstanceLength)),
                     paint(kFaint, context.files.place(suggestion.rewrites.at(0).statement)));
  if (!suggestion.evidence.empty()) {
    out << fmt::format("       since {}\n", printable(suggestion.evidence));
  }
  const std::vector<std::string> lines =
      changed_lines(suggestion.rewrites, context.files, kMaxInstanceLength);
  for (const std::string& line : std::span(lines).first(std::min(lines.size(), kMaxChangedLines))) {
    out << "       " << paint(line[0] == '-' ? kMagenta : kCyan, printable(line)) << '\n';
  }
  out << (lines.size() > kMaxChangedLines ? "       ...\n" : "");
}

}  // namespace hexane::tools
