#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "grounder/constructs/construct_producer.hpp"

namespace hexane::grounder {

/// A construct in a body, whose results are formulas over the parts of their groups.
///
/// Without recursion, a result is translated to rules at once. With it, the result gets an atom as soon as it
/// may hold, and its rules when all parts are known.
class FormulaProducer : public ConstructProducer {
 public:
  void finish() final;

 protected:
  using ConstructProducer::ConstructProducer;

  enum class Estimate : std::uint8_t { kNotYet, kPossible, kCertain };

  /// Reads the parts of a group, for the three functions below.
  virtual void load(Tuple key) = 0;
  /// The values that an asked row can be extended by, or no list if it is a result as it is.
  virtual std::optional<std::vector<Symbol>> extensions() { return std::nullopt; }
  /// Judges the result without its sign, while more parts may come.
  virtual Estimate estimate(Tuple result) = 0;
  /// The literal of the result without its sign.
  virtual Literal translate(Tuple result) = 0;

  /// Whether a result can take part in a positive loop through its parts.
  bool is_positively_recursive() const { return is_recursive() && construct().sign == ast::Sign::kPositive; }

 private:
  void update(Tuple key) final;
  void consider(Tuple result);

  std::vector<bool> is_answered_;  // by asked row
};

}  // namespace hexane::grounder
