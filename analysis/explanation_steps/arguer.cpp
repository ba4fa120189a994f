#include "analysis/explanation_steps/arguer.hpp"

#include <algorithm>
#include <set>

#include "analysis/explanation_steps/instances/readers.hpp"
#include "analysis/explanation_steps/proof/cases.hpp"
#include "analysis/explanation_steps/telling/abridge.hpp"
#include "analysis/explanation_steps/telling/narrator.hpp"
#include "analysis/explanation_steps/telling/search_steps.hpp"

namespace hexane::analysis {
namespace steps {
namespace {

// A million units take about a twentieth of a second.
constexpr std::uint64_t kEffortNearReason = 500'000;
constexpr std::uint64_t kEffortForRules = 3'000'000;
constexpr std::uint64_t kEffortForSupports = 3'000'000;
constexpr std::uint64_t kEffortForPropagation = 10'000'000;
constexpr std::uint64_t kEffortForCases = 1'000'000;
constexpr std::uint64_t kEffortForCounting = 1'000'000;
constexpr std::uint64_t kEffortForTelling = 3'000'000;
constexpr std::uint64_t kFactorForAllSteps = 10;
constexpr std::size_t kFewCases = 2;

/// The drafts of one argument.
class Script {
 public:
  Script(Setting& setting, std::span<const Symbol> absent, StepLimit limit)
      : setting_(setting),
        is_thorough_(limit.is_all()),
        dead_ends_(setting, absent, drafts_, [this](Symbol atom) { return tell_certain(atom); }) {}

  template <typename Work>
  bool allows(std::uint64_t effort, const Work& work) {
    return setting_.effort.allows(is_thorough_ ? kFactorForAllSteps * effort : effort, work);
  }

  Uses tell(const Proof& proof, InferenceId last) {
    Uses uses;
    // Only the search for dead ends is limited by this, and it never gives up as a whole.
    allows(kEffortForTelling, [&] { uses = Narrator(proof, drafts_, dead_ends_, is_thorough_).tell(last); });
    return uses;
  }

  /// Without an answer set, it derives the atoms from the facts alone.
  Uses tell_derivations(const std::vector<Symbol>& atoms,
                        const std::function<bool(Symbol)>& is_in_answer_set) {
    InstanceGraph graph(setting_);
    std::vector<Literal> goals;
    std::ranges::for_each(atoms,
                          [&](Symbol atom) { goals.push_back(Literal::positive(graph.add_atom(atom))); });
    allows(is_in_answer_set ? kEffortForSupports : kEffortNearReason, [&] {
      graph.add_supports([&](const Proposition& atom) {
        return !atom.is_given &&
               (is_in_answer_set ? is_in_answer_set(atom.atom) : atom.status == Status::kCertain);
      });
    });
    Deduction deduction(graph);
    deduction.give([](Symbol) { return true; });
    if (is_in_answer_set) {
      deduction.follow(is_in_answer_set);
    }
    Uses uses;
    allows(kEffortForPropagation, [&] {
      deduction.propagate(Deduction::Direction::kForwards, false);
      Proof proof(deduction);
      Narrator narrator(proof, drafts_, dead_ends_, is_thorough_);
      for (const Literal goal : goals) {
        if (deduction.trail().holds(goal)) {
          std::ranges::copy(narrator.tell(proof.add(goal)), std::back_inserter(uses));
        }
      }
    });
    return uses;
  }

  Drafts& drafts() { return drafts_; }
  DeadEnds& dead_ends() { return dead_ends_; }

 private:
  Uses tell_certain(Symbol atom) {
    // A derivation may have dead ends of its own, and these may lead back here.
    constexpr std::size_t kMaxDepth = 3;
    const auto [entry, is_new] = certain_.try_emplace(atom);
    if (is_new && depth_ < kMaxDepth) {
      ++depth_;
      entry->second = tell_derivations({atom}, nullptr);
      --depth_;
    }
    return entry->second;
  }

  Setting& setting_;
  bool is_thorough_;
  Drafts drafts_;
  DeadEnds dead_ends_;
  std::map<Symbol, Uses> certain_;
  std::size_t depth_ = 0;
};

/// Tries ever costlier ways to a contradiction, and stops at the first that works.
class Refuter {
 public:
  Refuter(Setting& setting, const Domain& domain, const std::vector<Symbol>& facts,
          const std::vector<Symbol>& absent, const std::vector<Location>& rules, StepLimit limit)
      : setting_(setting),
        domain_(domain),
        limit_(limit),
        facts_(facts),
        absent_(absent),
        reason_(facts.begin(), facts.end()),
        rules_(rules.begin(), rules.end()),
        graph_(setting),
        script_(std::in_place, setting, absent, limit) {
    for (const Schema& schema : setting.schemas.all()) {
      if (rules.empty() || rules_.contains(schema.location) || !schema.location.is_known()) {
        schemas_.push_back(&schema);
        rules_.insert(schema.location);
      }
    }
    rules_.erase(Location());
    std::ranges::stable_partition(schemas_, &Schema::is_constraint);
  }

  Script& run() {
    script_->allows(kEffortNearReason, [&] { add_instances_near_reason(); });
    add_supports(kEffortNearReason);
    if (propagates_to_conflict(false)) {
      return *script_;
    }
    for (const Schema* schema : schemas_) {
      script_->allows(kEffortForRules / schemas_.size(), [&] { graph_.add_instances(*schema); });
    }
    add_supports(kEffortForSupports);
    if (propagates_to_conflict(false) || propagates_to_conflict(true)) {
      return *script_;
    }
    const std::optional<Crowding> crowding = count();
    if (crowding || !refutes_by_cases()) {
      const Deduction deduction = deduce(false);
      script_->allows(kEffortForTelling, [&] {
        tell_search(rules_, crowding, deduction.trail(), script_->dead_ends(), script_->drafts());
      });
    }
    return *script_;
  }

 private:
  bool is_allowed(Symbol fact) const { return reason_.contains(fact) || !domain_.find(fact); }

  /// The instances that have a fact of the reason, and then those that have an atom which these derive.
  void add_instances_near_reason() {
    Readers readers(schemas_, setting_.symbols);
    std::vector<Symbol> atoms = facts_;
    std::set<Symbol> seen = reason_;
    for (std::size_t next = 0, instance = 0; next < atoms.size(); ++next) {
      for (const auto& [schema, goal] : readers.of(atoms[next])) {
        graph_.add_instances(*schema, goal, atoms[next]);
      }
      for (; instance < graph_.instances().size(); ++instance) {
        const auto is_foreign = [&](Literal part) {
          return graph_[part].is_given && !is_allowed(graph_[part].atom);
        };
        const bool is_near = std::ranges::none_of(graph_.body(static_cast<InstanceId>(instance)), is_foreign);
        for (const Literal head : graph_.heads(static_cast<InstanceId>(instance))) {
          if (is_near && seen.insert(graph_[head].atom).second) {
            atoms.push_back(graph_[head].atom);
          }
        }
      }
    }
  }

  void add_supports(std::uint64_t effort) {
    script_->allows(effort,
                    [&] { graph_.add_supports([](const Proposition& atom) { return !atom.is_given; }); });
  }

  Deduction deduce(bool uses_all_facts) {
    Deduction deduction(graph_);
    deduction.give([&](Symbol fact) { return uses_all_facts || is_allowed(fact); });
    script_->allows(kEffortForPropagation, [&] { deduction.propagate(Deduction::Direction::kBoth); });
    return deduction;
  }

  /// The other facts may hold another inconsistency, and the steps must be about this one.
  bool is_about_reason(const Proof& proof, InferenceId last) const {
    bool uses_other_facts = false;
    for (const InferenceId number : proof.in_reading_order(last)) {
      const Proposition& atom = graph_[proof[number].literal];
      if (atom.is_given && reason_.contains(atom.atom)) {
        return true;
      }
      uses_other_facts = uses_other_facts || (atom.is_given && !is_allowed(atom.atom));
    }
    return reason_.empty() || !uses_other_facts;
  }

  bool propagates_to_conflict(bool uses_all_facts) {
    const Deduction deduction = deduce(uses_all_facts);
    Proof proof(deduction);
    std::optional<InferenceId> last;
    if (deduction.trail().conflict()) {
      script_->allows(kEffortForPropagation, [&] { last = proof.add_conflict(); });
    }
    return last && is_about_reason(proof, *last) && !script_->tell(proof, *last).empty();
  }

  std::optional<Crowding> count() {
    std::optional<Crowding> crowding;
    for (const bool uses_all_facts : {false, true}) {
      if (Deduction deduction = deduce(uses_all_facts); !crowding && !deduction.trail().conflict()) {
        script_->allows(kEffortForCounting, [&] { crowding = find_crowding(deduction); });
      }
    }
    return crowding;
  }

  bool refutes_by_cases() {
    for (const bool uses_all_facts : {false, true}) {
      Deduction deduction = deduce(uses_all_facts);
      Proof proof(deduction);
      std::optional<InferenceId> last;
      if (!deduction.trail().conflict()) {
        script_->allows(kEffortForCases, [&] { last = refute_by_cases(deduction, proof); });
      }
      if (last && is_about_reason(proof, *last) && !script_->tell(proof, *last).empty() &&
          (limit_.is_all() || count_distinct_cases(script_->drafts()) <= kFewCases)) {
        return true;
      }
      script_.emplace(setting_, absent_, limit_);
    }
    return false;
  }

  Setting& setting_;
  const Domain& domain_;
  StepLimit limit_;
  const std::vector<Symbol>& facts_;
  const std::vector<Symbol>& absent_;
  std::set<Symbol> reason_;
  std::set<Location> rules_;
  std::vector<const Schema*> schemas_;
  InstanceGraph graph_;
  std::optional<Script> script_;
};

}  // namespace
}  // namespace steps

namespace {

std::set<grounder::Signature> predicates_with_facts(const OpenProgram& open,
                                                    const grounder::SymbolTable& symbols) {
  std::set<grounder::Signature> predicates = open.domain.predicates(symbols);
  std::ranges::for_each(open.program.facts,
                        [&](const auto& fact) { predicates.insert(symbols.signature(fact.atom)); });
  return predicates;
}

}  // namespace

Arguer::Arguer(const OpenProgram& open, steps::PossibleAtoms atoms, Environment& environment)
    : open_(open),
      atoms_(std::move(atoms)),
      schemas_(open.program, predicates_with_facts(open, environment.context.symbols), environment.sources),
      setting_{schemas_, atoms_, environment.sources, environment.context.symbols,
               steps::Effort(environment.context.stop)} {}

Argument Arguer::refute(const std::vector<Symbol>& facts, const std::vector<Symbol>& absent,
                        const std::vector<Location>& rules, StepLimit limit) {
  // With units, the solver's grounding may have used constraints that are not among its rules.
  steps::Refuter refuter(setting_, open_.domain, facts, absent,
                         atoms_.has_units() ? std::vector<Location>() : rules, limit);
  steps::Script& script = refuter.run();
  missing_facts_ = script.dead_ends().missing_facts();
  return finish(std::move(script.drafts()), limit);
}

Argument Arguer::derive(const std::vector<Symbol>& atoms, const std::function<bool(Symbol)>& is_in_answer_set,
                        StepLimit limit) {
  steps::Script script(setting_, {}, limit);
  script.tell_derivations(atoms, is_in_answer_set);
  return finish(std::move(script.drafts()), limit);
}

Argument Arguer::finish(std::vector<steps::Draft> drafts, StepLimit limit) const {
  // `:- p, -p.` is written nowhere, so its steps point to what gives one of the atoms.
  for (steps::Draft& draft : drafts) {
    Location& rule = draft.step.rule;
    if (!rule.is_known() && !draft.step.uses.empty()) {
      rule = drafts[draft.step.uses.back()].step.rule;
    }
    if (!rule.is_known() && draft.subject) {
      const Symbol atom = setting_.symbols.atom(draft.subject->predicate, draft.subject->arguments);
      for (const Symbol fact : {atom, atom.negated()}) {
        const std::optional<InputLiteral> input = open_.domain.find(fact);
        const auto fixed = std::ranges::find(open_.program.facts, fact, &grounder::ast::Fact::atom);
        rule = input && open_.domain[*input].location.is_known() ? open_.domain[*input].location : rule;
        rule = fixed != open_.program.facts.end() ? fixed->location : rule;
      }
    }
  }
  return steps::abridge(std::move(drafts), limit, setting_.symbols);
}

}  // namespace hexane::analysis
