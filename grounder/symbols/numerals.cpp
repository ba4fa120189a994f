#include "grounder/symbols/numerals.hpp"

#include <algorithm>
#include <cstddef>

namespace hexane::grounder {
namespace {

bool take(std::string_view& text, std::initializer_list<std::string_view> signs) {
  const auto* sign = std::ranges::find_if(signs, [&](std::string_view one) { return text.starts_with(one); });
  text.remove_prefix(sign == signs.end() ? 0 : sign->size());
  return sign != signs.end();
}

std::size_t take_digits(std::string_view& text) {
  const auto count = static_cast<std::size_t>(
      std::ranges::find_if(text, [](char digit) { return digit < '0' || digit > '9'; }) - text.begin());
  text.remove_prefix(count);
  return count;
}

void take_ornaments(std::string_view& text) {
  while (take(text, {"+", "-", "\u2212", "(", ")", "$", "€", "£", "¥", "%", " ", "\u00A0"})) {
  }
}

}  // namespace

bool spells_a_number(std::string_view text) {
  take_ornaments(text);
  const bool starts_with_zero = text.starts_with('0');
  std::size_t digits = take_digits(text);
  if (starts_with_zero && digits > 1) {
    return false;
  }
  for (std::string_view rest = text;
       digits > 0 && take(rest, {",", ".", "'", " ", "\u00A0", "\u202F"}) && take_digits(rest) == 3;) {
    text = rest;
  }
  digits += take(text, {".", ","}) ? take_digits(text) : 0;
  if (take(text, {"e+", "e-", "e", "E+", "E-", "E"}) && take_digits(text) == 0) {
    return false;
  }
  take_ornaments(text);
  return digits > 0 && text.empty();
}

}  // namespace hexane::grounder
