#include "tools/cli/session.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "grounder/tables/table_facts.hpp"
#include "tools/control/incmode.hpp"

namespace hexane::tools {

Session::Session(const Arguments& its_arguments, std::string its_input, std::ostream& results,
                 std::ostream& errors, Terminal its_terminal, std::stop_token stop)
    : arguments(its_arguments),
      standard_input(std::move(its_input)),
      terminal(its_terminal),
      control(
          {.search = {.seed = arguments.seed, .stop = std::move(stop), .techniques = arguments.techniques},
           .strategy = arguments.strategy,
           .sources = arguments.source_options,
           .profile = arguments.has_profile ? &profile : nullptr}),
      progress(terminal.has_messages ? std::make_unique<ProgressLine>(errors, context) : nullptr),
      out(progress && terminal.has_output ? progress->beside(results) : results),
      messages(progress ? progress->beside(errors) : errors) {
  context.warning_kinds = arguments.warnings;
  if (arguments.warnings.has_any()) {
    context.on_warning = [this](grounder::Location location, const std::string& message) {
      messages << context.files.format(location, "warning", message);
    };
  }
}

void Session::set_last_words(std::function<void()> words, const std::function<void()>& change) {
  const std::scoped_lock lock(last_words_mutex);
  last_words = nullptr;
  change();
  last_words = std::move(words);
}

void Session::set_activity(std::string activity) const {
  if (progress) {
    progress->set_activity(std::move(activity));
  }
}

void Session::read_files(const std::function<void()>& before_scripts) {
  solver::throw_if_stopped(context.stop);  // the standard input may be cut short
  load_plugins(arguments.plugins, control.sources());
  grounder::ErrorList errors;
  const auto read = [&](const std::string& file) {
    std::uint32_t number = 0;
    errors.attempt([&] {
      number = file == "-" ? control.add_text("<stdin>", std::exchange(standard_input, {}))
                           : control.add_file(file);
    });
    return number;
  };
  for (const std::string& definition : arguments.constants) {
    errors.attempt([&] { control.add_constant(definition); });
  }
  if (arguments.files.size() == 1 && application == nullptr && arguments.tables.empty() &&
      (std::holds_alternative<SolveArguments>(arguments.command) ||
       std::holds_alternative<GroundArguments>(arguments.command))) {
    control.allow_aspif();
  }
  if (application == nullptr) {
    std::ranges::for_each(arguments.files, read);
  }
  for (const auto& table : arguments.tables) {
    errors.attempt([&] { grounder::add_rows_as_facts(table.first, table.second, control.text(), context); });
  }
  domain.patterns = arguments.domain_patterns;
  std::ranges::transform(arguments.input_files, std::back_inserter(domain.input_files), read);
  errors.throw_if_any();
  before_scripts();
  scripts = application == nullptr ? run_scripts(*this) : application->start(*this);
}

grounder::ast::Program& Session::read_program(bool may_solve) {
  read_files();
  if (scripts && scripts->has_main()) {
    if (!may_solve) {
      throw grounder::InputError(
          control.text().scripts.front().directive,
          "this command prints one program, but the script's main() decides on it while it solves");
    }
    scripts->run_main({}, nullptr);
    control.steps();  // even without a batch, the program is what main() has grounded
  } else if (control.text().incmode) {
    const std::int64_t last = unroll_incmode(control, may_solve);
    if (may_solve && context.warns_of(grounder::Warning::kOther)) {
      messages << fmt::format("hexane: note: this is about the last step, with query({})\n", last);
    }
  }
  return check_program();
}

grounder::ast::Program& Session::check_program() {
  grounder::ast::Program& program = control.program(domain.patterns.empty());
  set_activity("working");
  return program;
}

}  // namespace hexane::tools
