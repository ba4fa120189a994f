#include "tools/control/incmode.hpp"

#include <boost/algorithm/string/case_conv.hpp>

#include <map>

#include "grounder/rewrite/constants.hpp"

namespace hexane::tools {

Incmode::Incmode(Control& control, hex::Task task)
    : control_(control), task_(std::move(task)), symbols_(control.context().symbols) {
  namespace ast = grounder::ast;
  using grounder::Symbol;
  if (task_.part) {
    throw grounder::InputError(
        {}, "--part cannot go with solving in steps, where each step rests on the result of the last");
  }
  ast::Program& text = control.text();
  grounder::Constants constants(text.constants, control.context());
  for (const ast::ConstantDefinition& definition : text.constants) {
    const std::string_view name = symbols_.text(definition.name);
    const Symbol value = constants.in_term(Symbol::constant(definition.name), definition.location);
    if ((name == "imin" || name == "imax") && !value.is_integer()) {
      throw grounder::InputError(definition.location, fmt::format("{} must be a number of steps", name));
    }
    if (name == "imin") {
      fewest_ = symbols_.value(value);
    } else if (name == "imax") {
      most_ = symbols_.value(value);
    } else if (name == "istop") {
      const std::map<std::string, Result> results{
          {"SAT", Result::kSatisfiable}, {"UNSAT", Result::kUnsatisfiable}, {"UNKNOWN", Result::kUnknown}};
      std::string word = boost::to_upper_copy(symbols_.to_string(value));
      std::erase(word, '"');
      if (!results.contains(word)) {
        throw grounder::InputError(definition.location, R"(istop must be "SAT", "UNSAT" or "UNKNOWN")");
      }
      final_ = results.at(word);
    }
  }

  const grounder::Location location = text.incmode.value();
  const grounder::Name time = symbols_.intern("t");
  const Symbol query = symbols_.function(symbols_.intern("query"), std::array{Symbol::constant(time)});
  const ast::Statement declaration{
      .kind = ast::Statement::Kind::kExternal,
      .head = {{.literal = {{.terms = {ast::Term::of(query, location)}}}}},
      .terms = {ast::Term::of(Symbol::constant(symbols_.intern("false")), location)},
      .location = location};
  text.parts.push_back({symbols_.intern("check"), {time}, {}, {declaration}});
}

std::int64_t Incmode::run(const std::function<std::optional<hex::Summary>()>& solve) {
  Steps& steps = control_.steps();
  grounder::Literal query = grounder::kFalse;
  std::int64_t step = 0;
  for (bool is_final = false; (!most_ || step < *most_) && (!is_final || step < fewest_); ++step) {
    const std::vector time{symbols_.integer(step)};
    steps.release_external(query);
    control_.ground(
        std::array{step == 0 ? PartCall{symbols_.intern("base")} : PartCall{symbols_.intern("step"), time},
                   PartCall{symbols_.intern("check"), time}},
        task_);
    query = steps.literal_of(symbols_.function(symbols_.intern("query"), time));
    steps.assign_external(query, Steps::Value::kAssumedTrue);
    if (const std::optional<hex::Summary> summary = solve()) {
      const Result without_model = summary->is_exhausted ? Result::kUnsatisfiable : Result::kUnknown;
      is_final = (summary->models > 0 ? Result::kSatisfiable : without_model) == final_;
    }
  }
  return step;
}

std::int64_t unroll_incmode(Control& control, bool may_solve) {
  const grounder::Location directive = control.text().incmode.value();
  const hex::Task task{.optimisation = hex::Task::OptimisationMode::kIgnore};
  Steps& steps = control.steps();
  Incmode incmode(control, task);
  if (!may_solve && !incmode.has_last_step()) {
    throw grounder::InputError(
        directive, "only solving can tell how many steps this needs; say how many to print with -c imax=N");
  }
  const std::int64_t count = incmode.run([&]() -> std::optional<hex::Summary> {
    if (!may_solve) {
      steps.end_step();
      return std::nullopt;
    }
    hex::Summary summary;
    steps.solve(task, [](const hex::Model& /*model*/) {}, summary);
    return summary;
  });
  if (count == 0) {
    throw grounder::InputError(directive, "imax allows no step at all");
  }
  return count - 1;
}

}  // namespace hexane::tools
