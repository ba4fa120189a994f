#include "grounder/syntax/statement_parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <iterator>
#include <string_view>
#include <utility>

#include "grounder/dialect/query.hpp"
#include "grounder/syntax/chains.hpp"
#include "grounder/syntax/habits.hpp"
#include "grounder/syntax/visit.hpp"
#include "solver/support/interrupt.hpp"

namespace hexane::grounder {

using ast::Statement;
using ast::Term;

namespace {

void append(std::optional<std::vector<Signature>>& signatures, Signature signature) {
  (signatures ? *signatures : signatures.emplace()).push_back(signature);
}

void refuse_if_unsupported(const Token& keyword) {
  if (const std::string_view refusal = refusal_of(keyword.text); !refusal.empty()) {
    throw InputError(keyword.location, fmt::format("{} {}", keyword.text, refusal));
  }
}

}  // namespace

ast::Part* open_part(ast::Part part, ast::Program& program, const SymbolTable& symbols) {
  const bool is_base = part.parameters.empty() && symbols.text(part.name) == "base";
  return is_base ? nullptr : &program.parts.emplace_back(std::move(part));
}

StatementParser::StatementParser(Context& context, Location start, ast::Program& program)
    : context_(context),
      program_(program),
      lexer_(context.files, start, errors_),
      rules_(lexer_, context.symbols),
      terms_(rules_.terms()) {
  terms_.limit_depth(context.max_term_depth);
}

void StatementParser::all_statements(const Include& include, Destination destination) {
  block_ = destination.block;
  home_ = destination.home;
  part_ = destination.first_part;
  while (lexer_.peek().kind != Token::Kind::kEnd) {
    statement(include);
  }
  errors_.throw_if_any();
}

void StatementParser::next_as_typed() {
  terms_.keep_as_typed();
  statement([](const std::string& /*path*/, Location /*location*/, Destination /*destination*/) {});
  errors_.throw_if_any();
}

void StatementParser::statement(const Include& include) {
  solver::throw_if_stopped(context_.stop);
  try {
    if (lexer_.peek().kind == Token::Kind::kKeyword) {
      directive(include);
    } else if (lexer_.at(":~")) {
      weak_constraint();
    } else {
      rule();
    }
  } catch (const InputError& error) {
    // What follows it is not in our language.
    if (lexer_.at("#script")) {
      errors_.add(error);
      errors_.throw_if_any();
    }
    rules_.reset();
    lexer_.recover(error, errors_);
  }
}

void StatementParser::subprogram(const Include& include, Location location) {
  if (block_ != nullptr) {
    throw InputError(location, "a subprogram cannot stand inside another; is an '#end.' missing?");
  }
  if (lexer_.peek().kind != Token::Kind::kIdentifier) {
    lexer_.fail("the name of the subprogram");
  }
  ast::Subprogram block{context_.symbols.intern(lexer_.take().text), location};
  lexer_.expect_full_stop();
  ast::Part* const outer_part = std::exchange(part_, nullptr);
  block_ = &block;  // a mistake leaves this loop only by ending the whole file
  while (!lexer_.at("#end") && lexer_.peek().kind != Token::Kind::kEnd) {
    statement(include);
  }
  block_ = nullptr;
  part_ = outer_part;
  if (!lexer_.accept("#end")) {
    throw InputError(location, "this subprogram has no '#end.'");
  }
  lexer_.expect_full_stop();
  program_.subprograms.push_back(std::move(block));
}

void StatementParser::add(Statement statement) {
  if (const std::optional<Location> atom = rules_.take_higher_order_atom()) {
    if (block_ != nullptr) {
      throw InputError(*atom, std::string(ast::kHigherOrderLimit));
    }
    program_.higher_order_atom = program_.higher_order_atom.value_or(*atom);
  }
  if (statement.extent == Extent()) {
    statement.extent = lexer_.since(statement.location);
  }
  (part_ == nullptr ? program().statements : part_->statements).push_back(std::move(statement));
}

void StatementParser::query(Location location) {
  if (block_ != nullptr || program_.query) {
    throw InputError(location, "a program can have only one query, outside all subprograms");
  }
  Statement statement{
      .kind = Statement::Kind::kShow, .body = {.literals = rules_.condition()}, .location = location};
  lexer_.expect("?");
  program_.query = as_query(plain(std::move(statement)), context_.symbols);
}

Statement StatementParser::plain(Statement statement) {
  std::optional<Location> odd_atom = rules_.take_higher_order_atom();
  for_each_literal(statement, [&](const ast::Literal& literal, std::span<const ast::Literal> /*condition*/) {
    odd_atom = odd_atom || literal.external.empty() ? odd_atom : literal.external[0].location;
  });
  if (odd_atom) {
    throw InputError(*odd_atom, "expected an ordinary atom here, whose name starts with a lower-case letter");
  }
  std::vector alternatives{std::move(statement)};
  expand_chains(alternatives, context_.symbols);
  if (alternatives.size() > 1) {
    throw InputError(alternatives[0].location, "a chain of comparisons cannot stand under 'not' here");
  }
  return std::move(alternatives[0]);
}

// Most of a large input is facts over constants and small numbers. They skip the syntax tree.
bool StatementParser::accept_flat_fact() {
  constexpr std::size_t kMaxDigits = 18;
  Lexer ahead = lexer_;
  const Token name = ahead.take();
  arguments_.clear();
  for (bool has_next = ahead.accept("("); has_next; has_next = ahead.accept(",")) {
    const auto [kind, text, location] = ahead.take();
    std::int64_t value = 0;
    if (kind == Token::Kind::kIdentifier) {
      arguments_.push_back(Symbol::constant(context_.symbols.intern(text)));
    } else if (kind == Token::Kind::kNumber && text.size() <= kMaxDigits &&
               (text[0] != '0' || text.size() == 1) &&
               std::from_chars(text.data(), text.data() + text.size(), value).ptr ==
                   text.data() + text.size()) {
      arguments_.push_back(Symbol::small_integer(value));
    } else {
      return false;
    }
  }
  if ((!arguments_.empty() && !ahead.accept(")")) || !ahead.at(".")) {
    return false;
  }
  facts().push_back(
      {context_.symbols.function(context_.symbols.intern(name.text), arguments_), name.location});
  lexer_ = ahead;
  lexer_.take();
  return true;
}

void StatementParser::rule() {
  if (lexer_.peek().kind == Token::Kind::kIdentifier && !terms_.keeps_as_typed() && accept_flat_fact()) {
    return;
  }
  Statement statement{.location = lexer_.peek().location};
  const Lexer start = lexer_;
  if (!lexer_.at(":-")) {
    rules_.head(statement);
  }
  if (lexer_.at("?")) {
    lexer_ = start;
    rules_.reset();
    query(statement.location);
    return;
  }
  if (lexer_.accept(":-")) {
    statement.body = body_and_period();
  } else {
    lexer_.expect_full_stop("'.' or ':-'");
  }
  if (statement.is_fact() && statement.head[0].literal.value().terms[0].kind == Term::Kind::kValue &&
      !rules_.has_higher_order_atom() && !terms_.keeps_as_typed()) {
    facts().push_back({statement.head[0].literal.value().terms[0].value, statement.location});
  } else {
    add(std::move(statement));
  }
}

ast::Body StatementParser::body_and_period() {
  ast::Body body = rules_.body();
  lexer_.expect_full_stop("',' or '.'");
  return body;
}

ast::Body StatementParser::optional_body() {
  if (lexer_.accept(":")) {
    return body_and_period();
  }
  lexer_.expect_full_stop();
  return {};
}

void StatementParser::weak_constraint() {
  Statement statement{.kind = Statement::Kind::kDlvWeak, .location = lexer_.take().location};
  statement.body = body_and_period();
  statement.terms.assign(2, terms_.integer(1, statement.location));
  if (lexer_.accept("[")) {
    if (!lexer_.at(":")) {
      statement.terms[0] = terms_.term();
    }
    if (!lexer_.accept(":")) {
      statement.kind = Statement::Kind::kWeak;
      statement.terms = weighted_tuple(std::move(statement.terms[0]));
    } else if (!lexer_.at("]")) {
      statement.terms[1] = terms_.term();
    }
    lexer_.expect("]");
  }
  add(std::move(statement));
}

std::vector<Term> StatementParser::weighted_tuple(Term weight) {
  const Location location = weight.location;
  std::vector<Term> tuple;
  tuple.push_back(std::move(weight));
  tuple.push_back(lexer_.accept("@") ? terms_.term() : terms_.integer(0, location));
  while (lexer_.accept(",")) {
    tuple.push_back(terms_.term());
  }
  return tuple;
}

void StatementParser::directive(const Include& include) {
  refuse_if_unsupported(lexer_.peek());
  const Location location = lexer_.peek().location;
  if (lexer_.accept("#show")) {
    show(location);
  } else if (lexer_.accept("#const")) {
    constant();
  } else if (lexer_.accept("#minimize") || lexer_.accept("#minimise")) {
    optimise(location, false);
  } else if (lexer_.accept("#maximize") || lexer_.accept("#maximise")) {
    optimise(location, true);
  } else if (lexer_.accept("#external")) {
    external(location);
  } else if (lexer_.accept("#project")) {
    project(location);
  } else if (lexer_.accept("#heuristic")) {
    heuristic(location);
  } else if (const ConstraintKind* kind = constraint_kind(lexer_.peek().text)) {
    other_constraint(*kind);
  } else if (lexer_.at("#theory")) {
    program().theories.push_back(rules_.theories().theory());
  } else if (lexer_.at("#script")) {
    script(location);
  } else if (lexer_.accept("#subprogram")) {
    subprogram(include, location);
  } else if (lexer_.accept("#program")) {
    program_part();
  } else if (lexer_.accept(ast::kMaxIntName)) {
    max_int(location);
  } else if (lexer_.accept("#evalunit")) {
    // dlvhex lets a program choose its units. We choose them ourselves.
    terms_.term();
    lexer_.expect_full_stop();
  } else if (lexer_.accept("#defined")) {
    const std::optional<Signature> signature = as_signature(terms_.term());
    if (!signature) {
      throw InputError(location, "#defined needs a signature such as p/2");
    }
    program().defined.push_back(*signature);
    lexer_.expect_full_stop();
  } else if (lexer_.accept("#include")) {
    include_file(include, location);
  } else {
    rule();
  }
}

void StatementParser::include_file(const Include& include, Location location) {
  if (lexer_.accept("<")) {
    if (!lexer_.accept("incmode")) {
      lexer_.fail("'incmode', the only built-in include");
    }
    lexer_.expect(">");
    lexer_.expect_full_stop();
    if (block_ != nullptr) {
      throw InputError(location, "a subprogram cannot be solved in steps");
    }
    program_.incmode = location;
    return;
  }
  if (lexer_.peek().kind != Token::Kind::kString) {
    lexer_.fail("a file name in double quotes");
  }
  const std::string path = unquote(lexer_.take().text);
  lexer_.expect_full_stop();
  errors_.attempt([&] { include(path, location, {block_, part_, home_}); });
  part_ = block_ == nullptr ? home_ : nullptr;
}

void StatementParser::script(Location location) {
  const Lexer::Script script = lexer_.take_script();
  if (!context_.script_languages.contains(script.language)) {
    errors_.add({location, script.language == "lua" ? "Lua scripts are not supported; write it in Python"
                                                    : "the only language for scripts is python"});
  }
  program_.scripts.push_back(
      {std::string(script.code), script.location, location, std::string(script.language)});
}

void StatementParser::other_constraint(const ConstraintKind& kind) {
  const Location location = lexer_.take().location;
  const Name keyword = context_.symbols.intern(kind.syntax().keyword);
  lexer_.expect("(");
  std::vector<Term> pool;
  do {
    Term& atom = pool.emplace_back(
        Term{.kind = Term::Kind::kFunction, .name = keyword, .location = lexer_.peek().location});
    atom.arguments.push_back(terms_.term());
    while (atom.arguments.size() < kind.syntax().arity) {
      lexer_.expect(",");
      atom.arguments.push_back(terms_.term());
    }
  } while (lexer_.accept(";"));
  lexer_.expect(")");
  add({.kind = Statement::Kind::kOtherConstraint,
       .terms =
           {{.kind = Term::Kind::kPool, .name = keyword, .arguments = std::move(pool), .location = location}},
       .body = optional_body(),
       .location = location});
}

std::optional<Signature> StatementParser::as_signature(const Term& term) const {
  if (term.kind != Term::Kind::kOperation || term.operation != Operator::kDivide) {
    return std::nullopt;
  }
  const Symbol name = term.arguments[0].value;
  const Symbol arity = term.arguments[1].value;
  if (!name.is_constant() || !arity.is_small_integer() ||
      !std::in_range<std::uint32_t>(arity.small_value())) {
    return std::nullopt;
  }
  return Signature{context_.symbols.name(name), static_cast<std::uint32_t>(arity.small_value()),
                   name.is_negated()};
}

void StatementParser::show(Location location) {
  if (lexer_.accept(".")) {
    program().shown = program().shown.value_or(std::vector<Signature>());
    return;
  }
  Term term = terms_.term();
  if (const std::optional<Signature> signature = as_signature(term); signature && lexer_.accept(".")) {
    append(program().shown, *signature);
    return;
  }
  add({.kind = Statement::Kind::kShow,
       .terms = {std::move(term)},
       .body = optional_body(),
       .location = location});
}

Statement StatementParser::about_atom(Statement::Kind kind, ast::Literal atom, Location location) {
  return {
      .kind = kind, .head = {{.literal = std::move(atom)}}, .body = optional_body(), .location = location};
}

void StatementParser::project(Location location) {
  const Lexer before = lexer_;
  if (const std::optional<Signature> signature = as_signature(terms_.term())) {
    lexer_.expect_full_stop();
    append(program().projected, *signature);
    return;
  }
  lexer_ = before;
  program().projected = program().projected.value_or(std::vector<Signature>());
  add(about_atom(Statement::Kind::kProject, rules_.atom(), location));
}

void StatementParser::external(Location location) {
  Statement statement = about_atom(Statement::Kind::kExternal, rules_.atom(), location);
  if (lexer_.accept("[")) {
    statement.terms.push_back(terms_.term());
    lexer_.expect("]");
  } else {
    statement.terms.push_back(Term::of(Symbol::constant(context_.symbols.intern("false")), location));
  }
  add(std::move(statement));
}

void StatementParser::heuristic(Location location) {
  Statement statement = about_atom(Statement::Kind::kHeuristic, rules_.atom(), location);
  lexer_.expect("[");
  statement.terms = weighted_tuple(terms_.term());
  if (statement.terms.size() != 3) {
    throw InputError(location, "#heuristic needs [value@priority, modifier]");
  }
  lexer_.expect("]");
  add(std::move(statement));
}

void StatementParser::optimise(Location location, bool is_maximum) {
  if (lexer_.at("[")) {
    throw InputError(location,
                     "square brackets are from gringo 3; write the weight first, as in "
                     "'#minimize { W,X : p(X,W) }.'");
  }
  lexer_.expect("{");
  if (!lexer_.at("}")) {
    do {
      const Location start = lexer_.peek().location;
      Term weight = terms_.term();
      Statement statement{.kind = Statement::Kind::kWeak, .location = location};
      statement.terms =
          weighted_tuple(is_maximum ? terms_.negate(std::move(weight), location) : std::move(weight));
      if (lexer_.accept(":")) {
        statement.body.literals = rules_.condition();
      }
      statement.extent = lexer_.since(start);
      add(std::move(statement));
    } while (lexer_.accept(";"));
  }
  lexer_.expect("}");
  lexer_.expect_full_stop();
}

ast::ConstantDefinition StatementParser::definition() {
  if (lexer_.peek().kind != Token::Kind::kIdentifier && !lexer_.at(ast::kMaxIntName)) {
    lexer_.fail("the name of a constant");
  }
  const Token name = lexer_.take();
  lexer_.expect("=");
  return {.name = context_.symbols.intern(name.text), .value = terms_.term(), .location = name.location};
}

void StatementParser::constant() {
  program().constants.push_back(definition());
  lexer_.expect_full_stop();
  if (lexer_.accept("[")) {
    if (lexer_.accept("override")) {
      program().constants.back().rank = ast::ConstantDefinition::Rank::kOverride;
    } else if (!lexer_.accept("default")) {
      lexer_.fail("'default' or 'override'");
    }
    lexer_.expect("]");
  }
}

void StatementParser::max_int(Location location) {
  lexer_.expect("=");
  program().constants.push_back(
      {.name = context_.symbols.intern(ast::kMaxIntName), .value = terms_.term(), .location = location});
  lexer_.expect_full_stop();
}

void StatementParser::program_part() {
  if (lexer_.peek().kind != Token::Kind::kIdentifier) {
    lexer_.fail("the name of a program part");
  }
  const Name name = context_.symbols.intern(lexer_.take().text);
  std::vector<Name> parameters;
  if (lexer_.accept("(") && !lexer_.accept(")")) {
    do {
      if (lexer_.peek().kind != Token::Kind::kIdentifier) {
        lexer_.fail("the name of a parameter, which starts with a lower-case letter");
      }
      parameters.push_back(context_.symbols.intern(lexer_.take().text));
    } while (lexer_.accept(","));
    lexer_.expect(")");
  }
  lexer_.expect_full_stop();
  part_ = open_part({name, std::move(parameters)}, program(), context_.symbols);
}

void StatementParser::expect_end() {
  if (lexer_.peek().kind != Token::Kind::kEnd) {
    lexer_.fail("nothing more");
  }
}

void StatementParser::lone_constant() {
  errors_.throw_if_any();
  try {
    program().constants.push_back(definition());
    program().constants.back().rank = ast::ConstantDefinition::Rank::kCommandLine;
    expect_end();
  } catch (const InputError& error) {
    lexer_.recover(error, errors_);
    errors_.throw_if_any();
  }
}

std::vector<ast::Literal> StatementParser::lone_literals() {
  errors_.throw_if_any();
  Statement statement{.location = lexer_.peek().location};
  if (lexer_.peek().kind != Token::Kind::kEnd) {
    statement.body.literals = rules_.condition();
  }
  lexer_.accept(".");
  expect_end();
  return plain(std::move(statement)).body.literals;
}

std::variant<Signature, Statement> StatementParser::lone_atom_pattern() {
  errors_.throw_if_any();
  const Lexer before = lexer_;
  if (const std::optional<Signature> signature = as_signature(terms_.term())) {
    expect_end();
    return *signature;
  }
  lexer_ = before;
  Statement statement{.kind = Statement::Kind::kShow, .location = lexer_.peek().location};
  statement.head.push_back({.literal = rules_.atom()});
  if (lexer_.accept(":")) {
    statement.body = rules_.body();
  }
  lexer_.accept(".");
  expect_end();
  return plain(std::move(statement));
}

}  // namespace hexane::grounder
