#include "hex/proofs/proof_writer.hpp"

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "grounder/constraints/edges.hpp"
#include "grounder/ground.hpp"
#include "grounder/integers/kind.hpp"
#include "grounder/output/aspif_writer.hpp"
#include "grounder/theory/aspif.hpp"
#include "grounder/theory/lowering.hpp"
#include "hex/proofs/smaller_models.hpp"
#include "hex/search/team.hpp"
#include "hex/search/verification.hpp"
#include "solver/proof/clausal_proof.hpp"

namespace hexane::hex {
namespace {

[[noreturn]] void refuse_proof(grounder::Location location, std::string_view what) {
  throw grounder::InputError(location, fmt::format("--proof cannot go with {}", what));
}

std::unique_ptr<solver::Proof> make_proof(const std::filesystem::path& path, bool is_for_dimacs,
                                          std::ostream& out) {
  using enum solver::ClausalProof::Format;
  const bool is_lrat = boost::iends_with(path.string(), ".lrat");
  if (is_lrat && !is_for_dimacs) {
    throw grounder::InputError(
        {}, "LRAT is only for a formula in DIMACS; give the proof a name that does not end in .lrat");
  }
  return is_for_dimacs ? std::make_unique<solver::ClausalProof>(out, is_lrat ? kLrat : kDrat)
                       : std::make_unique<solver::Proof>(out);
}

// Otherwise, propagation alone shows the checker that no subset will do.
bool has_open_disjunction(const grounder::GroundProgram& smaller) {
  for (std::uint32_t index = 0; index < smaller.rules.size(); ++index) {
    if (const grounder::Rule rule = smaller.rules[index]; !rule.is_choice && rule.head.size() > 1) {
      return true;
    }
  }
  return false;
}

}  // namespace

void refuse_unprovable(const Task& task) {
  if (task.threads > 1) {
    refuse_proof({}, "several threads (-t), since a proof follows a single search");
  }
  if (task.part) {
    refuse_proof({}, "--part, since a proof is about the whole program");
  }
  if (!task.cost_bound.empty()) {
    refuse_proof({}, "a bound in --opt-mode, since that is no part of the program");
  }
  if (task.cooperation == Task::Cooperation::kSplit) {
    refuse_proof({}, "a split search (--parallel-mode), since a proof follows a single search");
  }
  if (!task.minimised_variable.empty()) {
    refuse_proof({}, "--minimize-variable, since the checker knows no integer variables");
  }
}

void refuse_unprovable(const grounder::ast::Program& program, const grounder::SymbolTable& symbols) {
  for (const grounder::ast::Statement& statement : program.statements) {
    for (const grounder::ast::ExternalAtom& atom : statement.body.externals) {
      refuse_proof(atom.location, fmt::format("the external atom &{}, since the checker cannot call a source",
                                              symbols.text(atom.source)));
    }
    if (grounder::is_integer_constraint(statement, symbols)) {
      refuse_proof(statement.location,
                   "a constraint on integers, since the checker knows no integer variables");
    }
  }
}

void refuse_unprovable(const grounder::GroundProgram& program, const grounder::SymbolTable& symbols) {
  if (!program.calls.empty()) {
    refuse_proof(program.calls.front().location, "an external atom, since the checker cannot call a source");
  }
  for (const grounder::Constraint& constraint : program.constraints) {
    if (constraint.kind != grounder::edge_kind()) {
      refuse_proof({}, constraint.kind == grounder::integer_kind() ? "a constraint on integers"
                                                                   : constraint.kind->syntax().keyword);
    }
  }
  if (std::ranges::any_of(program.extensions, [&](const grounder::Extension& atoms) {
        return atoms.size > 0 && grounder::theory::is_declared(atoms, symbols);
      })) {
    refuse_proof({}, "theory atoms, since the checker does not know what they mean");
  }
}

grounder::GroundProgram ground_for_proof(grounder::ast::Program program, SourceRegistry& sources) {
  grounder::Context& context = sources.context();
  refuse_unprovable(program, context.symbols);
  grounder::GroundProgram ground =
      grounder::ground(std::move(program), context, sources, {.needs_all_instances = true});
  refuse_unprovable(ground, context.symbols);
  return ground;
}

ProofWriter::ProofWriter(const std::filesystem::path& path, const grounder::SourceFiles& sources,
                         bool is_for_dimacs)
    : file_(std::in_place, path, sources),
      is_for_dimacs_(is_for_dimacs),
      proof_(make_proof(path, is_for_dimacs, file_->stream())) {}

ProofWriter::ProofWriter(std::ostream& out, bool is_for_dimacs)
    : is_for_dimacs_(is_for_dimacs), proof_(make_proof({}, is_for_dimacs, out)) {}

solver::Options ProofWriter::attached_to(solver::Options options) {
  options.proof = proof_.get();
  options.techniques.counting = options.techniques.counting && !is_for_dimacs_;
  return options;
}

void ProofWriter::on_model(const Model& model, const Task& task) {
  if (model.costs.empty() || model.is_optimal || task.optimisation == Task::OptimisationMode::kEnumerate) {
    model.unit->solver().leave_proof();
    return;
  }
  best_costs_ = model.costs;
  best_.clear();
  for (solver::Variable atom = 1; atom < model.unit->atom_count(); ++atom) {
    if (model.unit->holds(grounder::Literal::positive(atom))) {
      best_.push_back(atom);
    }
  }
}

std::optional<std::string> ProofWriter::finish(const grounder::GroundProgram& program, const Summary& summary,
                                               SourceRegistry& sources, const solver::Options& options) {
  if (summary.models > 0 ? !summary.is_optimum_proved : !summary.is_exhausted) {
    return std::nullopt;
  }
  if (summary.models > 0) {
    proof_->answer(best_);
    if (const grounder::GroundProgram smaller = smaller_models(program, best_);
        has_open_disjunction(smaller)) {
      Unit unit(smaller, sources, attached_to(options));
      if (unit.solver().solve() == solver::Outcome::kSolution) {
        throw VerificationError("the optimum failed its check: it is no answer set");
      }
    }
  }
  proof_->end();
  if (file_) {
    file_->keep();
  }
  return summary.models > 0 ? fmt::format("optimum {}", fmt::join(best_costs_, " ")) : "no answer set";
}

std::optional<std::string> prove(const grounder::GroundProgram& program, const std::filesystem::path& path,
                                 SourceRegistry& sources, const solver::Options& options) {
  const grounder::Context& context = sources.context();
  refuse_unprovable(program, context.symbols);
  ProofWriter writer(path, context.files);
  ProofFile aspif(path.string() + ".aspif", context.files);
  grounder::AspifWriter printer(aspif.stream());
  printer.write_rules(program.rules);
  printer.finish(program, context.symbols);

  const Task task;
  Summary summary;
  Team team(program, sources, writer.attached_to(options), grounder::Growth::kNone);
  team.solve(task, {}, [&](const Model& model) { writer.on_model(model, task); }, summary);
  std::optional<std::string> claim = writer.finish(program, summary, sources, options);
  if (claim) {
    aspif.keep();
  }
  return claim;
}

}  // namespace hexane::hex
