#include "analysis/explanation_steps/instances/instance_graph.hpp"

#include <algorithm>

namespace hexane::analysis::steps {

namespace {

/// Storing an instance takes about as long as so many matches.
constexpr std::uint64_t kEffortPerInstance = 8;

void sort_uniquely(std::vector<Literal>& literals) {
  std::ranges::sort(literals);
  literals.erase(std::ranges::unique(literals).begin(), literals.end());
}

}  // namespace

Node InstanceGraph::add_node(Proposition proposition) {
  nodes_.push_back(proposition);
  return static_cast<Node>(nodes_.size() - 1);
}

Node InstanceGraph::add_atom(Symbol atom) {
  const auto [row, is_new] = atoms_.insert({&atom, 1});
  if (is_new) {
    const SymbolTable& symbols = setting_.symbols;
    atom_nodes_.push_back(
        add_node({.kind = Proposition::Kind::kAtom,
                  .status = setting_.atoms.status(symbols.signature(atom), symbols.arguments(atom)),
                  .is_given = setting_.atoms.is_given(atom),
                  .atom = atom}));
  }
  return atom_nodes_[row];
}

Node InstanceGraph::add_atom(const AtomSchema& atom, const Bindings& bindings) {
  return add_atom(
      setting_.symbols.atom(atom.predicate, as_tuple(values_of(atom.arguments, bindings, setting_.symbols))));
}

Bindings InstanceGraph::bindings(InstanceId instance) const {
  const Tuple values = values_.at(instances_[instance].schema)[instances_[instance].values];
  return {values.begin(), values.end()};
}

void InstanceGraph::add_instances(const Schema& schema, const Goal* goal, Symbol atom) {
  Bindings bindings(schema.slots->size());
  Binder binder(bindings, setting_.symbols);
  if (goal == nullptr || binder.unify(goal->atom.arguments, setting_.symbols.arguments(atom))) {
    add_matches(schema, bindings, Matcher::Strictness::kNegation);
  }
}

void InstanceGraph::add_urgent_instances(const Schema& schema,
                                         const std::map<Signature, std::vector<Symbol>>& true_atoms) {
  Bindings bindings(schema.slots->size());
  const auto is_guessed = [&](const Goal& goal) {
    const auto predicate = goal.is_positive_atom() ? setting_.atoms.id_of(goal.atom.predicate) : std::nullopt;
    return predicate && !setting_.atoms.database().relation(*predicate).has_only_facts();
  };
  const std::function<void(std::span<const Goal>, bool)> bind = [&](std::span<const Goal> goals,
                                                                    bool may_skip) {
    const auto next = std::ranges::find_if(goals, is_guessed);
    if (next == goals.end()) {
      add_matches(schema, bindings, Matcher::Strictness::kNegation);
      return;
    }
    const auto found = true_atoms.find(next->atom.predicate);
    for (const Symbol atom : found == true_atoms.end() ? Tuple() : Tuple(found->second)) {
      setting_.effort.spend(1);
      if (Binder binder(bindings, setting_.symbols);
          binder.unify(next->atom.arguments, setting_.symbols.arguments(atom))) {
        bind({next + 1, goals.end()}, may_skip);
      }
    }
    if (may_skip) {
      bind({next + 1, goals.end()}, false);
    }
  };
  bind(schema.goals, true);
}

void InstanceGraph::add_supports(const std::function<bool(const Proposition&)>& is_wanted) {
  // One atom with very many instances must not use up what the others need.
  constexpr std::uint64_t kEffortPerAtom = 1'000'000;
  for (; next_to_support_ < nodes_.size(); ++next_to_support_) {
    setting_.effort.spend(1);
    const Proposition node = nodes_[next_to_support_];
    if (node.kind == Proposition::Kind::kAtom && node.status != Status::kImpossible && is_wanted(node)) {
      const bool is_done = setting_.effort.allows(kEffortPerAtom, [&] { add_supports_of(next_to_support_); });
      nodes_[next_to_support_].has_all_supports =
          is_done && !node.is_given && !setting_.atoms.is_free(node.atom);
    }
  }
}

void InstanceGraph::add_supports_of(Node atom) {
  const Symbol symbol = nodes_[atom].atom;
  for (const auto [schema, head] : setting_.schemas.heads_of(setting_.symbols.signature(symbol))) {
    setting_.effort.spend(1);
    Bindings bindings(schema->slots->size());
    Binder binder(bindings, setting_.symbols);
    if (binder.unify(head->arguments, setting_.symbols.arguments(symbol))) {
      add_matches(*schema, bindings, Matcher::Strictness::kLenient);
    }
  }
}

void InstanceGraph::add_matches(const Schema& schema, Bindings& bindings, Matcher::Strictness strictness) {
  Matcher(setting_, bindings, strictness, [&] {
    add_instance(schema, bindings);
    return true;
  }).match(schema.goals);
}

void InstanceGraph::add_instance(const Schema& schema, Bindings& bindings) {
  grounder::TupleSet& known = values_.try_emplace(&schema, bindings.size()).first->second;
  setting_.effort.spend(1);
  if (known.find(bindings) != grounder::kNoRow) {
    return;
  }
  setting_.effort.spend(kEffortPerInstance + schema.goals.size());
  std::vector<Literal> heads;
  for (const AtomSchema& head : schema.heads) {
    heads.push_back(Literal::positive(add_atom(head, bindings)));
  }
  sort_uniquely(heads);
  // The grounder has seen that this body is false, and a dead end tells better why.
  const auto is_impossible = [&](Literal head) { return (*this)[head].status == Status::kImpossible; };
  if (!heads.empty() && std::ranges::all_of(heads, is_impossible)) {
    return;
  }
  std::vector<Literal> body;
  const std::uint32_t positive_count = add_literals(schema.goals, schema, bindings, body);
  instances_.push_back({&schema, known.insert(bindings).first, positive_count});
  heads_.push_back(heads);
  bodies_.push_back(body);

  if (schema.bounds != nullptr) {
    Bindings of_body(bindings.begin(), bindings.begin() + schema.body_slots);
    of_body.resize(bindings.size());
    add_instance(*schema.bounds, of_body);
  }
}

std::uint32_t InstanceGraph::add_literals(std::span<const Goal> goals, const Schema& schema,
                                          Bindings& bindings, std::vector<Literal>& literals) {
  std::vector<Literal> others;
  for (const Goal& goal : goals) {
    const bool is_positive = goal.sign != Sign::kNot;
    if (goal.kind == Goal::Kind::kAtom) {
      // The rule has never seen such an atom. So under `not` it is no condition, and otherwise this is no
      // instance.
      if (schema.step != grounder::ast::kLastStep &&
          setting_.atoms.birth(goal.atom.predicate, as_tuple(values_of(goal.atom.arguments, bindings,
                                                                       setting_.symbols))) > schema.step) {
        if (!is_positive) {
          continue;
        }
        throw GivenUp();
      }
      (goal.is_positive_atom() ? literals : others).emplace_back(add_atom(goal.atom, bindings), is_positive);
    } else if (goal.aggregate) {
      others.emplace_back(add_aggregate(*goal.aggregate, schema, bindings), is_positive);
    } else if (goal.source) {
      others.emplace_back(add_source(*goal.source, schema, bindings), is_positive);
    }
  }
  sort_uniquely(literals);
  sort_uniquely(others);
  const std::size_t positive_count = literals.size();
  for (const Literal other : others) {
    if (!std::ranges::binary_search(std::span(literals).first(positive_count), other)) {
      literals.push_back(other);
    }
  }
  return static_cast<std::uint32_t>(positive_count);
}

Node InstanceGraph::add_aggregate(const Aggregate& aggregate, const Schema& schema, Bindings& bindings) {
  std::pair<const void*, Terms> key{&aggregate, {}};
  std::ranges::for_each(aggregate.outer_slots, [&](Slot slot) { key.second.push_back(bindings[slot]); });
  for (const Aggregate::Guard& guard : aggregate.guards) {
    key.second.push_back(value_of(guard.bound, bindings, setting_.symbols));
  }
  if (const auto found = compound_nodes_.find(key); found != compound_nodes_.end()) {
    return found->second;
  }
  std::vector<std::vector<std::vector<Literal>>> conditions;
  const auto add_condition = [&](const Aggregate::Element& element, std::size_t tuple) {
    setting_.effort.spend(kEffortPerInstance);
    conditions.resize(std::max(conditions.size(), tuple + 1));
    add_literals(element.goals, schema, bindings, conditions[tuple].emplace_back());
  };
  Tally tally = for_each_element(aggregate, setting_, bindings, Matcher::Strictness::kLenient, add_condition);
  aggregates_.push_back({&aggregate, &schema, bindings, std::move(tally), std::move(conditions)});
  return compound_nodes_[key] = add_node({.kind = Proposition::Kind::kAggregate,
                                          .index = static_cast<std::uint32_t>(aggregates_.size() - 1)});
}

Node InstanceGraph::add_source(const SourceAtom& source, const Schema& schema, const Bindings& bindings) {
  const Terms inputs = values_of(source.inputs, bindings, setting_.symbols);
  const Terms outputs = values_of(source.outputs, bindings, setting_.symbols);
  std::pair<const void*, Terms> key{&source, inputs};
  key.second.insert(key.second.end(), outputs.begin(), outputs.end());
  if (const auto found = compound_nodes_.find(key); found != compound_nodes_.end()) {
    return found->second;
  }
  std::set<grounder::Name> names;
  for (std::size_t position = 0; position < inputs.size(); ++position) {
    if (setting_.sources[source.use].description.is_predicate[position] && inputs[position].is_constant()) {
      names.insert(setting_.symbols.name(inputs[position]));
    }
  }
  const std::vector<Node>& read = add_atoms_named(names);
  setting_.effort.spend(read.size());
  sources_.push_back(
      {&source, &schema, {inputs.begin(), inputs.end()}, {outputs.begin(), outputs.end()}, &read});
  return compound_nodes_[key] = add_node(
             {.kind = Proposition::Kind::kSource, .index = static_cast<std::uint32_t>(sources_.size() - 1)});
}

const std::vector<Node>& InstanceGraph::add_atoms_named(const std::set<grounder::Name>& names) {
  if (!atoms_by_names_.contains(names)) {
    std::vector<Node> atoms;
    for (const Signature predicate : setting_.atoms.predicates()) {
      if (names.contains(predicate.name) && !predicate.is_negated) {
        setting_.atoms.find(predicate, std::vector<Symbol>(predicate.arity)).all_of([&](Tuple arguments) {
          setting_.effort.spend(kEffortPerInstance);
          atoms.push_back(add_atom(setting_.symbols.atom(predicate, arguments)));
          return true;
        });
      }
    }
    atoms_by_names_[names] = std::move(atoms);
  }
  return atoms_by_names_[names];
}

}  // namespace hexane::analysis::steps
