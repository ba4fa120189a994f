#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>

#include "tools/cli/session.hpp"
#include "tools/printers/answer_printer.hpp"

namespace hexane::tools {

/// Prints what `solve` finds, in one call of the solver or in many.
class SolveOutput {
 public:
  SolveOutput(const SolveArguments& arguments, Session& session);
  SolveOutput(const SolveOutput&) = delete;
  SolveOutput& operator=(const SolveOutput&) = delete;
  ~SolveOutput() { session_.set_last_words(nullptr); }

  /// Call it once the program is read.
  void prepare(grounder::ast::Program& program);
  /// That of the arguments, with what the output needs.
  hex::Task task();

  /// Returns the summary for the solver to keep up to date.
  hex::Summary& begin_call(const hex::Task& its_task);
  /// An application may add symbols, and print all of them itself.
  void on_model(const hex::Model& model, std::span<const std::string> added = {},
                ModelPrinter own_printer = {});
  void end_call();

  ExitStatus finish(bool is_interrupted);

 private:
  void add_contents(const hex::Model& model, std::span<const std::string> added, Witness& witness);
  double now() const { return session_.clock.seconds(); }
  std::unique_ptr<AnswerPrinter> make_printer();
  bool is_shown(std::string_view symbol) const;
  void begin();
  void give_up();
  void hint_at_explain();
  void print(Witness witness, Printing level);
  void summarise_call();
  Statistics statistics() const;

  const SolveArguments& arguments_;
  Session& session_;
  bool is_dimacs_ = false;
  bool is_in_call_ = false;
  std::ostream nowhere_{nullptr};
  std::unique_ptr<AnswerPrinter> printer_;
  std::set<std::string, std::less<>> hidden_;
  std::optional<Witness> held_;
  std::optional<double> solving_start_;
  double call_start_ = 0;
  double previous_call_end_ = 0;
  double call_end_ = 0;
  double last_model_ = 0;
  SolveReport report_;
};

ExitStatus exit_status_of(const SolveReport& report);

}  // namespace hexane::tools
