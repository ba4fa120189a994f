#include "analysis/explanation_steps/telling/instance_writer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "analysis/explanation_steps/instances/expressions.hpp"
#include "grounder/output/syntax_writer.hpp"
#include "grounder/symbols/theory_atom.hpp"

namespace hexane::analysis::steps {

using grounder::joined;
using grounder::spelling;

std::string source_text(const SourceAtom& source, std::vector<std::string> inputs, const std::string& outputs,
                        const SymbolTable& symbols) {
  if (!source.query) {
    return fmt::format("&{}[{}]({})", symbols.text(source.source), fmt::join(inputs, ","), outputs);
  }
  const std::vector<bool>& signs = source.query->signs;
  const std::size_t passed = inputs.size() - signs.size();
  std::vector<std::string> literals;
  for (std::size_t position = 0; position < signs.size(); ++position) {
    literals.push_back((signs[position] ? "" : "not ") + inputs[passed + position]);
  }
  inputs.resize(passed);
  inputs.insert(inputs.begin(), symbols.to_string(source.query->subprogram));
  return fmt::format("&{}[{}]({})", source.query->is_brave ? "brave" : "cautious", fmt::join(inputs, ","),
                     fmt::join(literals, ", "));
}

std::string InstanceWriter::operand(const Expression& expression) const {
  const std::string text = term(expression);
  const bool is_compound =
      expression.kind == Expression::Kind::kOperation && expression.arguments.size() == 2;
  return is_compound || text.starts_with('-') || text.find("..") != std::string::npos ? "(" + text + ")"
                                                                                      : text;
}

std::string InstanceWriter::term(const Expression& expression) const {
  if (expression.kind == Expression::Kind::kOperation) {
    const std::vector<Expression>& operands = expression.arguments;
    if (expression.operation == grounder::Operator::kNegate) {
      return "-" + operand(operands[0]);
    }
    if (operands.size() == 1) {
      return grounder::describe_operation(expression.operation, term(operands[0]), "");
    }
    std::string sign = grounder::describe_operation(expression.operation, "", "");
    std::erase(sign, ' ');
    return operand(operands[0]) + sign + operand(operands[1]);
  }
  if (const Symbol value = value_of(expression, bindings_, symbols_); !value.is_none()) {
    return symbols_.to_string(value);
  }
  if (expression.kind == Expression::Kind::kFunction) {
    const bool is_singleton = expression.name == grounder::kEmptyName && expression.arguments.size() == 1;
    return fmt::format("{}({}{})", symbols_.text(expression.name), terms(expression.arguments),
                       is_singleton ? "," : "");
  }
  const SlotName& name = (*schema_.slots)[expression.slot];
  if (name.written.empty()) {
    return name.variable == grounder::kEmptyName ? "_" : std::string(symbols_.text(name.variable));
  }
  return joined(name.written, "..", [&](const Expression& part) {
    const Symbol value = value_of(part, bindings_, symbols_);
    return value.is_none() ? term(part) : symbols_.to_string(value);
  });
}

std::string InstanceWriter::terms(std::span<const Expression> expressions) const {
  return joined(expressions, ",", [&](const Expression& one) { return term(one); });
}

Symbol InstanceWriter::as_symbol(const Expression& expression) const {
  if (const Symbol value = value_of(expression, bindings_, symbols_); !value.is_none()) {
    return value;
  }
  if (expression.kind != Expression::Kind::kFunction) {
    const std::string text = term(expression);
    return Symbol::constant(symbols_.intern(text.starts_with('#') ? "..." : text));
  }
  std::vector<Symbol> arguments;
  std::ranges::for_each(expression.arguments,
                        [&](const Expression& one) { arguments.push_back(as_symbol(one)); });
  return symbols_.function(expression.name, arguments);
}

std::string InstanceWriter::atom(const AtomSchema& atom) const {
  if (symbols_.text(atom.predicate.name).starts_with(grounder::TheoryAtom::kFunction)) {
    return symbols_.to_string(as_symbol(
        {.kind = Expression::Kind::kFunction, .name = atom.predicate.name, .arguments = atom.arguments}));
  }
  const std::string name =
      fmt::format("{}{}", atom.predicate.is_negated ? "-" : "", symbols_.text(atom.predicate.name));
  return atom.arguments.empty() ? name : fmt::format("{}({})", name, terms(atom.arguments));
}

std::string InstanceWriter::element(const Aggregate::Element& element, Aggregate::Form form) const {
  std::vector<std::string> parts{form == Aggregate::Form::kAggregate ? terms(element.tuple) : "",
                                 joined(element.literal, " | ", [&](const Goal& one) { return goal(one); }),
                                 goals(std::span(element.goals).first(element.condition_size))};
  std::erase(parts, "");
  return fmt::format("{}", fmt::join(parts, " : "));
}

std::string InstanceWriter::aggregate(const Aggregate& aggregate) const {
  using enum Aggregate::Form;
  std::string text =
      joined(aggregate.elements, "; ", [&](const auto& one) { return element(one, aggregate.form); });
  if (aggregate.form != kAggregate && aggregate.form != kSet) {
    return text;
  }
  constexpr std::array kNames{"", "#count ", "#sum ", "#sum+ ", "#min ", "#max ", "", "", ""};
  text = fmt::format(
      "{}{{ {} }}", aggregate.form == kSet ? "" : kNames[static_cast<std::size_t>(aggregate.function)], text);
  const bool has_two = aggregate.guards.size() == 2;
  for (const Aggregate::Guard& guard : aggregate.guards) {
    const bool is_left = has_two ? &guard == aggregate.guards.data()
                                 : aggregate.form == kSet && guard.comparison == Comparison::kGreaterEqual;
    const Comparison comparison = is_left ? mirrored(guard.comparison) : guard.comparison;
    const std::string sign = aggregate.form == kSet && comparison == Comparison::kLessEqual
                                 ? " "
                                 : fmt::format(" {} ", spelling(comparison));
    text = is_left ? fmt::format("{}{}{}", term(guard.bound), sign, text)
                   : fmt::format("{}{}{}", text, sign, term(guard.bound));
  }
  return text;
}

std::string InstanceWriter::goal(const Goal& goal) const {
  switch (goal.kind) {
    case Goal::Kind::kAtom:
      return fmt::format("{}{}", spelling(goal.sign), atom(goal.atom));
    case Goal::Kind::kComparison:
      return fmt::format("{} {} {}", term(goal.terms[0]), spelling(goal.comparison), term(goal.terms[1]));
    case Goal::Kind::kRange:
      return fmt::format("{} = {}..{}", is_bound(goal.terms[0], bindings_) ? term(goal.terms[0]) : "_",
                         term(goal.terms[1]), term(goal.terms[2]));
    case Goal::Kind::kCall:
      return fmt::format("@{}({})", symbols_.text(goal.called), terms(std::span(goal.terms).subspan(1)));
    case Goal::Kind::kAggregate:
      return fmt::format("{}{}",
                         goal.aggregate->form == Aggregate::Form::kConditional ? "" : spelling(goal.sign),
                         aggregate(*goal.aggregate));
    case Goal::Kind::kSource:
      break;
  }
  std::vector<std::string> inputs;
  std::ranges::for_each(goal.source->inputs, [&](const Expression& input) { inputs.push_back(term(input)); });
  return fmt::format("{}{}", spelling(goal.sign),
                     source_text(*goal.source, std::move(inputs), terms(goal.source->outputs), symbols_));
}

/// `Y = X+1` has done its work once both have their values.
bool InstanceWriter::is_routine(const Goal& goal) const {
  if (goal.is_hidden || goal.kind != Goal::Kind::kComparison) {
    return goal.is_hidden;
  }
  const Terms values = values_of(goal.terms, bindings_, symbols_);
  const auto is_plain = [](const Expression& side) { return side.kind != Expression::Kind::kOperation; };
  return goal.comparison == Comparison::kEqual && !values[0].is_none() && values[0] == values[1] &&
         std::ranges::any_of(goal.terms, is_plain);
}

std::string InstanceWriter::goals(std::span<const Goal> goals) const {
  std::string text;
  bool follows_condition = false;
  for (const Goal& one : goals) {
    if (!is_routine(one)) {
      text += text.empty() ? "" : (follows_condition ? "; " : ", ");
      text += goal(one);
      follows_condition = one.aggregate && one.aggregate->form == Aggregate::Form::kConditional;
    }
  }
  return text;
}

Step InstanceWriter::step(Step::Kind kind) const {
  Step step{.kind = kind, .rule = schema_.location, .instance = rule()};
  for (Slot slot = 0; slot < bindings_.size(); ++slot) {
    if (const grounder::Name variable = (*schema_.slots)[slot].variable;
        variable != grounder::kEmptyName && !bindings_[slot].is_none()) {
      step.values.emplace_back(variable, bindings_[slot]);
    }
  }
  return step;
}

std::string InstanceWriter::rule() const {
  std::string head = joined(schema_.heads, " | ", [&](const AtomSchema& one) { return atom(one); });
  if (schema_.kind == Schema::Kind::kBounds) {
    head = aggregate(*schema_.goals.back().aggregate);
  } else if (schema_.kind == Schema::Kind::kElement) {
    const std::string condition = goals(std::span(schema_.goals).subspan(schema_.body_size));
    head += condition.empty() ? "" : " : " + condition;
    const bool is_disjunct = schema_.bounds != nullptr &&
                             schema_.bounds->goals.back().aggregate->form == Aggregate::Form::kDisjunction;
    head = is_disjunct ? head : "{ " + head + " }";
  }
  const std::string body = goals(std::span(schema_.goals).first(schema_.body_size));
  if (head.empty()) {
    return fmt::format(":- {}.", body.empty() ? "#true" : body);
  }
  return body.empty() ? head + "." : fmt::format("{} {} {}.", head, head.starts_with('#') ? ":" : ":-", body);
}

}  // namespace hexane::analysis::steps
