#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace hexane::grounder {

/// A text without what people easily get wrong: case, accents, spaces and punctuation.
struct Likeness {
  explicit Likeness(std::string_view text);

  /// Whether they are the same, but for those.
  bool equals(const Likeness& other) const { return letters == other.letters && numbers == other.numbers; }
  /// Whether one more letter is missing, added, changed, or swapped with its neighbour. Codes that differ in
  /// a digit, or in a letter that stands alone, are no misspellings.
  bool is_one_letter_from(const Likeness& other) const;
  /// Two texts that are equal or one letter apart have one of these in common.
  std::vector<std::u32string> keys() const;

  /// With the digits.
  std::u32string letters;
  /// Each run of digits, and each letter that stands alone, with a space after it.
  std::u32string numbers;
  std::u32string lone_letters;
};

}  // namespace hexane::grounder
