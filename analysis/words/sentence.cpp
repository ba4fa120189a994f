#include "analysis/words/sentence.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace hexane::analysis {

void Sentence::for_each_piece(const std::function<void(std::string_view, bool)>& visit) const {
  for (std::string_view rest = text_; !rest.empty();) {
    const std::size_t close = rest.find('}');
    std::size_t length = std::min(rest.find_first_of("{}", 1), rest.size());
    if (rest.starts_with("{{") || rest.starts_with("}}")) {
      length = 2;
      visit(rest.substr(0, 1), false);
    } else if (rest.starts_with('{') && close != std::string_view::npos) {
      length = close + 1;
      visit(rest.substr(1, close - 1), true);
    } else {
      visit(rest.substr(0, length), false);
    }
    rest.remove_prefix(length);
  }
}

std::string Sentence::with(const Spellings& values) const {
  std::string text;
  for_each_piece([&](std::string_view piece, bool is_variable) {
    const auto value = is_variable ? values.find(trimmed(piece)) : values.end();
    text += value == values.end() ? piece : value->second;
  });
  return text;
}

std::optional<grounder::InputError> Sentence::mistake(const std::function<bool(std::string_view)>& is_known,
                                                      std::string_view owner) const {
  std::optional<grounder::InputError> first;
  for_each_piece([&](std::string_view piece, bool is_variable) {
    const auto start = static_cast<std::size_t>(piece.data() - text_.data());
    const grounder::Location place{location_.file, location_.offset + static_cast<std::uint32_t>(start)};
    if (!first && is_variable && !is_known(trimmed(piece))) {
      first.emplace(place,
                    fmt::format("this sentence has {{{}}}, but {} has no such variable", piece, owner));
    } else if (!first && !is_variable && piece.starts_with('{') && !text_.substr(start).starts_with("{{")) {
      first.emplace(place, "this '{' is never closed; for a brace in a sentence, write '{{'");
    }
  });
  return first;
}

bool matches(const AtomText& pattern, const AtomText& atom, Spellings& values) {
  return pattern.name == atom.name && std::ranges::equal(pattern.arguments, atom.arguments,
                                                         [&](std::string_view wanted, std::string_view text) {
                                                           return matches(wanted, text, values);
                                                         });
}

bool matches(std::string_view pattern, std::string_view text, Spellings& values) {
  const std::optional<AtomText> wanted = AtomText::of(pattern);
  const std::size_t letter = pattern.find_first_not_of('_');
  if (pattern == "_") {
    return true;
  }
  if (wanted && wanted->arguments.empty() && letter < pattern.size() && pattern[letter] >= 'A' &&
      pattern[letter] <= 'Z') {
    return values.try_emplace(std::string(pattern), spelled_term(text)).first->second == spelled_term(text);
  }
  const std::optional<AtomText> found = wanted ? AtomText::of(text) : std::nullopt;
  return found ? matches(*wanted, *found, values) : pattern == text;
}

}  // namespace hexane::analysis
