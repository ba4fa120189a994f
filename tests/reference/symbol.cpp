#include "tests/reference/symbol.hpp"

#include <algorithm>
#include <string_view>
#include <tuple>
#include <utility>

namespace hexane::reference {
namespace {

// Everything but the arguments, in order of significance.
auto outermost_part(const Symbol& symbol) {
  return std::make_tuple(symbol.kind, symbol.number, symbol.negated, symbol.arguments.size(),
                         std::string_view(symbol.name));
}

std::string arguments_text(const Symbol& compound) {
  std::string text;
  for (const Symbol& argument : compound.arguments) {
    text += text.empty() ? "" : ",";
    text += to_text(argument);
  }
  const bool is_singleton_tuple = compound.name.empty() && compound.arguments.size() == 1;
  return "(" + text + (is_singleton_tuple ? ",)" : ")");
}

}  // namespace

Symbol Symbol::string(std::string text) {
  return {.kind = Kind::kString, .name = std::move(text)};
}

Symbol Symbol::function(std::string name, std::vector<Symbol> arguments) {
  const Kind kind = arguments.empty() ? Kind::kConstant : Kind::kCompound;
  return {.kind = kind, .name = std::move(name), .arguments = std::move(arguments)};
}

std::strong_ordering operator<=>(const Symbol& left, const Symbol& right) {
  if (const auto order = outermost_part(left) <=> outermost_part(right); order != 0) {
    return order;
  }
  return left.arguments <=> right.arguments;
}

bool operator==(const Symbol& left, const Symbol& right) {
  return (left <=> right) == 0;
}

bool matches(const Symbol& pattern, const Symbol& symbol) {
  return pattern.kind == Symbol::Kind::kWildcard ||
         (outermost_part(pattern) == outermost_part(symbol) &&
          std::ranges::equal(pattern.arguments, symbol.arguments, matches));
}

std::string to_text(const Symbol& symbol) {
  const std::string sign = symbol.negated ? "-" : "";
  switch (symbol.kind) {
    case Symbol::Kind::kInfimum:
      return "#inf";
    case Symbol::Kind::kInteger:
      return std::to_string(symbol.number);
    case Symbol::Kind::kConstant:
      return sign + (symbol.name.empty() ? "()" : symbol.name);
    case Symbol::Kind::kString:
      return '"' + symbol.name + '"';
    case Symbol::Kind::kCompound:
      return sign + symbol.name + arguments_text(symbol);
    case Symbol::Kind::kSupremum:
      return "#sup";
    case Symbol::Kind::kWildcard:
      break;
  }
  return "_";
}

}  // namespace hexane::reference
