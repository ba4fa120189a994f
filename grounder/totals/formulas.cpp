#include "grounder/totals/formulas.hpp"

#include <algorithm>
#include <utility>

#include "grounder/integers/atom.hpp"
#include "grounder/syntax/predicates.hpp"
#include "grounder/theory/lowering.hpp"
#include "grounder/totals/formula_trial.hpp"

namespace hexane::grounder::totals {
namespace {

class FormulaRewriting {
 public:
  FormulaRewriting(ast::Program& program, const Earlier& earlier, const Database& atoms,
                   SourceAccess& sources, ShownAtoms shown_atoms)
      : program_(program),
        earlier_(earlier),
        atoms_(atoms),
        sources_(sources),
        shown_atoms_(shown_atoms),
        graph_(graph_of(program, earlier.predicates, symbols_, sources)),
        weak_tuples_(earlier.weak_tuples) {
    append_weak_tuples(program.statements, weak_tuples_);
  }

  Rewritten run() && {
    while (rewrite_all()) {
    }
    std::set<std::size_t> replaced;
    std::vector<ast::Statement> statements;
    for (std::set<std::size_t> open = with_formulas_so_far(); !open.empty();) {
      const Group group = take_group(open);
      ast::Program rewritten;
      for (const std::size_t position : group.statements) {
        std::ranges::copy(results_.at(position).statements, std::back_inserter(rewritten.statements));
      }
      if (is_worth_a_trial(group) && passes(group, rewritten)) {
        note(group);
        replaced.insert(group.statements.begin(), group.statements.end());
        std::ranges::move(rewritten.statements, std::back_inserter(statements));
      }
    }
    if (!replaced.empty()) {
      context_.techniques.note_act(&solver::Techniques::formulas);
      for (std::size_t position = 0; position < program_.statements.size(); ++position) {
        replaced.contains(position) ? void() : statements.push_back(std::move(program_.statements[position]));
      }
      program_.statements = std::move(statements);
    }
    return std::move(rewritten_);
  }

 private:
  /// Statements that are connected by predicates with formulas. All are rewritten, or none.
  struct Group {
    std::set<std::size_t> statements;
    std::set<Signature> predicates;
  };

  std::set<Signature> predicates_in(const ast::Statement& statement) const {
    std::set<Signature> found;
    for_each_predicate(
        statement, symbols_,
        [&](Signature predicate, AtomRole /*role*/, const ast::Term& /*atom*/) { found.insert(predicate); });
    return found;
  }

  /// Returns whether it has found another predicate with formulas.
  bool rewrite_all() {
    const std::size_t known = predicates_.size();
    for (std::size_t position = 0; position < program_.statements.size(); ++position) {
      const ast::Statement& statement = program_.statements[position];
      const auto has_formulas = [&](Signature predicate) { return predicates_.contains(predicate); };
      const auto may_be_total = [&](const ast::Aggregate& sum) {
        return !graph_.is_recursive(position) &&
               std::ranges::any_of(predicates_in({.body = {.aggregates = {sum}}}),
                                   [&](Signature one) { return graph_.is_guessed(one); });
      };
      if (std::ranges::any_of(statement.body.aggregates, is_assignment) ||
          (known > 0 && std::ranges::any_of(predicates_in(statement), has_formulas))) {
        const FormulaStatement& result = results_[position] =
            with_formulas(statement, predicates_, may_be_total, symbols_);
        if (result.head && !predicates_.contains(result.head->first)) {
          predicates_[result.head->first] = {result.head->second, symbols_.invent("#formulas")};
        }
      }
    }
    return predicates_.size() > known;
  }

  std::set<std::size_t> with_formulas_so_far() const {
    std::set<std::size_t> positions;
    for (const auto& [position, result] : results_) {
      result.has_formula ? void(positions.insert(position)) : void();
    }
    return positions;
  }

  Group take_group(std::set<std::size_t>& open) const {
    Group group;
    const auto joins = [&](std::size_t position) {
      std::set<Signature> own = predicates_in(program_.statements[position]);
      std::erase_if(own, [&](Signature predicate) { return !predicates_.contains(predicate); });
      if (!group.statements.empty() &&
          std::ranges::none_of(own, [&](Signature one) { return group.predicates.contains(one); })) {
        return false;
      }
      group.predicates.merge(own);
      return group.statements.insert(position).second;
    };
    while (std::erase_if(open, joins) > 0) {
    }
    return group;
  }

  bool is_shown(Signature predicate) const {
    return !program_.shown || std::ranges::count(*program_.shown, predicate) > 0;
  }

  bool can_replace(Signature predicate, const Group& group) const {
    const auto defines_it = [&](std::size_t position) {
      const auto& head = results_.at(position).head;
      return head && head->first == predicate && !graph_.is_recursive(position);
    };
    const auto may_show_it = [&](const ast::Statement& statement) {
      return may_show(statement, predicate, program_, symbols_);
    };
    return std::cmp_equal(std::ranges::count_if(group.statements, defines_it),
                          graph_.plain_definitions(predicate)) &&
           graph_.plain_definitions(predicate) > 0 &&
           (!program_.projected || std::ranges::count(*program_.projected, predicate) == 0) &&
           (!is_shown(predicate) || (shown_atoms_ == ShownAtoms::kMayBeComputed &&
                                     std::ranges::none_of(program_.statements, may_show_it)));
  }

  bool is_worth_a_trial(const Group& group) {
    Constants constants(program_.constants, context_);
    const auto is_possible = [&](std::size_t position) {
      const auto collides = [&](const std::vector<ast::Term>& other) {
        return may_collide(std::span(program_.statements[position].terms).subspan(1), other, constants);
      };
      const FormulaStatement& result = results_.at(position);
      return result.is_possible &&
             (result.cost.is_none() || std::ranges::count_if(weak_tuples_, collides) <= 1);
    };
    const bool is_simple = std::ranges::all_of(
        group.statements, [&](std::size_t position) { return results_.at(position).is_simple; });
    return !is_simple && std::ranges::all_of(group.statements, is_possible) &&
           std::ranges::all_of(group.predicates,
                               [&](Signature predicate) { return can_replace(predicate, group); });
  }

  bool passes(const Group& group, ast::Program& rewritten) {
    TheoryLowering(context_).run(rewritten);
    std::vector<const ast::Statement*> others;
    for (std::size_t position = 0; position < program_.statements.size(); ++position) {
      others.insert(others.end(), group.statements.contains(position) ? 0 : 1,
                    &program_.statements[position]);
    }
    return passes_trial(rewritten.statements, std::move(others), program_, predicates_, atoms_, earlier_,
                        sources_);
  }

  void note(const Group& group) {
    for (const std::size_t position : group.statements) {
      const FormulaStatement& result = results_.at(position);
      const ast::Statement& written = program_.statements[position];
      if (!result.cost.is_none()) {
        rewritten_.weak_constraints.push_back(written);
        rewritten_.formula_costs.push_back(result.cost);
      } else if (result.head) {
        rewritten_.definitions.push_back(written);
      } else if (!group.predicates.empty()) {
        rewritten_.readers.push_back(written);
      }
    }
    for (const Signature predicate : group.predicates) {
      const auto [position, hidden] = predicates_.at(predicate);
      rewritten_.predicates.push_back({.written = predicate,
                                       .position = position,
                                       .keys = {hidden, predicate.arity},
                                       .is_shown = is_shown(predicate)});
    }
  }

  ast::Program& program_;
  const Earlier& earlier_;
  const Database& atoms_;
  Context& context_ = atoms_.context();
  SymbolTable& symbols_ = context_.symbols;
  SourceAccess& sources_;
  ShownAtoms shown_atoms_;
  PredicateGraph graph_;
  WeakTuples weak_tuples_;
  FormulaPredicates predicates_;
  std::map<std::size_t, FormulaStatement> results_;  // by position
  Rewritten rewritten_;
};

}  // namespace

Rewritten rewrite_as_formulas(ast::Program& program, const Earlier& earlier, const Database& atoms,
                              SourceAccess& sources, ShownAtoms shown_atoms) {
  return FormulaRewriting(program, earlier, atoms, sources, shown_atoms).run();
}

ast::Statement retraction_of(Symbol cost, SymbolTable& symbols) {
  const ast::Term nothing = ast::Term::of(Symbol::constant(kEmptyName), {});
  const ast::Term name =
      ast::Term::atom({symbols.intern(integers::kRetractionName)}, {ast::Term::of(cost, {})});
  return {.kind = ast::Statement::Kind::kOtherConstraint,
          .terms = {ast::Term::atom({symbols.intern(TheoryAtom::kFunction)}, {name, nothing, nothing})}};
}

}  // namespace hexane::grounder::totals
