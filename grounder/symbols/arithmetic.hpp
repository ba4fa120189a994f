#pragma once

#include <compare>
#include <cstdint>
#include <string>

#include "grounder/symbols/symbol_table.hpp"

namespace hexane::grounder {

enum class Operator : std::uint8_t {
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kModulo,
  kPower,
  kAnd,
  kOr,
  kXor,
  /// Undefined if there is a remainder. It has no syntax: it undoes a multiplication.
  kDivideExactly,
  // These ignore their second operand.
  kNegate,
  kAbsolute,
  kComplement,
};

enum class Comparison : std::uint8_t { kEqual, kNotEqual, kLess, kLessEqual, kGreater, kGreaterEqual };

/// `not a < b` is `a >= b`.
Comparison opposite(Comparison comparison);
/// `a < b` is `b > a`.
Comparison mirrored(Comparison comparison);

inline bool holds(Comparison comparison, Symbol a, Symbol b, const SymbolTable& symbols) {
  switch (comparison) {
    case Comparison::kEqual:
      return a == b;
    case Comparison::kNotEqual:
      return a != b;
    case Comparison::kLess:
      return std::is_lt(symbols.compare(a, b));
    case Comparison::kLessEqual:
      return std::is_lteq(symbols.compare(a, b));
    case Comparison::kGreater:
      return std::is_gt(symbols.compare(a, b));
    case Comparison::kGreaterEqual:
      break;
  }
  return std::is_gteq(symbols.compare(a, b));
}

struct Evaluation {
  /// None if the operation is undefined or overflows.
  Symbol result;
  bool overflows = false;
};

Evaluation evaluate_in_full(Operator operation, Symbol a, Symbol b, SymbolTable& symbols);

inline Evaluation evaluate(Operator operation, Symbol a, Symbol b, SymbolTable& symbols) {
  // This is most of all arithmetic, and it cannot overflow.
  if (operation <= Operator::kSubtract && a.is_small_integer() && b.is_small_integer()) {
    return {symbols.integer(a.small_value() +
                            (operation == Operator::kAdd ? b.small_value() : -b.small_value()))};
  }
  return evaluate_in_full(operation, a, b, symbols);
}

/// As in `1 + a`.
std::string describe_operation(Operator operation, const std::string& a, const std::string& b);

/// The message for an operation that overflows.
std::string describe_overflow(Operator operation, Symbol a, Symbol b, const SymbolTable& symbols);

}  // namespace hexane::grounder
