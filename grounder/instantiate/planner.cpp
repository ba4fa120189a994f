// Orders a body greedily: tests as early as possible, then the generator with the fewest expected matches.

#include <algorithm>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "grounder/instantiate/plan_writer.hpp"
#include "solver/support/interrupt.hpp"

namespace hexane::grounder {

namespace {

using solver::Techniques;

constexpr std::uint32_t kNoGoal = ~0U;
/// Only about so many goals of a longer body are weighed at a time, which keeps planning linear.
constexpr std::size_t kWindow = 128;
/// Bound subterms below this depth are left to tests.
constexpr std::size_t kMaxPathLength = 6;
/// The guess for an interval with variable limits.
constexpr double kUnknownIntervalSize = 100;

/// The bound parts of an atom.
struct Key {
  std::vector<Path> paths;
  Registers values;
};

class Planner : private PlanWriter {
 public:
  Planner(const FlatRule& rule, std::span<const RowRange> ranges, Database& database)
      : PlanWriter(rule),
        rule_(rule),
        ranges_(ranges),
        database_(database),
        built_by_(rule.registers.size(), kNoGoal) {
    set_head_goals_aside();
  }

  Plan run(std::optional<std::uint32_t> first) && {
    if (open_.size() > window_) {
      later_.assign(open_.rbegin(), open_.rend());
      open_.clear();
    }
    place_all_but_generators();
    while (!open_.empty()) {
      if (rule_.kind != HeadKind::kMatch) {
        solver::throw_if_stopped(database_.context().stop);
      }
      const auto forced = std::ranges::find(open_, first.value_or(kNoGoal));
      const std::uint32_t next = *(forced != open_.end() ? forced : cheapest_generator());
      project_if_possible();
      if (!place_compared(next)) {
        place(next);
      }
      ++generators_;
      std::erase(open_, next);
      place_all_but_generators();
    }
    // A fact is stored once anyway, but these heads would get the same rule again and again.
    const bool is_guess = rule_.kind == HeadKind::kChoice || rule_.head.size() > 1;
    if (is_guess && std::ranges::none_of(plan.instructions, &Instruction::has_literal)) {
      project_if_possible();
    }
    std::for_each(for_head_.rbegin(), for_head_.rend(), [&](std::uint32_t goal) { place(goal); });

    for (std::uint32_t instruction = 0; instruction < plan.instructions.size(); ++instruction) {
      if (plan.instructions[instruction].has_literal) {
        plan.literal_instructions.push_back(instruction);
      }
    }
    std::ranges::sort(plan.literal_instructions, {},
                      [&](std::uint32_t instruction) { return plan.instructions[instruction].goal; });
    plan_backtracking(plan);
    if (techniques_.join_backjumps && plan_backjumps(rule_, plan)) {
      techniques_.note_act(&Techniques::join_backjumps);
    }
    return std::move(plan);
  }

 private:
  // Terms that only the head needs are made last, when the instance is sure.
  void set_head_goals_aside() {
    std::vector<std::uint32_t> uses(rule_.registers.size());
    for (const Goal& goal : rule_.body) {
      for (const Register operand : goal.operands) {
        ++uses[operand];
      }
    }
    for (auto position = static_cast<std::uint32_t>(rule_.body.size()); position-- > 0;) {
      const Goal& goal = rule_.body[position];
      const bool has_result = goal.kind != Goal::Kind::kAtom && goal.kind != Goal::Kind::kCompare;
      if (has_result && uses[goal.operands[0]] == 1) {
        for_head_.push_back(position);
        for (const Register operand : goal.operands) {
          --uses[operand];
        }
        continue;
      }
      open_.push_back(position);
      if (goal.kind == Goal::Kind::kFunction) {
        built_by_[goal.operands[0]] = position;
      }
    }
    std::ranges::reverse(open_);
  }

  void place_all_but_generators() {
    const auto is_comparison = [&](const Goal& goal) {
      return goal.kind == Goal::Kind::kCompare && binding.can_run(goal);
    };
    const auto is_test = [&](const Goal& goal) {
      return goal.kind != Goal::Kind::kCall && binding.has_all(goal.operands);
    };
    const auto is_function = [&](const Goal& goal) {
      return goal.kind != Goal::Kind::kAtom && goal.kind != Goal::Kind::kRange &&
             goal.kind != Goal::Kind::kCall && binding.can_run(goal);
    };
    while (place_all(is_comparison) || place_all(is_test) || place_all(is_function) || widen_window()) {
    }
  }

  /// Returns whether more goals are open now.
  bool widen_window() {
    const auto can_run = [&](std::uint32_t goal) { return binding.can_run(rule_.body[goal]); };
    if (later_.empty() || (open_.size() >= window_ / 2 && std::ranges::any_of(open_, can_run))) {
      return false;
    }
    for (std::size_t left = std::min(later_.size(), std::max(window_, open_.size())); left > 0; --left) {
      open_.push_back(later_.back());
      later_.pop_back();
    }
    return true;
  }

  template <typename Predicate>
  bool place_all(const Predicate& is_due) {
    return std::erase_if(open_, [&](std::uint32_t goal) {
             const bool due = is_due(rule_.body[goal]);
             if (due) {
               place(goal);
             }
             return due;
           }) > 0;
  }

  void project_if_possible() {
    if (generators_ == 0 || !techniques_.early_projection || rule_.body.size() > window_) {
      return;
    }
    const bool has_literals = std::ranges::any_of(plan.instructions, &Instruction::has_literal);
    // A construct must know the definitions of the atoms in its parts.
    if (has_literals && (!techniques_.body_splitting || rule_.kind == HeadKind::kAlias)) {
      return;
    }
    std::vector<bool> is_read(plan.registers.size());
    const auto read = [&](const Registers& operands) {
      std::ranges::for_each(operands, [&](Register operand) { is_read[operand] = true; });
    };
    std::ranges::for_each(rule_.head, read, &FlatAtom::arguments);
    for (const auto* goals : {&open_, &for_head_}) {
      std::ranges::for_each(*goals, [&](std::uint32_t goal) { read(rule_.body[goal].operands); });
    }
    Instruction instruction{.kind = Instruction::Kind::kProject, .has_literal = has_literals};
    std::size_t unread = 0;
    for (const Instruction& earlier : plan.instructions) {
      for (const Instruction::Output& output : earlier.outputs) {
        if (is_read[output.target]) {
          instruction.inputs.push_back(output.target);
        }
        unread += earlier.is_generator() && !is_read[output.target] ? 1U : 0U;
      }
    }
    if (std::exchange(unread_, unread) < unread) {
      instruction.projection = std::make_shared<Projection>(instruction.inputs.size(), techniques_);
      plan.projections.push_back(static_cast<std::uint32_t>(plan.instructions.size()));
      plan.instructions.push_back(std::move(instruction));
    }
  }

  /// Limits on one column of an atom, from comparisons with values that are known before it is matched.
  struct Limits {
    std::uint32_t column = 0;
    std::optional<Register> low;
    std::optional<Register> high;
  };

  Limits limits_of(const Goal& atom, std::uint32_t column) const {
    Limits limits{column};
    for (const std::uint32_t position : open_) {
      const Goal& goal = rule_.body[position];
      for (std::size_t side = 0; side < 2 && goal.kind == Goal::Kind::kCompare; ++side) {
        if (goal.operands[side] != atom.operands[column] || !binding.has(goal.operands[1 - side])) {
          continue;
        }
        const Comparison comparison = side == 0 ? goal.comparison : mirrored(goal.comparison);
        if (comparison == Comparison::kLess || comparison == Comparison::kLessEqual) {
          limits.high = goal.operands[1 - side];
        } else if (comparison == Comparison::kGreater || comparison == Comparison::kGreaterEqual) {
          limits.low = goal.operands[1 - side];
        }
      }
    }
    return limits;
  }

  /// Whether the atom has a gap whose limit is known, and all its other columns are too.
  bool can_use_gap(const Goal& atom) const {
    return atom.gap && techniques_.next_values && techniques_.range_lookups &&
           rule_.kind != HeadKind::kMatch && binding.has(atom.gap->limit) &&
           database_.relation(atom.predicate).is_complete() &&
           !binding.has(atom.operands[atom.gap->column]) &&
           std::ranges::count_if(atom.operands, [&](Register operand) { return !binding.has(operand); }) == 1;
  }

  // Sorting pays only for many lookups in many rows. The comparisons still follow, and settle the two ends.
  bool place_range_scan(const Goal& atom, Instruction& instruction) {
    constexpr double kMinMatches = 16;
    if (!techniques_.range_lookups || generators_ == 0 || !instruction.relation->is_complete() ||
        expected_matches(instruction.goal) < techniques_.threshold(kMinMatches, 0)) {
      return false;
    }
    Limits best;
    for (std::uint32_t column = 0; column < atom.operands.size(); ++column) {
      const Limits limits = limits_of(atom, column);
      best = (limits.low && limits.high) || (!best.low && !best.high) ? limits : best;
    }
    if (!best.low && !best.high) {
      return false;
    }
    Key key = key_of(atom);
    instruction.index = &instruction.relation->index(key.paths, database_.symbols(), best.column);
    for (const auto& [limit, otherwise] :
         {std::pair(best.low, Symbol::infimum()), std::pair(best.high, Symbol::supremum())}) {
      key.values.push_back(limit.value_or(static_cast<Register>(plan.registers.size())));
      plan.registers.push_back(otherwise);
    }
    if (atom.gap && can_use_gap(atom) && best.column == atom.gap->column) {
      instruction.gap = &*atom.gap;
      key.values.insert(key.values.begin(), atom.gap->limit);
      techniques_.note_act(&Techniques::next_values);
    }
    add(std::move(instruction), Instruction::Kind::kRangeScan, key.values, atom.operands);
    techniques_.note_act(&Techniques::range_lookups);
    return true;
  }

  /// Only if the atom has so many guessed rows for a key that one literal for all of them pays.
  std::optional<ComparedAtom> as_compared(std::uint32_t position) {
    constexpr double kMinMatches = 16;
    // A constraint on two atoms gives binary nogoods, which propagate faster than a chain unless they are
    // very many.
    constexpr double kMinMatchesForPairs = 128;
    const Goal& goal = rule_.body[position];
    if (!techniques_.comparison_splitting || !goal.is_positive_atom() || !has_literal(goal) ||
        rule_.kind == HeadKind::kAlias || rule_.body.size() > window_ ||
        !database_.relation(goal.predicate).is_complete()) {
      return std::nullopt;
    }
    const auto is_guessed = [&](const Goal& other) {
      return other.kind == Goal::Kind::kAtom && has_literal(other);
    };
    const bool forbids_pairs = rule_.head.empty() && std::ranges::count_if(rule_.body, is_guessed) <= 2;
    return expected_matches(position) <
                   techniques_.threshold(forbids_pairs ? kMinMatchesForPairs : kMinMatches, 0)
               ? std::nullopt
               : ComparedAtom::at(position, rule_, binding);
  }

  bool place_compared(std::uint32_t position) {
    const std::optional<ComparedAtom> atom = as_compared(position);
    if (!atom || !binding.has(atom->limit) || generators_ == 0) {
      return false;
    }
    Relation& relation = database_.relation(rule_.body[position].predicate);
    Key key = key_of(rule_.body[position]);
    key.values.push_back(atom->limit);
    add({.has_literal = true,
         .goal = position,
         .relation = &relation,
         .index = &relation.index(key.paths, database_.symbols(), atom->column),
         .disjunctions = std::make_shared<RunningDisjunctions>(relation, *atom)},
        Instruction::Kind::kCompared, key.values, {});
    std::erase(open_, atom->goal);
    techniques_.note_act(&Techniques::comparison_splitting);
    return true;
  }

  // A compared atom waits for its limit, and then has at most two matches.
  double cost_of(std::uint32_t position) {
    constexpr double kLast = 1e30;
    if (can_use_gap(rule_.body[position])) {
      return std::min(expected_matches(position), 2.0);
    }
    const std::optional<ComparedAtom> atom = as_compared(position);
    if (atom && binding.has(atom->limit)) {
      return generators_ > 0 ? 2 : expected_matches(position);
    }
    return expected_matches(position) * (atom ? kLast : 1);
  }

  std::vector<std::uint32_t>::iterator cheapest_generator() {
    auto best = open_.end();
    double fewest = std::numeric_limits<double>::infinity();
    for (auto goal = open_.begin(); goal != open_.end(); ++goal) {
      if (binding.can_run(rule_.body[*goal])) {
        const double matches = techniques_.join_ordering ? cost_of(*goal) : 0;
        if (matches < fewest) {
          if (best != open_.end()) {
            techniques_.note_act(&Techniques::join_ordering);
          }
          fewest = matches;
          best = goal;
        }
      }
    }
    assert(best != open_.end() && "the rule is safe");
    return best;
  }

  double expected_matches(std::uint32_t position) {
    const Goal& goal = rule_.body[position];
    if (goal.kind == Goal::Kind::kCall) {
      return 1;
    }
    if (goal.kind == Goal::Kind::kRange) {
      const Symbol low = rule_.registers[goal.operands[1]];
      const Symbol high = rule_.registers[goal.operands[2]];
      return low.is_small_integer() && high.is_small_integer()
                 ? static_cast<double>(high.small_value() - low.small_value()) + 1
                 : kUnknownIntervalSize;
    }
    Relation& relation = database_.relation(goal.predicate);
    double keys = 1;
    for (const Path& path : key_of(goal).paths) {
      keys *= relation.distinct_at(path, database_.symbols());
    }
    // Columns are seldom independent: a key that is looked up tends to be there.
    const double rows = ranges_[position].end - ranges_[position].begin;
    return std::max(rows / keys, std::min(rows, 1 - 1 / (keys + 1)));
  }

  Key key_of(const Goal& atom) const {
    Key key;
    for (std::uint32_t column = 0; column < atom.operands.size(); ++column) {
      add_bound_parts(atom.operands[column], {column}, key);
    }
    return key;
  }

  void add_bound_parts(Register term, const Path& path, Key& key) const {
    if (binding.has(term)) {
      key.paths.push_back(path);
      key.values.push_back(term);
    } else if (built_by_[term] != kNoGoal && path.size() < kMaxPathLength) {
      const Registers& operands = rule_.body[built_by_[term]].operands;
      for (std::uint32_t argument = 1; argument < operands.size(); ++argument) {
        Path deeper = path;
        deeper.push_back(argument - 1);
        add_bound_parts(operands[argument], deeper, key);
      }
    }
  }

  void place(std::uint32_t position) {
    const Goal& goal = rule_.body[position];
    goal.kind == Goal::Kind::kAtom ? place_atom(goal, {.goal = position}) : add_built_in(position);
  }

  bool has_literal(const Goal& atom) const {
    const Relation& relation = database_.relation(atom.predicate);
    const bool is_decided = relation.has_only_facts() && (atom.is_positive_atom() || relation.is_complete());
    return !atom.is_guard && rule_.kind != HeadKind::kDomain && rule_.kind != HeadKind::kDeclaration &&
           rule_.kind != HeadKind::kExternal && rule_.kind != HeadKind::kMatch && !is_decided;
  }

  void place_atom(const Goal& goal, Instruction instruction) {
    Relation& relation = database_.relation(goal.predicate);
    instruction.relation = &relation;
    instruction.has_literal = has_literal(goal);
    if (binding.has_all(goal.operands)) {
      add(std::move(instruction),
          goal.is_positive_atom() ? Instruction::Kind::kLookup : Instruction::Kind::kNegation, goal.operands,
          {});
      return;
    }
    if (place_range_scan(goal, instruction)) {
      return;
    }
    const Key key = key_of(goal);
    if (!key.paths.empty()) {
      instruction.index = &relation.index(key.paths, database_.symbols());
    }
    add(std::move(instruction), key.paths.empty() ? Instruction::Kind::kScan : Instruction::Kind::kIndexScan,
        key.values, goal.operands);
  }

  const FlatRule& rule_;
  std::span<const RowRange> ranges_;
  Database& database_;
  const Techniques& techniques_ = database_.context().techniques;
  // A window leaves no room for the other techniques, so even eager ones need some goals.
  std::size_t window_ = techniques_.threshold(kWindow, 8);
  std::vector<std::uint32_t> built_by_;  // by register: the function goal that it is the result of
  std::vector<std::uint32_t> open_;
  std::vector<std::uint32_t> later_;     // in reverse
  std::vector<std::uint32_t> for_head_;  // in reverse
  std::size_t generators_ = 0;
  std::size_t unread_ = 0;  // generated values that no open goal reads, at the last projection
};

}  // namespace

Plan make_plan(const FlatRule& rule, std::span<const RowRange> ranges, std::optional<std::uint32_t> first,
               Database& database) {
  return Planner(rule, ranges, database).run(first);
}

}  // namespace hexane::grounder
