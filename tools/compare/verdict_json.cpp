#include "tools/compare/verdict_printers.hpp"
#include "tools/explain/json_parts.hpp"

namespace hexane::tools {

void print_verdict_json(const analysis::Verdict& verdict, const std::optional<Statistics>& statistics,
                        const grounder::Context& context, std::ostream& out) {
  JsonWriter json(out);
  const JsonParts parts{json, context};
  json.begin_object();
  json.key("Result").string(name_of(verdict.result()));
  json.key("Inputs").begin_array();
  for (const auto& [name, result] : verdict.inputs) {
    json.begin_object(JsonWriter::Layout::kInline);
    json.key("Input").string(name);
    json.key("Result").string(name_of(result));
    json.end();
  }
  json.end();
  json.key("Differences").begin_array();
  for (const analysis::Disagreement& one : verdict.disagreements) {
    json.begin_object();
    json.key("Kind").string(one.kind == analysis::Disagreement::Kind::kExtra ? "extra" : "missing");
    json.key("Input").string(one.input);
    parts.print_symbols("Facts", one.facts);
    parts.print_symbols("AnswerSet", one.answer_set);
    json.key("Smallest").boolean(one.is_smallest);
    parts.print_steps(one.argument);
    json.key("FirstStepOfProgram").count(one.first_step_of_program);
    json.end();
  }
  json.end();
  json.key("Suggestions").begin_array();
  for (const analysis::Suggestion& suggestion : verdict.suggestions) {
    json.begin_object(JsonWriter::Layout::kInline);
    parts.print_text_and_patch(suggestion);
    json.end();
  }
  json.end();
  json.key("Complete").boolean(!verdict.is_interrupted);
  if (statistics) {
    print_statistics(*statistics, json);
  }
  json.end();
}

}  // namespace hexane::tools
