#include "analysis/explanation_steps/telling/narrator.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <ranges>

#include "analysis/explanation_steps/proof/odd_cycle.hpp"
#include "analysis/explanation_steps/telling/counts.hpp"
#include "analysis/explanation_steps/telling/instance_writer.hpp"
#include "analysis/explanation_steps/telling/source_answers.hpp"
#include "grounder/integers/kind.hpp"

namespace hexane::analysis::steps {

using Role = Draft::Role;

namespace {

void append(Uses& uses, const Uses& more) {
  uses.insert(uses.end(), more.begin(), more.end());
}

std::string capitalised(std::string text) {
  text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
  return text;
}

bool has_instance(Cause cause) {
  return cause.kind == Cause::Kind::kRule || cause.kind == Cause::Kind::kOnlySupport;
}

}  // namespace

Uses Narrator::tell(InferenceId last) {
  const std::vector<InferenceId> order = proof_.in_reading_order(last);
  find_readers(order);
  for (const InferenceId number : order) {
    if (!told_.contains(number)) {
      Told told = tell_inference(number);
      const bool needs_end =
          proof_[number].is_contradiction() && proof_[number].cause.kind != Cause::Kind::kClash;
      told_[number] = needs_end ? tell_contradiction(proof_[number], told) : told;
    }
  }
  const std::vector<Symbol> cycle =
      proof_[last].is_contradiction() ? find_odd_cycle(proof_, order) : std::vector<Symbol>();
  if (!cycle.empty()) {
    drafts_.back().step.kind = Step::Kind::kLoop;
    drafts_.back().step.text +=
        fmt::format(" The cause is an odd cycle through 'not': {} {}.", listed(cycle, symbols_),
                    cycle.size() == 1 ? "depends on its own absence" : "each depend on their own absence");
  }
  return told_[last].uses;
}

void Narrator::find_readers(const std::vector<InferenceId>& order) {
  const auto place_of = [&](InstanceId instance) { return graph_.instances()[instance].schema->location; };
  for (const InferenceId number : std::views::reverse(order)) {
    const Inference& inference = proof_[number];
    Location own = has_instance(inference.cause) ? place_of(inference.cause.subject) : readers_[number];
    if (inference.cause.kind == Cause::Kind::kTally) {
      own = graph_.aggregate(inference.literal.variable()).schema->location;
    } else if (inference.cause.kind == Cause::Kind::kTupleOff ||
               inference.cause.kind == Cause::Kind::kTupleOn) {
      own = graph_.aggregate(inference.cause.subject).schema->location;
    }
    for (const Premise& premise : inference.premises) {
      readers_[premise.inference] = premise.blocked == Premise::kNoInstance ? own : place_of(premise.blocked);
    }
    if (inference.opposite && own.is_known()) {
      readers_[*inference.opposite] = own;
    }
  }
}

Narrator::Told Narrator::tell_inference(InferenceId number) {
  using enum Cause::Kind;
  const Inference& inference = proof_[number];
  switch (inference.cause.kind) {
    case kGiven:
      return graph_[inference.literal].is_given ? Told{.facts = {{graph_[inference.literal].atom}}} : Told();
    case kImpossible: {
      const AtomPattern atom = AtomPattern::of(graph_[inference.literal].atom, symbols_);
      return {{dead_ends_.tell(atom, readers_[number], may_go_deep(atom.predicate))}};
    }
    case kRule:
      return tell_rule(inference);
    case kUnsupported:
      return tell_unsupported(inference, {inference.literal.variable()}, readers_[number]);
    case kOnlySupport:
      return tell_only_support(inference);
    case kLoop:
      // The first atom of a loop has the step for all.
      if (inference.premises.size() == 1 && inference.premises[0].blocked == Premise::kNoInstance) {
        return gather(inference);
      }
      return tell_unsupported(inference, proof_.deduction().loop(inference.cause.subject), readers_[number]);
    case kClash:
      return tell_clash(inference);
    case kTally:
      return tell_tally(inference);
    case kTupleOff:
    case kTupleOn:
      return tell_tuple(inference);
    case kSource:
      return tell_source(inference);
    case kCase:
      return tell_case(inference);
    case kSupposed:
      break;
  }
  return tell_supposition(number);
}

Narrator::Told Narrator::tell_supposition(InferenceId number) {
  const Inference& inference = proof_[number];
  const std::span<const InstanceId> supports = proof_.deduction().supports(inference.literal.variable());
  Draft draft = supports.empty() ? Draft{{.rule = readers_[number]}} : about(supports[0]);
  draft.step.kind = Step::Kind::kSearch;
  draft.step.text = fmt::format("Suppose that {} {}.", symbols_.to_string(graph_[inference.literal].atom),
                                inference.literal.is_positive() ? "holds" : "does not hold");
  draft.role = Role::kOutline;
  told_[number].uses = {drafts_.size()};
  return add(std::move(draft), inference);
}

Narrator::Told Narrator::tell_rule(const Inference& inference) {
  const InstanceId instance = inference.cause.subject;
  Told told = gather(inference);
  told.instance = instance;
  if (graph_[inference.literal].kind != Proposition::Kind::kAtom) {
    return told;
  }
  const Literals heads = graph_.heads(instance);
  const bool is_head = std::ranges::count(heads, inference.literal) > 0;
  const bool is_choice = graph_.instances()[instance].is_choice();
  Draft draft = about(instance);
  draft.step.kind = inference.literal.is_positive() ? Step::Kind::kDerived : Step::Kind::kRuledOut;
  draft.step.text = is_choice ? symbols_.to_string(graph_[inference.literal].atom) + " is chosen"
                              : claim(inference.literal, !is_head);
  draft.step.uses = told.uses;
  if (!told.evidence.empty()) {
    draft.step.kind = Step::Kind::kCount;
    draft.step.text += ": " + told.evidence;
    draft.role = Role::kFailure;
  } else if (is_head && graph_[inference.literal].status == Status::kCertain &&
             graph_.instances()[instance].schema->other_constraint != grounder::integer_kind()) {
    draft.role = Role::kRoutine;
  } else if (!is_head) {
    draft.step.text += heads.empty() ? ", or this would be violated" : ", or this rule would apply";
  }
  draft.step.text += ".";
  return add(std::move(draft), inference);
}

/// For each statement but that of `exception`, a draft that says what keeps its instances from deriving the
/// atoms.
Drafts Narrator::describe_supports(const Inference& inference, const std::vector<Node>& atoms,
                                   InstanceId exception) {
  std::map<Location, Draft> by_rule;
  const auto draft_for = [&](InstanceId instance) -> Draft& {
    const Location rule = graph_.instances()[instance].schema->location;
    return by_rule.contains(rule) ? by_rule[rule] : by_rule[rule] = about(instance);
  };
  if (exception != Premise::kNoInstance) {
    draft_for(exception);
  }
  for (const Premise& premise : inference.premises) {
    if (premise.blocked != Premise::kNoInstance) {
      Step& step = draft_for(premise.blocked).step;
      const Told& told = told_.at(premise.inference);
      append(step.uses, told.uses);
      step.text = step.text.empty() && !told.evidence.empty() ? ": " + told.evidence : step.text;
    }
  }
  for (const Node atom : atoms) {
    std::ranges::for_each(proof_.deduction().supports(atom), draft_for);
  }
  Drafts drafts;
  for (auto& [rule, draft] : by_rule) {
    draft.step.kind = Step::Kind::kRuledOut;
    draft.subject = AtomPattern::of(graph_.nodes()[atoms[0]].atom, symbols_);
    drafts.push_back(std::move(draft));
  }
  // The last one will have the conclusion.
  const auto weight = [&](const Draft& draft) {
    return std::pair(exception != Premise::kNoInstance &&
                         draft.step.rule == graph_.instances()[exception].schema->location,
                     draft.step.uses.size());
  };
  std::ranges::stable_sort(drafts, {}, weight);
  return drafts;
}

void Narrator::tell_rules_without_instances(Node atom, Uses& uses) {
  const AtomPattern pattern = AtomPattern::of(graph_.nodes()[atom].atom, symbols_);
  std::set<Location> cited;
  for (const InstanceId instance : proof_.deduction().supports(atom)) {
    cited.insert(graph_.instances()[instance].schema->location);
  }
  for (const Schemas::Head head : graph_.setting().schemas.heads_of(pattern.predicate)) {
    Bindings bindings(head.schema->slots->size());
    if (Binder binder(bindings, symbols_); binder.unify(head.atom->arguments, pattern.arguments)) {
      append(uses, dead_ends_.tell_absent(head.schema->goals, bindings, head.schema->location));
    }
    if (!cited.contains(head.schema->location)) {
      // That a rule misses this atom is routine. That it never applies is not.
      const bool is_idle = dead_ends_.is_idle(*head.schema);
      if (const std::optional<std::size_t> step = dead_ends_.tell_rule(head, pattern, is_idle)) {
        cited.insert(head.schema->location);
        uses.push_back(*step);
      }
    }
  }
}

Narrator::Told Narrator::tell_unsupported(const Inference& inference, const std::vector<Node>& atoms,
                                          Location reader) {
  std::vector<Symbol> names;
  std::ranges::for_each(atoms, [&](Node atom) { names.push_back(graph_.nodes()[atom].atom); });
  const bool is_loop = inference.cause.kind == Cause::Kind::kLoop;
  const std::string subject = listed(names, symbols_);
  Uses asides;
  tell_rules_without_instances(atoms[0], asides);
  Drafts drafts = describe_supports(inference, atoms, Premise::kNoInstance);
  if (drafts.empty()) {
    drafts.push_back({{.kind = Step::Kind::kDeadEnd, .rule = reader}, Role::kFailure});
  }
  Draft last = std::move(drafts.back());
  drafts.pop_back();
  for (Draft& draft : drafts) {
    draft.step.text = fmt::format("This rule cannot derive {}{}{}.", subject, is_loop ? " from outside" : "",
                                  draft.step.text);
    append(asides, add(std::move(draft), {.supposition = inference.supposition}).uses);
  }
  append(last.step.uses, asides);
  if (is_loop) {
    last.step.kind = Step::Kind::kLoop;
    last.step.text =
        fmt::format(fmt::runtime(names.size() == 1 ? "{} could only derive itself, so it cannot hold."
                                                   : "{} could only derive each other, so none can hold."),
                    subject);
    last.role = Role::kFailure;
    std::ranges::for_each(names, [&](Symbol atom) { last.step.conclusions.push_back({atom, false}); });
  } else if (last.step.instance.empty()) {
    last.step.text = subject + " is not given, and nothing can derive it.";
  } else {
    last.step.text =
        fmt::format("{} cannot hold, as nothing is left to derive it{}.", subject, last.step.text);
  }
  return add(std::move(last), inference);
}

Narrator::Told Narrator::tell_only_support(const Inference& inference) {
  const auto [kind, instance, atom] = inference.cause;
  const std::string subject = symbols_.to_string(graph_.nodes()[atom].atom);
  Uses uses = told_.at(inference.premises[0].inference).uses;
  tell_rules_without_instances(atom, uses);
  Drafts drafts = describe_supports(inference, {atom}, instance);
  Draft last = std::move(drafts.back());
  drafts.pop_back();
  for (Draft& draft : drafts) {
    draft.step.text = fmt::format("This rule cannot derive {}{}.", subject, draft.step.text);
    append(uses, add(std::move(draft), {.supposition = inference.supposition}).uses);
  }
  append(last.step.uses, uses);
  if (graph_[inference.literal].kind != Proposition::Kind::kAtom) {
    return {.uses = last.step.uses, .instance = instance, .facts = gather(inference).facts};
  }
  last.step.kind = inference.literal.is_positive() ? Step::Kind::kDerived : Step::Kind::kRuledOut;
  last.step.text =
      fmt::format("{}, as only this instance can derive {}.", claim(inference.literal, true), subject);
  return add(std::move(last), inference);
}

Narrator::Told Narrator::tell_clash(const Inference& inference) {
  std::vector<Symbol> atoms;
  for (const Node node : proof_.deduction().loop(inference.cause.subject)) {
    atoms.push_back(graph_.nodes()[node].atom);
  }
  const auto wording =
      grounder::constraint_kind(symbols_.text(symbols_.name(atoms[0])))->describe(atoms, symbols_);
  const std::span<const InstanceId> supports = proof_.deduction().supports(inference.literal.variable());
  Draft draft{
      {.kind = Step::Kind::kLoop, .rule = about(supports.front()).step.rule, .uses = gather(inference).uses},
      Role::kFailure};
  if (!inference.opposite) {
    draft.step.text = fmt::format("{}, as it would {}.", claim(inference.literal, true), wording.deed);
    return add(std::move(draft), inference);
  }
  append(draft.step.uses, told_.at(*inference.opposite).uses);
  if (!wording.lemma.empty()) {
    tell_lemma(inference, wording, draft.step);
  }
  draft.step.text = wording.contradiction;
  draft.step.is_contradiction = true;
  draft.role = Role::kOutline;
  return add(std::move(draft), {.supposition = inference.supposition});
}

void Narrator::tell_lemma(const Inference& clash, const grounder::ConstraintKind::Wording& wording,
                          Step& end) {
  const std::vector<Node>& nodes = proof_.deduction().loop(clash.cause.subject);
  std::map<Node, InferenceId> inferences{{nodes.back(), clash.opposite.value()}};
  std::ranges::for_each(clash.premises, [&](const Premise& one) {
    inferences[proof_[one.inference].literal.variable()] = one.inference;
  });
  Draft lemma{{.kind = Step::Kind::kCount, .text = wording.lemma}, Role::kOutline};
  for (const std::size_t position : wording.lemma_uses) {
    append(lemma.step.uses, told_.at(inferences.at(nodes[position])).uses);
    inferences.erase(nodes[position]);
    lemma.step.rule = drafts_[lemma.step.uses.back()].step.rule;
  }
  end.uses = add(std::move(lemma), {.supposition = clash.supposition}).uses;
  for (const auto& [node, inference] : inferences) {
    append(end.uses, told_.at(inference).uses);
    end.rule = drafts_[end.uses.back()].step.rule;
  }
}

Narrator::Told Narrator::tell_tally(const Inference& inference) {
  const GroundAggregate& aggregate = graph_.aggregate(inference.literal.variable());
  Told told = gather(inference);
  if (aggregate.conditions.empty()) {
    if (const auto needed =
            find_needed_atoms(*aggregate.written, *aggregate.schema, aggregate.bindings, graph_.setting())) {
      told.uses.push_back(
          dead_ends_.tell(*needed, aggregate.schema->location, may_go_deep(needed->predicate)));
    }
  }
  append(told.uses,
         dead_ends_.tell_absent(aggregate.written->elements, aggregate.bindings, aggregate.schema->location));
  if (is_counting(*aggregate.written)) {
    const std::set<Literal> known = premise_literals(inference);
    told.evidence = describe_evidence(aggregate, known, name_of(aggregate.tally), graph_);
    told.clash = fmt::format(
        "{}, but {}", describe_requirement(aggregate.tally, !inference.literal.is_positive(), symbols_),
        describe_evidence(aggregate, known, "it", graph_));
  }
  return told;
}

Narrator::Told Narrator::tell_tuple(const Inference& inference) {
  Told told = gather(inference);
  if (graph_[inference.literal].kind != Proposition::Kind::kAtom) {
    return told;
  }
  const GroundAggregate& aggregate = graph_.aggregate(inference.cause.subject);
  Draft draft = about(told_.at(inference.premises[0].inference).instance.value());
  draft.step.kind = inference.literal.is_positive() ? Step::Kind::kDerived : Step::Kind::kRuledOut;
  draft.step.text = claim(inference.literal, true);
  draft.step.uses = told.uses;
  if (is_counting(*aggregate.written)) {
    const bool keeps_bounds = proof_[inference.premises[0].inference].literal.is_positive();
    const std::string counted = describe_counted(aggregate, premise_literals(inference), graph_);
    draft.step.kind = Step::Kind::kCount;
    draft.step.text += ": " + describe_requirement(aggregate.tally, keeps_bounds, symbols_);
    if (inference.cause.kind == Cause::Kind::kTupleOn) {
      draft.step.text += ", which it cannot be otherwise";
      append(draft.step.uses, dead_ends_.tell_absent(aggregate.written->elements, aggregate.bindings,
                                                     aggregate.schema->location));
    } else if (!counted.empty()) {
      draft.step.text += fmt::format(", and it has {} already", counted);
    }
  }
  draft.step.text += ".";
  return add(std::move(draft), inference);
}

Narrator::Told Narrator::tell_source(const Inference& inference) {
  const GroundSource& source = graph_.source(inference.literal.variable());
  Draft draft = describe_source_answer(source, proof_.deduction().answer(inference.cause.subject), graph_);
  draft.step.uses = gather(inference).uses;
  return add(std::move(draft), inference);
}

Narrator::Told Narrator::tell_case(const Inference& inference) {
  const Told& end = told_.at(inference.cause.subject);
  Draft& draft = drafts_[end.uses[0]];
  draft.step.text += fmt::format(" So {}.", claim(inference.literal, true));
  draft.step.conclusions = {{graph_[inference.literal].atom, inference.literal.is_positive()}};
  draft.subject = AtomPattern::of(graph_[inference.literal].atom, symbols_);
  return end;
}

Narrator::Told Narrator::tell_contradiction(const Inference& inference, Told told) {
  const Told& opposite = told_.at(inference.opposite.value());
  append(told.uses, opposite.uses);
  const std::optional<InstanceId> instance = told.instance ? told.instance : opposite.instance;
  const std::string& clash = told.clash.empty() ? opposite.clash : told.clash;
  Draft draft = instance ? about(*instance) : Draft{{.rule = drafts_[told.uses.at(0)].step.rule}};
  draft.step.kind = clash.empty() ? Step::Kind::kViolated : Step::Kind::kCount;
  if (!clash.empty()) {
    draft.step.text = capitalised(clash) + ".";
  } else if (!instance) {
    draft.step.text = fmt::format("{} would have to be both true and false.",
                                  symbols_.to_string(graph_[inference.literal].atom));
  } else if (!draft.step.rule.is_known()) {
    draft.step.text = "An atom and its classical negation cannot both hold.";
    draft.subject = AtomPattern::of(graph_[graph_.body(*instance)[0]].atom, symbols_);
  } else {
    const Schema& schema = *graph_.instances()[*instance].schema;
    draft.step.text = schema.kind == Schema::Kind::kRule && schema.is_constraint()
                          ? "This constraint is violated."
                          : "This rule is violated.";
  }
  draft.step.facts = std::move(told.facts);
  std::ranges::copy(opposite.facts, std::back_inserter(draft.step.facts));
  draft.step.uses = told.uses;
  draft.step.is_contradiction = true;
  draft.role = Role::kOutline;
  return add(std::move(draft), {.supposition = inference.supposition});
}

Narrator::Told Narrator::gather(const Inference& inference) const {
  Told all;
  for (const Premise& premise : inference.premises) {
    const Told& told = told_.at(premise.inference);
    append(all.uses, told.uses);
    std::ranges::copy(told.facts, std::back_inserter(all.facts));
    all.instance = all.instance ? all.instance : told.instance;
    all.evidence += all.evidence.empty() || told.evidence.empty() ? told.evidence : ", and " + told.evidence;
    all.clash = all.clash.empty() ? told.clash : all.clash;
  }
  return all;
}

std::set<Literal> Narrator::premise_literals(const Inference& inference) const {
  std::set<Literal> literals;
  std::ranges::for_each(inference.premises,
                        [&](const Premise& premise) { literals.insert(proof_[premise.inference].literal); });
  return literals;
}

Draft Narrator::about(InstanceId instance) const {
  const Schema& schema = *graph_.instances()[instance].schema;
  const bool is_guess = schema.kind == Schema::Kind::kElement || schema.heads.size() > 1;
  const Role role = is_guess ? Role::kChoice : Role::kDefinition;
  return {InstanceWriter(schema, graph_.bindings(instance), symbols_).step(Step::Kind::kDerived),
          schema.is_constraint() ? Role::kFailure : role};
}

Narrator::Told Narrator::add(Draft draft, const Inference& inference) {
  if (const Proposition& concluded = graph_[inference.literal]; concluded.kind == Proposition::Kind::kAtom) {
    if (draft.step.conclusions.empty()) {
      draft.step.conclusions = {{concluded.atom, inference.literal.is_positive()}};
    }
    draft.subject = AtomPattern::of(concluded.atom, symbols_);
  }
  std::ranges::copy(gather(inference).facts, std::back_inserter(draft.step.facts));
  if (inference.supposition) {
    draft.step.supposition = told_.at(*inference.supposition).uses[0];
  }
  return {{add_draft(drafts_, std::move(draft))}};
}

std::string Narrator::claim(Literal literal, bool is_forced) const {
  const Symbol atom = graph_[literal].atom;
  if (const auto* kind = grounder::constraint_kind(symbols_.text(symbols_.name(atom)));
      kind != nullptr && literal.is_positive()) {
    return kind->describe(atom, symbols_);
  }
  const std::string_view verb = is_forced ? "must hold" : "holds";
  return fmt::format("{} {}", symbols_.to_string(graph_[literal].atom),
                     literal.is_positive() ? verb : "cannot hold");
}

bool Narrator::may_go_deep(Signature predicate) {
  constexpr std::size_t kDeepPerPredicate = 3;
  return is_thorough_ || ++deep_dead_ends_[predicate] <= kDeepPerPredicate;
}

}  // namespace hexane::analysis::steps
