#include "analysis/explanation_steps/telling/search_steps.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/explanation_steps/telling/examples.hpp"
#include "analysis/explanation_steps/telling/instance_writer.hpp"

namespace hexane::analysis::steps {

namespace {

class SearchTeller {
 public:
  SearchTeller(const Trail& trail, DeadEnds& dead_ends, Drafts& drafts)
      : trail_(trail),
        graph_(trail.graph()),
        setting_(graph_.setting()),
        dead_ends_(dead_ends),
        drafts_(drafts) {}

  Uses tell_gaps(const std::vector<Example>& examples) {
    tell_idle_rules(examples);
    tell_suspicious_atoms();
    return {loose_ends_.begin(), loose_ends_.end()};
  }

  void tell(const std::vector<Example>& examples) {
    tell_gaps(examples);
    std::ranges::for_each(examples, [&](const Example& example) { tell_example(example); });
    Step last{.kind = Step::Kind::kSearch,
              .text = "No guess satisfies these rules in all their instances. It takes a search to see that.",
              .rule = examples.empty() ? Location() : examples.back().schema->location,
              .is_contradiction = true};
    last.uses.assign(loose_ends_.begin(), loose_ends_.end());
    drafts_.push_back({std::move(last), Draft::Role::kOutline});
  }

 private:
  /// A rule without instances is in no refutation, and yet it may be the one that was meant to help. One that
  /// a `not` or a comparison switches off is mostly meant to be idle.
  void tell_idle_rules(const std::vector<Example>& examples) {
    std::set<Signature> predicates;
    for (const Example& example : examples) {
      predicates.insert(example.reads.begin(), example.reads.end());
      predicates.insert(example.derives.begin(), example.derives.end());
    }
    for (const Signature predicate : predicates) {
      const AtomPattern any{predicate, std::vector<Symbol>(predicate.arity)};
      const std::vector<Schemas::Head>& heads = setting_.schemas.heads_of(predicate);
      if (!heads.empty() && setting_.atoms.find(predicate, any.arguments).count() == 0) {
        if (!dead_ends_.is_switched_off(any)) {
          loose_ends_.insert(dead_ends_.tell(any, heads[0].schema->location));
        }
        continue;
      }
      for (const Schemas::Head head : heads) {
        const std::optional<AtomPattern> needed =
            dead_ends_.is_idle(*head.schema) ? find_failures(head, any, setting_).at(0).needed : std::nullopt;
        const bool lacks_atoms = needed && !dead_ends_.is_switched_off(*needed);
        if (const std::optional<std::size_t> step =
                lacks_atoms ? dead_ends_.tell_rule(head, any, true) : std::nullopt) {
          loose_ends_.insert(*step);
        }
      }
    }
  }

  /// Most atoms that the instances miss lie beyond the edge of a grid or a plan. Those that a gap causes are
  /// told.
  void tell_suspicious_atoms() {
    constexpr std::size_t kSample = 40;
    std::vector<std::pair<Node, InstanceId>> missed;
    std::vector<bool> is_seen(graph_.nodes().size());
    for (InstanceId instance = 0; instance < graph_.instances().size(); ++instance) {
      for (const Literal part : trail_.blocker(graph_.body(instance)) ? Literals() : graph_.body(instance)) {
        if (graph_[part].status == Status::kImpossible && !is_seen[part.variable()]) {
          is_seen[part.variable()] = true;
          missed.emplace_back(part.variable(), instance);
        }
      }
    }
    for (std::size_t next = 0; next < missed.size(); next += 1 + missed.size() / kSample) {
      const AtomPattern atom = AtomPattern::of(graph_.nodes()[missed[next].first].atom, setting_.symbols);
      if (dead_ends_.end_of(atom) == MissingFact::Kind::kGap) {
        loose_ends_.insert(dead_ends_.tell(atom, graph_.instances()[missed[next].second].schema->location));
        return;
      }
    }
  }

  void tell_example(const Example& example) {
    using enum Draft::Role;
    constexpr std::array kOpenings{"The facts give", "The program guesses", "The guess decides"};
    constexpr std::size_t kMaxDerivers = 20;
    constexpr std::array kRoles{kRoutine, kChoice, kDefinition, kFailure};
    const Schema& schema = *example.schema;
    const Bindings bindings =
        example.instance ? graph_.bindings(*example.instance) : Bindings(schema.slots->size());
    const InstanceWriter writer(schema, bindings, setting_.symbols);
    const auto part = static_cast<std::size_t>(example.part);
    Step step = writer.step(Step::Kind::kSearch);
    step.text = "No instance of this constraint may be violated.";
    if (schema.other_constraint != nullptr) {
      step.text = schema.other_constraint->demand();
    } else if (!schema.heads.empty()) {
      step.text =
          fmt::format("{} atoms such as {}.", kOpenings.at(part), writer.goal({.atom = schema.heads[0]}));
    } else if (example.part == Example::Part::kGuess) {
      step.text = "The program guesses, within bounds.";
    }
    for (const Signature predicate : example.reads) {
      std::ranges::copy(derivers_[predicate], std::back_inserter(step.uses));
    }
    std::ranges::for_each(step.uses, [&](std::size_t use) { loose_ends_.erase(use); });
    const std::size_t position =
        add_draft(drafts_, {std::move(step), example.is_remote ? kRoutine : kRoles[part]});
    std::ranges::for_each(example.derives, [&](Signature predicate) {
      if (derivers_[predicate].size() < kMaxDerivers) {
        derivers_[predicate].push_back(position);
      }
    });
    loose_ends_.insert(position);
  }

  const Trail& trail_;
  const InstanceGraph& graph_;
  Setting& setting_;
  DeadEnds& dead_ends_;
  Drafts& drafts_;
  std::map<Signature, Uses> derivers_;
  /// The drafts that no other uses yet.
  std::set<std::size_t> loose_ends_;
};

}  // namespace

Uses tell_gaps(const std::set<Location>& rules, const Trail& trail, DeadEnds& dead_ends, Drafts& drafts) {
  return SearchTeller(trail, dead_ends, drafts).tell_gaps(choose_examples(rules, trail));
}

void tell_search(const std::set<Location>& rules, const Trail& trail, DeadEnds& dead_ends, Drafts& drafts) {
  SearchTeller(trail, dead_ends, drafts).tell(choose_examples(rules, trail));
}

}  // namespace hexane::analysis::steps
