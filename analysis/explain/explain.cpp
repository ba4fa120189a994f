#include "analysis/explain/explain.hpp"

#include <algorithm>
#include <utility>

#include "analysis/explain/costs_and_plans.hpp"
#include "analysis/explain/counterexample.hpp"
#include "analysis/explain/kept_grounding.hpp"
#include "analysis/explain/verification.hpp"
#include "analysis/explanation_steps/arguer.hpp"
#include "analysis/grounding/budget.hpp"
#include "analysis/grounding/domain_grounding.hpp"
#include "analysis/grounding/input_grounding.hpp"
#include "analysis/input/plain_solver.hpp"
#include "analysis/reasons/focus.hpp"
#include "analysis/reasons/reason_search.hpp"
#include "analysis/reasons/repairs.hpp"
#include "analysis/suggestions/suggest.hpp"
#include "analysis/words/phrasebook.hpp"
#include "hex/proofs/proof_writer.hpp"
#include "solver/support/stopwatch.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;
using Result = Explanation::Result;
using Size = Question::Size;
using Order = CandidateMap::Order;

namespace {

InputLiterals with_literals(InputLiterals input, const InputLiterals& literals) {
  std::ranges::for_each(literals, [&](InputLiteral literal) { input[literal.variable()] = literal; });
  return input;
}

class Explainer {
 public:
  Explainer(grounder::ast::Program program, const Question& question, Environment& environment,
            const Optimiser& optimise, const RuleEditing& editing, ExplanationListener& listener,
            const KeptGrounding* kept)
      : program_(std::move(program)),
        question_(question),
        optimise_(optimise),
        editing_(editing),
        environment_(environment),
        listener_(listener),
        kept_(kept) {}

  Explanation run() && {
    try {
      answer();
    } catch (const solver::Interrupted&) {
      explanation_.is_interrupted = true;
      if (!question_.verifies) {
        report_best();
      }
    }
    if (solver_) {
      explanation_.search += solver_->solver().statistics();
    }
    return std::move(explanation_);
  }

 private:
  void answer() {
    if (question_.proof) {
      hex::refuse_unprovable(program_, environment_.context.symbols);
      hex::clear_proof(*question_.proof, environment_.context.files);
    }
    Phrasebook& phrasebook = phrasebook_.emplace(phrasebook_for(program_, environment_));
    phrasebook.warn_about_bad_sentences();
    if (question_.kind == Question::Kind::kPlan) {
      answer_plan(program_, question_, optimise_, phrasebook, environment_, explanation_);
    } else if (question_.premise) {
      answer_premise(*question_.premise);
    } else {
      answer_for_program({});
    }
  }

  void answer_premise(Premise premise) {
    const ast::Program original = program_;
    const bool is_cut_short =
        premise.kind == Premise::Kind::kNotCheaper &&
        !find_optimum(original, premise, optimise_, listener_, environment_.context.symbols);
    explanation_.is_interrupted = is_cut_short;
    if (is_cut_short && premise.optimum.empty()) {
      return;
    }
    denial_ = deny(premise, original, environment_);
    std::ranges::copy(denial_.statements, std::back_inserter(program_.statements));
    answer_for_program(denial_.statements.empty() ? std::nullopt
                                                  : std::optional(denial_.statements.back().location.file));
    explanation_.is_complete = explanation_.is_complete && !is_cut_short;
    if (explanation_.result == Result::kConsistent && question_.kind != Question::Kind::kCheck) {
      Counterexample& found = explanation_.counterexample.emplace(
          find_counterexample(original, denial_, question_, environment_, kept_));
      if (found.derivation) {
        phrasebook().put_words_into(*found.derivation);
      }
      if (premise.kind == Premise::Kind::kNever) {
        add_costs(original, denial_, optimise_, phrasebook(), environment_, explanation_);
      }
    }
  }

  Phrasebook& phrasebook() { return phrasebook_.value(); }

  void answer_for_program(std::optional<std::uint32_t> premise_file) {
    if (question_.kind == Question::Kind::kSuggestions) {
      suggest(program_, question_, premise_file, editing_, environment_, listener_, explanation_);
      return;
    }
    const solver::Stopwatch clock;
    open();
    const InputLiterals candidate = parse_input_literals(question_.candidate, open_, environment_);
    grounder::GroundProgram ground_program = ground();
    explanation_.grounding_seconds = clock.seconds();

    InputSolver& solver = load(std::move(ground_program));
    std::optional<InputLiterals> reason = refute_given_input(solver);
    const bool is_consistent = !reason;
    explanation_.solving_seconds = clock.seconds() - explanation_.grounding_seconds;
    if (!is_consistent || !question_.is_for_any_input) {
      explanation_.result = is_consistent ? Result::kConsistent : Result::kInconsistent;
    }

    if (question_.kind == Question::Kind::kCheck) {
      check(solver, candidate);
    } else if (explanation_.result == Result::kConsistent) {
      explanation_.is_complete = true;
    } else if (question_.kind == Question::Kind::kRepairs) {
      find_repairs(solver);
    } else {
      find_reasons(solver, std::move(reason));
    }
  }

  void open() {
    if (kept_ != nullptr) {
      open_ = kept_->open(denial_);
    } else {
      prepare(program_, environment_);
      open_ = open_domain(program_, question_.domain, environment_);
    }
    // Now, since after an interruption there is no more grounding.
    if (question_.kind == Question::Kind::kReasons && !question_.steps.is_none() &&
        !question_.is_for_any_input) {
      const std::uint64_t before = environment_.context.effort_left;
      arguer_.emplace(open_,
                      kept_ != nullptr ? kept_->possible_atoms(open_)
                                       : steps::PossibleAtoms(open_, open_.domain.input(), environment_),
                      environment_);
      effort_with_facts_ = before - environment_.context.effort_left;
    }
  }

  /// For one reason, a slice of the program that is inconsistent will do. If none is, any will.
  InputSolver& load(grounder::GroundProgram program) {
    Relevance relevance = keep_relevant(program);
    explanation_.atoms = program.atom_count - 1;
    explanation_.rules = program.rules.size();
    if (question_.kind == Question::Kind::kReasons && asks_for_one_reason() && !question_.is_for_any_input) {
      for (const std::vector<solver::Variable>& slice :
           slice_inputs(program, relevance, environment_.options.techniques)) {
        solver_.reset();
        std::optional<grounder::GroundProgram> part =
            analysis::focus_on(slice, program, relevance.fragile_atoms);
        if (!part ||
            !solver_.emplace(std::move(*part), inputs(), environment_).is_consistent(inputs().input())) {
          break;
        }
      }
    }
    return solver_ ? *solver_
                   : solver_.emplace(std::move(program), std::move(relevance), inputs(), environment_);
  }

  /// Returns a reason, unless the input has an answer set.
  std::optional<InputLiterals> refute_given_input(InputSolver& solver) {
    constexpr std::uint64_t kEffortBeforePlainSolve = 3'000'000;
    const bool will_shrink =
        question_.kind == Question::Kind::kReasons && question_.size != Size::kAsResolved;
    InputLiterals input = inputs().input();
    const solver::Outcome outcome = solver.solve_counting_early(
        input, will_shrink && !input_grounding_ ? kEffortBeforePlainSolve + solver.program().rules.size()
                                                : solver::Solver::kUnlimited);
    shortage_size_ = solver.solver().counting().largest_shortage();
    if (outcome != solver::Outcome::kOutOfEffort) {
      return outcome == solver::Outcome::kSolution ? std::nullopt : std::optional(solver.blamed());
    }
    // Plain facts make the problem easier. If they have no answer set, they are all a reason to begin with.
    PlainSolver plain = kept_ != nullptr ? PlainSolver(kept_->for_given_input(denial_), environment_)
                                         : PlainSolver(program_, {}, environment_);
    if (plain.solve() == solver::Outcome::kSolution) {
      return std::nullopt;
    }
    shortage_size_ = plain.largest_shortage();
    std::erase_if(input, [&](InputLiteral literal) { return !solver.matters(literal); });
    return input;
  }

  const Domain& inputs() const { return input_grounding_ ? input_grounding_->inputs() : open_.domain; }
  bool asks_for_one_reason() const { return !question_.count && question_.size != Size::kSmallest; }

  grounder::GroundProgram ground() {
    using Grounding = Question::Grounding;
    if (kept_ != nullptr) {
      return kept_->for_domain(denial_);
    }
    const bool needs_domain = question_.kind != Question::Kind::kReasons || question_.is_for_any_input;
    if (question_.grounding == Grounding::kInput && (needs_domain || !asks_for_one_reason())) {
      throw grounder::InputError(
          {},
          "--grounding=input gives one reason for the given input; this question needs --grounding=domain");
    }
    if (question_.grounding == Grounding::kDomain || needs_domain) {
      return ground_for_domain(open_, environment_);
    }
    GroundingBudget budget(environment_.context, [&] { ground_for_given_input(open_, environment_); });
    if (arguer_) {
      budget.set_standard(effort_with_facts_);
    }
    grounder::GroundProgram program;
    if (question_.grounding == Grounding::kAuto &&
        budget.covers([&] { program = ground_for_domain(open_, environment_); })) {
      return program;
    }
    explanation_.used_input_grounding = true;

    // Reasons are finer if the facts that are present stay open, but that alone may be what explodes.
    if (!budget.covers(
            [&] { input_grounding_.emplace(open_, InputGrounding::Fixed::kAbsentAtoms, environment_); })) {
      input_grounding_.emplace(open_, InputGrounding::Fixed::kAllAtoms, environment_);
    }
    return input_grounding_.value().take_program();
  }

  void find_reasons(InputSolver& solver, std::optional<InputLiterals> reason) {
    if (reason && (asks_for_one_reason() || input_grounding_)) {
      set_best(*reason);
      InputSolver& focused = focus_on(*reason);
      report_reason(focused, reduce(focused, std::move(*reason)));
      explanation_.is_complete = asks_for_one_reason();
      return;
    }
    best_ = reason;
    ReasonSearch search(
        solver, open_.domain,
        question_.is_for_any_input ? ReasonSearch::Scope::kAnyInput : ReasonSearch::Scope::kGivenInput,
        question_.size == Size::kSmallest ? Order::kSmallestFirst : Order::kLargeFirst);
    if (question_.size == Size::kSmallest) {
      find_smallest_reason(solver, search, std::move(reason));
    } else {
      list_reasons(solver, search);
    }
    if (explanation_.result == Result::kUnknown) {
      explanation_.result = Result::kConsistent;
    }
  }

  /// May replace the solver by one that is good only for this reason.
  InputSolver& focus_on(const InputLiterals& reason) {
    explanation_.result = Result::kInconsistent;
    if (std::optional<grounder::GroundProgram> part = solver_->focused_on(reason)) {
      explanation_.search += solver_->solver().statistics();
      earlier_effort_ = solver_->solver().propagations();
      solver_.emplace(std::move(*part), inputs(), environment_);
    }
    return *solver_;
  }

  void find_smallest_reason(InputSolver& solver, ReasonSearch& search, std::optional<InputLiterals> reason) {
    for (reason = reason ? reason : search.next(); reason; reason = search.next(reason->size())) {
      reason = reduce(solver, std::move(*reason));
    }
    if (best_) {
      report_reason(solver, *best_);
    }
    explanation_.is_complete = true;
  }

  void list_reasons(InputSolver& solver, ReasonSearch& search) {
    for (std::uint64_t found = 1; const std::optional<InputLiterals> reason = search.next(); ++found) {
      const InputLiterals reduced = reduce(solver, *reason);
      search.exclude_supersets(reduced);
      report_reason(solver, reduced);
      if (found == question_.count.value_or(1)) {
        explanation_.is_complete = !question_.count || reduced.empty();
        return;
      }
    }
    explanation_.is_complete = true;
  }

  /// Shrinks a reason as far as the question wants, and keeps it in `best_` all the while.
  InputLiterals reduce(InputSolver& solver, InputLiterals reason) {
    explanation_.result = Result::kInconsistent;
    is_best_minimal_ = false;
    // Each fact of a shortage needs an answer set that just fits, and the steps tell more than the last few
    // would.
    constexpr std::uint64_t kEffortForShortage = 3'000'000;
    const std::uint64_t for_shortage = is_large_shortage() ? 0 : kEffortForShortage;
    const std::uint64_t effort =
        shortage_size_ > 0 && asks_for_one_reason() ? for_shortage : solver::Solver::kUnlimited;
    const std::uint64_t start = solver.solver().propagations();
    if (question_.size != Size::kAsResolved) {
      reason =
          shrink(solver, std::move(reason), [&](const InputLiterals& smaller) { set_best(smaller); }, effort);
    }
    is_best_minimal_ = question_.size != Size::kAsResolved && !input_grounding_ &&
                       solver.solver().propagations() - start < effort;
    set_best(reason);
    return reason;
  }

  void set_best(const InputLiterals& literals) {
    best_ = literals;
    best_rules_ = {};
    listener_.on_progress(literals.size());
  }

  Reason describe(InputLiterals literals, bool is_minimal) {
    literals = input_grounding_ ? input_grounding_->translate(literals) : std::move(literals);
    std::ranges::sort(literals);
    Reason reason{.is_minimal = is_minimal || literals.empty()};
    for (const InputLiteral literal : literals) {
      (literal.is_positive() ? reason.present : reason.absent).push_back(open_.domain[literal]);
      add_sentence(open_.domain[literal].atom, phrasebook(), reason.sentences);
    }
    return reason;
  }

  /// `literals` is a copy, since it may be `best_`.
  void report_reason(InputSolver& solver, InputLiterals literals) {
    if (question_.verifies) {
      verify_reason(open_, input_grounding_ ? input_grounding_->translate(literals) : literals, environment_);
    }
    blame_rules(solver, literals);
    const Reason reason = with_steps(literals);
    best_.reset();
    listener_.on_reason(reason);
    if (question_.proof && !explanation_.has_proof) {
      prove_reason(open_, input_grounding_ ? input_grounding_->translate(literals) : literals,
                   *question_.proof, environment_);
      explanation_.has_proof = true;
    }
    if (reason.present.empty() && reason.absent.empty()) {
      seek_advice(reason.rules);
    }
  }

  /// Then even one more test of a fact or a rule would take as long as all the rest.
  bool is_large_shortage() const {
    constexpr std::size_t kManyTerms = 15'000;
    return shortage_size_ > kManyTerms;
  }

  void blame_rules(InputSolver& solver, const InputLiterals& reason) {
    if (is_large_shortage()) {
      best_rules_ = {written_rules(solver.program())};
      return;
    }
    solver.blame_rules(reason, (earlier_effort_ + solver.solver().propagations()) / 2,
                       [&](const BlamedRules& rules) { best_rules_ = rules; });
  }

  Reason with_steps(const InputLiterals& literals) {
    Reason reason = describe(literals, is_best_minimal_);
    reason.rules = best_rules_.rules;
    reason.are_rules_minimal = best_rules_.is_minimal && !input_grounding_;
    if (question_.is_for_any_input && !question_.steps.is_none()) {
      arguer_.reset();
      if (!explanation_.is_interrupted) {
        arguer_.emplace(open_, with_literals(open_.domain.input(), literals), environment_);
      }
    }
    if (arguer_) {
      std::vector<Symbol> facts;
      std::ranges::transform(reason.present, std::back_inserter(facts), &DomainAtom::atom);
      std::vector<Symbol> absent;
      std::ranges::transform(reason.absent, std::back_inserter(absent), &DomainAtom::atom);
      reason.argument = arguer_->refute(facts, absent, reason.rules, question_.steps, shortage_size_ > 0);
      phrasebook().put_words_into(reason.argument);
    }
    return reason;
  }

  void seek_advice(const std::vector<Location>& rules) {
    if (question_.wants_advice) {
      explanation_.advice = advise(program_, question_.domain, open_, rules, environment_);
    }
  }

  void report_repair(const InputLiterals& reversed) {
    if (question_.verifies) {
      verify_repair(open_, reversed, environment_);
    }
    Reason parts = describe(reversed, false);
    listener_.on_repair({std::move(parts.absent), std::move(parts.present), std::move(parts.sentences)});
  }

  void report_best() {
    if (best_ && question_.kind == Question::Kind::kRepairs) {
      report_repair(*best_);
    } else if (best_) {
      listener_.on_reason(with_steps(*best_));
    }
    best_.reset();
  }

  void find_repairs(InputSolver& solver) {
    const InputLiterals input = open_.domain.input();
    if (!solver.is_consistent({})) {
      if (question_.wants_advice) {
        blame_rules(solver, {});
        seek_advice(best_rules_.rules);
      }
    } else if (!question_.count) {
      find_smallest_repair(solver, input, [&](const InputLiterals& repair) { set_best(repair); });
      report_best();
    } else {
      for (std::uint64_t found = 1; const auto repair = next_minimal_repair(solver, input); ++found) {
        report_repair(*repair);
        if (found == *question_.count) {
          return;
        }
      }
    }
    explanation_.is_complete = true;
  }

  void check(InputSolver& solver, const InputLiterals& candidate) {
    solver.prefer(open_.domain.input());
    Check result{.is_reason = !solver.is_consistent(candidate)};
    if (result.is_reason && question_.verifies) {
      verify_reason(open_, candidate, environment_);
    }
    if (result.is_reason) {
      const InputLiterals minimal = shrink(
          solver, solver.blamed(), [&](const auto& smaller) { listener_.on_progress(smaller.size()); });
      result.smaller =
          minimal.size() < candidate.size() ? std::optional(describe(minimal, true)) : std::nullopt;
    } else {
      for (const InputLiteral given : open_.domain.input()) {
        const InputLiteral present = InputLiteral::positive(given.variable());
        const bool is_reversed = std::ranges::binary_search(candidate, ~given);
        if (solver.matters(present) ? solver.holds(present) : given.is_positive() != is_reversed) {
          result.counterexample.push_back(open_.domain[given]);
        }
      }
    }
    explanation_.check = std::move(result);
    explanation_.is_complete = true;
  }

  grounder::ast::Program program_;
  const Question& question_;
  const Optimiser& optimise_;
  const RuleEditing& editing_;
  Environment& environment_;
  ExplanationListener& listener_;
  const KeptGrounding* kept_;
  std::optional<Phrasebook> phrasebook_;
  Denial denial_;
  OpenProgram open_;

  std::optional<Arguer> arguer_;
  std::uint64_t effort_with_facts_ = 0;  // of its grounding
  std::optional<InputGrounding> input_grounding_;
  std::optional<InputSolver> solver_;
  std::uint64_t earlier_effort_ = 0;  // of a solver that this one has replaced
  /// The reason or repair to report if the search is interrupted now.
  std::optional<InputLiterals> best_;
  bool is_best_minimal_ = false;
  /// In terms, or 0 if the solver has found no shortage.
  std::size_t shortage_size_ = 0;
  BlamedRules best_rules_;
  Explanation explanation_;
};

}  // namespace

Explanation explain(grounder::ast::Program program, const Question& question, Environment& environment,
                    const Optimiser& optimise, const RuleEditing& editing, ExplanationListener& listener,
                    const KeptGrounding* kept) {
  return Explainer(std::move(program), question, environment, optimise, editing, listener, kept).run();
}

}  // namespace hexane::analysis
