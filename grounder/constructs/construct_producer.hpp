#pragma once

#include <deque>
#include <memory>
#include <span>
#include <vector>

#include "grounder/instantiate/rule_producer.hpp"

namespace hexane::grounder {

/// What all constructs do: enter groups, run their rules, and notice which groups have news.
class ConstructProducer : public Producer {
 public:
  Dependencies dependencies() const override;
  void run() final;

 protected:
  /// `parts` are the predicates that only this construct's rules write.
  ConstructProducer(Construct construct, std::vector<PredicateId> parts, Database& database);

  /// Called for a group that is new, was asked for again, or has new parts.
  virtual void update(Tuple key) = 0;
  /// Whether `update` is due for all groups, for a reason that only the construct knows.
  virtual bool has_other_news() { return false; }

  /// Whether the parts of a group can depend on the construct's own results. If not, each group has all its
  /// parts when it is first updated.
  bool is_recursive() const { return is_recursive_; }
  /// By rule: whether it reads only complete predicates, apart from the construct's own.
  const std::vector<bool>& settled_rules() const { return is_settled_; }

  Relation& relation(PredicateId predicate) { return database_.relation(predicate); }
  std::span<const Row> rows_of(PredicateId predicate, Tuple prefix) {
    return relation(predicate).rows_starting_with(prefix, database_.symbols());
  }
  const Construct& construct() const { return construct_; }
  Database& database() const { return database_; }
  RuleWriter& writer() const { return database_.writer(); }

 private:
  bool is_own(PredicateId predicate) const;
  void start();
  void note_new_rows(std::size_t watched, std::vector<Row>& groups);

  Construct construct_;
  Database& database_;
  std::deque<RuleProducer> rules_;
  std::vector<PredicateId> watched_;  // the asked rows, then the parts
  std::vector<Row> seen_;             // by position in `watched_`
  std::vector<bool> is_settled_;
  bool is_recursive_ = false;
};

std::unique_ptr<Producer> make_aggregate(Construct construct, Database& database);
std::unique_ptr<Producer> make_list(Construct construct, Database& database);
std::unique_ptr<Producer> make_conditional(Construct construct, Database& database);
std::unique_ptr<Producer> make_disjunction(Construct construct, Database& database);
std::unique_ptr<Producer> make_external(Construct construct, Database& database, SourceAccess& source_access);

}  // namespace hexane::grounder
