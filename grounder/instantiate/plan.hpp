#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "grounder/instantiate/compared_atom.hpp"
#include "grounder/instantiate/database.hpp"
#include "grounder/instantiate/projection.hpp"

namespace hexane::grounder {

/// The rows that one positive atom of a rule may match.
struct RowRange {
  Row begin = 0;
  Row end = 0;
};

/// A part of a compiled join. It reads `inputs` and writes `outputs`, or it fails.
struct Instruction {
  enum class Kind : std::uint8_t {
    // Generators, which can succeed many times.
    kScan,       ///< each row
    kIndexScan,  ///< each row that `index` has for the inputs
    kRangeScan,  ///< the same in a sorted index, between the last two inputs
    kCompared,   ///< up to two literals for all rows that pass a comparison with the last input
    kCall,       ///< each value of a script's function
    kEnumerate,  ///< each integer between two inputs
    // Tests.
    kLookup,    ///< the inputs are a row
    kNegation,  ///< the inputs, under `not` or `not not`, may hold
    kCompare,
    kInRange,
    kProject,  ///< the inputs, which are all that later instructions read, are new
    // Functions.
    kCopy,
    kCompute,
    kSolve,  ///< like kCompute, but it undoes an operation, so an overflow is just a mismatch
    kBuild,
    kUnpack,
  };
  struct Output {
    std::uint32_t column;
    Register target;
  };

  bool is_generator() const { return kind <= Kind::kEnumerate; }

  Kind kind = Kind::kScan;
  Comparison comparison = Comparison::kEqual;
  Operator operation = Operator::kAdd;
  /// Whether the instruction finds a literal of the instance's body.
  bool has_literal = false;
  bool has_warned = false;
  /// The generator to go back to on failure, or -1. Those in between could not change the outcome.
  std::int32_t on_failure = -1;
  /// The position of the instruction's goal in the rule.
  std::uint32_t goal = 0;
  Relation* relation = nullptr;
  Index* index = nullptr;
  /// Of a `kRangeScan`, whose first input is then its limit.
  const Goal::Gap* gap = nullptr;
  std::shared_ptr<Projection> projection;
  std::shared_ptr<RunningDisjunctions> disjunctions;
  Registers inputs;
  boost::container::small_vector<Output, 4> outputs;

  // What the instruction has found, and where a generator goes on.
  Literal literal = kTrue;
  std::int64_t first = 0;
  std::int64_t next = 0;
  std::int64_t last = 0;
  const Row* bucket = nullptr;
  const Symbol* values = nullptr;
  const Literal* literals = nullptr;
};

/// A rule's body in an order that suits the present sizes of its relations.
struct Plan {
  std::vector<Instruction> instructions;
  /// The rule's registers, and some for the plan's own use.
  std::vector<Symbol> registers;
  /// The instructions that have a literal, in the order of their goals.
  std::vector<std::uint32_t> literal_instructions;
  /// Those of kind `kProject`.
  std::vector<std::uint32_t> projections;
  /// The generator to go back to after an instance, or -1.
  std::int32_t after_instance = -1;
};

/// `ranges` is by goal. The join starts with the goal `first`, if there is one.
Plan make_plan(const FlatRule& rule, std::span<const RowRange> ranges, std::optional<std::uint32_t> first,
               Database& database);

/// Sets `on_failure` and `after_instance` to the latest generator.
void plan_backtracking(Plan& plan);
/// Moves them further back where it can, and says whether it could.
bool plan_backjumps(const FlatRule& rule, Plan& plan);

/// Takes the matches of a rule of kind `kMatch`. Such a join leaves no trace: it writes no rule, gives no
/// warning, and calls no script's function for arguments that are new to it.
class MatchSink {
 public:
  virtual ~MatchSink() = default;
  /// Counts one candidate. It may throw to end the join.
  virtual void spend() = 0;
  /// The values are in `Plan::registers`. Returns whether to go on.
  virtual bool take_match() = 0;
};

/// Adds the rule's instances over `ranges` to the database, or else hands them to `sink`.
void run_join(const FlatRule& rule, Plan& plan, std::span<const RowRange> ranges, Database& database,
              MatchSink* sink = nullptr);

class SizeWatch;

/// The same, but it stops and returns false once `watch` finds the rule too large.
bool run_join(const FlatRule& rule, Plan& plan, std::span<const RowRange> ranges, Database& database,
              SizeWatch& watch);

}  // namespace hexane::grounder
