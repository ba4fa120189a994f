#include "grounder/syntax/term_parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <utility>

namespace hexane::grounder {

using ast::Term;

namespace {

struct BinarySyntax {
  std::string_view text;
  int precedence;
  Operator operation;
  Term::Kind kind = Term::Kind::kOperation;
};

constexpr int kUnaryPrecedence = 7;
constexpr std::array<BinarySyntax, 10> kBinarySyntax{{
    {"..", 0, Operator::kAdd, Term::Kind::kInterval},
    {"^", 1, Operator::kXor},
    {"?", 2, Operator::kOr},
    {"&", 3, Operator::kAnd},
    {"+", 4, Operator::kAdd},
    {"-", 4, Operator::kSubtract},
    {"*", 5, Operator::kMultiply},
    {"/", 5, Operator::kDivide},
    {"\\", 5, Operator::kModulo},
    {"**", 6, Operator::kPower},
}};

int take_base(std::string_view& digits) {
  for (const auto& [prefix, base] : {std::pair("0x", 16), {"0o", 8}, {"0b", 2}}) {
    if (digits.starts_with(prefix)) {
      digits.remove_prefix(2);
      return base;
    }
  }
  return 10;
}

/// The alternatives of `f(a;b)` share their text, so each gets that of the whole.
void set_extent(Term& term, Extent extent) {
  term.extent = extent;
  for (Term& part : term.arguments) {
    if (part.extent == Extent()) {
      set_extent(part, extent);
    }
  }
}

}  // namespace

void TermParser::fail_on_depth(Location location) const {
  throw InputError(location, fmt::format("this term is nested more than {} levels deep", max_depth_));
}

Term TermParser::compound(Term::Kind kind, std::vector<Term> arguments, Location location) const {
  const std::uint32_t height = std::ranges::max_element(arguments, {}, &Term::height)->height + 1U;
  if (height > max_depth_ + 1) {
    fail_on_depth(location);
  }
  return {.kind = kind,
          .height = static_cast<std::uint16_t>(height),
          .arguments = std::move(arguments),
          .location = location};
}

Term TermParser::operation(Operator which, Term argument, Location location) const {
  std::vector<Term> arguments;
  arguments.push_back(std::move(argument));
  Term term = compound(Term::Kind::kOperation, std::move(arguments), location);
  term.operation = which;
  return term;
}

Term TermParser::pool(std::vector<Term> alternatives, Location location) const {
  return alternatives.size() == 1 ? std::move(alternatives[0])
                                  : compound(Term::Kind::kPool, std::move(alternatives), location);
}

bool TermParser::at_term() const {
  switch (lexer_.peek().kind) {
    case Token::Kind::kEnd:
      return false;
    case Token::Kind::kKeyword:
      return lexer_.at("#inf") || lexer_.at("#infimum") || lexer_.at("#sup") || lexer_.at("#supremum") ||
             lexer_.at(ast::kMaxIntName);
    case Token::Kind::kPunctuation:
      return lexer_.at("(") || lexer_.at("-") || lexer_.at("~") || lexer_.at("|") || lexer_.at("@");
    default:
      return true;
  }
}

std::vector<Term> TermParser::terms() {
  std::vector<Term> list;
  if (at_term()) {
    do {
      list.push_back(term());
    } while (lexer_.accept(","));
  }
  return list;
}

Term TermParser::binary(int lowest_precedence) {
  if (depth_++ > max_depth_ + 1) {
    fail_on_depth(lexer_.peek().location);
  }
  const Location start = lexer_.peek().location;
  Term left = unary();
  set_extent(left, lexer_.since(start));
  while (!lexer_.at(",") && !lexer_.at(")")) {
    const auto* syntax = std::ranges::find(kBinarySyntax, lexer_.peek().text, &BinarySyntax::text);
    if (syntax == kBinarySyntax.end() || syntax->precedence < lowest_precedence || at_end_of_query()) {
      break;
    }
    const Location location = lexer_.take().location;
    std::vector<Term> operands;
    operands.push_back(std::move(left));
    operands.push_back(binary(syntax->precedence + (syntax->operation == Operator::kPower ? 0 : 1)));
    left = compound(syntax->kind, std::move(operands), location);
    left.operation = syntax->operation;
    left.extent = lexer_.since(start);
  }
  --depth_;
  return left;
}

bool TermParser::at_end_of_query() const {
  if (!lexer_.at("?")) {
    return false;
  }
  Lexer ahead = lexer_;
  ahead.take();
  return ahead.peek().kind == Token::Kind::kEnd;
}

std::optional<Term> TermParser::higher_order_atom() {
  if (lexer_.peek().kind != Token::Kind::kVariable && !lexer_.at("-")) {
    return std::nullopt;
  }
  Lexer ahead = lexer_;
  const bool is_negated = ahead.accept("-");
  const Token name = ahead.take();
  if (name.kind != Token::Kind::kVariable || !ahead.accept("(")) {
    return std::nullopt;
  }
  const Location location = lexer_.peek().location;
  lexer_ = ahead;
  Term atom = parenthesised(symbols_.intern(name.text), location);
  if (is_negated) {
    atom = negate(std::move(atom), location);
  }
  set_extent(atom, lexer_.since(location));
  return atom;
}

Term TermParser::unary() {
  const Location location = lexer_.peek().location;
  if (lexer_.peek().kind == Token::Kind::kIdentifier) {
    const Name name = symbols_.intern(lexer_.take().text);
    return lexer_.accept("(") ? parenthesised(name, location) : Term::of(Symbol::constant(name), location);
  }
  if (lexer_.accept("(")) {
    return parenthesised(kEmptyName, location);
  }
  if (lexer_.accept("-")) {
    return lexer_.peek().kind == Token::Kind::kNumber ? number(true, location)
                                                      : negate(binary(kUnaryPrecedence), location);
  }
  if (lexer_.accept("~")) {
    return operation(Operator::kComplement, binary(kUnaryPrecedence), location);
  }
  return lexer_.accept("|") ? absolute(location) : leaf();
}

Term TermParser::negate(Term term, Location location) {
  if (term.kind == Term::Kind::kValue && term.value.is_atomic()) {
    return Term::of(term.value.negated(), location);
  }
  return operation(Operator::kNegate, std::move(term), location);
}

Term TermParser::leaf() {
  const Location location = lexer_.peek().location;
  if (lexer_.peek().kind == Token::Kind::kNumber) {
    return number(false, location);
  }
  if (!at_term()) {
    lexer_.fail("a term");
  }
  const Token token = lexer_.take();
  switch (token.kind) {
    case Token::Kind::kVariable:
      return {.kind = Term::Kind::kVariable, .name = symbols_.intern(token.text), .location = location};
    case Token::Kind::kAnonymous:
      return {.kind = Term::Kind::kAnonymous, .location = location};
    case Token::Kind::kString:
      return Term::of(Symbol::string(symbols_.intern(unquote(token.text))), location);
    case Token::Kind::kKeyword:
      if (token.text == ast::kMaxIntName) {
        // As a sum it is never folded into a function's value, so a missing definition is noticed.
        const Term name = Term::of(Symbol::constant(symbols_.intern(token.text)), location);
        return compound(Term::Kind::kOperation, {name, integer(0, location)}, location);
      }
      return Term::of(token.text.starts_with("#inf") ? Symbol::infimum() : Symbol::supremum(), location);
    default:
      return call(location);
  }
}

// After the `@`.
Term TermParser::call(Location location) {
  if (lexer_.peek().kind != Token::Kind::kIdentifier) {
    lexer_.fail("the name of a function");
  }
  const Name name = symbols_.intern(lexer_.take().text);
  std::vector<Term> alternatives;
  const bool has_arguments = lexer_.accept("(");
  do {
    std::vector<Term> arguments = has_arguments ? terms() : std::vector<Term>();
    alternatives.push_back(arguments.empty() ? Term{.kind = Term::Kind::kCall, .location = location}
                                             : compound(Term::Kind::kCall, std::move(arguments), location));
    alternatives.back().name = name;
  } while (has_arguments && lexer_.accept(";"));
  if (has_arguments && !lexer_.accept(")")) {
    lexer_.fail("',' or ')'");
  }
  return pool(std::move(alternatives), location);
}

Term TermParser::number(bool is_negative, Location location) {
  std::string_view digits = lexer_.take().text;
  const int base = take_base(digits);
  const char* const end = digits.data() + digits.size();
  std::uint64_t magnitude = 0;
  const auto [stop, error] = std::from_chars(digits.data(), digits.data() + digits.size(), magnitude, base);
  if (stop != end || error == std::errc::invalid_argument) {
    throw InputError(location, fmt::format("this is not a number in base {}", base));
  }
  if (base == 10 && digits.size() > 1 && digits[0] == '0') {
    throw InputError(location, "a number must not start with 0; if it is a label, put it in quotes");
  }
  constexpr std::uint64_t kLargest = std::numeric_limits<std::int64_t>::max();
  if (error != std::errc() || magnitude > kLargest + (is_negative ? 1 : 0)) {
    throw InputError(location, "integer overflow: this number does not fit in 64 bits");
  }
  return integer(static_cast<std::int64_t>(is_negative ? 0 - magnitude : magnitude), location);
}

// After the opening parenthesis. Without a name, `(a)` is `a` and `(a,)` is a tuple.
Term TermParser::parenthesised(Name name, Location location) {
  std::vector<Term> alternatives;
  do {
    std::vector<Term> arguments;
    bool ends_with_comma = false;
    while (ends_with_comma ? name != kEmptyName || at_term() : arguments.empty() && at_term()) {
      arguments.push_back(term());
      ends_with_comma = lexer_.accept(",");
    }
    const bool is_grouping = name == kEmptyName && arguments.size() == 1 && !ends_with_comma;
    alternatives.push_back(is_grouping ? std::move(arguments[0])
                                       : function(name, std::move(arguments), location));
  } while (lexer_.accept(";"));
  if (!lexer_.accept(")")) {
    lexer_.fail("',' or ')'");
  }
  return pool(std::move(alternatives), location);
}

Term TermParser::absolute(Location location) {
  std::vector<Term> alternatives;
  do {
    alternatives.push_back(operation(Operator::kAbsolute, term(), location));
  } while (lexer_.accept(";"));
  lexer_.expect("|");
  return pool(std::move(alternatives), location);
}

Term TermParser::function(Name name, std::vector<Term> arguments, Location location) {
  const auto folds = [&](const Term& term) { return term.kind == Term::Kind::kValue && !keeps_as_typed_; };
  if (std::ranges::all_of(arguments, folds)) {
    values_.clear();
    std::ranges::transform(arguments, std::back_inserter(values_), &Term::value);
    return Term::of(symbols_.function(name, values_), location);
  }
  Term term = compound(Term::Kind::kFunction, std::move(arguments), location);
  term.name = name;
  return term;
}

}  // namespace hexane::grounder
