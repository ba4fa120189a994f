#include "grounder/dialect/nested_externals.hpp"

#include <set>
#include <variant>

#include "grounder/dialect/higher_order.hpp"
#include "grounder/rewrite/variables.hpp"
#include "grounder/syntax/visit.hpp"

namespace hexane::grounder {
namespace {

using VariableSet = std::set<Name>;

struct NestedExternal {
  ast::ExternalAtom atom;
  ast::Term proxy;
};

template <typename Part>
VariableSet variables_in(const Part& part) {
  VariableSet names;
  std::ranges::for_each(Variables(part), [&](const auto& place) { names.insert(place.first); });
  return names;
}

/// Those that get a value when the term is matched.
void add_matched_variables(const ast::Term& term, VariableSet& names) {
  using enum ast::Term::Kind;
  const bool is_linear =
      term.kind == kOperation &&
      std::ranges::count(term.arguments, kValue, &ast::Term::kind) + 1 == std::ssize(term.arguments) &&
      (term.operation == Operator::kAdd || term.operation == Operator::kSubtract ||
       term.operation == Operator::kMultiply || term.operation == Operator::kNegate);
  if (term.kind == kVariable) {
    names.insert(term.name);
  } else if (term.kind == kFunction || term.kind == kPool || is_linear) {
    std::ranges::for_each(term.arguments, [&](const ast::Term& part) { add_matched_variables(part, names); });
  }
}

/// Picks what a proxy's rule must copy from its surroundings to give the source's inputs their values.
class Surroundings {
 public:
  Surroundings(const std::vector<NestedExternal>& nested, SymbolTable& symbols)
      : nested_(nested), symbols_(symbols) {}

  void add(const ast::Literal& literal) {
    const VariableSet all = variables_in(literal);
    if (const NestedExternal* external = find(literal); external != nullptr && literal.is_positive_atom()) {
      offer(literal, all, external->atom.outputs, variables_in(external->atom.inputs));
    } else if (literal.is_positive_atom()) {
      offer(literal, all, literal.terms);
      if (const std::optional<Name> name = name_variable(literal.terms[0], symbols_)) {
        binders_.back().gives.insert(*name);
      }
    } else if (!literal.is_atom() && literal.comparison == Comparison::kEqual) {
      offer(literal, all, {literal.terms[0]}, variables_in(literal.terms[1]));
      offer(literal, all, {literal.terms[1]}, variables_in(literal.terms[0]));
    } else if (!literal.is_atom()) {
      offer(literal, all, {});
    }
  }

  void add(const ast::Statement& statement, const NestedExternal& target) {
    std::ranges::for_each(statement.body.literals, [&](const ast::Literal& literal) { add(literal); });
    const Variables globals = Variables::global_in(statement);
    for (const ast::Aggregate& aggregate : statement.body.aggregates) {
      add_assignment(aggregate, globals, target);
    }
    for (const ast::ExternalAtom& atom : statement.body.externals) {
      if (atom.sign == ast::Sign::kPositive) {
        offer(atom, variables_in(atom.outputs), atom.outputs, variables_in(atom.inputs));
      }
    }
  }

  const NestedExternal* find(const ast::Literal& literal) const {
    const auto found = std::ranges::find_if(nested_, [&](const NestedExternal& one) {
      return literal.is_atom() && literal.terms[0].name == one.proxy.name;
    });
    return found == nested_.end() ? nullptr : &*found;
  }

  ast::Statement rule_for(const NestedExternal& external) const {
    ast::Statement rule{.head = {{.literal = ast::Literal{.terms = {external.proxy}}}},
                        .body = {.externals = {external.atom}},
                        .location = external.atom.location};
    const std::vector<Turn> turns = order_binders(external);
    // Outputs that are bound too spare the source the listing of all its answers.
    VariableSet needed = variables_in(external.proxy);
    std::vector<bool> is_taken(turns.size());
    for (std::size_t turn = turns.size(); turn-- > 0;) {
      is_taken[turn] =
          std::ranges::any_of(turns[turn].first_bound, [&](Name one) { return needed.contains(one); });
      if (is_taken[turn]) {
        needed.insert(turns[turn].binder->needs.begin(), turns[turn].binder->needs.end());
      }
    }
    for (std::size_t turn = 0; turn < turns.size(); ++turn) {
      // A test such as `X > 0` may be what keeps a bad input from the source.
      const Binder& binder = *turns[turn].binder;
      const bool is_test = !binder.needs.empty() || !binder.gives.empty();
      if (is_taken[turn] || (is_test && std::ranges::includes(needed, binder.needs) &&
                             std::ranges::includes(needed, binder.gives) &&
                             std::holds_alternative<ast::Literal>(binder.part))) {
        std::visit([&](const auto& part) { append(part, rule.body); }, binder.part);
      }
    }
    return rule;
  }

 private:
  struct Binder {
    std::variant<ast::Literal, ast::Aggregate, ast::ExternalAtom> part;
    VariableSet gives;
    VariableSet needs;
  };

  struct Turn {
    const Binder* binder = nullptr;
    VariableSet first_bound;
  };

  static void append(const ast::Literal& part, ast::Body& body) { body.literals.push_back(part); }
  static void append(const ast::Aggregate& part, ast::Body& body) { body.aggregates.push_back(part); }
  static void append(const ast::ExternalAtom& part, ast::Body& body) { body.externals.push_back(part); }

  template <typename Part>
  void offer(const Part& part, const VariableSet& all, const std::vector<ast::Term>& matched,
             VariableSet needs = {}) {
    VariableSet gives;
    std::ranges::for_each(matched, [&](const ast::Term& term) { add_matched_variables(term, gives); });
    std::ranges::set_difference(all, gives, std::inserter(needs, needs.end()));
    binders_.push_back({part, std::move(gives), std::move(needs)});
  }

  void add_assignment(ast::Aggregate aggregate, const Variables& globals, const NestedExternal& target) {
    std::erase_if(aggregate.guards,
                  [](const ast::Guard& guard) { return guard.comparison != Comparison::kEqual; });
    if (aggregate.sign != ast::Sign::kPositive || aggregate.guards.empty()) {
      return;
    }
    aggregate.guards.resize(1);
    VariableSet needs;
    bool holds_target = false;
    // In the new rule, its local variables would meet those of the proxy's element.
    for_each_term(aggregate.elements, [&](ast::Term& outermost, bool /*is_atom*/) {
      holds_target = holds_target || outermost.name == target.proxy.name;
      for_each_subterm(outermost, [&](ast::Term& term) {
        if (term.kind == ast::Term::Kind::kVariable && globals.contains(term.name)) {
          needs.insert(term.name);
        } else if (term.kind == ast::Term::Kind::kVariable) {
          term.name = symbols_.intern(std::string(symbols_.text(term.name)) + "'local");
        }
      });
    });
    if (!holds_target) {
      offer(aggregate, variables_in(aggregate.guards[0].bound), {aggregate.guards[0].bound},
            std::move(needs));
    }
  }

  /// Those that can be evaluated without `external`, each after all that it needs.
  std::vector<Turn> order_binders(const NestedExternal& external) const {
    std::vector<const Binder*> waiting;
    for (const Binder& binder : binders_) {
      if (const auto* literal = std::get_if<ast::Literal>(&binder.part);
          literal == nullptr || find(*literal) == nullptr) {
        waiting.push_back(&binder);
      }
    }
    // Only a proxy that is evaluated earlier can help, or two would wait for each other.
    std::vector<Turn> turns;
    VariableSet bound;
    const auto can_run = [&](const Binder* binder) { return std::ranges::includes(bound, binder->needs); };
    std::set<const Binder*> used;
    while (true) {
      if (const auto next = std::ranges::find_if(waiting, can_run); next != waiting.end()) {
        Turn& turn = turns.emplace_back(Turn{*next});
        std::ranges::copy_if(turn.binder->gives, std::inserter(turn.first_bound, turn.first_bound.end()),
                             [&](Name name) { return bound.insert(name).second; });
        waiting.erase(next);
        continue;
      }
      const auto helper = std::ranges::find_if(binders_, [&](const Binder& binder) {
        const auto* literal = std::get_if<ast::Literal>(&binder.part);
        return literal != nullptr && find(*literal) != nullptr && can_run(&binder) && !used.contains(&binder);
      });
      if (helper == binders_.end() || std::ranges::includes(bound, variables_in(external.atom.inputs))) {
        return turns;
      }
      used.insert(&*helper);
      waiting.push_back(&*helper);
    }
  }

  const std::vector<NestedExternal>& nested_;
  SymbolTable& symbols_;
  std::vector<Binder> binders_;
};

ast::Term new_proxy(const ast::ExternalAtom& atom, SymbolTable& symbols) {
  ast::Term proxy{.kind = ast::Term::Kind::kFunction,
                  .name = symbols.invent(std::string(symbols.text(atom.source)) + "'source"),
                  .location = atom.location};
  for_each_subterm(atom, [&](const ast::Term& term) {
    if (term.kind == ast::Term::Kind::kVariable &&
        std::ranges::count(proxy.arguments, term.name, &ast::Term::name) == 0) {
      proxy.arguments.push_back(term);
    }
  });
  return proxy;
}

bool is_nested_external(const ast::Literal& literal) {
  return !literal.external.empty();
}

// In `1 { w(W) : &g[W] }` in a body, the literal gives W its values, and the proxy's rule looks only at
// conditions.
void copy_counted_atoms_into_conditions(ast::Body& body) {
  for (ast::Aggregate& aggregate : body.aggregates) {
    for (ast::Element& element : aggregate.elements) {
      if (element.literal && element.literal->is_positive_atom() &&
          std::ranges::any_of(element.condition, is_nested_external) &&
          !has_term(*element.literal, [](const ast::Term& term) {
            return term.is_generator() || term.kind == ast::Term::Kind::kPool;
          })) {
        element.condition.push_back(*element.literal);
      }
    }
  }
}

std::vector<NestedExternal> put_in_proxies(ast::Statement& statement, SymbolTable& symbols) {
  std::vector<NestedExternal> nested;
  for_each_literal(statement, [&](ast::Literal& literal, std::span<const ast::Literal> /*condition*/) {
    for (const ast::ExternalAtom& atom : std::exchange(literal.external, {})) {
      // The copies that a chain has made of an element must count as one literal.
      const auto copied =
          std::ranges::find(nested, atom.location, [](const auto& one) { return one.atom.location; });
      literal.terms = {copied != nested.end()
                           ? copied->proxy
                           : nested.emplace_back(NestedExternal{atom, new_proxy(atom, symbols)}).proxy};
    }
  });
  return nested;
}

}  // namespace

void name_nested_externals(std::vector<ast::Statement>& statements, SymbolTable& symbols) {
  rewrite_statements(statements, is_nested_external, [&](ast::Statement statement) {
    copy_counted_atoms_into_conditions(statement.body);
    const std::vector<NestedExternal> nested = put_in_proxies(statement, symbols);
    std::vector rules{statement};
    for_each_literal(statement, [&](const ast::Literal& literal, std::span<const ast::Literal> condition) {
      Surroundings surroundings(nested, symbols);
      if (const NestedExternal* external = surroundings.find(literal)) {
        std::ranges::for_each(condition, [&](const ast::Literal& other) { surroundings.add(other); });
        surroundings.add(statement, *external);
        rules.push_back(surroundings.rule_for(*external));
      }
    });
    return rules;
  });
}

}  // namespace hexane::grounder
