#include "analysis/suggestions/suggest.hpp"

#include <algorithm>

#include "analysis/grounding/budget.hpp"
#include "analysis/grounding/domain_grounding.hpp"
#include "analysis/reasons/repairs.hpp"
#include "analysis/reasons/shrink.hpp"
#include "analysis/suggestions/fact_tables.hpp"
#include "analysis/suggestions/rule_candidates.hpp"
#include "analysis/suggestions/trial_queue.hpp"
#include "analysis/suggestions/wording.hpp"
#include "grounder/rewrite/constants.hpp"
#include "grounder/syntax/visit.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;

namespace {

constexpr std::uint64_t kUsualNumberOfSuggestions = 3;
/// A reason is only evidence here, so it gets little effort: so much, and twice that of a solve.
constexpr std::uint64_t kEffortForReason = 1'000'000;
constexpr std::uint64_t kRepairInReasons = 3;
constexpr std::uint64_t kStepsPerPropagation = 3;
constexpr double kScoreOfConstant = 3;
constexpr std::size_t kCandidatesToCombine = 12;

bool touch_different_facts(const Edit& a, const Edit& b) {
  return (a.add.empty() || a.add != b.add) &&
         (a.remove.empty() || b.remove.empty() || a.remove[0].atom != b.remove[0].atom);
}

/// Whether the grounder has left any atom undecided.
bool has_guess(steps::PossibleAtoms& atoms) {
  return std::ranges::any_of(atoms.predicates(), [&](grounder::Signature predicate) {
    return !atoms.find(predicate, std::vector<Symbol>(predicate.arity))
                .all_of([&](grounder::Tuple arguments) {
                  return atoms.status(predicate, arguments) != steps::Status::kPossible;
                });
  });
}

class Suggester {
 public:
  Suggester(const ast::Program& written, const Question& question,
            std::optional<std::uint32_t> protected_file, const RuleEditing& editing, Environment& environment)
      : written_(written),
        prepared_(written),
        question_(question),
        protected_file_(protected_file),
        environment_(environment),
        pieces_(editable_rules(editing), false, environment.context),
        trials_(written_, prepared_, pieces_, editing.lower_more, question.verifies, environment) {}

  void run(ExplanationListener& listener, Explanation& explanation) {
    prepare(prepared_, environment_);
    open_ = open_domain(prepared_, question_.domain, environment_);
    if (trials_.attempt({}, solver::Solver::kUnlimited) == Trials::Verdict::kWorks) {
      explanation.result = Explanation::Result::kConsistent;
      explanation.is_complete = true;
      return;
    }
    explanation.result = Explanation::Result::kInconsistent;
    const std::uint64_t wanted = question_.count.value_or(kUsualNumberOfSuggestions);
    const auto report = [&](const Candidate& found) {
      listener.on_suggestion(put_into_words(found, prepared_, open_.domain, pieces_, environment_.context));
    };
    suspects_.is_idle = trials_.last_idle();
    TrialQueue queue(trials_, environment_.context.symbols, wanted == 0 ? ~std::uint64_t{0} : wanted, report);
    listener.on_trying_edits();
    const grounder::Silence silence(environment_.context);  // nobody wrote the programs that follow
    try {
      try_candidates(queue);
    } catch (const solver::Interrupted&) {
      queue.flush();
      if (queue.reported() == 0 && repair_ && !question_.verifies) {
        report({.edit = *repair_});
      }
      throw;
    }
    explanation.is_complete = queue.is_complete() && (wanted == 0 || queue.reported() < wanted);
  }

 private:
  std::set<Location> editable_rules(const RuleEditing& editing) const {
    // A fact such as `row(1..sise).` gives no atom that an edit of facts could change.
    const auto is_unknown_range = [&](const ast::Term& term) {
      return term.kind == ast::Term::Kind::kInterval && grounder::has_term(term, [&](const ast::Term& part) {
               return part.value.is_constant() &&
                      std::ranges::count(written_.constants, environment_.context.symbols.name(part.value),
                                         &ast::ConstantDefinition::name) == 0;
             });
    };
    std::set<Location> places;
    for (const ast::Statement& statement : written_.statements) {
      if ((!statement.is_fact() || grounder::has_term(statement, is_unknown_range)) &&
          statement.location.file != protected_file_ && editing.may_edit(statement.location)) {
        places.insert(statement.location);
      }
    }
    return places;
  }

  std::vector<Candidate> rule_edits(const Argument& argument, Arguer& arguer) {
    std::ranges::for_each(argument.steps, [&](const Step& step) { suspects_.cited.insert(step.rule); });
    suspects_.guesses = has_guess(arguer.possible_atoms());
    suspects_.blamed.insert(rules_.begin(), rules_.end());
    return mending::find_rule_candidates(written_, prepared_, suspects_, arguer.possible_atoms(), pieces_);
  }

  void try_candidates(TrialQueue& queue) {
    const std::uint64_t effort = kEffortForReason + 2 * trials_.spent();
    find_reason(effort);
    // It comes early, so that a run which is cut short gives no less than `--repair`.
    const bool is_repair_smallest = find_repair(kRepairInReasons * effort);
    if (repair_) {
      queue.note_fallback();
    }
    Arguer arguer(open_, open_.domain.input(), environment_);
    const std::vector<Symbol> facts =
        clues_.reason ? std::vector(clues_.reason->begin(), clues_.reason->end()) : std::vector<Symbol>();
    const Argument argument = arguer.refute(facts, {}, rules_, {});
    std::ranges::copy(arguer.missing_facts(), std::back_inserter(clues_.missing_facts));

    std::vector<Candidate> singles =
        find_fact_candidates(open_, clues_, arguer, environment_.context.symbols);
    std::vector<Candidate> first = singles;
    add_constants(first);
    // A user who chooses the domain has said where the blame lies.
    const bool doubts_rules = question_.domain.input_files.empty() && question_.domain.patterns.empty();
    if (doubts_rules) {
      std::ranges::move(rule_edits(argument, arguer), std::back_inserter(first));
    }
    if (doubts_rules && fails_for_every_input_) {
      add_dropped_rules(argument, first);
    }
    queue.run(std::move(first));
    if (queue.reported() == 0) {
      queue.run(combinations_of(std::move(singles)));
    }
    if (queue.reported() == 0 && !fails_for_every_input_) {
      if (!is_repair_smallest) {
        find_repair(repair_ ? kRepairInReasons * kRepairInReasons * effort : solver::Solver::kUnlimited);
      }
      std::vector<Candidate> last;
      if (repair_) {
        last.push_back({.edit = *repair_, .is_known_to_work = !question_.verifies});
      }
      queue.run(std::move(last));
    }
    if (!(doubts_rules && fails_for_every_input_) && !queue.is_full()) {
      std::vector<Candidate> last = doubts_rules ? std::vector<Candidate>() : rule_edits(argument, arguer);
      if (queue.reported() == 0 || fails_for_every_input_) {
        add_dropped_rules(argument, last);
      }
      queue.run(std::move(last), TrialQueue::Patience::kLittle);
    }
  }

  void find_reason(std::uint64_t effort) {
    std::unique_ptr<grounder::GroundProgram> program;
    if (!fits_in(kStepsPerPropagation * effort, environment_.context, [&] {
          program = std::make_unique<grounder::GroundProgram>(ground_for_domain(open_, environment_));
        })) {
      return;
    }
    InputSolver& solver = solver_.emplace(std::move(*program), open_.domain, environment_);
    if (solver.solve_or_count(open_.domain.input(), effort) != solver::Outcome::kNoSolution) {
      return;
    }
    const InputLiterals reason = shrink(solver, solver.blamed(), [](const InputLiterals&) {}, 3 * effort);
    clues_.reason.emplace();
    fails_for_every_input_ = reason.empty();
    for (const InputLiteral literal : reason) {
      if (literal.is_positive()) {
        clues_.reason->insert(open_.domain[literal].atom);
      } else {
        clues_.missing_facts.push_back(
            AtomPattern::of(open_.domain[literal].atom, environment_.context.symbols));
      }
    }
    solver.blame_rules(reason, effort, [&](const BlamedRules& blamed) { rules_ = blamed.rules; });
  }

  void add_constants(std::vector<Candidate>& candidates) const {
    grounder::Constants constants(written_.constants, environment_.context);
    std::map<grounder::Name, const ast::ConstantDefinition*> in_force;
    for (const ast::ConstantDefinition& definition : written_.constants) {
      const ast::ConstantDefinition*& best = in_force[definition.name];
      best = best == nullptr || definition.rank >= best->rank ? &definition : best;
    }
    for (const auto& [name, definition] : in_force) {
      for (const std::int64_t value : integers_in({{constants.evaluate_term(definition->value), 1}})) {
        candidates.push_back({kScoreOfConstant,
                              {.constant = {{name, value, definition->location, definition->value.extent}}},
                              Candidate::OpenNumber{0, value, value > 0 ? 1 : 16 * value}});
      }
    }
  }

  /// Constraints before other rules, and the violated instance before its whole rule.
  void add_dropped_rules(const Argument& argument, std::vector<Candidate>& candidates) const {
    for (const ast::Statement& statement : prepared_.statements) {
      const Location rule = statement.location;
      if (rule.file == protected_file_ || (!rules_.empty() && !std::ranges::binary_search(rules_, rule))) {
        continue;
      }
      const bool is_constraint = statement.head.empty() && !statement.aggregate;
      const double score = is_constraint ? Candidate::kDroppedRule : Candidate::kVacuous;
      candidates.push_back({score, {.rule = {{rule}}}});
      if (const Step& last = argument.steps.back();
          is_constraint && last.rule == rule && !last.values.empty()) {
        candidates.push_back({score + 1, {.rule = {{rule, last.instance, last.values}}}});
      }
    }
  }

  static std::vector<Candidate> combinations_of(std::vector<Candidate> singles) {
    std::erase_if(singles, [](const Candidate& single) { return single.score <= 0; });
    std::ranges::stable_sort(singles, std::greater<>(), &Candidate::score);
    singles.resize(std::min(singles.size(), kCandidatesToCombine));
    std::vector<Candidate> pairs;
    for (auto first = singles.begin(); first != singles.end(); ++first) {
      for (auto second = first + 1; second != singles.end(); ++second) {
        if (!(first->number && second->number) && touch_different_facts(first->edit, second->edit)) {
          // An open number is in the first added fact.
          Candidate pair = second->number ? *second : *first;
          const Edit& more = second->number ? first->edit : second->edit;
          pair.score = first->score + second->score;
          pair.evidence.clear();
          pair.edit.add.insert(pair.edit.add.end(), more.add.begin(), more.add.end());
          pair.edit.remove.insert(pair.edit.remove.end(), more.remove.begin(), more.remove.end());
          pairs.push_back(std::move(pair));
        }
      }
    }
    return pairs;
  }

  /// Returns whether there is no smaller one than `repair_`.
  bool find_repair(std::uint64_t effort) {
    if (!solver_ || fails_for_every_input_) {
      return true;
    }
    const auto take = [&](const InputLiterals& reversed) {
      if (repair_ && repair_->add.size() + repair_->remove.size() <= reversed.size()) {
        return;
      }
      Edit& edit = repair_.emplace();
      for (const InputLiteral literal : reversed) {
        literal.is_positive() ? edit.remove.push_back(open_.domain[literal])
                              : edit.add.push_back(open_.domain[literal].atom);
      }
    };
    solver_->solver().open_scope({});
    const bool is_smallest = find_smallest_repair(*solver_, open_.domain.input(), take, effort);
    solver_->solver().close_scope();
    return is_smallest;
  }

  const ast::Program& written_;
  ast::Program prepared_;
  const Question& question_;
  std::optional<std::uint32_t> protected_file_;
  Environment& environment_;
  OpenProgram open_;
  mending::Pieces pieces_;
  mending::Suspects suspects_;
  Trials trials_;
  std::optional<InputSolver> solver_;
  std::optional<Edit> repair_;
  Clues clues_;
  std::vector<Location> rules_;
  bool fails_for_every_input_ = false;
};

}  // namespace

void suggest(const ast::Program& written, const Question& question,
             std::optional<std::uint32_t> protected_file, const RuleEditing& editing,
             Environment& environment, ExplanationListener& listener, Explanation& explanation) {
  Suggester(written, question, protected_file, editing, environment).run(listener, explanation);
}

}  // namespace hexane::analysis
