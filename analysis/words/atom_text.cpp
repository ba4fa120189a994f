#include "analysis/words/atom_text.hpp"

#include <algorithm>
#include <cctype>

#include "grounder/syntax/lexer.hpp"

namespace hexane::analysis {
namespace {

bool is_in_name(char character) {
  return std::isalnum(static_cast<unsigned char>(character)) != 0 || character == '_' || character == '\'';
}

/// `text` starts with a quote.
std::size_t length_of_string(std::string_view text) {
  std::size_t position = 1;
  while (position < text.size() && text[position] != '"') {
    position += text[position] == '\\' ? 2U : 1U;
  }
  return std::min(position + 1, text.size());
}

/// Of the name that `text` starts with, and its arguments. It is 0 if there is none.
std::size_t length_of_atom(std::string_view text) {
  const std::size_t start = text.starts_with('-') ? 1 : 0;
  if (start == text.size() || text[start] == '\'' || !is_in_name(text[start])) {
    return 0;
  }
  const auto end =
      static_cast<std::size_t>(std::ranges::find_if_not(text.substr(start), is_in_name) - text.begin());
  if (end == text.size() || text[end] != '(') {
    return end;
  }
  const std::size_t close = end + 1 + find_outermost(text.substr(end + 1), ")");
  return close < text.size() ? close + 1 : end;
}

}  // namespace

std::size_t find_outermost(std::string_view text, std::string_view wanted) {
  std::size_t depth = 0;
  std::size_t position = 0;
  while (position < text.size() && (depth > 0 || wanted.find(text[position]) == std::string_view::npos)) {
    const char character = text[position];
    depth = depth + (character == '(' ? 1 : 0) - (character == ')' && depth > 0 ? 1 : 0);
    position += character == '"' ? length_of_string(text.substr(position)) : 1;
  }
  return position;
}

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

std::string spelled_term(std::string_view text) {
  if (text.size() > 1 && text.starts_with('"') && text.ends_with('"')) {
    return grounder::unquote(text);
  }
  return std::string(text == "_" ? "…" : text);
}

std::optional<AtomText> AtomText::of(std::string_view text) {
  if (text.empty() || length_of_atom(text) != text.size()) {
    return std::nullopt;
  }
  AtomText atom{text.substr(0, text.find('('))};
  for (std::string_view rest = text.substr(atom.name.size()); rest.size() > 2;) {
    rest.remove_prefix(1);
    const std::size_t end = find_outermost(rest, ",)");
    atom.arguments.push_back(trimmed(rest.substr(0, end)));
    rest.remove_prefix(end);
  }
  return atom;
}

std::string replace_atoms(std::string_view text,
                          const std::function<std::optional<std::string>(const AtomText&)>& replacement) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = length_of_atom(text);
    const std::string_view piece =
        text.substr(0, text[0] == '"' ? length_of_string(text) : std::max<std::size_t>(length, 1));
    const std::optional<AtomText> atom = length > 0 ? AtomText::of(piece) : std::nullopt;
    result += (atom ? replacement(*atom) : std::nullopt).value_or(std::string(piece));
    text.remove_prefix(piece.size());
  }
  return result;
}

}  // namespace hexane::analysis
