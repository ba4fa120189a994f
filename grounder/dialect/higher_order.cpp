#include "grounder/dialect/higher_order.hpp"

#include <fmt/format.h>

#include "grounder/dialect/name_choices.hpp"
#include "grounder/rewrite/variables.hpp"
#include "grounder/syntax/lexer.hpp"
#include "grounder/syntax/predicates.hpp"
#include "grounder/syntax/visit.hpp"

namespace hexane::grounder {
namespace {

constexpr std::size_t kMaxCopies = 500'000;

class NameExpansion {
 public:
  NameExpansion(const NameChoices& choices, Context& context)
      : choices_(choices), context_(context), symbols_(context.symbols) {}

  void expand(ast::Statement statement, std::vector<ast::Statement>& results) {
    if (const std::optional<NameVariable> variable = global_name_in(statement)) {
      for (const Name name : choices_.of(*variable, statement.body)) {
        expand(with_name(statement, *variable, name), results);
      }
      return;
    }
    for_each_element_list(statement, [&](std::vector<ast::Element>& elements) {
      // Only in a body's `{ ... }` does the literal itself bind variables.
      const bool is_counted = std::ranges::any_of(
          statement.body.aggregates, [&](const ast::Aggregate& one) { return &one.elements == &elements; });
      for (ast::Element& element : std::exchange(elements, {})) {
        expand(std::move(element), is_counted, elements);
      }
    });
    results.push_back(std::move(statement));
  }

  template <typename Part>
  std::vector<NameVariable> names_in(Part& part) const {
    std::vector<NameVariable> found;
    for_each_term(part, [&](const ast::Term& term, bool is_atom) {
      if (const std::optional<Name> name = is_atom ? name_variable(term, symbols_) : std::nullopt) {
        found.push_back({*name, term.location});
      }
    });
    return found;
  }

 private:
  void expand(ast::Element element, bool is_counted, std::vector<ast::Element>& results) {
    const std::vector<NameVariable> variables = names_in(element);
    if (variables.empty()) {
      results.push_back(std::move(element));
      return;
    }
    ast::Body scope{.literals = element.condition};
    if (is_counted && element.literal) {
      scope.literals.push_back(*element.literal);
    }
    for (const Name name : choices_.of(variables[0], scope)) {
      expand(with_name(element, variables[0], name), is_counted, results);
    }
  }

  std::optional<NameVariable> global_name_in(ast::Statement& statement) const {
    std::vector<NameVariable> found = names_in(statement.body.literals);
    for (ast::Element& element : statement.head) {
      if (element.condition.empty()) {
        std::ranges::copy(names_in(element), std::back_inserter(found));
      }
    }
    const Variables globals = Variables::global_in(statement);
    std::ranges::copy_if(names_in(statement), std::back_inserter(found),
                         [&](const NameVariable& one) { return globals.contains(one.name); });
    // One that names a positive atom first, since the others may get their values from that atom.
    std::ranges::stable_partition(found, [&](const NameVariable& one) {
      return std::ranges::any_of(statement.body.literals, [&](const ast::Literal& literal) {
        return literal.is_positive_atom() && name_variable(literal.terms[0], symbols_) == one.name;
      });
    });
    return found.empty() ? std::nullopt : std::optional(found[0]);
  }

  template <typename Part>
  Part with_name(Part part, const NameVariable& variable, Name name) {
    context_.spend(1);
    if (++copies_ > kMaxCopies) {
      throw InputError(
          variable.location,
          fmt::format("{} can stand for too many names; bind it by a predicate that has only facts",
                      symbols_.text(variable.name)));
    }
    for_each_subterm(part, [&](ast::Term& term) { replace(term, variable.name, name); });
    return part;
  }

  void replace(ast::Term& term, Name variable, Name name) {
    if (term.kind == ast::Term::Kind::kVariable && term.name == variable) {
      term = ast::Term::of(Symbol::constant(name), term.location);
    } else if (term.kind == ast::Term::Kind::kFunction && term.name == variable) {
      term.name = name;
    } else if (term.kind == ast::Term::Kind::kValue && term.value.is_atomic() &&
               symbols_.name(term.value) == variable) {
      const Tuple arguments = symbols_.arguments(term.value);
      term.value = symbols_.function(name, std::vector(arguments.begin(), arguments.end()))
                       .negated_if(term.value.is_negated());
    }
  }

  const NameChoices& choices_;
  Context& context_;
  SymbolTable& symbols_;
  std::size_t copies_ = 0;
};

/// Such an atom is more often a slip of the shift key than meant.
void warn_about_lone_names(ast::Statement& statement, const std::vector<NameVariable>& names,
                           Context& context) {
  Variables others;
  for_each_term(statement, [&](const ast::Term& term, bool /*is_atom*/) { others.add(term); });
  for (const auto& [name, location] : names) {
    if (!others.contains(name) && std::ranges::count(names, name, &NameVariable::name) == 1) {
      context.warn(location,
                   fmt::format("{} is a variable, so this matches every predicate of its arity; the name of "
                               "one predicate starts with a lower-case letter",
                               context.symbols.text(name)));
    }
  }
}

}  // namespace

std::optional<Name> name_variable(const ast::Term& atom, const SymbolTable& symbols) {
  using enum ast::Term::Kind;
  if (atom.kind == kOperation || atom.kind == kPool) {
    return name_variable(atom.arguments[0], symbols);
  }
  const Name name = atom.kind == kValue ? symbols.name(atom.value) : atom.name;
  return is_identifier(symbols.text(name)) ? std::nullopt : std::optional(name);
}

bool has_higher_order_atoms(const ast::Program& program, const SymbolTable& symbols) {
  bool is_found = false;
  if (program.higher_order_atom) {
    for_each_term(program.statements, [&](const ast::Term& term, bool is_atom) {
      is_found = is_found || (is_atom && name_variable(term, symbols));
    });
  }
  return is_found;
}

void expand_higher_order_atoms(ast::Program& program, Context& context, bool has_all_facts) {
  program.higher_order_atom.reset();
  NameChoices choices(program, context.symbols, has_all_facts);
  std::vector<ast::Statement> results;
  // A copy may define a new predicate, which the others can match in turn.
  do {
    results.clear();
    NameExpansion expansion(choices, context);
    std::ranges::for_each(program.statements,
                          [&](const ast::Statement& one) { expansion.expand(one, results); });
  } while (choices.note_definitions(results));

  std::set<Location> places;
  for (ast::Statement& statement : program.statements) {
    const std::vector<NameVariable> names = NameExpansion(choices, context).names_in(statement);
    warn_about_lone_names(statement, names, context);
    std::ranges::for_each(names, [&](const NameVariable& one) { places.insert(one.location); });
  }
  // Nobody has typed these predicates, so none is worth a warning.
  for (const ast::Statement& statement : results) {
    for_each_predicate(statement, context.symbols,
                       [&](Signature predicate, AtomRole role, const ast::Term& atom) {
                         if (role != AtomRole::kDerived && places.contains(atom.location)) {
                           program.defined.push_back(predicate);
                         }
                       });
  }
  program.statements = std::move(results);
}

}  // namespace hexane::grounder
