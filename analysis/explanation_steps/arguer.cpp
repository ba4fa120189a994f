#include "analysis/explanation_steps/arguer.hpp"

#include <algorithm>
#include <set>

#include "analysis/explanation_steps/instances/readers.hpp"
#include "analysis/explanation_steps/proof/cases.hpp"
#include "analysis/explanation_steps/telling/abridge.hpp"
#include "analysis/explanation_steps/telling/narrator.hpp"
#include "analysis/explanation_steps/telling/search_steps.hpp"
#include "analysis/explanation_steps/telling/shortage_steps.hpp"
#include "analysis/explanation_steps/telling/undefined.hpp"

namespace hexane::analysis {
namespace steps {
namespace {

// A million units take about a twentieth of a second.
constexpr std::uint64_t kEffortNearReason = 500'000;
constexpr std::uint64_t kEffortForRules = 3'000'000;
constexpr std::uint64_t kEffortForSupports = 3'000'000;
constexpr std::uint64_t kEffortForPropagation = 10'000'000;
constexpr std::uint64_t kEffortForCases = 8'000'000;
constexpr std::uint64_t kEffortForFewCases = 1'000'000;
constexpr std::uint64_t kEffortForCounting = 1'000'000;
constexpr std::uint64_t kEffortForTelling = 3'000'000;
constexpr std::uint64_t kFactorForAllSteps = 10;
/// The solver has shown that a shortage exists, and it may have a million instances.
constexpr std::uint64_t kFactorForShortage = 40;
constexpr std::uint64_t kVisitsPerUnit = 40;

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

  bool is_thorough() const { return is_thorough_; }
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

  Script& run(bool was_counted) {
    if (was_counted) {
      add_all_instances(kFactorForShortage);
      if (refutes_by_counting(kFactorForShortage, true)) {
        return *script_;
      }
    }
    script_->allows(kEffortNearReason, [&] { add_instances_near_reason(); });
    add_supports(kEffortNearReason);
    if (propagates_to_conflict(kMinimal)) {
      return *script_;
    }
    add_all_instances(1);
    add_urgent_instances();
    const bool is_refuted = propagates_to_conflict(kMinimal) || propagates_to_conflict(kAllFacts) ||
                            refutes_by_counting(1, true) || refutes_by_cases(kMinimal, Cases::kFew) ||
                            refutes_by_cases(kAllFacts, Cases::kFew) ||
                            propagates_to_conflict({Facts::kOfReason, false}) ||
                            propagates_to_conflict(kEverything) || refutes_by_cases(kMinimal, Cases::kMany) ||
                            refutes_by_cases(kEverything, Cases::kFew) ||
                            refutes_by_counting(was_counted ? kFactorForShortage : 1, false);
    if (!is_refuted) {
      const Deduction deduction = deduce({Facts::kOfReason, false});
      script_->allows(kEffortForTelling, [&] {
        tell_search(rules_, deduction.trail(), script_->dead_ends(), script_->drafts());
      });
    }
    return *script_;
  }

 private:
  enum class Facts : std::uint8_t {
    kOfReason,
    kOfOtherPredicates,  ///< those, and all of the predicates that the reason lacks
    kAll,
  };
  enum class Cases : bool { kFew, kMany };
  /// What an argument may use.
  struct Means {
    Facts facts;
    bool is_confined_to_rules;
  };
  static constexpr Means kMinimal{Facts::kOfReason, true};
  static constexpr Means kAllFacts{Facts::kAll, true};
  static constexpr Means kEverything{Facts::kAll, false};

  void add_all_instances(std::uint64_t factor) {
    large_constraints_.clear();
    for (const Schema* schema : schemas_) {
      if (!script_->allows(factor * kEffortForRules / schemas_.size(),
                           [&] { graph_.add_instances(*schema); }) &&
          schema->is_constraint() && schema->kind == Schema::Kind::kRule) {
        large_constraints_.push_back(schema);
      }
    }
    add_supports(factor * kEffortForSupports);
  }

  /// Of a constraint with too many instances, it takes those that the conclusions so far nearly violate.
  void add_urgent_instances() {
    constexpr int kMostRounds = 8;
    std::size_t known = 0;
    for (int round = 0;
         round < kMostRounds && !large_constraints_.empty() && known < graph_.instances().size(); ++round) {
      known = graph_.instances().size();
      const Deduction deduction = deduce(kMinimal);
      if (deduction.trail().conflict()) {
        return;
      }
      std::map<Signature, std::vector<Symbol>> true_atoms;
      for (const auto& entry : deduction.trail().entries()) {
        if (const Proposition& node = graph_[entry.literal];
            entry.literal.is_positive() && node.kind == Proposition::Kind::kAtom) {
          true_atoms[setting_.symbols.signature(node.atom)].push_back(node.atom);
        }
      }
      for (const Schema* schema : large_constraints_) {
        script_->allows(kEffortNearReason / large_constraints_.size(),
                        [&] { graph_.add_urgent_instances(*schema, true_atoms); });
      }
      add_supports(kEffortNearReason);
    }
  }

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

  Deduction deduce(Means means, std::uint64_t factor = 1) {
    std::set<Signature> predicates;
    std::ranges::for_each(reason_, [&](Symbol fact) { predicates.insert(setting_.symbols.signature(fact)); });
    Deduction deduction(graph_);
    if (means.is_confined_to_rules) {
      deduction.confine_to(rules_);
    }
    deduction.give([&](Symbol fact) {
      return means.facts == Facts::kAll || is_allowed(fact) ||
             (means.facts == Facts::kOfOtherPredicates &&
              !predicates.contains(setting_.symbols.signature(fact)));
    });
    script_->allows(factor * kEffortForPropagation,
                    [&] { deduction.propagate(Deduction::Direction::kBoth); });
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

  bool propagates_to_conflict(Means means) {
    const Deduction deduction = deduce(means);
    Proof proof(deduction);
    std::optional<InferenceId> last;
    if (deduction.trail().conflict()) {
      script_->allows(kEffortForPropagation, [&] { last = proof.add_conflict(); });
    }
    return last && is_about_reason(proof, *last) && !script_->tell(proof, *last).empty();
  }

  // The totals are those of all facts, if that is the reason's shortage: the user has 28 days, even if 26 are
  // too many.
  bool refutes_by_counting(std::uint64_t factor, bool must_be_clear) {
    for (const Means means : {kAllFacts, Means{Facts::kOfOtherPredicates, true}}) {
      const Deduction deduction = deduce(means, factor);
      Proof proof(deduction);
      std::optional<Shortage> shortage;
      if (!deduction.trail().conflict()) {
        script_->allows(factor * kEffortForCounting, [&] {
          shortage = find_shortage(proof, reason_, factor * kEffortForCounting * kVisitsPerUnit);
        });
        // Fewer facts leave more room.
        if (!shortage) {
          return false;
        }
      }
      if (shortage && (shortage->is_clear || !must_be_clear) &&
          (shortage->facts_of_reason > 0 || reason_.empty() || means.facts != Facts::kAll) &&
          (refutes_with_fewer_rules(*shortage, factor) || tell(*shortage, proof, factor))) {
        return true;
      }
    }
    return false;
  }

  /// A constraint that forces some atoms looks needed, even where these would cancel in the sum.
  bool refutes_with_fewer_rules(const Shortage& shortage, std::uint64_t factor) {
    std::set<Location> rules = rules_;
    for (const Schema* schema : schemas_) {
      if (schema->is_constraint() && schema->kind == Schema::Kind::kRule &&
          std::ranges::count(shortage.limits, schema, &Shortage::Limit::schema) == 0) {
        rules.erase(schema->location);
      }
    }
    const auto has_premises = [](const Shortage::Limit& limit) { return !limit.premises.empty(); };
    if (rules == rules_ || std::ranges::none_of(shortage.limits, has_premises)) {
      return false;
    }
    rules_.swap(rules);
    if (refutes_by_counting(factor / 4 + 1, shortage.is_clear)) {
      return true;
    }
    rules_.swap(rules);
    return false;
  }

  bool tell(const Shortage& shortage, const Proof& proof, std::uint64_t factor) {
    const bool has_ended = script_->allows(factor * kEffortForTelling, [&] {
      Narrator narrator(proof, script_->drafts(), script_->dead_ends(), script_->is_thorough());
      const Uses gaps = tell_gaps(rules_, proof.deduction().trail(), script_->dead_ends(), script_->drafts());
      tell_shortage(shortage, gaps, narrator, script_->dead_ends(), script_->drafts(), setting_.symbols);
    });
    if (!has_ended) {
      script_.emplace(setting_, absent_, limit_);
    }
    return has_ended;
  }

  bool refutes_by_cases(Means means, Cases cases) {
    Deduction deduction = deduce(means);
    Proof proof(deduction);
    std::optional<InferenceId> last;
    if (!deduction.trail().conflict()) {
      script_->allows(cases == Cases::kMany ? kEffortForCases : kEffortForFewCases,
                      [&] { last = refute_by_cases(deduction, proof); });
    }
    if (last && is_about_reason(proof, *last) && !script_->tell(proof, *last).empty() &&
        (cases == Cases::kMany || limit_.is_all() || count_distinct_cases(script_->drafts()) <= kFewCases)) {
      return true;
    }
    script_.emplace(setting_, absent_, limit_);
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
  std::vector<const Schema*> large_constraints_;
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
                        const std::vector<Location>& rules, StepLimit limit, bool was_counted) {
  // With units, the solver's grounding may have used constraints that are not among its rules.
  steps::Refuter refuter(setting_, open_.domain, facts, absent,
                         atoms_.has_units() ? std::vector<Location>() : rules, limit);
  steps::Script& script = refuter.run(was_counted);
  steps::tell_misspelt_predicates(setting_, script.dead_ends(), script.drafts());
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
  Argument argument = steps::abridge(std::move(drafts), limit, setting_.symbols);
  locate_facts(argument);
  return argument;
}

void Arguer::locate_facts(Argument& argument) const {
  std::map<Symbol, Location> places;
  for (const Step& step : argument.steps) {
    for (const grounder::ast::Fact& fact : step.facts) {
      const std::optional<InputLiteral> input = open_.domain.find(fact.atom);
      places[fact.atom] = input ? open_.domain[*input].location : Location();
    }
  }
  for (const auto& [atom, location] : open_.program.facts) {
    if (const auto place = places.find(atom); place != places.end()) {
      place->second = std::min(place->second, location);
    }
  }
  for (Step& step : argument.steps) {
    std::set<Symbol> seen;
    std::erase_if(step.facts,
                  [&](const grounder::ast::Fact& fact) { return !seen.insert(fact.atom).second; });
    std::ranges::for_each(step.facts, [&](grounder::ast::Fact& fact) { fact.location = places[fact.atom]; });
  }
}

}  // namespace hexane::analysis
