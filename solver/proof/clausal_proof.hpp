#pragma once

#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "solver/proof/lrat.hpp"
#include "solver/proof/proof.hpp"

namespace hexane::solver {

/// A proof about a formula in DIMACS, in one of the two formats that the checkers for SAT solvers read. These
/// have no sums, so the solver must not count.
class ClausalProof final : public Proof {
 public:
  enum class Format : bool { kDrat, kLrat };

  ClausalProof(std::ostream& stream, Format format) : Proof(stream), format_(format) {}

  /// Requires that the problem's nogoods start with those of the formula's clauses, in their order.
  void begin(Problem& problem, std::vector<std::uint32_t> atoms) override;
  void merge() override {}
  void end() override;
  ProofStep lemma(Literals nogood, std::span<const Multiple> sum, Literals hints) override;
  void forget(ProofStep step) override;
  void keep_implied(Literals literals) override;

 private:
  void write(const Lrat::Clause& clause);

  Format format_;
  std::optional<Lrat> lrat_;
  /// DRAT deletes a clause by its literals.
  std::unordered_map<ProofStep, Lrat::Clause> clauses_;
  std::unordered_set<Variable> units_;
  bool is_complete_ = false;
};

}  // namespace hexane::solver
