#include "tests/support/truth_table.hpp"

#include <algorithm>
#include <limits>
#include <memory>
#include <utility>

#include "solver/definitions.hpp"

namespace hexane::tests {

using solver::Literal;
using solver::Literals;
using solver::Weight;

namespace {

class LazyNogoods final : public solver::Propagator {
 public:
  LazyNogoods(std::vector<std::vector<Literal>> nogoods, bool acts_early)
      : nogoods_(std::move(nogoods)), acts_early_(acts_early) {}

  void propagate(solver::Solver& solver) override {
    if (acts_early_) {
      check(solver);
    }
  }

  /// Gives all nogoods that are violated or unit at once, so that some are neither when their turn comes.
  void check(solver::Solver& solver) override {
    const solver::Assignment& assignment = solver.assignment();
    const auto is_false = [&](Literal literal) { return assignment.is_false(literal); };
    const auto is_open = [&](Literal literal) { return !assignment.is_assigned(literal); };
    for (const std::vector<Literal>& nogood : nogoods_) {
      if (std::ranges::none_of(nogood, is_false) && std::ranges::count_if(nogood, is_open) <= 1) {
        solver.learn(nogood);
      }
    }
  }

 private:
  std::vector<std::vector<Literal>> nogoods_;
  bool acts_early_;
};

}  // namespace

bool holds(Literal literal, Row row) {
  return (((row >> literal.variable()) & 1U) != 0) == literal.is_positive();
}

bool all_hold(Literals literals, Row row) {
  return std::ranges::all_of(literals, [&](Literal literal) { return holds(literal, row); });
}

Weight sum_of(const Terms& terms, Row row) {
  Weight sum = 0;
  for (const auto& [literal, weight] : terms) {
    sum += holds(literal, row) ? weight : 0;
  }
  return sum;
}

RandomInstance::RandomInstance(std::uint32_t seed)
    : dice_(seed), solver_({.seed = seed, .techniques = {.are_eager = seed % 3 != 0}}) {
  for (int left = dice_.between(4, 10); left > 0; --left) {
    add_variable();
  }
}

void RandomInstance::add_variable() {
  if (solver_.assignment().variable_count() >= std::numeric_limits<Row>::digits) {
    return;
  }
  const Literal added = solver_.add_variable(dice_.percent(50));
  variables_.push_back(added);
  for (const Row row : std::vector(solutions_)) {
    solutions_.push_back(row | (Row{1} << added.variable()));
  }
}

void RandomInstance::add_constraints(int count) {
  using Self = RandomInstance;
  for (; count > 0; --count) {
    const auto add =
        dice_.percent(65)
            ? &Self::add_nogood
            : dice_.pick({&Self::add_weight_constraint, &Self::add_counters, &Self::add_threshold,
                          &Self::add_conditional_limit, &Self::add_conjunction});
    std::invoke(add, this);
  }
}

void RandomInstance::add_nogood() {
  const std::vector<Literal> nogood = literals(dice_.percent(5) ? 1 : 2, 5);
  solver_.add_nogood(nogood);
  keep_rows([&](Row row) { return !all_hold(nogood, row); });
}

void RandomInstance::add_counters() {
  const solver::Weight weight = dice_.between(1, 3);
  const bool is_mixed = dice_.percent(50);
  const bool sign = dice_.percent(50);
  Terms terms;
  for (const solver::Literal variable : variables_) {
    if (!is_mixed || dice_.percent(80)) {
      terms.push_back({variable.with_sign(is_mixed ? dice_.percent(50) : sign), weight});
    }
  }
  if (!terms.empty()) {
    terms.back().weight += dice_.pick({0, 1, 7});
  }
  const solver::Weight capacity = weight * dice_.between(1, static_cast<int>(terms.size()) + 1);
  const solver::Weight surplus = dice_.between(0, 3);
  const solver::WeightConstraintRef constraint = solver_.add_weight_constraint(terms, capacity + surplus);
  solver_.give_counters_to(constraint);
  solver_.reduce_capacity(constraint, surplus);
  keep_rows([&](Row row) { return sum_of(terms, row) <= capacity; });
}

void RandomInstance::add_weight_constraint() {
  const int heaviest = dice_.pick({1, 6});
  Terms distinct;
  int total = 0;
  for (const Literal variable : variables_) {
    if (dice_.percent(60)) {
      const int weight = dice_.between(1, heaviest);
      distinct.push_back({variable.with_sign(dice_.percent(50)), weight});
      total += weight;
    }
  }
  const Weight capacity = dice_.between(total / 3, total);
  const Weight surplus = dice_.between(0, 2);
  solver_.reduce_capacity(solver_.add_weight_constraint(distinct, capacity + surplus), surplus);
  keep_rows([&](Row row) { return sum_of(distinct, row) <= capacity; });
}

void RandomInstance::add_threshold() {
  const Literal output = literal();
  const Terms summed = terms();
  const Weight bound = dice_.between(-2, 6);
  solver::define_threshold(solver_, output, summed, bound);
  keep_rows([&](Row row) { return holds(output, row) == (sum_of(summed, row) >= bound); });
}

void RandomInstance::add_conditional_limit() {
  const Literal condition = literal();
  const Terms summed = terms();
  const Weight capacity = dice_.between(-2, 6);
  solver::require_at_most(solver_, condition, summed, capacity);
  keep_rows([&](Row row) { return !holds(condition, row) || sum_of(summed, row) <= capacity; });
}

void RandomInstance::add_conjunction() {
  const Literal output = literal();
  const std::vector<Literal> inputs = literals(0, 3);
  solver::define_conjunction(solver_, output, inputs);
  keep_rows([&](Row row) { return holds(output, row) == all_hold(inputs, row); });
}

void RandomInstance::add_lazy_nogoods(int count) {
  auto nogoods = dice_.several(count, count, [&] { return literals(dice_.percent(20) ? 1 : 2, 5); });
  for (const std::vector<Literal>& nogood : nogoods) {
    keep_rows([&](Row row) { return !all_hold(nogood, row); });
  }
  solver_.add_propagator(std::make_unique<LazyNogoods>(std::move(nogoods), dice_.percent(50)));
}

void RandomInstance::keep_rows(const std::function<bool(Row)>& is_kept) {
  std::erase_if(solutions_, [&](Row row) { return !is_kept(row); });
}

Literal RandomInstance::literal() {
  const Literal variable = dice_.percent(3) ? solver::kTrue : dice_.pick(variables_);
  return variable.with_sign(dice_.percent(50));
}

std::vector<Literal> RandomInstance::literals(int least, int most) {
  return dice_.several(least, most, [&] { return literal(); });
}

Terms RandomInstance::terms() {
  return dice_.several(0, 8, [&] { return solver::WeightedLiteral{literal(), dice_.between(-3, 5)}; });
}

bool RandomInstance::has_solution_with(Literals inputs) const {
  return std::ranges::any_of(solutions_, [&](Row row) { return all_hold(inputs, row); });
}

bool RandomInstance::is_solution(Row row) const {
  return std::ranges::binary_search(solutions_, row);
}

Row RandomInstance::current_row() const {
  Row row = 1;
  for (const Literal variable : variables_) {
    row |= solver_.assignment().is_true(variable) ? Row{1} << variable.variable() : 0;
  }
  return row;
}

}  // namespace hexane::tests
