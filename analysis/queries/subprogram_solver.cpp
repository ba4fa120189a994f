#include "analysis/queries/subprogram_solver.hpp"

#include <algorithm>
#include <set>

#include "analysis/grounding/guided_sources.hpp"

namespace hexane::analysis {
namespace {

std::vector<std::size_t> open_positions(SubprogramSolver::Atoms atoms) {
  std::vector<std::size_t> positions;
  for (std::size_t position = 0; position < atoms.size(); ++position) {
    if (!atoms[position].is_fact) {
      positions.push_back(position);
    }
  }
  return positions;
}

grounder::GroundProgram ground_subprogram(const grounder::ast::Program& program,
                                          SubprogramSolver::Atoms atoms, Environment& environment) {
  grounder::GroundingOptions options;
  for (const hex::InputAtom& input : atoms) {
    (input.is_fact ? options.given_facts : options.open_atoms).push_back(input.atom);
  }
  GuidedSources source_access(program, options, environment);
  return grounder::ground(program, environment.context, source_access, options);
}

}  // namespace

SubprogramSolver::SubprogramSolver(const grounder::ast::Program& program, Atoms atoms,
                                   Environment& environment)
    : SubprogramSolver(ground_subprogram(program, atoms, environment), atoms, environment) {}

SubprogramSolver::SubprogramSolver(grounder::GroundProgram program, Atoms atoms, Environment& environment)
    : environment_(environment),
      atoms_(atoms.begin(), atoms.end()),
      positions_(open_positions(atoms)),
      program_(std::move(program)),
      unit_(program_, environment.sources, environment.options),
      generaliser_(unit_, positions_, atoms.size()) {
  grounder::for_each_atom(
      program_, environment.context.symbols, [](grounder::Signature) { return true; },
      [&](grounder::Symbol atom, grounder::Literal literal) { literals_[atom] = literal; });
}

bool SubprogramSolver::is_for(Atoms atoms) const {
  return std::ranges::equal(
      atoms, atoms_, [](const auto& a, const auto& b) { return a.atom == b.atom && a.is_fact == b.is_fact; });
}

grounder::Literal SubprogramSolver::literal_of(grounder::Symbol atom) const {
  const auto found = literals_.find(atom);
  return found == literals_.end() ? grounder::kFalse : found->second;
}

std::vector<solver::Literal> SubprogramSolver::inputs_for(const hex::Unit& unit, Atoms atoms,
                                                          solver::Literals goal) const {
  std::vector<solver::Literal> inputs;
  inputs.reserve(goal.size() + positions_.size());
  std::ranges::for_each(goal, [&](grounder::Literal literal) { inputs.push_back(unit.image(literal)); });
  for (std::size_t input = 0; input < positions_.size(); ++input) {
    inputs.push_back(unit.image(program_.inputs[input].literal)
                         .with_sign(atoms[positions_[input]].truth == hex::Truth::kYes));
  }
  return inputs;
}

void SubprogramSolver::add_blamed(Atoms atoms, std::vector<solver::Literal>& conditions) const {
  std::set<solver::Literal> blamed(unit_.solver().blamed_inputs().begin(),
                                   unit_.solver().blamed_inputs().end());
  const std::vector<solver::Literal> inputs = inputs_for(unit_, atoms, {});
  for (std::size_t input = 0; input < inputs.size(); ++input) {
    if (blamed.erase(inputs[input]) > 0) {
      const std::size_t position = positions_[input];
      conditions.push_back(Circuit::input(position).with_sign(atoms[position].truth == hex::Truth::kYes));
    }
  }
}

SubprogramSolver::Finding SubprogramSolver::find_witness(
    Atoms atoms, const std::vector<std::vector<grounder::Literal>>& goals) {
  Finding none{false, hex::Certificate()};
  for (const std::vector<grounder::Literal>& goal : goals) {
    const std::vector<solver::Literal> inputs = inputs_for(unit_, atoms, goal);
    if (unit_.solver().solve(inputs) == solver::Outcome::kNoSolution) {
      if (none.certificate) {
        add_blamed(atoms, none.certificate->conditions);
      }
    } else if (program_.costs.empty()) {
      improve_witness(inputs);
      return {true, generaliser_.generalise(goal)};
    } else if (has_optimal_witness(atoms, goal)) {
      return {true};
    } else {
      none.certificate.reset();  // any input may move the optimum
    }
  }
  return none;
}

void SubprogramSolver::improve_witness(solver::Literals inputs) {
  if (environment_.options.techniques.local_search && !positions_.empty() && local_search_pace_.is_due()) {
    local_search_.reset(unit_.solver().assignment());
    generaliser_.describe_guesses(local_search_);
    local_search_pace_.note(local_search_.improve_solution(unit_.solver(), inputs));
  }
}

// Optimising leaves bounds behind that hold for one input only, so it gets a solver of its own.
bool SubprogramSolver::has_optimal_witness(Atoms atoms, solver::Literals goal) {
  if (!optimal_ || !std::ranges::equal(atoms, atoms_, {}, &hex::InputAtom::truth, &hex::InputAtom::truth)) {
    atoms_.assign(atoms.begin(), atoms.end());
    hex::Unit& unit = optimal_.emplace(program_, environment_.sources, environment_.options);
    std::ranges::for_each(inputs_for(unit, atoms, {}),
                          [&](solver::Literal input) { unit.solver().add_nogood({~input}); });
    solver::optimise(unit.solver(), unit.objective(unit.priorities()), [] { return true; },
                     {.afterwards = solver::Afterwards::kOptimalSolutions});
  }
  return optimal_->solver().solve(inputs_for(*optimal_, atoms, goal)) == solver::Outcome::kSolution;
}

}  // namespace hexane::analysis
