#include "grounder/rewrite/pools.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "solver/support/interrupt.hpp"

namespace hexane::grounder {

using ast::Term;

namespace {

// Each `find_pool` gives the first pool that repeats its argument, or null.

Term* find_pool(Term& term);
Term* find_pool(ast::Literal& literal);
Term* find_pool(ast::Guard& guard);
Term* find_pool(ast::Aggregate& aggregate);
Term* find_pool(ast::ExternalAtom& atom);

template <typename T>
Term* find_pool(std::vector<T>& parts) {
  for (T& part : parts) {
    if (Term* pool = find_pool(part)) {
      return pool;
    }
  }
  return nullptr;
}

template <typename... Parts>
Term* find_pool_in(Parts&... parts) {
  Term* pool = nullptr;
  ((pool = pool != nullptr ? pool : find_pool(parts)), ...);
  return pool;
}

Term* find_pool(Term& term) {
  return term.kind == Term::Kind::kPool ? &term : find_pool(term.arguments);
}
Term* find_pool(ast::Literal& literal) {
  return find_pool(literal.terms);
}
Term* find_pool(ast::Guard& guard) {
  return find_pool(guard.bound);
}
Term* find_pool(ast::Aggregate& aggregate) {
  return find_pool(aggregate.guards);
}
Term* find_pool(ast::ExternalAtom& atom) {
  return find_pool_in(atom.inputs, atom.outputs);
}

Term* find_pool_in_condition(ast::Element& element) {
  return find_pool(element.condition);
}

Term* find_pool_in_element(ast::Element& element) {
  Term* pool = element.literal ? find_pool(*element.literal) : nullptr;
  return pool != nullptr ? pool : find_pool_in(element.tuple, element.condition);
}

Term* find_pool_in_statement(ast::Statement& statement) {
  for (ast::Element& element : statement.head) {
    if (Term* pool = element.condition.empty() ? find_pool_in_element(element) : nullptr) {
      return pool;
    }
  }
  ast::Body& body = statement.body;
  Term* pool = statement.aggregate ? find_pool(*statement.aggregate) : nullptr;
  return pool != nullptr ? pool
                         : find_pool_in(statement.terms, body.literals, body.aggregates, body.externals);
}

template <typename T>
std::vector<T> expand(std::vector<T> items, Term* (*find)(T&), const std::stop_token& stop) {
  std::vector<T> done;
  std::vector<T> open(std::make_move_iterator(items.rbegin()), std::make_move_iterator(items.rend()));
  while (!open.empty()) {
    solver::throw_if_stopped(stop);
    T item = std::move(open.back());
    open.pop_back();
    Term* pool = find(item);
    if (pool == nullptr) {
      done.push_back(std::move(item));
      continue;
    }
    std::vector<Term> alternatives = std::move(pool->arguments);
    for (auto alternative = alternatives.rbegin(); alternative != alternatives.rend(); ++alternative) {
      *pool = std::move(*alternative);
      open.push_back(item);
    }
  }
  return done;
}

}  // namespace

std::vector<ast::Statement> expand_pools(ast::Statement statement, const std::stop_token& stop) {
  const auto expand_elements = [&](ast::Aggregate& aggregate) {
    aggregate.elements = expand(std::move(aggregate.elements), find_pool_in_element, stop);
  };
  std::ranges::for_each(statement.body.aggregates, expand_elements);
  if (statement.aggregate) {
    expand_elements(*statement.aggregate);
  }
  statement.head = expand(std::move(statement.head), find_pool_in_condition, stop);
  statement.body.conditionals = expand(std::move(statement.body.conditionals), find_pool_in_condition, stop);

  std::vector<ast::Statement> statements;
  statements.push_back(std::move(statement));
  return expand(std::move(statements), find_pool_in_statement, stop);
}

std::vector<ast::Literal> expand_pools(ast::Literal literal, const std::stop_token& stop) {
  return expand<ast::Literal>({std::move(literal)}, find_pool, stop);
}

}  // namespace hexane::grounder
