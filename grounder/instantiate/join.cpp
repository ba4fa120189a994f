// Runs a plan: a backtracking search over its instructions, without recursion.

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <ranges>
#include <span>
#include <string>
#include <utility>

#include "grounder/instantiate/machine.hpp"
#include "grounder/instantiate/size_watch.hpp"
#include "grounder/instantiate/weights.hpp"

namespace hexane::grounder {

namespace {

constexpr std::uint64_t kEffortPerJoin = 8;

class Join : private Machine {
 public:
  Join(const FlatRule& rule, Plan& plan, std::span<const RowRange> ranges, Database& database,
       MatchSink* sink)
      : Machine(rule, plan, database.symbols()),
        rule_(rule),
        plan_(plan),
        ranges_(ranges),
        database_(database),
        sink_(sink),
        symbols_(database.symbols()) {
    for (const Instruction& instruction : plan.instructions) {
      if (instruction.index != nullptr) {
        instruction.relation->update(*instruction.index, symbols_);
      }
    }
    std::ranges::for_each(plan.projections, [&](std::uint32_t instruction) {
      plan.instructions[instruction].projection->forget();
    });
  }

  /// Returns false if `watch` has ended it.
  bool run(SizeWatch* watch) {
    std::uint64_t until_review = watch == nullptr ? ~std::uint64_t{0} : watch->interval();
    Instruction* const first = plan_.instructions.data();
    Instruction* const end = first + plan_.instructions.size();
    Instruction* instruction = first;
    spend(kEffortPerJoin);
    while (true) {
      while (instruction != end && enter(*instruction)) {
        ++instruction;
      }
      if (instruction == end && sink_ == nullptr) {
        add_instance();
      } else if (instruction == end && !sink_->take_match()) {
        return true;
      }
      std::int32_t generator = instruction == end ? plan_.after_instance : instruction->on_failure;
      while (generator >= 0 && !advance(first[generator])) {
        generator = first[generator].on_failure;
      }
      if (generator < 0) {
        return true;
      }
      instruction = first + generator + 1;
      spend(1);
      if (--until_review == 0 && watch != nullptr) [[unlikely]] {
        if (watch->is_too_large(plan_, static_cast<std::size_t>(generator) + 1)) {
          return false;
        }
        until_review = watch->interval();
      }
    }
  }

 private:
  void spend(std::uint64_t effort) { sink_ == nullptr ? database_.context().spend(effort) : sink_->spend(); }

  bool enter(Instruction& instruction) {
    switch (instruction.kind) {
      case Instruction::Kind::kScan:
        instruction.next = ranges_[instruction.goal].begin;
        instruction.last = std::int64_t{ranges_[instruction.goal].end} - 1;
        return start(instruction);
      case Instruction::Kind::kIndexScan:
        open_bucket(instruction);
        return start(instruction);
      case Instruction::Kind::kRangeScan:
        open_range(instruction);
        return start(instruction);
      case Instruction::Kind::kCompared:
        open_compared(instruction);
        return start(instruction);
      case Instruction::Kind::kCall:
        call(instruction);
        return start(instruction);
      case Instruction::Kind::kProject:
        return instruction.projection->is_off() || project(instruction);
      case Instruction::Kind::kEnumerate:
        return start_interval(instruction);
      case Instruction::Kind::kLookup:
        return look_up(instruction);
      case Instruction::Kind::kNegation:
        return negate(instruction);
      default:
        return run_built_in(instruction, [&](bool overflows) {
          overflows&& sink_ == nullptr ? throw_overflow(instruction) : warn_undefined(instruction);
        });
    }
  }

  bool start(Instruction& generator) {
    generator.first = generator.next;
    return advance(generator);
  }

  bool advance(Instruction& instruction) {
    if (instruction.kind == Instruction::Kind::kEnumerate) {
      // `next` is the current value here, since the one after the last may not exist.
      if (instruction.next == instruction.last) {
        return false;
      }
      return set_result(instruction, symbols_.integer(++instruction.next));
    }
    if (instruction.next > instruction.last) {
      return false;
    }
    if (instruction.kind == Instruction::Kind::kCall) {
      return set_result(instruction, instruction.values[instruction.next++]);
    }
    if (instruction.kind == Instruction::Kind::kCompared) {
      instruction.literal = instruction.literals[instruction.next++];
      return true;
    }
    const Row row = instruction.kind == Instruction::Kind::kScan ? static_cast<Row>(instruction.next)
                                                                 : instruction.bucket[instruction.next];
    ++instruction.next;
    scatter(instruction, (*instruction.relation)[row]);
    if (instruction.has_literal) {
      instruction.literal = instruction.relation->literal(row);
    }
    return true;
  }

  void call(Instruction& instruction) {
    const Goal& goal = rule_.body[instruction.goal];
    Functions& functions = database_.context().functions;
    const Tuple values = sink_ == nullptr
                             ? functions.call(goal.name, gather(instruction.inputs), goal.location)
                             : functions.known_values(goal.name, gather(instruction.inputs));
    instruction.values = values.data();
    instruction.next = 0;
    instruction.last = std::ssize(values) - 1;
  }

  void open_bucket(Instruction& instruction) {
    const std::span<const Row> rows = instruction.index->rows_with(gather(instruction.inputs));
    const auto [begin, end] = ranges_[instruction.goal];
    const auto first = begin == 0 ? rows.begin() : std::ranges::lower_bound(rows, begin);
    const auto stop = end == instruction.relation->size() ? rows.end() : std::ranges::lower_bound(rows, end);
    instruction.bucket = rows.data();
    instruction.next = first - rows.begin();
    instruction.last = stop - rows.begin() - 1;
  }

  std::span<const Row> up_to_first_fact(const Instruction& instruction, std::span<const Row> rows) const {
    const Relation& relation = *instruction.relation;
    const auto count = [&](const auto& from_limit, Comparison beyond) {
      const auto first = std::ranges::partition_point(from_limit, [&](Row row) {
        return !holds(beyond, relation[row][instruction.gap->column], input(instruction, 0), symbols_);
      });
      const auto fact =
          std::find_if(first, from_limit.end(), [&](Row row) { return relation.literal(row) == kTrue; });
      return std::min(static_cast<std::size_t>(fact - from_limit.begin()) + 1, rows.size());
    };
    return instruction.gap->is_upward ? rows.first(count(rows, Comparison::kGreater))
                                      : rows.last(count(std::views::reverse(rows), Comparison::kLess));
  }

  void open_range(Instruction& instruction) {
    const Tuple inputs = gather(instruction.inputs).subspan(instruction.gap == nullptr ? 0 : 1);
    std::span<const Row> rows = instruction.index->rows_between(
        inputs.first(inputs.size() - 2), inputs[inputs.size() - 2], inputs.back(), symbols_);
    rows = instruction.gap == nullptr ? rows : up_to_first_fact(instruction, rows);
    instruction.bucket = rows.data();
    instruction.next = 0;
    instruction.last = std::ssize(rows) - 1;
  }

  void open_compared(Instruction& instruction) {
    const Tuple inputs = gather(instruction.inputs);
    const Literals literals =
        instruction.disjunctions->passing(instruction.index->rows_with(inputs.first(inputs.size() - 1)),
                                          inputs.back(), symbols_, database_.writer());
    instruction.literals = literals.data();
    instruction.next = 0;
    instruction.last = std::ssize(literals) - 1;
  }

  bool project(Instruction& instruction) {
    collect_body(static_cast<std::uint32_t>(&instruction - plan_.instructions.data()));
    instruction.literal = instruction.projection->pass(gather(instruction.inputs), body_, database_.writer());
    return instruction.literal != kFalse;
  }

  /// The literals of the instructions before `end`.
  void collect_body(std::uint32_t end) {
    std::uint32_t begin = 0;
    for (const std::uint32_t instruction : plan_.projections) {
      begin =
          instruction < end && plan_.instructions[instruction].projection->is_merging() ? instruction : begin;
    }
    body_.clear();
    for (const std::uint32_t instruction : plan_.literal_instructions) {
      if (instruction >= begin && instruction < end && plan_.instructions[instruction].literal != kTrue) {
        body_.push_back(plan_.instructions[instruction].literal);
      }
    }
  }

  bool start_interval(Instruction& instruction) {
    if (!input(instruction, 0).is_integer() || !input(instruction, 1).is_integer()) {
      warn_undefined(instruction);
      return false;
    }
    instruction.first = instruction.next = symbols_.value(input(instruction, 0));
    instruction.last = symbols_.value(input(instruction, 1));
    return instruction.next <= instruction.last && set_result(instruction, input(instruction, 0));
  }

  bool look_up(Instruction& instruction) {
    const Row row = instruction.relation->find(gather(instruction.inputs));
    if (row < ranges_[instruction.goal].begin || row >= ranges_[instruction.goal].end) {
      return false;
    }
    instruction.literal = instruction.relation->literal(row);
    return true;
  }

  bool negate(Instruction& instruction) {
    const ast::Sign sign = rule_.body[instruction.goal].sign;
    if (instruction.has_literal) {
      instruction.literal =
          database_.negative_literal(sign, *instruction.relation, gather(instruction.inputs));
      return instruction.literal != kFalse;
    }
    const Literal atom = instruction.relation->literal_of(gather(instruction.inputs));
    return sign == ast::Sign::kNot ? atom != kTrue : atom != kFalse || !instruction.relation->is_complete();
  }

  void warn_undefined(Instruction& instruction) {
    const Location location = rule_.body[instruction.goal].location;
    if (std::exchange(instruction.has_warned, true) || !location.is_known()) {
      return;
    }
    if (rule_.body[instruction.goal].tests_weight) {
      warn_about_non_integer("weight", input(instruction, 0), location, database_.context());
      return;
    }
    const std::string advice =
        advice_on_text(input(instruction, input(instruction, 0).is_integer() ? 1 : 0), symbols_);
    const auto text = [&](std::size_t position) {
      constexpr std::size_t kMaxSize = 60;
      const std::string whole = symbols_.to_string(input(instruction, position));
      return whole.size() <= kMaxSize ? whole : "a long term";
    };
    const std::string term = instruction.kind == Instruction::Kind::kEnumerate
                                 ? text(0) + ".." + text(1)
                                 : describe_operation(instruction.operation, text(0), text(1));
    database_.context().warn(location, term + " is undefined, so this instance is left out" + advice,
                             Warning::kOperationUndefined);
  }

  void add_instance() {
    if (Profile* profile = database_.context().profile;
        profile != nullptr && rule_.kind != HeadKind::kDomain) {
      profile->count_instance();
    }
    std::ranges::for_each(plan_.projections, [&](std::uint32_t instruction) {
      plan_.instructions[instruction].projection->count_instance();
    });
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
  MatchSink* sink_;
  SymbolTable& symbols_;
  std::vector<Literal> head_;
  std::vector<Literal> body_;
};

}  // namespace

void run_join(const FlatRule& rule, Plan& plan, std::span<const RowRange> ranges, Database& database,
              MatchSink* sink) {
  assert((sink != nullptr) == (rule.kind == HeadKind::kMatch));
  Join(rule, plan, ranges, database, sink).run(nullptr);
}

bool run_join(const FlatRule& rule, Plan& plan, std::span<const RowRange> ranges, Database& database,
              SizeWatch& watch) {
  return Join(rule, plan, ranges, database, nullptr).run(&watch);
}

}  // namespace hexane::grounder
