#include <algorithm>

#include "tools/library/contents.hpp"

// A `Control` uses its program up, so each question gets a new one.
namespace hexane {

Program::Program() : contents_(std::make_unique<Contents>()) {}
Program::Program(Program&& other) noexcept = default;
Program& Program::operator=(Program&& other) noexcept = default;
Program::~Program() = default;

void Program::load(const std::string& path) {
  try {
    add(grounder::read_file(path), path);
  } catch (const grounder::InputError& error) {
    throw Error(error.what());
  }
}

void Program::add(std::string text, std::string name) {
  contents_->texts.emplace_back(std::move(name), std::move(text));
}

void Program::add_source(std::string name, std::vector<InputKind> inputs, std::size_t output_arity,
                         SourceFunction function) {
  hex::Declaration declaration{.name = std::move(name), .output_arity = output_arity};
  std::ranges::transform(std::move(inputs), std::back_inserter(declaration.inputs), [](InputKind kind) {
    return kind == InputKind::kTerm ? hex::InputKind::kTerm : hex::InputKind::kPredicate;
  });
  contents_->sources.emplace_back(std::move(declaration), std::move(function));
}

bool Program::solve(const std::function<bool(const AnswerSet&)>& on_answer_set) const {
  return contents_->solve(library::without_items(on_answer_set), false);
}

bool Program::itemise(const OnItemised& on_answer_set) const {
  return contents_->solve(on_answer_set, true);
}

Report Program::report(const Question& question) const {
  return contents_->report(library::translated(question));
}

Report Program::check_plan(const std::string& atoms) const {
  return contents_->report(library::about_plan(atoms));
}

Report Program::Contents::report(const analysis::Question& question) const {
  tools::Control control;
  Report result;
  library::run(control, [&] {
    add_to(control);
    result = library::report(question, &tools::Control::explain, control);
  });
  return result;
}

bool Program::Contents::solve(const OnItemised& on_answer_set, bool itemises) const {
  tools::Control control;
  hex::Summary summary;
  library::run(control, [&] {
    add_to(control);
    control.ground_once(library::all_best_answer_sets(), itemises);
    control.steps().solve(
        library::all_best_answer_sets(),
        [&](const hex::Model& model) { library::pass_on(model, control, on_answer_set, itemises); }, summary);
  });
  return summary.models > 0;
}

std::optional<Reason> Program::explain(const std::vector<std::string>& domain) const {
  const std::vector<Explanation::Argument> reasons = contents_->answer({.domain = domain}, {0}).reasons;
  return reasons.empty() ? std::nullopt : std::optional(reasons.front().reason);
}

Explanation Program::ask(const Question& question) const {
  return contents_->answer(question, {});
}

Explanation Program::prove_reason(const Question& question, const std::string& path) const {
  return contents_->answer(question, {}, path);
}

std::optional<std::string> Program::prove(const std::string& path) const {
  tools::Control control;
  std::optional<std::string> claim;
  library::run(control, [&] {
    contents_->add_to(control);
    claim = control.prove(path, false);
  });
  return claim;
}

Explanation Program::Contents::answer(const Question& question, analysis::StepLimit steps,
                                      const std::optional<std::string>& proof) const {
  tools::Control control;
  Explanation result;
  library::run(control, [&] {
    add_to(control);
    result = library::answer(question, &tools::Control::explain, control, steps, proof);
  });
  return result;
}

}  // namespace hexane
