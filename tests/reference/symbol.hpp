#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <vector>

namespace hexane::reference {

// A ground term or a ground atom.
struct Symbol {
  // Listed in gringo's order of terms. A wildcard stands for `_` in a pattern.
  enum class Kind { kInfimum, kInteger, kConstant, kString, kCompound, kSupremum, kWildcard };

  Kind kind = Kind::kInteger;
  std::int64_t number = 0;
  std::string name{};
  std::vector<Symbol> arguments{};
  bool negated = false;

  static Symbol integer(std::int64_t number) { return {.number = number}; }
  static Symbol infimum() { return {.kind = Kind::kInfimum}; }
  static Symbol supremum() { return {.kind = Kind::kSupremum}; }
  static Symbol string(std::string text);
  // A constant if there are no arguments, a tuple if the name is empty.
  static Symbol function(std::string name, std::vector<Symbol> arguments = {});

  bool is_integer() const { return kind == Kind::kInteger; }
  bool is_function() const { return kind == Kind::kConstant || kind == Kind::kCompound; }
};

using Tuple = std::vector<Symbol>;

std::strong_ordering operator<=>(const Symbol& left, const Symbol& right);
bool operator==(const Symbol& left, const Symbol& right);

// Equality, except that a wildcard in the pattern matches anything.
bool matches(const Symbol& pattern, const Symbol& symbol);

// The symbol as clingo prints it. Strings are not escaped.
std::string to_text(const Symbol& symbol);

}  // namespace hexane::reference
