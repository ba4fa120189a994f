#include "analysis/queries/query_source.hpp"

#include <algorithm>
#include <list>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "analysis/grounding/budget.hpp"
#include "analysis/grounding/externals.hpp"
#include "analysis/queries/subprogram_solver.hpp"

namespace hexane::analysis {
namespace {

using Atoms = SubprogramSolver::Atoms;

/// The solvers of one subprogram. Queries with the same input atoms share one.
class SolverPool {
 public:
  SolverPool(const grounder::ast::Program& program, Environment& environment)
      : program_(program), environment_(environment) {}

  /// Null if the grounding explodes with these atoms open, or cannot serve every input.
  SubprogramSolver* open_solver(Atoms atoms) {
    if (SubprogramSolver* known = find(atoms); known != nullptr || explodes_) {
      return known;
    }
    std::set<grounder::Signature> open;
    std::ranges::for_each(atoms, [&](const hex::InputAtom& input) {
      open.insert(environment_.context.symbols.signature(input.atom));
    });
    GroundingBudget budget(environment_.context, [&] { closed_solver(atoms); });
    explodes_ =
        !find_fickle_externals(program_, open, environment_).empty() || !budget.covers([&] { add(atoms); });
    return find(atoms);
  }

  /// With the true atoms as facts, and no inputs.
  SubprogramSolver& closed_solver(Atoms atoms) {
    std::vector<hex::InputAtom> facts;
    for (const hex::InputAtom& input : atoms) {
      if (input.truth == hex::Truth::kYes) {
        facts.push_back({input.atom, input.truth, true});
      }
    }
    SubprogramSolver* known = find(facts);
    return known != nullptr ? *known : add(facts);
  }

 private:
  static constexpr std::size_t kMaxSolvers = 32;

  SubprogramSolver* find(Atoms atoms) {
    const auto found =
        std::ranges::find_if(solvers_, [&](const SubprogramSolver& solver) { return solver.is_for(atoms); });
    if (found == solvers_.end()) {
      return nullptr;
    }
    solvers_.splice(solvers_.begin(), solvers_, found);
    return &*found;
  }

  SubprogramSolver& add(Atoms atoms) {
    if (solvers_.size() == kMaxSolvers) {
      solvers_.pop_back();
    }
    return solvers_.emplace_front(program_, atoms, environment_);
  }

  const grounder::ast::Program& program_;
  Environment& environment_;
  std::list<SubprogramSolver> solvers_;  // the last used comes first
  bool explodes_ = false;
};

hex::Declaration declaration_of(const grounder::ast::ExternalAtom& atom) {
  hex::Declaration declaration{
      .name = atom.query->is_brave ? "brave" : "cautious", .output_arity = 0, .certifies = true};
  for (std::size_t position = 0; position < atom.inputs.size(); ++position) {
    declaration.inputs.push_back(atom.is_queried_atom(position) ? hex::InputKind::kTerm
                                                                : hex::InputKind::kPredicate);
  }
  return declaration;
}

/// A brave query holds if there is a witness with all its literals, and a cautious one if there is none that
/// lacks one.
class QuerySource final : public hex::Source {
 public:
  QuerySource(const grounder::ast::ExternalAtom& atom, std::shared_ptr<SolverPool> pool,
              hex::SourceRegistry& sources)
      : Source(declaration_of(atom)),
        query_(atom.query.value()),
        pool_(std::move(pool)),
        sources_(sources),
        queries_(sources.queries()) {}

  void evaluate(const hex::Query& query, hex::Answer& answer) override {
    const hex::SourceRegistry::QueryScope for_nested_queries(sources_, queries_);
    SubprogramSolver* open = pool_->open_solver(query.atoms);
    SubprogramSolver& solver = open != nullptr ? *open : pool_->closed_solver(query.atoms);
    std::vector<std::vector<grounder::Literal>> goals(query_.is_brave ? 1 : 0);
    for (std::size_t i = 0; i < query_.signs.size(); ++i) {
      const grounder::Literal literal =
          solver.literal_of(query.inputs.last(query_.signs.size())[i]).with_sign(query_.signs[i]);
      (query_.is_brave ? goals.back() : goals.emplace_back()).push_back(literal.with_sign(query_.is_brave));
    }
    auto [has_witness, certificate] = solver.find_witness(open != nullptr ? query.atoms : Atoms(), goals);
    if (has_witness == query_.is_brave) {
      answer.add({});
    }
    if (certificate && open != nullptr) {
      answer.certify(std::move(*certificate));
    }
  }

 private:
  grounder::ast::Query query_;
  std::shared_ptr<SolverPool> pool_;
  hex::SourceRegistry& sources_;
  hex::SourceRegistry::Queries queries_;
};

}  // namespace

std::shared_ptr<Subprograms> enable_queries(grounder::ast::Program& program, Environment& environment) {
  auto subprograms = std::make_shared<Subprograms>(program, environment);
  std::map<const grounder::ast::Program*, std::shared_ptr<SolverPool>> pools;
  environment.sources.answer_queries_with(std::make_shared<hex::SourceRegistry::QueryFactory>(
      [subprograms, pools, &environment](const grounder::ast::ExternalAtom& atom) mutable {
        const grounder::ast::Program& subprogram = subprograms->of(atom);
        std::shared_ptr<SolverPool>& pool = pools[&subprogram];
        if (!pool) {
          pool = std::make_shared<SolverPool>(subprogram, environment);
        }
        return std::make_unique<QuerySource>(atom, pool, environment.sources);
      }));
  return subprograms;
}

}  // namespace hexane::analysis
