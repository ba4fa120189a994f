#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "grounder/context.hpp"
#include "grounder/ground_program.hpp"

namespace hexane::hex {

using Interpretation = std::function<bool(grounder::Literal)>;

/// The cheap part of the definition of an answer set: every rule holds, every true atom has a rule that
/// supports it, and the edges form no cycle. It reads the ground rules, and nothing that a solver made of
/// them.
///
/// An optimisation can have thousands of answer sets to check. So a rule with a false literal in its body
/// *sleeps* on that literal, and is not read again while the literal stays false.
class RuleCheck {
 public:
  /// The program may grow between the calls.
  explicit RuleCheck(const grounder::GroundProgram& program) : program_(program) {}

  /// Says why the interpretation is no answer set, or nothing if it passes.
  std::optional<std::string> find_flaw(const Interpretation& holds, const grounder::Context& context);
  /// After a check has passed: by atom, whether it needs no rule.
  const std::vector<bool>& given_atoms() const { return is_given_; }

 private:
  static constexpr std::uint32_t kNone = ~0U;

  bool is_true(grounder::Literal literal) const { return values_[literal.index()] != 0; }
  void read_values(const Interpretation& holds);
  /// Returns whether the rule stays awake.
  bool check(std::uint32_t index);
  /// Returns false if an `#external` atom has not its value.
  bool find_given_atoms();
  bool has_cycle() const;

  const grounder::GroundProgram& program_;
  std::vector<std::uint8_t> values_;          // by literal
  std::vector<std::uint32_t> first_sleeper_;  // by literal
  std::vector<std::uint32_t> next_sleeper_;   // by rule
  std::vector<std::uint32_t> awake_;
  std::optional<std::uint32_t> violated_;
  // By atom.
  std::vector<bool> has_rule_;
  std::vector<bool> is_supported_;
  std::vector<bool> is_given_;
};

}  // namespace hexane::hex
