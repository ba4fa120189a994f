#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <vector>

#include "analysis/input/domain.hpp"
#include "hex/search/unit.hpp"

namespace hexane::analysis {

struct BlamedRules {
  /// In the order of the text.
  std::vector<Location> rules;
  /// Whether it is known that the refutation needs each of them.
  bool is_minimal = false;
};

/// All statements that have an instance in the program.
std::vector<Location> written_rules(const grounder::GroundProgram& program);

/// Finds the statements that a refutation needs. Preprocessing erases where a nogood came from, so it has a
/// solver of its own, in which each statement has a switch. The head of a rule that is switched off may be
/// true or not.
class RuleBlame {
 public:
  using OnRules = std::function<void(const BlamedRules&)>;

  RuleBlame(const grounder::GroundProgram& program, Environment& environment);

  /// Reports ever fewer rules that have no answer set with the `inputs`, which are literals of the program.
  /// It may spend `effort` on a first refutation, and then about as much as that took on making it minimal.
  /// Returns false, and reports nothing, if it finds no refutation.
  bool find(const std::vector<grounder::Literal>& inputs, std::uint64_t effort, const OnRules& on_rules);

 private:
  /// With the switches of these rules on. After a refutation, it leaves the rules that were used.
  solver::Outcome refute(std::vector<solver::Literal> inputs, std::vector<Location>& rules,
                         std::uint64_t effort);

  std::map<Location, grounder::Literal> switches_;
  grounder::GroundProgram program_;
  hex::Unit unit_;
};

}  // namespace hexane::analysis
