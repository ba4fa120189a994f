#include "grounder/lazy/matcher.hpp"

#include <algorithm>
#include <utility>

#include "grounder/instantiate/plan_writer.hpp"
#include "solver/support/interrupt.hpp"

namespace hexane::grounder::lazy {

Matcher::Matcher(const Body& body, const solver::Assignment& assignment, std::stop_token stop)
    : body_(body),
      assignment_(assignment),
      stop_(std::move(stop)),
      symbols_(body.symbols),
      literals_(body.member_count, kFalse),
      true_counts_(body.tables.size()),
      planned_counts_(body.tables.size()),
      indexes_(body.tables.size()),
      true_lists_(body.tables.size()),
      joins_((body.rule.body.size() + 2) * (body.rule.body.size() + 2)),
      members_(body.rule.body.size(), kNoMember) {
  for (const Table& table : body.tables) {
    if (!table.is_guessed && !table.is_negative) {
      std::fill_n(literals_.begin() + table.first_member, table.rows.size(), kTrue);
    }
  }
}

void Matcher::push(Member member) {
  constexpr Row kGrowth = 4;
  const std::uint32_t table = body_.table_number_of(member);
  listed_.push_back(member);
  for (TableIndex* index : true_lists_[table]) {
    index->push_true(member - body_.tables[table].first_member);
  }
  if (++true_counts_[table] / 2 >= planned_counts_[table] && !body_.tables[table].is_negative) {
    planned_counts_[table] = std::min(kGrowth * true_counts_[table] / 2, body_.tables[table].rows.size());
    std::ranges::fill(joins_, nullptr);
  }
}

void Matcher::pop() {
  const std::uint32_t table = body_.table_number_of(listed_.back());
  for (TableIndex* index : true_lists_[table]) {
    index->pop_true(listed_.back() - body_.tables[table].first_member);
  }
  --true_counts_[table];
  listed_.pop_back();
}

TableIndex& Matcher::index_for(std::uint32_t table, TableIndex::Columns columns, bool reads_true_rows) {
  const auto known = std::ranges::find(indexes_[table], columns, &TableIndex::columns);
  TableIndex& index = known != indexes_[table].end()
                          ? *known
                          : indexes_[table].emplace_back(body_.tables[table], std::move(columns));
  if (reads_true_rows && std::ranges::count(true_lists_[table], &index) == 0) {
    true_lists_[table].push_back(&index);
    for (const Member member : listed_) {
      if (body_.table_number_of(member) == table) {
        index.push_true(member - body_.tables[table].first_member);
      }
    }
  }
  return index;
}

std::unique_ptr<Matcher::Join> Matcher::compile(Search search) {
  auto join = std::make_unique<Join>();
  std::vector<Step>& steps = join->steps;
  PlanWriter writer(body_.rule);
  if (search.start != kNoGoal) {
    writer.add({.goal = search.start}, Instruction::Kind::kScan, {}, body_.rule.body[search.start].operands);
  }
  for (const auto& [position, column] : order_join(body_, search, planned_counts_)) {
    const Goal& goal = body_.rule.body[position];
    steps.resize(writer.plan.instructions.size());
    Step& step = steps.emplace_back();
    if (goal.kind != Goal::Kind::kAtom) {
      writer.add_built_in(position);
      step.kind =
          writer.plan.instructions[steps.size() - 1].is_generator() ? Step::Kind::kInterval : step.kind;
    } else if (column) {
      step = {.kind = Step::Kind::kValues, .values = body_.table_of_goal(position).values[*column]};
      writer.add({.goal = position}, Instruction::Kind::kScan, {}, {goal.operands[*column]});
    } else {
      TableIndex::Columns columns;
      Registers key;
      for (std::uint32_t place = 0; place < goal.operands.size(); ++place) {
        if (writer.binding.has(goal.operands[place])) {
          columns.push_back(place);
          key.push_back(goal.operands[place]);
        }
      }
      step = {.is_open = search.is_open(position), .table = &body_.table_of_goal(position)};
      const Step::Kind scan =
          step.is_open || !step.table->is_guessed ? Step::Kind::kAllRows : Step::Kind::kTrueRows;
      step.kind = key.size() == goal.operands.size() ? Step::Kind::kLookup : scan;
      step.index = &index_for(goal.predicate, std::move(columns), step.kind == Step::Kind::kTrueRows);
      writer.add({.goal = position}, Instruction::Kind::kIndexScan, key, goal.operands);
    }
  }
  join->plan = std::move(writer.plan);
  steps.resize(join->plan.instructions.size());
  for (std::size_t position = 0; position < steps.size(); ++position) {
    steps[position].instruction = &join->plan.instructions[position];
  }
  steps.push_back({.kind = Step::Kind::kEnd});
  join->machine.emplace(body_.rule, join->plan, symbols_);
  return join;
}

bool Matcher::find(Search search, Member start, const OnInstance& on_instance) {
  // The two goals that are no positions wrap around to 0 and 1.
  std::unique_ptr<Join>& join =
      joins_[((search.start + 2) * (body_.rule.body.size() + 2)) + (search.open + 2)];
  if (!join) {
    join = compile(search);
  }
  on_instance_ = &on_instance;
  const Step* step = join->steps.data();
  Machine& machine = join->machine.value();
  if (search.start != kNoGoal) {
    const Table& table = body_.table_of_goal(search.start);
    members_[search.start] = start;
    machine.scatter(*step++->instruction, table.rows[start - table.first_member]);
  }
  return run(step, machine);
}

void Matcher::spend(std::uint64_t work) {
  constexpr std::uint64_t kWorkBetweenChecks = 10'000;
  work_ += work;
  if (work_ >= next_stop_check_) {
    next_stop_check_ = work_ + kWorkBetweenChecks;
    solver::throw_if_stopped(stop_);
  }
}

inline bool Matcher::look_up(const Step& step, const Machine& machine) {
  const Row key = step.index->find([&](std::size_t part) { return machine.input(*step.instruction, part); });
  const Row row = key == kNoRow ? kNoRow : step.index->only_row(key);
  Member& member = members_[step.instruction->goal];
  member = row == kNoRow ? kNoMember : step.table->first_member + row;
  return row == kNoRow ? step.table->is_negative : passes(step, member);
}

bool Matcher::run(const Step* step, Machine& machine) {
  const auto refuse_overflow = [&](bool overflows) {
    if (overflows) {
      machine.throw_overflow(*step->instruction);
    }
  };
  for (; step->kind == Step::Kind::kBuiltIn || step->kind == Step::Kind::kLookup; ++step) {
    if (step->kind == Step::Kind::kLookup ? !look_up(*step, machine)
                                          : !machine.run_built_in(*step->instruction, refuse_overflow)) {
      return true;
    }
  }
  switch (step->kind) {
    case Step::Kind::kInterval:
      return try_interval(*step, machine);
    case Step::Kind::kValues:
      spend(step->values.size());
      return std::ranges::all_of(step->values, [&](Symbol value) {
        machine.set_result(*step->instruction, value);
        return run(step + 1, machine);
      });
    case Step::Kind::kEnd:
      return (*on_instance_)();
    default:
      return try_rows(*step, machine);
  }
}

bool Matcher::try_interval(const Step& step, Machine& machine) {
  const Symbol low = machine.input(*step.instruction, 0);
  const Symbol high = machine.input(*step.instruction, 1);
  if (!low.is_integer() || !high.is_integer() || symbols_.value(low) > symbols_.value(high)) {
    return true;
  }
  for (std::int64_t value = symbols_.value(low);; ++value) {
    spend(1);
    machine.set_result(*step.instruction, symbols_.integer(value));
    if (const bool goes_on = run(&step + 1, machine); !goes_on || value == symbols_.value(high)) {
      return goes_on;
    }
  }
}

bool Matcher::try_rows(const Step& step, Machine& machine) {
  const Row key = step.index->find([&](std::size_t part) { return machine.input(*step.instruction, part); });
  if (key == kNoRow) {
    return true;
  }
  const std::span<const Row> rows =
      step.kind == Step::Kind::kTrueRows ? step.index->true_rows(key) : step.index->all_rows(key);
  spend(rows.size() + 1);
  for (const Row row : rows) {
    const Member member = step.table->first_member + row;
    if (step.is_open && !passes(step, member)) {
      continue;
    }
    members_[step.instruction->goal] = member;
    machine.scatter(*step.instruction, step.table->rows[row]);
    if (!run(&step + 1, machine)) {
      return false;
    }
  }
  return true;
}

}  // namespace hexane::grounder::lazy
