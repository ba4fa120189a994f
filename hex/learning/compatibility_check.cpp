#include "hex/learning/compatibility_check.hpp"

#include <algorithm>
#include <ranges>
#include <shared_mutex>
#include <utility>

namespace hexane::hex {

using solver::Literal;

namespace {

std::vector<Literal> assigned_literals(solver::Literals literals, const solver::Assignment& assignment) {
  std::vector<Literal> assigned;
  for (const Literal literal : literals) {
    if (assignment.is_assigned(literal)) {
      assigned.push_back(assignment.as_assigned(literal));
    }
  }
  return assigned;
}

}  // namespace

void CompatibilityCheck::attach(solver::Solver& solver, std::vector<grounder::CallLiterals> calls,
                                const grounder::GroundProgram& program, SourceRegistry& sources) {
  if (calls.empty()) {
    return;
  }
  const std::scoped_lock lock(sources.mutex());
  auto check = std::make_unique<CompatibilityCheck>();
  check->learning_ = sources.options().learning;
  check->readers_.resize(solver.assignment().variable_count());
  for (grounder::CallLiterals& literals : calls) {
    const grounder::SourceCall& ground = program.calls[literals.call];
    check->add(ground, std::move(literals), sources, solver);
  }
  solver.add_propagator(std::move(check));
}

void CompatibilityCheck::add(const grounder::SourceCall& ground, grounder::CallLiterals literals,
                             SourceRegistry& sources, solver::Solver& solver) {
  Call& call =
      calls_.emplace_back(Call{.about = {sources, sources[ground.use], ground, std::move(literals), {}}});
  for (const grounder::NamedLiteral& input : ground.input_atoms) {
    call.about.atoms.push_back({input.name, Truth::kUnknown, input.literal == grounder::kTrue});
  }
  readers_[solver::kTrue.variable()].push_back(&call);
  for (const Literal input : call.about.literals.inputs) {
    if (std::vector<Call*>& readers = readers_[input.variable()];
        readers.empty() || readers.back() != &call) {
      readers.push_back(&call);
    }
  }
  call.functions = learning_functions_for(call.about);
  std::ranges::for_each(call.functions, [&](const auto& function) { function->prepare(solver); });
}

bool CompatibilityCheck::has_all_inputs(Call& call, const solver::Assignment& assignment) {
  const std::vector<Literal>& inputs = call.about.literals.inputs;
  for (std::size_t tried = 0; tried < inputs.size(); ++tried) {
    if (!assignment.is_assigned(inputs[call.open_input])) {
      return false;
    }
    call.open_input = (call.open_input + 1) % inputs.size();
  }
  return true;
}

void CompatibilityCheck::propagate(solver::Solver& solver) {
  const solver::Assignment& assignment = solver.assignment();
  for (; seen_ < assignment.size(); ++seen_) {
    if (const solver::Variable variable = assignment.trail()[seen_].variable(); variable < readers_.size()) {
      std::ranges::for_each(readers_[variable], [&](Call* call) { note_news(*call); });
    }
  }
  std::swap(due_, with_news_);
  with_news_.clear();
  for (Call* call : due_) {
    call->has_news = false;
    if (has_all_inputs(*call, assignment)) {
      if (learning_.input_output) {
        evaluate(*call, solver);
      }
    } else if (learning_.partial_evaluation && call->about.use.properties.gives_partial_answers &&
               call->partial_pace.is_due()) {
      call->partial_pace.note(evaluate(*call, solver));
    }
  }
}

void CompatibilityCheck::note_news(Call& call) {
  if (!std::exchange(call.has_news, true)) {
    with_news_.push_back(&call);
  }
}

// The nogoods from `propagate` may have been deleted since.
void CompatibilityCheck::check(solver::Solver& solver) {
  for (Call& call : calls_) {
    evaluate(call, solver);
  }
}

void CompatibilityCheck::backtrack(const solver::Assignment& assignment) {
  seen_ = std::min(seen_, assignment.size());
}

bool CompatibilityCheck::evaluate(Call& call, solver::Solver& solver) {
  SourceRegistry& sources = call.about.sources;
  if (sources.runs_in_parallel(call.about.use)) {
    const std::shared_lock lock(sources.mutex());
    return ask_and_teach(call, solver);
  }
  const std::scoped_lock lock(sources.mutex());
  return ask_and_teach(call, solver);
}

bool CompatibilityCheck::ask_and_teach(Call& call, solver::Solver& solver) {
  const solver::Assignment& assignment = solver.assignment();
  SolverCall& about = call.about;
  bool is_new_query = !call.answer;
  bool is_partial = false;
  for (std::size_t input = 0; input < about.atoms.size(); ++input) {
    const Literal literal = about.literals.inputs[input];
    const Truth if_assigned = assignment.is_true(literal) ? Truth::kYes : Truth::kNo;
    const Truth truth = assignment.is_assigned(literal) ? if_assigned : Truth::kUnknown;
    is_new_query |= std::exchange(about.atoms[input].truth, truth) != truth;
    is_partial |= truth == Truth::kUnknown;
  }
  if (is_new_query) {
    call.answer = about.ask(about.atoms);
    bool has_taught = false;
    std::ranges::for_each(
        call.functions, [&](const auto& function) { has_taught |= function->observe(*call.answer, solver); });
    // The source's own nogoods are shorter than ours, so they get the first chance.
    if (has_taught) {
      note_news(call);
      return true;
    }
  }
  return correct_outputs(call, is_partial, solver);
}

bool CompatibilityCheck::correct_outputs(Call& call, bool is_partial, solver::Solver& solver) {
  // A nogood for each output may take inputs times outputs. Beyond this, the outputs share one reason.
  constexpr std::size_t kMostWork = 2'000'000;
  constexpr std::size_t kWorkPerOutput = 8;
  const solver::Assignment& assignment = solver.assignment();
  SolverCall& about = call.about;
  std::size_t work = 0;
  bool is_violated = false;
  std::vector<Literal> implied;
  for (std::size_t output = 0; output < about.ground.outputs.size(); ++output) {
    const Truth truth = call.answer->truth_of(about.ground.outputs[output].tuple);
    const Literal right = about.literals.outputs[output].with_sign(truth == Truth::kYes);
    if ((truth == Truth::kUnknown && is_partial) || assignment.is_true(right)) {
      continue;
    }
    if (work > kMostWork + kWorkPerOutput * output && (is_violated || !assignment.is_false(right))) {
      implied.push_back(right);
      continue;
    }
    is_violated = is_violated || assignment.is_false(right);
    Lesson lesson{output, truth == Truth::kYes, {}};
    call.functions.front()->refine(lesson);
    work += 1 + lesson.inputs.size();
    std::ranges::for_each(call.functions | std::views::drop(1),
                          [&](const auto& function) { function->refine(lesson); });
    std::vector<Literal> nogood = std::move(lesson.conditions);
    nogood.push_back(~right);
    for (const std::uint32_t input : lesson.inputs) {
      nogood.push_back(assignment.as_assigned(about.literals.inputs[input]));
    }
    about.teach(nogood, solver);
  }
  if (!implied.empty() && !is_violated) {
    solver.imply(implied, assigned_literals(about.literals.inputs, assignment));
  }
  return work > 0;
}

}  // namespace hexane::hex
