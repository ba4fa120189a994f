#pragma once

#include <compare>
#include <cstdint>
#include <span>

namespace hexane::grounder {

/// An interned text: the name of a constant, function, predicate or variable, or the content of a string.
enum class Name : std::uint32_t {};
/// Tuples are functions with this name.
inline constexpr Name kEmptyName{0};

/// A ground term in one machine word. Equal terms have equal words; `SymbolTable` holds what does not fit.
class Symbol {
 public:
  /// In the order of terms.
  enum class Kind : std::uint8_t { kInfimum, kInteger, kConstant, kString, kFunction, kSupremum, kNone };

  /// No term: an unbound register, or padding in a row.
  constexpr Symbol() = default;

  static constexpr Symbol infimum() { return {Tag::kOther, kInfimumPayload}; }
  static constexpr Symbol supremum() { return {Tag::kOther, kSupremumPayload}; }
  static constexpr Symbol constant(Name name) { return {Tag::kConstant, static_cast<std::uint32_t>(name)}; }
  static constexpr Symbol string(Name text) { return {Tag::kString, static_cast<std::uint32_t>(text)}; }

  static constexpr bool is_small(std::int64_t value) { return value >= -kSmallLimit && value < kSmallLimit; }
  static constexpr Symbol small_integer(std::int64_t value) {
    return Symbol((static_cast<std::uint64_t>(value) << 1U) | 1U);
  }
  constexpr bool is_small_integer() const { return (word_ & 1U) != 0; }
  constexpr std::int64_t small_value() const { return static_cast<std::int64_t>(word_) >> 1; }

  constexpr Kind kind() const {
    if (is_small_integer()) {
      return Kind::kInteger;
    }
    switch (tag()) {
      case Tag::kConstant:
        return Kind::kConstant;
      case Tag::kString:
        return Kind::kString;
      case Tag::kFunction:
        return Kind::kFunction;
      case Tag::kOther:
        break;
    }
    if (payload() >= kFirstLargePayload) {
      return Kind::kInteger;
    }
    if (payload() == kNonePayload) {
      return Kind::kNone;
    }
    return payload() == kInfimumPayload ? Kind::kInfimum : Kind::kSupremum;
  }
  constexpr bool is_none() const { return *this == Symbol(); }
  constexpr bool is_integer() const { return kind() == Kind::kInteger; }
  constexpr bool is_constant() const { return tag() == Tag::kConstant; }
  constexpr bool is_function() const { return tag() == Tag::kFunction; }
  /// Whether it can stand for an atom, and so can be negated classically.
  constexpr bool is_atomic() const { return is_constant() || is_function(); }

  // For constants and functions.
  constexpr bool is_negated() const { return (word_ & kSignBit) != 0; }
  constexpr Symbol negated() const { return Symbol(word_ ^ kSignBit); }
  constexpr Symbol negated_if(bool condition) const { return condition ? negated() : *this; }

  constexpr std::uint64_t word() const { return word_; }
  /// An arbitrary order, for containers. `SymbolTable::compare` gives the order of terms.
  friend constexpr auto operator<=>(Symbol, Symbol) = default;

 private:
  friend class SymbolTable;

  // An odd word is a 63-bit integer. An even one is a payload, a sign bit and a tag.
  enum class Tag : std::uint8_t { kOther = 0, kConstant = 2, kString = 4, kFunction = 6 };
  static constexpr std::uint64_t kTagMask = 7;
  static constexpr std::uint64_t kSignBit = 8;
  static constexpr std::uint64_t kPayloadShift = 4;
  static constexpr std::int64_t kSmallLimit = std::int64_t{1} << 62;

  static constexpr std::uint64_t kNonePayload = 0;
  static constexpr std::uint64_t kInfimumPayload = 1;
  static constexpr std::uint64_t kSupremumPayload = 2;
  static constexpr std::uint64_t kFirstLargePayload = 3;

  constexpr explicit Symbol(std::uint64_t word) : word_(word) {}
  constexpr Symbol(Tag tag, std::uint64_t payload)
      : word_((payload << kPayloadShift) | static_cast<std::uint64_t>(tag)) {}
  constexpr Tag tag() const { return static_cast<Tag>(word_ & kTagMask); }
  constexpr std::uint64_t payload() const { return word_ >> kPayloadShift; }

  std::uint64_t word_ = 0;
};

using Tuple = std::span<const Symbol>;

/// What makes a predicate: `-p/2` is not `p/2`, and neither is `p/1`.
struct Signature {
  Name name{};
  std::uint32_t arity = 0;
  bool is_negated = false;

  friend auto operator<=>(const Signature&, const Signature&) = default;
};

}  // namespace hexane::grounder
