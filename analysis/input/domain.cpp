#include "analysis/input/domain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "analysis/grounding/externals.hpp"
#include "grounder/ground.hpp"
#include "grounder/output/syntax_writer.hpp"
#include "grounder/rewrite/variables.hpp"
#include "grounder/syntax/parser.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;
using grounder::InputError;

namespace {

/// The terms that a `#show` statement gives over the facts of `program`.
std::vector<Symbol> matches(ast::Statement pattern, const ast::Program& program, Environment& environment) {
  ast::Program query{.constants = program.constants, .shown = std::vector<grounder::Signature>()};
  if (!pattern.body.is_empty()) {
    query.facts = program.facts;
  }
  query.statements.push_back(std::move(pattern));
  std::vector<Symbol> atoms;
  for (const auto& shown :
       grounder::ground(std::move(query), environment.context, environment.sources).shown_terms) {
    atoms.push_back(shown.name);
  }
  return atoms;
}

/// Makes each `#external` outside the domain follow the input, or refuses it.
void settle_externals(ast::Program& program, const Domain& domain, Environment& environment) {
  grounder::SymbolTable& symbols = environment.context.symbols;
  const std::set<grounder::Signature> open = domain.predicates(symbols);
  const std::vector<FickleExternal> externals = find_fickle_externals(program, open, environment);
  if (externals.empty()) {
    return;
  }
  std::set<grounder::Signature> wholly_open = open;
  for (const auto& declared : grounder::ground(program, environment.context, environment.sources).externals) {
    if (!domain.find(declared.atom.name)) {
      wholly_open.erase(symbols.signature(declared.atom.name));
    }
  }
  for (const FickleExternal& external : externals) {
    if (external.acts_as_rule) {
      turn_into_rule(external, program, symbols);
    } else if (!std::ranges::includes(wholly_open, external.predicates)) {
      throw InputError(external.location,
                       "whether this #external has its value depends on how each input is grounded; add its "
                       "atoms to the domain, or write it as a fact or a choice");
    }
  }
}

class DomainBuilder {
 public:
  DomainBuilder(const ast::Program& program, const std::vector<ExternalInput>& externals,
                Environment& environment)
      : program_(program), environment_(environment) {
    for (const auto& [atom, location] : program.facts) {
      stated_.add({atom, true, location});
    }
    for (const auto& [atom, value, location] : externals) {
      // A free one is a guess, and no input.
      if (value != ExternalValue::kFree) {
        stated_.add({atom, value == ExternalValue::kAssumedTrue, location});
      }
    }
  }

  Domain build(const DomainChoice& choice) && {
    if (choice.input_files.empty() && choice.patterns.empty()) {
      return std::move(stated_);
    }
    for (const auto& [atom, location] : program_.facts) {
      if (std::ranges::count(choice.input_files, location.file) > 0) {
        chosen_.add({atom, true, location});
      }
    }
    std::ranges::for_each(choice.patterns, [&](const std::string& pattern) { add_pattern(pattern); });
    return std::move(chosen_);
  }

 private:
  void add_pattern(const std::string& text) {
    auto pattern = grounder::parse_atom_pattern("--domain", text, environment_.context);
    std::vector<DomainAtom> atoms;
    std::string_view why =
        "the program has no fact or #external atom of this predicate; to add missing atoms, list them";
    if (const auto* signature = std::get_if<grounder::Signature>(&pattern)) {
      std::ranges::copy_if(stated_.atoms(), std::back_inserter(atoms), [&](const DomainAtom& stated) {
        return environment_.context.symbols.signature(stated.atom) == *signature;
      });
    } else {
      why = "it is matched against the program's facts only";
      for (const Symbol atom :
           matches(std::get<ast::Statement>(std::move(pattern)), program_, environment_)) {
        const std::optional<InputLiteral> stated = stated_.find(atom);
        atoms.push_back(stated ? stated_[*stated] : DomainAtom{atom});
      }
    }
    if (atoms.empty()) {
      throw InputError({}, fmt::format("--domain='{}' matches nothing: {}", text, why));
    }
    std::ranges::for_each(atoms, [&](const DomainAtom& atom) { chosen_.add(atom); });
  }

  const ast::Program& program_;
  Environment& environment_;
  Domain stated_;  // all facts and #external atoms
  Domain chosen_;
};

}  // namespace

InputLiterals Domain::input() const {
  InputLiterals literals;
  for (solver::Variable position = 0; position < atoms_.size(); ++position) {
    literals.emplace_back(position, atoms_[position].is_given);
  }
  return literals;
}

std::set<grounder::Signature> Domain::predicates(const grounder::SymbolTable& symbols) const {
  std::set<grounder::Signature> signatures;
  std::ranges::for_each(atoms_,
                        [&](const DomainAtom& input) { signatures.insert(symbols.signature(input.atom)); });
  return signatures;
}

void prepare(ast::Program& program, Environment& environment) {
  std::erase_if(program.statements, [](const ast::Statement& statement) { return !statement.is_rule(); });
  program.projected.reset();
  grounder::evaluate_facts(program, environment.context, environment.sources);
}

std::vector<ExternalInput> find_externals(const ast::Program& program, Environment& environment) {
  if (std::ranges::count(program.statements, ast::Statement::Kind::kExternal, &ast::Statement::kind) == 0) {
    return {};
  }
  const grounder::GroundProgram ground = grounder::ground(program, environment.context, environment.sources);
  std::vector<bool> has_rule(ground.atom_count);
  for (std::uint32_t index = 0; index < ground.rules.size(); ++index) {
    std::ranges::for_each(ground.rules[index].head,
                          [&](solver::Literal head) { has_rule[head.variable()] = true; });
  }
  ExternalValues last_values;
  std::ranges::for_each(ground.externals, [&](const auto& one) { last_values[one.atom.name] = one.value; });
  std::vector<ExternalInput> externals;
  for (const auto& [atom, overridden, origin] : ground.externals) {
    if (const auto last = last_values.extract(atom.name)) {
      const bool is_void = last.mapped() == ExternalValue::kAssumedTrue && has_rule[atom.literal.variable()];
      externals.push_back(
          {atom.name, is_void ? ExternalValue::kAssumedFalse : last.mapped(), ground.locations[origin]});
    }
  }
  return externals;
}

Domain choose_domain(const ast::Program& program, const std::vector<ExternalInput>& externals,
                     const DomainChoice& choice, Environment& environment) {
  return DomainBuilder(program, externals, environment).build(choice);
}

OpenProgram open_atoms(ast::Program program, Domain domain, Environment& environment) {
  settle_externals(program, domain, environment);
  std::erase_if(program.facts, [&](const ast::Fact& fact) { return domain.find(fact.atom).has_value(); });
  return {std::move(program), std::move(domain)};
}

OpenProgram open_domain(ast::Program program, const DomainChoice& choice, Environment& environment) {
  Domain domain = choose_domain(program, find_externals(program, environment), choice, environment);
  return open_atoms(std::move(program), std::move(domain), environment);
}

ast::Statement declaration_of(const ExternalInput& external, grounder::SymbolTable& symbols) {
  constexpr std::array kNames{"free", "true", "false"};
  const Symbol value = Symbol::constant(symbols.intern(kNames.at(static_cast<std::size_t>(external.value))));
  return {.kind = ast::Statement::Kind::kExternal,
          .head = {{.literal = {{.terms = {ast::Term::of(external.atom, external.location)}}}}},
          .terms = {ast::Term::of(value, external.location)},
          .location = external.location};
}

std::vector<GroundLiteral> parse_ground_literals(const std::string& option, const std::string& text,
                                                 const ast::Program& program, Environment& environment) {
  std::vector<GroundLiteral> literals;
  for (ast::Literal& written : grounder::parse_literals(option, text, environment.context)) {
    const Location location = written.terms[0].location;
    if (!written.is_atom() || written.sign == ast::Sign::kNotNot) {
      throw InputError(location, "expected an atom, or 'not' and an atom");
    }
    if (grounder::Variables(written).size() > 0 || grounder::has_anonymous_variable(written.terms[0])) {
      throw InputError(
          location,
          fmt::format("{} has a variable, and {} takes only ground atoms",
                      grounder::SyntaxWriter({}, environment.context).atom(written.terms[0]), option));
    }
    const bool is_positive = written.sign == ast::Sign::kPositive;
    written.sign = ast::Sign::kPositive;
    ast::Statement pattern{
        .kind = ast::Statement::Kind::kShow, .head = {{.literal = std::move(written)}}, .location = location};
    const std::vector<Symbol> atoms = matches(std::move(pattern), program, environment);
    if (atoms.empty()) {
      throw InputError(location, "this stands for no atom");
    }
    std::ranges::for_each(atoms, [&](Symbol atom) { literals.push_back({atom, is_positive, location}); });
  }
  return literals;
}

InputLiterals parse_input_literals(const std::string& text, const OpenProgram& open,
                                   Environment& environment) {
  std::set<InputLiteral> literals;
  for (const auto& [atom, is_present, location] :
       parse_ground_literals("--check", text, open.program, environment)) {
    const std::string name = environment.context.symbols.to_string(atom);
    const std::optional<InputLiteral> found = open.domain.find(atom);
    if (!found) {
      throw InputError(location, fmt::format("{0} is outside the domain; add --domain='{0}'", name));
    }
    if (literals.contains({found->variable(), !is_present})) {
      throw InputError(location, fmt::format("{} cannot be both present and absent", name));
    }
    literals.emplace(found->variable(), is_present);
  }
  return {literals.begin(), literals.end()};
}

}  // namespace hexane::analysis
