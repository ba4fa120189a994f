#pragma once

#include <functional>
#include <memory>
#include <set>
#include <vector>

#include "analysis/queries/subprograms.hpp"
#include "grounder/checks/undefined_predicates.hpp"
#include "grounder/tables/table_facts.hpp"
#include "grounder/theory/lowering.hpp"
#include "hex/sources/liberal_safety.hpp"

namespace hexane::tools {

/// The passes that every batch goes through before it is grounded, explained or traced. They replace what the
/// grounder does not know by plain rules, and give the errors and warnings that need no grounding.
class Lowering {
 public:
  /// What a pass may know of the world outside its batch.
  struct Surroundings {
    /// False if more facts may come from a domain.
    bool has_all_facts = true;
    /// The atoms of the earlier batches.
    std::function<std::vector<grounder::ast::Fact>()> earlier_atoms;
  };

  explicit Lowering(analysis::Environment& environment)
      : environment_(environment), uses_(context_, environment.sources) {}

  /// Takes the subprograms that the text has gained out of it. Call it before `run`.
  void take_subprograms(grounder::ast::Program& text);
  /// For a program in steps: what any part defines is worth no warning, even before that part is grounded.
  void expect_parts(const grounder::ast::Program& text);
  void expect(const std::vector<grounder::Signature>& predicates);

  void run(grounder::ast::Program& batch, const Surroundings& surroundings);
  /// The last batch was not grounded after all.
  void forget_batch() { tables_.forget(); }

  bool has_met_higher_order_atoms() const { return has_met_higher_order_atoms_; }
  /// Whether a statement that starts here belongs to a part other than `base`.
  bool is_in_part(grounder::Location place) const { return in_parts_.contains(place); }
  analysis::Subprograms& subprograms() { return *subprograms_; }
  /// Where sources may invent values without end, to name if a limit stops the grounding.
  const std::vector<hex::InventionCycle>& invention_cycles() const { return invention_cycles_; }

 private:
  using Batch = grounder::ast::Program;

  void ignore_query(Batch& batch, const Surroundings& surroundings);
  void lower_theory_atoms(Batch& batch, const Surroundings& surroundings);
  void expand_chains(Batch& batch, const Surroundings& surroundings);
  void name_nested_externals(Batch& batch, const Surroundings& surroundings);
  void turn_tables_into_facts(Batch& batch, const Surroundings& surroundings);
  void expand_higher_order_atoms(Batch& batch, const Surroundings& surroundings);
  void check_sources(Batch& batch, const Surroundings& surroundings);
  void warn_about_undefined_predicates(Batch& batch, const Surroundings& surroundings);
  void warn_about_near_cells(Batch& batch, const Surroundings& surroundings);
  void find_invention_cycles(Batch& batch, const Surroundings& surroundings);

  analysis::Environment& environment_;
  grounder::Context& context_ = environment_.context;
  std::shared_ptr<analysis::Subprograms> subprograms_;
  grounder::TheoryLowering theory_atoms_{context_};
  grounder::TableFacts tables_{context_};
  grounder::PredicateUses uses_;
  // How much of the text `uses_` has seen.
  std::size_t expected_parts_ = 0;
  std::size_t expected_facts_ = 0;
  std::size_t expected_statements_ = 0;
  std::vector<hex::InventionCycle> invention_cycles_;
  std::set<grounder::Location> in_parts_;
  bool has_met_higher_order_atoms_ = false;
};

}  // namespace hexane::tools
