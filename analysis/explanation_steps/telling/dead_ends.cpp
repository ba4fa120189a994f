#include "analysis/explanation_steps/telling/dead_ends.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "analysis/explanation_steps/telling/instance_writer.hpp"

namespace hexane::analysis::steps {

namespace {

// The cheapest chain is told. A link costs its failure's distance, and an end costs more the less it
// surprises.
constexpr double kCostOfLink = 0.15;
constexpr std::array kCostOfMissingFact{0.0, 0.5, 2.5, 3.5, 4.5};  // by `MissingFact::Kind`
constexpr double kCostOfToldAtom = 1;
constexpr double kCostOfFalseGoal = 3;
constexpr double kCostOfFalseComparison = 4;
constexpr double kCostOfCircle = 5;
constexpr double kCostOfNoAnswer = 9;
constexpr std::size_t kMaxAtomsInSearch = 150;

}  // namespace

const std::vector<Failure>& DeadEnds::failures_of(const AtomPattern& atom) {
  const auto [entry, is_new] = failures_.try_emplace(atom);
  if (is_new) {
    for (const Schemas::Head head : setting_.schemas.heads_of(atom.predicate)) {
      std::ranges::move(find_failures(head, atom, setting_), std::back_inserter(entry->second));
    }
  }
  return entry->second;
}

const MissingFact& DeadEnds::examine(const AtomPattern& atom) {
  if (!examined_.contains(atom)) {
    examined_[atom] = examine_missing_fact(atom, setting_);
  }
  return examined_[atom];
}

/// If a predicate has no atom at all, the fault may be in a rule that does not match this one, such as the
/// start of a recursion.
AtomPattern DeadEnds::widened(AtomPattern atom) {
  const std::vector<Symbol> open(atom.predicate.arity);
  const auto misses = [&](Schemas::Head head) {
    Bindings bindings(head.schema->slots->size());
    return !Binder(bindings, setting_.symbols).unify(head.atom->arguments, atom.arguments);
  };
  if (setting_.atoms.find(atom.predicate, open).count() == 0 &&
      std::ranges::any_of(setting_.schemas.heads_of(atom.predicate), misses)) {
    atom.arguments = open;
  }
  return atom;
}

double DeadEnds::cost_of_end(const Failure& failure) const {
  if (failure.goal == nullptr || failure.needed) {
    return failure.needed ? kCostOfCircle : kCostOfNoAnswer;
  }
  return failure.goal->terms.empty() ? kCostOfFalseGoal : kCostOfFalseComparison;
}

std::vector<DeadEnds::Link> DeadEnds::find_chain(const AtomPattern& atom, bool goes_deep) {
  struct Path {
    std::vector<Link> links;
    bool is_complete = false;
  };
  std::multimap<double, Path> paths{{0, {{{atom}}}}};
  std::set<AtomPattern> seen;
  while (!paths.begin()->second.is_complete) {
    auto entry = paths.extract(paths.begin());
    double cost = entry.key();
    std::vector<Link>& links = entry.mapped().links;
    const AtomPattern last = links.back().atom;
    const bool is_told = told_.contains(last);
    const bool is_beyond_reach = !seen.empty() && (!goes_deep || seen.size() > kMaxAtomsInSearch);
    if (!is_told && (is_beyond_reach || !seen.insert(last).second)) {
      links.pop_back();
      paths.emplace(cost + kCostOfNoAnswer, Path{links, true});
      continue;
    }
    if (is_told) {
      paths.emplace(cost + kCostOfToldAtom, Path{links, true});
      continue;
    }
    const bool is_input = setting_.schemas.has_facts(last.predicate) &&
                          std::ranges::none_of(failures_of(last), [&](const Failure& failure) {
                            return !is_idle(*failure.schema);
                          });
    if (is_input || failures_of(last).empty()) {
      paths.emplace(cost + kCostOfMissingFact[static_cast<std::size_t>(examine(last).kind)],
                    Path{links, true});
    }
    // Where facts give a predicate, and its rules never apply, those are seldom the fault.
    cost += is_input ? kCostOfFalseGoal : 0;
    for (const Failure& failure : failures_of(last)) {
      Path path{links};
      path.links.back().failure = failure;
      const std::optional<AtomPattern> next =
          failure.needed ? std::optional(widened(*failure.needed)) : std::nullopt;
      path.is_complete = !next || std::ranges::count(links, *next, &Link::atom) > 0;
      const double end = path.is_complete ? cost_of_end(failure) : 0;
      if (!path.is_complete) {
        path.links.push_back({*next});
      }
      paths.emplace(cost + kCostOfLink + failure.distance + end, std::move(path));
    }
  }
  return paths.begin()->second.links;
}

Draft DeadEnds::describe(const Failure& failure, const AtomPattern& atom, std::string_view opening) {
  std::string text = fmt::format("{} {}", opening, atom.text(setting_.symbols));
  if (failure.goal != nullptr) {
    text +=
        fmt::format(": {} needs {}", failure.is_only ? "it" : "at best it", describe_need(failure, setting_));
  } else if (failure.schema->heads.size() > 1 && !failures_of(atom).empty()) {
    text += ": another head holds anyway, or the body is false";
  }
  Step step = InstanceWriter(*failure.schema, failure.bindings, setting_.symbols).step(Step::Kind::kDeadEnd);
  step.text = text + ".";
  return {std::move(step), Draft::Role::kAside, atom};
}

Uses DeadEnds::tell_asides(const AtomPattern& atom, Location main_rule) {
  Uses uses;
  std::set<Location> cited{main_rule};
  for (const Failure& other : failures_of(atom)) {
    if (cited.insert(other.schema->location).second) {
      uses.push_back(add_draft(drafts_, describe(other, atom, "This rule cannot derive")));
    }
  }
  // If no head matches, one of them may be mistyped.
  for (const auto [schema, head] : setting_.schemas.heads_of(atom.predicate)) {
    if (failures_of(atom).empty() && cited.insert(schema->location).second) {
      Draft draft = describe({schema, Bindings(schema->slots->size())}, atom, "This head does not match");
      uses.push_back(add_draft(drafts_, std::move(draft)));
    }
  }
  return uses;
}

std::optional<MissingFact::Kind> DeadEnds::end_of(const AtomPattern& atom) {
  const Link end = find_chain(widened(atom), true).back();
  return end.failure || told_.contains(end.atom) ? std::nullopt : std::optional(examine(end.atom).kind);
}

bool DeadEnds::is_switched_off(const AtomPattern& atom) {
  const std::optional<Failure> end = find_chain(widened(atom), true).back().failure;
  return end && end->goal != nullptr && end->goal->sign == Sign::kNot;
}

std::size_t DeadEnds::tell_link(const Link& link, Location reader, Uses uses, bool is_circular) {
  if (const auto found = told_.find(link.atom); found != told_.end()) {
    return found->second;
  }
  if (!link.failure) {
    missing_facts_.push_back(link.atom);
    const Step step{.kind = Step::Kind::kDeadEnd,
                    .text = examine(link.atom).text,
                    .rule = reader,
                    .uses = tell_asides(link.atom, {})};
    return told_[link.atom] = add_draft(drafts_, {step, Draft::Role::kFailure, link.atom});
  }
  const Failure& failure = *link.failure;
  if (failure.goal != nullptr && failure.goal->kind == Goal::Kind::kAtom &&
      failure.goal->sign == Sign::kNot) {
    const AtomSchema& obstacle = failure.goal->atom;
    uses = tell_certain_(setting_.symbols.atom(
        obstacle.predicate, as_tuple(values_of(obstacle.arguments, failure.bindings, setting_.symbols))));
  }
  std::ranges::copy(tell_asides(link.atom, failure.schema->location), std::back_inserter(uses));
  Draft draft = describe(failure, link.atom, "Nothing can derive");
  draft.role = Draft::Role::kFailure;
  draft.step.uses = std::move(uses);
  if (is_circular) {
    draft.step.kind = Step::Kind::kLoop;
    draft.step.text += " That goes round in a circle.";
  }
  return told_[link.atom] = add_draft(drafts_, std::move(draft));
}

std::size_t DeadEnds::tell(const AtomPattern& atom, Location reader, bool goes_deep) {
  // Each look at an atom goes through its rules and its predicate's facts, and a proof may have a million
  // atoms.
  constexpr std::size_t kMaxWork = 20'000'000;
  constexpr std::size_t kWorkPerRuleOrFact = 10;
  const std::vector<Symbol> any(atom.predicate.arity);
  work_ +=
      kWorkPerRuleOrFact * (setting_.schemas.heads_of(atom.predicate).size() +
                            std::min(setting_.atoms.find(atom.predicate, any).count(), kMaxSummarisedAtoms));
  const std::size_t step =
      work_ > kMaxWork && !told_.empty() ? tell_briefly(atom, reader) : tell_chain(atom, reader, goes_deep);
  if (atom.is_ground()) {
    drafts_[step].step.conclusions.push_back({setting_.symbols.atom(atom.predicate, atom.arguments), false});
  }
  return step;
}

std::size_t DeadEnds::tell_briefly(const AtomPattern& atom, Location reader) {
  const Step step{.kind = Step::Kind::kDeadEnd,
                  .text = fmt::format("Nothing gives or derives {}.", atom.text(setting_.symbols)),
                  .rule = reader};
  return add_draft(drafts_, {step, Draft::Role::kAside, atom});
}

std::size_t DeadEnds::tell_chain(const AtomPattern& atom, Location reader, bool goes_deep) {
  const std::vector<Link> chain = find_chain(widened(atom), goes_deep);
  const std::optional<Failure>& end = chain.back().failure;
  const bool is_circular =
      end && end->needed && std::ranges::count(chain, widened(*end->needed), &Link::atom) > 0;
  const bool is_known = told_.contains(chain.back().atom);
  const std::size_t first_new = drafts_.size();
  Uses last;
  for (std::size_t position = chain.size(); position-- > 0;) {
    const Location its_reader = position == 0 ? reader : chain[position - 1].failure.value().schema->location;
    last = {tell_link(chain[position], its_reader, last, is_circular && position + 1 == chain.size())};
  }
  if (!end && !is_known && examine(chain.back().atom).kind >= MissingFact::Kind::kOutOfRange) {
    for (Draft& draft : std::span(drafts_).subspan(first_new)) {
      draft.role = std::max(draft.role, Draft::Role::kDefinition);  // every grid has an edge
    }
  }
  return last[0];
}

Uses DeadEnds::tell_absent(const std::vector<Goal>& goals, Bindings bindings, Location reader) {
  Uses uses;
  for (const Symbol missing : absent_.first(std::min(absent_.size(), kMaxAtomsInSearch))) {
    const AtomPattern atom = AtomPattern::of(missing, setting_.symbols);
    const auto reads = [&](const Goal& goal) {
      return goal.is_positive_atom() && goal.atom.predicate == atom.predicate &&
             Binder(bindings, setting_.symbols).unify(goal.atom.arguments, atom.arguments);
    };
    if (std::ranges::any_of(goals, reads) &&
        setting_.atoms.status(atom.predicate, atom.arguments) == Status::kImpossible) {
      uses.push_back(tell(atom, reader));
    }
  }
  return uses;
}

Uses DeadEnds::tell_absent(const std::vector<Aggregate::Element>& elements, const Bindings& bindings,
                           Location reader) {
  Uses uses;
  for (const Aggregate::Element& element : elements) {
    std::ranges::copy(tell_absent(element.goals, bindings, reader), std::back_inserter(uses));
  }
  return uses;
}

bool DeadEnds::is_idle(const Schema& schema) {
  constexpr std::uint64_t kEffort = 100'000;
  const auto [entry, is_new] = is_idle_.try_emplace(&schema, true);
  bool& is_idle = entry->second;
  Bindings bindings(schema.slots->size());
  const auto search = [&] {
    Matcher(setting_, bindings, Matcher::Strictness::kFull, [&] {
      return is_idle = false;
    }).match(schema.goals);
  };
  if (is_new && !setting_.effort.allows(kEffort, search)) {
    is_idle = false;
  }
  return is_idle;
}

std::optional<std::size_t> DeadEnds::tell_rule(Schemas::Head head, const AtomPattern& atom, bool goes_deep) {
  const std::vector<Failure> failures = find_failures(head, atom, setting_);
  if (failures.empty() || failures[0].goal == nullptr) {
    return std::nullopt;
  }
  Draft draft = describe(failures[0], atom, "This rule cannot derive");
  if (goes_deep) {
    draft.role = Draft::Role::kFailure;
    if (failures[0].needed) {
      draft.step.uses = {tell(*failures[0].needed, head.schema->location)};
    }
  }
  return add_draft(drafts_, std::move(draft));
}

}  // namespace hexane::analysis::steps
