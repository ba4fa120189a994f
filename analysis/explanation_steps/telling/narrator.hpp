#pragma once

#include <map>
#include <set>
#include <string>

#include "analysis/explanation_steps/proof/proof.hpp"
#include "analysis/explanation_steps/telling/dead_ends.hpp"

namespace hexane::analysis::steps {

/// Puts inferences into words. A fact gets no step, and what is concluded about an aggregate is said in the
/// step that uses it.
class Narrator {
 public:
  /// Unless it `is_thorough`, only the first few dead ends of a predicate are followed to their end.
  Narrator(const Proof& proof, Drafts& drafts, DeadEnds& dead_ends, bool is_thorough)
      : proof_(proof),
        graph_(proof.deduction().trail().graph()),
        symbols_(graph_.setting().symbols),
        drafts_(drafts),
        dead_ends_(dead_ends),
        is_thorough_(is_thorough) {}

  /// Adds the steps for an inference and for all that it rests on. Returns those that conclude it.
  Uses tell(InferenceId last);

 private:
  /// What an inference passes on to those that use it.
  struct Told {
    Uses uses;
    /// The rest is for an inference without a step of its own: the instance that it used,
    std::optional<InstanceId> instance;
    /// what decided an aggregate, how that clashes with the opposite,
    std::string evidence;
    std::string clash;
    /// and the given facts that it used.
    std::vector<grounder::ast::Fact> facts;
  };

  void find_readers(const std::vector<InferenceId>& order);
  Told tell_inference(InferenceId number);
  Told tell_rule(const Inference& inference);
  Told tell_unsupported(const Inference& inference, const std::vector<Node>& atoms, Location reader);
  Told tell_only_support(const Inference& inference);
  Told tell_clash(const Inference& inference);
  /// Tells the first half of a clash, and makes `end` rest on that.
  void tell_lemma(const Inference& clash, const grounder::ConstraintKind::Wording& wording, Step& end);
  Told tell_tally(const Inference& inference);
  Told tell_tuple(const Inference& inference);
  Told tell_source(const Inference& inference);
  Told tell_supposition(InferenceId number);
  Told tell_case(const Inference& inference);
  Told tell_contradiction(const Inference& inference, Told told);
  Drafts describe_supports(const Inference& inference, const std::vector<Node>& atoms, InstanceId exception);
  void tell_rules_without_instances(Node atom, Uses& uses);

  Told gather(const Inference& inference) const;
  std::set<Literal> premise_literals(const Inference& inference) const;
  Draft about(InstanceId instance) const;
  Told add(Draft draft, const Inference& inference);
  std::string claim(Literal literal, bool is_forced) const;
  bool may_go_deep(Signature predicate);

  const Proof& proof_;
  const InstanceGraph& graph_;
  SymbolTable& symbols_;
  Drafts& drafts_;
  DeadEnds& dead_ends_;
  bool is_thorough_;
  std::map<InferenceId, Told> told_;
  /// The first rule that uses an inference.
  std::map<InferenceId, Location> readers_;
  std::map<Signature, std::size_t> deep_dead_ends_;
};

}  // namespace hexane::analysis::steps
