#pragma once

#include <optional>
#include <string>
#include <vector>

#include "grounder/ground_program.hpp"

namespace hexane::analysis {

/// Writes ground rules as their author would, with the definitions of auxiliary atoms put in.
class RuleInstances {
 public:
  /// `names` are by variable, and empty for an auxiliary atom. `program` must outlive this.
  RuleInstances(const grounder::GroundProgram& program, std::vector<std::string> names);

  /// For the definition of an auxiliary atom, this is the first rule that uses it.
  std::string operator()(std::uint32_t index) const;

 private:
  bool is_auxiliary(solver::Literal literal) const { return names_[literal.variable()].empty(); }
  std::string literal_text(solver::Literal literal, int depth) const;
  std::string body_text(const grounder::Rule& rule, int depth) const;
  std::string set_text(const grounder::Rule& rule, int depth) const;
  /// Empty unless the body says that one sum lies between two bounds.
  std::string range_text(const grounder::Rule& rule, int depth) const;

  const grounder::GroundProgram& program_;
  std::vector<std::string> names_;
  /// By auxiliary atom.
  std::vector<std::vector<std::uint32_t>> definitions_;
  std::vector<std::optional<std::uint32_t>> first_users_;
};

}  // namespace hexane::analysis
