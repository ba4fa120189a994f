#pragma once

#include <map>
#include <memory>
#include <stop_token>
#include <vector>

#include "analysis/explain/kept_grounding.hpp"
#include "analysis/input/environment.hpp"
#include "grounder/checks/undefined_predicates.hpp"
#include "hex/search/step_solver.hpp"

namespace hexane::tools {

/// A `#program` part, with values for its parameters.
struct PartCall {
  grounder::Name name{};
  std::vector<grounder::Symbol> arguments;
};

/// Grounds the parts of a program one after another, and solves in between on solvers that stay alive.
///
/// After a mistake that only the instances show, or an interruption other than `solver::Cancelled`, its work
/// is half done. It then refuses to go on.
class Steps {
 public:
  using Value = grounder::ExternalDeclaration::Value;

  /// `text` may grow between the calls.
  Steps(const grounder::ast::Program& text, analysis::Environment& environment);

  /// A part that the text lacks is empty.
  void ground(std::span<const PartCall> parts);
  /// Lets the caller put ground rules into the grounder. Call nothing else until `end_rules`.
  grounder::StepGrounder& begin_rules();
  /// `facts` are those that were added. Other rules have no text, so no explanation could cite them.
  void end_rules(std::vector<grounder::ast::Fact> facts, bool has_other_rules);

  // These have no effect on an atom that is not `#external`.
  void assign_external(grounder::Literal atom, Value value);
  void release_external(grounder::Literal atom);

  /// See `hex::StepSolver::solve`.
  void solve(const hex::Task& task, grounder::Literals assumptions, const std::stop_token& cancel,
             const hex::AnswerSetSearch::OnModel& on_model, hex::Summary& summary);
  /// See `hex::StepSolver::is_conflicting`.
  bool is_conflicting() const;
  /// Ends the step as `solve` does, but tells no solver. Call `solve` no more after it.
  void skip_solving();

  /// One program with the same answer sets as the steps so far, for `explain`, `trace` and `ground`.
  grounder::ast::Program unrolled();
  /// A grounding of that program, prepared for a question with this domain, or null if there can be none. It
  /// is kept until more is grounded, or a question needs more open atoms.
  const analysis::KeptGrounding* grounding_for(const analysis::DomainChoice& domain);

  const grounder::StepGrounder& grounder() const { return grounder_; }
  const hex::StepSolver& solver() const { return solver_; }

 private:
  /// So much of the text of one `#program` directive, or of `base`.
  struct Block {
    const grounder::ast::Part* part = nullptr;
    std::size_t facts = 0;
    std::size_t statements = 0;
  };
  /// One call of `ground`.
  struct Grounded {
    std::vector<std::pair<Block, std::vector<grounder::Symbol>>> blocks;
    /// How many `#external` declarations there were after it.
    std::size_t declarations = 0;
  };

  void require_intact() const;
  void index_new_text();
  void warn_about_undefined_predicates(const Grounded& call);
  grounder::PartInstance instance_of(const Block& block,
                                     const std::vector<grounder::Symbol>& arguments) const;
  grounder::ast::Program unrolled_as_declared();
  /// Those whose value is no longer that of their last declaration.
  std::vector<analysis::ExternalInput> reassigned_externals() const;

  const grounder::ast::Program& text_;
  analysis::Environment& environment_;
  grounder::Context& context_;
  grounder::StepGrounder grounder_;
  hex::StepSolver solver_;
  bool is_solver_intact_ = true;

  std::multimap<std::pair<grounder::Name, std::size_t>, const grounder::ast::Part*>
      parts_;  // by name and arity
  Block indexed_base_;
  grounder::PredicateUses uses_;
  std::map<const grounder::ast::Part*, std::size_t> checked_statements_;
  std::vector<Grounded> history_;
  std::deque<grounder::ast::Part> direct_facts_;
  bool has_direct_rules_ = false;
  std::unique_ptr<analysis::KeptGrounding> kept_;
};

}  // namespace hexane::tools
