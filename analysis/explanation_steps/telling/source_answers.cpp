#include "analysis/explanation_steps/telling/source_answers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "analysis/explanation_steps/telling/instance_writer.hpp"

namespace hexane::analysis::steps {

namespace {

std::vector<std::string> texts_of(Tuple terms, const SymbolTable& symbols) {
  std::vector<std::string> texts;
  std::ranges::for_each(terms, [&](Symbol term) { texts.push_back(symbols.to_string(term)); });
  return texts;
}

std::string describe_outputs(const grounder::TupleSet& tuples, const SymbolTable& symbols) {
  std::vector<Fold> outputs;
  for (Row row = 0; row < tuples.size(); ++row) {
    outputs.push_back({fmt::format("({})", fmt::join(texts_of(tuples[row], symbols), ","))});
  }
  return outputs.empty() ? "nothing" : listed(outputs);
}

}  // namespace

Draft describe_source_answer(const GroundSource& source, const Deduction::SourceAnswer& answer,
                             const InstanceGraph& graph) {
  const SymbolTable& symbols = graph.setting().symbols;
  const std::string call =
      source_text(*source.written, texts_of(source.inputs, symbols),
                  fmt::format("{}", fmt::join(texts_of(source.outputs, symbols), ",")), symbols);
  std::vector<Symbol> present;
  std::vector<Symbol> absent;
  for (const Literal input : answer.inputs) {
    (input.is_positive() ? present : absent).push_back(graph[input].atom);
  }
  std::string text = fmt::format("{} is {}", call, answer.holds ? "true" : "false");
  if (!present.empty()) {
    text += " with " + listed(present, symbols);
  }
  if (!absent.empty()) {
    text += (present.empty() ? " without " : ", and without ") + listed(absent, symbols);
  }
  if (!source.outputs.empty()) {
    // Open inputs were set against the claim, so the answer is a bound.
    const std::string_view bound = answer.holds ? "at least " : "at most ";
    const bool is_exact = answer.inputs.size() == source.read->size() || answer.answer->tuples().size() == 0;
    text += fmt::format(": the source returns {}{}", is_exact ? "" : bound,
                        describe_outputs(answer.answer->tuples(), symbols));
  }
  return {
      {.kind = Step::Kind::kSource, .text = text + ".", .rule = source.schema->location, .instance = call},
      Draft::Role::kFailure};
}

}  // namespace hexane::analysis::steps
