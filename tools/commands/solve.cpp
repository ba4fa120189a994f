#include "tools/cli/scripts.hpp"
#include "tools/commands/query_output.hpp"
#include "tools/commands/solve_output.hpp"
#include "tools/control/aspif_steps.hpp"
#include "tools/control/incmode.hpp"

namespace hexane::tools {
namespace {

hex::Summary call_solver(const hex::Task& task, Steps& steps, SolveOutput& output, hex::Call call = {},
                         hex::ProofWriter* writer = nullptr) {
  hex::Summary& summary = output.begin_call(task);
  const auto on_model = [&](const hex::Model& model) {
    if (writer != nullptr) {
      writer->on_model(model, task);
    }
    output.on_model(model);
  };
  try {
    steps.solve(task, on_model, summary, std::move(call));
  } catch (const solver::LimitReached&) {
    // As in clingo, this is an ordinary end with an open result.
    summary.is_exhausted = false;
  }
  output.end_call();
  return summary;
}

bool has_steps_in_aspif(Session& session) {
  const auto file = session.control.text().aspif_file;
  return file && grounder::has_several_steps(session.context.files.text(*file));
}

void refuse_unprovable_run(Session& session) {
  const grounder::ast::Program& text = session.control.text();
  if ((session.scripts && session.scripts->has_main()) || text.incmode || has_steps_in_aspif(session)) {
    throw grounder::InputError(
        {},
        "--proof cannot go with solving in steps, since a proof is about one ground program; 'hexane explain "
        "--proof' and Control.prove write one for all steps so far");
  }
  if (text.query) {
    throw grounder::InputError({},
                               "--proof cannot go with a query; 'hexane explain --why=ATOM --proof' proves "
                               "that an atom always holds");
  }
}

void solve_with_proof(const SolveArguments& arguments, const std::filesystem::path& path, Session& session,
                      SolveOutput& output) {
  Control& control = session.control;
  const hex::Task task = output.task();
  const bool is_for_dimacs = control.text().dimacs_file.has_value();
  hex::ProofWriter writer = path == "-" ? hex::ProofWriter(session.out, is_for_dimacs)
                                        : hex::ProofWriter(path, session.context.files, is_for_dimacs);
  output.prepare(session.check_program());
  control.ground_once(task, arguments.itemises_costs, &writer);
  const hex::Summary summary = call_solver(task, control.steps(), output, {}, &writer);
  if (!writer.finish(control.steps().program(), summary, control.sources(), control.environment().options)) {
    session.out.flush();
    session.messages << "hexane: note: no proof is written, since the search has found neither an optimum "
                        "nor that there is no answer set\n";
  }
}

void solve_program(const SolveArguments& arguments, Session& session, SolveOutput& output) {
  Control& control = session.control;
  const hex::Task task = output.task();
  if (session.scripts && session.scripts->has_main()) {
    output.prepare(control.text());
    session.scripts->run_main(task, &output);
  } else if (has_steps_in_aspif(session)) {
    AspifSteps steps(control, false);
    for (const grounder::AspifStep& step :
         grounder::read_aspif_steps(control.text().aspif_file.value(), session.context)) {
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
    if (arguments.proof) {
      refuse_unprovable_run(session);
    }
    if (program.query && !program.incmode && !(session.scripts && session.scripts->has_main())) {
      return answer_query(arguments, session);
    }
    if (arguments.query_mode && !program.query) {
      throw grounder::InputError(
          {}, "--query-brave and --query-cautious need a program that ends in a query, such as 'p(X)?'");
    }
    arguments.proof ? solve_with_proof(arguments, *arguments.proof, session, output)
                    : solve_program(arguments, session, output);
  } catch (const solver::Interrupted&) {
    return output.finish(true);
  }
  return output.finish(false);
}

}  // namespace hexane::tools
