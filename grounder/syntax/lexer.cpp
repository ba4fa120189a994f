#include "grounder/syntax/lexer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "grounder/symbols/theory_atom.hpp"
#include "grounder/syntax/habits.hpp"
#include "grounder/syntax/unicode.hpp"

namespace hexane::grounder {

namespace {

bool is_lower(char c) {
  return c >= 'a' && c <= 'z';
}
bool is_upper(char c) {
  return c >= 'A' && c <= 'Z';
}
bool is_digit(char c) {
  return c >= '0' && c <= '9';
}
bool is_word_character(char c) {
  return is_lower(c) || is_upper(c) || is_digit(c) || c == '_' || c == '\'';
}

/// The character that tells a constant from a variable.
char first_letter(std::string_view word) {
  const auto* letter = std::ranges::find_if(word, [](char c) { return c != '_' && c != '\''; });
  return letter == word.end() ? '\0' : *letter;
}

/// Only a theory can have an operator with `!`. Elsewhere it is a habit from another language.
bool may_have_theory(std::string_view text) {
  return text.find('&') != std::string_view::npos;
}

/// No-break spaces come from word processors, and byte-order marks from joined files.
std::size_t unicode_blank_length(std::string_view text) {
  for (const std::string_view blank : {"\u00A0", "\u2007", "\u202F", "\uFEFF"}) {
    if (text.starts_with(blank)) {
      return blank.size();
    }
  }
  return 0;
}

}  // namespace

void Lexer::expect(std::string_view text) {
  if (!accept(text)) {
    fail(fmt::format("'{}'", text));
  }
}

void Lexer::expect_full_stop(std::string_view expected) {
  if (accept(".")) {
    return;
  }
  const bool is_on_later_line =
      text_.substr(0, token_.location.offset).find('\n', previous_end_) != std::string_view::npos;
  const bool may_start_statement =
      token_.kind != Token::Kind::kPunctuation || at(":-") || at(":~") || at("{");
  if (is_on_later_line && may_start_statement && token_.kind != Token::Kind::kEnd) {
    throw InputError(location_of(previous_end_),
                     fmt::format("syntax error: a full stop is missing at the end of this line{}",
                                 expected.starts_with("','") && token_.kind != Token::Kind::kPunctuation
                                     ? ", or a comma if the rule goes on"
                                     : ""));
  }
  fail(expected);
}

std::string_view Lexer::theory_operator() const {
  if (token_.kind != Token::Kind::kPunctuation) {
    return at("not") ? token_.text : "";
  }
  const std::string_view rest = text_.substr(token_.location.offset);
  const std::string_view run = rest.substr(0, rest.find_first_not_of(kOperatorCharacters));
  return run == "." || run == ":" || run == ";" || run == ":-" ? "" : run;
}

std::string_view Lexer::take_theory_operator() {
  const std::string_view text = theory_operator();
  offset_ = token_.location.offset + text.size();
  advance();
  return text;
}

Lexer::Script Lexer::take_script() {
  Lexer header = *this;
  header.take();
  header.expect("(");
  const std::string_view language = header.take().text;
  if (!header.at(")")) {
    header.fail("')'");
  }
  const std::size_t start = header.offset_;
  for (std::size_t end = start; (end = text_.find("#end", end)) != std::string_view::npos; ++end) {
    if (const std::size_t stop = text_.find_first_not_of(" \t\n", end + 4); char_at(stop) == '.') {
      offset_ = stop + 1;
      advance();
      return {language, text_.substr(start, end - start), location_of(start)};
    }
  }
  throw InputError(token_.location, "this script has no '#end.'");
}

void Lexer::fail(std::string_view expected) const {
  if (token_.kind == Token::Kind::kEnd) {
    throw InputError(location_of(previous_end_),
                     fmt::format("syntax error: expected {}, but the input ends", expected));
  }
  const std::string_view found = token_.kind == Token::Kind::kString ? "\"...\"" : token_.text.substr(0, 40);
  throw InputError(token_.location,
                   fmt::format("syntax error: expected {}, but found '{}'", expected, found));
}

// A guess from the raw text, since the tokens may be what is broken: a period before a blank, outside
// comments.
std::size_t Lexer::end_of_statement(std::size_t offset) const {
  constexpr std::string_view kBlanks = " \t\n";
  for (; (offset = text_.find_first_of(".%", offset)) != std::string_view::npos; ++offset) {
    if (text_[offset] == '%') {
      offset = std::min(char_at(offset + 1) == '*' ? text_.find("*%", offset) : text_.find('\n', offset),
                        text_.size() - 1) +
               (char_at(offset + 1) == '*' ? 1 : 0);
    } else if (kBlanks.find(char_at(offset + 1)) != std::string_view::npos &&
               (offset == 0 || text_[offset - 1] != '.')) {
      const std::size_t next = text_.find_first_not_of(kBlanks, offset + 1);
      return char_at(next) == '[' ? std::min(text_.find(']', next), text_.size() - 1) + 1 : offset + 1;
    }
  }
  return text_.size();
}

std::size_t Lexer::note(const InputError& error, ErrorList& errors) const {
  const Location location = error.location();
  const Habit habit =
      location.file == file_ && error.others().empty() ? habit_at(text_, location.offset) : Habit();
  errors.add(habit.advice.empty() ? error
                                  : InputError(location, fmt::format("{}; {}", error.what(), habit.advice)));
  return habit.end_of_comment > previous_end_
             ? habit.end_of_comment
             : end_of_statement(std::max<std::size_t>(location.offset, previous_end_));
}

void Lexer::recover(InputError error, ErrorList& errors) {
  while (true) {
    offset_ = note(error, errors);
    try {
      advance();
      return;
    } catch (const InputError& next) {
      error = next;
    }
  }
}

void Lexer::advance() {
  previous_end_ = offset_;
  skip_blanks();
  const std::size_t start = offset_;
  const Token::Kind kind = scan();
  token_ = {kind, text_.substr(start, offset_ - start), location_of(start)};
}

void Lexer::skip_blanks() {
  while (offset_ < text_.size()) {
    const char next = text_[offset_];
    if (next == ' ' || next == '\n' || next == '\t' || next == '\f' || next == '\v') {
      ++offset_;
    } else if (next == '%' && char_at(offset_ + 1) == '*') {
      skip_block_comment();
    } else if (next == '%' || (next == '#' && char_at(offset_ + 1) == '!')) {
      const std::size_t start = std::exchange(offset_, std::min(text_.find('\n', offset_), text_.size()));
      if (comments_ != nullptr && next == '%') {
        comments_->push_back({static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(offset_)});
      }
    } else if (static_cast<unsigned char>(next) >= 0x80 && unicode_blank_length(text_.substr(offset_)) > 0) {
      offset_ += unicode_blank_length(text_.substr(offset_));
    } else {
      return;
    }
  }
}

// As in clingo, block comments nest, and a line comment inside one hides the rest of its line.
void Lexer::skip_block_comment() {
  const std::size_t start = offset_;
  std::size_t depth = 0;
  do {
    const std::string_view next = text_.substr(offset_, 2);
    if (next.empty()) {
      throw InputError(location_of(start), "this block comment is never closed with '*%'");
    }
    if (next == "%*" || next == "*%") {
      depth = next == "%*" ? depth + 1 : depth - 1;
      offset_ += 2;
    } else {
      offset_ = next[0] == '%' ? std::min(text_.find('\n', offset_), text_.size()) : offset_ + 1;
    }
  } while (depth > 0);
}

Token::Kind Lexer::scan() {
  if (offset_ == text_.size()) {
    return Token::Kind::kEnd;
  }
  const char first = text_[offset_];
  if (is_digit(first)) {
    const bool has_base =
        first == '0' && std::string_view("xob").find(char_at(offset_ + 1)) != std::string_view::npos;
    while (has_base ? is_word_character(char_at(offset_)) : is_digit(char_at(offset_))) {
      ++offset_;
    }
    return Token::Kind::kNumber;
  }
  if (is_word_character(first) || (first == '#' && is_lower(char_at(offset_ + 1)))) {
    return scan_word();
  }
  if (first == '"') {
    scan_string();
    return Token::Kind::kString;
  }
  scan_punctuation();
  return Token::Kind::kPunctuation;
}

Token::Kind Lexer::scan_word() {
  const std::size_t start = offset_++;
  while (is_word_character(char_at(offset_))) {
    ++offset_;
  }
  const std::string_view word = text_.substr(start, offset_ - start);
  if (word[0] == '#' || word == "not") {
    offset_ += word == "#sum" && char_at(offset_) == '+' ? 1U : 0U;
    return Token::Kind::kKeyword;
  }
  if (word == "_") {
    return Token::Kind::kAnonymous;
  }
  const char letter = first_letter(word);
  if (!is_lower(letter) && !is_upper(letter)) {
    throw InputError(location_of(start), "a name needs a letter after its leading underscores or primes");
  }
  return is_lower(letter) ? Token::Kind::kIdentifier : Token::Kind::kVariable;
}

void Lexer::scan_string() {
  const std::size_t start = offset_++;
  while (char_at(offset_) != '"') {
    if (offset_ == text_.size() || text_[offset_] == '\n') {
      throw InputError(location_of(start), "this string is not closed with '\"' on its line");
    }
    if (text_[offset_] == '\\') {
      if (std::string_view(R"("\ntr)").find(char_at(++offset_)) == std::string_view::npos) {
        throw InputError(location_of(offset_ - 1),
                         R"(unknown escape in a string: only \", \\, \n, \t and \r exist)");
      }
    }
    const std::size_t length = utf8_length(text_.substr(offset_));
    if (length == 0 || text_[offset_] == '\0') {
      fail_on_character();
    }
    offset_ += length;
  }
  ++offset_;
}

void Lexer::scan_punctuation() {
  constexpr std::array<std::string_view, 9> kPairs{":-", ":~", "..", "**", "<=", ">=", "!=", "<>", "=="};
  constexpr std::string_view kSingles = "(),.;:|{}[]+-*/\\&?^~<>=@";
  const auto is_next = [&](std::string_view pair) {
    return pair[0] == text_[offset_] && pair[1] == char_at(offset_ + 1);
  };
  if (std::ranges::any_of(kPairs, is_next)) {
    offset_ += 2;
  } else if (kSingles.find(text_[offset_]) != std::string_view::npos ||
             (text_[offset_] == '!' && may_have_theory(text_))) {
    ++offset_;
  } else {
    fail_on_character();
  }
}

void Lexer::fail_on_character() const {
  const std::string_view character = text_.substr(offset_, utf8_length(text_.substr(offset_)));
  const auto byte = static_cast<unsigned char>(text_[offset_]);
  std::string message = fmt::format("unexpected character '{}'", character);
  if (character.empty()) {
    message =
        fmt::format("the byte 0x{:02X} is not valid UTF-8; save the file with the UTF-8 encoding", byte);
  } else if (byte == 0) {
    message = "a zero byte: the file is binary, or UTF-16 without a byte-order mark; save it as UTF-8";
  } else if (byte < ' ' || byte == 0x7F) {
    message = fmt::format("unexpected control character 0x{:02X}", byte);
  } else if (std::string_view("“”„‘’").find(character) != std::string_view::npos) {
    message = fmt::format("'{}' is a curly quote; strings need straight double quotes (\")", character);
  } else if (character.size() > 1) {
    message += "; outside strings and comments, only ASCII is allowed";
  }
  throw InputError(location_of(offset_), message);
}

std::string_view rule_text(const SourceFiles& files, Location location) {
  if (files.is_table(location.file)) {
    const std::string_view rest = files.text(location.file).substr(location.offset);
    return rest.substr(0, rest.find('\n'));
  }
  Lexer lexer(files, location);
  while (!lexer.at(".") && lexer.peek().kind != Token::Kind::kEnd) {
    lexer.take();
  }
  return files.text(location.file)
      .substr(location.offset, lexer.peek().location.offset + 1 - location.offset);
}

std::string unquote(std::string_view token) {
  std::string content;
  for (std::size_t i = 1; i + 1 < token.size(); ++i) {
    const bool is_escaped = token[i] == '\\';
    i += is_escaped ? 1 : 0;
    const std::size_t control = is_escaped ? std::string_view("ntr").find(token[i]) : std::string_view::npos;
    content += control == std::string_view::npos ? token[i] : std::string_view("\n\t\r")[control];
  }
  return content;
}

bool is_identifier(std::string_view text) {
  return std::ranges::all_of(text, is_word_character) && is_lower(first_letter(text)) && text != "not";
}

}  // namespace hexane::grounder
