#include <fmt/format.h>

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tools/cli/session.hpp"
#include "tools/printers/explanation_printer.hpp"

namespace hexane::tools {

namespace {

/// Passes results on to the printer, and shows progress in between.
class LiveListener final : public analysis::ExplanationListener {
 public:
  LiveListener(ExplanationPrinter& printer, Session& session) : printer_(printer), session_(session) {
    session.set_last_words([this] { printer_.end({.is_interrupted = true}, std::nullopt); });
  }
  LiveListener(const LiveListener&) = delete;
  LiveListener& operator=(const LiveListener&) = delete;
  ~LiveListener() override { session_.set_last_words(nullptr); }

  void on_reason(const analysis::Reason& reason) override {
    session_.set_last_words(nullptr);
    printer_.on_reason(reason);
    session_.out.flush();
  }

  void on_repair(const analysis::Repair& repair) override {
    session_.set_last_words(nullptr);
    printer_.on_repair(repair);
    session_.out.flush();
  }

  void on_progress(std::size_t size) override {
    session_.set_last_words(nullptr);
    session_.set_activity(fmt::format("searching, at {} facts; Ctrl-C prints the best so far", size));
  }

 private:
  ExplanationPrinter& printer_;
  Session& session_;
};

analysis::Explanation explain(analysis::Question& question, ExplanationPrinter& printer, Session& session) {
  LiveListener listener(printer, session);
  grounder::ast::Program program;
  try {
    program = session.read_program();
    question.domain = session.domain;
    session.set_activity("solving");
  } catch (const solver::Interrupted&) {
    return {.is_interrupted = true};
  }
  return analysis::explain(std::move(program), question, session.environment, listener);
}

}  // namespace

void declare_options(ExplainArguments& explain, OptionTable& options) {
  options.summary =
      "Says which input facts, present or absent, leave a program without an answer set.\n"
      "The domain is the atoms that may or may not be given. By default it is every fact and #external atom.";
  options.example = "hexane explain examples/rota.lp --domain=away/2";
  using Question = analysis::Question;
  Question& question = explain.question;
  options.flag("--no-minimize", "Give the reason as resolution finds it",
               [&] { question.size = Question::Size::kAsResolved; });
  options
      .flag("--smallest", "Give a reason with the fewest atoms",
            [&] { question.size = Question::Size::kSmallest; })
      .excluded = {"--no-minimize"};
  options.flag("--all", "List all minimal reasons or repairs", [&] { question.count = 0; }).excluded = {
      "--no-minimize", "--smallest"};
  options
      .value("-n", "K", "List K of them",
             [&](auto& text) { question.count = to_integer<std::uint64_t>("-n", text); })
      .excluded = {"--no-minimize", "--smallest"};
  options.flag("--any-input", "Consider every input in the domain, not only the given one",
               [&] { question.is_for_any_input = true; });
  options
      .flag("--repair", "Give a smallest change of the input that has an answer set",
            [&] { question.kind = Question::Kind::kRepairs; })
      .excluded = {"--no-minimize", "--any-input"};
  const auto check = [&](auto& text) {
    question.kind = Question::Kind::kCheck;
    question.candidate = text;
  };
  options.value("--check", "LITERALS", "Say whether 'a, not b' is a reason, and a minimal one", check)
      .excluded = {"--no-minimize", "--smallest", "--all", "-n", "--any-input", "--repair"};
  options.flag("--verify", "Check each reason and repair on a new grounding first",
               [&] { question.verifies = true; });
  options.value("--grounding", "KIND", "For the whole domain, for the given input, or auto", [&](auto& text) {
    using enum Question::Grounding;
    question.grounding = choose<Question::Grounding>(
        "--grounding", text, {{"auto", kAuto}, {"domain", kDomain}, {"input", kInput}});
  });
}

ExitStatus run_command(const ExplainArguments& arguments, Session& session) {
  analysis::Question question = arguments.question;
  question.wants_advice = !session.arguments.is_json;
  const std::unique_ptr<ExplanationPrinter> printer =
      session.arguments.is_json ? make_explanation_json_printer(session.out, session.context, question)
                                : make_explanation_text_printer(session.out, session.context, question,
                                                                session.terminal.has_colour);
  const analysis::Explanation explanation = explain(question, *printer, session);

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
