#pragma once

#include <functional>
#include <unordered_map>
#include <vector>

#include "grounder/ground_program.hpp"

namespace hexane::grounder {

/// Takes rules away while the grounding goes on, so that they need not all be in memory.
using RuleConsumer = std::function<void(const RuleList&)>;

/// Adds rules to a ground program, and auxiliary atoms that stand for formulas.
class RuleWriter {
 public:
  RuleWriter(GroundProgram& program, RuleConsumer consumer)
      : program_(program), consumer_(std::move(consumer)) {}

  /// The origin of the rules from now on.
  void set_origin(Origin origin) { origin_ = origin; }
  Literal add_atom() { return program_.add_atom(); }

  /// The literals must not be constants.
  void write(Literals head, Literals body, bool is_choice = false) {
    add({.is_choice = is_choice, .head = head, .body = body, .origin = origin_});
  }
  /// Like `write`, but the body may have constants.
  void write_simplified(const std::vector<Literal>& head, std::vector<Literal> body);

  // Each of these takes and gives any literal, constants too.

  /// `not literal`. For a negative literal this is not its atom, which would need a support.
  Literal negation(Literal literal);
  Literal with_sign(ast::Sign sign, Literal literal);
  Literal conjunction(std::vector<Literal> literals);
  Literal disjunction(std::vector<Literal> literals);
  /// The true `terms` reach `bound`. Requires positive weights.
  Literal at_least(Weight bound, const std::vector<WeightedLiteral>& terms);

  /// Of all that it has written.
  std::uint64_t rule_count() const { return flushed_ + program_.rules.size(); }

  struct Mark {
    std::uint64_t rules = 0;
    solver::Variable atoms = 0;
  };
  Mark mark() const { return {rule_count(), program_.atom_count}; }
  /// Removes the later rules and atoms, unless the consumer has some of them. Requires that nothing else
  /// knows them.
  void take_back_to(Mark mark);

  /// Hands the last rules to the consumer, if there is one.
  void flush();

 private:
  static constexpr std::uint32_t kBatchSize = 4096;

  void add(const Rule& rule) {
    if (consumer_ && program_.rules.size() >= kBatchSize) {
      flush();
    }
    program_.rules.add(rule);
  }

  GroundProgram& program_;
  RuleConsumer consumer_;
  std::uint64_t flushed_ = 0;
  Origin origin_ = kNoOrigin;
  std::unordered_map<solver::Variable, Literal> absent_;  // for an atom a, the atom with `:- not a`
};

}  // namespace hexane::grounder
