#include "analysis/mending/sites.hpp"

#include <algorithm>

#include "grounder/syntax/visit.hpp"

namespace hexane::analysis::mending {
namespace {

using Place = Sites::Term::Place;
using TermKind = ast::Term::Kind;

class SiteWalk {
 public:
  SiteWalk(Sites& sites, const grounder::SymbolTable& symbols) : sites_(sites), symbols_(symbols) {}

  void run() {
    const ast::Statement& statement = sites_.statement;
    sites_.scopes.emplace_back();
    for (const ast::Element& head : statement.head) {
      const Role role = statement.head.size() > 1 ? Role::kChosen : Role::kDerived;
      head.condition.empty() ? literal(head.literal.value(), 0, role) : element(head, nullptr, Role::kChosen);
    }
    if (statement.aggregate) {
      aggregate(*statement.aggregate, Role::kChosen);
    }
    body(statement.body);
    for (const ast::Term& one : statement.terms) {
      term({&one, &one == statement.terms.data() && statement.is_weak() ? Place::kBound : Place::kNested});
    }
    std::ranges::stable_sort(sites_.terms, {},
                             [](const Sites::Term& site) { return site.term->extent.begin; });
    for (const bool is_global : {true, false}) {
      for (const Sites::Term& site : sites_.terms) {
        if (site.term->kind == TermKind::kVariable && (site.scope == 0) == is_global) {
          note_variable(site);
        }
      }
    }
  }

 private:
  void note_variable(const Sites::Term& site) {
    for (std::size_t scope = 0; scope < sites_.scopes.size(); ++scope) {
      std::vector<Name>& variables = sites_.scopes[scope].variables;
      if ((site.scope == 0 || site.scope == scope) && std::ranges::count(variables, site.term->name) == 0) {
        variables.push_back(site.term->name);
      }
    }
  }

  void body(const ast::Body& parts) {
    std::vector<Extent> extents;
    for (const ast::Literal& one : parts.literals) {
      literal(one, 0, Role::kPositive);
      extents.push_back(one.extent);
    }
    for (const ast::Element& one : parts.conditionals) {
      element(one, nullptr, Role::kPositive);
      extents.push_back(one.extent);
    }
    for (const ast::Aggregate& one : parts.aggregates) {
      aggregate(one, Role::kPositive);
      extents.push_back(one.extent);
    }
    for (const ast::ExternalAtom& one : parts.externals) {
      external(one, 0);
      extents.push_back(one.extent);
    }
    std::ranges::sort(extents, {}, &Extent::begin);
    sites_.scopes[0].parts = std::move(extents);
  }

  void external(const ast::ExternalAtom& atom, std::size_t scope) {
    std::ranges::for_each(atom.inputs, [&](const ast::Term& one) { term({&one, Place::kNested, scope}); });
    std::ranges::for_each(atom.outputs, [&](const ast::Term& one) {
      term({.term = &one, .place = Place::kNested, .scope = scope, .binds = true});
    });
  }

  void aggregate(const ast::Aggregate& one, Role role) {
    if (one.function == ast::Aggregate::Function::kTheory) {
      theory_atom(one);
      return;
    }
    sites_.aggregates.push_back(&one);
    std::ranges::for_each(one.elements, [&](const ast::Element& part) { element(part, &one, role); });
    for (const ast::Guard& guard : one.guards) {
      term({.term = &guard.bound,
            .place = Place::kBound,
            .binds = guard.comparison == grounder::Comparison::kEqual && !is_head(role)});
    }
  }

  // Its operators are not ours, so only its variables and numbers are sites.
  void theory_atom(const ast::Aggregate& atom) {
    const auto add_leaves = [&](const auto& part, std::size_t scope) {
      grounder::for_each_subterm(part, [&](const ast::Term& leaf) {
        if (leaf.kind == TermKind::kVariable || leaf.value.is_integer()) {
          term({&leaf, Place::kNested, scope});
        }
      });
    };
    for (const ast::Element& one : atom.elements) {
      const std::size_t scope = one.condition.empty() ? 0 : sites_.scopes.size();
      sites_.scopes.insert(sites_.scopes.end(), scope == 0 ? 0 : 1, {.element = &one});
      add_leaves(one.tuple, scope);
      for (const ast::Literal& part : one.condition) {
        literal(part, scope, Role::kPositive);
        sites_.scopes[scope].parts.push_back(part.extent);
      }
    }
    add_leaves(atom.guards, 0);
  }

  void element(const ast::Element& one, const ast::Aggregate* owner, Role role) {
    const std::size_t scope = sites_.scopes.size();
    sites_.scopes.push_back({.element = &one, .aggregate = owner});
    std::ranges::for_each(one.tuple, [&](const ast::Term& part) { term({&part, Place::kNested, scope}); });
    if (one.literal) {
      literal(*one.literal, scope, role);
    }
    for (const ast::Literal& part : one.condition) {
      literal(part, scope, Role::kPositive);
      sites_.scopes[scope].parts.push_back(part.extent);
    }
  }

  void literal(const ast::Literal& one, std::size_t scope, Role role) {
    if (!one.external.empty()) {
      external(one.external[0], scope);
    } else if (one.is_atom()) {
      atom({.literal = &one,
            .term = one.terms.data(),
            .role = one.sign == ast::Sign::kPositive ? role : Role::kNegative,
            .scope = scope});
    } else {
      sites_.comparisons.push_back({&one, scope});
      const bool binds = one.is_chain() || one.comparison == grounder::Comparison::kEqual;
      std::ranges::for_each(one.terms, [&](const ast::Term& side) {
        term({.term = &side, .place = Place::kSide, .scope = scope, .binds = binds});
      });
    }
  }

  void atom(Sites::Atom site) {
    const ast::Term& whole = *site.term;
    if (whole.kind == TermKind::kOperation || whole.kind == TermKind::kPool) {
      site.predicate.is_negated = site.predicate.is_negated != (whole.kind == TermKind::kOperation);
      site.is_in_pool = site.is_in_pool || whole.kind == TermKind::kPool;
      for (const ast::Term& part : whole.arguments) {
        site.term = &part;
        atom(site);
      }
      return;
    }
    site.predicate = whole.kind == TermKind::kValue
                         ? symbols_.signature(whole.value.negated_if(site.predicate.is_negated))
                         : Signature{whole.name, static_cast<std::uint32_t>(whole.arguments.size()),
                                     site.predicate.is_negated};
    sites_.atoms.push_back(site);
    for (std::uint32_t position = 0; position < whole.arguments.size(); ++position) {
      term({&whole.arguments[position], Place::kArgument, site.scope, sites_.atoms.size() - 1,
            Column{site.predicate, position}, site.role == Role::kPositive});
    }
  }

  void term(const Sites::Term& site) {
    const ast::Term& whole = *site.term;
    if (whole.extent == Extent() && whole.arguments.empty()) {
      return;  // the parser has made it up
    }
    sites_.terms.push_back(site);
    for (const ast::Term& part : whole.arguments) {
      Sites::Term inner{&part, Place::kNested, site.scope, site.atom, std::nullopt, site.binds};
      if (whole.kind == TermKind::kOperation) {
        inner.place = Place::kOperand;
        inner.column = is_shift(whole) && &part == whole.arguments.data() ? site.column : std::nullopt;
      } else if (whole.kind == TermKind::kInterval) {
        inner.place = Place::kBound;
        inner.binds = false;
      }
      term(inner);
    }
  }

  Sites& sites_;
  const grounder::SymbolTable& symbols_;
};

}  // namespace

Sites::Sites(const ast::Statement& its_statement, const grounder::SymbolTable& symbols)
    : statement(its_statement) {
  SiteWalk(*this, symbols).run();
}

bool is_shift(const ast::Term& term) {
  return term.kind == TermKind::kOperation &&
         (term.operation == grounder::Operator::kAdd || term.operation == grounder::Operator::kSubtract) &&
         term.arguments[0].kind == TermKind::kVariable && term.arguments[1].value.is_small_integer();
}

}  // namespace hexane::analysis::mending
