#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "grounder/rule_list.hpp"
#include "grounder/symbols/theory_atom.hpp"
#include "grounder/syntax/ast.hpp"

/// The built-in theory atoms, which are constraints on integer variables.
namespace hexane::grounder::integers {

/// No number in an atom may be larger, which leaves room to add them up.
inline constexpr Weight kLargestNumber = Weight{1} << 44;
/// The range of a variable without a `&dom`, and that in a program with only `&diff`.
inline constexpr Weight kUsualRange = Weight{1} << 30;
inline constexpr Weight kRangeOfDifferences = Weight{1} << 58;

/// `factor * left * right`. A missing variable counts as 1.
struct Product {
  Weight factor = 0;
  Symbol left;
  Symbol right;
  /// If it has an indicator, it counts only while that is 1.
  Symbol indicator;
};
using Polynomial = std::vector<Product>;

struct Atom {
  enum class Kind : std::uint8_t {
    kDifference,
    kSum,
    kDomain,
    kDistinct,
    kDisjoint,
    kMinimize,
    kMaximize,
    kShow,
    // No program can write these.
    kIndicator,
    kOfTotals,      ///< as `kSum`
    kCostOfTotals,  ///< `sum` is paid at the priority `number`, under the name `variable`
    kRetraction,    ///< the cost of that name is no longer paid
  };
  struct Element {
    Polynomial value;
    /// The ends of a range of `&dom`. `high` is also the length of an interval, and the arity of a shown
    /// name.
    Weight low = 0;
    Weight high = 0;
    /// Only `&show` has this. With `high` below 0 it is a variable, and otherwise a name.
    Symbol shown;
    Symbol indicator;
  };

  /// Throws an `InputError` without a location if the atom has no meaning.
  static Atom of(Symbol atom, const SymbolTable& symbols);

  bool is_comparison() const {
    return kind == Kind::kDifference || kind == Kind::kSum || kind == Kind::kOfTotals;
  }
  bool is_cost() const {
    return kind == Kind::kMinimize || kind == Kind::kMaximize || kind == Kind::kCostOfTotals;
  }

  Kind kind = Kind::kSum;
  /// A comparison is `sum comparison 0`. A cost is `sum`, also for `&maximize`.
  Polynomial sum;
  Comparison comparison = Comparison::kEqual;
  std::vector<Element> elements;
  /// Of `&dom`, or the indicator.
  Symbol variable;
  /// The value of the indicator, or the priority.
  Weight number = 0;
};

/// In the order of `Comparison`.
inline constexpr std::array<std::string_view, 6> kComparisons{"=", "!=", "<", "<=", ">", ">="};
std::optional<Comparison> comparison_of(std::string_view text);

struct Syntax {
  std::string_view name;
  Atom::Kind kind;
  ast::Theory::Place place;
  /// How many of `kComparisons` may follow its braces.
  std::size_t comparisons = 0;
};

inline constexpr std::array<Syntax, 9> kBuiltInAtoms{{
    {"diff", Atom::Kind::kDifference, ast::Theory::Place::kAny, kComparisons.size()},
    {"sum", Atom::Kind::kSum, ast::Theory::Place::kAny, kComparisons.size()},
    {"nsum", Atom::Kind::kSum, ast::Theory::Place::kAny, kComparisons.size()},
    {"dom", Atom::Kind::kDomain, ast::Theory::Place::kHead, 1},
    {"distinct", Atom::Kind::kDistinct, ast::Theory::Place::kHead},
    {"disjoint", Atom::Kind::kDisjoint, ast::Theory::Place::kHead},
    {"minimize", Atom::Kind::kMinimize, ast::Theory::Place::kDirective},
    {"maximize", Atom::Kind::kMaximize, ast::Theory::Place::kDirective},
    {"show", Atom::Kind::kShow, ast::Theory::Place::kDirective},
}};
/// Null if it is not built in.
const Syntax* syntax_of(std::string_view name);

/// The names of the atoms that totals become.
inline constexpr std::string_view kOfTotalsName = "#totals";
inline constexpr std::string_view kCostOfTotalsName = "#cost";
inline constexpr std::string_view kRetractionName = "#retract";

/// A variable that stands for a function of other values, as totals have them. Its name is that term, such as
/// `#abs(-(a,b))` or `#sum(list)`.
struct Formula {
  enum class Kind : std::uint8_t { kSum, kMin, kMax, kAbsolute, kQuotient };
  static constexpr std::array<std::string_view, 5> kNames{"#sum", "#min", "#max", "#abs", "#quotient"};

  /// None if the variable is an ordinary one.
  static std::optional<Formula> of(Symbol variable, const SymbolTable& symbols);

  Kind kind = Kind::kSum;
  /// The operands. A `#min` or `#max` of none is 0.
  std::vector<Atom::Element> elements;
  Weight divisor = 1;
};

/// Of a term with the operators of `&sum`.
Polynomial polynomial_of(Symbol term, const SymbolTable& symbols);

}  // namespace hexane::grounder::integers
