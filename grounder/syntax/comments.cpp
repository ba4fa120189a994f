#include "grounder/syntax/comments.hpp"

#include <algorithm>

#include "grounder/syntax/lexer.hpp"

namespace hexane::grounder {
namespace {

/// The text of each statement, with the `[...]` that may follow its full stop.
std::vector<Extent> statements_of(Lexer lexer) {
  std::vector<Extent> statements;
  while (lexer.peek().kind != Token::Kind::kEnd) {
    const Location start = lexer.peek().location;
    const auto skip_past = [&](std::string_view last) {
      while (lexer.peek().kind != Token::Kind::kEnd && lexer.take().text != last) {
      }
    };
    if (lexer.at("#script")) {
      lexer.take_script();
    } else {
      skip_past(".");
    }
    if (lexer.at("[")) {
      skip_past("]");
    }
    statements.push_back(lexer.since(start));
  }
  return statements;
}

/// Whether the text is one line end, with blanks around it.
bool is_line_break(std::string_view text) {
  return text.find_first_not_of(" \t\n") == std::string_view::npos && std::ranges::count(text, '\n') == 1;
}

}  // namespace

std::vector<Comment> comments_of(std::uint32_t file, const SourceFiles& files) {
  const std::string_view text = files.text(file);
  std::vector<Extent> extents;
  std::vector<Extent> statements;
  try {
    if (!files.is_table(file) && text.find('%') != std::string_view::npos) {
      statements = statements_of(Lexer(files, {file, 0}, extents));
    }
  } catch (const InputError&) {
    return {};
  }
  std::vector<Comment> comments(extents.size());
  for (std::size_t number = extents.size(); number-- > 0;) {
    const auto [begin, end] = extents[number];
    Comment& comment = comments[number] = {{file, begin}, text.substr(begin + 1, end - begin - 1)};
    const auto next = std::ranges::upper_bound(statements, begin, {}, &Extent::begin);
    const std::size_t line_start = text.substr(0, begin).rfind('\n') + 1;
    if (next != statements.begin() && std::prev(next)->end > line_start) {
      comment.statement = {file, std::prev(next)->begin};
    } else if (next != statements.end() && is_line_break(text.substr(end, next->begin - end))) {
      comment = {comment.location, comment.text, {file, next->begin}, true};
    } else if (number + 1 < extents.size() && comments[number + 1].is_above &&
               is_line_break(text.substr(end, extents[number + 1].begin - end))) {
      comment = {comment.location, comment.text, comments[number + 1].statement, true};
    }
  }
  return comments;
}

}  // namespace hexane::grounder
