#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "grounder/context.hpp"
#include "grounder/syntax/ast.hpp"
#include "grounder/syntax/lexer.hpp"

namespace hexane::grounder {

/// Reads terms by precedence climbing. A term without variables or operations becomes a value at once,
/// unless it is to stay as it was typed.
class TermParser {
 public:
  TermParser(Lexer& lexer, SymbolTable& symbols) : lexer_(lexer), symbols_(symbols) {}

  void limit_depth(std::uint32_t depth) { max_depth_ = depth; }
  void keep_as_typed() { keeps_as_typed_ = true; }
  bool keeps_as_typed() const { return keeps_as_typed_; }
  void reset() { depth_ = 0; }
  bool at_term() const;
  ast::Term term() { return binary(0); }
  /// Terms with commas between them; there may be none.
  std::vector<ast::Term> terms();

  /// A term without a binary operator at its top.
  ast::Term unary();
  void check_depth(std::uint32_t depth, Location location) const {
    if (depth > max_depth_ / 2) {
      fail_on_depth(location);
    }
  }

  /// `-term`.
  ast::Term negate(ast::Term term, Location location);
  ast::Term integer(std::int64_t value, Location location) {
    return ast::Term::of(symbols_.integer(value), location);
  }
  /// Reads `R(X,Y)` or `-R(X,Y)`, if that comes next.
  std::optional<ast::Term> higher_order_atom();

 private:
  bool at_end_of_query() const;
  [[noreturn]] void fail_on_depth(Location location) const;
  ast::Term compound(ast::Term::Kind kind, std::vector<ast::Term> arguments, Location location) const;
  ast::Term operation(Operator which, ast::Term argument, Location location) const;
  ast::Term pool(std::vector<ast::Term> alternatives, Location location) const;
  ast::Term binary(int lowest_precedence);
  ast::Term leaf();
  ast::Term number(bool is_negative, Location location);
  ast::Term parenthesised(Name name, Location location);
  ast::Term call(Location location);
  ast::Term absolute(Location location);
  ast::Term function(Name name, std::vector<ast::Term> arguments, Location location);

  Lexer& lexer_;
  SymbolTable& symbols_;
  std::uint32_t depth_ = 0;
  std::uint32_t max_depth_ = kMaxTermDepth;
  bool keeps_as_typed_ = false;
  std::vector<Symbol> values_;
};

}  // namespace hexane::grounder
