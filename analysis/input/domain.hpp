#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "analysis/input/environment.hpp"
#include "grounder/context.hpp"
#include "grounder/ground_program.hpp"
#include "grounder/symbols/tuple_set.hpp"
#include "grounder/syntax/ast.hpp"
#include "hex/sources/registry.hpp"
#include "solver/solver.hpp"

namespace hexane::analysis {

using grounder::Location;
using grounder::Symbol;

/// An atom of the domain is present or absent. The variable is the atom's position in the domain.
using InputLiteral = solver::Literal;
using InputLiterals = std::vector<InputLiteral>;

struct DomainAtom {
  Symbol atom;
  /// Whether it is in the input F.
  bool is_given = false;
  /// Of its fact or `#external` statement, if it has one.
  Location location;

  friend bool operator==(const DomainAtom&, const DomainAtom&) = default;
};

/// The atoms D that may or may not be given as facts.
class Domain {
 public:
  /// An atom that is there already stays as it is.
  void add(const DomainAtom& atom) {
    if (positions_.insert({&atom.atom, 1}).second) {
      atoms_.push_back(atom);
    }
  }

  const std::vector<DomainAtom>& atoms() const { return atoms_; }
  const DomainAtom& operator[](InputLiteral literal) const { return atoms_[literal.variable()]; }

  /// The atom's literal in F, if it is in the domain.
  std::optional<InputLiteral> find(Symbol atom) const {
    const grounder::Row position = positions_.find({&atom, 1});
    return position == grounder::kNoRow ? std::nullopt
                                        : std::optional(InputLiteral(position, atoms_[position].is_given));
  }

  /// F, with a literal for each atom.
  InputLiterals input() const;
  std::set<grounder::Signature> predicates(const grounder::SymbolTable& symbols) const;

 private:
  std::vector<DomainAtom> atoms_;
  grounder::TupleSet positions_{1};
};

/// How the user chose the domain. If both lists are empty, it is all facts and `#external` atoms.
struct DomainChoice {
  /// Numbers in `Context::files`.
  std::vector<std::uint32_t> input_files;
  /// Each is `p/2`, `p(1..3)` or `p(X) : q(X)`.
  std::vector<std::string> patterns;
};

using ExternalValue = grounder::ExternalDeclaration::Value;
using ExternalValues = std::map<Symbol, ExternalValue>;

/// An `#external` atom. One with a rule counts as false, unless it is free.
struct ExternalInput {
  Symbol atom;
  ExternalValue value = ExternalValue::kAssumedFalse;
  Location location;
};

/// The paper's P and D: a program without the facts of its domain.
struct OpenProgram {
  grounder::ast::Program program;
  Domain domain;
};

/// Evaluates the facts, and drops the statements that do not affect whether there is an answer set.
void prepare(grounder::ast::Program& program, Environment& environment);

// These take a prepared program.

/// Grounds the program, if it has an `#external` statement.
std::vector<ExternalInput> find_externals(const grounder::ast::Program& program, Environment& environment);
/// Throws an `InputError` for a pattern that is malformed or matches nothing.
Domain choose_domain(const grounder::ast::Program& program, const std::vector<ExternalInput>& externals,
                     const DomainChoice& choice, Environment& environment);
OpenProgram open_atoms(grounder::ast::Program program, Domain domain, Environment& environment);
/// Does the three above.
OpenProgram open_domain(grounder::ast::Program program, const DomainChoice& choice, Environment& environment);

/// Of several declarations the last counts, so this one gives the atom its value.
grounder::ast::Statement declaration_of(const ExternalInput& external, grounder::SymbolTable& symbols);

struct GroundLiteral {
  Symbol atom;
  bool is_positive = false;
  Location location;
};

/// Reads `a, not b(1..3)`, the value of an option, with the constants of `program`.
std::vector<GroundLiteral> parse_ground_literals(const std::string& option, const std::string& text,
                                                 const grounder::ast::Program& program,
                                                 Environment& environment);

/// Reads `a, not b`. Throws an `InputError` unless these are atoms of the domain, each with one sign.
InputLiterals parse_input_literals(const std::string& text, const OpenProgram& open,
                                   Environment& environment);

}  // namespace hexane::analysis
