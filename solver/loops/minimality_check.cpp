#include "solver/loops/minimality_check.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <optional>

#include "solver/definitions.hpp"
#include "solver/loops/unfolding.hpp"
#include "solver/proof/proof.hpp"

namespace hexane::solver {

namespace {
/// How many conflicts a shorter loop nogood is worth.
constexpr std::uint64_t kPatience = 4;
}  // namespace

MinimalityCheck::MinimalityCheck(LoopProgram program, const Options& options)
    : program_(std::move(program)), tester_({options.seed, options.stop, options.techniques}) {
  std::vector<Literal> none_dropped;
  for (const Literal atom : program_.atoms) {
    kept_.push_back(tester_.add_variable(false));
    dropped_.push_back(tester_.add_variable(true));
    tester_.add_nogood({kept_.back(), ~mirror(atom)});
    define_conjunction(tester_, dropped_.back(), std::vector{mirror(atom), ~kept_.back()});
    none_dropped.push_back(~dropped_.back());
  }
  tester_.add_nogood(none_dropped);

  std::vector<std::pair<std::uint32_t, std::uint32_t>> heads;
  for (std::uint32_t support = 0; support < program_.supports.size(); ++support) {
    for (const LoopProgram::Atom head : program_.heads[support]) {
      heads.emplace_back(head, support);
    }
  }
  supports_of_ = {program_.atoms.size(), heads};
}

std::uint32_t MinimalityCheck::add_black_box(std::vector<Condition> inputs) {
  black_box_inputs_.push_back(std::move(inputs));
  return static_cast<std::uint32_t>(black_box_inputs_.size() - 1);
}

void MinimalityCheck::add_black_box_condition(std::uint32_t support, std::uint32_t black_box,
                                              Literal result) {
  assert(!is_loaded_ && program_.supports[support].bound == 0);
  black_box_conditions_[support].push_back({black_box, result});
}

Literal MinimalityCheck::mirror(Literal literal) {
  if (literal.variable() == kTrue.variable()) {
    return literal;
  }
  const auto [entry, is_new] = mirrors_.try_emplace(literal.variable());
  if (is_new) {
    entry->second = tester_.add_variable();
    mirrored_.emplace_back(Literal::positive(literal.variable()), entry->second);
  }
  return entry->second.with_sign(literal.is_positive());
}

Literal MinimalityCheck::in_subset(const Condition& condition) {
  return condition.atom == LoopProgram::kNoAtom ? mirror(condition.literal) : kept_[condition.atom];
}

void MinimalityCheck::load_support(std::uint32_t support) {
  const auto [body, bound, is_choice] = program_.supports[support];
  if (bound == 0) {
    note_if_conditional(support);
  }
  std::vector<Literal> nogood;
  if (bound == 0) {
    for (const Condition& condition : program_.conditions[support]) {
      nogood.push_back(in_subset(condition));
    }
  } else {
    std::vector<WeightedLiteral> terms;
    for (const Condition& condition : program_.conditions[support]) {
      terms.push_back({in_subset(condition), condition.weight});
    }
    nogood = {mirror(body), tester_.add_variable()};
    define_threshold(tester_, nogood.back(), std::move(terms), bound);
  }
  if (const auto found = black_box_conditions_.find(support); found != black_box_conditions_.end()) {
    std::ranges::transform(found->second, std::back_inserter(nogood), &BlackBoxCondition::result);
  }

  for (const LoopProgram::Atom head : program_.heads[support]) {
    nogood.push_back(is_choice ? dropped_[head] : ~kept_[head]);
    if (is_choice) {
      tester_.add_nogood(nogood);
      nogood.pop_back();
    }
  }
  if (!is_choice) {
    tester_.add_nogood(nogood);
  }
}

void MinimalityCheck::note_if_conditional(std::uint32_t support) {
  std::vector<Literal> inner;
  bool reads_outside = false;
  for (const Condition& condition : program_.conditions[support]) {
    if (condition.atom != LoopProgram::kNoAtom) {
      inner.push_back(kept_[condition.atom]);
    } else {
      reads_outside = reads_outside || condition.literal != kTrue;
    }
  }
  const auto heads = program_.heads[support];
  if (heads.size() > 1 && program_.supports[support].is_choice) {
    return;
  }
  std::ranges::transform(heads, std::back_inserter(inner),
                         [&](LoopProgram::Atom head) { return ~kept_[head]; });
  if (reads_outside) {
    conditional_supports_.emplace_back(program_.supports[support].body, tester_.add_variable());
    define_conjunction(tester_, conditional_supports_.back().second, inner);
  }
  inner.push_back(heads.size() == 1 ? mirror(program_.atoms[heads[0]]) : kTrue);
  foundings_.push_back(inner);
  founding_bodies_.push_back(program_.supports[support].body);
}

void MinimalityCheck::load_once() {
  if (!std::exchange(is_loaded_, true)) {
    // A black box reads atoms too.
    const Techniques& techniques = tester_.options().techniques;
    if (techniques.unfolding && black_box_inputs_.empty()) {
      unfolded_ = unfold_definitions(program_);
    }
    if (!unfolded_.empty()) {
      techniques.note_act(&Techniques::unfolding);
    }
    for (std::uint32_t support = 0; support < program_.supports.size(); ++support) {
      load_support(support);
    }
  }
}

void MinimalityCheck::propagate(Solver& solver) {
  if (!solver.options().techniques.partial_checks || accepted_size_) {
    return;
  }
  load_once();
  for (std::size_t tried = 0; tried < mirrored_.size();
       ++tried, open_mirror_ = (open_mirror_ + 1) % mirrored_.size()) {
    if (!solver.assignment().is_assigned(mirrored_[open_mirror_].first)) {
      return;
    }
  }
  if (!solver.assignment().is_complete()) {
    solver.options().techniques.note_act(&Techniques::partial_checks);
  }
  check(solver);
}

void MinimalityCheck::backtrack(const Assignment& assignment) {
  if (accepted_size_ > assignment.size()) {
    accepted_size_.reset();
  }
}

void MinimalityCheck::check(Solver& solver) {
  if (accepted_size_) {
    return;
  }
  load_once();
  const Assignment& candidate = solver.assignment();
  inputs_.clear();
  for (const auto& [literal, image] : mirrored_) {
    inputs_.push_back(image.with_sign(candidate.is_true(literal)));
  }
  if (tester_.solve(inputs_) != Outcome::kSolution) {
    accepted_size_ = candidate.size();
    return;
  }
  // Both serve to shorten the loop nogood. Where the local search works, it does better, and sooner.
  const Techniques& techniques = solver.options().techniques;
  const bool searches_locally = techniques.local_search && local_search_pace_.is_due();
  if (searches_locally) {
    improve_unfounded_set(candidate);
  }
  make_loop_nogood(candidate);
  if (!searches_locally && techniques.short_loop_nogoods && preference_pace_.is_due()) {
    constexpr double kWorthwhile = 0.9;
    const auto before = static_cast<double>(nogood_.size());
    tester_.solve_preferring(inputs_, preferred_for(candidate), kPatience);
    make_loop_nogood(candidate);
    preference_pace_.note(static_cast<double>(nogood_.size()) < kWorthwhile * before);
    techniques.note_act(&Techniques::short_loop_nogoods);
  }
  if (Observer* observer = solver.options().observer) {
    std::vector<Literal> atoms;
    for (LoopProgram::Atom atom = 0; atom < program_.atoms.size(); ++atom) {
      if (is_unfounded(atom)) {
        atoms.push_back(program_.atoms[atom]);
      }
    }
    observer->on_unfounded_set(atoms, Literals(nogood_).first(nogood_.size() - 1));
  }
  solver.learn(nogood_, solver.proof() == nullptr ? ProofStep::kNone : prove(*solver.proof()));
}

// The checker has the rules as they were, so the set also needs the atoms that name a body which it takes
// away.
ProofStep MinimalityCheck::prove(Proof& proof) const {
  std::vector<bool> is_in_set(program_.atoms.size());
  for (LoopProgram::Atom atom = 0; atom < is_in_set.size(); ++atom) {
    is_in_set[atom] = is_unfounded(atom);
  }
  const auto is_lost = [&](const Condition& one) {
    return one.atom != LoopProgram::kNoAtom && is_in_set[one.atom];
  };
  for (const std::uint32_t support : unfolded_) {
    if (std::ranges::any_of(program_.conditions[support], is_lost)) {
      is_in_set[program_.heads[support].front()] = true;
    }
  }
  std::vector<Variable> names;
  for (LoopProgram::Atom atom = 0; atom < is_in_set.size(); ++atom) {
    if (is_in_set[atom]) {
      names.push_back(program_.names[atom]);
    }
  }
  return proof.loop(nogood_, names);
}

// Each support that fails only because its body is false puts a literal into the loop nogood. So the tester
// should look for an unfounded set that such supports would not found anyway, starting with the bodies that
// failed last.
std::vector<Literal> MinimalityCheck::preferred_for(const Assignment& candidate) {
  const auto is_false = [&](const auto& support) { return candidate.is_false(support.first); };
  const auto end = std::partition(conditional_supports_.begin(), conditional_supports_.end(), is_false);
  std::ranges::sort(conditional_supports_.begin(), end, std::greater<>(),
                    [&](const auto& support) { return candidate.position(support.first); });
  std::vector<Literal> preferred;
  std::transform(conditional_supports_.begin(), end, std::back_inserter(preferred),
                 [](const auto& support) { return ~support.second; });
  return preferred;
}

// A loop nogood rules out exponentially more candidates with each false body that it does without.
void MinimalityCheck::improve_unfounded_set(const Assignment& candidate) {
  local_search_.reset(tester_.assignment());
  std::vector<Literal> all_kept;
  for (LoopProgram::Atom atom = 0; atom < kept_.size(); ++atom) {
    all_kept.push_back(candidate.is_true(program_.atoms[atom]) ? kept_[atom] : kTrue);
  }
  local_search_.add(all_kept, true);
  for (std::uint32_t support = 0; support < foundings_.size(); ++support) {
    if (!candidate.is_universally_true(~founding_bodies_[support])) {
      local_search_.add(foundings_[support], candidate.is_true(founding_bodies_[support]));
    }
  }
  const bool has_improved = local_search_.improve_solution(tester_, inputs_);
  local_search_pace_.note(has_improved);
  if (has_improved) {
    tester_.options().techniques.note_act(&Techniques::local_search);
  }
}

void MinimalityCheck::make_loop_nogood(const Assignment& candidate) {
  nogood_.clear();
  is_explained_.assign(program_.supports.size(), false);
  std::optional<Literal> earliest;
  for (LoopProgram::Atom atom = 0; atom < program_.atoms.size(); ++atom) {
    if (!is_unfounded(atom)) {
      continue;
    }
    if (!earliest || candidate.position(program_.atoms[atom]) < candidate.position(*earliest)) {
      earliest = program_.atoms[atom];
    }
    for (const std::uint32_t support : supports_of_[atom]) {
      if (!is_explained_[support]) {
        is_explained_[support] = true;
        collect_reason(support, candidate);
      }
    }
  }
  std::ranges::sort(nogood_);
  nogood_.erase(std::ranges::unique(nogood_).begin(), nogood_.end());
  assert(earliest && "an unfounded set is not empty");
  nogood_.push_back(earliest.value_or(kTrue));
  assert(std::ranges::all_of(nogood_, [&](Literal literal) { return candidate.is_true(literal); }));
}

bool MinimalityCheck::is_unfounded(LoopProgram::Atom atom) const {
  return tester_.assignment().is_true(dropped_[atom]);
}

bool MinimalityCheck::is_unfounded(const Condition& condition) const {
  return condition.atom != LoopProgram::kNoAtom && is_unfounded(condition.atom);
}

// Adds true literals to the loop nogood that keep `support` from founding the unfounded set.
void MinimalityCheck::collect_reason(std::uint32_t support, const Assignment& candidate) {
  const auto [body, bound, is_choice] = program_.supports[support];
  const auto is_lost = [&](const Condition& condition) { return is_unfounded(condition); };
  if (bound == 0 && std::ranges::any_of(program_.conditions[support], is_lost)) {
    return;
  }
  std::optional<Literal> earliest;
  const auto consider = [&](Literal literal) {
    if (candidate.is_true(literal) &&
        (!earliest || candidate.position(literal) < candidate.position(*earliest))) {
      earliest = literal;
    }
  };
  consider(~body);
  for (const LoopProgram::Atom head : program_.heads[support]) {
    if (!is_choice && !is_unfounded(head)) {
      consider(program_.atoms[head]);
    }
  }
  if (earliest) {
    nogood_.push_back(*earliest);
  } else {
    explain_failed_body(support, candidate);
  }
}

// The body is true in the candidate, but not in the subset.
void MinimalityCheck::explain_failed_body(std::uint32_t support, const Assignment& candidate) {
  if (program_.supports[support].bound > 0) {
    for (const Condition& condition : program_.conditions[support]) {
      if (candidate.is_false(condition.literal)) {
        nogood_.push_back(~condition.literal);
      }
    }
    return;
  }
  const auto failed = std::ranges::find_if(
      black_box_conditions_.at(support),
      [&](const BlackBoxCondition& condition) { return tester_.assignment().is_false(condition.result); });
  for (const Condition& input : black_box_inputs_[failed->black_box]) {
    if (!is_unfounded(input)) {
      nogood_.push_back(candidate.as_assigned(input.literal));
    }
  }
}

}  // namespace hexane::solver
