// The methods of `Engine` that explain and trace. Each returns the command's JSON, its text, and a function
// that draws it.
#include <pybind11/stl.h>

#include <sstream>

#include "tools/explain/explanation_printer.hpp"
#include "tools/explain/step_pictures.hpp"
#include "tools/python/native/engine.hpp"
#include "tools/trace/trace_printers.hpp"

namespace hexane::python {
namespace {

class BothPrinters final : public analysis::ExplanationListener {
 public:
  BothPrinters(const grounder::Context& context, const analysis::Question& question)
      : printers_{tools::make_explanation_json_printer(json_, context, question),
                  tools::make_explanation_text_printer(text_, context, question, false)} {}

  void on_reason(const analysis::Reason& reason) override {
    first_reason_ = first_reason_ ? first_reason_ : reason;
    std::ranges::for_each(printers_, [&](const auto& one) { one->on_reason(reason); });
  }
  void on_repair(const analysis::Repair& repair) override {
    std::ranges::for_each(printers_, [&](const auto& one) { one->on_repair(repair); });
  }
  void on_suggestion(const analysis::Suggestion& suggestion) override {
    std::ranges::for_each(printers_, [&](const auto& one) { one->on_suggestion(suggestion); });
  }
  void on_optimum(const std::vector<std::int64_t>& costs) override {
    std::ranges::for_each(printers_, [&](const auto& one) { one->on_optimum(costs); });
  }
  void end(const analysis::Explanation& explanation) {
    std::ranges::for_each(printers_, [&](const auto& one) { one->end(explanation, std::nullopt); });
  }

  const std::optional<analysis::Reason>& first_reason() const { return first_reason_; }
  std::string json() const { return json_.str(); }
  std::string text() const { return text_.str(); }

 private:
  std::ostringstream json_;
  std::ostringstream text_;
  std::array<std::unique_ptr<tools::ExplanationPrinter>, 2> printers_;
  std::optional<analysis::Reason> first_reason_;
};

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

py::tuple explain_steps(Engine& engine, std::vector<std::string> words) {
  tools::Session& session = engine.idle_session();
  const tools::Arguments arguments = parse_words(engine, std::move(words));
  analysis::Question question = std::get<tools::ExplainArguments>(arguments.command).question;
  question.domain.patterns = arguments.domain_patterns;
  BothPrinters printers(session.context, question);
  tools::DrawnArgument drawn;
  engine.run([&] {
    const analysis::Explanation explanation = session.control.explain_steps(question, printers);
    solver::throw_if_stopped(session.context.stop);
    printers.end(explanation);
    drawn = tools::DrawnArgument::of(printers.first_reason(), explanation);
  });
  return py::make_tuple(
      py::bytes(printers.json()), py::bytes(printers.text()),
      drawing(engine, [drawn](const grounder::Context& context) { return steps_picture(drawn, context); }));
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

}  // namespace

void define_analysis(EngineClass& engine) {
  engine.def("explain", &explain_steps);
  engine.def("trace", &trace_steps);
}

}  // namespace hexane::python
