#include "grounder/instantiate/rule_producer.hpp"

#include <algorithm>
#include <utility>

#include "grounder/instantiate/at_most_one.hpp"
#include "grounder/instantiate/size_watch.hpp"
#include "grounder/instantiate/weights.hpp"
#include "grounder/lazy/body.hpp"
#include "grounder/lazy/lazy_constraint.hpp"

namespace hexane::grounder {

Dependencies RuleProducer::dependencies() const {
  Dependencies result;
  for (const Goal& goal : rule_.body) {
    if (goal.kind != Goal::Kind::kAtom) {
      continue;
    }
    if (!goal.is_positive_atom()) {
      result.negated.push_back(goal.predicate);
    } else if (std::vector<Symbol> pattern = constants_of(goal, rule_);
               pattern.empty() || !std::ranges::all_of(pattern, &Symbol::is_none)) {
      result.awaited_rows.emplace_back(goal.predicate, std::move(pattern));
    } else {
      result.reads.push_back(goal.predicate);
    }
  }
  std::ranges::transform(rule_.head, std::back_inserter(result.writes), &FlatAtom::predicate);
  return result;
}

bool RuleProducer::can_match() {
  for (; checked_goals_ < rule_.body.size(); ++checked_goals_) {
    const Goal& goal = rule_.body[checked_goals_];
    if (!goal.is_positive_atom()) {
      continue;
    }
    const Relation& relation = database_.relation(goal.predicate);
    if (const std::vector<Symbol> pattern = constants_of(goal, rule_);
        std::ranges::none_of(pattern, &Symbol::is_none)) {
      if (relation.find(pattern) == kNoRow) {
        return false;
      }
    } else if (relation.size() == 0) {
      return false;
    } else if (!relation.is_complete()) {
      growing_.push_back(static_cast<std::uint32_t>(checked_goals_));
    }
  }
  return true;
}

void RuleProducer::run() {
  if (!can_match()) {
    return;
  }
  database_.work_on(rule_.origin);
  const Row first = rule_.weighing ? database_.relation(rule_.head[0].predicate).size() : 0;
  join();
  if (rule_.weighing) {
    check_weights(rule_, first, database_);
  }
}

// Nothing depends on a constraint, so it runs only once, when its relations are complete.
void RuleProducer::join_all() {
  const bool is_constraint = rule_.kind == HeadKind::kDisjunction && rule_.head.empty();
  if (is_constraint && ground_as_at_most_one(rule_, database_)) {
    return;
  }
  Plan plan = make_plan(rule_, ranges_, std::nullopt, database_);
  if (!is_constraint || !database_.may_keep_back() || !lazy::Body::is_possible_for(rule_, database_)) {
    run_join(rule_, plan, ranges_, database_);
    return;
  }
  const RuleWriter::Mark before = database_.writer().mark();
  if (SizeWatch watch(database_); !run_join(rule_, plan, ranges_, database_, watch)) {
    database_.writer().take_back_to(before);
    lazy::keep_back(rule_, watch.estimate(), database_);
  }
}

void RuleProducer::join() {
  const auto size_of = [&](std::size_t goal) {
    return database_.relation(rule_.body[goal].predicate).size();
  };
  if (!std::exchange(has_started_, true)) {
    for (std::size_t goal = 0; goal < rule_.body.size(); ++goal) {
      ranges_.push_back({0, rule_.body[goal].is_positive_atom() ? size_of(goal) : 0});
    }
    join_all();
    return;
  }
  // Each atom in turn joins its new rows with all that the others have seen, and so has seen them too.
  for (const std::uint32_t goal : growing_) {
    if (size_of(goal) > ranges_[goal].end) {
      ranges_[goal] = {ranges_[goal].end, size_of(goal)};
      join_new_rows_of(goal);
      ranges_[goal].begin = 0;
    }
  }
}

bool RuleProducer::has_only_facts(std::size_t goal) const {
  return rule_.body[goal].is_positive_atom() &&
         database_.relation(rule_.body[goal].predicate).has_only_facts();
}

bool RuleProducer::is_outdated(const KeptPlan& kept) const {
  const solver::Techniques& techniques = database_.context().techniques;
  return std::ranges::any_of(growing_, [&](std::uint32_t goal) {
    if (techniques.replanning && ranges_[goal].end / techniques.threshold(2U, 1) > kept.ranges[goal].end) {
      techniques.note_act(&solver::Techniques::replanning);
      return true;
    }
    return kept.had_only_facts[goal] && !has_only_facts(goal);
  });
}

void RuleProducer::join_new_rows_of(std::uint32_t goal) {
  plans_.resize(rule_.body.size());
  std::optional<KeptPlan>& kept = plans_[goal];
  if (!kept || is_outdated(*kept)) {
    kept = {make_plan(rule_, ranges_, goal, database_), ranges_, {}};
    for (std::size_t other = 0; other < rule_.body.size(); ++other) {
      kept->had_only_facts.push_back(has_only_facts(other));
    }
  }
  run_join(rule_, kept->plan, ranges_, database_);
}

}  // namespace hexane::grounder
