#include "tools/library/contents.hpp"

#include <algorithm>
#include <charconv>

#include "tools/cli/worker.hpp"
#include "tools/explain/patch.hpp"
#include "tools/explain/transcript.hpp"
#include "tools/printers/citations.hpp"

namespace hexane {
namespace {

using library::texts_of;

std::vector<Citation> public_form(const std::vector<tools::Citation>& citations) {
  std::vector<Citation> all;
  for (const tools::Citation& one : citations) {
    all.push_back({one.place(), one.instance, one.comment, one.sentence, one.weight, one.priority});
  }
  return all;
}

class TextSource final : public hex::Source {
 public:
  TextSource(hex::Declaration declaration, SourceFunction function)
      : Source(std::move(declaration)), function_(std::move(function)) {}

  void evaluate(const hex::Query& query, hex::Answer& answer) override {
    std::vector<Input> inputs;
    for (std::size_t position = 0; position < query.inputs.size(); ++position) {
      Input& input = inputs.emplace_back(Input{query.symbols.to_string(query.inputs[position])});
      for (const hex::InputAtom& atom :
           declaration().is_predicate(position) ? query.atoms_of(position) : std::vector<hex::InputAtom>()) {
        if (atom.truth == hex::Truth::kUnknown) {
          throw hex::SourceError("it cannot give partial answers");
        }
        input.extension.push_back(texts_of(query.symbols.arguments(atom.atom), query.symbols));
      }
    }
    for (const Terms& output : function_(inputs)) {
      std::vector<grounder::Symbol> tuple;
      for (const std::string& text : output) {
        if (tuple.emplace_back(grounder::parse_value(text, query.symbols)).is_none()) {
          throw hex::SourceError("the output '" + text + "' is no term; a string needs its double quotes");
        }
      }
      answer.add(tuple);
    }
  }

 private:
  SourceFunction function_;
};

class TextListener final : public analysis::ExplanationListener {
 public:
  TextListener(Explanation& result, const grounder::Context& context) : result_(result), context_(context) {}

  void on_reason(const analysis::Reason& found) override {
    result_.reasons.push_back({{texts(found.present), texts(found.absent), found.is_minimal}});
    result_.reasons.back().steps = library::public_steps(found.argument, context_);
  }

  void on_repair(const analysis::Repair& repair) override {
    result_.edits.push_back({texts(repair.add), texts(repair.remove)});
  }

  void on_suggestion(const analysis::Suggestion& suggestion) override {
    result_.edits.push_back(library::public_edit(suggestion, context_));
  }

 private:
  Terms texts(const std::vector<analysis::DomainAtom>& atoms) const {
    Terms all;
    std::ranges::for_each(atoms, [&](const analysis::DomainAtom& input) {
      all.push_back(context_.symbols.to_string(input.atom));
    });
    return all;
  }

  Explanation& result_;
  const grounder::Context& context_;
};

}  // namespace

grounder::Symbol library::term_of(const std::string& text, grounder::SymbolTable& symbols) {
  const grounder::Symbol value = grounder::parse_value(text, symbols);
  if (value.is_none()) {
    throw Error("'" + text + "' is no term without variables or arithmetic");
  }
  return value;
}

Terms library::texts_of(grounder::Tuple tuple, const grounder::SymbolTable& symbols) {
  Terms texts;
  std::ranges::for_each(tuple, [&](grounder::Symbol term) { texts.push_back(symbols.to_string(term)); });
  return texts;
}

std::vector<Explanation::Step> library::public_steps(const analysis::Argument& argument,
                                                     const grounder::Context& context) {
  std::vector<Explanation::Step> steps;
  for (const analysis::Step& step : argument.steps) {
    steps.push_back(
        {step.text, step.rule.is_known() ? context.files.place(step.rule) : "", step.instance, step.uses});
  }
  return steps;
}

Explanation::Edit library::public_edit(const analysis::Suggestion& suggestion,
                                       const grounder::Context& context) {
  Explanation::Edit edit{texts_of(suggestion.edit.add, context.symbols),
                         {},
                         suggestion.text(),
                         tools::patch_as_text(suggestion.rewrites, context.files)};
  std::ranges::for_each(suggestion.edit.remove, [&](const auto& fact) {
    edit.remove.push_back(context.symbols.to_string(fact.atom));
  });
  return edit;
}

void Program::Contents::add_sources_to(tools::Control& control) const {
  for (const auto& [declaration, function] : sources) {
    control.sources().add(std::make_unique<TextSource>(declaration, function));
  }
}

void Program::Contents::add_to(tools::Control& control) const {
  add_sources_to(control);
  std::ranges::for_each(texts,
                        [&](const auto& text) { library::add_text(text.first, text.second, control); });
}

void library::add_text(std::string name, std::string text, tools::Control& control) {
  control.all_or_nothing([&] {
    control.add_text(std::move(name), std::move(text));
    if (const grounder::ast::Program& program = control.text(); program.incmode || !program.scripts.empty()) {
      throw grounder::InputError(
          program.incmode ? *program.incmode : program.scripts.front().directive,
          "the C++ library runs neither #script nor incmode; use hexane::Solver for steps");
    }
  });
}

std::map<std::string, std::int64_t> AnswerSet::values() const {
  std::map<std::string, std::int64_t> found;
  for (const std::string& symbol : symbols) {
    const std::size_t start = symbol.find('(') + 1;
    const std::size_t comma = symbol.rfind(',');
    std::int64_t value = 0;
    if ((symbol.starts_with("dl(") || symbol.starts_with("__csp(")) && comma != std::string::npos &&
        std::from_chars(&symbol[comma + 1], &symbol.back(), value).ptr == &symbol.back()) {
      found[symbol.substr(start, comma - start)] = value;
    }
  }
  return found;
}

void library::run(tools::Control& control, const std::function<void()>& job) {
  try {
    tools::Worker(job).finish();
  } catch (const grounder::InputError& error) {
    throw Error(control.context().files.format(error));
  } catch (const solver::Cancelled&) {
    return;  // see `pass_on`
  }
}

void library::pass_on(const hex::Model& model, tools::Control& control, const OnItemised& on_answer_set,
                      bool itemises) {
  if (!model.costs.empty() && !model.is_optimal) {
    return;
  }
  AnswerSet answer_set{.costs = model.costs};
  model.for_each_symbol(control.context().symbols,
                        [&](std::string_view text) { answer_set.symbols.emplace_back(text); });
  std::ranges::sort(answer_set.symbols);
  if (!on_answer_set(answer_set,
                     itemises ? public_form(tools::citations_of(control.paid_by(model), control.context()))
                              : std::vector<Citation>())) {
    throw solver::Cancelled();
  }
}

analysis::Question library::translated(const Question& question, analysis::StepLimit steps) {
  using enum analysis::Question::Kind;
  analysis::Question asked{
      .kind = std::array{kReasons, kRepairs, kSuggestions}.at(static_cast<std::size_t>(question.kind)),
      .domain = {.patterns = question.domain},
      .steps = steps,
      .count = question.count};
  if (!question.why.empty() && !question.why_not.empty()) {
    throw Error("a question has either 'why' or 'why_not'");
  }
  if (!question.why.empty() || !question.why_not.empty()) {
    using enum analysis::Premise::Kind;
    asked.premise = {question.why.empty() ? kNever : kAlways, question.why + question.why_not};
  }
  return asked;
}

Report library::report(const analysis::Question& question, Explain explain, tools::Control& control) {
  const grounder::Context& context = control.context();
  tools::Transcript transcript(context, question);
  const analysis::Explanation explanation = (control.*explain)(question, transcript);
  transcript.end(explanation);
  Report result{explanation.result == analysis::Explanation::Result::kConsistent, transcript.text(),
                transcript.plain(), transcript.json()};
  analysis::Bill bill;
  analysis::Difference change;
  if (const std::optional<analysis::PlanCheck>& plan = explanation.plan) {
    bill = plan->bill;
    change = plan->nearest.value_or(change);
    result.violations = public_form(tools::citations_of(plan->violations, context));
    std::ranges::for_each(plan->underivable, [&](const auto& fact) {
      result.underivable.push_back(context.symbols.to_string(fact.atom));
    });
  } else if (const auto costs =
                 explanation.counterexample ? explanation.counterexample->costs : std::nullopt) {
    bill = costs->bill;
    change = costs->change;
    result.optimum = costs->optimum;
    result.saved = public_form(tools::citations_of(costs->saved, context));
  }
  result.costs = bill.costs;
  result.paid = public_form(tools::citations_of(bill.paid, context));
  result.add = texts_of(change.add, context.symbols);
  result.remove = texts_of(change.remove, context.symbols);
  return result;
}

Explanation library::answer(const Question& question, Explain explain, tools::Control& control,
                            analysis::StepLimit steps, const std::optional<std::string>& proof) {
  analysis::Question asked = translated(question, steps);
  asked.proof = proof;
  Explanation result;
  TextListener listener(result, control.context());
  result.is_consistent =
      (control.*explain)(asked, listener).result == analysis::Explanation::Result::kConsistent;
  return result;
}

}  // namespace hexane
