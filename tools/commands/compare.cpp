#include <algorithm>
#include <string>
#include <vector>

#include "tools/cli/session.hpp"
#include "tools/compare/verdict_printers.hpp"
#include "tools/explain/patch.hpp"
#include "tools/printers/quoting.hpp"

namespace hexane::tools {
namespace {

constexpr std::size_t kUsualNumberOfMends = 3;

void refuse_misuse(const CompareArguments& compare, const Arguments& arguments) {
  const auto refuse_if = [](bool is_wrong, const std::string& message) {
    if (is_wrong) {
      throw grounder::InputError({}, message);
    }
  };
  refuse_if(compare.prints_patch && (!compare.suggests || arguments.is_json),
            "--diff prints a suggestion as a patch, so it needs --suggest, and no JSON");
  refuse_if(compare.count && !compare.suggests, "-n is the number of suggestions, so it needs --suggest");
  refuse_if(compare.options.hides_reference && (arguments.has_profile || arguments.has_statistics),
            "--profile and --stats would tell of the reference, so they cannot go with --hide-reference");
}

/// All scripts share one interpreter, where the functions of one would replace those of another.
void pool_scripts(const Comparison& comparison, grounder::ast::Program& program) {
  for (const std::vector<grounder::ast::Script>& scripts : comparison.scripts()) {
    if (program.scripts.empty()) {
      program.scripts = scripts;
    } else if (!std::ranges::equal(program.scripts, scripts, {}, &grounder::ast::Script::code,
                                   &grounder::ast::Script::code)) {
      throw grounder::InputError(
          program.scripts.front().directive,
          "the reference or an input has another #script, and their functions would replace each other; "
          "give both programs the same one, or put it into the inputs");
    }
  }
}

void print(const analysis::Verdict& verdict, const CompareArguments& compare,
           const std::optional<Statistics>& statistics, Session& session) {
  if (session.arguments.is_json) {
    print_verdict_json(verdict, statistics, session.context, session.out);
    return;
  }
  if (!compare.prints_patch) {
    print_verdict(
        verdict, compare.resolved_options(),
        {session.context, session.terminal.has_colour, compare.is_plain, compare.options.steps.is_all()},
        session.out);
  } else if (verdict.suggestions.empty()) {
    session.messages << (verdict.result() == analysis::Verdict::Result::kSame
                             ? "There is nothing to patch: the result is SAME.\n"
                             : "No few edits were found that make the two the same.\n");
  } else {
    session.messages << printable(verdict.suggestions[0].text()) << '\n';
    session.out << make_patch(verdict.suggestions[0].rewrites, session.context.files);
  }
  if (statistics) {
    print_statistics(*statistics, compare.prints_patch ? session.messages : session.out);
  }
}

void run_comparison(const CompareArguments& compare, analysis::Verdict& verdict, Session& session) {
  // Another thread may have to print it, if the search is slow to stop at a limit.
  const auto on_news = [&] {
    analysis::Verdict so_far = verdict;
    so_far.is_interrupted = true;
    session.set_last_words(
        [&compare, &session, so_far] { print(so_far, compare, std::nullopt, session); },
        [&] { session.status_of_last_words = verdict.disagreements.empty() ? kInterrupted : kDifferent; });
  };
  on_news();
  Comparison comparison(compare.reference, compare.inputs, compare.resolved_options(),
                        session.arguments.files, session.control);
  session.read_files([&] { pool_scripts(comparison, session.control.text()); });
  if (session.scripts && session.scripts->has_main()) {
    throw grounder::InputError(session.control.text().scripts.front().directive,
                               "compare needs a program that is grounded at once, but this script's main() "
                               "decides on it while it solves");
  }
  session.set_activity("comparing");
  comparison.run(verdict, on_news);
}

}  // namespace

analysis::CompareOptions CompareArguments::resolved_options() const {
  analysis::CompareOptions resolved = options;
  resolved.suggestions = suggests ? count.value_or(kUsualNumberOfMends) : 0;
  resolved.suggestions = suggests && count == 0 ? ~std::size_t{0} : resolved.suggestions;
  return resolved;
}

void declare_options(CompareArguments& compare, OptionTable& options) {
  options.summary =
      "Says whether a program has the answer sets of a reference, such as a model solution, and if not, "
      "why.\n"
      "It exits with 0 for SAME, with 2 for DIFFERENT, and at the time limit with 1 for UNKNOWN.";
  options.example = "hexane compare submission.lp --against=model.lp --on=input1.lp --on=input2.lp";
  options.value("--against", "FILE", "Read FILE as the reference, or as a part of it",
                [&](auto& text) { compare.reference.push_back({text}); });
  options.value("--on", "FILE", "Add FILE to both, as a test of its own",
                [&](auto& text) { compare.inputs.push_back({text}); });
  options.value("--domain", "ATOMS", "Test with every subset of these too: p/2, 'p(1..3)' or 'p(X) : q(X)'",
                [&](auto& text) { compare.options.domain.push_back(text); });
  options.value(
      "--show", "p/N", "Compare this predicate, in place of those that the reference shows",
      [&](auto& text) { std::ranges::copy(split(text), std::back_inserter(compare.options.shown)); });
  options.flag("--allow-fewer",
               "Let the program lack answer sets, as long as it has one wherever the reference has",
               [&] { compare.options.allows_fewer = true; });
  options.flag("--hide-reference", "Quote only the comments of the reference",
               [&] { compare.options.hides_reference = true; });
  options.flag("--suggest", "Give up to three ways to make the two the same by a few edits",
               [&] { compare.suggests = true; });
  options.value("-n", "K", "Give up to K of them",
                [&](auto& text) { compare.count = to_integer<std::size_t>("-n", text); });
  options.flag("--diff", "Print the first suggestion as a patch", [&] { compare.prints_patch = true; });
  declare_step_options(compare.options.steps, compare.is_plain, options);
}

ExitStatus run_command(const CompareArguments& arguments, Session& session) {
  refuse_misuse(arguments, session.arguments);
  analysis::Verdict verdict;
  try {
    run_comparison(arguments, verdict, session);
  } catch (const solver::Interrupted&) {
    verdict.is_interrupted = true;
  }
  session.set_last_words(nullptr);
  std::optional<Statistics> statistics;
  if (session.arguments.has_statistics) {
    statistics = {.analysis_seconds = session.clock.seconds(),
                  .sources = session.control.sources().statistics()};
  }
  print(verdict, arguments, statistics, session);
  return std::array{kInterrupted, kSuccess, kDifferent}.at(static_cast<std::size_t>(verdict.result()));
}

}  // namespace hexane::tools
