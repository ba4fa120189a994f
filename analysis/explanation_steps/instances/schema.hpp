#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "grounder/constraints/constraint.hpp"
#include "grounder/syntax/ast.hpp"
#include "hex/sources/registry.hpp"

/// The grounder rewrites rules for speed, and simplifies facts away. An argument must quote a rule as the
/// user wrote it, so it keeps these schemas, and has the grounder's join find their instances.
namespace hexane::analysis::steps {

using grounder::Comparison;
using grounder::Location;
using grounder::Signature;
using grounder::Symbol;
using grounder::SymbolTable;
using grounder::ast::Sign;

/// The number of a variable in its statement.
using Slot = std::uint32_t;
/// By slot. A variable that is not bound has no term.
using Bindings = std::vector<Symbol>;

/// Arithmetic under an atom or a function is replaced by a slot and an equation. So the arguments of these
/// can be matched without computing.
struct Expression {
  enum class Kind : std::uint8_t { kValue, kSlot, kFunction, kOperation };

  Kind kind = Kind::kValue;
  grounder::Operator operation = grounder::Operator::kAdd;
  Slot slot = 0;
  grounder::Name name{};
  Symbol value;
  std::vector<Expression> arguments;
};

struct AtomSchema {
  Signature predicate;
  std::vector<Expression> arguments;
};

struct Aggregate;

struct SourceAtom {
  grounder::SourceUse use{};
  grounder::Name source{};
  std::optional<grounder::ast::Query> query;
  std::vector<Expression> inputs;
  std::vector<Expression> outputs;
};

/// One part of a body or a condition.
struct Goal {
  enum class Kind : std::uint8_t {
    kAtom,
    kComparison,  ///< of two `terms`
    kRange,       ///< the first of three `terms` lies between the other two
    kCall,        ///< the first of the `terms` is a value of the function `called` for the others
    kAggregate,
    kSource,
  };

  bool is_positive_atom() const { return kind == Kind::kAtom && sign == Sign::kPositive; }

  Kind kind = Kind::kAtom;
  Sign sign = Sign::kPositive;
  Comparison comparison = Comparison::kEqual;
  /// Whether it only gives a value to a slot that the user did not write.
  bool is_hidden = false;
  AtomSchema atom;
  std::vector<Expression> terms;
  grounder::Name called{};
  std::shared_ptr<const Aggregate> aggregate;
  std::shared_ptr<const SourceAtom> source;
};

/// All that speaks of many atoms at once is a count or another aggregate here.
struct Aggregate {
  /// How the user wrote it.
  enum class Form : std::uint8_t {
    kAggregate,
    kSet,          ///< `1 { a : c }`
    kConditional,  ///< `a : c` in a body: no element has the condition without the literal
    kSome,         ///< `p(_)` under `not`: at least one element holds
    kDisjunction,  ///< `a : c; b` in a head: at least one element holds
  };
  struct Element {
    std::vector<Expression> tuple;
    std::vector<Goal> goals;
    /// For printing: so many of the goals are the condition, and these stand before its colon.
    std::size_t condition_size = 0;
    std::vector<Goal> literal;
  };
  struct Guard {
    Comparison comparison = Comparison::kEqual;
    Expression bound;
  };

  Form form = Form::kAggregate;
  grounder::ast::Aggregate::Function function = grounder::ast::Aggregate::Function::kCount;
  std::vector<Element> elements;
  std::vector<Guard> guards;
  /// The variables that the elements share with the rest of the rule.
  std::vector<Slot> outer_slots;
  /// Whether its meaning is one that the elements do not capture. Nothing is concluded from it then.
  bool is_opaque = false;
};

/// What a slot is called where it has no value.
struct SlotName {
  /// Empty for `_`, and for a slot that stands for a term.
  grounder::Name variable{};
  /// That term, or the two ends of an interval.
  std::vector<Expression> written;
};

/// A rule, or a part of one. A choice has one schema for each of its elements, and one for its bounds.
struct Schema {
  enum class Kind : std::uint8_t {
    kRule,     ///< `heads` is a disjunction; a constraint has none
    kElement,  ///< the body and the element's condition allow the one head
    kBounds,   ///< a constraint whose last goal says that the head's bounds are missed
  };

  bool is_constraint() const { return heads.empty(); }

  Kind kind = Kind::kRule;
  /// For a statement such as `#edge (U,V) : body.`, which counts as a rule for the atom `#edge(U,V)`.
  const grounder::ConstraintKind* other_constraint = nullptr;
  std::uint32_t step = 0;
  Location location;
  std::vector<AtomSchema> heads;
  std::vector<Goal> goals;
  /// So many goals come from the statement's body, and so many slots are not local to its head.
  std::size_t body_size = 0;
  Slot body_slots = 0;
  std::shared_ptr<const std::vector<SlotName>> slots;
  /// Of an element, if its head has bounds.
  const Schema* bounds = nullptr;
};

/// The rules of a program, with their pools expanded and their constants replaced.
class Schemas {
 public:
  struct Head {
    const Schema* schema;
    const AtomSchema* atom;
  };

  /// `given` are the predicates that have facts.
  Schemas(const grounder::ast::Program& program, const std::set<Signature>& given,
          hex::SourceRegistry& sources);

  const std::deque<Schema>& all() const { return schemas_; }
  const std::vector<Head>& heads_of(Signature predicate) const;
  bool has_facts(Signature predicate) const { return given_.contains(predicate); }
  /// Those that have a rule or a fact.
  const std::set<Signature>& defined() const { return defined_; }

 private:
  std::deque<Schema> schemas_;
  std::map<Signature, std::vector<Head>> heads_;
  std::set<Signature> given_;
  std::set<Signature> defined_;
  std::vector<Head> none_;
};

}  // namespace hexane::analysis::steps
