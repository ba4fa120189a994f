#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <span>
#include <stop_token>
#include <vector>

#include "grounder/instantiate/machine.hpp"
#include "grounder/lazy/join_order.hpp"
#include "grounder/lazy/table_index.hpp"
#include "solver/core/assignment.hpp"

namespace hexane::grounder::lazy {

/// Joins a body under an assignment. It keeps lists of the members that hold, so that a join takes time in
/// their number, and not in that of all atoms.
class Matcher {
 public:
  /// Returns whether to go on.
  using OnInstance = std::function<bool()>;

  /// Each member's literal is false at first. A request on `stop` makes a join throw.
  Matcher(const Body& body, const solver::Assignment& assignment, std::stop_token stop = {});

  /// What makes a goal on this member hold.
  Literal& literal(Member member) { return literals_[member]; }

  /// Lists a member whose literal is true.
  void push(Member member);
  /// Takes the last one off the lists.
  void pop();
  std::size_t size() const { return listed_.size(); }
  bool lists_all_of(std::uint32_t goal) const {
    return true_counts_[body_.rule.body[goal].predicate] == body_.table_of_goal(goal).rows.size();
  }

  /// Finds at least the instances whose members, apart from an open one, are listed. `start` is the member of
  /// the search's first goal, if it has one. Returns false if it was told to stop.
  bool find(Search search, Member start, const OnInstance& on_instance);
  /// In `on_instance`. It is `kNoMember` for an atom under `not` that has no row.
  Member member_at(std::uint32_t goal) const { return members_[goal]; }
  /// The rows and values that all joins have tried.
  std::uint64_t work() const { return work_; }

 private:
  struct Step {
    enum class Kind : std::uint8_t { kBuiltIn, kInterval, kValues, kAllRows, kTrueRows, kLookup, kEnd };

    Kind kind = Kind::kBuiltIn;
    /// Otherwise the member must be true.
    bool is_open = false;
    const Instruction* instruction = nullptr;
    const Table* table = nullptr;
    TableIndex* index = nullptr;
    Tuple values;
  };

  struct Join {
    Plan plan;
    std::vector<Step> steps;
    std::optional<Machine> machine;
  };

  std::unique_ptr<Join> compile(Search search);
  TableIndex& index_for(std::uint32_t table, TableIndex::Columns columns, bool reads_true_rows);
  void spend(std::uint64_t work);

  // Each of these goes on with the later steps, and returns false to stop.
  bool run(const Step* step, Machine& machine);
  bool try_interval(const Step& step, Machine& machine);
  bool try_rows(const Step& step, Machine& machine);

  bool look_up(const Step& step, const Machine& machine);
  bool passes(const Step& step, Member member) const {
    return step.is_open ? !assignment_.is_false(literals_[member]) : assignment_.is_true(literals_[member]);
  }

  const Body& body_;
  const solver::Assignment& assignment_;
  std::stop_token stop_;
  SymbolTable symbols_;            // a join may build terms
  std::vector<Literal> literals_;  // by member
  std::vector<Member> listed_;
  // These are by table.
  std::vector<Row> true_counts_;
  std::vector<Row> planned_counts_;  // what the joins were ordered for
  std::vector<std::deque<TableIndex>> indexes_;
  std::vector<std::vector<TableIndex*>> true_lists_;

  std::vector<std::unique_ptr<Join>> joins_;  // by search
  std::vector<Member> members_;               // by goal
  const OnInstance* on_instance_ = nullptr;
  std::uint64_t work_ = 0;
  std::uint64_t next_stop_check_ = 0;
};

}  // namespace hexane::grounder::lazy
