#include "grounder/solving_steps/part_instance.hpp"

#include <algorithm>
#include <iterator>

#include "grounder/rewrite/constants.hpp"
#include "grounder/syntax/visit.hpp"

namespace hexane::grounder {
namespace {

void substitute_in_term(ast::Term& outermost, Constants& constants) {
  for_each_subterm(outermost, [&](ast::Term& term) {
    if (term.kind != ast::Term::Kind::kValue) {
      return;
    }
    const ast::Term zero = ast::Term::of(Symbol::small_integer(0), {});
    const Symbol value = constants.in_term(term.value, term.location);
    term = value.is_none() ? ast::Term{.kind = ast::Term::Kind::kOperation,
                                       .operation = Operator::kDivide,
                                       .arguments = {zero, zero}}
                           : ast::Term::of(value, term.location);
  });
}

// The name of an atom is no term.
void substitute_in_atom(ast::Term& atom, Constants& constants) {
  if (atom.kind == ast::Term::Kind::kValue) {
    const Location location = atom.location;
    std::vector<ast::Term> arguments;
    std::ranges::transform(constants.symbols().arguments(atom.value), std::back_inserter(arguments),
                           [&](Symbol argument) { return ast::Term::of(argument, location); });
    atom = ast::Term::atom(constants.symbols().signature(atom.value), std::move(arguments));
    atom.location = location;
  }
  for (ast::Term& part : atom.arguments) {
    atom.kind == ast::Term::Kind::kFunction ? substitute_in_term(part, constants)
                                            : substitute_in_atom(part, constants);
  }
}

void append_instance(const PartInstance& part, Constants& constants, ast::Program& batch) {
  for (const auto& [name, value] : part.parameters) {
    constants.bind(name, value);
  }
  for (const auto& [written, location] : part.facts) {
    if (const Symbol fact = constants.in_atom(written, location); !fact.is_none()) {
      batch.facts.push_back({fact, location});
    }
  }
  for (const ast::Statement& statement : part.statements) {
    for_each_term(batch.statements.emplace_back(statement), [&](ast::Term& term, bool is_atom) {
      is_atom ? substitute_in_atom(term, constants) : substitute_in_term(term, constants);
    });
  }
}

/// Whether a value has the name of a constant, which must not be replaced there.
bool has_constant_in_value(std::span<const PartInstance> parts, const ast::Program& batch, Context& context) {
  Constants constants(batch.constants, context);
  return std::ranges::any_of(parts, [&](const PartInstance& part) {
    return std::ranges::any_of(
        part.parameters, [&](const auto& one) { return constants.in_term(one.second, {}) != one.second; });
  });
}

}  // namespace

void append_instances(std::span<const PartInstance> parts, ast::Program& batch, Context& context) {
  // In that case, the constants are replaced here, together with the parameters.
  const bool replaces_constants = !batch.constants.empty() && has_constant_in_value(parts, batch, context);
  std::vector<ast::ConstantDefinition> replaced;
  if (replaces_constants) {
    replaced.swap(batch.constants);
  }
  for (const PartInstance& part : parts) {
    if (part.parameters.empty() && !replaces_constants) {
      batch.facts.insert(batch.facts.end(), part.facts.begin(), part.facts.end());
      batch.statements.insert(batch.statements.end(), part.statements.begin(), part.statements.end());
      continue;
    }
    Constants constants(replaced, context);
    if (!replaces_constants) {
      const Name max_int = context.symbols.intern(ast::kMaxIntName);
      constants.bind(max_int, Symbol::constant(max_int));
    }
    append_instance(part, constants, batch);
  }
}

}  // namespace hexane::grounder
