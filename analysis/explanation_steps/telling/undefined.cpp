#include "analysis/explanation_steps/telling/undefined.hpp"

#include <algorithm>
#include <set>

namespace hexane::analysis::steps {
namespace {

void add_read_predicates(const std::vector<Goal>& goals, std::vector<Signature>& predicates) {
  for (const Goal& goal : goals) {
    if (goal.kind == Goal::Kind::kAtom) {
      predicates.push_back(goal.atom.predicate);
    } else if (goal.aggregate) {
      std::ranges::for_each(goal.aggregate->elements,
                            [&](const auto& element) { add_read_predicates(element.goals, predicates); });
    }
  }
}

/// The nearest to the cited rules come first.
std::vector<std::pair<Signature, Location>> find_misspelt(const Setting& setting,
                                                          const std::set<Location>& cited) {
  const Schemas& schemas = setting.schemas;
  std::vector<const Schema*> rules;
  for (const Schema& schema : schemas.all()) {
    if (cited.contains(schema.location)) {
      rules.push_back(&schema);
    }
  }
  std::set<Signature> seen;
  std::vector<std::pair<Signature, Location>> misspelt;
  for (std::size_t next = 0; next < rules.size(); ++next) {
    const Schema& rule = *rules[next];
    std::vector<Signature> read;
    add_read_predicates(rule.goals, read);
    std::erase_if(read, [&](Signature predicate) { return !seen.insert(predicate).second; });
    for (const Signature predicate : read) {
      std::ranges::transform(schemas.heads_of(predicate), std::back_inserter(rules), &Schemas::Head::schema);
      if (!schemas.defined().contains(predicate) && !cited.contains(rule.location) &&
          !guess_predicate(predicate, schemas.defined(), setting.symbols).empty()) {
        misspelt.emplace_back(predicate, rule.location);
      }
    }
  }
  return misspelt;
}

}  // namespace

void tell_misspelt_predicates(Setting& setting, DeadEnds& dead_ends, Drafts& drafts) {
  constexpr std::size_t kMostPredicates = 2;
  constexpr std::uint64_t kEffort = 100'000;
  std::set<Location> cited;
  std::ranges::for_each(drafts, [&](const Draft& draft) { cited.insert(draft.step.rule); });
  const auto misspelt = find_misspelt(setting, cited);
  // The steps of a case stand together.
  if (misspelt.empty() || drafts.back().step.supposition || drafts.back().step.kind == Step::Kind::kDeadEnd) {
    return;
  }
  Draft last = std::move(drafts.back());
  drafts.pop_back();
  setting.effort.allows(kEffort, [&] {
    for (const auto& [predicate, reader] :
         std::span(misspelt).first(std::min(misspelt.size(), kMostPredicates))) {
      last.step.uses.push_back(dead_ends.tell({predicate, std::vector<Symbol>(predicate.arity)}, reader));
    }
  });
  drafts.push_back(std::move(last));
}

}  // namespace hexane::analysis::steps
