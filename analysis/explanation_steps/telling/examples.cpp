#include "analysis/explanation_steps/telling/examples.hpp"

#include <algorithm>
#include <map>

namespace hexane::analysis::steps {

using Part = Example::Part;

namespace {

/// Only so many rules are compared with each other, since a ground program may have a million.
constexpr std::size_t kFewRules = 200;

std::span<const Schemas::Head> first_few(std::span<const Schemas::Head> heads) {
  return heads.first(std::min(heads.size(), kFewRules));
}

void collect_predicates(const std::vector<Goal>& goals, std::set<Signature>& predicates) {
  for (const Goal& goal : goals) {
    if (goal.kind == Goal::Kind::kAtom) {
      predicates.insert(goal.atom.predicate);
    } else if (goal.aggregate) {
      std::ranges::for_each(goal.aggregate->elements,
                            [&](const auto& one) { collect_predicates(one.goals, predicates); });
    }
  }
}

/// A choice, a disjunction, or one of two rules such as `a :- not b.` and `b :- not a.`
bool is_guess(const Schema& schema, const Schemas& schemas) {
  if (schema.kind != Schema::Kind::kRule || schema.heads.size() != 1) {
    return schema.kind != Schema::Kind::kRule || schema.heads.size() > 1;
  }
  return std::ranges::any_of(schema.goals, [&](const Goal& goal) {
    return goal.kind == Goal::Kind::kAtom && goal.sign == Sign::kNot &&
           std::ranges::any_of(first_few(schemas.heads_of(goal.atom.predicate)), [&](Schemas::Head rival) {
             std::set<Signature> read;
             collect_predicates(rival.schema->goals, read);
             return rival.schema != &schema && read.contains(schema.heads[0].predicate);
           });
  });
}

bool have_in_common(const std::set<Signature>& a, const std::set<Signature>& b) {
  return std::ranges::any_of(a, [&](Signature predicate) { return b.contains(predicate); });
}

class ExampleChooser {
 public:
  explicit ExampleChooser(const Trail& trail)
      : trail_(trail), graph_(trail.graph()), is_shown_(graph_.nodes().size()) {
    const Schemas& schemas = graph_.setting().schemas;
    for (const Schema& schema : schemas.all()) {
      const Part part = schema.is_constraint() || schema.other_constraint != nullptr ? Part::kConstraint
                                                                                     : Part::kDefinition;
      Example& example =
          unused_
              .try_emplace(schema.location, Example{&schema, is_guess(schema, schemas) ? Part::kGuess : part})
              .first->second;
      collect_predicates(schema.goals, example.reads);
      std::ranges::for_each(schema.heads,
                            [&](const AtomSchema& head) { example.derives.insert(head.predicate); });
    }
    for (InstanceId instance = 0; instance < graph_.instances().size(); ++instance) {
      instances_[graph_.instances()[instance].schema->location].push_back(instance);
    }
  }

  // From the constraints back to the facts, breadth first.
  std::vector<Example> run(const std::set<Location>& rules) && {
    const auto is_listed = [&](const Example& example) { return rules.contains(example.schema->location); };
    take([&](const Example& example) { return is_listed(example) && example.part == Part::kConstraint; });
    for (std::size_t next = 0; next <= chosen_.size() && next < kFewRules; ++next) {
      if (next == chosen_.size()) {
        take(is_listed);
        std::ranges::for_each(std::span(chosen_).subspan(next),
                              [&](Example& example) { example.is_remote = next > 0; });
      }
      const std::set<Signature> reads = next < chosen_.size() ? chosen_[next].reads : std::set<Signature>();
      take([&](const Example& example) {
        return (is_listed(example) || example.part == Part::kGuess) && have_in_common(example.derives, reads);
      });
    }
    take(is_listed);
    std::ranges::reverse(chosen_);
    std::ranges::stable_sort(chosen_, {}, &Example::part);
    return std::move(chosen_);
  }

 private:
  template <typename IsWanted>
  void take(const IsWanted& is_wanted) {
    for (auto entry = unused_.begin(); entry != unused_.end();) {
      if (is_wanted(entry->second)) {
        choose_instance(chosen_.emplace_back(std::move(entry->second)));
        entry = unused_.erase(entry);
      } else {
        ++entry;
      }
    }
  }

  /// Best is one that the reason's facts leave open, and that has atoms of those chosen so far.
  void choose_instance(Example& example) {
    const auto merit = [&](InstanceId instance) {
      const Literals body = graph_.body(instance);
      const auto is_shown = [&](Literal literal) { return is_shown_[literal.variable()]; };
      const auto is_foreign = [&](Literal literal) {
        return graph_[literal].status == Status::kCertain && trail_.is_open(literal);
      };
      return std::tuple(std::ranges::none_of(body, is_foreign), !trail_.blocker(body),
                        graph_.instances()[instance].schema->kind == Schema::Kind::kBounds,
                        std::ranges::any_of(graph_.heads(instance), is_shown),
                        std::ranges::any_of(body, is_shown));
    };
    const std::vector<InstanceId>& instances = instances_[example.schema->location];
    if (instances.empty()) {
      return;
    }
    example.instance = *std::ranges::max_element(instances, {}, merit);
    example.schema = graph_.instances()[*example.instance].schema;
    std::ranges::for_each(graph_.body(*example.instance),
                          [&](Literal literal) { is_shown_[literal.variable()] = true; });
    const auto is_certain = [&](InstanceId instance) {
      return graph_[graph_.heads(instance)[0]].status == Status::kCertain;
    };
    if (example.part == Part::kDefinition && std::ranges::all_of(instances, is_certain)) {
      example.part = Part::kPreparation;
    }
  }

  const Trail& trail_;
  const InstanceGraph& graph_;
  std::map<Location, Example> unused_;
  std::map<Location, std::vector<InstanceId>> instances_;
  std::vector<Example> chosen_;
  std::vector<bool> is_shown_;  // by node
};

}  // namespace

std::vector<Example> choose_examples(const std::set<Location>& rules, const Trail& trail) {
  return ExampleChooser(trail).run(rules);
}

}  // namespace hexane::analysis::steps
