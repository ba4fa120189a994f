#include "analysis/mending/outline.hpp"

#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <cctype>

#include "grounder/syntax/visit.hpp"

namespace hexane::analysis::mending {
namespace {

using grounder::Symbol;

void add_spelling(std::string_view text, std::size_t& hash) {
  for (const char character : text) {
    if (std::isspace(static_cast<unsigned char>(character)) == 0) {
      boost::hash_combine(hash, character);
    }
  }
}

bool is_forced(const ast::Aggregate& choice) {
  const auto stands_for_many = [](const ast::Term& term) {
    return term.is_generator() || term.kind == ast::Term::Kind::kPool;
  };
  const auto is_lower_bound = [](const ast::Guard& guard) {
    return guard.comparison != grounder::Comparison::kLessEqual &&
           guard.comparison != grounder::Comparison::kLess && guard.bound.value != Symbol::small_integer(0);
  };
  return choice.elements.size() == 1 && choice.elements[0].literal && choice.elements[0].condition.empty() &&
         !grounder::has_term(choice.elements, stands_for_many) &&
         std::ranges::any_of(choice.guards, is_lower_bound);
}

class OutlineWalk {
 public:
  OutlineWalk(Outline& outline, const Sites& sites, std::string_view text,
              const grounder::SymbolTable& symbols)
      : outline_(outline),
        sites_(sites),
        text_(text),
        symbols_(symbols),
        first_variable_(outline.variables.size()) {}

  void run() {
    const std::size_t first_use = outline_.uses.size();
    for (const Sites::Atom& atom : sites_.atoms) {
      outline_.uses.push_back({atom.predicate, atom.role, atom.scope});
      outline_.uses.back().cells.resize(atom.predicate.arity);
    }
    std::uint32_t done = sites_.statement.extent.begin;
    for (const Sites::Term& site : sites_.terms) {
      const ast::Term& term = *site.term;
      const std::uint32_t variable = note(site);
      if (variable != Outline::kNoVariable && term.extent.begin >= done) {
        add_spelling(slice(text_, {done, term.extent.begin}), outline_.shape);
        boost::hash_combine(outline_.shape, variable);
        done = term.extent.end;
      }
      if (site.atom && site.column) {
        describe(site, variable, outline_.uses[first_use + *site.atom].cells[site.column->position]);
      }
    }
    add_spelling(slice(text_, {done, std::max(done, sites_.statement.extent.end)}), outline_.shape);
    std::ranges::for_each(sites_.comparisons, [&](const Sites::Comparison& site) { link(site); });
  }

 private:
  std::uint32_t variable_of(Name name, std::size_t scope) {
    scope = std::ranges::count(sites_.scopes[0].variables, name) > 0 ? 0 : scope;
    std::vector<Outline::Variable>& variables = outline_.variables;
    const auto found =
        std::find_if(variables.begin() + static_cast<std::ptrdiff_t>(first_variable_), variables.end(),
                     [&](const auto& one) {
                       return name != grounder::kEmptyName && one.name == name && one.scope == scope;
                     });
    const auto number = static_cast<std::uint32_t>(found - variables.begin());
    if (found == variables.end()) {
      variables.push_back({name, scope});
    }
    return number;
  }

  /// Returns the variable that it is.
  std::uint32_t note(const Sites::Term& site) {
    const ast::Term& term = *site.term;
    const bool is_number =
        site.place == Sites::Term::Place::kBound || site.place == Sites::Term::Place::kOperand;
    if (term.kind == ast::Term::Kind::kFunction && term.name != grounder::kEmptyName) {
      outline_.functions.push_back({term.name, static_cast<std::uint32_t>(term.arguments.size())});
    } else if (is_number && term.value.is_constant() && term.kind == ast::Term::Kind::kValue) {
      outline_.numbers.push_back(symbols_.name(term.value));
    }
    if (term.kind != ast::Term::Kind::kVariable && term.kind != ast::Term::Kind::kAnonymous) {
      return Outline::kNoVariable;
    }
    const std::uint32_t number = variable_of(term.name, site.scope);
    Outline::Variable& variable = outline_.variables[number];
    const bool is_projected =
        term.kind == ast::Term::Kind::kAnonymous && site.atom && !is_head(sites_.atoms[*site.atom].role);
    ++variable.count;
    variable.is_bound = variable.is_bound || is_projected || (site.binds && site.scope == variable.scope);
    variable.is_number =
        variable.is_number || (is_number && !site.binds) || site.place == Sites::Term::Place::kOperand;
    return number;
  }

  void describe(const Sites::Term& site, std::uint32_t variable, Outline::Cell& cell) const {
    const ast::Term& term = *site.term;
    if (variable != Outline::kNoVariable) {
      cell.variable = variable;
    }
    if (site.place != Sites::Term::Place::kArgument) {
      return;
    }
    add_spelling(slice(text_, term.extent), cell.spelling);
    cell.value = term.kind == ast::Term::Kind::kValue ? term.value : Symbol();
    if (is_shift(term)) {
      cell.shift =
          term.arguments[1].value.small_value() * (term.operation == grounder::Operator::kAdd ? 1 : -1);
    }
  }

  void link(const Sites::Comparison& site) {
    using enum grounder::Comparison;
    const ast::Literal& literal = *site.literal;
    const auto is_variable = [](const ast::Term& term) { return term.kind == ast::Term::Kind::kVariable; };
    const grounder::Comparison relation =
        literal.sign == ast::Sign::kNot ? opposite(literal.comparison) : literal.comparison;
    const bool is_direct = std::ranges::all_of(literal.terms, is_variable);
    const bool tells_apart = literal.is_chain() || relation == kNotEqual || relation == kLess ||
                             relation == kGreater ||
                             (!is_direct && std::ranges::any_of(literal.terms, is_variable));
    std::vector<std::uint32_t> variables;
    grounder::for_each_subterm(literal, [&](const ast::Term& term) {
      if (is_variable(term)) {
        const std::uint32_t right = variable_of(term.name, site.scope);
        std::ranges::for_each(variables, [&](std::uint32_t left) {
          outline_.links.push_back(
              {left, right, is_direct, relation != kEqual && relation != kNotEqual, tells_apart});
        });
        variables.push_back(right);
      }
    });
  }

  Outline& outline_;
  const Sites& sites_;
  std::string_view text_;
  const grounder::SymbolTable& symbols_;
  std::size_t first_variable_;
};

}  // namespace

Outline::Outline(std::span<const ast::Statement> typed, std::string_view text,
                 const grounder::SymbolTable& symbols) {
  for (const ast::Statement& statement : typed) {
    is_constraint = statement.is_constraint();
    has_forced_choice = statement.aggregate && is_forced(*statement.aggregate);
    OutlineWalk(*this, Sites(statement, symbols), text, symbols).run();
  }
}

bool Outline::may_be_safe() const {
  return std::ranges::all_of(variables, &Variable::is_bound);
}

bool Outline::derives(Signature predicate) const {
  return std::ranges::any_of(uses,
                             [&](const Use& use) { return use.predicate == predicate && is_head(use.role); });
}

bool Outline::reads(Signature predicate) const {
  return std::ranges::any_of(
      uses, [&](const Use& use) { return use.predicate == predicate && !is_head(use.role); });
}

}  // namespace hexane::analysis::mending
