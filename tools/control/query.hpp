#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/control/control.hpp"

namespace hexane::tools {

/// The question `l1, ..., ln?` at the end of a program. It is about the optimal answer sets.
class Query {
 public:
  using Atoms = std::vector<std::string>;

  struct Result {
    bool has_answer_set = false;
    /// For a query with variables: the positive atoms of each instance that holds.
    std::vector<Atoms> instances;
    /// For one without: an answer set in which a brave query holds, or a cautious one fails.
    std::optional<Atoms> evidence;
  };

  /// Takes the query out of the program, and puts in what it needs. Call it before `Control::program`.
  Query(Control& control, solver::Consequence mode, hex::Task task);

  bool is_brave() const { return mode_ == solver::Consequence::kBrave; }
  bool is_ground() const { return is_ground_; }
  const std::string& text() const { return text_; }
  /// Has no value if a limit of the search was reached.
  std::optional<Result> answer();

 private:
  void take_instances(const hex::Model& model);
  void take_evidence(const hex::Model& model);

  Control& control_;
  solver::Consequence mode_;
  hex::Task task_;
  bool is_ground_ = false;
  std::string text_;
  Result result_;
};

}  // namespace hexane::tools
