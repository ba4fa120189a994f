#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace hexane::grounder {

/// A way of writing that belongs to another language.
struct Habit {
  /// What to write instead, or nothing if there is no such habit.
  std::string advice;
  /// If it is a comment: where that ends. Its words are no further mistakes.
  std::size_t end_of_comment = 0;
};

/// The habit that explains a syntax error at `offset`. Only mistakes come here, since much of what it looks
/// for has a meaning of its own elsewhere: `a :- X = 2.5 { b }.` is two rules.
Habit habit_at(std::string_view text, std::size_t offset);

/// For a directive of other grounders, what to say after its name. Otherwise nothing.
std::string_view refusal_of(std::string_view keyword);

}  // namespace hexane::grounder
