#pragma once

#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "grounder/syntax/theory_parser.hpp"

namespace hexane::grounder {

/// Reads the parts of rules: literals, aggregates, external atoms, heads and bodies.
class RuleParser {
 public:
  RuleParser(Lexer& lexer, SymbolTable& symbols) : lexer_(lexer), symbols_(symbols), terms_(lexer, symbols) {}

  TermParser& terms() { return terms_; }
  TheoryParser& theories() { return theories_; }

  /// After a mistake, forgets where it was.
  void reset() {
    is_in_aggregate_ = false;
    higher_order_atom_.reset();
    terms_.reset();
  }

  /// The last that it has read since the last call.
  std::optional<Location> take_higher_order_atom() { return std::exchange(higher_order_atom_, std::nullopt); }
  bool has_higher_order_atom() const { return higher_order_atom_.has_value(); }

  /// Sets the kind and the head of `rule`.
  void head(ast::Statement& rule);
  /// Reads up to, but not including, the final period.
  ast::Body body();
  /// The literals after a colon, with commas between them; there may be none.
  std::vector<ast::Literal> condition();
  ast::Literal atom();

 private:
  enum class Place : bool { kHead, kBody };
  using LiteralOrAggregate = std::variant<ast::Literal, ast::Aggregate>;

  ast::Sign sign();
  std::optional<Comparison> comparison();
  ast::Literal literal(Place place);
  ast::Literal external_literal(ast::Sign sign, Place place);
  LiteralOrAggregate signed_part(Place place);
  LiteralOrAggregate literal_or_aggregate(ast::Sign sign, Place place);
  ast::Literal comparisons(ast::Sign sign, ast::Term left, Comparison first);
  ast::Literal keyword_literal(ast::Sign sign);
  ast::Literal as_atom(ast::Sign sign, ast::Term term, Location location) const;
  bool is_atom(const ast::Term& term) const;

  std::optional<ast::Aggregate::Function> aggregate_function() const;
  ast::Aggregate aggregate(ast::Sign sign, std::optional<ast::Guard> left_guard, Place place);
  ast::Element element(ast::Aggregate::Function function, Place place);

  ast::Aggregate theory_atom(ast::Sign sign);
  ast::ExternalAtom external_atom();
  void query(ast::ExternalAtom& result);
  ast::Property property();
  void body_literal(ast::Body& body);

  Lexer& lexer_;
  SymbolTable& symbols_;
  TermParser terms_;
  TheoryParser theories_{lexer_, terms_, symbols_};
  bool is_in_aggregate_ = false;
  std::optional<Location> higher_order_atom_;
};

}  // namespace hexane::grounder
