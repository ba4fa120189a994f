#include "grounder/tables/likeness.hpp"

#include <algorithm>
#include <cctype>
#include <utility>

#include "grounder/syntax/unicode.hpp"

namespace hexane::grounder {
namespace {

constexpr char32_t kGap = U' ';
constexpr char32_t kNothing = 0;

char32_t take_character(std::string_view& text) {
  const std::size_t length = std::max<std::size_t>(utf8_length(text), 1);
  char32_t code = static_cast<unsigned char>(text[0]) & (length == 1 ? 0xFFU : 0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    code = (code << 6U) | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  text.remove_prefix(length);
  return code;
}

/// A small letter without its accent, a digit, a gap, or nothing.
char32_t simplified(char32_t code) {
  // From U+00C0 to U+017F.
  constexpr std::string_view kLatin =
      "aaaaaaaceeeeiiiidnooooo ouuuuytsaaaaaaaceeeeiiiidnooooo ouuuuyty"
      "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkkllllllllllnnnnnnnnnoooooooorrrrrrsssssssstttt"
      "tt"
      "uuuuuuuuuuuuwwyyyzzzzzzs";
  static_assert(kLatin.size() == 0x180 - 0xC0);
  if (code < 0x80) {
    return std::isalnum(static_cast<int>(code)) != 0
               ? static_cast<char32_t>(std::tolower(static_cast<int>(code)))
               : kGap;
  }
  if (code < 0x180) {
    return code < 0xC0 ? kGap : static_cast<char32_t>(kLatin[code - 0xC0]);
  }
  const bool is_accent = code >= 0x300 && code < 0x370;
  const bool is_punctuation = (code >= 0x2000 && code < 0x2070) || code == 0x2BC;
  const bool is_greek_or_cyrillic_capital =
      (code >= 0x391 && code <= 0x3A9) || (code >= 0x410 && code <= 0x42F);
  if (is_accent || is_punctuation) {
    return is_accent ? kNothing : kGap;
  }
  return is_greek_or_cyrillic_capital ? code + 0x20 : code;
}

bool is_a_digit(char32_t code) {
  return code >= U'0' && code <= U'9';
}

}  // namespace

Likeness::Likeness(std::string_view text) {
  std::u32string run;
  const auto end_run = [&] {
    if (!run.empty() && (is_a_digit(run[0]) || run.size() == 1)) {
      (is_a_digit(run[0]) ? numbers : lone_letters) += run + kGap;
    }
    letters += std::exchange(run, {});
  };
  while (!text.empty()) {
    const char32_t code = simplified(take_character(text));
    if (code != kNothing && !run.empty() && (code == kGap || is_a_digit(code) != is_a_digit(run[0]))) {
      end_run();
    }
    run.append(code == kGap || code == kNothing ? 0 : 1, code);
  }
  end_run();
}

bool Likeness::is_one_letter_from(const Likeness& other) const {
  constexpr std::size_t kShortestWord = 3;
  if (numbers != other.numbers || lone_letters != other.lone_letters ||
      std::max(letters.size(), other.letters.size()) < kShortestWord) {
    return false;
  }
  const auto [own, others] = std::ranges::mismatch(letters, other.letters);
  const auto [own_end, others_end] =
      std::mismatch(letters.rbegin(), std::make_reverse_iterator(own), other.letters.rbegin(),
                    std::make_reverse_iterator(others));
  const std::u32string a(own, own_end.base());
  const std::u32string b(others, others_end.base());
  return std::max(a.size(), b.size()) == 1 || (a.size() == 2 && b == std::u32string{a[1], a[0]});
}

std::vector<std::u32string> Likeness::keys() const {
  constexpr std::size_t kLongestName = 64;
  std::vector<std::u32string> all{letters};
  for (std::size_t position = 0; position < letters.size() && letters.size() <= kLongestName; ++position) {
    if (!is_a_digit(letters[position])) {
      all.push_back(std::u32string(letters).erase(position, 1));
    }
  }
  return all;
}

}  // namespace hexane::grounder
