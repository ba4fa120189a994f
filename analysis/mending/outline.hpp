#pragma once

#include <boost/container/small_vector.hpp>

#include <cstdint>
#include <span>
#include <vector>

#include "analysis/mending/sites.hpp"

namespace hexane::analysis::mending {

/// What is kept of a statement's tree, to judge how well it fits a program.
struct Outline {
  static constexpr std::uint32_t kNoVariable = ~0U;

  struct Variable {
    /// Empty for `_`.
    Name name{};
    std::size_t scope = 0;
    std::uint32_t count = 0;
    bool is_bound = false;
    bool is_number = false;
  };
  /// An argument of an atom.
  struct Cell {
    friend bool operator==(const Cell&, const Cell&) = default;

    /// Of `X` or `X+1`.
    std::uint32_t variable = kNoVariable;
    std::int64_t shift = 0;
    Symbol value;
    /// Equal for equal texts.
    std::size_t spelling = 0;
  };
  struct Use {
    Signature predicate;
    Role role = Role::kPositive;
    std::size_t scope = 0;
    boost::container::small_vector<Cell, 2> cells;
  };
  /// Two variables on the sides of a comparison.
  struct Link {
    std::uint32_t left = 0;
    std::uint32_t right = 0;
    /// Whether each is a whole side.
    bool is_direct = false;
    bool is_order = false;
    /// Whether it cannot hold if they are equal.
    bool tells_apart = false;
  };

  Outline() = default;
  /// `typed` are the statements of `text`.
  Outline(std::span<const ast::Statement> typed, std::string_view text, const grounder::SymbolTable& symbols);

  /// If false, the grounder would refuse it.
  bool may_be_safe() const;
  bool derives(Signature predicate) const;
  bool reads(Signature predicate) const;

  bool is_constraint = false;
  /// As `1 { a } 1` is.
  bool has_forced_choice = false;
  std::vector<Variable> variables;
  std::vector<Use> uses;
  std::vector<Link> links;
  /// The functions in its terms.
  std::vector<Signature> functions;
  /// The constants that stand where only a number makes sense.
  std::vector<Name> numbers;
  /// Equal for statements that differ only in blanks and the names of their variables.
  std::size_t shape = 0;
};

}  // namespace hexane::analysis::mending
