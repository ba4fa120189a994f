#include "grounder/syntax/theory_parser.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

namespace hexane::grounder {

using ast::Term;

bool TheoryParser::at_atom(bool is_in_head) const {
  if (!lexer_.at("&")) {
    return false;
  }
  Lexer ahead = lexer_;
  ahead.take();
  ahead.take();
  for (std::size_t depth = 0; (depth > 0 || ahead.at("(")) && ahead.peek().kind != Token::Kind::kEnd;) {
    depth = depth + (ahead.at("(") ? 1 : 0) - (ahead.at(")") ? 1 : 0);
    ahead.take();
  }
  return ahead.at("{") || (is_in_head && (ahead.at(".") || ahead.at(":-")));
}

ast::Aggregate TheoryParser::atom(ast::Sign sign,
                                  const std::function<std::vector<ast::Literal>()>& condition) {
  ast::Aggregate atom{
      .sign = sign, .function = ast::Aggregate::Function::kTheory, .location = lexer_.take().location};
  if (lexer_.peek().kind != Token::Kind::kIdentifier) {
    lexer_.fail("the name of a theory atom");
  }
  atom.guards.push_back({.bound = terms_.unary()});
  if (!lexer_.accept("{")) {
    return atom;
  }
  for (bool has_next = !lexer_.at("}"); has_next; has_next = lexer_.accept(";")) {
    const Location start = lexer_.peek().location;
    ast::Element& element = atom.elements.emplace_back();
    for (bool has_term = !lexer_.at(":") || !lexer_.theory_operator().empty(); has_term;
         has_term = lexer_.accept(",")) {
      element.tuple.push_back(term(0));
    }
    if (lexer_.accept(":")) {
      element.condition = condition();
    }
    element.extent = lexer_.since(start);
  }
  if (!lexer_.accept("}")) {
    lexer_.fail("';' or '}'");
  }
  if (const Location location = lexer_.peek().location; !lexer_.theory_operator().empty()) {
    const Name comparison = operator_name();
    atom.guards.push_back({.bound = {.kind = Term::Kind::kFunction,
                                     .name = comparison,
                                     .arguments = {term(0)},
                                     .location = location}});
  }
  return atom;
}

Term TheoryParser::term(std::uint32_t depth) {
  const Location start = lexer_.peek().location;
  terms_.check_depth(depth, start);
  Term flat{.kind = Term::Kind::kFunction, .name = symbols_.intern(kUnparsed), .location = start};
  do {
    while (!lexer_.theory_operator().empty()) {
      const Location location = lexer_.peek().location;
      flat.arguments.push_back(Term::of(Symbol::constant(operator_name()), location));
    }
    const Location location = lexer_.peek().location;
    flat.arguments.push_back(operand(depth + 1));
    flat.arguments.back().extent = lexer_.since(location);
  } while (!lexer_.theory_operator().empty());
  flat.extent = lexer_.since(start);
  return flat.arguments.size() == 1 ? std::move(flat.arguments[0]) : flat;
}

Term TheoryParser::operand(std::uint32_t depth) {
  const Location location = lexer_.peek().location;
  if (lexer_.peek().kind == Token::Kind::kIdentifier) {
    const std::string_view name = lexer_.take().text;
    return lexer_.accept("(") ? list(name, ")", location, depth)
                              : Term::of(Symbol::constant(symbols_.intern(name)), location);
  }
  for (const auto& [start, name, end] :
       {std::array{"(", "", ")"}, std::array{"{", "{}", "}"}, std::array{"[", "[]", "]"}}) {
    if (lexer_.accept(start)) {
      return list(name, end, location, depth);
    }
  }
  if (lexer_.peek().kind == Token::Kind::kPunctuation) {
    lexer_.fail("a term");
  }
  return terms_.unary();
}

Term TheoryParser::list(std::string_view name, std::string_view end, Location location, std::uint32_t depth) {
  Term result{.kind = Term::Kind::kFunction, .name = symbols_.intern(name), .location = location};
  bool ends_with_comma = false;
  while (!lexer_.at(end) && (result.arguments.empty() || ends_with_comma)) {
    result.arguments.push_back(term(depth));
    ends_with_comma = lexer_.accept(",");
  }
  if (ends_with_comma && !name.empty()) {
    lexer_.fail("a term");
  }
  lexer_.expect(end);
  if (name.empty() && result.arguments.size() == 1 && !ends_with_comma) {
    return std::move(result.arguments[0]);
  }
  return result.arguments.empty() ? Term::of(Symbol::constant(result.name), location) : result;
}

Name TheoryParser::identifier(std::string_view expected) {
  if (lexer_.peek().kind != Token::Kind::kIdentifier) {
    lexer_.fail(expected);
  }
  return symbols_.intern(lexer_.take().text);
}

std::uint32_t TheoryParser::number(std::string_view expected) {
  const std::string_view digits = lexer_.peek().text;
  std::uint32_t value = 0;
  if (const auto [stop, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
      error != std::errc() || stop != digits.data() + digits.size()) {
    lexer_.fail(expected);
  }
  lexer_.take();
  return value;
}

Name TheoryParser::operator_name() {
  if (lexer_.theory_operator().empty()) {
    lexer_.fail("an operator");
  }
  return symbols_.intern(lexer_.take_theory_operator());
}

ast::Theory::Operator TheoryParser::operator_definition() {
  ast::Theory::Operator result{.name = operator_name()};
  lexer_.expect(":");
  result.priority = number("the priority of the operator");
  lexer_.expect(",");
  result.is_unary = lexer_.accept("unary");
  if (!result.is_unary) {
    if (!lexer_.accept("binary")) {
      lexer_.fail("'unary' or 'binary'");
    }
    lexer_.expect(",");
    result.groups_right = lexer_.accept("right");
    if (!result.groups_right && !lexer_.accept("left")) {
      lexer_.fail("'left' or 'right'");
    }
  }
  return result;
}

ast::Theory::Atom TheoryParser::atom_definition() {
  ast::Theory::Atom result{.location = lexer_.take().location};
  result.signature.name = identifier("the name of a theory atom");
  lexer_.expect("/");
  result.signature.arity = number("the number of its arguments");
  lexer_.expect(":");
  result.element_terms = identifier("the name of a kind of terms");
  lexer_.expect(",");
  if (lexer_.accept("{")) {
    for (bool has_next = !lexer_.at("}"); has_next; has_next = lexer_.accept(",")) {
      result.comparisons.push_back(operator_name());
    }
    lexer_.expect("}");
    lexer_.expect(",");
    result.guard_terms = identifier("the name of a kind of terms");
    lexer_.expect(",");
  }
  constexpr std::array<std::string_view, 4> kPlaces{"head", "body", "any", "directive"};
  const auto* place = std::ranges::find(kPlaces, lexer_.peek().text);
  if (place == kPlaces.end()) {
    lexer_.fail("'head', 'body', 'any' or 'directive'");
  }
  lexer_.take();
  result.place = static_cast<ast::Theory::Place>(place - kPlaces.begin());
  return result;
}

ast::Theory TheoryParser::theory() {
  ast::Theory result{.location = lexer_.take().location};
  identifier("the name of the theory");
  lexer_.expect("{");
  for (bool has_next = !lexer_.at("}"); has_next; has_next = lexer_.accept(";")) {
    if (lexer_.at("&")) {
      result.atoms.push_back(atom_definition());
      continue;
    }
    std::vector<ast::Theory::Operator>& operators =
        result.terms[identifier("the name of a kind of terms, or '&'")];
    lexer_.expect("{");
    for (bool has_operator = !lexer_.at("}"); has_operator; has_operator = lexer_.accept(";")) {
      operators.push_back(operator_definition());
    }
    lexer_.expect("}");
  }
  lexer_.expect("}");
  lexer_.expect_full_stop();
  result.extent = lexer_.since(result.location);
  for (const ast::Theory::Atom& atom : result.atoms) {
    if (!result.terms.contains(atom.element_terms) ||
        (!atom.comparisons.empty() && !result.terms.contains(atom.guard_terms))) {
      throw InputError(atom.location, "this atom names a kind of terms that its #theory does not define");
    }
  }
  return result;
}

}  // namespace hexane::grounder
