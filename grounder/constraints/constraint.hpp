#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "grounder/rule_list.hpp"
#include "grounder/symbols/symbol_table.hpp"
#include "grounder/syntax/source_files.hpp"

namespace hexane::solver {
class Solver;
}

namespace hexane::grounder {

class ConstraintKind;

/// An instance of a statement `#keyword (terms) : body.` It is *in force* while its condition is true.
struct Constraint {
  const ConstraintKind* kind = nullptr;
  /// `#keyword(terms)`
  Symbol atom;
  Literal condition;
  Origin origin = kNoOrigin;
};

/// Of the integer variables, by name.
using Values = std::map<Symbol, Weight>;
struct NamedValue {
  Symbol name;
  Weight value = 0;
};

/// Keeps one solver from having instances of one kind in force that clash.
class Enforcer {
 public:
  struct Instance {
    Symbol atom;
    /// The solver's.
    Literal condition;
    /// For `solver::Observer::on_clash`.
    std::uint32_t name = 0;
    Location location;
  };

  Enforcer() = default;
  Enforcer(const Enforcer&) = delete;
  Enforcer& operator=(const Enforcer&) = delete;
  virtual ~Enforcer() = default;

  virtual void add(const Instance& instance) = 0;
  /// The step has no more instances.
  virtual void end_step() = 0;
};

/// What is no rule, and yet rejects answer sets: some sets of its instances *clash*, and must not be in force
/// together. A set that contains a clash is a clash too.
///
/// All other code knows only this much. So the parser, the writers, the checks, `explain` and `trace` work
/// for a new kind as soon as `kinds.cpp` lists it.
class ConstraintKind {
 public:
  struct Syntax {
    /// With its `#`. It is empty for a constraint that is kept back, whose "instances" are its literals.
    std::string_view keyword;
    /// What a message calls such statements.
    std::string_view plural;
    std::uint32_t arity = 0;
    /// That of its statement in aspif, which has a number for each term and then the condition.
    std::optional<std::int64_t> aspif_type;
  };
  /// How an explanation or a trace speaks of one clash.
  struct Wording {
    /// "the #edge cycle a → b → a"
    std::string name;
    /// What its last instance would do: "close the cycle a → b → a".
    std::string deed;
    /// The sentence that says it has come about.
    std::string contradiction;
    /// A sentence that may come before it, and the positions of the instances from which that follows.
    std::string lemma;
    std::vector<std::size_t> lemma_uses;
    /// The ground rule that forbids it, if there is one.
    std::string instance;
  };
  /// The positions of its instances.
  using Clash = std::vector<std::size_t>;

  ConstraintKind() = default;
  ConstraintKind(const ConstraintKind&) = delete;
  ConstraintKind& operator=(const ConstraintKind&) = delete;
  virtual ~ConstraintKind() = default;

  virtual Syntax syntax() const = 0;
  /// Throws an `InputError` without a location for an instance that has no meaning. If the instance is a
  /// cost, it returns its priority.
  virtual std::optional<std::int64_t> check(Symbol /*instance*/, const SymbolTable& /*symbols*/) const {
    return {};
  }
  virtual std::unique_ptr<Enforcer> attach(solver::Solver& solver, const SymbolTable& symbols) const = 0;
  /// Whether these instances do not clash. It shares no code with the enforcer, which it checks.
  virtual bool holds(std::span<const Symbol> in_force, const Values& values,
                     const SymbolTable& symbols) const = 0;
  /// Gives a function that takes the position of an instance, and finds a small clash of it with some that
  /// are in force. That instance comes last, and the clash is empty if there is none. It counts its work by
  /// `spend`.
  virtual std::function<Clash(std::size_t)> clash_finder(std::span<const Symbol> instances,
                                                         const std::vector<bool>& is_in_force,
                                                         const SymbolTable& symbols,
                                                         std::function<void()> spend) const = 0;
  virtual Wording describe(std::span<const Symbol> clash, const SymbolTable& symbols) const = 0;
  /// The words that say that one instance is in force.
  virtual std::string describe(Symbol instance, const SymbolTable& symbols) const {
    return symbols.to_string(instance) + " holds";
  }
  /// A sentence that says what the instances of a statement must do.
  virtual std::string_view demand() const = 0;

  Symbol atom(Tuple terms, SymbolTable& symbols) const {
    return symbols.function(symbols.intern(syntax().keyword), terms);
  }
};

std::span<const ConstraintKind* const> constraint_kinds();
/// Null if there is none.
const ConstraintKind* constraint_kind(std::string_view keyword);

}  // namespace hexane::grounder
