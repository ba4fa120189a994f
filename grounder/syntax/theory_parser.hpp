#pragma once

#include <functional>
#include <vector>

#include "grounder/syntax/term_parser.hpp"

namespace hexane::grounder {

/// Reads theory atoms, and the `#theory` that declares them.
///
/// The order of the operators may be declared later than they are used. So a term with operators stays a flat
/// list, a function named `kUnparsed`, in which each operator is a constant.
class TheoryParser {
 public:
  static constexpr std::string_view kUnparsed = "#operators";

  TheoryParser(Lexer& lexer, TermParser& terms, SymbolTable& symbols)
      : lexer_(lexer), terms_(terms), symbols_(symbols) {}

  /// A theory atom has braces where an external atom has brackets: `&diff { x - y }`, or `&sum(a) { x }`.
  /// Before a `.` or `:-`, a name alone is one too if it `is_in_head`.
  bool at_atom(bool is_in_head) const;
  ast::Aggregate atom(ast::Sign sign, const std::function<std::vector<ast::Literal>()>& condition);
  /// From its `#theory` on.
  ast::Theory theory();

 private:
  ast::Term term(std::uint32_t depth);
  ast::Term operand(std::uint32_t depth);
  ast::Term list(std::string_view name, std::string_view end, Location location, std::uint32_t depth);

  Name identifier(std::string_view expected);
  std::uint32_t number(std::string_view expected);
  Name operator_name();
  ast::Theory::Operator operator_definition();
  ast::Theory::Atom atom_definition();

  Lexer& lexer_;
  TermParser& terms_;
  SymbolTable& symbols_;
};

}  // namespace hexane::grounder
