#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "analysis/suggestions/column_kinds.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::analysis::mending {

namespace ast = grounder::ast;
using grounder::Extent;
using grounder::Name;
using grounder::Signature;

enum class Role : std::uint8_t { kDerived, kChosen, kPositive, kNegative };

inline bool is_head(Role role) {
  return role == Role::kDerived || role == Role::kChosen;
}

/// The places in one typed statement at which an edit can start. They point into its tree.
struct Sites {
  /// The body, which is the first, or an element with its condition.
  struct Scope {
    /// Those of the body or the condition, in the order of the text.
    std::vector<Extent> parts;
    const ast::Element* element = nullptr;
    const ast::Aggregate* aggregate = nullptr;
    /// The named variables that it may use, in the order of the text.
    std::vector<Name> variables;
  };
  struct Atom {
    const ast::Literal* literal = nullptr;
    /// Without a classical negation, unless it has no arguments.
    const ast::Term* term = nullptr;
    Signature predicate;
    Role role = Role::kPositive;
    std::size_t scope = 0;
    bool is_in_pool = false;
  };
  struct Term {
    enum class Place : std::uint8_t {
      kArgument,  ///< of an atom
      kNested,    ///< in a function or a tuple
      kSide,      ///< of a comparison
      kBound,     ///< of an aggregate or an interval, or a weight
      kOperand,
    };

    const ast::Term* term = nullptr;
    Place place = Place::kArgument;
    std::size_t scope = 0;
    /// The position among `atoms` of the one that has it.
    std::optional<std::size_t> atom;
    /// For an argument, and for the X of an argument `X+1`.
    std::optional<Column> column;
    /// Whether a variable here may get its values from this place.
    bool binds = false;
  };
  struct Comparison {
    const ast::Literal* literal = nullptr;
    std::size_t scope = 0;
  };

  Sites(const ast::Statement& its_statement, const grounder::SymbolTable& symbols);

  const ast::Statement& statement;
  std::vector<Scope> scopes;
  std::vector<Atom> atoms;
  std::vector<Term> terms;
  std::vector<Comparison> comparisons;
  std::vector<const ast::Aggregate*> aggregates;
};

inline std::string_view slice(std::string_view text, Extent extent) {
  return text.substr(extent.begin, extent.end - extent.begin);
}

/// As `X+1` and `X-1` are.
bool is_shift(const ast::Term& term);

}  // namespace hexane::analysis::mending
