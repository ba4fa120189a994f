#include "analysis/grounding/externals.hpp"

#include <algorithm>
#include <map>
#include <string_view>
#include <utility>

#include "hex/units/rule_atoms.hpp"

namespace hexane::analysis {
namespace {

namespace ast = grounder::ast;
using grounder::Signature;
using hex::RuleAtoms;

bool has_value(const ast::Statement& external, std::string_view value, grounder::SymbolTable& symbols) {
  return external.terms[0].value == grounder::Symbol::constant(symbols.intern(value));
}

bool reads(const RuleAtoms& rule, const std::set<Signature>& predicates) {
  const auto is_among = [&](const hex::WrittenAtom& atom) { return predicates.contains(atom.signature); };
  return std::ranges::any_of(rule.plain, is_among) || std::ranges::any_of(rule.bulk, is_among);
}

/// The predicates that grounding may leave undecided, though the input is given.
std::set<Signature> guessed_predicates(const hex::RuleIndex& index) {
  std::set<Signature> guessed;
  for (const RuleAtoms& rule : index.rules()) {
    std::set<Signature> heads;
    std::ranges::for_each(rule.heads, [&](const hex::WrittenAtom& head) { heads.insert(head.signature); });
    const auto is_positive = [](const hex::WrittenAtom& atom) { return atom.sign == ast::Sign::kPositive; };
    const bool is_definite = rule.statement.kind == ast::Statement::Kind::kRule && rule.heads.size() == 1 &&
                             rule.statement.head[0].condition.empty();
    const bool is_monotonic = rule.bulk.empty() && std::ranges::all_of(rule.plain, is_positive);
    if (!is_definite || (!is_monotonic && reads(rule, index.graph().dependents(heads)))) {
      guessed.merge(heads);
    }
  }
  return index.graph().dependents(std::move(guessed));
}

}  // namespace

std::vector<FickleExternal> find_fickle_externals(const ast::Program& program,
                                                  const std::set<Signature>& open, Environment& environment) {
  grounder::SymbolTable& symbols = environment.context.symbols;
  const auto gives_value = [&](const ast::Statement& statement) {
    return statement.kind == ast::Statement::Kind::kExternal && !has_value(statement, "false", symbols) &&
           !has_value(statement, "release", symbols);
  };
  if (std::ranges::none_of(program.statements, gives_value)) {
    return {};
  }
  const hex::RuleIndex index(program, open, environment.sources);
  const std::set<Signature> changing = index.graph().dependents(open);
  const std::set<Signature> guessed = guessed_predicates(index);
  std::map<grounder::Location, FickleExternal> found;
  for (const RuleAtoms& external : index.rules()) {
    if (!gives_value(external.statement)) {
      continue;
    }
    const Signature predicate = external.heads.at(0).signature;
    bool is_fickle = false;
    bool acts_as_rule =
        !open.contains(predicate) && !reads(external, guessed) &&
        (has_value(external.statement, "true", symbols) || has_value(external.statement, "free", symbols));
    for (const std::size_t position : index.rules_for(predicate)) {
      const RuleAtoms& rule = index.rules()[position];
      is_fickle = is_fickle || reads(rule, changing);
      acts_as_rule = acts_as_rule && rule.statement.kind == ast::Statement::Kind::kExternal &&
                     rule.statement.terms[0].value == external.statement.terms[0].value;
    }
    if (is_fickle) {
      const grounder::Location location = external.statement.location;
      FickleExternal& entry = found.try_emplace(location, FickleExternal{location, {}, true}).first->second;
      entry.predicates.insert(predicate);
      entry.acts_as_rule = entry.acts_as_rule && acts_as_rule;
    }
  }
  std::vector<FickleExternal> externals;
  std::ranges::for_each(found, [&](auto& entry) { externals.push_back(std::move(entry.second)); });
  return externals;
}

void turn_into_rule(const FickleExternal& external, ast::Program& program, grounder::SymbolTable& symbols) {
  ast::Statement& statement =
      *std::ranges::find(program.statements, external.location, &ast::Statement::location);
  if (has_value(statement, "free", symbols)) {
    statement.kind = ast::Statement::Kind::kAggregateRule;
    statement.aggregate = {.elements = std::exchange(statement.head, {}), .location = statement.location};
  } else {
    statement.kind = ast::Statement::Kind::kRule;
  }
  statement.terms.clear();
}

}  // namespace hexane::analysis
