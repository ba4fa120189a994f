#include "tools/explain/json_parts.hpp"

#include <algorithm>

#include "analysis/words/rows.hpp"
#include "tools/explain/patch.hpp"
#include "tools/explain/step_lines.hpp"
#include "tools/printers/citations.hpp"
#include "tools/printers/quoting.hpp"

namespace hexane::tools {

void JsonParts::print_place(grounder::Location location) const {
  json.key("File").string(location.is_known() ? context.files.name(location.file) : "");
  json.key("Line").count(location.is_known() ? context.files.line(location) : 0);
}

void JsonParts::print_steps(const analysis::Argument& argument) const {
  json.key("Steps").begin_array();
  for (const analysis::Step& step : argument.steps) {
    json.begin_object(JsonWriter::Layout::kInline);
    json.key("Kind").string(name_of(step.kind));
    json.key("Text").string(step.text);
    print_place(step.rule);
    json.key("EndLine").count(step.rule.is_known() ? end_line(step.rule, context.files) : 0);
    json.key("Instance").string(step.instance);
    json.key("Uses").begin_array(JsonWriter::Layout::kInline);
    std::ranges::for_each(step.uses, [&](std::size_t use) { json.count(use); });
    json.end();
    print_words(step.comment, step.sentence, json);
    json.key("Plain").string(step.plain);
    json.key("Facts").begin_array(JsonWriter::Layout::kInline);
    for (const auto& [atom, location] : step.facts) {
      json.string(analysis::row_line(atom, location, context).value_or(context.symbols.to_string(atom)));
    }
    json.end();
    json.end();
  }
  json.end();
  json.key("StepsOmitted").count(argument.omitted);
}

void JsonParts::print_symbols(std::string_view key, const std::vector<grounder::Symbol>& symbols) const {
  json.key(key).begin_array(JsonWriter::Layout::kInline);
  std::ranges::for_each(symbols,
                        [&](grounder::Symbol symbol) { json.string(context.symbols.to_string(symbol)); });
  json.end();
}

void JsonParts::print_text_and_patch(const analysis::Suggestion& suggestion) const {
  json.key("Text").string(suggestion.text());
  json.key("Patch").string(patch_as_text(suggestion.rewrites, context.files));
}

}  // namespace hexane::tools
