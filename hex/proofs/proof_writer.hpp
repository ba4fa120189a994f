#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "grounder/syntax/ast.hpp"
#include "hex/proofs/proof_file.hpp"
#include "hex/search/answer_sets.hpp"
#include "solver/proof/proof.hpp"

namespace hexane::hex {

/// These throw an `InputError` that names what a proof cannot be about.
void refuse_unprovable(const Task& task);
void refuse_unprovable(const grounder::ast::Program& program, const grounder::SymbolTable& symbols);
void refuse_unprovable(const grounder::GroundProgram& program, const grounder::SymbolTable& symbols);

/// Grounds as `hexane ground` does, and refuses the same.
grounder::GroundProgram ground_for_proof(grounder::ast::Program program, SourceRegistry& sources);

/// The proof of one search, in a file that stays only if there is something to prove.
class ProofWriter {
 public:
  ProofWriter(const std::filesystem::path& path, const grounder::SourceFiles& sources,
              bool is_for_dimacs = false);
  /// What it has written stays, but has no end unless there is something to prove.
  ProofWriter(std::ostream& out, bool is_for_dimacs);

  /// The options for the solver that searches.
  solver::Options attached_to(solver::Options options);
  /// Call it for each model of the search.
  void on_model(const Model& model, const Task& task);
  /// Returns what is proved, in the words of the checker. That is nothing unless the search has found no
  /// answer set, or an optimum.
  std::optional<std::string> finish(const grounder::GroundProgram& program, const Summary& summary,
                                    SourceRegistry& sources, const solver::Options& options);

 private:
  std::optional<ProofFile> file_;
  bool is_for_dimacs_;
  std::unique_ptr<solver::Proof> proof_;
  std::vector<solver::Variable> best_;
  std::vector<solver::Weight> best_costs_;
};

/// Solves a program that has all its instances, and writes the proof to `path` and the program to
/// `path`.aspif. Returns the same as `ProofWriter::finish`, and leaves neither file if that is nothing.
std::optional<std::string> prove(const grounder::GroundProgram& program, const std::filesystem::path& path,
                                 SourceRegistry& sources, const solver::Options& options);

}  // namespace hexane::hex
