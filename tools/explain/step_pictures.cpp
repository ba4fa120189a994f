#include "tools/explain/step_pictures.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <sstream>

#include "grounder/syntax/lexer.hpp"
#include "tools/explain/step_lines.hpp"
#include "tools/printers/quoting.hpp"
#include "tools/trace/graphviz.hpp"

namespace hexane::tools {

using analysis::Step;

namespace {

constexpr std::string_view kStepsPage =
#include "embedded/steps.html.inc"
    ;
constexpr std::string_view kStepsStyle =
#include "embedded/steps.css.inc"
    ;
constexpr std::string_view kStepsScript =
#include "embedded/steps.js.inc"
    ;

constexpr std::size_t kCharactersInBox = 400;
constexpr std::size_t kFactsToMark = 100;

/// For HTML, and for the labels of Graphviz that look like it.
std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char character : printable(text)) {
    const bool is_special = std::string_view("<>&\"'[]\\").find(character) != std::string_view::npos;
    escaped += is_special ? fmt::format("&#{};", static_cast<int>(character)) : std::string(1, character);
  }
  return escaped;
}

/// A row of a Graphviz table, with its text broken at spaces.
std::string label_row(std::string_view text, std::string_view font, std::size_t width) {
  std::istringstream words(printable(text, kCharactersInBox));
  std::string lines;
  std::size_t length = 0;
  for (std::string word; words >> word; length += word.size() + 1) {
    const bool is_full = length > 0 && length + word.size() > width;
    lines += is_full ? "<br/>" : (length > 0 ? " " : "");
    length = is_full ? 0 : length;
    // Graphviz reads a backslash as the start of an escape, even as an entity.
    for (std::size_t at = 0; (at = word.find('\\', at)) != std::string::npos; at += 2) {
      word.insert(at, 1, '\\');
    }
    lines += escape_markup(word);
  }
  return fmt::format(R"(<tr><td align="left" balign="left"><font {}>{} </font></td></tr>)", font, lines);
}

std::string sentence_row(std::string_view text) {
  return label_row(text, R"(face="Helvetica")", 30);
}

std::string code_row(std::string_view text) {
  return label_row(text, R"(face="Courier" point-size="11" color="#333333")", 30);
}

/// Its `id` is the name, after a prefix.
std::string box(std::string_view name, std::string_view prefix, const std::string& rows,
                std::string_view colour) {
  return fmt::format(
      R"(  {0} [id="{4}{0}" fillcolor="{1}" label=<<table border="0" cellpadding="1">{2}</table>>]{3})", name,
      colour, rows, '\n', prefix);
}

std::string_view colour_of(const Step& step) {
  if (step.is_contradiction) {
    return "#f9d5c8";
  }
  if (step.kind == Step::Kind::kDeadEnd) {
    return step.instance.empty() ? "#ffe08a" : "#fff5d6";
  }
  return step.supposition || step.kind == Step::Kind::kSearch ? "#e3effa" : "white";
}

std::vector<std::string> reason_lines(const analysis::Reason& reason, bool is_plain,
                                      const grounder::Context& context) {
  std::vector<std::string> lines;
  for (const bool is_present : {true, false}) {
    for (const auto& [text, location] :
         fact_lines(is_present ? reason.present : reason.absent, false,
                    is_plain ? reason.sentences : analysis::AtomSentences(), context)) {
      lines.push_back(fmt::format("{} {}{}", is_present ? "present" : "missing", text,
                                  location.is_known() ? " (" + context.files.place(location) + ")" : ""));
    }
  }
  return lines;
}

std::string draw_steps(const DrawnArgument& drawn, bool has_source, const grounder::Context& context) {
  const std::vector<Step>& steps = drawn.reason.argument.steps;
  std::string dot = drawn.is_plain ? "digraph steps {\n  id=plain\n" : "digraph steps {\n";
  dot +=
      "  graph [nodesep=0.3 ranksep=0.3 tooltip=\" \"]\n"
      "  node [shape=box style=\"rounded,filled\" color=\"#777777\" fontsize=13 margin=0.06 tooltip=\" \"]\n"
      "  edge [color=\"#555555\"]\n";
  std::set<grounder::Location> rules;
  for (std::size_t number = 0; number < steps.size(); ++number) {
    const Step& step = steps[number];
    std::string rows =
        sentence_row(fmt::format("{}. {}", number + 1, drawn.is_plain ? step.plain : step.text));
    for (const StepNote& note : notes_of(step, drawn.is_plain, false, context)) {
      rows += code_row(note.place + " " + note.text);
    }
    dot += box(fmt::format("step{}", number), drawn.is_plain ? "plain-" : "", rows, colour_of(step));
    std::ranges::for_each(step.uses,
                          [&](std::size_t use) { dot += fmt::format("  step{} -> step{}\n", use, number); });
    rules.insert(step.rule);
  }
  rules.erase(grounder::Location());
  rules = drawn.is_plain ? std::set<grounder::Location>() : rules;
  if (has_source) {
    std::string rows = sentence_row(drawn.headline);
    std::ranges::for_each(reason_lines(drawn.reason, drawn.is_plain, context),
                          [&](const std::string& line) { rows += code_row(line); });
    rows += rules.empty() ? "" : sentence_row("The rules, as they are written:");
    for (const grounder::Location rule : rules) {
      rows +=
          code_row(fmt::format("{} {}", context.files.place(rule), grounder::rule_text(context.files, rule)));
    }
    // A graph of its own, so that it stands beside the steps whatever its height.
    dot += box("source", "", rows, "#f2f2f2") + "  pack=20 packmode=\"array_t2\"\n";
  }
  return dot + "}\n";
}

/// The page shows the one or the other.
std::string both_views(const std::function<std::string(bool is_plain)>& html) {
  return fmt::format(R"(<span class="technical">{}</span><span class="plain">{}</span>)", html(false),
                     html(true));
}

std::string step_item(const Step& step, bool is_plain, const grounder::Context& context) {
  std::string html = escape_markup(sentence_of(step, is_plain));
  for (const StepNote& note : notes_of(step, is_plain, false, context)) {
    html += "<code>" + escape_markup(note.text) + "</code>";
  }
  return html;
}

/// A long file is shown only near the lines that are cited.
std::string source_panel(std::uint32_t file, const std::set<std::uint32_t>& cited,
                         const grounder::SourceFiles& files) {
  constexpr std::ptrdiff_t kShortFile = 200;
  constexpr std::uint32_t kNearby = 2;
  const bool is_short = std::ranges::count(files.text(file), '\n') <= kShortFile;
  std::string html = fmt::format("<h3>{}</h3>\n", escape_markup(files.name(file)));
  std::istringstream text{std::string(files.text(file))};
  std::uint32_t offset = 0;
  std::uint32_t last_shown = 0;
  for (std::string line; std::getline(text, line);) {
    const std::uint32_t number = files.line({file, offset});
    offset += static_cast<std::uint32_t>(line.size() + 1);
    const auto next = cited.lower_bound(number - std::min(number, kNearby));
    if (is_short || (next != cited.end() && *next <= number + kNearby)) {
      html += fmt::format(R"(<div class="line{}{}" id="line-{}-{}"><span>{}</span>{}</div>{})",
                          cited.contains(number) ? " cited" : "", last_shown + 1 < number ? " after-gap" : "",
                          file, number, number, escape_markup(printable(line, 5 * kCharactersInBox)), '\n');
      last_shown = number;
    }
  }
  return html;
}

}  // namespace

DrawnArgument DrawnArgument::of(const std::optional<analysis::Reason>& reason,
                                const analysis::Explanation& explanation) {
  DrawnArgument drawn{explanation.is_interrupted ? "The search was cut short." : "There is an answer set."};
  if (reason) {
    const bool is_empty = reason->present.empty() && reason->absent.empty();
    drawn = {is_empty ? "There is no answer set, whichever facts are given."
                      : "There is no answer set as long as:",
             *reason};
  } else if (explanation.counterexample && explanation.counterexample->derivation) {
    drawn = {"One answer set has it, in this way.", {.argument = *explanation.counterexample->derivation}};
  }
  return drawn;
}

std::string steps_picture(const DrawnArgument& drawn, const grounder::Context& context) {
  return render_svg(draw_steps(drawn, true, context));
}

std::string steps_page(const DrawnArgument& drawn, const grounder::Context& context) {
  const grounder::SourceFiles& files = context.files;
  std::map<std::uint32_t, std::set<std::uint32_t>> cited;
  std::string list;
  for (const Step& step : drawn.reason.argument.steps) {
    std::vector<std::string> lines;
    for (std::uint32_t line = step.rule.is_known() ? files.line(step.rule) : 0;
         line > 0 && line <= end_line(step.rule, files); ++line) {
      cited[step.rule.file].insert(line);
      lines.push_back(fmt::format("line-{}-{}", step.rule.file, line));
    }
    for (const grounder::ast::Fact& fact :
         std::span(step.facts).first(std::min(step.facts.size(), kFactsToMark))) {
      if (fact.location.is_known()) {
        cited[fact.location.file].insert(files.line(fact.location));
        lines.push_back(fmt::format("line-{}-{}", fact.location.file, files.line(fact.location)));
      }
    }
    list += fmt::format(R"(<li tabindex="0" data-lines="{}" data-uses="{}">{}</li>{})", fmt::join(lines, " "),
                        fmt::join(step.uses, " "),
                        both_views([&](bool is_plain) { return step_item(step, is_plain, context); }), '\n');
  }
  for (const analysis::DomainAtom& fact : drawn.reason.present) {
    if (fact.location.is_known()) {
      cited[fact.location.file].insert(files.line(fact.location));
    }
  }
  std::string source;
  std::ranges::for_each(cited,
                        [&](const auto& file) { source += source_panel(file.first, file.second, files); });
  const std::string facts = both_views([&](bool is_plain) {
    std::string html;
    std::ranges::for_each(reason_lines(drawn.reason, is_plain, context),
                          [&](const auto& line) { html += "<code>" + escape_markup(line) + "</code> "; });
    return html;
  });
  const std::string graph = both_views([&](bool is_plain) {
    const std::string svg = render_svg(draw_steps({drawn.headline, drawn.reason, is_plain}, false, context));
    return svg.substr(svg.find("<svg"));
  });
  const std::size_t omitted = drawn.reason.argument.omitted;
  return fmt::format(
      fmt::runtime(kStepsPage), fmt::arg("style", kStepsStyle), fmt::arg("script", kStepsScript),
      fmt::arg("headline", escape_markup(drawn.headline)), fmt::arg("facts", facts), fmt::arg("graph", graph),
      fmt::arg("view", drawn.is_plain ? "in-words" : ""), fmt::arg("steps", list), fmt::arg("source", source),
      fmt::arg("omitted", omitted == 0 ? "" : fmt::format("({} more are left out)", omitted)));
}

}  // namespace hexane::tools
