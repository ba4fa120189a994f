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
/// supports it, and no other constraints clash. It reads the ground rules, and nothing that a solver made of
/// them.
///
/// An optimisation can have thousands of answer sets to check. So a rule with a false literal in its body
/// *sleeps* on that literal, and is not read again while the literal stays false. A program can also have
/// thousands of steps, so atoms and rules that are the same in all answer sets are not read again either.
class RuleCheck {
 public:
  explicit RuleCheck(const grounder::GroundProgram& program) : program_(program) { take_in_step(); }

  /// From now on, it also checks what the program has gained.
  void take_in_step() {
    atom_count_ = program_.atom_count;
    rule_count_ = program_.rules.size();
  }
  std::uint32_t rule_count() const { return rule_count_; }

  /// Says why the interpretation is no answer set, or nothing if it passes. `is_fixed` has literals that will
  /// hold in all later calls.
  std::optional<std::string> find_flaw(const Interpretation& holds, const Interpretation& is_fixed,
                                       const grounder::Context& context,
                                       const grounder::Values& integers = {});
  /// After a check has passed: whether the atom needs no rule.
  bool is_given(solver::Variable atom) const { return atoms_[atom].given_until >= check_count_; }

 private:
  static constexpr std::uint32_t kNone = ~0U;
  static constexpr std::uint64_t kForever = ~std::uint64_t{0};

  struct AtomState {
    // Each is the number of a check.
    std::uint64_t supported_until = 0;
    std::uint64_t given_until = 0;
    bool has_rule = false;
    bool is_fixed = false;
  };

  bool is_true(grounder::Literal literal) const { return values_[literal.index()] != 0; }
  void read_values(const Interpretation& holds, const Interpretation& is_fixed);
  /// Returns whether the rule stays awake.
  bool check(std::uint32_t index);
  /// Returns false if an `#external` atom has not its value.
  bool find_given_atoms();
  bool has_unsupported_atom();
  std::optional<std::string> find_clash(const grounder::Values& integers,
                                        const grounder::SymbolTable& symbols) const;

  const grounder::GroundProgram& program_;
  solver::Variable atom_count_ = 0;
  std::uint32_t rule_count_ = 0;
  std::uint64_t check_count_ = 0;
  std::vector<AtomState> atoms_;
  std::vector<solver::Variable> open_atoms_;
  std::vector<std::uint8_t> values_;          // by literal
  std::vector<std::uint32_t> first_sleeper_;  // by literal
  std::vector<std::uint32_t> next_sleeper_;   // by rule
  std::vector<std::uint32_t> awake_;
  std::size_t known_calls_ = 0;
  std::optional<std::uint32_t> violated_;
};

}  // namespace hexane::hex
