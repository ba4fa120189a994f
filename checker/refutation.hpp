#pragma once

#include <algorithm>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "checker/completion.hpp"

namespace hexane::checker {

/// Follows the steps which show that a program has no answer set, or none that is cheaper than *the answer*
/// at the end of the proof. docs/proofs.md says what each step means.
///
/// Soundness: take such an answer set, and give each defined variable the value of its definition. Every
/// nogood and inequality that gets into the database then holds. So if these contradict each other, there is
/// none.
class Refutation {
 public:
  Refutation(const Program& program, Reader& in) : program_(program), in_(in) {}

  /// Checks the step in the reader's line.
  void take_step() {
    if (const bool is_idle = in_.accept("idle"); is_idle || in_.accept("forget")) {
      while (!in_.is_at_line_end()) {
        const Step step = in_.number("the number of a step", 1);
        is_idle ? database_.make_idle(step) : database_.forget(step);
      }
      return;
    }
    if (in_.accept("merge")) {
      conjunctions_.merge_equal_variables();
      return;
    }
    step_ = in_.number("the number of a new step", next_step_, Reader::kLargest - 2);
    next_step_ = step_ + 1;
    if (in_.accept("nogood")) {
      prove_nogood();
    } else if (const bool is_for_all = in_.accept("loops"); is_for_all || in_.accept("loop")) {
      prove_loop(is_for_all);
    } else if (in_.accept("all")) {
      define_conjunction();
    } else if (in_.accept("reach")) {
      define_sum();
    } else if (in_.accept("cycle")) {
      prove_cycle();
    } else if (in_.accept("cheaper")) {
      expect_next_variable();
      const std::size_t its_level = level();
      defined_.push_back(is_cheaper_[its_level]);
    } else if (const bool is_strict = in_.accept("below"); is_strict || in_.accept("within")) {
      bound_cost(is_strict);
    } else {
      in_.lack("a kind of step");
    }
  }

  bool is_complete() {
    conjunctions_.hand_over();
    return database_.is_refuted();
  }

  /// Whether it is only about the answer sets that are cheaper than the answer.
  bool is_about_costs() const { return !is_cheaper_.empty(); }
  /// By level: the most that the steps allow the answer to cost.
  const std::vector<std::optional<Number>>& cost_limits() const { return cost_limits_; }

 private:
  Literal literal() {
    const Literal sign = in_.accept_prefix('-') ? 1 : 0;
    if (!in_.accept_prefix('x'))
      return program_.atoms.find(in_.number("a literal", 1, Atoms::kLargest)) ^ sign;
    const std::int64_t number =
        in_.number("the number of a variable that is defined", 0, std::ssize(defined_) - 1);
    return defined_[static_cast<std::size_t>(number)] ^ sign;
  }

  Literals literals() {
    Literals list;
    while (!in_.is_at_line_end() && !in_.is_at_keyword()) list.push_back(literal());
    return list;
  }

  // From here on, the steps are only about cheaper answer sets.
  std::size_t level() {
    const std::int64_t number = in_.number("a level", 1);
    if (number > std::ssize(program_.costs)) fail("the program has no costs at this level");
    if (is_cheaper_.empty()) {
      Literals nowhere_cheaper;
      while (is_cheaper_.size() < program_.costs.size())
        nowhere_cheaper.push_back(opposite(is_cheaper_.emplace_back(database_.add_variable())));
      database_.add_nogood(nowhere_cheaper);
    }
    return static_cast<std::size_t>(number - 1);
  }

  void expect_next_variable() { in_.expect("x" + std::to_string(defined_.size())); }

  [[noreturn]] void fail(const std::string& why) const {
    in_.reject("step " + std::to_string(step_) + " fails: " + why);
  }

  void define_conjunction() {
    expect_next_variable();
    defined_.push_back(conjunctions_.define(literals()));
  }

  void define_sum() {
    expect_next_variable();
    const Number bound = in_.number("a bound");
    in_.expect("with");
    Terms terms;
    while (!in_.is_at_line_end()) {
      const Number weight = in_.number("a weight");
      terms.push_back({literal(), weight});
    }
    ++next_step_;
    defined_.push_back(completion_.define_sum(std::move(terms), bound, step_));
  }

  void prove_nogood() {
    const Literals nogood = literals();
    const Literals hints = in_.accept("via") ? literals() : Literals();
    std::vector<Multiple> sum;
    for (const bool has_sum = in_.accept("sum"); has_sum && !in_.is_at_line_end();)
      sum.push_back({in_.number("a positive factor", 1), in_.number("the number of a step", 1)});
    if (is_complete()) return;
    // The first try is only a short cut.
    const std::size_t mark = database_.mark();
    bool may_hold = assume_all(nogood) && database_.allows_sum(sum) && database_.propagate_only(hints);
    database_.undo(mark);
    may_hold = may_hold && assume_all(nogood) && database_.propagate() && database_.allows_sum(sum);
    database_.undo(mark);
    if (may_hold)
      fail(sum.empty() ? "its literals propagate to no conflict" : "its literals do not violate the sum");
    database_.add_nogood(nogood, step_);
  }

  void prove_loop(bool is_for_all) {
    Literals causes = literals();
    if (causes.empty()) in_.lack("a literal");
    const Literals nogood = causes;
    causes.pop_back();
    in_.expect("unfounded");
    Literals atoms;
    while (!in_.is_at_line_end())
      atoms.push_back(program_.atoms.find(in_.number("an atom", 1, Atoms::kLargest)));
    std::erase(atoms, kFalse);
    next_step_ += is_for_all ? 1 : 0;
    if (is_complete()) return;
    const std::size_t mark = database_.mark();
    if (assume_all(causes) && !completion_.is_unfounded(atoms))
      fail("a rule can derive one of these atoms from outside");
    database_.undo(mark);
    const auto rule_out = [&](Literal atom) { return database_.assume(opposite(atom)); };
    if (assume_all(nogood) && std::ranges::all_of(atoms, rule_out) && database_.propagate())
      fail("its last literal needs none of the unfounded atoms");
    database_.undo(mark);
    database_.add_nogood(nogood, step_);
    if (is_for_all) {
      // Each cause that is false makes room for all atoms.
      Terms terms;
      std::ranges::for_each(causes, [&](Literal cause) { terms.push_back({cause, std::ssize(atoms)}); });
      std::ranges::for_each(atoms, [&](Literal atom) { terms.push_back({atom, 1}); });
      database_.add_inequality(std::move(terms), Number{std::ssize(atoms)} * std::ssize(causes), step_ + 1);
    }
  }

  void prove_cycle() {
    std::vector<std::size_t> cycle;
    while (cycle.empty() || !in_.is_at_line_end())
      cycle.push_back(static_cast<std::size_t>(in_.number("the number of an edge", 1) - 1));
    if (std::ranges::max(cycle) >= program_.edges.size()) fail("the program does not have so many edges");
    Literals conditions;
    for (std::size_t i = 0; i < cycle.size(); ++i) {
      if (program_.edges[cycle[i]].to != program_.edges[cycle[(i + 1) % cycle.size()]].from)
        fail("these edges form no cycle");
      conditions.push_back(completion_.condition_of(cycle[i]));
    }
    database_.add_nogood(conditions, step_);
  }

  // Both rest on the promise that the answer costs at most this value at the level.
  void bound_cost(bool is_strict) {
    const std::size_t at = level();
    const Number value = in_.number("a cost");
    cost_limits_[at] = std::min(value, cost_limits_[at].value_or(value));
    Terms terms = program_.costs[at];
    if (is_strict) {
      Number most = 0;
      std::ranges::for_each(terms, [&](const Term& term) { most += std::max<Number>(term.weight, 0); });
      terms.push_back({is_cheaper_[at], std::max<Number>(most - value + 1, 0)});
      database_.add_inequality(std::move(terms), most, step_);
      return;
    }
    for (std::size_t earlier = 0; earlier < at && !is_complete(); ++earlier)
      if (!database_.is_false(is_cheaper_[earlier]))
        fail("an answer set may still be cheaper at an earlier level");
    database_.add_inequality(std::move(terms), value, step_);
  }

  bool assume_all(const Literals& assumed) {
    return std::ranges::all_of(assumed, [&](Literal one) { return database_.assume(one); });
  }

  const Program& program_;
  Reader& in_;
  Database database_;
  Conjunctions conjunctions_{database_};
  Completion completion_{program_, conjunctions_, database_};
  Step step_ = 0;
  /// The lowest number that the next step may have.
  Step next_step_ = 1;
  /// What x0, x1 and so on stand for.
  Literals defined_{kTrue};
  /// By level: the answer set costs less there than the answer does.
  Literals is_cheaper_;
  std::vector<std::optional<Number>> cost_limits_ = decltype(cost_limits_)(program_.costs.size());
};

}  // namespace hexane::checker
