#include "grounder/symbols/arithmetic.hpp"

#include <fmt/format.h>

#include <array>
#include <string_view>

namespace hexane::grounder {

namespace {

// Returns whether it overflows. A negative exponent gives 0, as in clingo.
bool raise(std::int64_t base, std::int64_t exponent, std::int64_t& result) {
  result = exponent < 0 ? 0 : 1;
  for (; exponent > 0; exponent /= 2) {
    if ((exponent % 2 == 1 && __builtin_mul_overflow(result, base, &result)) ||
        (exponent > 1 && __builtin_mul_overflow(base, base, &base))) {
      return true;
    }
  }
  return false;
}

bool is_defined(Operator operation, std::int64_t a, std::int64_t b) {
  switch (operation) {
    case Operator::kDivide:
    case Operator::kModulo:
      return b != 0;
    case Operator::kDivideExactly:
      return b == -1 || (b != 0 && a % b == 0);
    case Operator::kPower:
      return a != 0 || b >= 0;
    default:
      return true;
  }
}

// Returns whether it overflows.
bool compute(Operator operation, std::int64_t a, std::int64_t b, std::int64_t& result) {
  switch (operation) {
    case Operator::kAdd:
      return __builtin_add_overflow(a, b, &result);
    case Operator::kSubtract:
      return __builtin_sub_overflow(a, b, &result);
    case Operator::kMultiply:
      return __builtin_mul_overflow(a, b, &result);
    case Operator::kPower:
      return raise(a, b, result);
    case Operator::kNegate:
      return __builtin_sub_overflow(0, a, &result);
    case Operator::kAbsolute:
      return __builtin_mul_overflow(a, a < 0 ? -1 : 1, &result);
    case Operator::kDivide:
    case Operator::kDivideExactly:
      if (b == -1) {
        return __builtin_sub_overflow(0, a, &result);
      }
      result = a / b;
      break;
    case Operator::kModulo:
      result = b == -1 ? 0 : a % b;
      break;
    case Operator::kAnd:
      result = a & b;
      break;
    case Operator::kOr:
      result = a | b;
      break;
    case Operator::kXor:
      result = a ^ b;
      break;
    case Operator::kComplement:
      result = ~a;
      break;
  }
  return false;
}

}  // namespace

Comparison opposite(Comparison comparison) {
  using enum Comparison;
  constexpr std::array kOpposites{kNotEqual, kEqual, kGreaterEqual, kGreater, kLessEqual, kLess};
  return kOpposites[static_cast<std::size_t>(comparison)];
}

Comparison mirrored(Comparison comparison) {
  using enum Comparison;
  constexpr std::array kMirrors{kEqual, kNotEqual, kGreater, kGreaterEqual, kLess, kLessEqual};
  return kMirrors[static_cast<std::size_t>(comparison)];
}

Evaluation evaluate_in_full(Operator operation, Symbol a, Symbol b, SymbolTable& symbols) {
  if (!a.is_integer() || !b.is_integer()) {
    return {operation == Operator::kNegate && a.is_atomic() ? a.negated() : Symbol()};
  }
  const std::int64_t left = symbols.value(a);
  const std::int64_t right = symbols.value(b);
  if (!is_defined(operation, left, right)) {
    return {};
  }
  std::int64_t result = 0;
  if (compute(operation, left, right, result)) {
    return {.overflows = true};
  }
  return {symbols.integer(result)};
}

std::string describe_operation(Operator operation, const std::string& a, const std::string& b) {
  constexpr std::array<std::string_view, 9> kSigns{"+", "-", "*", "/", "\\", "**", "&", "?", "^"};
  if (operation == Operator::kAbsolute) {
    return fmt::format("|{}|", a);
  }
  if (operation == Operator::kNegate || operation == Operator::kComplement) {
    return fmt::format("{}({})", operation == Operator::kNegate ? "-" : "~", a);
  }
  return fmt::format("{} {} {}", a, kSigns.at(static_cast<std::size_t>(operation)), b);
}

std::string describe_overflow(Operator operation, Symbol a, Symbol b, const SymbolTable& symbols) {
  return fmt::format("integer overflow: {} does not fit in 64 bits",
                     describe_operation(operation, symbols.to_string(a), symbols.to_string(b)));
}

}  // namespace hexane::grounder
