#include <fmt/format.h>

#include <utility>

#include "tools/cli/session.hpp"
#include "tools/printers/explanation_printer.hpp"
#include "tools/printers/progress_line.hpp"

namespace hexane::tools {

namespace {

/// Passes results on to the printer, and shows progress in between.
class LiveListener final : public analysis::ExplanationListener {
 public:
  LiveListener(ExplanationPrinter& printer, Session& session)
      : printer_(printer),
        out_(session.out),
        progress_(session.messages, session.terminal.has_messages, "grounding and solving") {}

  void on_reason(const analysis::Reason& reason) override {
    const auto lock = progress_.hide();
    printer_.on_reason(reason);
    out_.flush();
  }

  void on_repair(const analysis::Repair& repair) override {
    const auto lock = progress_.hide();
    printer_.on_repair(repair);
    out_.flush();
  }

  void on_progress(std::size_t size) override {
    progress_.set_activity(fmt::format("searching, at {} facts; Ctrl-C prints the best so far", size));
  }

 private:
  ExplanationPrinter& printer_;
  std::ostream& out_;
  ProgressLine progress_;
};

analysis::Explanation explain(analysis::Question& question, const std::vector<std::string>& input_files,
                              ExplanationPrinter& printer, Session& session) {
  LiveListener listener(printer, session);
  grounder::Parser parser(session.context);
  try {
    session.read_program(parser);
    for (const std::string& file : input_files) {
      question.domain.input_files.push_back(session.read_file(file, parser));
    }
  } catch (const solver::Interrupted&) {
    return {.is_interrupted = true};
  }
  analysis::Environment environment{session.context, session.sources, session.solver_options()};
  return analysis::explain(std::move(parser.program()), question, environment, listener);
}

}  // namespace

ExitStatus run_command(const ExplainArguments& arguments, Session& session) {
  analysis::Question question = arguments.question;
  question.wants_advice = !session.arguments.is_json;
  const std::unique_ptr<ExplanationPrinter> printer =
      session.arguments.is_json ? make_explanation_json_printer(session.out, session.context, question)
                                : make_explanation_text_printer(session.out, session.context, question,
                                                                session.terminal.has_colour);
  const analysis::Explanation explanation = explain(question, arguments.input_files, *printer, session);

  std::optional<Statistics> statistics;
  if (session.arguments.has_statistics) {
    statistics = {.grounding_seconds = explanation.grounding_seconds,
                  .solving_seconds = explanation.solving_seconds,
                  .analysis_seconds =
                      session.clock.seconds() - explanation.grounding_seconds - explanation.solving_seconds,
                  .atoms = explanation.atoms,
                  .rules = explanation.rules,
                  .search = explanation.search,
                  .sources = session.sources.statistics(),
                  .unit_evaluations = 1};
  }
  printer->end(explanation, statistics);
  return explanation.is_interrupted ? kInterrupted : kSuccess;
}

}  // namespace hexane::tools
