// A join of the search runs millions of times, so it is worth a branch and bound over the orders.

#include "grounder/lazy/join_order.hpp"

#include <algorithm>
#include <cassert>
#include <limits>
#include <utility>

#include "grounder/rewrite/binding.hpp"

namespace hexane::grounder::lazy {

namespace {

class OrderSearch {
 public:
  OrderSearch(const Body& body, Search search, std::span<const Row> true_rows)
      : body_(body), goals_(body.rule.body), search_(search), true_rows_(true_rows) {}

  std::vector<Move> run() && {
    Prefix start{Binding(body_.rule.registers)};
    for (std::uint32_t goal = 0; goal < goals_.size(); ++goal) {
      goal == search_.start ? start.binding.bind(goals_[goal].operands) : start.left.push_back(goal);
    }
    add_tests(start);
    extend(start);
    return std::move(best_);
  }

 private:
  struct Prefix {
    Binding binding;
    std::vector<Move> moves;
    std::vector<std::uint32_t> left;
    /// As expected: how many matches it has, and how many instructions it runs.
    double matches = 1;
    double cost = 0;
  };

  bool reads_true_rows(std::uint32_t goal) const {
    return body_.table_of_goal(goal).is_guessed && !search_.is_open(goal);
  }

  /// For each match so far.
  double expected_matches(std::uint32_t position, const Binding& binding) const {
    constexpr double kRareEquality = 0.05;
    constexpr double kUnknownIntervalSize = 100;
    const Goal& goal = goals_[position];
    if (goal.is_positive_atom()) {
      return expected_rows(position, binding);
    }
    if (goal.kind == Goal::Kind::kRange && !binding.has(goal.operands[0])) {
      const Symbol low = body_.rule.registers[goal.operands[1]];
      const Symbol high = body_.rule.registers[goal.operands[2]];
      return low.is_small_integer() && high.is_small_integer()
                 ? std::max(static_cast<double>(high.small_value() - low.small_value()) + 1, 1.0)
                 : kUnknownIntervalSize;
    }
    if (goal.kind == Goal::Kind::kAtom || !binding.has_all(goal.operands) ||
        goal.comparison == Comparison::kNotEqual) {
      return 1;
    }
    return goal.kind == Goal::Kind::kRange || goal.comparison != Comparison::kEqual ? 0.5 : kRareEquality;
  }

  double expected_rows(std::uint32_t position, const Binding& binding) const {
    const Goal& atom = goals_[position];
    const Table& table = body_.table_of_goal(position);
    const double rows = table.rows.size() + 1;
    double keys = 1;
    for (std::uint32_t column = 0; column < atom.operands.size(); ++column) {
      keys *= binding.has(atom.operands[column]) ? static_cast<double>(table.values[column].size()) : 1;
    }
    // Columns are seldom independent: a key that is looked up tends to be there.
    return (reads_true_rows(position) ? true_rows_[atom.predicate] + 1 : rows) /
           std::clamp(keys, 1.0, 2 * rows);
  }

  void add(Move move, Prefix& prefix) const {
    const Goal& goal = goals_[move.goal];
    const double each = move.column
                            ? static_cast<double>(body_.table_of_goal(move.goal).values[*move.column].size())
                            : expected_matches(move.goal, prefix.binding);
    prefix.cost += prefix.matches * std::max(each, 1.0);
    prefix.matches *= each;
    prefix.moves.push_back(move);
    prefix.binding.bind(move.column ? Registers{goal.operands[*move.column]} : goal.operands);
    if (!move.column) {
      std::erase(prefix.left, move.goal);
    }
  }

  /// Adds the goals that have at most one match, those that can fail first.
  void add_tests(Prefix& prefix) const {
    const auto is_test = [&](std::uint32_t goal) { return prefix.binding.has_all(goals_[goal].operands); };
    const auto is_function = [&](std::uint32_t goal) {
      return goals_[goal].kind != Goal::Kind::kAtom && goals_[goal].kind != Goal::Kind::kRange &&
             prefix.binding.can_run(goals_[goal]);
    };
    while (true) {
      auto next = std::ranges::find_if(prefix.left, is_test);
      next = next != prefix.left.end() ? next : std::ranges::find_if(prefix.left, is_function);
      if (next == prefix.left.end()) {
        return;
      }
      add({*next}, prefix);
    }
  }

  std::vector<Move> generators_after(const Prefix& prefix) const {
    std::vector<Move> moves;
    const auto is_free = [&](Register operand) { return !prefix.binding.has(operand); };
    for (const std::uint32_t position : prefix.left) {
      const Goal& goal = goals_[position];
      if (!prefix.binding.can_run(goal)) {
        continue;
      }
      moves.push_back({position});
      if (goal.is_positive_atom() && !reads_true_rows(position) &&
          std::ranges::count_if(goal.operands, is_free) > 1) {
        for (std::uint32_t column = 0; column < goal.operands.size(); ++column) {
          if (is_free(goal.operands[column])) {
            moves.push_back({position, column});
          }
        }
      }
    }
    return moves;
  }

  void extend(const Prefix& prefix) {
    if (prefix.left.empty()) {
      best_ = prefix.moves;
      best_cost_ = prefix.cost;
      return;
    }
    std::vector<Prefix> longer;
    for (const Move move : generators_after(prefix)) {
      add(move, longer.emplace_back(prefix));
      add_tests(longer.back());
    }
    assert(!longer.empty() && "the rule is safe");
    tried_ += longer.size();
    std::vector<const Prefix*> order;
    std::ranges::for_each(longer, [&](const Prefix& one) { order.push_back(&one); });
    std::ranges::stable_sort(order, {}, [](const Prefix* one) { return one->cost + one->matches; });
    for (const Prefix* next : order) {
      constexpr std::size_t kMostTries = 1000;
      if (!best_cost_ || (next->cost < *best_cost_ && tried_ < kMostTries)) {
        extend(*next);
      }
    }
  }

  const Body& body_;
  const std::vector<Goal>& goals_;
  Search search_;
  std::span<const Row> true_rows_;
  std::vector<Move> best_;
  std::optional<double> best_cost_;
  std::size_t tried_ = 0;
};

}  // namespace

std::vector<Move> order_join(const Body& body, Search search, std::span<const Row> true_rows) {
  return OrderSearch(body, search, true_rows).run();
}

}  // namespace hexane::grounder::lazy
