#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "grounder/constraints/constraint.hpp"
#include "grounder/context.hpp"
#include "grounder/syntax/rule_parser.hpp"

namespace hexane::grounder {

/// Where the statements of a file go. A null part is `base`.
struct Destination {
  /// The subprogram that the file is included in, if any.
  ast::Subprogram* block = nullptr;
  ast::Part* first_part = nullptr;
  /// The part that is current after an `#include`. As in clingo, the outermost text has started in it.
  ast::Part* home = nullptr;
};

/// Adds an empty part to the program, or returns null for `base`.
ast::Part* open_part(ast::Part part, ast::Program& program, const SymbolTable& symbols);

/// Reads the rules and directives of one file into a program.
class StatementParser {
 public:
  using Include = std::function<void(const std::string& path, Location location, Destination destination)>;

  StatementParser(Context& context, Location start, ast::Program& program);

  void all_statements(const Include& include, Destination destination);
  /// See `statements_as_typed`.
  void next_as_typed();
  /// `name = term` and nothing else.
  void lone_constant();
  /// A signature, or `atom : condition` as a `#show` statement, and nothing else.
  std::variant<Signature, ast::Statement> lone_atom_pattern();
  /// Literals with commas between them, and nothing else.
  std::vector<ast::Literal> lone_literals();

 private:
  void rule();
  void query(Location location);
  /// For a statement that is given alone, and cannot become several.
  ast::Statement plain(ast::Statement statement);
  bool accept_flat_fact();
  void weak_constraint();
  void directive(const Include& include);

  void show(Location location);
  void project(Location location);
  void external(Location location);
  void heuristic(Location location);
  void other_constraint(const ConstraintKind& kind);
  void script(Location location);
  void include_file(const Include& include, Location location);
  void optimise(Location location, bool is_maximum);
  void constant();
  void max_int(Location location);
  void program_part();
  void subprogram(const Include& include, Location location);
  /// Notes a mistake, and skips the statement.
  void statement(const Include& include);
  ast::Program& program() { return block_ == nullptr ? program_ : block_->program; }

  std::vector<ast::Fact>& facts() { return part_ == nullptr ? program().facts : part_->facts; }
  ast::ConstantDefinition definition();
  ast::Statement about_atom(ast::Statement::Kind kind, ast::Literal atom, Location location);
  /// `weight@priority`, and then `, terms` if there are any.
  std::vector<ast::Term> weighted_tuple(ast::Term weight);
  ast::Body optional_body();
  ast::Body body_and_period();
  std::optional<Signature> as_signature(const ast::Term& term) const;
  void expect_end();
  void add(ast::Statement statement);

  Context& context_;
  ast::Program& program_;
  ast::Subprogram* block_ = nullptr;
  ErrorList errors_;
  Lexer lexer_;
  RuleParser rules_;
  TermParser& terms_;
  std::vector<Symbol> arguments_;
  /// Null in `#program base`.
  ast::Part* part_ = nullptr;
  ast::Part* home_ = nullptr;
};

}  // namespace hexane::grounder
