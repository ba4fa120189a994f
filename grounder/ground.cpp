#include "grounder/ground.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "grounder/aspif_reader.hpp"
#include "grounder/dimacs_reader.hpp"
#include "grounder/grounder.hpp"

namespace hexane::grounder {

GroundProgram ground(ast::Program program, Context& context, SourceAccess& source_access,
                     const GroundingOptions& options) {
  if (program.aspif_file) {
    return read_aspif(*program.aspif_file, context, options.consumer);
  }
  if (program.dimacs_file) {
    return read_dimacs_program(*program.dimacs_file, context, options.consumer);
  }
  Grounder grounder(context, Growth::kNone, options.consumer);
  grounder.select(program);
  grounder.ground(std::move(program), source_access, options);
  return grounder.finish();
}

void check_rules(ast::Program program, Context& context, SourceAccess& source_access) {
  Grounder(context, Growth::kNone).check(std::move(program), source_access);
}

void evaluate_facts(ast::Program& program, Context& context, SourceAccess& source_access) {
  Constants constants(program.constants, context);
  apply_constants(program.facts, constants);
  std::vector<ast::Statement> rules;
  for (ast::Statement& statement : program.statements) {
    if (!statement.is_fact()) {
      rules.push_back(std::move(statement));
      continue;
    }
    const Location location = statement.location;
    const std::uint32_t step = std::exchange(statement.step, ast::kLastStep);
    ast::Program alone{.statements = {std::move(statement)}, .constants = program.constants};
    for (const Extension& atoms : ground(std::move(alone), context, source_access).extensions) {
      for (Row row = 0; row < atoms.size; ++row) {
        program.facts.push_back({context.symbols.atom(atoms.signature, atoms.arguments(row)), location});
        if (step != ast::kLastStep) {
          std::uint32_t& birth = program.births.try_emplace(program.facts.back().atom, step).first->second;
          birth = std::min(birth, step);
        }
      }
    }
  }
  program.statements = std::move(rules);
  std::ranges::stable_sort(program.facts, {}, &ast::Fact::location);
}

}  // namespace hexane::grounder
