#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/words/atom_text.hpp"
#include "grounder/syntax/source_files.hpp"

namespace hexane::analysis {

/// The values of variables, as a reader would write them.
using Spellings = std::map<std::string, std::string, std::less<>>;

/// The text of a `%!` comment, as in `{P} is away on {D}.` In it, `{{` and `}}` are braces.
class Sentence {
 public:
  /// `text` lies at `location`.
  Sentence(std::string_view text, grounder::Location location) : text_(text), location_(location) {}

  /// A variable without a value keeps its name.
  std::string with(const Spellings& values) const;
  /// The first mistake, if the variables are those that `is_known` accepts. `owner` is what should have them.
  std::optional<grounder::InputError> mistake(const std::function<bool(std::string_view)>& is_known,
                                              std::string_view owner) const;

 private:
  /// Calls `visit` with each piece, and with whether that is the inside of a pair of braces.
  void for_each_piece(const std::function<void(std::string_view, bool)>& visit) const;

  std::string_view text_;
  grounder::Location location_;
};

/// Whether `text` has the form of `pattern`, whose variables then get values.
bool matches(std::string_view pattern, std::string_view text, Spellings& values);
bool matches(const AtomText& pattern, const AtomText& atom, Spellings& values);

}  // namespace hexane::analysis
