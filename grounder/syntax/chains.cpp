#include "grounder/syntax/chains.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <utility>

#include "grounder/syntax/visit.hpp"

namespace hexane::grounder {
namespace {

using Conjunction = std::vector<ast::Literal>;

bool has_several_values(const ast::Term& term) {
  using enum ast::Term::Kind;
  return has_term(term, [](const ast::Term& part) {
    return part.is_generator() || part.kind == kPool || part.kind == kAnonymous;
  });
}

ast::Literal negated(ast::Literal chain) {
  chain.sign = chain.sign == ast::Sign::kNot ? ast::Sign::kPositive : ast::Sign::kNot;
  return chain;
}

// It would hold if any value fits, and so its opposite, which goes into the condition, would need all of
// them.
void refuse_several_values(const ast::Literal& chain) {
  if (const auto term = std::ranges::find_if(chain.terms, has_several_values); term != chain.terms.end()) {
    throw InputError(term->location,
                     "a chain of comparisons before a ':' cannot have a term with several values; name the "
                     "chain with a rule of its own");
  }
}

class ChainExpansion {
 public:
  explicit ChainExpansion(SymbolTable& symbols) : symbols_(symbols) {}

  std::vector<ast::Statement> run(ast::Statement statement) {
    for (ast::Element& element : statement.head) {
      if (element.literal.value().is_chain() && element.condition.empty()) {
        statement.body.literals.push_back(negated(std::exchange(element.literal.value(), never())));
      }
    }
    for (ast::Element& conditional : statement.body.conditionals) {
      if (conditional.literal.value().is_chain()) {
        refuse_several_values(conditional.literal.value());
        conditional.condition.push_back(negated(std::exchange(conditional.literal.value(), never())));
      }
    }
    for_each_element_list(statement, [&](std::vector<ast::Element>& elements) { expand(elements); });

    std::vector<ast::Statement> statements;
    for (Conjunction& literals : alternatives(std::exchange(statement.body.literals, {}))) {
      statements.emplace_back(statement).body.literals = std::move(literals);
    }
    return statements;
  }

 private:
  static ast::Literal never() {
    const ast::Term zero = ast::Term::of(Symbol::small_integer(0), {});
    return {.comparison = Comparison::kNotEqual, .terms = {zero, zero}};
  }

  void expand(std::vector<ast::Element>& elements) {
    for (ast::Element& element : std::exchange(elements, {})) {
      if (element.literal && element.literal->is_chain()) {
        element.condition.push_back(std::exchange(element.literal.value(), never().opposite()));
      }
      for (Conjunction& condition : alternatives(std::exchange(element.condition, {}))) {
        elements.emplace_back(element).condition = std::move(condition);
      }
    }
  }

  /// No two of them hold together, so an instance is never there twice.
  std::vector<Conjunction> alternatives(const Conjunction& literals) {
    std::vector<Conjunction> result(1);
    for (const ast::Literal& literal : literals) {
      const std::vector<Conjunction> ways =
          literal.is_chain() ? ways_to_hold(literal) : std::vector(1, Conjunction{literal});
      if (result.size() * ways.size() > kMaxAlternatives) {
        throw InputError(literal.terms[0].location,
                         "too many chains under 'not'; give each its own rule, and negate that rule's head");
      }
      for (const Conjunction& start : std::exchange(result, {})) {
        for (const Conjunction& way : ways) {
          std::ranges::copy(way, std::back_inserter(result.emplace_back(start)));
        }
      }
    }
    return result;
  }

  std::vector<Conjunction> ways_to_hold(ast::Literal chain) {
    Conjunction so_far;
    std::vector<Conjunction> failures;
    for (std::size_t link = 0; link < chain.links.size(); ++link) {
      // Both of its links must see the same value of an inner term.
      if (ast::Term& inner = chain.terms[link + 1];
          link + 1 < chain.links.size() && has_several_values(inner)) {
        const ast::Term value = value_of(inner);
        so_far.push_back({.terms = {value, std::exchange(inner, value)}});
      }
      const ast::Literal comparison{.comparison = chain.links[link],
                                    .terms = {chain.terms[link], chain.terms[link + 1]}};
      if (chain.sign == ast::Sign::kNot) {
        failures.emplace_back(so_far).push_back(comparison.opposite());
        // There is no instance unless the later terms have a value too.
        for (const ast::Term& later : std::span(chain.terms).subspan(link + 2)) {
          if (later.kind != ast::Term::Kind::kValue && later.kind != ast::Term::Kind::kVariable) {
            failures.back().push_back({.terms = {value_of(later), later}});
          }
        }
      }
      so_far.push_back(comparison);
    }
    return chain.sign == ast::Sign::kNot ? failures : std::vector(1, so_far);
  }

  ast::Term value_of(const ast::Term& term) {
    return {.kind = ast::Term::Kind::kVariable,
            .name = symbols_.intern(fmt::format("__Link{}", term.location.offset)),
            .location = term.location};
  }

  static constexpr std::size_t kMaxAlternatives = 4096;

  SymbolTable& symbols_;
};

}  // namespace

void expand_chains(std::vector<ast::Statement>& statements, SymbolTable& symbols) {
  rewrite_statements(statements, &ast::Literal::is_chain, [&](ast::Statement statement) {
    return ChainExpansion(symbols).run(std::move(statement));
  });
}

}  // namespace hexane::grounder
