#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tools/cli/output_file.hpp"
#include "tools/cli/session.hpp"
#include "tools/explain/explanation_printer.hpp"
#include "tools/explain/step_pictures.hpp"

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
    first_reason_ = first_reason_ ? first_reason_ : reason;
  }

  void on_suggestion(const analysis::Suggestion& suggestion) override {
    session_.set_last_words(nullptr);
    printer_.on_suggestion(suggestion);
    session_.out.flush();
  }

  void on_trying_edits() override {
    session_.set_last_words(nullptr);
    session_.set_activity("trying edits; Ctrl-C prints those found so far");
  }

  void on_optimum(const std::vector<std::int64_t>& costs) override { printer_.on_optimum(costs); }

  void on_cost_range(const std::vector<std::int64_t>& best, const std::vector<std::int64_t>& lower) override {
    session_.set_last_words([this] { printer_.end({.is_interrupted = true}, std::nullopt); },
                            [&] { printer_.on_cost_range(best, lower); });
  }

  const std::optional<analysis::Reason>& first_reason() const { return first_reason_; }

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
  std::optional<analysis::Reason> first_reason_;
};

void draw(const ExplainArguments& arguments, const std::optional<analysis::Reason>& reason,
          const analysis::Explanation& explanation, const grounder::Context& context) {
  DrawnArgument drawn = DrawnArgument::of(reason, explanation);
  drawn.is_plain = arguments.is_plain;
  if (arguments.picture) {
    write_file(*arguments.picture, steps_picture(drawn, context));
  }
  if (arguments.page) {
    write_file(*arguments.page, steps_page(drawn, context));
  }
}

/// hexane never writes to the user's files.
void refuse_to_overwrite_sources(const ExplainArguments& arguments, const Arguments& all) {
  for (const auto& output : {arguments.picture, arguments.page}) {
    for (const auto* files : {&all.files, &all.input_files}) {
      const auto is_output = [&](const std::string& file) {
        std::error_code ignored;
        return std::filesystem::equivalent(*output, file, ignored);
      };
      if (output && std::ranges::any_of(*files, is_output)) {
        throw grounder::InputError(
            {}, fmt::format("'{}' is part of the program, so nothing is drawn into it", output->string()));
      }
    }
  }
}

std::unique_ptr<ExplanationPrinter> make_printer(const ExplainArguments& arguments,
                                                 const analysis::Question& question, Session& session) {
  if (arguments.prints_patch) {
    if (question.kind != analysis::Question::Kind::kSuggestions || session.arguments.is_json) {
      throw grounder::InputError({},
                                 "--diff prints a suggestion as a patch, so it needs --suggest, and no JSON");
    }
    return make_explanation_patch_printer(session.out, session.messages, session.context);
  }
  return session.arguments.is_json
             ? make_explanation_json_printer(session.out, session.context, question)
             : make_explanation_text_printer(session.out, session.context, question,
                                             session.terminal.has_colour, arguments.is_plain);
}

void declare_premises(analysis::Question& question, OptionTable& options) {
  using Kind = analysis::Premise::Kind;
  const auto add_literals = [&question](Kind kind) {
    return [&question, kind](const std::string& text) {
      question.premise = {kind, question.premise ? question.premise->literals + ", " + text : text};
    };
  };
  options.value("--why", "LITERALS", "Explain why every answer set has 'a, not b'",
                add_literals(Kind::kAlways));
  options
      .value("--why-not", "LITERALS", "Explain why no answer set has 'a, not b'", add_literals(Kind::kNever))
      .excluded = {"--why"};
  options
      .flag("--why-not-cheaper", "Explain why no answer set costs less than the optimum",
            [&] { question.premise = {Kind::kNotCheaper}; })
      .excluded = {"--why", "--why-not"};
}

analysis::Explanation explain(const ExplainArguments& arguments, analysis::Question& question,
                              ExplanationPrinter& printer, Session& session) {
  LiveListener listener(printer, session);
  try {
    session.read_program();
    question.domain = session.domain;
    if (const std::optional<double> limit = session.arguments.time_limit_seconds) {
      constexpr double kYear = 365 * 24 * 3600;
      question.deadline = std::chrono::steady_clock::now() +
                          std::chrono::duration_cast<std::chrono::nanoseconds>(std::chrono::duration<double>(
                              std::min(*limit, kYear) - session.clock.seconds()));
    }
    session.set_activity("solving");
  } catch (const solver::Interrupted&) {
    return {.is_interrupted = true};
  }
  analysis::Explanation explanation = session.control.explain(question, listener);
  draw(arguments, listener.first_reason(), explanation, session.context);
  return explanation;
}

}  // namespace

void declare_step_options(analysis::StepLimit& steps, bool& is_plain, OptionTable& options) {
  options.value("--steps", "N", "Give at most N steps for an argument, or all", [&](auto& text) {
    steps.count = text == "all" ? analysis::StepLimit::kAll : to_integer<std::size_t>("--steps", text);
  });
  options.flag("--plain", "Print the program's comments and sentences in place of rules and atoms",
               [&] { is_plain = true; });
}

void declare_options(ExplainArguments& explain, OptionTable& options) {
  options.summary =
      "Says which input facts, present or absent, leave a program without an answer set, and why.\n"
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
  options.flag("--all", "List all minimal reasons, repairs or suggestions", [&] { question.count = 0; })
      .excluded = {"--no-minimize", "--smallest"};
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
  options
      .flag("--suggest", "Give up to three small edits that have an answer set, the likeliest first",
            [&] { question.kind = Question::Kind::kSuggestions; })
      .excluded = {"--no-minimize", "--smallest", "--any-input", "--repair", "--check"};
  options.flag("--diff", "Print the first suggestion as a patch", [&] { explain.prints_patch = true; });
  declare_premises(question, options);
  declare_step_options(question.steps, explain.is_plain, options);
  options
      .value("--svg", "FILE", "Draw the steps of the first reason",
             [&](auto& text) { explain.picture = text; })
      .excluded = {"--repair", "--check", "--suggest"};
  options
      .value("--html", "FILE", "Write them as a page, beside the source",
             [&](auto& text) { explain.page = text; })
      .excluded = {"--repair", "--check", "--suggest"};
  const auto plan = [&](auto& text) {
    question.kind = Question::Kind::kPlan;
    question.plan_name = text;
  };
  options.value("--plan", "FILE", "List all that the atoms of FILE violate, and the nearest answer set", plan)
      .excluded = {"--no-minimize",     "--smallest", "--all",     "-n",    "--any-input",
                   "--repair",          "--check",    "--suggest", "--why", "--why-not",
                   "--why-not-cheaper", "--svg",      "--html"};
  options.flag("--verify", "Check each reason, repair and suggestion on a new grounding first",
               [&] { question.verifies = true; });
  options
      .value("--proof", "FILE", "Write a proof of the first reason, about the program FILE.aspif",
             [&](auto& text) {
               if (question.proof = parse_proof_path(text); question.proof == "-") {
                 throw grounder::InputError({}, "explain --proof writes two files, so it needs a file name");
               }
             })
      .excluded = {"--repair", "--check", "--suggest", "--plan"};
  options.value("--grounding", "KIND", "For the whole domain, for the given input, or auto", [&](auto& text) {
    using enum Question::Grounding;
    question.grounding = choose<Question::Grounding>(
        "--grounding", text, {{"auto", kAuto}, {"domain", kDomain}, {"input", kInput}});
  });
}

ExitStatus run_command(const ExplainArguments& arguments, Session& session) {
  analysis::Question question = arguments.question;
  question.wants_advice = !session.arguments.is_json;
  question.count = arguments.prints_patch ? 1 : question.count;
  refuse_to_overwrite_sources(arguments, session.arguments);
  const std::unique_ptr<ExplanationPrinter> printer = make_printer(arguments, question, session);
  const analysis::Explanation explanation = explain(arguments, question, *printer, session);

  std::optional<Statistics> statistics;
  if (session.arguments.has_statistics) {
    statistics = {.grounding_seconds = explanation.grounding_seconds,
                  .solving_seconds = explanation.solving_seconds,
                  .analysis_seconds =
                      session.clock.seconds() - explanation.grounding_seconds - explanation.solving_seconds,
                  .atoms = explanation.atoms,
                  .rules = explanation.rules,
                  .search = explanation.search,
                  .sources = session.control.sources().statistics(),
                  .unit_evaluations = 1};
  }
  printer->end(explanation, statistics);
  if (question.proof && !explanation.has_proof && !explanation.is_interrupted) {
    session.out.flush();
    session.messages << "hexane: note: there is no reason, so no proof is written\n";
  }
  return explanation.is_interrupted ? kInterrupted : kSuccess;
}

}  // namespace hexane::tools
