#include "analysis/explanation_steps/proof/deduction.hpp"

#include <algorithm>
#include <utility>

#include "analysis/explanation_steps/proof/source_calls.hpp"
#include "analysis/explanation_steps/proof/unfounded_loops.hpp"

namespace hexane::analysis::steps {

void Deduction::Agenda::push(std::uint32_t item) {
  if (!is_waiting_[item]) {
    is_waiting_[item] = true;
    waiting_.push_back(item);
  }
}

std::uint32_t Deduction::Agenda::pop() {
  const std::uint32_t item = waiting_.front();
  waiting_.pop_front();
  is_waiting_[item] = false;
  return item;
}

Deduction::Deduction(const InstanceGraph& graph)
    : graph_(graph),
      effort_(graph.setting().effort),
      node_count_(static_cast<std::uint32_t>(graph.nodes().size())),
      trail_(graph),
      forwards_(node_count_ + graph.instances().size()),
      backwards_(node_count_ + graph.instances().size()) {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> supports;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> users;
  const auto add_uses = [&](Literals literals, std::uint32_t item) {
    std::ranges::for_each(literals, [&](Literal literal) { users.emplace_back(literal.variable(), item); });
  };
  for (InstanceId instance = 0; instance < graph.instances().size(); ++instance) {
    add_uses(graph.heads(instance), item_of(instance));
    add_uses(graph.body(instance), item_of(instance));
    std::ranges::for_each(graph.heads(instance),
                          [&](Literal head) { supports.emplace_back(head.variable(), instance); });
    schedule(item_of(instance));
  }
  const SymbolTable& symbols = graph.setting().symbols;
  for (Node node = 1; node < node_count_; ++node) {
    const Proposition& proposition = graph.nodes()[node];
    if (proposition.kind == Proposition::Kind::kAggregate) {
      for (const auto& conditions : graph.aggregate(node).conditions) {
        std::ranges::for_each(conditions, [&](Literals conjunction) { add_uses(conjunction, node); });
      }
    } else if (proposition.kind == Proposition::Kind::kSource) {
      std::ranges::for_each(*graph.source(node).read, [&](Node atom) { users.emplace_back(atom, node); });
    } else if (proposition.status == Status::kImpossible) {
      trail_.add({node, false}, {Cause::Kind::kImpossible});
    } else if (const auto* kind = grounder::constraint_kind(symbols.text(symbols.name(proposition.atom)))) {
      other_constraints_[kind].push_back(node);
    }
    schedule(node);
  }
  supports_ = {node_count_, supports};
  users_ = {node_count_, users};
}

void Deduction::give(const std::function<bool(Symbol)>& is_chosen) {
  for (Node node = 1; node < node_count_; ++node) {
    if (const Proposition& fact = graph_.nodes()[node]; fact.is_given && is_chosen(fact.atom)) {
      trail_.add(Literal::positive(node), {});
    }
  }
}

void Deduction::confine_to(const std::set<Location>& rules) {
  const auto is_certain = [&](Literal head) { return graph_[head].status == Status::kCertain; };
  for (InstanceId instance = 0; instance < graph_.instances().size(); ++instance) {
    const Location rule = graph_.instances()[instance].schema->location;
    if (rule.is_known() && !rules.contains(rule) &&
        std::ranges::none_of(graph_.heads(instance), is_certain)) {
      is_excluded_.resize(graph_.instances().size());
      is_excluded_[instance] = true;
    }
  }
}

std::vector<InstanceId> Deduction::instances_with(Node node) const {
  std::vector<InstanceId> instances;
  for (const std::uint32_t item : users_[node]) {
    if (item >= node_count_) {
      instances.push_back(item - node_count_);
    }
  }
  return instances;
}

void Deduction::follow(const std::function<bool(Symbol)>& is_in_answer_set) {
  follows_answer_set_ = true;
  for (Node node = 1; node < node_count_; ++node) {
    const Proposition& proposition = graph_.nodes()[node];
    if (proposition.kind == Proposition::Kind::kAtom &&
        (!is_in_answer_set(proposition.atom) || graph_.setting().atoms.is_free(proposition.atom))) {
      trail_.add({node, is_in_answer_set(proposition.atom)}, {});
    }
  }
}

void Deduction::schedule(std::uint32_t item) {
  forwards_.push(item);
  backwards_.push(item);
}

void Deduction::schedule_news() {
  for (; scheduled_ < trail_.now(); ++scheduled_) {
    const Node node = trail_.entries()[scheduled_].literal.variable();
    effort_.spend(1 + users_[node].size() / 4);
    schedule(node);
    std::ranges::for_each(users_[node], [&](std::uint32_t item) { schedule(item); });
  }
}

bool Deduction::propagate(Direction direction, bool checks_loops) {
  // Looking for loops takes a pass over the whole graph, so it is done before the first step back, and last.
  bool has_checked_loops = !checks_loops;
  while (!trail_.conflict()) {
    schedule_news();
    if (!forwards_.is_empty()) {
      visit(forwards_.pop(), Direction::kForwards);
    } else if (has_checked_loops && direction == Direction::kBoth && !backwards_.is_empty()) {
      step_back();
    } else if (checks_loops && !rule_out_clashes() && !rule_out_loops()) {
      if (std::exchange(has_checked_loops, true)) {
        break;
      }
    } else if (!checks_loops) {
      break;
    }
  }
  return !trail_.conflict();
}

// A person applies a constraint to all of its instances before going on.
void Deduction::step_back() {
  const auto schema_of = [&](std::uint32_t item) {
    return item < node_count_ ? nullptr : graph_.instances()[item - node_count_].schema;
  };
  const Schema* const schema = schema_of(backwards_.next());
  do {
    visit(backwards_.pop(), Direction::kBoth);
  } while (schema != nullptr && !backwards_.is_empty() && schema_of(backwards_.next()) == schema);
}

void Deduction::return_to(Trail::Time time) {
  trail_.return_to(time);
  scheduled_ = time;
  for (Agenda* agenda : {&forwards_, &backwards_}) {
    while (!agenda->is_empty()) {
      agenda->pop();
    }
  }
}

void Deduction::visit(std::uint32_t item, Direction direction) {
  effort_.spend(1);
  if (item >= node_count_) {
    visit_instance(item - node_count_, direction);
    return;
  }
  const Proposition::Kind kind = graph_.nodes()[item].kind;
  if (kind == Proposition::Kind::kAtom) {
    visit_atom(item, direction);
  } else if (kind == Proposition::Kind::kAggregate) {
    visit_aggregate(item, direction);
  } else if (kind == Proposition::Kind::kSource && direction == Direction::kForwards) {
    visit_source(item);
  }
}

// An instance is satisfied if a literal of its body is false, or a head is true.
void Deduction::visit_instance(InstanceId instance, Direction direction) {
  if (!may_use(instance)) {
    return;
  }
  const Literals heads = graph_.heads(instance);
  const Literals body = graph_.body(instance);
  if (trail_.blocker(body)) {
    std::ranges::for_each(heads, [&](Literal head) { schedule(head.variable()); });
    return;
  }
  const Cause cause{Cause::Kind::kRule, instance};
  const auto is_open = [&](Literal literal) { return trail_.is_open(literal); };
  const bool is_body_true = std::ranges::none_of(body, is_open);
  if (follows_answer_set_) {
    for (const Literal head : is_body_true ? heads : Literals()) {
      trail_.add(is_open(head) ? head : solver::kTrue, cause);
    }
    return;
  }
  if (std::ranges::any_of(heads, [&](Literal head) { return trail_.holds(head); })) {
    std::ranges::for_each(heads.size() > 1 ? heads : Literals(),
                          [&](Literal head) { schedule(head.variable()); });
    return;
  }
  if (graph_.instances()[instance].is_choice() || (!is_body_true && direction == Direction::kForwards)) {
    return;
  }
  std::optional<Literal> way_out;
  bool has_several = false;
  const auto note = [&](Literal literal) {
    if (is_open(literal)) {
      has_several = has_several || way_out.value_or(literal) != literal;
      way_out = literal;
    }
  };
  std::ranges::for_each(heads, note);
  std::ranges::for_each(body, [&](Literal literal) { note(~literal); });
  if (!has_several && (!way_out || way_out->is_positive() || !graph_[*way_out].is_given)) {
    trail_.add(way_out.value_or(solver::kFalse), cause);
  }
}

void Deduction::visit_atom(Node atom, Direction direction) {
  const Literal literal = Literal::positive(atom);
  if (trail_.holds(~literal) || (direction == Direction::kBoth && !trail_.holds(literal)) ||
      !knows_supports(atom)) {
    return;
  }
  std::optional<InstanceId> only;
  for (const InstanceId instance : supports_[atom]) {
    effort_.spend(1);
    if (!trail_.blocker(instance, atom)) {
      if (only || direction == Direction::kForwards) {
        return;
      }
      only = instance;
    }
  }
  if (!only) {
    trail_.add(~literal, {Cause::Kind::kUnsupported});
    return;
  }
  const Cause cause{Cause::Kind::kOnlySupport, *only, atom};
  for (const Literal part : graph_.body(*only)) {
    trail_.add(graph_[part].is_given ? solver::kTrue : part, cause);
  }
  for (const Literal head : graph_.heads(*only)) {
    trail_.add(head == literal || graph_[head].is_given ? solver::kTrue : ~head, cause);
  }
}

void Deduction::visit_aggregate(Node node, Direction direction) {
  const GroundAggregate& aggregate = graph_.aggregate(node);
  const Tally& tally = aggregate.tally;
  const Literal literal = Literal::positive(node);
  if (aggregate.written->is_opaque || (direction == Direction::kBoth && trail_.is_open(literal))) {
    return;
  }
  effort_.spend(aggregate.conditions.size() / 2);
  std::vector<Truth> tuples = tuple_truths(aggregate, [&](Literal part) { return trail_.holds(part); });
  const Span span = tally.span(tuples);
  if (const Truth truth = tally.truth(span); truth != Truth::kUnknown) {
    trail_.add(literal.with_sign(truth == Truth::kYes), {Cause::Kind::kTally});
    return;
  }
  const Truth wrong = trail_.holds(literal) ? Truth::kNo : Truth::kYes;
  for (std::uint32_t tuple = 0; direction == Direction::kBoth && tally.is_sum() && tuple < tuples.size();
       ++tuple) {
    for (const bool counts : {false, true}) {
      if (tuples[tuple] == Truth::kUnknown && tally.truth(tally.with(span, tuple, !counts)) == wrong) {
        force_tuple(node, tuple, counts);
      }
    }
  }
}

void Deduction::force_tuple(Node node, std::uint32_t tuple, bool counts) {
  const auto& conditions = graph_.aggregate(node).conditions[tuple];
  const auto is_alive = [&](Literals conjunction) { return !trail_.blocker(conjunction); };
  const auto is_open = [&](Literal literal) { return trail_.is_open(literal); };
  const auto conclude = [&](Literal literal) {
    if (is_open(literal) && !graph_[literal].is_given) {
      trail_.add(literal, {counts ? Cause::Kind::kTupleOn : Cause::Kind::kTupleOff, node, tuple});
    }
  };
  if (counts && std::ranges::count_if(conditions, is_alive) == 1) {
    std::ranges::for_each(*std::ranges::find_if(conditions, is_alive), conclude);
  }
  for (const std::vector<Literal>& conjunction : conditions) {
    if (!counts && is_alive(conjunction) && std::ranges::count_if(conjunction, is_open) == 1) {
      conclude(~*std::ranges::find_if(conjunction, is_open));
    }
  }
}

void Deduction::visit_source(Node node) {
  const Literal literal = Literal::positive(node);
  for (const Literal known : {literal, ~literal}) {
    if (trail_.holds(known) && trail_.entries()[trail_.time_of(known)].cause.kind == Cause::Kind::kSource) {
      return;
    }
  }
  if (std::optional<SourceAnswer> answer = call_source(node, trail_)) {
    answers_.push_back(std::move(*answer));
    trail_.add(literal.with_sign(answers_.back().holds),
               {Cause::Kind::kSource, static_cast<std::uint32_t>(answers_.size() - 1)});
  }
}

// A clash of instances that all hold is a contradiction, and makes any other superfluous.
bool Deduction::rule_out_clashes() {
  std::vector<std::vector<Node>> clashes;
  for (const auto& [kind, nodes] : other_constraints_) {
    std::vector<Symbol> atoms;
    std::vector<bool> is_in_force;
    for (const Node node : nodes) {
      atoms.push_back(graph_.nodes()[node].atom);
      is_in_force.push_back(trail_.holds({node, true}));
    }
    effort_.spend(nodes.size());
    const auto clash_of =
        kind->clash_finder(atoms, is_in_force, graph_.setting().symbols, [&] { effort_.spend(1); });
    for (std::size_t last = 0; last < nodes.size(); ++last) {
      const auto positions =
          trail_.holds({nodes[last], false}) ? grounder::ConstraintKind::Clash() : clash_of(last);
      std::vector<Node> clash;
      for (const std::size_t position : positions) {
        clash.push_back(nodes[position]);
      }
      if (!clash.empty() && is_in_force[last]) {
        rule_out_last_of(std::move(clash));
        return true;
      }
      if (!clash.empty()) {
        clashes.push_back(std::move(clash));
      }
    }
  }
  std::ranges::for_each(clashes, [&](const std::vector<Node>& clash) { rule_out_last_of(clash); });
  return !clashes.empty();
}

void Deduction::rule_out_last_of(std::vector<Node> clash) {
  trail_.add({clash.back(), false}, {Cause::Kind::kClash, static_cast<std::uint32_t>(loops_.size())});
  loops_.push_back(std::move(clash));
}

bool Deduction::rule_out_loops() {
  effort_.spend(graph_.instances().size());
  const std::size_t before = loops_.size();
  for (std::vector<Node>& loop : find_unfounded_loops(trail_)) {
    if (!is_excluded_.empty() &&
        !std::ranges::all_of(loop, [&](Node atom) { return knows_supports(atom); })) {
      continue;
    }
    for (const Node atom : loop) {
      trail_.add({atom, false}, {Cause::Kind::kLoop, static_cast<std::uint32_t>(loops_.size())});
    }
    loops_.push_back(std::move(loop));
  }
  return loops_.size() > before;
}

}  // namespace hexane::analysis::steps
