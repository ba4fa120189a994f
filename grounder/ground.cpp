#include "grounder/ground.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "grounder/aspif_reader.hpp"
#include "grounder/dimacs_reader.hpp"
#include "grounder/instantiate/directives.hpp"
#include "grounder/instantiation.hpp"
#include "grounder/rewrite/flatten.hpp"
#include "solver/support/interrupt.hpp"

namespace hexane::grounder {

namespace {

void apply_constants(std::vector<ast::Fact>& facts, Constants& constants) {
  for (ast::Fact& fact : facts) {
    fact.atom = constants.in_atom(fact.atom, fact.location);
  }
  std::erase_if(facts, [](const ast::Fact& fact) { return fact.atom.is_none(); });
}

/// The three stages: flatten the statements, load the given atoms, and instantiate. An ordinary program goes
/// through them once, and one with steps once for each.
class Grounding {
 public:
  Grounding(ast::Program program, Context& context, SourceAccess& source_access,
            const GroundingOptions& options)
      : source_(std::move(program)),
        context_(context),
        source_access_(source_access),
        options_(options),
        constants_(source_.constants, context) {
    apply_constants(source_.facts, constants_);
    std::ranges::for_each(source_.facts, [&](const ast::Fact& fact) { predicate_of(fact.atom); });
    std::ranges::for_each(options_.open_atoms, [&](Symbol atom) { predicate_of(atom); });
    std::ranges::for_each(options_.given_facts, [&](Symbol atom) { predicate_of(atom); });
  }

  GroundProgram run() && {
    std::map<std::uint32_t, std::vector<ast::Statement>> steps = split_into_steps();
    for (auto& [step, statements] : steps) {
      flatten_all(std::move(statements));
      database_.open_step();
      if (step == steps.begin()->first) {
        load_atoms(step);
      }
      load_late_atoms(step);
      instantiate(flat_, database_, source_access_);
      if (options_.forbids_contradictions) {
        forbid_contradictions(database_);
      }
      if (steps.size() > 1) {
        close_step(step);
      }
    }
    collect_results({source_.shown, source_.projected, first_cost_}, database_);
    for (Extension& atoms : result_.extensions) {
      atoms.step_starts = std::move(step_starts_[atoms.signature]);
    }
    database_.writer().flush();
    return std::move(result_);
  }

  void check() && { flatten_all(std::move(source_.statements)); }

 private:
  PredicateId predicate_of(Symbol atom) { return flat_.predicate(context_.symbols.signature(atom)); }

  std::map<std::uint32_t, std::vector<ast::Statement>> split_into_steps() {
    std::map<std::uint32_t, std::vector<ast::Statement>> steps;
    std::vector<ast::Statement>& last = steps[ast::kLastStep] = std::move(source_.statements);
    const auto is_earlier = [](const ast::Statement& statement) { return statement.step != ast::kLastStep; };
    for (ast::Statement& statement : last) {
      if (is_earlier(statement)) {
        steps[statement.step].push_back(statement);
      }
    }
    std::erase_if(last, is_earlier);
    return steps;
  }

  void flatten_all(std::vector<ast::Statement> statements) {
    FlatteningContext flattening{context_, constants_, source_access_, flat_};
    ErrorList errors;
    for (ast::Statement& statement : statements) {
      first_cost_ = statement.is_weak() && !first_cost_.is_known() ? statement.location : first_cost_;
      context_.work_on(result_.locations.emplace_back(statement.location));
      errors.attempt([&] {
        flatten(std::move(statement), static_cast<Origin>(result_.locations.size() - 1), flattening);
      });
    }
    errors.throw_if_any();
  }

  /// `input` is `kTrue` for a fact.
  void give(Symbol atom, Literal input) {
    solver::throw_if_stopped(context_.stop);
    database_.derive(HeadKind::kDisjunction, database_.relation(predicate_of(atom)),
                     context_.symbols.arguments(atom), {&input, input == kTrue ? 0U : 1U});
  }

  void load_atoms(std::uint32_t first_step) {
    database_.work_on(kNoOrigin);
    const auto load = [&](Symbol atom, Literal input) {
      if (const auto birth = source_.births.find(atom);
          birth != source_.births.end() && birth->second > first_step) {
        late_atoms_.emplace(birth->second, NamedLiteral{atom, input});
      } else {
        give(atom, input);
      }
    };
    for (const ast::Fact& fact : std::exchange(source_.facts, {})) {
      load(fact.atom, kTrue);
    }
    std::ranges::for_each(options_.given_facts, [&](Symbol atom) { load(atom, kTrue); });
    for (const Symbol atom : options_.open_atoms) {
      if (options_.is_underived && options_.is_underived(context_.symbols.signature(atom)) &&
          source_.births.empty()) {
        result_.inputs.push_back({atom, database_.declare(database_.relation(predicate_of(atom)),
                                                          context_.symbols.arguments(atom))});
      } else {
        result_.inputs.push_back({atom, result_.add_atom()});
        load(atom, result_.inputs.back().literal);
      }
    }
  }

  void load_late_atoms(std::uint32_t step) {
    database_.work_on(kNoOrigin);
    while (!late_atoms_.empty() && late_atoms_.begin()->first <= step) {
      const auto [atom, input] = late_atoms_.extract(late_atoms_.begin()).mapped();
      give(atom, input);
    }
  }

  void close_step(std::uint32_t step) {
    for (const auto& [signature, predicate] : flat_.named) {
      if (const Relation& atoms = database_.relation(predicate); atoms.size() > atoms.earlier_rows()) {
        step_starts_[signature].emplace_back(atoms.earlier_rows(), step);
      }
    }
    database_.close_step();
  }

  ast::Program source_;
  Context& context_;
  SourceAccess& source_access_;
  const GroundingOptions& options_;
  Constants constants_;
  FlatProgram flat_;
  Location first_cost_;
  GroundProgram result_;
  Database database_{context_, flat_, result_, options_.consumer};
  std::multimap<std::uint32_t, NamedLiteral> late_atoms_;  // by step
  std::map<Signature, std::vector<std::pair<Row, std::uint32_t>>> step_starts_;
};

}  // namespace

GroundProgram ground(ast::Program program, Context& context, SourceAccess& source_access,
                     const GroundingOptions& options) {
  if (program.aspif_file) {
    return read_aspif(*program.aspif_file, context, options.consumer);
  }
  if (program.dimacs_file) {
    return read_dimacs_program(*program.dimacs_file, context, options.consumer);
  }
  const SourceAccess::Snapshot snapshot(source_access);
  // A source may ground a program of its own while a rule calls it.
  const Location outer_rule = context.current_rule;
  GroundProgram result = Grounding(std::move(program), context, source_access, options).run();
  context.work_on(outer_rule);
  return result;
}

void check_rules(ast::Program program, Context& context, SourceAccess& source_access) {
  const GroundingOptions options;
  const Location outer_rule = context.current_rule;
  Grounding(std::move(program), context, source_access, options).check();
  context.work_on(outer_rule);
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
