#include "grounder/rewrite/constants.hpp"

#include <boost/container/small_vector.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace hexane::grounder {

Constants::Constants(const std::vector<ast::ConstantDefinition>& definitions, Context& context)
    : symbols_(context.symbols), functions_(context.functions), max_int_(symbols_.intern(ast::kMaxIntName)) {
  for (const ast::ConstantDefinition& definition : definitions) {
    const ast::ConstantDefinition*& known = entries_[definition.name].definition;
    if (known != nullptr && known->rank == definition.rank) {
      throw InputError(definition.location,
                       fmt::format("the constant '{}' is defined twice", symbols_.text(definition.name)));
    }
    if (known == nullptr || known->rank < definition.rank) {
      known = &definition;
    }
  }
  for (const ast::ConstantDefinition& definition : definitions) {
    value_of(entries_[definition.name]);
  }
}

Symbol Constants::value_of(Entry& entry) {
  if (entry.value.is_none()) {
    const std::string_view name = symbols_.text(entry.definition->name);
    if (std::exchange(entry.is_being_evaluated, true)) {
      throw InputError(entry.definition->location,
                       fmt::format("the constant '{}' is defined by itself", name));
    }
    entry.value = evaluate_term(entry.definition->value);
    if (entry.value.is_none()) {
      throw InputError(entry.definition->location,
                       fmt::format("the value of the constant '{}' is undefined", name));
    }
  }
  return entry.value;
}

Symbol Constants::evaluate_term(const ast::Term& term) {
  using Kind = ast::Term::Kind;
  if (term.kind == Kind::kValue) {
    return in_term(term.value, term.location);
  }
  if (term.kind != Kind::kFunction && term.kind != Kind::kOperation && term.kind != Kind::kCall) {
    throw InputError(term.location,
                     "a constant needs one value, so it cannot have variables, intervals or pools");
  }
  std::vector<Symbol> arguments;
  for (const ast::Term& argument : term.arguments) {
    if (arguments.emplace_back(evaluate_term(argument)).is_none()) {
      return {};
    }
  }
  if (term.kind == Kind::kCall) {
    const std::vector<Symbol>& values = functions_.call(term.name, arguments, term.location);
    if (values.size() > 1) {
      throw InputError(term.location, "a constant needs one value, but this function gives several");
    }
    return values.empty() ? Symbol() : values[0];
  }
  return term.kind == Kind::kFunction
             ? symbols_.function(term.name, arguments)
             : apply(term.operation, arguments.front(), arguments.back(), term.location);
}

Symbol Constants::apply(Operator operation, Symbol a, Symbol b, Location location) {
  const Evaluation evaluation = evaluate(operation, a, b, symbols_);
  if (evaluation.overflows) {
    throw InputError(location, describe_overflow(operation, a, b, symbols_));
  }
  return evaluation.result;
}

Symbol Constants::in_term(Symbol term, Location location) {
  if (!term.is_constant()) {
    return in_atom(term, location);
  }
  const auto found = entries_.find(symbols_.name(term));
  if (found == entries_.end()) {
    if (symbols_.name(term) == max_int_) {
      throw InputError(location, "this needs a largest integer: add '#maxint=N.' or use the option -N");
    }
    return term;
  }
  const Symbol value = value_of(found->second);
  return term.is_negated() ? apply(Operator::kNegate, value, value, location) : value;
}

Symbol Constants::in_atom(Symbol atom, Location location) {
  if (!atom.is_function() || entries_.empty()) {
    return atom;
  }
  const Tuple written = symbols_.arguments(atom);
  boost::container::small_vector<Symbol, 4> arguments(written.begin(), written.end());
  bool is_changed = false;
  for (Symbol& argument : arguments) {
    const Symbol before = std::exchange(argument, in_term(argument, location));
    if (argument.is_none()) {
      return {};
    }
    is_changed = is_changed || argument != before;
  }
  return is_changed ? symbols_.atom(symbols_.signature(atom), {arguments.data(), arguments.size()}) : atom;
}

}  // namespace hexane::grounder
