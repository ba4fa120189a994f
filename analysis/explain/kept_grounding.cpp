#include "analysis/explain/kept_grounding.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <utility>

#include "analysis/grounding/budget.hpp"
#include "analysis/grounding/domain_grounding.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;

namespace {

ExternalValue current_value(const ExternalInput& declared, const ExternalValues& assigned) {
  const auto found = assigned.find(declared.atom);
  return found == assigned.end() ? declared.value : found->second;
}

void add_ground_denial(const Denial& denial, grounder::GroundProgram& program,
                       grounder::SymbolTable& symbols) {
  std::map<Symbol, grounder::Literal> literals;
  std::set<grounder::Signature> predicates;
  for (const Symbol atom : denial.atoms) {
    literals[atom] = grounder::kFalse;
    predicates.insert(symbols.signature(atom));
  }
  grounder::for_each_atom(
      program, symbols, [&](grounder::Signature predicate) { return predicates.contains(predicate); },
      [&](Symbol atom, grounder::Literal literal) { literals[atom] = literal; });
  for (std::size_t position = 0; position < denial.bodies.size(); ++position) {
    std::vector<grounder::Literal> body;
    std::ranges::transform(denial.bodies[position], std::back_inserter(body), [&](const GroundLiteral& part) {
      return literals.at(part.atom).with_sign(part.is_positive);
    });
    std::erase(body, grounder::kTrue);
    if (std::ranges::count(body, grounder::kFalse) == 0) {
      program.rules.add({.body = body, .origin = static_cast<grounder::Origin>(program.locations.size())});
      program.locations.push_back(denial.statements[position].location);
    }
  }
}

}  // namespace

KeptGrounding::KeptGrounding(ast::Program program, const DomainChoice& choice, const ExternalValues& assigned,
                             Environment& environment)
    : environment_(environment), prepared_(std::move(program)) {
  std::vector<ast::Statement> shows;
  std::ranges::copy_if(prepared_.statements, std::back_inserter(shows),
                       [](const ast::Statement& one) { return one.kind == ast::Statement::Kind::kShow; });
  prepare(prepared_, environment);
  declared_ = find_externals(prepared_, environment);
  base_ = open_atoms(prepared_, choose_open_atoms(choice, assigned), environment);
  ground(std::move(shows));
}

// An atom that is declared true or free has that value only under its condition. So it is left to its
// statement, as long as no atom of its predicate is assigned anything else.
Domain KeptGrounding::choose_open_atoms(const DomainChoice& choice, const ExternalValues& assigned) const {
  const grounder::SymbolTable& symbols = environment_.context.symbols;
  std::set<grounder::Signature> changed;
  for (const ExternalInput& external : declared_) {
    if (current_value(external, assigned) != external.value) {
      changed.insert(symbols.signature(external.atom));
    }
  }
  std::vector<ExternalInput> absent;
  std::vector<DomainAtom> always_open;
  for (const auto& [atom, value, location] : declared_) {
    const bool is_open = value == ExternalValue::kAssumedFalse || changed.contains(symbols.signature(atom));
    if (is_open) {
      always_open.push_back({atom, false, location});
    }
    if (is_open || value != ExternalValue::kFree) {
      absent.push_back({atom, ExternalValue::kAssumedFalse, location});
    }
  }
  Domain domain = choose_domain(prepared_, absent, choice, environment_);
  std::ranges::for_each(always_open, [&](const DomainAtom& atom) { domain.add(atom); });
  return domain;
}

void KeptGrounding::ground(std::vector<ast::Statement> shows) {
  grounder::Context& context = environment_.context;
  const std::uint64_t before = context.effort_left;
  if (atoms_.emplace(base_, base_.domain.input(), environment_).has_units()) {
    return;
  }
  GroundingBudget budget(context, {});
  budget.set_standard(before - context.effort_left);
  OpenProgram with_shows = base_;
  std::ranges::move(shows, std::back_inserter(with_shows.program.statements));
  budget.covers([&] { ground_ = ground_for_domain(with_shows, environment_); });
}

bool KeptGrounding::assign(const DomainChoice& choice, const ExternalValues& assigned) {
  std::vector<ExternalInput> externals = declared_;
  values_.clear();
  for (ExternalInput& external : externals) {
    const ExternalValue declared = std::exchange(external.value, current_value(external, assigned));
    if (base_.domain.find(external.atom)) {
      values_[external.atom] = external.value;
    } else if (external.value != declared) {
      return false;
    }
  }
  domain_ = choose_domain(prepared_, externals, choice, environment_);
  return std::ranges::all_of(
      domain_.atoms(), [&](const DomainAtom& input) { return base_.domain.find(input.atom).has_value(); });
}

OpenProgram KeptGrounding::open(const Denial& denial) const {
  OpenProgram result{base_.program, domain_};
  result.program.facts.clear();
  std::ranges::copy_if(prepared_.facts, std::back_inserter(result.program.facts),
                       [&](const ast::Fact& fact) { return !domain_.find(fact.atom); });
  for (ExternalInput external : declared_) {
    const ExternalValue declared = std::exchange(external.value, current_value(external, values_));
    if (external.value != declared) {
      result.program.statements.push_back(declaration_of(external, environment_.context.symbols));
    }
  }
  std::ranges::copy(denial.statements, std::back_inserter(result.program.statements));
  return result;
}

steps::PossibleAtoms KeptGrounding::possible_atoms(const OpenProgram& open) const {
  steps::PossibleAtoms atoms = atoms_.value();
  atoms.reassign(open, values_);
  return atoms;
}

grounder::GroundProgram KeptGrounding::with_inputs(const Domain& domain, const Denial& denial) const {
  grounder::GroundProgram program = ground_.value();
  const std::vector<grounder::NamedLiteral> open = std::exchange(program.inputs, {});
  for (const DomainAtom& input : domain.atoms()) {
    program.inputs.push_back(open[base_.domain.find(input.atom).value().variable()]);
  }
  for (std::size_t position = 0; position < open.size(); ++position) {
    if (const DomainAtom& atom = base_.domain.atoms()[position]; !domain.find(atom.atom)) {
      const ExternalValue value =
          atom.is_given ? ExternalValue::kAssumedTrue : current_value({atom.atom}, values_);
      if (value != ExternalValue::kAssumedFalse) {
        program.rules.add({.is_choice = value == ExternalValue::kFree, .head = {&open[position].literal, 1}});
      }
    }
  }
  add_ground_denial(denial, program, environment_.context.symbols);
  return program;
}

}  // namespace hexane::analysis
