// The methods of `Engine` that explain, compare and trace. Each returns the command's JSON, its text, and a
// function that draws it. An explanation also has its plain text.
#include <pybind11/stl.h>

#include <sstream>

#include "tools/compare/verdict_printers.hpp"
#include "tools/explain/step_pictures.hpp"
#include "tools/explain/transcript.hpp"
#include "tools/python/native/engine.hpp"
#include "tools/trace/trace_printers.hpp"

namespace hexane::python {
namespace {

tools::Arguments parse_words(Engine& engine, std::vector<std::string> words) {
  tools::Arguments arguments;
  std::ostringstream help;
  engine.translate_errors([&] { arguments = tools::parse_arguments(std::move(words), help).value(); });
  return arguments;
}

py::object drawing(Engine& engine, std::function<std::string(const grounder::Context&)> draw) {
  return py::cpp_function([owner = engine.shared_from_this(), draw = std::move(draw)] {
    std::string picture;
    owner->translate_errors([&] { picture = draw(owner->readable_session().context); });
    return py::bytes(picture);
  });
}

py::tuple explain_steps(Engine& engine, std::vector<std::string> words,
                        std::optional<std::string> plan_text) {
  tools::Session& session = engine.idle_session();
  const tools::Arguments arguments = parse_words(engine, std::move(words));
  analysis::Question question = std::get<tools::ExplainArguments>(arguments.command).question;
  question.domain.patterns = arguments.domain_patterns;
  question.plan_text = std::move(plan_text);
  tools::Transcript printers(session.context, question);
  tools::DrawnArgument drawn;
  engine.run([&] {
    const analysis::Explanation explanation = session.control.explain_steps(question, printers);
    solver::throw_if_stopped(session.context.stop);
    printers.end(explanation);
    drawn = tools::DrawnArgument::of(printers.first_reason(), explanation);
  });
  return py::make_tuple(
      py::bytes(printers.json()), py::bytes(printers.text()),
      drawing(engine, [drawn](const grounder::Context& context) { return steps_picture(drawn, context); }),
      py::bytes(printers.plain()));
}

using Texts = std::vector<std::pair<std::string, std::optional<std::string>>>;

std::vector<tools::NamedText> named(const Texts& texts) {
  std::vector<tools::NamedText> all;
  std::ranges::for_each(texts, [&](const auto& one) { all.push_back({one.first, one.second}); });
  return all;
}

py::tuple compare_base(Engine& engine, std::vector<std::string> words, const Texts& reference,
                       const Texts& inputs) {
  tools::Session& session = engine.idle_session();
  const analysis::CompareOptions options =
      std::get<tools::CompareArguments>(parse_words(engine, std::move(words)).command).resolved_options();
  analysis::Verdict verdict;
  session.context.functions.outdate();
  engine.run([&] {
    session.control.refuse_propagators("compare");
    if (session.control.has_batches()) {
      throw grounder::InputError(
          {}, "compare grounds the program itself, for each input; call it before ground()");
    }
    tools::Comparison comparison(named(reference), named(inputs), options, {}, session.control);
    comparison.refuse_scripts("only the program's own #script runs here; pass the functions as 'context'");
    comparison.run(verdict);
    solver::throw_if_stopped(session.context.stop);
  });
  std::ostringstream json;
  std::ostringstream text;
  std::ostringstream plain;
  tools::print_verdict_json(verdict, std::nullopt, session.context, json);
  tools::print_verdict(verdict, options, {session.context, false, false, options.steps.is_all()}, text);
  tools::print_verdict(verdict, options, {session.context, false, true, options.steps.is_all()}, plain);
  return py::make_tuple(py::bytes(json.str()), py::bytes(text.str()), py::bytes(plain.str()));
}

py::tuple trace_steps(Engine& engine, std::vector<std::string> words) {
  tools::Session& session = engine.idle_session();
  const tools::Arguments arguments = parse_words(engine, std::move(words));
  analysis::Trace trace;
  engine.run([&] {
    trace = analysis::trace_program(session.control.unrolled(), {.patterns = arguments.domain_patterns},
                                    std::get<tools::TraceArguments>(arguments.command).options,
                                    session.control.environment());
    solver::throw_if_stopped(session.context.stop);
  });
  std::ostringstream json;
  std::ostringstream text;
  tools::print_trace_json(trace, std::nullopt, json);
  tools::print_trace(trace, text);
  return py::make_tuple(py::bytes(json.str()), py::bytes(text.str()),
                        drawing(engine, [trace](const grounder::Context& context) {
                          return tools::trace_page(trace, context);
                        }));
}

std::optional<std::string> prove_steps(Engine& engine, const std::string& path) {
  tools::Session& session = engine.idle_session();
  std::optional<std::string> claim;
  engine.run([&] { claim = session.control.prove(path, true); });
  return claim;
}

}  // namespace

void define_analysis(EngineClass& engine) {
  engine.def("explain", &explain_steps);
  engine.def("compare", &compare_base);
  engine.def("prove", &prove_steps);
  engine.def("trace", &trace_steps);
}

}  // namespace hexane::python
