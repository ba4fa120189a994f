#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "grounder/context.hpp"
#include "grounder/instantiate/rule_writer.hpp"
#include "grounder/syntax/scanner.hpp"

/// The statements of type 9 in aspif. They number terms and elements, and then tie a theory atom to an atom.
namespace hexane::grounder::theory {

/// For each indicator, the condition that it stands for.
std::map<Symbol, Literal> conditions_of_indicators(const GroundProgram& program, const SymbolTable& symbols);
/// Whether the constraint is a theory atom that a user could write.
bool is_written_atom(const Constraint& constraint, const SymbolTable& symbols);
/// Whether its atoms are those of a `#theory`.
bool is_declared(const Extension& atoms, const SymbolTable& symbols);
/// The literals of those atoms. They are free without an `#external`.
std::set<Literal> declared_atoms(const GroundProgram& program, const SymbolTable& symbols);

/// The statements for all theory atoms. Those that need an atom of their own get one from `first_free` on.
std::string aspif_statements(const GroundProgram& program, solver::Variable first_free,
                             const SymbolTable& symbols);

class AspifTheoryReader {
 public:
  struct Literals {
    std::function<Literal(std::int64_t number)> atom_numbered;
    std::function<std::vector<Literal>()> read_list;
  };

  AspifTheoryReader(Scanner& scanner, GroundProgram& program, RuleWriter& writer, Context& context,
                    Literals literals)
      : scanner_(scanner),
        program_(program),
        writer_(writer),
        context_(context),
        literals_(std::move(literals)) {}

  /// Reads what follows the 9.
  void statement(Location location);
  /// An atom that is in no head stands in a body.
  void finish(const std::function<bool(Literal)>& is_in_a_head);

 private:
  struct Term {
    Symbol written;
    /// With the arithmetic inside names done, or all of it. Either is none if that is undefined.
    Symbol with_names;
    Symbol value;
  };
  struct Element {
    std::vector<Term> terms;
    Literal condition;
  };
  struct Atom {
    /// `kTrue` for a directive.
    Literal literal;
    Symbol name;
    std::vector<std::int64_t> elements;
    std::string comparison;
    Term bound;
    Location location;
  };

  std::int64_t number(std::string_view what);
  const Term& known_term();
  Term symbolic_term();
  Term compound_term();
  void atom(bool has_guard, Location location);
  void add_built_in(const Atom& atom, std::string_view name, bool is_in_head);
  void add_declared(const Atom& atom);

  Scanner& scanner_;
  GroundProgram& program_;
  RuleWriter& writer_;
  Context& context_;
  SymbolTable& symbols_ = context_.symbols;
  Literals literals_;
  std::unordered_map<std::int64_t, Term> terms_;
  std::unordered_map<std::int64_t, Element> elements_;
  std::vector<Atom> atoms_;
  std::map<std::string_view, std::size_t> extensions_;
};

}  // namespace hexane::grounder::theory
