#include <algorithm>
#include <sstream>

#include "tools/compare/comparison.hpp"
#include "tools/compare/verdict_printers.hpp"
#include "tools/library/contents.hpp"

namespace hexane {
namespace {

Verdict public_verdict(const analysis::Verdict& verdict, const analysis::CompareOptions& options,
                       const grounder::Context& context) {
  Verdict result{verdict.result() == analysis::Verdict::Result::kSame};
  for (const analysis::Disagreement& one : verdict.disagreements) {
    result.differences.push_back({one.kind == analysis::Disagreement::Kind::kExtra, one.input,
                                  library::texts_of(one.facts, context.symbols),
                                  library::texts_of(one.answer_set, context.symbols),
                                  library::public_steps(one.argument, context)});
  }
  std::ranges::for_each(verdict.suggestions, [&](const auto& one) {
    result.suggestions.push_back(library::public_edit(one, context));
  });
  std::ostringstream text;
  std::ostringstream json;
  tools::print_verdict(verdict, options, {context}, text);
  tools::print_verdict_json(verdict, std::nullopt, context, json);
  result.text = text.str();
  result.json = json.str();
  return result;
}

}  // namespace

Verdict Program::compare(const Program& reference, const CompareOptions& options) const {
  const analysis::CompareOptions asked{options.domain, options.shown, options.allows_fewer,
                                       options.hides_reference, options.suggestions};
  std::vector<tools::NamedText> texts;
  std::ranges::for_each(reference.contents_->texts,
                        [&](const auto& one) { texts.push_back({one.first, one.second}); });
  std::vector<tools::NamedText> inputs;
  std::ranges::for_each(options.inputs, [&](const auto& one) { inputs.push_back({one.first, one.second}); });
  std::vector<std::string> own_files;
  std::ranges::for_each(contents_->texts, [&](const auto& one) { own_files.push_back(one.first); });
  tools::Control control;
  Verdict result;
  library::run(control, [&] {
    tools::Comparison comparison(texts, inputs, asked, own_files, control);
    comparison.refuse_scripts("the C++ library runs no #script");
    contents_->add_to(control);
    reference.contents_->add_sources_to(control);
    analysis::Verdict verdict;
    comparison.run(verdict);
    result = public_verdict(verdict, asked, control.context());
  });
  return result;
}

}  // namespace hexane
