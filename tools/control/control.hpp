#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analysis/explain/explain.hpp"
#include "analysis/queries/subprograms.hpp"
#include "grounder/syntax/parser.hpp"
#include "hex/search/answer_sets.hpp"
#include "hex/sources/liberal_safety.hpp"
#include "hex/units/priorities.hpp"
#include "hex/units/stage.hpp"
#include "tools/control/steps.hpp"

namespace hexane::tools {

struct ControlOptions {
  /// Its request to stop, and its techniques, apply to the grounder too.
  solver::Options search;
  analysis::Strategy strategy = analysis::Strategy::kAuto;
  hex::SourceOptions sources;
  grounder::Profile* profile = nullptr;
};

/// A program and its sources: the front door for the command line and the library.
///
/// First add sources and text. Then call `ground` and `solve`, or else `explain`; each uses the program up.
/// Or else use `steps`, and add more text at any time. A mistake in the program is a `grounder::InputError`,
/// and a request to stop throws `solver::Interrupted`.
class Control {
 public:
  explicit Control(const ControlOptions& options = {});
  Control(const Control&) = delete;
  Control& operator=(const Control&) = delete;
  ~Control() = default;

  /// Both return the number of the text in `Context::files`.
  std::uint32_t add_file(const std::filesystem::path& path) { return parser_.parse_file(path); }
  std::uint32_t add_text(std::string name, std::string text) {
    return parser_.parse_text(std::move(name), std::move(text));
  }
  /// The same for a text that starts in a `#program` part.
  void add_part(std::string name, std::string text, grounder::ast::Part part) {
    parser_.parse_part(std::move(name), std::move(text), std::move(part));
  }
  /// If `add` throws, the program stays as it was.
  void all_or_nothing(const std::function<void()>& add) { parser_.all_or_nothing(add); }
  /// Reads `name=term`, which replaces the program's own `#const`.
  void add_constant(std::string definition) { parser_.define_constant(std::move(definition)); }
  /// Lets the next text be a ground program in aspif.
  void allow_aspif() { parser_.allow_aspif(); }

  /// The program as it was added. The first call ends the adding, and gives the errors and warnings that need
  /// no grounding. `has_all_facts` is false if more may come from a domain.
  grounder::ast::Program& program(bool has_all_facts = true);

  /// All that has been added, unchecked.
  grounder::ast::Program& text() { return parser_.program(); }

  /// For solving in steps.
  Steps& steps();
  /// From now on, the program is that of the steps so far.
  void unroll_steps();

  /// Grounds for a task. If the program has several units, each is grounded only when `solve` reaches it.
  void ground(hex::Task task);
  /// `summary` is kept up to date, so it can be read after an interruption.
  void solve(const hex::AnswerSetSearch::OnModel& on_model, hex::Summary& summary);
  /// When it is interrupted, it reports what it has and returns.
  analysis::Explanation explain(analysis::Question question, analysis::ExplanationListener& listener);
  /// The same for all that `steps` has grounded. It uses nothing up.
  analysis::Explanation explain_steps(analysis::Question question, analysis::ExplanationListener& listener);

  grounder::Context& context() { return context_; }
  hex::SourceRegistry& sources() { return sources_; }
  analysis::Environment& environment() { return environment_; }
  /// Requires that `program` was called.
  analysis::Subprograms& subprograms() { return *subprograms_; }
  /// Where sources may invent values without end, to name if a limit stops the grounding.
  const std::vector<hex::InventionCycle>& invention_cycles() const { return invention_cycles_; }
  /// The time of `ground` is not in it.
  hex::UnitStatistics statistics() const;

 private:
  void ground(grounder::ast::Program program, hex::Task task);
  analysis::Explanation explain(grounder::ast::Program program, analysis::Question question,
                                analysis::ExplanationListener& listener, bool is_about_steps);
  void solve_units(const hex::AnswerSetSearch::OnModel& on_model, hex::Summary& summary);
  void find_optimum(const grounder::ast::Program& program, analysis::Premise& premise);

  grounder::Context context_;
  hex::SourceRegistry sources_{context_};
  analysis::Environment environment_;
  grounder::Parser parser_{context_};
  std::shared_ptr<analysis::Subprograms> subprograms_;
  std::vector<hex::InventionCycle> invention_cycles_;

  /// Kept from `ground` to the end of `solve`, if that grounds too.
  std::unique_ptr<grounder::SourceAccess::Snapshot> snapshot_;
  hex::Task task_;
  hex::WrittenPriorities priorities_;
  /// After `ground`, the program is either here, or split into `units_`.
  grounder::GroundProgram ground_program_;
  std::optional<hex::EvaluationGraph> units_;
  hex::UnitStatistics statistics_;
  std::unique_ptr<Steps> steps_;
};

}  // namespace hexane::tools
