#include "tools/control/query.hpp"

#include "grounder/output/syntax_writer.hpp"
#include "grounder/rewrite/variables.hpp"

namespace hexane::tools {
namespace {

/// Below all of the program's own.
constexpr std::int64_t kEvidencePriority = std::numeric_limits<std::int64_t>::min();

}  // namespace

Query::Query(Control& control, solver::Consequence mode, hex::Task task)
    : control_(control), mode_(mode), task_(std::move(task)) {
  using Kind = grounder::ast::Statement::Kind;
  using Mode = hex::Task::OptimisationMode;
  grounder::ast::Program& program = control.text();
  grounder::Context& context = control.context();
  grounder::ast::Statement query = std::exchange(program.query, std::nullopt).value();
  is_ground_ = grounder::Variables(query.body.literals).size() == 0;
  grounder::SyntaxWriter writer({}, context);
  for (const grounder::ast::Literal& literal : query.body.literals) {
    text_ += (text_.empty() ? "" : ", ") + writer.literal(literal);
  }
  std::erase_if(program.statements, [&](const grounder::ast::Statement& statement) {
    return statement.is_weak() ? task_.optimisation == Mode::kIgnore
                               : statement.kind == Kind::kShow && !is_ground_;
  });
  task_.limit.reset();
  task_.projects = false;
  if (is_ground_) {
    // Among the optimal answer sets, this prefers one that is evidence.
    query.kind = Kind::kWeak;
    query.terms = {grounder::ast::Term::of(context.symbols.integer(is_brave() ? -1 : 1), query.location),
                   grounder::ast::Term::of(context.symbols.integer(kEvidencePriority), query.location)};
    task_.optimisation = Mode::kOptimum;
    task_.consequences.reset();
  } else {
    program.shown.emplace();
    task_.optimisation = Mode::kAllOptimal;
    task_.consequences = mode;
  }
  program.statements.push_back(std::move(query));
}

std::optional<Query::Result> Query::answer() {
  control_.ground_once(task_);
  hex::Summary summary;
  try {
    control_.steps().solve(
        task_, [&](const hex::Model& model) { is_ground_ ? take_evidence(model) : take_instances(model); },
        summary);
  } catch (const solver::LimitReached&) {
    return std::nullopt;
  }
  result_.has_answer_set = summary.models > 0;
  return result_;
}

void Query::take_evidence(const hex::Model& model) {
  const bool holds =
      !model.costs.empty() && model.priorities.back() == kEvidencePriority && model.costs.back() != 0;
  result_.evidence.reset();
  if (holds == is_brave()) {
    Atoms& atoms = result_.evidence.emplace();
    model.for_each_symbol(control_.context().symbols,
                          [&](std::string_view text) { atoms.emplace_back(text); });
  }
}

void Query::take_instances(const hex::Model& model) {
  grounder::SymbolTable& symbols = control_.context().symbols;
  std::vector<grounder::Symbol> tuples;
  model.for_each_shown([&](const grounder::ShownSymbol& shown) { tuples.push_back(shown.term); });
  std::ranges::sort(
      tuples, [&](grounder::Symbol a, grounder::Symbol b) { return std::is_lt(symbols.compare(a, b)); });
  result_.instances.clear();
  for (const grounder::Symbol tuple : tuples) {
    Atoms& atoms = result_.instances.emplace_back();
    std::ranges::for_each(symbols.arguments(tuple),
                          [&](grounder::Symbol atom) { atoms.push_back(symbols.to_string(atom)); });
  }
}

}  // namespace hexane::tools
