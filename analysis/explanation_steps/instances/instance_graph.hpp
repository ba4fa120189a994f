#pragma once

#include <deque>
#include <map>
#include <vector>

#include "analysis/explanation_steps/instances/matcher.hpp"
#include "solver/core/literal.hpp"
#include "solver/support/jagged_array.hpp"

namespace hexane::analysis::steps {

using solver::Literal;
using solver::Literals;
/// An atom, an aggregate or an external atom of the graph. Node 0 is true.
using Node = solver::Variable;
using InstanceId = std::uint32_t;

struct Proposition {
  enum class Kind : std::uint8_t { kTrue, kAtom, kAggregate, kSource };

  Kind kind = Kind::kTrue;
  Status status = Status::kPossible;
  bool is_given = false;
  /// Whether the graph has every instance that could derive the atom, and it needs one.
  bool has_all_supports = false;
  /// Its number among the aggregates or the external atoms.
  std::uint32_t index = 0;
  Symbol atom;
};

struct Instance {
  bool is_choice() const { return schema->kind == Schema::Kind::kElement; }

  const Schema* schema;
  Row values;
  /// The positive atoms are the first literals of its body.
  std::uint32_t positive_count;
};

struct GroundAggregate {
  const Aggregate* written;
  /// The first rule that has it, and the values there.
  const Schema* schema;
  Bindings bindings;
  Tally tally;
  /// By tuple: the conjunctions that make it count.
  std::vector<std::vector<std::vector<Literal>>> conditions;
};

struct GroundSource {
  const SourceAtom* written;
  const Schema* schema;
  std::vector<Symbol> inputs;
  std::vector<Symbol> outputs;
  /// The atoms of its input predicates.
  const std::vector<Node>* read;
};

/// Ground instances of the user's rules, with nothing simplified away. It grows on demand, and any part of it
/// allows sound conclusions. Growing spends effort.
class InstanceGraph {
 public:
  explicit InstanceGraph(Setting& setting) : setting_(setting), nodes_(1) {}

  Node add_atom(Symbol atom);
  /// Adds the instances of a schema. With `goal` and `atom`, those in which the one is the other.
  void add_instances(const Schema& schema, const Goal* goal = nullptr, Symbol atom = {});
  /// Adds those in which all guessed positive atoms but one are among `true_atoms`, as the search does for a
  /// constraint that is kept back.
  void add_urgent_instances(const Schema& schema, const std::map<Signature, std::vector<Symbol>>& true_atoms);
  /// Adds the instances that could derive the atoms so far, and so on for the atoms of these.
  /// `is_wanted` picks the atoms.
  void add_supports(const std::function<bool(const Proposition&)>& is_wanted);

  Setting& setting() const { return setting_; }
  const std::vector<Proposition>& nodes() const { return nodes_; }
  const Proposition& operator[](Literal literal) const { return nodes_[literal.variable()]; }
  const std::vector<Instance>& instances() const { return instances_; }
  Literals heads(InstanceId instance) const { return heads_[instance]; }
  Literals body(InstanceId instance) const { return bodies_[instance]; }
  Bindings bindings(InstanceId instance) const;
  const GroundAggregate& aggregate(Node node) const { return aggregates_[nodes_[node].index]; }
  const GroundSource& source(Node node) const { return sources_[nodes_[node].index]; }

 private:
  void add_supports_of(Node atom);
  void add_matches(const Schema& schema, Bindings& bindings, Matcher::Strictness strictness);
  void add_instance(const Schema& schema, Bindings& bindings);
  /// Returns how many of them are positive atoms.
  std::uint32_t add_literals(std::span<const Goal> goals, const Schema& schema, Bindings& bindings,
                             std::vector<Literal>& literals);
  Node add_atom(const AtomSchema& atom, const Bindings& bindings);
  Node add_aggregate(const Aggregate& aggregate, const Schema& schema, Bindings& bindings);
  Node add_source(const SourceAtom& source, const Schema& schema, const Bindings& bindings);
  const std::vector<Node>& add_atoms_named(const std::set<grounder::Name>& names);
  Node add_node(Proposition proposition);

  Setting& setting_;
  std::vector<Proposition> nodes_;
  std::vector<Instance> instances_;
  solver::JaggedArray<Literal> heads_;
  solver::JaggedArray<Literal> bodies_;
  std::deque<GroundAggregate> aggregates_;
  std::deque<GroundSource> sources_;

  grounder::TupleSet atoms_{1};
  std::vector<Node> atom_nodes_;  // by row of `atoms_`
  std::map<const Schema*, grounder::TupleSet> values_;
  std::map<std::pair<const void*, Terms>, Node> compound_nodes_;
  std::map<std::set<grounder::Name>, std::vector<Node>> atoms_by_names_;
  Node next_to_support_ = 1;
};

}  // namespace hexane::analysis::steps
