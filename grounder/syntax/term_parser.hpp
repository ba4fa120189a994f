#pragma once

#include <cstdint>
#include <vector>

#include "grounder/syntax/ast.hpp"
#include "grounder/syntax/lexer.hpp"

namespace hexane::grounder {

/// Reads terms by precedence climbing. A term without variables or operations becomes a value at once.
class TermParser {
 public:
  /// Deeper terms are refused, because the passes over the syntax tree recurse.
  static constexpr std::uint32_t kMaxDepth = 10000;

  TermParser(Lexer& lexer, SymbolTable& symbols) : lexer_(lexer), symbols_(symbols) {}

  void reset() { depth_ = 0; }
  bool at_term() const;
  ast::Term term() { return binary(0); }
  /// Terms with commas between them; there may be none.
  std::vector<ast::Term> terms();

  /// `-term`.
  ast::Term negate(ast::Term term, Location location);
  ast::Term integer(std::int64_t value, Location location) {
    return ast::Term::of(symbols_.integer(value), location);
  }

 private:
  ast::Term binary(int lowest_precedence);
  ast::Term unary();
  ast::Term leaf();
  ast::Term number(bool is_negative, Location location);
  ast::Term parenthesised(Name name, Location location);
  ast::Term absolute(Location location);
  ast::Term function(Name name, std::vector<ast::Term> arguments, Location location);

  Lexer& lexer_;
  SymbolTable& symbols_;
  std::uint32_t depth_ = 0;
  std::vector<Symbol> values_;
};

}  // namespace hexane::grounder
