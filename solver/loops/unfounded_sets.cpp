#include "solver/loops/unfounded_sets.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "solver/definitions.hpp"
#include "solver/proof/proof.hpp"
#include "solver/solver.hpp"

namespace hexane::solver {

UnfoundedSets::UnfoundedSets(LoopProgram program) : program_(std::move(program)) {
  index_news();
}

void UnfoundedSets::extend(LoopProgram more, Solver& solver) {
  // The lists of the earlier literals cannot grow, so a new variable takes the place of such a literal.
  const auto renew = [&](Literal& literal) {
    if (literal != kTrue && (~literal).index() < harmed_by_.size()) {
      const Literal earlier = std::exchange(literal, solver.add_variable());
      define_conjunction(solver, literal, {&earlier, 1});
    }
  };
  const auto first_atom = static_cast<Atom>(atoms_.size());
  for (Atom atom = 0; atom < more.atoms.size(); ++atom) {
    program_.add_atom(more.atoms[atom], more.names[atom]);
  }
  for (SupportId id = 0; id < more.supports.size(); ++id) {
    renew(more.supports[id].body);
    std::ranges::for_each(more.heads[id], [&](Atom& head) { head += first_atom; });
    for (LoopProgram::Condition& condition : more.conditions[id]) {
      condition.atom += condition.atom == LoopProgram::kNoAtom ? 0 : first_atom;
      if (more.supports[id].bound > 0) {
        renew(condition.literal);
      }
    }
    program_.add_support(more.supports[id], more.heads[id], more.conditions[id]);
  }
  index_news();
}

void UnfoundedSets::index_news() {
  const auto first_atom = static_cast<Atom>(atoms_.size());
  for (const Literal literal : std::span(program_.atoms).subspan(first_atom)) {
    unsourced_.push_back(static_cast<Atom>(atoms_.size()));
    atoms_.push_back({.literal = literal, .is_listed = true});
  }
  known_unfounded_ = 0;
  std::vector<std::pair<std::uint32_t, SupportId>> heads;
  std::vector<std::pair<std::uint32_t, SupportId>> uses;
  std::vector<std::pair<std::uint32_t, SupportId>> harms;
  const auto may_fail = [&](Literal literal, SupportId id) {
    if (literal != kTrue) {
      harms.emplace_back((~literal).index() - harmed_by_.size(), id);
    }
  };
  for (auto id = static_cast<SupportId>(supports_.size()); id < program_.supports.size(); ++id) {
    const LoopProgram::Support& support = program_.supports[id];
    supports_.push_back({.body = support.body, .is_weighted = support.bound > 0});
    may_fail(support.body, id);
    for (const Atom head : program_.heads[id]) {
      heads.emplace_back(head - first_atom, id);
    }
    for (const LoopProgram::Condition& condition : program_.conditions[id]) {
      if (condition.atom != LoopProgram::kNoAtom) {
        uses.emplace_back(condition.atom - first_atom, id);
        ++supports_[id].unsourced_atoms;
      }
      if (support.bound > 0) {
        may_fail(condition.literal, id);
      }
    }
  }
  supports_of_.append({atoms_.size() - first_atom, heads});
  dependents_.append({atoms_.size() - first_atom, uses});
  harmed_by_.append({harms.empty() ? 0 : std::ranges::max(harms).first + 1, harms});
}

void UnfoundedSets::propagate(Solver& solver) {
  const Assignment& assignment = solver.assignment();
  for (const Literal literal : assignment.trail().subspan(seen_)) {
    if (literal.index() < harmed_by_.size()) {
      for (const SupportId support : harmed_by_[literal.index()]) {
        withdraw(support);
      }
    }
  }
  seen_ = assignment.size();
  withdraw_dependents();

  const auto unchecked = unsourced_.begin() + static_cast<std::ptrdiff_t>(known_unfounded_);
  for (const Atom atom : std::span(unchecked, unsourced_.end())) {
    if (atoms_[atom].source == kNoSource && !assignment.is_false(atoms_[atom].literal)) {
      find_source(atom, assignment);
    }
  }
  const auto is_settled = [&](Atom atom) { return try_unlist(atom, assignment); };
  unsourced_.erase(std::remove_if(unchecked, unsourced_.end(), is_settled), unsourced_.end());
  while (!unsourced_.empty() && is_settled(unsourced_.back())) {
    unsourced_.pop_back();
  }
  known_unfounded_ = unsourced_.size();

  // One set at a time: unit propagation often settles the rest.
  if (!unsourced_.empty()) {
    grow_unfounded_set(unsourced_.back(), assignment);
    falsify_unfounded_set(solver);
  }
}

// Returns whether the atom may leave `unsourced_`, because it has a source or needs none for now.
bool UnfoundedSets::try_unlist(Atom atom, const Assignment& assignment) {
  AtomState& state = atoms_[atom];
  if (state.source != kNoSource) {
    state.is_listed = false;
    return true;
  }
  if (!assignment.is_false(state.literal)) {
    return false;
  }
  const Level level = assignment.level(state.literal);
  parked_levels_ = std::max<std::size_t>(parked_levels_, level + 1);
  if (parked_.size() < parked_levels_) {
    parked_.resize(parked_levels_);
  }
  parked_[level].push_back(atom);
  return true;
}

void UnfoundedSets::backtrack(const Assignment& assignment) {
  seen_ = std::min(seen_, assignment.size());
  known_unfounded_ = 0;
  for (; parked_levels_ > assignment.current_level() + 1; --parked_levels_) {
    std::vector<Atom>& atoms = parked_[parked_levels_ - 1];
    unsourced_.insert(unsourced_.end(), atoms.begin(), atoms.end());
    atoms.clear();
  }
}

inline void UnfoundedSets::withdraw(SupportId support) {
  if (supports_[support].sourced_heads == 0) {
    return;
  }
  supports_[support].sourced_heads = 0;
  for (const Atom head : program_.heads[support]) {
    AtomState& atom = atoms_[head];
    if (atom.source == support) {
      atom.source = kNoSource;
      changed_.push_back(head);
      if (!std::exchange(atom.is_listed, true)) {
        unsourced_.push_back(head);
      }
    }
  }
}

// A weighted support is withdrawn even if it still reaches its bound: it may do so only through atoms that
// it founded itself, as in `a :- 1 { b; c }. b :- a.` when c becomes false.
void UnfoundedSets::withdraw_dependents() {
  while (!changed_.empty()) {
    const Atom atom = changed_.back();
    changed_.pop_back();
    for (const SupportId support : dependents_[atom]) {
      ++supports_[support].unsourced_atoms;
      withdraw(support);
    }
  }
}

inline bool UnfoundedSets::can_be_source(SupportId support, const Assignment& assignment) const {
  const SupportState& state = supports_[support];
  if (state.is_weighted) {
    return !assignment.is_false(state.body) && reaches_bound(support, assignment);
  }
  return state.unsourced_atoms == 0 && !assignment.is_false(state.body);
}

bool UnfoundedSets::reaches_bound(SupportId support, const Assignment& assignment) const {
  Weight missing = program_.supports[support].bound;
  for (const auto& [literal, atom, weight] : program_.conditions[support]) {
    if (!assignment.is_false(literal) && (atom == LoopProgram::kNoAtom || atoms_[atom].source != kNoSource)) {
      missing -= weight;
      if (missing <= 0) {
        return true;
      }
    }
  }
  return false;
}

inline void UnfoundedSets::set_source(Atom atom, SupportId support) {
  assert(atoms_[atom].source == kNoSource);
  atoms_[atom].source = support;
  ++supports_[support].sourced_heads;
  changed_.push_back(atom);
}

void UnfoundedSets::find_source(Atom atom, const Assignment& assignment) {
  for (const SupportId support : supports_of_[atom]) {
    if (can_be_source(support, assignment)) {
      set_source(atom, support);
      break;
    }
  }
  // Breadth first, for short chains of sources: these fail less often.
  std::size_t next = 0;
  while (next < changed_.size()) {
    for (const SupportId support : dependents_[changed_[next++]]) {
      SupportState& state = supports_[support];
      assert(state.unsourced_atoms > 0);
      --state.unsourced_atoms;
      if (state.sourced_heads > 0 || !can_be_source(support, assignment)) {
        continue;
      }
      for (const Atom head : program_.heads[support]) {
        if (atoms_[head].source == kNoSource) {
          set_source(head, support);
        }
      }
    }
  }
  changed_.clear();
}

void UnfoundedSets::add_to_set(Atom atom) {
  if (!std::exchange(atoms_[atom].is_in_set, true)) {
    set_.push_back(atom);
  }
}

// Takes only the atoms that `seed` needs, since a small set tends to have a short loop nogood.
void UnfoundedSets::grow_unfounded_set(Atom seed, const Assignment& assignment) {
  add_to_set(seed);
  std::size_t next = 0;
  while (next < set_.size()) {
    for (const SupportId support : supports_of_[set_[next++]]) {
      if (!std::exchange(supports_[support].is_visited, true)) {
        visited_.push_back(support);
        if (!assignment.is_false(supports_[support].body)) {
          block(support, assignment);
        }
      }
    }
  }
}

// Adds atoms to the set until `support` depends on it.
void UnfoundedSets::block(SupportId support, const Assignment& assignment) {
  Atom choice = LoopProgram::kNoAtom;
  for (const auto& [literal, atom, weight] : program_.conditions[support]) {
    if (atom == LoopProgram::kNoAtom || atoms_[atom].source != kNoSource || assignment.is_false(literal)) {
      continue;
    }
    if (supports_[support].is_weighted) {
      add_to_set(atom);
    } else if (choice == LoopProgram::kNoAtom || atoms_[atom].is_in_set) {
      choice = atom;
    }
  }
  if (!supports_[support].is_weighted) {
    assert(choice != LoopProgram::kNoAtom);
    add_to_set(choice);
  }
}

// Notes the true literals that keep `support` from founding the set from outside.
void UnfoundedSets::collect_reason(SupportId support, const Assignment& assignment) {
  const auto conditions = program_.conditions[support];
  const auto is_in_set = [&](const LoopProgram::Condition& condition) {
    return condition.atom != LoopProgram::kNoAtom && atoms_[condition.atom].is_in_set;
  };
  const SupportState& state = supports_[support];
  Weight excess = -program_.supports[support].bound;
  if (state.is_weighted) {
    for (const LoopProgram::Condition& condition : conditions) {
      excess += is_in_set(condition) ? 0 : condition.weight;
    }
  }
  if (state.is_weighted ? excess < 0 : std::ranges::any_of(conditions, is_in_set)) {
    return;
  }
  if (assignment.is_false(state.body)) {
    causes_.push_back(~state.body);
    return;
  }
  for (const LoopProgram::Condition& condition : conditions) {
    if (excess >= 0 && assignment.is_false(condition.literal)) {
      causes_.push_back(~condition.literal);
      excess -= condition.weight;
    }
  }
  assert(excess < 0 && "no support can found an unfounded set");
}

void UnfoundedSets::falsify_unfounded_set(Solver& solver) {
  const Assignment& assignment = solver.assignment();
  causes_.clear();
  for (const SupportId support : visited_) {
    collect_reason(support, assignment);
    supports_[support].is_visited = false;
  }
  implied_.clear();
  for (const Atom member : set_) {
    atoms_[member].is_in_set = false;
    implied_.push_back(~atoms_[member].literal);
  }
  if (Observer* observer = solver.options().observer) {
    std::vector<Literal> atoms;
    std::ranges::transform(implied_, std::back_inserter(atoms), std::bit_not<>());
    observer->on_unfounded_set(atoms, causes_);
  }
  const auto violated =
      std::ranges::find_if(implied_, [&](Literal literal) { return assignment.is_false(literal); });
  const Literal atom = ~(violated == implied_.end() ? implied_.front() : *violated);
  const ProofStep step =
      solver.proof() == nullptr ? ProofStep::kNone : prove(atom, violated == implied_.end(), solver);
  visited_.clear();
  set_.clear();

  // One loop nogood is learned. The other atoms share its causes, so that a large set takes linear space.
  if (violated == implied_.end()) {
    solver.imply(implied_, causes_);
  }
  causes_.push_back(atom);
  solver.learn(causes_, step);
}

ProofStep UnfoundedSets::prove(Literal atom, bool is_for_all, Solver& solver) {
  std::vector<Variable> names;
  std::ranges::for_each(set_, [&](Atom member) { names.push_back(program_.names[member]); });
  causes_.push_back(atom);
  const ProofStep step = solver.proof()->loop(
      causes_, names, is_for_all ? std::optional(solver.assignment().current_level()) : std::nullopt);
  causes_.pop_back();
  return step;
}

}  // namespace hexane::solver
