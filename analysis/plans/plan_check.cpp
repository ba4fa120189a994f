#include "analysis/plans/plan_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "analysis/costs/payments.hpp"
#include "analysis/plans/relaxing.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;
using grounder::Symbol;

namespace {

class PlanChecker {
 public:
  PlanChecker(const std::vector<ast::Fact>& plan, const ast::Program& program, const Optimiser& optimise,
              Phrasebook& phrasebook, Environment& environment)
      : plan_(plan),
        program_(program),
        optimise_(optimise),
        phrasebook_(phrasebook),
        environment_(environment),
        target_(target_of(plan)) {}

  PlanCheck run() && {
    ast::Program agreeing = program_;
    target_.require(agreeing);
    const Best best = optimise_(std::move(agreeing), {});
    result_.is_complete = best.is_proved;
    if (const std::optional<AnswerSet>& found = best.answer_set) {
      result_.is_consistent = true;
      result_.shown = found->shown;
      result_.bill = {
          found->costs, found->priorities, best.is_proved,
          Payments(program_.statements, program_.constants, environment_).of(found->atoms, phrasebook_)};
    } else if (best.is_proved) {
      result_.is_consistent = false;
      try {
        const Target possible = without_opposites();
        if (!find_violations(possible, Leniency::kUsual)) {
          find_violations(possible, Leniency::kAnyRule);
        }
        find_nearest();
      } catch (const solver::Interrupted&) {
        result_.is_complete = false;
      }
    }
    return std::move(result_);
  }

 private:
  Target target_of(const std::vector<ast::Fact>& facts) const {
    std::set<grounder::Signature> predicates;
    std::ranges::for_each(plan_,
                          [&](const ast::Fact& fact) { predicates.insert(symbols_.signature(fact.atom)); });
    std::vector<Symbol> atoms;
    std::ranges::transform(facts, std::back_inserter(atoms), &ast::Fact::atom);
    return {predicates, atoms, symbols_};
  }

  /// No leniency lets an atom hold beside its classical negation, so that is a violation, and is left out.
  Target without_opposites() {
    std::vector<ast::Fact> rest;
    for (const ast::Fact& fact : plan_) {
      if (symbols_.signature(fact.atom).is_negated && target_.has(fact.atom.negated())) {
        result_.violations.push_back(
            {.rule = fact.location,
             .instance = fmt::format(":- {0}, -{0}.", symbols_.to_string(fact.atom.negated()))});
      } else {
        rest.push_back(fact);
      }
    }
    return target_of(rest);
  }

  /// Returns false if there is no answer set even with any violations.
  bool find_violations(const Target& target, Leniency leniency) {
    Markers markers(program_.constants, environment_);
    ast::Program lenient = relaxed(program_, target, leniency, markers, environment_);
    target.require(lenient);
    // An atom counts as underivable only if no violation would help.
    const grounder::Signature exceptions = target.add_exceptions(lenient, 1);
    const Best best = optimise_(std::move(lenient), {.parts = 2});
    result_.is_complete = result_.is_complete && best.is_proved;
    if (!best.answer_set) {
      return !best.is_proved;
    }
    const std::vector<Symbol>& atoms = best.answer_set->atoms;
    for (const Symbol marker : markers.among(atoms)) {
      phrasebook_.put_words_into_citation(result_.violations.emplace_back(markers.cite(marker)));
    }
    std::ranges::stable_sort(result_.violations, {}, &Step::rule);
    std::set<Symbol> seen;
    std::ranges::copy_if(plan_, std::back_inserter(result_.underivable), [&](const ast::Fact& fact) {
      return std::ranges::binary_search(atoms, symbols_.atom(exceptions, {&fact.atom, 1})) &&
             seen.insert(fact.atom).second;
    });
    return true;
  }

  void find_nearest() {
    ast::Program near = program_;
    std::erase_if(near.statements, std::mem_fn(&ast::Statement::is_weak));
    target_.add_distance(near, 0);
    const Best best = optimise_(std::move(near), {});
    result_.is_complete = result_.is_complete && best.is_proved;
    if (best.answer_set) {
      result_.nearest.emplace(target_.change_to(best.answer_set->atoms)).is_least = best.is_proved;
    }
  }

  const std::vector<ast::Fact>& plan_;
  const ast::Program& program_;
  const Optimiser& optimise_;
  Phrasebook& phrasebook_;
  Environment& environment_;
  grounder::SymbolTable& symbols_ = environment_.context.symbols;
  Target target_;
  PlanCheck result_;
};

}  // namespace

PlanCheck check_plan(const std::vector<ast::Fact>& plan, const ast::Program& program,
                     const Optimiser& optimise, Phrasebook& phrasebook, Environment& environment) {
  return PlanChecker(plan, program, optimise, phrasebook, environment).run();
}

}  // namespace hexane::analysis
