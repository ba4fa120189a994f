#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "grounder/symbols/arithmetic.hpp"
#include "grounder/syntax/source_files.hpp"

/// A node's `location` is where a message points, such as the operator of a sum, and its `extent` is all its
/// text. A node that a pass has made up has an empty extent.
namespace hexane::grounder::ast {

struct Term {
  enum class Kind : std::uint8_t {
    kValue,      ///< `value`
    kVariable,   ///< `name`
    kAnonymous,  ///< `_`
    kFunction,   ///< `name(arguments)`
    kOperation,  ///< `operation` on one or two `arguments`
    kInterval,   ///< `arguments[0]..arguments[1]`
    kPool,       ///< `arguments[0]; arguments[1]; ...`
    kCall,       ///< `@name(arguments)`
  };

  static Term of(Symbol value, Location location) { return {.value = value, .location = location}; }

  static Term variable(Name name) { return {.kind = Kind::kVariable, .name = name}; }
  static Term atom(Signature signature, std::vector<Term> arguments) {
    Term positive{.kind = Kind::kFunction, .name = signature.name, .arguments = std::move(arguments)};
    if (!signature.is_negated) {
      return positive;
    }
    return {.kind = Kind::kOperation, .operation = Operator::kNegate, .arguments = {std::move(positive)}};
  }

  /// Whether it stands for any number of values.
  bool is_generator() const { return kind == Kind::kInterval || kind == Kind::kCall; }

  Kind kind = Kind::kValue;
  Operator operation = Operator::kAdd;
  /// The longest way down to a leaf.
  std::uint16_t height = 0;
  Name name{};
  Symbol value;
  std::vector<Term> arguments;
  Location location;
  Extent extent;
};

enum class Sign : std::uint8_t { kPositive, kNot, kNotNot };

/// `monotonic p` in `&g[p](X)<monotonic p>`.
struct Property {
  std::string name;
  std::vector<Symbol> arguments;
  Location location;
};

/// What makes an external atom a query: `&brave[subprogram, p, q](a, not b)` has the inputs `p, q, a, b`.
struct Query {
  bool is_brave = false;
  /// The name of a block, or that of a file as a string.
  Symbol subprogram;
  /// Those of the last inputs, which are atoms.
  std::vector<bool> signs;
};

struct ExternalAtom {
  bool is_queried_atom(std::size_t input) const {
    return query && input + query->signs.size() >= inputs.size();
  }

  Sign sign = Sign::kPositive;
  Name source{};
  std::vector<Term> inputs;
  std::vector<Term> outputs;
  std::vector<Property> properties;
  std::optional<Query> query;
  Location location;
  Extent extent;
};

/// An atom, or the comparison of two terms. `#true` and `#false` are comparisons.
struct Literal {
  bool is_atom() const { return terms.size() == 1; }
  bool is_chain() const { return !links.empty(); }
  bool is_positive_atom() const { return is_atom() && sign == Sign::kPositive; }

  /// For a literal that is no positive atom.
  Literal opposite() const {
    if (is_atom()) {
      return {sign == Sign::kNot ? Sign::kNotNot : Sign::kNot, comparison, terms};
    }
    return {sign, grounder::opposite(comparison), terms};
  }

  /// Always positive for a comparison: `not X < Y` is stored as `X >= Y`, except by `statements_as_typed`.
  Sign sign = Sign::kPositive;
  Comparison comparison = Comparison::kEqual;
  std::vector<Term> terms;
  /// Those between the terms of a chain such as `1 < X <= 3`, which keeps its sign. `expand_chains` removes
  /// it.
  std::vector<Comparison> links;
  /// The atom only selects instances, and need not be true. No text can say this.
  bool is_guard = false;
  /// In place of the terms: one external atom in a condition or an aggregate. `name_nested_externals` removes
  /// it.
  std::vector<ExternalAtom> external;
  Extent extent;
};

/// `tuple : literal : condition`, with the parts that its place has.
struct Element {
  std::vector<Term> tuple;
  std::optional<Literal> literal;
  std::vector<Literal> condition;
  Extent extent;
};

/// The aggregate's value is on the left of the comparison.
struct Guard {
  Comparison comparison = Comparison::kEqual;
  Term bound;
};

struct Aggregate {
  enum class Function : std::uint8_t {
    kSet,  ///< `{ literal : condition }`, which counts literals
    kCount,
    kSum,
    kSumPlus,
    kMin,
    kMax,
    /// A theory atom, until `TheoryLowering` has replaced it. The bound of its first guard is its name. That
    /// of the second, if it has one, is the operator after its braces as a function of the term there.
    kTheory,
    /// The elements of a theory atom as one term. The conditions must be facts, or else may be any.
    kList,
    kOpenList,
  };
  static bool is_list(Function function) {
    return function == Function::kList || function == Function::kOpenList;
  }
  /// Whether it stands for an assignment `C = #sum { ... }` with comparisons such as `2*C + 1 < B`. Each
  /// bound is then a tuple such as `(2,1,B)`.
  enum class Total : std::uint8_t {
    kNone,
    kDirect,
    /// Also, it is found possible or certain in just the cases in which the assignment would be.
    kFaithful,
  };

  Sign sign = Sign::kPositive;
  Function function = Function::kSet;
  std::vector<Element> elements;
  std::vector<Guard> guards;
  Location location;
  Total total = Total::kNone;
  Extent extent;
};

/// The order in which its parts were written is that of their extents.
struct Body {
  bool is_empty() const {
    return literals.empty() && conditionals.empty() && aggregates.empty() && externals.empty();
  }

  std::vector<Literal> literals;
  std::vector<Element> conditionals;
  std::vector<Aggregate> aggregates;
  std::vector<ExternalAtom> externals;
};

/// The step of every statement in an ordinary program.
inline constexpr std::uint32_t kLastStep = ~0U;

struct Statement {
  enum class Kind : std::uint8_t {
    kRule,           ///< `head` is a disjunction; a constraint has none
    kAggregateRule,  ///< `aggregate` is the head
    kWeak,           ///< `terms` are the weight, the priority and the rest of the tuple
    kDlvWeak,        ///< `terms` are the weight and the priority; each ground instance counts
    kShow,           ///< `terms` is the term to show, or else `head` is an atom to show as a term
    kExternal,       ///< `terms` is the atom's value
    kHeuristic,      ///< `terms` are the value, the priority and the modifier
    kProject,
    kOtherConstraint,  ///< `terms` is one such as `#edge(U,V)`, whose name is the keyword of a
                       ///< `ConstraintKind`
  };

  bool is_weak() const { return kind == Kind::kWeak || kind == Kind::kDlvWeak; }
  /// Whether it can change which answer sets there are.
  bool is_rule() const {
    return kind == Kind::kRule || kind == Kind::kAggregateRule || kind == Kind::kExternal ||
           kind == Kind::kOtherConstraint;
  }
  /// Whether it is a rule without an atom to derive.
  bool is_constraint() const {
    return kind == Kind::kRule && std::ranges::none_of(head, [](const Element& element) {
             return element.literal.value().is_positive_atom();
           });
  }
  /// Whether it is one atom and nothing else. That may stand for many facts, as `p(1..9).` does.
  bool is_fact() const {
    return kind == Kind::kRule && head.size() == 1 && head[0].condition.empty() && body.is_empty() &&
           head[0].literal.value().is_positive_atom();
  }

  Kind kind = Kind::kRule;
  /// It is grounded after the statements of lower steps, which cannot see its atoms.
  std::uint32_t step = kLastStep;
  /// For `#external`, `#heuristic` and `#project`, one element: the atom.
  std::vector<Element> head;
  std::optional<Aggregate> aggregate;
  std::vector<Term> terms;
  Body body;
  Location location;
  /// Of `#minimize`, each element is a statement, and has only its own text.
  Extent extent;
};

struct Fact {
  Symbol atom;
  Location location;
};

struct ConstantDefinition {
  /// A definition replaces those of lower ranks.
  enum class Rank : std::uint8_t { kDefault, kOverride, kCommandLine };

  Name name{};
  Term value;
  Rank rank = Rank::kDefault;
  Location location;
};

/// `#theory name { ... }.`
struct Theory {
  enum class Place : std::uint8_t { kHead, kBody, kAny, kDirective };
  struct Operator {
    Name name{};
    std::uint32_t priority = 0;
    bool is_unary = false;
    bool groups_right = false;
  };
  struct Atom {
    Signature signature;
    /// Each names a kind of `terms`.
    Name element_terms{};
    Name guard_terms{};
    std::vector<Name> comparisons;
    Place place = Place::kAny;
    Location location;
  };

  std::map<Name, std::vector<Operator>> terms;
  std::vector<Atom> atoms;
  Location location;
  Extent extent;
};

struct Subprogram;

/// What follows one `#program name(parameters).`, unless that is `base`.
struct Part {
  Name name{};
  std::vector<Name> parameters;
  std::vector<Fact> facts;
  std::vector<Statement> statements;
};

/// `#script (python) ... #end.`
struct Script {
  std::string code;
  /// Of the code's first character.
  Location location;
  Location directive;
  std::string language;
};

struct Program {
  /// The facts that need no evaluation. Most of a large input is these, so they skip the syntax tree.
  std::vector<Fact> facts;
  std::vector<Statement> statements;
  std::vector<ConstantDefinition> constants;
  /// Without a value, all predicates are shown.
  std::optional<std::vector<Signature>> shown;
  std::optional<std::vector<Signature>> projected;
  /// Those of `#defined`.
  std::vector<Signature> defined;
  std::vector<Theory> theories;
  std::vector<Subprogram> subprograms;
  /// Only solving in steps grounds these.
  std::deque<Part> parts;
  /// Of `#include <incmode>.`
  std::optional<Location> incmode;
  std::vector<Script> scripts;
  /// Of the first, until `expand_higher_order_atoms` has replaced them all.
  std::optional<Location> higher_order_atom;
  /// `l1, ..., ln?` as the `#show` statement for a tuple of its positive atoms.
  std::optional<Statement> query;
  /// If the statements have several steps: that from which on an atom is there, if it is given as a fact.
  std::map<Symbol, std::uint32_t> births;
  /// A file that is ground already. It takes the place of all else.
  std::optional<std::uint32_t> aspif_file;
  /// The same for a formula in DIMACS.
  std::optional<std::uint32_t> dimacs_file;
};

/// `#subprogram name. ... #end.`
struct Subprogram {
  Name name{};
  Location location;
  Program program;
};

inline constexpr std::string_view kHigherOrderLimit =
    "the name of an atom starts with a lower-case letter; a variable can take its place only outside "
    "subprograms";

/// `#maxint` is a constant of this name.
inline constexpr std::string_view kMaxIntName = "#maxint";

}  // namespace hexane::grounder::ast
