#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hexane::analysis {

/// An atom or a term as it is printed. A step may print what is no ground atom, such as `at(1..3,_)`, so the
/// user's words are matched against this form.
struct AtomText {
  /// No value unless all of `text` is a name, perhaps with `-` before it and arguments after it.
  static std::optional<AtomText> of(std::string_view text);

  std::string_view name;
  /// Without the blanks around them.
  std::vector<std::string_view> arguments;
};

/// The position of the first of the `wanted` characters outside strings and parentheses, or the size of
/// `text`.
std::size_t find_outermost(std::string_view text, std::string_view wanted);
std::string_view trimmed(std::string_view text);
/// A printed term as a reader would write it: a string has no quotes, and `_` is an ellipsis.
std::string spelled_term(std::string_view text);

/// Replaces each atom of `text` for which `replacement` has a value. It also gets each word, as an atom
/// without arguments.
std::string replace_atoms(std::string_view text,
                          const std::function<std::optional<std::string>(const AtomText&)>& replacement);

}  // namespace hexane::analysis
