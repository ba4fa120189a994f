#pragma once

#include <boost/container/flat_map.hpp>
#include <boost/container/small_vector.hpp>

#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "grounder/rule_list.hpp"
#include "grounder/source_access.hpp"

namespace hexane::grounder {

// A flat program has only simple rules: no nested terms, and nothing in a body but atoms and built-ins.
// All else is a construct, which talks to these rules through auxiliary predicates.

/// Holds the value of a variable, a subterm or a constant.
using Register = std::uint32_t;
using Registers = boost::container::small_vector<Register, 4>;
using PredicateId = std::uint32_t;

struct Goal {
  enum class Kind : std::uint8_t {
    kAtom,       ///< sign predicate(operands...)
    kCompare,    ///< operands[0] comparison operands[1]
    kOperation,  ///< operands[0] = operands[1] operation operands[2]
    kFunction,   ///< operands[0] = name(operands[1]...)
    kRange,      ///< operands[0] is in operands[1]..operands[2]
    kCall,       ///< operands[0] is a value of @name(operands[1]...)
  };

  /// See gaps.hpp.
  struct Gap {
    std::uint32_t column = 0;
    Register limit = 0;
    bool is_upward = true;
  };

  bool is_positive_atom() const { return kind == Kind::kAtom && sign == ast::Sign::kPositive; }

  Kind kind = Kind::kAtom;
  ast::Sign sign = ast::Sign::kPositive;
  Comparison comparison = Comparison::kEqual;
  Operator operation = Operator::kAdd;
  /// The atom selects instances, but does not appear in them.
  bool is_guard = false;
  /// The operation is there only to fail on a weight that is no integer.
  bool tests_weight = false;
  PredicateId predicate = 0;
  Name name{};
  Registers operands;
  Location location;
  std::optional<Gap> gap;
};

struct FlatAtom {
  PredicateId predicate = 0;
  Registers arguments;
};

enum class HeadKind : std::uint8_t {
  kDisjunction,
  kChoice,
  /// The head is a fact whenever the body may hold.
  kDomain,
  /// The head may be true whenever the body may hold, but gets its rule elsewhere.
  kDeclaration,
  /// The same for an `#external`, which may get no rule at all.
  kExternal,
  /// The head is read only once it has all its bodies, so a lone body literal can stand in for it.
  kAlias,
  /// Nothing is derived. A `MatchSink` reads the registers, and the one head atom lists those that it needs.
  kMatch,
};

struct FlatRule {
  /// Where the numbers of a weak constraint or a `#heuristic` are written.
  struct Weighing {
    bool is_advice = false;
    Location weight;
    Location priority;
  };

  /// The constants have their values, and the other registers none.
  std::vector<Symbol> registers;
  /// These get a value before each join.
  Registers given;
  std::vector<Goal> body;
  HeadKind kind = HeadKind::kDisjunction;
  boost::container::small_vector<FlatAtom, 1> head;
  Origin origin = kNoOrigin;
  std::optional<Weighing> weighing;
};

/// The arguments of an atom of the rule, with no value in the place of a variable.
inline std::vector<Symbol> constants_of(const Goal& atom, const FlatRule& rule) {
  std::vector<Symbol> constants;
  constants.reserve(atom.operands.size());
  for (const Register operand : atom.operands) {
    constants.push_back(rule.registers[operand]);
  }
  return constants;
}

/// A part of a rule that needs many rows at once.
///
/// A row of `asked` requests an instance. Its first columns, the key, name the instance's group, which the
/// construct enters into `groups`. Its `rules` then find the group's parts, in rows that start with the key.
/// A row of `result` starts with an asked row, and its literal is the instance, sign included.
struct Construct {
  /// Asked for: key, bounds. An assignment has no bounds, and its results end with the value.
  struct Aggregate {
    ast::Aggregate::Function function{};
    /// Key, tuple.
    PredicateId elements = 0;
    std::vector<Comparison> comparisons;
    bool is_assignment = false;
    ast::Aggregate::Total total = ast::Aggregate::Total::kNone;
  };
  /// `literal : condition` in a body.
  struct Conditional {
    /// Both have the key and the variables that the literal and the condition share.
    PredicateId premises = 0;
    PredicateId conclusions = 0;
  };
  /// A head with conditions. The literal of an asked row is the rule's body; there is no result.
  struct Disjunction {
    /// Key, a term that names the disjunct.
    PredicateId premises = 0;
    /// The same, and one of its atoms as a term.
    PredicateId conclusions = 0;
  };
  /// The key is the inputs. Results end with the outputs, and so do asked rows unless it generates them.
  struct External {
    Name source{};
    SourceAccess::Description description;
    bool generates = false;
    /// The names of the input predicates, or no value if a variable picks one.
    std::optional<std::vector<Name>> predicate_names;
  };

  PredicateId asked = 0;
  PredicateId groups = 0;
  PredicateId result = 0;
  std::vector<FlatRule> rules;
  ast::Sign sign = ast::Sign::kPositive;
  Origin origin = kNoOrigin;
  Location location;
  std::variant<Aggregate, Conditional, Disjunction, External> detail = Aggregate();
};

/// Directives are rules for auxiliary predicates with these columns.
enum class Directive : std::uint8_t {
  kShow,        ///< term
  kCost,        ///< weight, priority, terms...
  kExternal,    ///< atom, value, origin
  kHeuristic,   ///< atom, value, priority, modifier
  kProject,     ///< atom
  kConstraint,  ///< atom, origin
};

struct FlatProgram {
  struct Predicate {
    Signature signature;
    bool is_auxiliary = false;
    bool is_in_use = false;
    /// No statement but a plain fact has named it.
    bool is_only_given = true;
  };

  PredicateId predicate(Signature signature, bool is_for_fact = false) {
    const auto [entry, is_new] = named.try_emplace(signature, static_cast<PredicateId>(predicates.size()));
    if (is_new) {
      predicates.push_back({signature, false});
    }
    predicates[entry->second].is_only_given &= is_for_fact;
    return use(entry->second);
  }

  PredicateId auxiliary(std::size_t arity) {
    const Predicate predicate{{.arity = static_cast<std::uint32_t>(arity)}, true};
    if (spare.empty()) {
      predicates.push_back(predicate);
      return use(static_cast<PredicateId>(predicates.size() - 1));
    }
    reused.push_back(spare.back());
    spare.pop_back();
    predicates[reused.back()] = predicate;
    return use(reused.back());
  }

  PredicateId directive(Directive kind, std::size_t arity) {
    const auto [entry, is_new] = directives.try_emplace({kind, arity});
    return is_new ? entry->second = auxiliary(arity) : use(entry->second);
  }

  PredicateId use(PredicateId id) {
    if (!std::exchange(predicates[id].is_in_use, true)) {
      in_use.push_back(id);
    }
    return id;
  }

  std::vector<Predicate> predicates;
  /// Those that the current step has named. It looks at no others, so its time does not grow with the
  /// program.
  std::vector<PredicateId> in_use;
  std::map<Signature, PredicateId> named;
  boost::container::flat_map<std::pair<Directive, std::size_t>, PredicateId> directives;
  std::vector<FlatRule> rules;
  std::vector<Construct> constructs;
  /// Auxiliary predicates that earlier steps are done with, and those of them that have a new job.
  std::vector<PredicateId> spare;
  std::vector<PredicateId> reused;
  std::int64_t dlv_weak_constraints = 0;
};

}  // namespace hexane::grounder
