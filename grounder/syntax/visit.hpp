#pragma once

#include <algorithm>
#include <functional>
#include <iterator>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "grounder/syntax/ast.hpp"

// The one walk over the syntax tree. A *part* is any node, or a list of nodes, and it may be const.
namespace hexane::grounder {

/// Calls `visit` with each list of elements.
template <typename Statement, typename Visit>
void for_each_element_list(Statement& statement, const Visit& visit) {
  visit(statement.head);
  if (statement.aggregate) {
    visit(statement.aggregate->elements);
  }
  visit(statement.body.conditionals);
  for (auto& aggregate : statement.body.aggregates) {
    visit(aggregate.elements);
  }
}

/// Calls `visit` with each literal, and with the condition of its element, which is empty in the body itself.
template <typename Statement, typename Visit>
void for_each_literal(Statement& statement, const Visit& visit) {
  for (auto& literal : statement.body.literals) {
    visit(literal, std::span<const ast::Literal>());
  }
  for_each_element_list(statement, [&](auto& elements) {
    for (auto& element : elements) {
      if (element.literal) {
        visit(*element.literal, element.condition);
      }
      for (auto& literal : element.condition) {
        visit(literal, element.condition);
      }
    }
  });
}

template <typename IsWanted>
bool has_literal(const ast::Statement& statement, const IsWanted& is_wanted) {
  bool is_found = false;
  for_each_literal(statement, [&](const ast::Literal& literal, std::span<const ast::Literal> /*condition*/) {
    is_found = is_found || std::invoke(is_wanted, literal);
  });
  return is_found;
}

/// Replaces each statement that has a wanted literal by the statements that `rewrite` returns for it.
template <typename IsWanted, typename Rewrite>
void rewrite_statements(std::vector<ast::Statement>& statements, const IsWanted& is_wanted,
                        const Rewrite& rewrite) {
  const auto is_affected = [&](const ast::Statement& statement) { return has_literal(statement, is_wanted); };
  if (std::ranges::none_of(statements, is_affected)) {
    return;
  }
  for (ast::Statement& statement : std::exchange(statements, {})) {
    if (is_affected(statement)) {
      std::ranges::move(rewrite(std::move(statement)), std::back_inserter(statements));
    } else {
      statements.push_back(std::move(statement));
    }
  }
}

/// Calls `visit` with each outermost term of a part, and with whether it is an atom.
template <typename Part, typename Visit>
void for_each_term(Part& part, const Visit& visit) {
  using Node = std::remove_const_t<Part>;
  const auto all = [&](auto&... children) { (for_each_term(children, visit), ...); };
  if constexpr (std::is_same_v<Node, ast::Term>) {
    visit(part, false);
  } else if constexpr (std::is_same_v<Node, ast::Literal>) {
    for (auto& term : part.terms) {
      visit(term, part.is_atom());
    }
    all(part.external);
  } else if constexpr (std::is_same_v<Node, ast::Guard>) {
    all(part.bound);
  } else if constexpr (std::is_same_v<Node, ast::Element>) {
    all(part.tuple, part.literal, part.condition);
  } else if constexpr (std::is_same_v<Node, ast::Aggregate>) {
    all(part.elements, part.guards);
  } else if constexpr (std::is_same_v<Node, ast::ExternalAtom>) {
    for (std::size_t input = 0; input < part.inputs.size(); ++input) {
      visit(part.inputs[input], part.is_queried_atom(input));
    }
    all(part.outputs);
  } else if constexpr (std::is_same_v<Node, ast::Body>) {
    all(part.literals, part.conditionals, part.aggregates, part.externals);
  } else if constexpr (std::is_same_v<Node, ast::Statement>) {
    all(part.head, part.aggregate, part.terms, part.body);
  } else if constexpr (requires { part.has_value(); }) {
    if (part) {
      all(*part);
    }
  } else {
    for (auto& item : part) {
      all(item);
    }
  }
}

/// Calls `visit` with each term of a part, and with all terms inside these, outer ones first.
template <typename Part, typename Visit>
void for_each_subterm(Part& part, const Visit& visit) {
  for_each_term(part, [&](auto& term, bool /*is_atom*/) {
    visit(term);
    for (auto& argument : term.arguments) {
      for_each_subterm(argument, visit);
    }
  });
}

template <typename Part, typename IsWanted>
bool has_term(const Part& part, const IsWanted& is_wanted) {
  bool is_found = false;
  for_each_subterm(part, [&](const ast::Term& term) { is_found = is_found || is_wanted(term); });
  return is_found;
}

}  // namespace hexane::grounder
