#pragma once

#include <functional>
#include <map>
#include <vector>

#include "analysis/explanation_steps/telling/draft.hpp"
#include "analysis/explanation_steps/telling/failures.hpp"
#include "analysis/explanation_steps/telling/missing_facts.hpp"

namespace hexane::analysis::steps {

/// Tells why the grounder has not made an atom. Many instances are missing then, so it picks the chain of
/// nearly matched rules that ends in what looks most like a mistake.
class DeadEnds {
 public:
  /// Adds the steps that derive a certain atom.
  using TellCertain = std::function<Uses(Symbol)>;

  /// `absent` are the atoms that the reason has as missing.
  DeadEnds(Setting& setting, std::span<const Symbol> absent, Drafts& drafts, TellCertain tell_certain)
      : setting_(setting), absent_(absent), drafts_(drafts), tell_certain_(std::move(tell_certain)) {}

  /// Takes atoms of which none is possible, and the rule that reads them. Returns the last step. Unless it
  /// `goes_deep`, it looks at their own rules only.
  std::size_t tell(const AtomPattern& atom, Location reader, bool goes_deep = true);
  /// Tells why one rule has no instance for `atom`, unless its head does not match, or it has.
  std::optional<std::size_t> tell_rule(Schemas::Head head, const AtomPattern& atom, bool goes_deep);

  /// Tells the reason's missing atoms that these goals could have used.
  Uses tell_absent(const std::vector<Goal>& goals, Bindings bindings, Location reader);
  Uses tell_absent(const std::vector<Aggregate::Element>& elements, const Bindings& bindings,
                   Location reader);

  /// Whether a rule has no instance at all.
  bool is_idle(const Schema& schema);
  /// Whether the chain for these atoms ends at `not a`, where `a` holds.
  bool is_switched_off(const AtomPattern& atom);
  /// What the chain for these atoms leads to, if that is a missing fact that is not told yet.
  std::optional<MissingFact::Kind> end_of(const AtomPattern& atom);

  /// The facts at the ends of the chains so far.
  const std::vector<AtomPattern>& missing_facts() const { return missing_facts_; }

 private:
  /// An atom, and the failure that the chain goes on with. The last link may have none.
  struct Link {
    AtomPattern atom;
    std::optional<Failure> failure;
  };

  std::vector<Link> find_chain(const AtomPattern& atom, bool goes_deep);
  double cost_of_end(const Failure& failure) const;
  const std::vector<Failure>& failures_of(const AtomPattern& atom);
  const MissingFact& examine(const AtomPattern& atom);
  AtomPattern widened(AtomPattern atom);
  std::size_t tell_chain(const AtomPattern& atom, Location reader, bool goes_deep);
  std::size_t tell_briefly(const AtomPattern& atom, Location reader);
  Uses tell_asides(const AtomPattern& atom, Location main_rule);
  std::size_t tell_link(const Link& link, Location reader, Uses uses, bool is_circular);
  Draft describe(const Failure& failure, const AtomPattern& atom, std::string_view opening);

  Setting& setting_;
  std::span<const Symbol> absent_;
  Drafts& drafts_;
  TellCertain tell_certain_;
  std::map<AtomPattern, std::vector<Failure>> failures_;
  std::map<AtomPattern, MissingFact> examined_;
  std::map<AtomPattern, std::size_t> told_;
  std::map<const Schema*, bool> is_idle_;
  std::vector<AtomPattern> missing_facts_;
  std::size_t work_ = 0;
};

}  // namespace hexane::analysis::steps
