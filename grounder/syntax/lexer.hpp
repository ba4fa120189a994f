#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "grounder/syntax/source_files.hpp"

namespace hexane::grounder {

struct Token {
  enum class Kind : std::uint8_t {
    kEnd,
    kIdentifier,
    kVariable,
    kAnonymous,
    kNumber,
    kString,
    kKeyword,      ///< `not`, or a word that starts with `#`
    kPunctuation,  ///< operators too
  };

  Kind kind = Kind::kEnd;
  /// As written, so a string has its quotes and equals no other token.
  std::string_view text;
  Location location;
};

/// The tokens of one file, read on demand with one token of lookahead.
class Lexer {
 public:
  Lexer(const SourceFiles& files, Location start)
      : text_(files.text(start.file)), file_(start.file), offset_(start.offset) {
    advance();
  }
  /// Notes mistakes in the first token, and skips them.
  Lexer(const SourceFiles& files, Location start, ErrorList& errors)
      : text_(files.text(start.file)), file_(start.file), offset_(start.offset) {
    try {
      advance();
    } catch (const InputError& error) {
      recover(error, errors);
    }
  }

  /// Notes each comment that ends with its line.
  Lexer(const SourceFiles& files, Location start, std::vector<Extent>& comments)
      : text_(files.text(start.file)), file_(start.file), offset_(start.offset), comments_(&comments) {
    advance();
  }

  const Token& peek() const { return token_; }
  bool at(std::string_view text) const {
    // Most tests fail on the first character, and need no call of memcmp.
    return token_.text.size() == text.size() && token_.text[0] == text[0] &&
           (text.size() == 1 || token_.text == text);
  }
  Token take() {
    const Token taken = token_;
    advance();
    return taken;
  }
  bool accept(std::string_view text) {
    const bool is_there = at(text);
    if (is_there) {
      advance();
    }
    return is_there;
  }
  /// From `start` to the end of the last token that was taken.
  Extent since(Location start) const { return {start.offset, static_cast<std::uint32_t>(previous_end_)}; }
  void expect(std::string_view text);
  /// `expected` is all that the grammar allows here.
  void expect_full_stop(std::string_view expected = "'.'");

  /// The operator of a theory that starts at the next token, or nothing. It may be longer than that token.
  std::string_view theory_operator() const;
  std::string_view take_theory_operator();

  struct Script {
    std::string_view language;
    std::string_view code;
    Location location;
  };
  /// Reads `#script (language) code #end.`, where the code is not made of our tokens.
  Script take_script();

  /// Notes a mistake, and goes on behind the end of its statement. Notes the mistakes that it meets there.
  void recover(InputError error, ErrorList& errors);

  /// Reports that the next token is not what the grammar allows here.
  [[noreturn]] void fail(std::string_view expected) const;

 private:
  void advance();
  /// Notes a mistake, with advice if a habit explains it. Returns where to read on.
  std::size_t note(const InputError& error, ErrorList& errors) const;
  std::size_t end_of_statement(std::size_t offset) const;
  void skip_blanks();
  void skip_block_comment();
  Token::Kind scan();
  Token::Kind scan_word();
  void scan_string();
  void scan_punctuation();
  [[noreturn]] void fail_on_character() const;

  char char_at(std::size_t offset) const { return offset < text_.size() ? text_[offset] : '\0'; }
  Location location_of(std::size_t offset) const { return {file_, static_cast<std::uint32_t>(offset)}; }

  std::string_view text_;
  std::uint32_t file_;
  std::size_t offset_;
  std::size_t previous_end_ = 0;
  std::vector<Extent>* comments_ = nullptr;
  Token token_;
};

/// The text of the rule that starts at `location`, which has been parsed.
std::string_view rule_text(const SourceFiles& files, Location location);

/// The content of a string token.
std::string unquote(std::string_view token);

/// Whether `text` reads as one constant.
bool is_identifier(std::string_view text);

}  // namespace hexane::grounder
