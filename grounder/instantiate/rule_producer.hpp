#pragma once

#include <optional>
#include <vector>

#include "grounder/instantiate/plan.hpp"
#include "grounder/instantiate/producer.hpp"

namespace hexane::grounder {

/// Instantiates one rule semi-naively: each run joins only combinations of rows that have a new one.
class RuleProducer final : public Producer {
 public:
  RuleProducer(FlatRule rule, Database& database) : rule_(std::move(rule)), database_(database) {}

  Dependencies dependencies() const override;
  void run() override;

 private:
  /// A plan is made anew when a relation has doubled, or has stopped being all facts.
  struct KeptPlan {
    Plan plan;
    std::vector<RowRange> ranges;
    std::vector<bool> had_only_facts;
  };

  bool can_match();
  void join();
  void join_all();
  bool has_only_facts(std::size_t goal) const;
  bool is_outdated(const KeptPlan& kept) const;
  void join_new_rows_of(std::uint32_t goal);

  FlatRule rule_;
  Database& database_;
  std::size_t checked_goals_ = 0;  // each atom before this goal has a row that might match
  bool has_started_ = false;
  std::vector<std::uint32_t> growing_;  // the atoms with variables whose relations may grow
  std::vector<RowRange> ranges_;        // by goal; between runs, the rows that have been seen
  std::vector<std::optional<KeptPlan>> plans_;
};

}  // namespace hexane::grounder
