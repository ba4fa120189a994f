#include "analysis/explanation_steps/telling/failures.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/explanation_steps/telling/counts.hpp"
#include "analysis/explanation_steps/telling/instance_writer.hpp"

namespace hexane::analysis::steps {

namespace {

constexpr std::uint64_t kEffortPerRule = 20'000;
constexpr std::size_t kNearestFailures = 4;

std::vector<Failure> failures_in(std::span<const Goal> goals, const Schema& schema, Bindings& bindings,
                                 Setting& setting) {
  std::vector<Failure> failures;
  const auto note = [&](std::span<const Goal* const> failed, std::size_t open, bool is_only) {
    const double distance = static_cast<double>(failed.size() - 1) + 0.1 * static_cast<double>(open);
    for (const Goal* goal : failed) {
      Failure failure{&schema, bindings, goal, is_only, distance};
      const Terms arguments = values_of(goal->atom.arguments, bindings, setting.symbols);
      if (goal->kind == Goal::Kind::kAtom && goal->sign != Sign::kNot &&
          setting.atoms.find(goal->atom.predicate, as_tuple(arguments)).count() == 0) {
        failure.needed = {goal->atom.predicate, {arguments.begin(), arguments.end()}};
      }
      const auto is_same = [&](const Failure& other) {
        return other.goal == goal && other.needed == failure.needed;
      };
      if (std::ranges::none_of(failures, is_same)) {
        failures.insert(std::ranges::upper_bound(failures, distance, {}, &Failure::distance),
                        std::move(failure));
        failures.resize(std::min(failures.size(), kNearestFailures));
      }
    }
  };
  const auto note_match = [&] {
    failures = {{&schema, bindings}};
    return false;
  };
  setting.effort.allows(kEffortPerRule, [&] {
    Matcher(setting, bindings, Matcher::Strictness::kFull, note_match, note).match(goals);
  });
  for (Failure& failure : failures) {
    if (failure.goal != nullptr && failure.goal->aggregate) {
      failure.needed = find_needed_atoms(*failure.goal->aggregate, schema, failure.bindings, setting);
    }
  }
  return failures.empty() ? std::vector<Failure>{{&schema, bindings}} : failures;
}

}  // namespace

std::vector<Failure> find_failures(Schemas::Head head, const AtomPattern& atom, Setting& setting) {
  Bindings bindings(head.schema->slots->size());
  Binder binder(bindings, setting.symbols);
  if (!binder.unify(head.atom->arguments, atom.arguments)) {
    return {};
  }
  return failures_in(head.schema->goals, *head.schema, bindings, setting);
}

std::optional<AtomPattern> find_needed_atoms(const Aggregate& aggregate, const Schema& schema,
                                             Bindings bindings, Setting& setting) {
  std::optional<AtomPattern> needed;
  for (const Aggregate::Element& element : aggregate.elements) {
    const Failure nearest = failures_in(element.goals, schema, bindings, setting).front();
    if (nearest.goal == nullptr) {
      return std::nullopt;
    }
    needed = needed ? needed : nearest.needed;
  }
  return needed;
}

std::string describe_need(const Failure& failure, Setting& setting) {
  const Goal& goal = *failure.goal;
  const InstanceWriter writer(*failure.schema, failure.bindings, setting.symbols);
  if (goal.kind == Goal::Kind::kAtom) {
    if (goal.sign == Sign::kNot) {
      return fmt::format("{}, but {} holds", writer.goal(goal), writer.goal({.atom = goal.atom}));
    }
    return failure.needed ? failure.needed->text(setting.symbols)
                          : writer.goal(goal) + ", which no atom matches";
  }
  if (goal.source) {
    return fmt::format("{}, but the source {} says so", writer.goal(goal),
                       goal.sign == Sign::kNot ? "always" : "never");
  }
  if (goal.aggregate && failure.needed) {
    return fmt::format("{}, which has no element without {}", writer.goal(goal),
                       failure.needed->text(setting.symbols));
  }
  std::string verdict = "which is false";
  if (goal.aggregate && is_counting(*goal.aggregate)) {
    setting.effort.allows(kEffortPerRule, [&] {
      Bindings bindings = failure.bindings;
      const auto [tally, counts] = possible_tuples(*goal.aggregate, setting, bindings);
      verdict = fmt::format("but {} is {}", name_of(tally),
                            describe_span(tally, tally.span(counts), setting.symbols));
    });
  }
  for (const Expression& side : goal.terms) {
    if (is_bound(side, failure.bindings) && value_of(side, failure.bindings, setting.symbols).is_none()) {
      return writer.term(side) + ", which is undefined";
    }
  }
  if (goal.kind == Goal::Kind::kCall) {
    return "a value of " + writer.goal(goal) + ", which has none";
  }
  if (goal.kind == Goal::Kind::kRange) {
    const std::string range = writer.term(goal.terms[1]) + ".." + writer.term(goal.terms[2]);
    return is_bound(goal.terms[0], failure.bindings)
               ? fmt::format("{} to be in {}", writer.term(goal.terms[0]), range)
               : fmt::format("a value in {}, which is empty", range);
  }
  return fmt::format("{}, {}", writer.goal(goal), verdict);
}

}  // namespace hexane::analysis::steps
