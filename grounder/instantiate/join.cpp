// Runs a plan: a backtracking search over its steps, without recursion.

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <utility>

#include "grounder/instantiate/plan.hpp"
#include "grounder/instantiate/weights.hpp"

namespace hexane::grounder {

namespace {

constexpr std::uint64_t kStepsPerJoin = 8;

class Join {
 public:
  Join(const FlatRule& rule, Plan& plan, std::span<const RowRange> ranges, Database& database)
      : rule_(rule),
        plan_(plan),
        ranges_(ranges),
        database_(database),
        symbols_(database.symbols()),
        registers_(plan.registers.data()) {
    std::size_t widest = 0;
    for (const Step& step : plan.steps) {
      widest = std::max(widest, step.inputs.size());
      if (step.index != nullptr) {
        step.relation->update(*step.index, symbols_);
      }
    }
    for (const FlatAtom& atom : rule.head) {
      widest = std::max(widest, atom.arguments.size());
    }
    tuple_.resize(widest);
    std::ranges::for_each(plan.projections,
                          [&](std::uint32_t step) { plan.steps[step].projection->forget(); });
  }

  void run() {
    Step* const first = plan_.steps.data();
    Step* const end = first + plan_.steps.size();
    Step* step = first;
    database_.context().spend(kStepsPerJoin);
    while (true) {
      while (step != end && enter(*step)) {
        ++step;
      }
      if (step == end) {
        add_instance();
      }
      std::int32_t generator = step == end ? plan_.after_instance : step->on_failure;
      while (generator >= 0 && !advance(first[generator])) {
        generator = first[generator].on_failure;
      }
      if (generator < 0) {
        return;
      }
      step = first + generator + 1;
      database_.context().spend(1);
    }
  }

 private:
  Symbol input(const Step& step, std::size_t position) const { return registers_[step.inputs[position]]; }

  /// Valid until the next call.
  Tuple gather(const Registers& sources) {
    for (std::size_t i = 0; i < sources.size(); ++i) {
      tuple_[i] = registers_[sources[i]];
    }
    return {tuple_.data(), sources.size()};
  }

  void scatter(const Step& step, Tuple values) {
    for (const Step::Output& output : step.outputs) {
      registers_[output.target] = values[output.column];
    }
  }

  bool set_result(const Step& step, Symbol value) {
    registers_[step.outputs[0].target] = value;
    return !value.is_none();
  }

  bool enter(Step& step) {
    switch (step.kind) {
      case Step::Kind::kScan:
        step.next = ranges_[step.goal].begin;
        step.last = std::int64_t{ranges_[step.goal].end} - 1;
        return advance(step);
      case Step::Kind::kIndexScan:
        open_bucket(step);
        return advance(step);
      case Step::Kind::kRangeScan:
        open_range(step);
        return advance(step);
      case Step::Kind::kCompared:
        open_compared(step);
        return advance(step);
      case Step::Kind::kCall:
        call(step);
        return advance(step);
      case Step::Kind::kProject:
        return step.projection->is_off() || project(step);
      case Step::Kind::kEnumerate:
        return start_interval(step);
      case Step::Kind::kLookup:
        return look_up(step);
      case Step::Kind::kNegation:
        return negate(step);
      case Step::Kind::kCompare:
        return holds(step.comparison, input(step, 0), input(step, 1), symbols_);
      case Step::Kind::kInRange:
        return input(step, 1).is_integer() && input(step, 2).is_integer() &&
               holds(Comparison::kLessEqual, input(step, 1), input(step, 0), symbols_) &&
               holds(Comparison::kLessEqual, input(step, 0), input(step, 2), symbols_);
      case Step::Kind::kCopy:
        return set_result(step, input(step, 0));
      case Step::Kind::kCompute:
      case Step::Kind::kSolve:
        return compute(step);
      case Step::Kind::kBuild:
        return set_result(step, symbols_.function(rule_.body[step.goal].name, gather(step.inputs)));
      case Step::Kind::kUnpack:
        break;
    }
    return unpack(step);
  }

  bool advance(Step& step) {
    if (step.kind == Step::Kind::kEnumerate) {
      // `next` is the current value here, since the one after the last may not exist.
      if (step.next == step.last) {
        return false;
      }
      return set_result(step, symbols_.integer(++step.next));
    }
    if (step.next > step.last) {
      return false;
    }
    if (step.kind == Step::Kind::kCall) {
      return set_result(step, step.values[step.next++]);
    }
    if (step.kind == Step::Kind::kCompared) {
      step.literal = step.literals[step.next++];
      return true;
    }
    const Row row = step.kind == Step::Kind::kScan ? static_cast<Row>(step.next) : step.bucket[step.next];
    ++step.next;
    scatter(step, (*step.relation)[row]);
    if (step.has_literal) {
      step.literal = step.relation->literal(row);
    }
    return true;
  }

  void call(Step& step) {
    const Goal& goal = rule_.body[step.goal];
    const std::vector<Symbol>& values =
        database_.context().functions.call(goal.name, gather(step.inputs), goal.location);
    step.values = values.data();
    step.next = 0;
    step.last = std::ssize(values) - 1;
  }

  void open_bucket(Step& step) {
    const std::span<const Row> rows = step.index->rows_with(gather(step.inputs));
    const auto [begin, end] = ranges_[step.goal];
    const auto first = begin == 0 ? rows.begin() : std::ranges::lower_bound(rows, begin);
    const auto stop = end == step.relation->size() ? rows.end() : std::ranges::lower_bound(rows, end);
    step.bucket = rows.data();
    step.next = first - rows.begin();
    step.last = stop - rows.begin() - 1;
  }

  void open_range(Step& step) {
    const Tuple inputs = gather(step.inputs);
    const std::span<const Row> rows = step.index->rows_between(
        inputs.first(inputs.size() - 2), inputs[inputs.size() - 2], inputs.back(), symbols_);
    step.bucket = rows.data();
    step.next = 0;
    step.last = std::ssize(rows) - 1;
  }

  void open_compared(Step& step) {
    const Tuple inputs = gather(step.inputs);
    const Literals literals = step.disjunctions->passing(
        step.index->rows_with(inputs.first(inputs.size() - 1)), inputs.back(), symbols_, database_.writer());
    step.literals = literals.data();
    step.next = 0;
    step.last = std::ssize(literals) - 1;
  }

  bool project(Step& step) {
    collect_body(static_cast<std::uint32_t>(&step - plan_.steps.data()));
    step.literal = step.projection->pass(gather(step.inputs), body_, database_.writer());
    return step.literal != kFalse;
  }

  /// The literals of the steps before `end`.
  void collect_body(std::uint32_t end) {
    std::uint32_t begin = 0;
    for (const std::uint32_t step : plan_.projections) {
      begin = step < end && plan_.steps[step].projection->is_merging() ? step : begin;
    }
    body_.clear();
    for (const std::uint32_t step : plan_.literal_steps) {
      if (step >= begin && step < end && plan_.steps[step].literal != kTrue) {
        body_.push_back(plan_.steps[step].literal);
      }
    }
  }

  bool start_interval(Step& step) {
    if (!input(step, 0).is_integer() || !input(step, 1).is_integer()) {
      warn_undefined(step);
      return false;
    }
    step.next = symbols_.value(input(step, 0));
    step.last = symbols_.value(input(step, 1));
    return step.next <= step.last && set_result(step, input(step, 0));
  }

  bool look_up(Step& step) {
    const Row row = step.relation->find(gather(step.inputs));
    if (row < ranges_[step.goal].begin || row >= ranges_[step.goal].end) {
      return false;
    }
    step.literal = step.relation->literal(row);
    return true;
  }

  bool negate(Step& step) {
    const ast::Sign sign = rule_.body[step.goal].sign;
    if (step.has_literal) {
      step.literal = database_.negative_literal(sign, *step.relation, gather(step.inputs));
      return step.literal != kFalse;
    }
    const Literal atom = step.relation->literal_of(gather(step.inputs));
    return sign == ast::Sign::kNot ? atom != kTrue : atom != kFalse || !step.relation->is_complete();
  }

  void warn_undefined(Step& step) {
    const Location location = rule_.body[step.goal].location;
    if (std::exchange(step.has_warned, true) || !location.is_known()) {
      return;
    }
    if (rule_.body[step.goal].tests_weight) {
      warn_about_non_integer("weight", input(step, 0), location, database_.context());
      return;
    }
    const std::string advice = advice_on_text(input(step, input(step, 0).is_integer() ? 1 : 0), symbols_);
    const auto text = [&](std::size_t position) {
      constexpr std::size_t kMaxSize = 60;
      const std::string whole = symbols_.to_string(input(step, position));
      return whole.size() <= kMaxSize ? whole : "a long term";
    };
    const std::string term = step.kind == Step::Kind::kEnumerate
                                 ? text(0) + ".." + text(1)
                                 : describe_operation(step.operation, text(0), text(1));
    database_.context().warn(location, term + " is undefined, so this instance is left out" + advice,
                             Warning::kOperationUndefined);
  }

  bool compute(Step& step) {
    const Evaluation evaluation = evaluate(step.operation, input(step, 0), input(step, 1), symbols_);
    if (evaluation.overflows && step.kind == Step::Kind::kCompute) {
      throw Overflow(rule_.body[step.goal].location,
                     describe_overflow(step.operation, input(step, 0), input(step, 1), symbols_));
    }
    if (evaluation.result.is_none() && step.kind == Step::Kind::kCompute) {
      warn_undefined(step);
    }
    return set_result(step, evaluation.result);
  }

  bool unpack(const Step& step) {
    const Symbol term = input(step, 0);
    const Signature wanted{rule_.body[step.goal].name, static_cast<std::uint32_t>(step.outputs.size())};
    if (!term.is_function() || symbols_.signature(term) != wanted) {
      return false;
    }
    scatter(step, symbols_.arguments(term));
    return true;
  }

  void add_instance() {
    if (Profile* profile = database_.context().profile;
        profile != nullptr && rule_.kind != HeadKind::kDomain) {
      profile->count_instance();
    }
    std::ranges::for_each(plan_.projections,
                          [&](std::uint32_t step) { plan_.steps[step].projection->count_instance(); });
    collect_body(~0U);
    if (rule_.head.size() == 1) {
      derive(rule_.head[0]);
    } else {
      add_disjunction();
    }
  }

  void derive(const FlatAtom& atom) {
    database_.derive(rule_.kind, database_.relation(atom.predicate), gather(atom.arguments), body_);
  }

  void add_disjunction() {
    for (const FlatAtom& atom : rule_.head) {
      if (database_.relation(atom.predicate).literal_of(gather(atom.arguments)) == kTrue) {
        return;
      }
    }
    head_.clear();
    for (const FlatAtom& atom : rule_.head) {
      head_.push_back(database_.declare(database_.relation(atom.predicate), gather(atom.arguments)));
    }
    std::ranges::sort(head_);
    head_.erase(std::ranges::unique(head_).begin(), head_.end());
    if (head_.size() == 1) {
      derive(rule_.head[0]);
    } else {
      database_.writer().write(head_, body_);
    }
  }

  const FlatRule& rule_;
  Plan& plan_;
  std::span<const RowRange> ranges_;
  Database& database_;
  SymbolTable& symbols_;
  Symbol* registers_;
  std::vector<Symbol> tuple_;
  std::vector<Literal> head_;
  std::vector<Literal> body_;
};

}  // namespace

void run_join(const FlatRule& rule, Plan& plan, std::span<const RowRange> ranges, Database& database) {
  Join(rule, plan, ranges, database).run();
}

}  // namespace hexane::grounder
