#include "analysis/plans/plan_file.hpp"

#include <fmt/format.h>

#include <set>

#include "analysis/costs/markers.hpp"
#include "analysis/explanation_steps/telling/missing_facts.hpp"
#include "grounder/ground.hpp"
#include "grounder/syntax/rule_parser.hpp"
#include "hex/units/rule_atoms.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;
using grounder::InputError;

std::vector<ast::Fact> read_plan(std::string name, std::string text, const ast::Program& program,
                                 Environment& environment) {
  grounder::Context& context = environment.context;
  const grounder::Location start{context.files.add(std::move(name), std::move(text)), 0};
  grounder::Lexer lexer(context.files, start);
  grounder::RuleParser parser(lexer, context.symbols);
  parser.terms().limit_depth(context.max_term_depth);
  ast::Program plan{.constants = program.constants};
  while (lexer.peek().kind != grounder::Token::Kind::kEnd) {
    const grounder::Location location = lexer.peek().location;
    if (!parser.terms().at_term()) {
      lexer.fail("an atom, since a plan has nothing else");
    }
    if (ast::Term atom = std::move(parser.atom().terms[0]); atom.kind == ast::Term::Kind::kValue) {
      plan.facts.push_back({atom.value, location});
    } else {
      plan.statements.push_back(rule_for(std::move(atom), {}, location));
    }
    if (!lexer.accept(".")) {
      lexer.accept(",");
    }
  }
  grounder::evaluate_facts(plan, context, environment.sources);
  if (plan.facts.empty()) {
    throw InputError(start, "this plan has no atom");
  }

  const std::set<grounder::Signature> known = hex::RuleIndex(program, {}, environment.sources).predicates();
  std::set<grounder::Signature> reported;
  grounder::ErrorList errors;
  for (const auto& [atom, location] : plan.facts) {
    if (const grounder::Signature predicate = context.symbols.signature(atom);
        !known.contains(predicate) && reported.insert(predicate).second) {
      errors.add({location, fmt::format("the plan has {}, but the program never mentions {}.{}",
                                        context.symbols.to_string(atom), context.symbols.to_string(predicate),
                                        steps::guess_predicate(predicate, known, context.symbols))});
    }
  }
  errors.throw_if_any();
  return std::move(plan.facts);
}

}  // namespace hexane::analysis
