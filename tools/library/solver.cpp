#include "tools/library/contents.hpp"

namespace hexane {

struct Solver::State {
  tools::Steps& steps() { return control.steps(); }

  grounder::Symbol term(const std::string& text) { return library::term_of(text, control.context().symbols); }
  grounder::Literal atom(const std::string& text) { return steps().literal_of(term(text)); }
  void run(const std::function<void()>& job) { library::run(control, job); }

  bool solve(const OnItemised& on_answer_set, const std::vector<std::pair<std::string, bool>>& assumptions,
             bool itemises) {
    hex::Summary summary;
    run([&] {
      std::vector<grounder::Literal> literals;
      std::ranges::for_each(
          assumptions, [&](const auto& one) { literals.push_back(atom(one.first).with_sign(one.second)); });
      control.solve(
          library::all_best_answer_sets(),
          [&](const hex::Model& model) { library::pass_on(model, control, on_answer_set, itemises); },
          summary, {.assumptions = literals});
    });
    return summary.models > 0;
  }

  Report report(const analysis::Question& question) {
    Report result;
    run([&] { result = library::report(question, &tools::Control::explain_steps, control); });
    return result;
  }

  tools::Control control;
};

Solver::Solver(const Program& program) : state_(std::make_unique<State>()) {
  state_->run([&] { program.contents_->add_to(state_->control); });
}

Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;
Solver::~Solver() = default;

void Solver::add(std::string text, std::string name) {
  state_->run([&] { library::add_text(std::move(name), std::move(text), state_->control); });
}

void Solver::ground(const std::string& part, const Terms& arguments) {
  state_->run([&] {
    tools::PartCall call{state_->control.context().symbols.intern(part)};
    std::ranges::for_each(arguments,
                          [&](const std::string& text) { call.arguments.push_back(state_->term(text)); });
    state_->control.ground({&call, 1}, library::all_best_answer_sets());
  });
}

void Solver::assign_external(const std::string& atom, std::optional<bool> truth) {
  using enum tools::Steps::Value;
  const auto assumed = truth == true ? kAssumedTrue : kAssumedFalse;
  state_->run([&] { state_->steps().assign_external(state_->atom(atom), truth ? assumed : kFree); });
}

void Solver::release_external(const std::string& atom) {
  state_->run([&] { state_->steps().release_external(state_->atom(atom)); });
}

void Solver::add_propagator(std::string name, std::shared_ptr<Propagator> propagator) {
  if (!propagator) {
    throw Error("the propagator '" + name + "' is null");
  }
  state_->control.propagators().push_back(
      library::adapted(std::move(name), std::move(propagator), state_->control));
}

bool Solver::solve(const std::function<bool(const AnswerSet&)>& on_answer_set,
                   const std::vector<std::pair<std::string, bool>>& assumptions) {
  return state_->solve(library::without_items(on_answer_set), assumptions, false);
}

bool Solver::itemise(const OnItemised& on_answer_set,
                     const std::vector<std::pair<std::string, bool>>& assumptions) {
  return state_->solve(on_answer_set, assumptions, true);
}

Report Solver::report(const Question& question) {
  return state_->report(library::translated(question));
}

Report Solver::check_plan(const std::string& atoms) {
  return state_->report(library::about_plan(atoms));
}

Explanation Solver::ask(const Question& question) {
  Explanation result;
  state_->run([&] { result = library::answer(question, &tools::Control::explain_steps, state_->control); });
  return result;
}

std::optional<std::string> Solver::prove(const std::string& path) {
  std::optional<std::string> claim;
  state_->run([&] { claim = state_->control.prove(path, true); });
  return claim;
}

Explanation Solver::prove_reason(const Question& question, const std::string& path) {
  Explanation result;
  state_->run(
      [&] { result = library::answer(question, &tools::Control::explain_steps, state_->control, {}, path); });
  return result;
}

std::uint64_t Solver::ground_rule_count() const {
  return state_->control.statistics().rules;
}

}  // namespace hexane
