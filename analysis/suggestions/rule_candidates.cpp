#include "analysis/suggestions/rule_candidates.hpp"

#include <algorithm>

#include "analysis/mending/mutations.hpp"

namespace hexane::analysis::mending {
namespace {

// On the scale of `Candidate::score`.
constexpr double kRuleEdit = 3;
constexpr double kOnlyBlamed = -0.5;
constexpr double kUpstream = -1.5;
constexpr double kIdleRule = 1;
constexpr double kNothingGuessed = 3;
constexpr std::size_t kMaxRuleCandidates = 1500;
/// Of a larger program, only the suspects and the rules with an oddity are edited.
constexpr std::size_t kFewPieces = 25;

Material material_of(const ast::Program& written, const ast::Program& prepared, steps::PossibleAtoms& atoms,
                     const Pieces& pieces) {
  constexpr std::size_t kRowsToRead = 20'000;
  Material material;
  material.add_program(written, pieces.written(), pieces.context());
  material.add_program(prepared, pieces.written(), pieces.context());
  if (written.shown) {
    material.read.insert(written.shown->begin(), written.shown->end());
  }
  for (const Signature predicate : atoms.predicates()) {
    std::size_t rows = 0;
    atoms.find(predicate, std::vector<Symbol>(predicate.arity)).all_of([&](grounder::Tuple arguments) {
      material.add_atom(predicate, arguments, 0);
      return ++rows < kRowsToRead;
    });
  }
  return material;
}

/// By slot: what it adds to the score of its edits. None if no edit of it could help.
std::vector<std::optional<double>> suspicion_of(const Draft& draft, const Suspects& suspects) {
  std::vector<std::optional<double>> suspicion;
  for (const Piece* piece : draft) {
    if (suspects.cited.contains(piece->statement)) {
      suspicion.emplace_back(0);
    } else {
      suspicion.push_back(suspects.blamed.empty() || suspects.blamed.contains(piece->statement)
                              ? std::optional(kOnlyBlamed)
                              : std::nullopt);
    }
  }
  std::vector<const Piece*> open;
  for (std::size_t slot = 0; slot < draft.size(); ++slot) {
    suspicion[slot] ? open.push_back(draft[slot]) : void();
  }
  std::set<Signature> reached;
  for (std::size_t next = 0; next < open.size(); ++next) {
    for (const Outline::Use& use : open[next]->outline.uses) {
      for (std::size_t slot = reached.insert(use.predicate).second ? 0 : draft.size(); slot < draft.size();
           ++slot) {
        if (!suspicion[slot] && draft[slot]->outline.derives(use.predicate)) {
          suspicion[slot] = kUpstream;
          open.push_back(draft[slot]);
        }
      }
    }
  }
  return suspicion;
}

bool has_choice(const Piece* piece) {
  return piece != nullptr && std::ranges::count(piece->outline.uses, Role::kChosen, &Outline::Use::role) > 0;
}

}  // namespace

std::vector<Candidate> find_rule_candidates(const grounder::ast::Program& written,
                                            const grounder::ast::Program& prepared, const Suspects& suspects,
                                            steps::PossibleAtoms& atoms, Pieces& pieces) {
  const Draft& draft = pieces.written();
  const Material material = material_of(written, prepared, atoms, pieces);
  const std::vector<std::optional<double>> suspicion = suspicion_of(draft, suspects);
  Mutator mutator(draft, material, pieces);
  mutator.edit_program();
  for (std::size_t slot = 0; slot < draft.size(); ++slot) {
    const auto is_strong = [](const Oddity& oddity) { return oddity.weight >= 1; };
    if ((suspicion[slot] && (draft.size() <= kFewPieces || suspicion[slot] > kUpstream)) ||
        std::ranges::any_of(mutator.peers(slot).oddities_of(draft[slot]->outline), is_strong)) {
      mutator.edit_piece(slot);
    }
  }
  std::vector<Candidate> candidates;
  for (Mutation& mutation : mutator.take()) {
    const auto [slot, piece] = mutation.changes[0];
    double score = kRuleEdit;
    if (slot < draft.size() && mutation.changes.size() == 1) {
      score += suspicion[slot].value_or(2 * kUpstream);
      if (slot < suspects.is_idle.size() && suspects.is_idle[slot] && !draft[slot]->outline.is_constraint) {
        mutation.add_reason({Oddity::Kind::kIdle, kIdleRule});
      }
    }
    if (!suspects.guesses && slot < draft.size() && !has_choice(draft[slot]) && has_choice(piece)) {
      mutation.add_reason({Oddity::Kind::kNoGuess, kNothingGuessed});
    }
    candidates.push_back({.score = score - mutation.unlikeliness(),
                          .edit = {.draft = mutation.applied_to(draft)},
                          .evidence = mutation.reason_text(mutator.symbols),
                          .action = std::move(mutation.action)});
  }
  std::ranges::stable_sort(candidates, std::greater<>(), &Candidate::score);
  candidates.resize(std::min(candidates.size(), kMaxRuleCandidates));
  return candidates;
}

}  // namespace hexane::analysis::mending
