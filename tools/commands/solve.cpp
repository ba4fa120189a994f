#include "tools/cli/scripts.hpp"
#include "tools/commands/query_output.hpp"
#include "tools/commands/solve_output.hpp"
#include "tools/control/aspif_steps.hpp"
#include "tools/control/incmode.hpp"

namespace hexane::tools {
namespace {

hex::Summary call_solver(const hex::Task& task, Steps& steps, SolveOutput& output, hex::Call call = {}) {
  hex::Summary& summary = output.begin_call(task);
  try {
    steps.solve(task, [&](const hex::Model& model) { output.on_model(model); }, summary, std::move(call));
  } catch (const solver::LimitReached&) {
    // As in clingo, this is an ordinary end with an open result.
    summary.is_exhausted = false;
  }
  output.end_call();
  return summary;
}

void solve_program(const SolveArguments& arguments, Session& session, SolveOutput& output) {
  Control& control = session.control;
  const hex::Task task = output.task();
  if (session.scripts && session.scripts->has_main()) {
    output.prepare(control.text());
    session.scripts->run_main(task, &output);
  } else if (const auto file = control.text().aspif_file;
             file && grounder::has_several_steps(session.context.files.text(*file))) {
    AspifSteps steps(control, false);
    for (const grounder::AspifStep& step : grounder::read_aspif_steps(*file, session.context)) {
      const std::vector<grounder::Literal> assumptions = steps.add(step);
      call_solver(task, control.steps(), output, {.assumptions = assumptions});
    }
  } else if (control.text().incmode) {
    output.prepare(control.text());
    Incmode(control, task).run([&] { return call_solver(task, control.steps(), output); });
  } else {
    output.prepare(session.check_program());
    control.ground_once(task, arguments.itemises_costs);
    call_solver(task, control.steps(), output);
  }
}

}  // namespace

ExitStatus run_command(const SolveArguments& arguments, Session& session) {
  SolveOutput output(arguments, session);
  try {
    session.read_files();
    const grounder::ast::Program& program = session.control.text();
    if (arguments.itemises_costs && (program.query || program.aspif_file || program.dimacs_file)) {
      throw grounder::InputError({}, "--costs cannot go with a query, nor with a program in aspif or DIMACS");
    }
    if (program.query && !program.incmode && !(session.scripts && session.scripts->has_main())) {
      return answer_query(arguments, session);
    }
    if (arguments.query_mode && !program.query) {
      throw grounder::InputError(
          {}, "--query-brave and --query-cautious need a program that ends in a query, such as 'p(X)?'");
    }
    solve_program(arguments, session, output);
  } catch (const solver::Interrupted&) {
    return output.finish(true);
  }
  return output.finish(false);
}

}  // namespace hexane::tools
