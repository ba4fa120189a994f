#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "hex/propagators/user_propagator.hpp"
#include "tools/control/rule_batch.hpp"
#include "tools/control/steps.hpp"

namespace hexane::tools {

/// Gives ground rules a syntax tree and a text, so that explanations can cite them.
///
/// An atom without a name is `_atom(N)`, with the number that its user knows. If the grounder has made it,
/// its rules are written down too.
class RulesAsStatements {
 public:
  RulesAsStatements(const Steps& steps, grounder::Context& context) : steps_(steps), context_(context) {}

  /// Call it for all batches before the first `write`.
  void expect(const AddedRules& batch);
  /// All but its facts.
  void write(const AddedRules& batch, std::uint32_t step, grounder::ast::Program& program);
  void write_nogoods(const std::set<hex::UserPropagator::Nogood>& nogoods, const std::string& author,
                     grounder::ast::Program& program);

 private:
  using Literal = grounder::Literal;
  using Statement = grounder::ast::Statement;

  void index_program();
  grounder::Symbol name_of(Literal literal);
  grounder::Location here() const;
  grounder::ast::Term term(grounder::Symbol value) const { return grounder::ast::Term::of(value, here()); }
  grounder::ast::Term number(std::int64_t value) { return term(context_.symbols.integer(value)); }
  grounder::ast::Literal literal_of(Literal literal);
  grounder::ast::Body body_of(grounder::Literals literals);
  void add(Statement statement);
  void add_rule(const grounder::Rule& rule);
  void add_externals(const AddedRules& batch);
  void end_file(const std::string& name, std::uint32_t step, grounder::ast::Program& program);

  const Steps& steps_;
  grounder::Context& context_;
  const grounder::GroundProgram& ground_ = steps_.program();
  // By atom.
  std::vector<grounder::Symbol> names_;
  std::vector<std::vector<std::uint32_t>> rules_;
  std::set<solver::Variable> former_atoms_;
  /// The ground rules that are written, or will be.
  std::vector<bool> is_written_;
  /// Atoms without a name, whose rules may be missing.
  std::vector<solver::Variable> undefined_;
  bool has_made_names_ = false;
  std::int64_t cost_count_ = 0;

  // Of the current file.
  std::string text_;
  std::vector<Statement> statements_;
};

}  // namespace hexane::tools
