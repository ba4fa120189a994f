#include "grounder/constructs/construct_producer.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "solver/support/interrupt.hpp"

namespace hexane::grounder {

namespace {

std::vector<PredicateId> positive_predicates(const Dependencies& dependencies) {
  std::vector<PredicateId> predicates = dependencies.reads;
  for (const auto& [predicate, row] : dependencies.awaited_rows) {
    predicates.push_back(predicate);
  }
  return predicates;
}

}  // namespace

ConstructProducer::ConstructProducer(Construct construct, std::vector<PredicateId> parts, Database& database)
    : construct_(std::move(construct)), database_(database), watched_(std::move(parts)) {
  watched_.insert(watched_.begin(), construct_.asked);
  for (FlatRule& rule : std::exchange(construct_.rules, {})) {
    rules_.emplace_back(std::move(rule), database);
  }
}

bool ConstructProducer::is_own(PredicateId predicate) const {
  return predicate == construct_.groups || std::ranges::count(watched_, predicate) > 0;
}

Dependencies ConstructProducer::dependencies() const {
  // It counts as the writer of its own predicates, so that these are not complete before it is.
  Dependencies all{.reads = {construct_.asked}, .writes = {construct_.groups, construct_.result}};
  const auto is_foreign = [&](PredicateId predicate) { return !is_own(predicate); };
  for (const RuleProducer& rule : rules_) {
    Dependencies its = rule.dependencies();
    std::ranges::copy_if(its.reads, std::back_inserter(all.reads), is_foreign);
    for (auto& awaited : its.awaited_rows) {
      if (is_foreign(awaited.first)) {
        all.awaited_rows.push_back(std::move(awaited));
      }
    }
    std::ranges::copy(its.negated, std::back_inserter(all.negated));
    std::ranges::copy(its.writes, std::back_inserter(all.writes));
  }
  return all;
}

void ConstructProducer::start() {
  const auto is_known = [&](PredicateId predicate) {
    return is_own(predicate) || relation(predicate).is_complete();
  };
  for (const RuleProducer& rule : rules_) {
    is_settled_.push_back(std::ranges::all_of(positive_predicates(rule.dependencies()), is_known));
  }
  is_recursive_ = !std::ranges::all_of(positive_predicates(dependencies()), is_known);
  seen_.resize(watched_.size());
}

void ConstructProducer::note_new_rows(std::size_t watched, std::vector<Row>& groups) {
  const Relation& rows = relation(watched_[watched]);
  Relation& keys = relation(construct_.groups);
  for (Row& row = seen_[watched]; row < rows.size(); ++row) {
    const Row group = keys.insert(rows[row].first(keys.arity())).first;
    if (groups.empty() || groups.back() != group) {
      groups.push_back(group);
    }
  }
}

void ConstructProducer::run() {
  if (seen_.empty()) {
    start();
  }
  std::vector<Row> groups;
  note_new_rows(0, groups);
  database_.remember_definitions(is_recursive_);
  std::ranges::for_each(rules_, &RuleProducer::run);
  database_.remember_definitions(false);
  for (std::size_t part = 1; part < watched_.size() && is_recursive_; ++part) {
    note_new_rows(part, groups);
  }

  const Relation& keys = relation(construct_.groups);
  if (has_other_news()) {
    groups.resize(keys.size());
    std::iota(groups.begin(), groups.end(), 0);
  }
  std::ranges::sort(groups);
  groups.erase(std::ranges::unique(groups).begin(), groups.end());
  database_.work_on(construct_.origin);
  for (const Row group : groups) {
    solver::throw_if_stopped(database_.context().stop);
    update(keys[group]);
  }
}

}  // namespace hexane::grounder
