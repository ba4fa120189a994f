#include "analysis/explanation_steps/proof/proof.hpp"

#include <algorithm>
#include <functional>
#include <ranges>
#include <set>

namespace hexane::analysis::steps {

using Time = Trail::Time;

InferenceId Proof::add(Literal literal) {
  add_all({{literal, Premise::kNoInstance}});
  return by_time_.at(trail_.time_of(literal));
}

InferenceId Proof::add_conflict() {
  const Trail::Entry conflict = trail_.conflict().value();
  const InferenceId opposite = add(~conflict.literal);
  const Reasons reasons = reasons_for(conflict, trail_.now());
  add_all(reasons);
  Inference& inference = inferences_[add_inference(conflict, reasons)];
  inference.opposite = opposite;
  inference.supposition = inference.supposition ? inference.supposition : inferences_[opposite].supposition;
  return static_cast<InferenceId>(inferences_.size() - 1);
}

void Proof::forget_from(Time time) {
  by_time_.erase(by_time_.lower_bound(time), by_time_.end());
}

void Proof::add_all(const Reasons& reasons) {
  std::map<Time, Reasons> missing;
  for (Reasons open = reasons; !open.empty();) {
    const Time time = trail_.time_of(open.back().first);
    open.pop_back();
    if (!by_time_.contains(time) && !missing.contains(time)) {
      const Reasons& more = missing[time] = reasons_for(trail_.entries()[time], time);
      graph_.setting().effort.spend(4 * (1 + more.size()));
      open.insert(open.end(), more.begin(), more.end());
    }
  }
  for (const auto& [time, premises] : missing) {
    by_time_[time] = add_inference(trail_.entries()[time], premises);
  }
}

InferenceId Proof::add_inference(const Trail::Entry& entry, const Reasons& reasons) {
  const auto number = static_cast<InferenceId>(inferences_.size());
  Inference inference{entry.literal, entry.cause};
  for (const auto& [literal, blocked] : reasons) {
    const InferenceId premise = by_time_.at(trail_.time_of(literal));
    inference.premises.push_back({premise, blocked});
    inference.supposition = inference.supposition ? inference.supposition : inferences_[premise].supposition;
  }
  if (entry.cause.kind == Cause::Kind::kSupposed) {
    inference.supposition = number;
  }
  inferences_.push_back(std::move(inference));
  return number;
}

Proof::Reasons Proof::reasons_for(const Trail::Entry& entry, Time time) const {
  using enum Cause::Kind;
  Reasons reasons;
  const auto use = [&](Literal literal) {
    if (trail_.holds(literal, time)) {
      reasons.emplace_back(literal, Premise::kNoInstance);
    }
  };
  const Cause cause = entry.cause;
  if (cause.kind == kRule) {
    std::ranges::for_each(graph_.body(cause.subject), use);
    std::ranges::for_each(graph_.heads(cause.subject), [&](Literal head) { use(~head); });
  } else if (cause.kind == kUnsupported) {
    add_blockers(entry.literal.variable(), Premise::kNoInstance, time, reasons);
  } else if (cause.kind == kOnlySupport) {
    use(Literal::positive(cause.detail));
    add_blockers(cause.detail, cause.subject, time, reasons);
  } else if (cause.kind == kLoop) {
    // The first atom of a loop stands for all.
    const auto is_of_loop = [&](Time earlier) {
      const Cause other = trail_.entries()[earlier].cause;
      return other.kind == kLoop && other.subject == cause.subject;
    };
    const Time first = *std::ranges::partition_point(std::views::iota(Time{0}, time + 1), [&](Time earlier) {
      return earlier < time && !is_of_loop(earlier);
    });
    if (first < time) {
      use(trail_.entries()[first].literal);
    } else {
      add_loop_blockers(deduction_.loop(cause.subject), time, reasons);
    }
  } else if (cause.kind == kClash) {
    const std::vector<Node>& clash = deduction_.loop(cause.subject);
    std::for_each(clash.begin(), clash.end() - 1, [&](Node other) { use(Literal::positive(other)); });
  } else if (cause.kind == kTally) {
    add_tally_reasons(entry.literal, {}, time, reasons);
  } else if (cause.kind == kTupleOff || cause.kind == kTupleOn) {
    add_tuple_reasons(entry, time, reasons);
  } else if (cause.kind == kSource) {
    std::ranges::for_each(deduction_.answer(cause.subject).inputs, use);
  }
  return reasons;
}

void Proof::add_blockers(Node atom, InstanceId exception, Time time, Reasons& reasons) const {
  for (const InstanceId instance : deduction_.supports(atom)) {
    if (instance != exception) {
      reasons.emplace_back(trail_.blocker(instance, atom, time).value(), instance);
    }
  }
}

void Proof::add_loop_blockers(const std::vector<Node>& loop, Time time, Reasons& reasons) const {
  const auto is_inside = [&](Literal atom) { return std::ranges::binary_search(loop, atom.variable()); };
  for (const Node atom : loop) {
    for (const InstanceId instance : deduction_.supports(atom)) {
      const Literals body = graph_.body(instance);
      if (std::ranges::none_of(body.first(graph_.instances()[instance].positive_count), is_inside)) {
        reasons.emplace_back(trail_.blocker(body, time).value(), instance);
      }
    }
  }
}

void Proof::add_tuple_reasons(const Trail::Entry& entry, Time time, Reasons& reasons) const {
  const auto [kind, node, tuple] = entry.cause;
  const Literal required = Literal(node, trail_.holds(Literal::positive(node), time));
  reasons.emplace_back(required, Premise::kNoInstance);
  const auto& conditions = graph_.aggregate(node).conditions;
  std::vector<Truth> assumed(conditions.size(), Truth::kUnknown);
  assumed[tuple] = kind == Cause::Kind::kTupleOn ? Truth::kNo : Truth::kYes;
  add_tally_reasons(~required, std::move(assumed), time, reasons);

  for (const std::vector<Literal>& conjunction : conditions[tuple]) {
    const auto is_true_or_concluded = [&](Literal part) {
      return part == ~entry.literal || trail_.holds(part, time);
    };
    if (const std::optional<Literal> blocker = trail_.blocker(conjunction, time)) {
      if (kind == Cause::Kind::kTupleOn) {
        reasons.emplace_back(*blocker, Premise::kNoInstance);
      }
    } else if (kind == Cause::Kind::kTupleOff && std::ranges::all_of(conjunction, is_true_or_concluded)) {
      for (const Literal part : conjunction) {
        reasons.emplace_back(part == ~entry.literal ? solver::kTrue : part, Premise::kNoInstance);
      }
      return;
    }
  }
}

// Few tuples may be enough: the first that were decided, and only those that move one end of the span.
void Proof::add_tally_reasons(Literal aggregate, std::vector<Truth> assumed, Time time,
                              Reasons& reasons) const {
  const GroundAggregate& ground = graph_.aggregate(aggregate.variable());
  const auto holds_in_time = [&](Literal literal) { return trail_.holds(literal, time); };
  const std::vector<Truth> truths = tuple_truths(ground, holds_in_time);
  graph_.setting().effort.spend(truths.size());
  assumed.resize(truths.size(), Truth::kUnknown);
  struct Decided {
    Time time = 0;
    std::size_t tuple = 0;
    std::vector<Literal> literals;
  };
  std::vector<Decided> decided;
  for (std::size_t tuple = 0; tuple < truths.size(); ++tuple) {
    if (truths[tuple] == Truth::kUnknown || assumed[tuple] != Truth::kUnknown) {
      continue;
    }
    Decided& one = decided.emplace_back(Decided{.tuple = tuple});
    for (const std::vector<Literal>& conjunction : ground.conditions[tuple]) {
      if (truths[tuple] == Truth::kNo) {
        one.literals.push_back(trail_.blocker(conjunction, time).value());
      } else if (std::ranges::all_of(conjunction, holds_in_time)) {
        one.literals = conjunction;
        break;
      }
    }
    std::ranges::for_each(one.literals,
                          [&](Literal part) { one.time = std::max(one.time, trail_.time_of(part)); });
  }
  std::ranges::stable_sort(decided, {}, &Decided::time);

  const auto is_enough = [&](std::span<const Decided> some) {
    std::vector<Truth> partial = assumed;
    std::ranges::for_each(some, [&](const Decided& one) { partial[one.tuple] = truths[one.tuple]; });
    return ground.tally.truth(ground.tally.span(partial)) ==
           (aggregate.is_positive() ? Truth::kYes : Truth::kNo);
  };
  for (const bool raises : {true, false}) {
    std::vector<Decided> one_sided;
    std::ranges::copy_if(decided, std::back_inserter(one_sided), [&](const Decided& one) {
      return ground.tally.raises(one.tuple, truths[one.tuple] == Truth::kYes) == raises;
    });
    if (is_enough(one_sided)) {
      decided = std::move(one_sided);
      break;
    }
  }
  // To say that only the last few could count would mislead, if none can.
  const bool has_lost_all = std::ranges::count(truths, Truth::kNo) == std::ssize(truths);
  decided.resize(*std::ranges::partition_point(
      std::views::iota(std::size_t{0}, decided.size() + 1), [&](std::size_t size) {
        return size < decided.size() && (has_lost_all || !is_enough(std::span(decided).first(size)));
      }));
  for (const Decided& one : decided) {
    std::ranges::for_each(one.literals,
                          [&](Literal part) { reasons.emplace_back(part, Premise::kNoInstance); });
  }
}

std::vector<InferenceId> Proof::parts_of(InferenceId number) const {
  const Inference& inference = inferences_[number];
  std::vector<InferenceId> parts;
  if (inference.opposite) {
    parts.push_back(*inference.opposite);
  }
  std::ranges::transform(inference.premises, std::back_inserter(parts), &Premise::inference);
  if (inference.cause.kind == Cause::Kind::kCase) {
    parts.push_back(inference.cause.subject);
  } else if (inference.cause.kind == Cause::Kind::kClash && inference.opposite) {
    std::ranges::rotate(parts, parts.begin() + 1);  // the instance that closes a clash comes last
  }
  return parts;
}

std::vector<InferenceId> Proof::in_reading_order(InferenceId last) const {
  // Depth first, so that a chain is read in one piece. A case is held back until all that it uses is told.
  std::vector<InferenceId> order;
  std::map<InferenceId, std::vector<InferenceId>> cases;  // by supposition
  std::vector<bool> is_seen(inferences_.size());
  std::vector<std::pair<InferenceId, bool>> open{{last, false}};
  while (!open.empty()) {
    const auto [number, is_ready] = open.back();
    open.pop_back();
    const Inference& inference = inferences_[number];
    if (!is_ready && !is_seen[number]) {
      is_seen[number] = true;
      open.emplace_back(number, true);
      const std::vector<InferenceId> parts = parts_of(number);
      std::for_each(parts.rbegin(), parts.rend(), [&](InferenceId part) { open.emplace_back(part, false); });
    } else if (is_ready) {
      std::vector<InferenceId>& list = inference.supposition ? cases[*inference.supposition] : order;
      list.push_back(number);
      if (inference.supposition && inference.is_contradiction()) {
        order.insert(order.end(), list.begin(), list.end());
      }
    }
  }
  return order;
}

}  // namespace hexane::analysis::steps
