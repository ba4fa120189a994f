#include "grounder/syntax/habits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "grounder/constraints/constraint.hpp"
#include "grounder/syntax/spelling.hpp"

namespace hexane::grounder {
namespace {

/// What is written, and what to say about it.
using Advice = std::pair<std::string_view, std::string_view>;

constexpr std::string_view kDigits = "0123456789";
constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_";
constexpr std::string_view kCommentAdvice = "a comment starts with '%'";

bool has_one_at(std::string_view text, std::size_t position, std::string_view characters) {
  return position < text.size() && characters.find(text[position]) != std::string_view::npos;
}

/// One line of a text, and the column of the mistake.
struct Spot {
  /// Where the run of `characters` that ends before `end` begins.
  std::size_t back_over(std::string_view characters, std::size_t end) const {
    return line.substr(0, end).find_last_not_of(characters) + 1;
  }
  std::size_t forward_over(std::string_view characters, std::size_t begin) const {
    return std::min(line.find_first_not_of(characters, begin), line.size());
  }
  /// Whether the mistake is at one of the characters of `sign`.
  bool is_in(std::string_view sign) const {
    return line.find(sign, column - std::min(column, sign.size() - 1)) <= column;
  }
  /// The word at the mistake. For a variable, which may be the start of a comparison, the word after it.
  std::string_view word() const {
    const bool is_variable = column < line.size() && line[column] >= 'A' && line[column] <= 'Z';
    const std::size_t begin = is_variable ? forward_over(" ", forward_over(kLetters, column)) : column;
    return line.substr(begin, forward_over(kLetters, begin) - begin);
  }

  std::string_view line;
  std::size_t column;
};

std::string about_directive(const Spot& spot) {
  std::vector<std::string> keywords{
      "#const",   "#count",    "#defined",  "#end",      "#evalunit", "#external", "#false",    "#heuristic",
      "#include", "#inf",      "#infimum",  "#int",      "#max",      "#maximise", "#maximize", "#maxint",
      "#min",     "#minimize", "#minimise", "#program",  "#project",  "#script",   "#show",     "#subprogram",
      "#succ",    "#sum",      "#sup",      "#supremum", "#theory",   "#true"};
  for (const ConstraintKind* kind : constraint_kinds()) {
    keywords.emplace_back(kind->syntax().keyword);
  }
  const std::string word(
      spot.line.substr(spot.column, spot.forward_over(kLetters, spot.column + 1) - spot.column));
  if (std::ranges::count(keywords, word) > 0 || !refusal_of(word).empty()) {
    return "";
  }
  const std::optional<std::string> meant = word.size() > 1 ? near_name(word, keywords) : std::nullopt;
  return meant ? fmt::format("did you mean '{}'?", *meant) : std::string(kCommentAdvice);
}

std::string about_comment(const Spot& spot) {
  const std::string_view start = spot.line.substr(spot.forward_over(" \t", 0));
  if (has_one_at(spot.line, spot.column, "#")) {
    return about_directive(spot);
  }
  const bool is_comment = spot.line.substr(spot.column).starts_with("//") || start.starts_with("-- ");
  return is_comment ? std::string(kCommentAdvice) : "";
}

std::string about_number(const Spot& spot) {
  const std::size_t begin = spot.back_over("0123456789.", spot.column);
  std::string_view number = spot.line.substr(begin, spot.forward_over("0123456789.", spot.column) - begin);
  number = number.substr(0, number.find_last_of(kDigits) + 1);
  if (has_one_at(spot.line, begin - 1, kLetters) || has_one_at(spot.line, begin - 1, ")}")) {
    return "";
  }
  // In an interval such as `0..2.5`, only one bound is to be named.
  for (std::string_view rest = number; !rest.empty();) {
    const std::string_view bound = rest.substr(0, rest.find(".."));
    if (const auto points = std::ranges::count(bound, '.'); points > 0) {
      return points > 1 ? fmt::format("as a label, \"{}\" needs double quotes", bound)
                        : fmt::format(
                              "{} is no integer, and ASP has only integers: use a smaller unit, such "
                              "as cents, or make it a string with double quotes",
                              bound);
    }
    rest.remove_prefix(std::min(bound.size() + 2, rest.size()));
  }
  if (!has_one_at(spot.line, spot.column - 1, kDigits) || !has_one_at(spot.line, spot.column, kLetters)) {
    return "";
  }
  return "an integer has only digits; other text needs double quotes";
}

// A prime may be part of a name, so the mistake shows somewhere behind the opening quote.
std::string about_single_quotes(const Spot& spot) {
  for (std::size_t opening = 0; (opening = spot.line.find('\'', opening)) <= spot.column; ++opening) {
    const std::size_t closing = spot.line.find('\'', opening + 1);
    const bool opens = opening == 0 || has_one_at(spot.line, opening - 1, " \t(,;=");
    if (opens && closing != std::string_view::npos && closing >= spot.column) {
      return fmt::format("a string needs double quotes: write \"{}\"",
                         spot.line.substr(opening + 1, std::min<std::size_t>(closing - opening - 1, 40)));
    }
  }
  return "";
}

std::string about_operator(const Spot& spot) {
  constexpr std::array<Advice, 14> kSigns{{
      {"&&", "for 'and', write ','"},
      {"||", "for 'or' in a body, write one rule for each case"},
      {"=\\=", "for 'not equal', write '!='"},
      {"\\=", "for 'not equal', write '!='"},
      {"~=", "for 'not equal', write '!='"},
      {"=:=", "for 'equal', write '='"},
      {":=", "an assignment is written with '='"},
      {"=<", "write '<='"},
      {"=>", "for 'at least', write '>='; a rule is written 'head :- body.'"},
      {"->", "a rule is written 'head :- body.'"},
      {"\\+", "for negation, write 'not'"},
      {"//", "integer division is '/', and a comment starts with '%'"},
      {"?-", "a query is written with the question mark at its end, as in 'p(X)?'"},
      {"`", "a string needs double quotes"},
  }};
  constexpr std::array<Advice, 4> kWords{{
      {"and", "for 'and', write ','"},
      {"or", "for 'or', write ';' in a head, and one rule for each case in a body"},
      {"is", "an assignment is written with '='"},
      {"mod", "for the remainder, write '\\'"},
  }};
  const auto* sign = std::ranges::find_if(kSigns, [&](const Advice& one) { return spot.is_in(one.first); });
  if (sign != kSigns.end()) {
    return std::string(sign->second);
  }
  if (const auto* word = std::ranges::find(kWords, spot.word(), &Advice::first); word != kWords.end()) {
    return std::string(word->second);
  }
  if (spot.is_in("!") && has_one_at(spot.line, spot.column + 1, kLetters)) {
    return "for negation, write 'not'";
  }
  const bool is_list = spot.is_in("[") && has_one_at(spot.line, spot.back_over(" ", spot.column) - 1, "(,=");
  return is_list ? "there are no lists: write a tuple (a,b), or p(a;b) for one atom each" : "";
}

}  // namespace

std::string_view refusal_of(std::string_view keyword) {
  constexpr std::array<Advice, 7> kRefused{{
      {"#domain", "is from gringo 3; put its atom into the body of each rule that has the variable"},
      {"#hide", "is from gringo 3; today, one '#show p/1.' hides all other atoms, and '#show.' hides all"},
      {"#compute", "is from gringo 3; write a constraint such as ':- not a.' for each of its literals"},
      {"#base", "is from gringo 3; write '#program base.'"},
      {"#cumulative", "is from gringo 3; write '#program step(t).'"},
      {"#volatile", "is from gringo 3; write '#program check(t).', and put query(t) into the bodies"},
  }};
  const auto* found = std::ranges::find(kRefused, keyword, &Advice::first);
  return found == kRefused.end() ? "" : found->second;
}

Habit habit_at(std::string_view text, std::size_t offset) {
  if (text.substr(offset).starts_with("/*")) {
    return {"a block comment is written '%* ... *%'",
            std::min(text.find("*/", offset + 2), text.size() - 2) + 2};
  }
  const std::size_t begin = text.substr(0, offset).rfind('\n') + 1;
  const std::size_t end = std::min(text.find('\n', offset), text.size());
  const Spot spot{text.substr(begin, end - begin), offset - begin};
  for (const auto about : {about_comment, about_single_quotes, about_number, about_operator}) {
    if (std::string advice = about(spot); !advice.empty()) {
      const std::size_t end_of_comment = advice == kCommentAdvice ? end : 0;
      return {std::move(advice), end_of_comment};
    }
  }
  return {};
}

}  // namespace hexane::grounder
