#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analysis/explain/explain.hpp"
#include "grounder/syntax/parser.hpp"
#include "tools/control/history.hpp"
#include "tools/control/lowering.hpp"
#include "tools/control/parts.hpp"
#include "tools/control/propagators.hpp"
#include "tools/control/steps.hpp"

namespace hexane::tools {

class CostItems;

struct ControlOptions {
  /// Its request to stop, and its techniques, apply to the grounder too.
  solver::Options search;
  analysis::Strategy strategy = analysis::Strategy::kAuto;
  hex::SourceOptions sources;
  grounder::Profile* profile = nullptr;
};

/// A program and its sources: the front door for the command line, the library and Python.
///
/// First add sources and text. `ground` then takes some of the text as a *batch*, lowers it, and hands it to
/// `steps`, which solves. A mistake in the program is a `grounder::InputError`, and a request to stop throws
/// `solver::Interrupted`.
class Control {
 public:
  explicit Control(const ControlOptions& options = {});
  Control(const Control&) = delete;
  Control& operator=(const Control&) = delete;
  ~Control();

  /// Both return the number of the text in `Context::files`.
  std::uint32_t add_file(const std::filesystem::path& path) { return parser_.parse_file(path); }
  std::uint32_t add_text(std::string name, std::string text) {
    return parser_.parse_text(std::move(name), std::move(text));
  }
  /// The same for a text that starts in a `#program` part.
  void add_part(std::string name, std::string text, grounder::ast::Part part,
                std::vector<grounder::SourceFiles::Origin> origins = {}) {
    parser_.parse_part(std::move(name), std::move(text), std::move(part), std::move(origins));
  }
  /// If `add` throws, the program stays as it was.
  void all_or_nothing(const std::function<void()>& add) { parser_.all_or_nothing(add); }
  /// Reads `name=term`, which replaces the program's own `#const`.
  void add_constant(std::string definition) { parser_.define_constant(std::move(definition)); }
  /// Lets the next text be a ground program in aspif.
  void allow_aspif() { parser_.allow_aspif(); }

  /// All that has been added, unchecked.
  grounder::ast::Program& text() { return parser_.program(); }

  /// Grounds these parts as the next batch. More text and more batches may follow at any time.
  void ground(std::span<const PartCall> parts, const hex::Task& task);
  /// Grounds `program` as the only batch, for one call of `solve`. That needs less memory, and uses the text
  /// up, but for the weak constraints if it `itemises_costs`.
  void ground_once(const hex::Task& task, bool itemises_costs = false, hex::ProofWriter* writer = nullptr);
  Steps& steps();
  bool has_batches() const { return !history_.is_empty(); }

  /// Lets the caller add a batch of ground rules. Call nothing else until `end_rules`.
  RuleBatch begin_rules(std::string author);
  void end_rules(RuleBatch batch);
  /// These are about all that is grounded. See `Steps`.
  void remove_costs();
  void remove_projection(bool stays);

  std::vector<std::unique_ptr<Propagator>>& propagators() { return propagators_; }
  /// As the functions of `steps`, but with the propagators. What one of these throws is passed on.
  void solve(const hex::Task& task, const hex::AnswerSetSearch::OnModel& on_model, hex::Summary& summary,
             hex::Call call = {});
  std::optional<std::vector<grounder::Literal>> blame_external_values(hex::Call call);

  /// The part `base`, lowered, or else the batches so far as one program. The first call ends the adding.
  /// `has_all_facts` is false if more may come from a domain.
  grounder::ast::Program& program(bool has_all_facts = true);
  /// A copy of the batches so far as one program, after which more may follow.
  grounder::ast::Program unrolled();
  /// For what would silently leave them out.
  void refuse_propagators(std::string_view command) const;

  /// Answers a question about `program`, and uses it up. When it is interrupted, it reports what it has and
  /// returns.
  analysis::Explanation explain(const analysis::Question& question, analysis::ExplanationListener& listener);
  /// The same for `unrolled`. It uses nothing up.
  analysis::Explanation explain_steps(const analysis::Question& question,
                                      analysis::ExplanationListener& listener);

  /// See `hex::prove`. It is about `unrolled`, or else uses up `program`.
  std::optional<std::string> prove(const std::filesystem::path& path, bool is_about_steps);

  /// The instances of weak constraints that an answer set of `steps` pays, while it is being reported.
  std::vector<analysis::Payment> paid_by(const hex::Model& model);
  /// The same for one that has the `loose` atoms, and those whose literal `holds`.
  std::vector<analysis::Payment> paid_by(const std::function<bool(grounder::Literal)>& holds,
                                         const std::vector<grounder::Symbol>& loose);

  grounder::Context& context() { return context_; }
  hex::SourceRegistry& sources() { return sources_; }
  analysis::Environment& environment() { return environment_; }
  History& history() { return history_; }
  Lowering& lowering() { return lowering_; }
  hex::UnitStatistics statistics() const { return steps_ ? steps_->statistics() : hex::UnitStatistics(); }

 private:
  analysis::Explanation explain(grounder::ast::Program program, const analysis::Question& question,
                                analysis::ExplanationListener& listener, bool is_about_steps);
  void with_propagators(const hex::Task& task, hex::Call& call, const std::function<void()>& search);
  analysis::RuleEditing rule_editing();
  std::vector<grounder::ast::Fact> earlier_atoms();

  grounder::Context context_;
  hex::SourceRegistry sources_{context_};
  analysis::Environment environment_;
  grounder::Parser parser_{context_};
  Parts parts_{text(), context_};
  Lowering lowering_{environment_};
  bool is_text_lowered_ = false;
  std::vector<std::unique_ptr<Propagator>> propagators_;
  std::unique_ptr<Steps> steps_;
  History history_{text(), environment_};
  std::unique_ptr<CostItems> cost_items_;
};

}  // namespace hexane::tools
