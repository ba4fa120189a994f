#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <tuple>

#include "grounder/context.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::grounder {

/// Adds `predicate(Row, Cell...)` for each row of a table without a header.
void add_rows_as_facts(const std::string& predicate, const std::string& path, ast::Program& program,
                       Context& context);

/// Replaces each `&csv` whose inputs are written out by an ordinary atom, and adds the rows as its facts. So
/// they get the grounder's indexes, and an explanation can blame them.
class TableFacts {
 public:
  explicit TableFacts(Context& context) : context_(context) {}

  /// A table's facts go only into the first batch that reads it.
  void replace_sources(ast::Program& batch);
  /// A batch was not grounded, so the next ones cannot count on its facts.
  void forget() { names_.clear(); }

 private:
  /// The file, the inputs and the number of outputs.
  using Key = std::tuple<std::filesystem::path, std::vector<Symbol>, std::size_t>;

  std::optional<ast::Literal> replacement_for(const ast::ExternalAtom& atom, ast::Program& batch);

  Context& context_;
  std::map<Key, Name> names_;
};

}  // namespace hexane::grounder
