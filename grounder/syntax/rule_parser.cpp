#include "grounder/syntax/rule_parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

namespace hexane::grounder {

using ast::Sign;
using ast::Term;
using Function = ast::Aggregate::Function;

namespace {

ast::Literal compare(Sign sign, Term left, Comparison comparison, Term right) {
  ast::Literal literal{.comparison = sign == Sign::kNot ? opposite(comparison) : comparison};
  literal.terms.push_back(std::move(left));
  literal.terms.push_back(std::move(right));
  return literal;
}

std::string_view kind_of(const ast::Aggregate& aggregate) {
  return aggregate.function == Function::kTheory ? "a theory atom" : "an aggregate";
}

}  // namespace

void RuleParser::head(ast::Statement& rule) {
  LiteralOrAggregate first = signed_part(Place::kHead);
  if (auto* aggregate = std::get_if<ast::Aggregate>(&first)) {
    if (aggregate->sign != Sign::kPositive) {
      throw InputError(rule.location, fmt::format("{} in a head cannot be negated", kind_of(*aggregate)));
    }
    rule.kind = ast::Statement::Kind::kAggregateRule;
    rule.aggregate = std::move(*aggregate);
    return;
  }
  rule.head.push_back({.literal = std::get<ast::Literal>(std::move(first))});
  while (true) {
    if (lexer_.accept(":")) {
      rule.head.back().condition = condition();
    }
    rule.head.back().extent = lexer_.since({.offset = rule.head.back().literal.value().extent.begin});
    if (!lexer_.accept("|") && !lexer_.accept(";") && !lexer_.accept(",") && !lexer_.accept("v")) {
      return;
    }
    rule.head.push_back({.literal = literal(Place::kHead)});
  }
}

ast::Body RuleParser::body() {
  ast::Body result;
  if (!lexer_.at(".") && lexer_.peek().kind != Token::Kind::kEnd) {
    do {
      body_literal(result);
    } while (lexer_.accept(",") || lexer_.accept(";"));
  }
  return result;
}

void RuleParser::body_literal(ast::Body& body) {
  const Location start = lexer_.peek().location;
  LiteralOrAggregate parsed = signed_part(Place::kBody);
  if (auto* aggregate = std::get_if<ast::Aggregate>(&parsed)) {
    body.aggregates.push_back(std::move(*aggregate));
    return;
  }
  auto& literal = std::get<ast::Literal>(parsed);
  if (lexer_.accept(":")) {
    body.conditionals.push_back(
        {.literal = std::move(literal), .condition = condition(), .extent = lexer_.since(start)});
  } else if (literal.external.empty()) {
    body.literals.push_back(std::move(literal));
  } else {
    ast::ExternalAtom& atom = body.externals.emplace_back(std::move(literal.external[0]));
    atom.sign = literal.sign;
    atom.extent = literal.extent;
  }
}

std::vector<ast::Literal> RuleParser::condition() {
  std::vector<ast::Literal> literals;
  if (!lexer_.at(".") && !lexer_.at(";") && !lexer_.at("}") && !lexer_.at(":-")) {
    do {
      literals.push_back(literal(Place::kBody));
    } while (lexer_.accept(","));
  }
  return literals;
}

Sign RuleParser::sign() {
  if (!lexer_.accept("not")) {
    return Sign::kPositive;
  }
  return lexer_.accept("not") ? Sign::kNotNot : Sign::kNot;
}

std::optional<Comparison> RuleParser::comparison() {
  using enum Comparison;
  constexpr std::array<std::pair<std::string_view, Comparison>, 8> kSyntax{{{"=", kEqual},
                                                                            {"==", kEqual},
                                                                            {"!=", kNotEqual},
                                                                            {"<>", kNotEqual},
                                                                            {"<", kLess},
                                                                            {"<=", kLessEqual},
                                                                            {">", kGreater},
                                                                            {">=", kGreaterEqual}}};
  for (const auto& [text, meaning] : kSyntax) {
    if (lexer_.accept(text)) {
      return meaning;
    }
  }
  return std::nullopt;
}

RuleParser::LiteralOrAggregate RuleParser::signed_part(Place place) {
  const Location start = lexer_.peek().location;
  LiteralOrAggregate parsed = literal_or_aggregate(sign(), place);
  std::visit([&](auto& part) { part.extent = lexer_.since(start); }, parsed);
  return parsed;
}

ast::Literal RuleParser::literal(Place place) {
  LiteralOrAggregate parsed = signed_part(place);
  if (const auto* aggregate = std::get_if<ast::Aggregate>(&parsed)) {
    throw InputError(aggregate->location, fmt::format("{} cannot stand here; name it with a rule of its own",
                                                      kind_of(*aggregate)));
  }
  return std::get<ast::Literal>(std::move(parsed));
}

RuleParser::LiteralOrAggregate RuleParser::literal_or_aggregate(Sign sign, Place place) {
  const Location location = lexer_.peek().location;
  if (!terms_.at_term()) {
    if (aggregate_function()) {
      return aggregate(sign, std::nullopt, place);
    }
    if (theories_.at_atom(place == Place::kHead)) {
      return theory_atom(sign);
    }
    return lexer_.at("&") ? external_literal(sign, place) : keyword_literal(sign);
  }
  if (std::optional<Term> atom = terms_.higher_order_atom()) {
    higher_order_atom_ = location;
    return as_atom(sign, std::move(*atom), location);
  }
  Term left = terms_.term();
  if (lexer_.at(".") || lexer_.at(",")) {
    return as_atom(sign, std::move(left), location);
  }
  const std::optional<Comparison> relation = comparison();
  if (aggregate_function()) {
    return aggregate(sign, ast::Guard{mirrored(relation.value_or(Comparison::kLessEqual)), std::move(left)},
                     place);
  }
  if (relation) {
    return comparisons(sign, std::move(left), *relation);
  }
  return as_atom(sign, std::move(left), location);
}

ast::Literal RuleParser::comparisons(Sign sign, Term left, Comparison first) {
  Term right = terms_.term();
  std::optional<Comparison> next = comparison();
  if (!next) {
    return terms_.keeps_as_typed()
               ? ast::Literal{.sign = sign, .comparison = first, .terms = {std::move(left), std::move(right)}}
               : compare(sign, std::move(left), first, std::move(right));
  }
  ast::Literal chain{.sign = sign, .terms = {std::move(left), std::move(right)}, .links = {first}};
  for (; next; next = comparison()) {
    chain.links.push_back(*next);
    chain.terms.push_back(terms_.term());
  }
  return chain;
}

ast::Literal RuleParser::keyword_literal(Sign sign) {
  const Location location = lexer_.peek().location;
  const Term zero = terms_.integer(0, location);
  if (lexer_.at("#true") || lexer_.at("#false")) {
    return compare(sign, zero, lexer_.take().text == "#true" ? Comparison::kEqual : Comparison::kNotEqual,
                   zero);
  }
  if (!lexer_.at("#int") && !lexer_.at("#succ")) {
    lexer_.fail("a literal");
  }
  const std::string_view name = lexer_.take().text;
  if (sign == Sign::kNot) {
    throw InputError(location, std::string(name) + " cannot be negated; compare with 0 and #maxint instead");
  }
  const Term largest = Term::of(Symbol::constant(symbols_.intern(ast::kMaxIntName)), location);
  const auto up_to = [&](const Term& last) {
    return Term{.kind = Term::Kind::kInterval, .arguments = {zero, last}, .location = location};
  };
  const auto before = [&](const Term& term) {
    return Term{.kind = Term::Kind::kOperation,
                .operation = Operator::kSubtract,
                .arguments = {term, terms_.integer(1, location)},
                .location = location};
  };
  lexer_.expect("(");
  ast::Literal result = compare(sign, terms_.term(), Comparison::kEqual, up_to(largest));
  if (name == "#succ") {
    lexer_.expect(",");
    result = {.terms = {up_to(before(largest)), result.terms[0], before(terms_.term())},
              .links = {Comparison::kEqual, Comparison::kEqual}};
  }
  lexer_.expect(")");
  return result;
}

ast::Literal RuleParser::external_literal(Sign sign, Place place) {
  if (place == Place::kHead) {
    throw InputError(lexer_.peek().location,
                     "an external atom cannot be derived; its source decides whether it holds");
  }
  ast::Literal literal{.sign = sign};
  ast::ExternalAtom& atom = literal.external.emplace_back(external_atom());
  atom.extent = lexer_.since(atom.location);
  return literal;
}

ast::Literal RuleParser::atom() {
  const Location location = lexer_.peek().location;
  ast::Literal literal = as_atom(Sign::kPositive, terms_.term(), location);
  literal.extent = lexer_.since(location);
  return literal;
}

ast::Literal RuleParser::as_atom(Sign sign, Term term, Location location) const {
  if (!is_atom(term)) {
    throw InputError(location,
                     term.kind == Term::Kind::kVariable
                         ? "syntax error: expected an atom, but this is a variable; the name of an "
                           "atom starts with a lower-case letter"
                         : "syntax error: expected an atom or a comparison, but this is only a term");
  }
  ast::Literal literal{.sign = sign};
  literal.terms.push_back(std::move(term));
  return literal;
}

bool RuleParser::is_atom(const Term& term) const {
  const auto is_predicate = [&](Name name) { return name != kEmptyName && symbols_.text(name)[0] != '#'; };
  switch (term.kind) {
    case Term::Kind::kValue:
      return term.value.is_atomic() && is_predicate(symbols_.name(term.value));
    case Term::Kind::kFunction:
      return is_predicate(term.name);
    case Term::Kind::kOperation:
      return term.operation == Operator::kNegate && is_atom(term.arguments[0]);
    case Term::Kind::kPool:
      return std::ranges::all_of(term.arguments,
                                 [&](const Term& alternative) { return is_atom(alternative); });
    default:
      return false;
  }
}

std::optional<Function> RuleParser::aggregate_function() const {
  constexpr std::array<std::string_view, 6> kSyntax{"{", "#count", "#sum", "#sum+", "#min", "#max"};
  const auto* found = std::ranges::find(kSyntax, lexer_.peek().text);
  return found == kSyntax.end() ? std::nullopt
                                : std::optional(static_cast<Function>(found - kSyntax.begin()));
}

ast::Aggregate RuleParser::aggregate(Sign sign, std::optional<ast::Guard> left_guard, Place place) {
  ast::Aggregate result{.sign = sign,
                        .function = aggregate_function().value_or(Function::kSet),
                        .location = lexer_.peek().location};
  if (std::exchange(is_in_aggregate_, true)) {
    throw InputError(result.location,
                     "aggregates cannot be nested; name the inner one with a rule of its own");
  }
  if (lexer_.take().text != "{") {
    lexer_.expect("{");
  }
  if (!lexer_.at("}")) {
    do {
      result.elements.push_back(element(result.function, place));
    } while (lexer_.accept(";"));
  }
  if (!lexer_.accept("}")) {
    lexer_.fail("';' or '}'");
  }
  is_in_aggregate_ = false;
  if (left_guard) {
    result.guards.push_back(std::move(*left_guard));
  }
  if (const std::optional<Comparison> relation = comparison(); relation || terms_.at_term()) {
    result.guards.push_back({relation.value_or(Comparison::kLessEqual), terms_.term()});
  }
  return result;
}

ast::Element RuleParser::element(Function function, Place place) {
  const Location start = lexer_.peek().location;
  ast::Element result;
  if (function == Function::kSet) {
    result.literal = literal(place);
  } else {
    result.tuple = terms_.terms();
    if (place == Place::kHead) {
      lexer_.expect(":");
      result.literal = literal(place);
    } else if (result.tuple.empty() && !lexer_.at(":")) {
      lexer_.fail("a term or ':'");
    }
  }
  if (lexer_.accept(":")) {
    result.condition = condition();
  }
  result.extent = lexer_.since(start);
  return result;
}

ast::Aggregate RuleParser::theory_atom(Sign sign) {
  if (std::exchange(is_in_aggregate_, true)) {
    throw InputError(lexer_.peek().location,
                     "a theory atom cannot stand here; name it with a rule of its own");
  }
  ast::Aggregate atom = theories_.atom(sign, [&] { return condition(); });
  is_in_aggregate_ = false;
  return atom;
}

ast::ExternalAtom RuleParser::external_atom() {
  ast::ExternalAtom result{.location = lexer_.take().location};
  if (lexer_.peek().kind != Token::Kind::kIdentifier) {
    lexer_.fail("the name of a source");
  }
  const std::string_view name = lexer_.take().text;
  result.source = symbols_.intern(name);
  if (name == "brave" || name == "cautious") {
    result.query = {.is_brave = name == "brave"};
    query(result);
    return result;
  }
  if (lexer_.accept("[")) {
    result.inputs = terms_.terms();
    lexer_.expect("]");
  }
  if (lexer_.accept("(")) {
    result.outputs = terms_.terms();
    lexer_.expect(")");
  }
  if (lexer_.accept("<")) {
    do {
      result.properties.push_back(property());
    } while (lexer_.accept(","));
    lexer_.expect(">");
  } else {
    lexer_.accept("<>");
  }
  return result;
}

void RuleParser::query(ast::ExternalAtom& result) {
  lexer_.expect("[");
  const Term subprogram = terms_.term();
  if ((!subprogram.value.is_constant() && subprogram.value.kind() != Symbol::Kind::kString) ||
      subprogram.value.is_negated()) {
    throw InputError(subprogram.location,
                     "expected the name of a subprogram, or a file name in double quotes");
  }
  result.query->subprogram = subprogram.value;
  while (lexer_.accept(",")) {
    result.inputs.push_back(terms_.term());
  }
  lexer_.expect("]");
  if (!lexer_.accept("(") || lexer_.accept(")")) {
    return;
  }
  do {
    result.query->signs.push_back(sign() != Sign::kNot);
    result.inputs.push_back(std::move(atom().terms[0]));
  } while (lexer_.accept(","));
  lexer_.expect(")");
}

ast::Property RuleParser::property() {
  if (lexer_.peek().kind != Token::Kind::kIdentifier) {
    lexer_.fail("the name of a property");
  }
  const Token name = lexer_.take();
  ast::Property result{.name = std::string(name.text), .location = name.location};
  while (terms_.at_term()) {
    const Term argument = terms_.term();
    if (argument.kind != Term::Kind::kValue) {
      throw InputError(argument.location,
                       "the argument of a property must be a predicate name or a position");
    }
    result.arguments.push_back(argument.value);
  }
  return result;
}

}  // namespace hexane::grounder
