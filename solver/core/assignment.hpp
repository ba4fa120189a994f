#pragma once

#include <cassert>
#include <cstdint>
#include <vector>

#include "solver/core/literal.hpp"

namespace hexane::solver {

/// The paper's decision level 0 has two layers, which are levels of their own here.
using Level = std::uint32_t;
/// Literals that hold for every input. Learned nogoods drop them.
inline constexpr Level kUniversalLevel = 0;
/// The input literals and all that follows from them. Learned nogoods keep them. Decisions come above.
inline constexpr Level kInputLevel = 1;

/// Why a literal is in the assignment. `ImplicationGraph` turns it into literals.
struct Reason {
  enum class Kind : std::uint32_t {
    kNone,      ///< a decision, a flipped decision or an input literal
    kBinary,    ///< `data` is the index of the other literal of a binary nogood
    kNogood,    ///< `data` is a `NogoodRef`
    kWeight,    ///< `data` is a term of a weight constraint
    kRecorded,  ///< `data` comes from `Assignment::record`
    kLazy,      ///< `data` comes from `LazyReasons::promise`
  };
  Kind kind = Kind::kNone;
  std::uint32_t data = 0;
};

/// The true literals in the order of their assignment (the trail), each with its level and reason.
class Assignment {
 public:
  Variable add_variable() {
    values_.resize(values_.size() + 2, Value::kUnassigned);
    nodes_.emplace_back();
    trail_.emplace_back();
    return variable_count() - 1;
  }
  Variable variable_count() const { return static_cast<Variable>(nodes_.size()); }

  bool is_true(Literal literal) const { return values_[literal.index()] == Value::kHolds; }
  bool is_false(Literal literal) const { return values_[literal.index()] == Value::kFails; }
  bool is_assigned(Literal literal) const { return values_[literal.index()] != Value::kUnassigned; }
  bool is_universally_true(Literal literal) const {
    return is_true(literal) && level(literal) == kUniversalLevel;
  }
  /// Whichever of the assigned `literal` and its complement is true.
  Literal as_assigned(Literal literal) const { return literal.with_sign(is_true(literal)); }

  // These three describe the literal's variable, which must be assigned.
  Level level(Literal literal) const { return nodes_[literal.variable()].level; }
  std::uint32_t position(Literal literal) const { return nodes_[literal.variable()].position; }
  Reason reason(Literal literal) const { return nodes_[literal.variable()].reason; }
  void move_reason(Literal literal, Reason reason) { nodes_[literal.variable()].reason = reason; }

  std::uint32_t size() const { return size_; }
  Literals trail() const { return {trail_.data(), size_}; }
  bool is_complete() const { return size_ == nodes_.size(); }

  Level current_level() const { return current_level_; }
  /// How many literals lie on the levels up to `level`.
  std::uint32_t size_at(Level level) const { return level < current_level_ ? ends_[level].trail : size_; }
  Literal decision(Level level) const {
    assert(kInputLevel < level && level <= current_level_);
    return trail_[size_at(level - 1)];
  }

  void assign(Literal literal, Reason reason) {
    assert(!is_assigned(literal));
    values_[literal.index()] = Value::kHolds;
    values_[(~literal).index()] = Value::kFails;
    nodes_[literal.variable()] = {current_level_, size_, reason};
    trail_[size_++] = literal;
  }

  void open_level() {
    ends_.push_back({size_, static_cast<std::uint32_t>(record_starts_.size())});
    ++current_level_;
  }

  /// Undoes the levels above `level`, which must be below the current one.
  void backtrack(Level level) {
    assert(level < current_level_);
    const LevelEnd end = ends_[level];
    for (const Literal literal : trail().subspan(end.trail)) {
      values_[literal.index()] = values_[(~literal).index()] = Value::kUnassigned;
    }
    size_ = end.trail;
    record_starts_.resize(end.records);
    recorded_.resize(record_starts_.back());
    ends_.resize(level);
    current_level_ = level;
  }

  /// Keeps `causes` until the current level is undone, as a reason that no stored nogood gives.
  Reason record(Literals causes) {
    recorded_.insert(recorded_.end(), causes.begin(), causes.end());
    record_starts_.push_back(recorded_.size());
    return {Reason::Kind::kRecorded, static_cast<std::uint32_t>(record_starts_.size() - 2)};
  }
  Literals recorded(Reason reason) const {
    assert(reason.kind == Reason::Kind::kRecorded && reason.data + 1 < record_starts_.size());
    const std::size_t start = record_starts_[reason.data];
    return Literals(recorded_).subspan(start, record_starts_[reason.data + 1] - start);
  }

 private:
  enum class Value : std::int8_t { kUnassigned, kHolds, kFails };
  struct Node {
    Level level = kUniversalLevel;
    std::uint32_t position = 0;
    Reason reason;
  };
  struct LevelEnd {
    std::uint32_t trail = 0;
    std::uint32_t records = 0;
  };

  std::vector<Value> values_;   // by literal
  std::vector<Node> nodes_;     // by variable
  std::vector<Literal> trail_;  // has room for every variable, so that assigning never allocates
  std::uint32_t size_ = 0;
  Level current_level_ = kUniversalLevel;
  std::vector<LevelEnd> ends_;
  std::vector<Literal> recorded_;
  std::vector<std::size_t> record_starts_{0};
};

}  // namespace hexane::solver
