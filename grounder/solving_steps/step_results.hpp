#pragma once

#include <map>
#include <set>

#include "grounder/instantiate/directives.hpp"

namespace hexane::grounder {

/// What `collect_results` is to one grounding, for many: it copies what each adds into the ground program,
/// and leaves the relations as they are.
class StepResults {
 public:
  StepResults(FlatProgram& flat, Database& database) : flat_(flat), database_(database), reader_(database) {}

  /// After the fixpoint.
  void collect(const Selection& selection);

 private:
  void show_shared_symbols_as_terms(const Selection& selection);
  void copy_new_rows(const Selection& selection);

  FlatProgram& flat_;
  Database& database_;
  DirectiveReader reader_;
  std::map<Signature, std::size_t> extensions_;  // their positions
  std::set<Signature> signatures_of_terms_;
  /// How many rows of these are shown as terms.
  std::map<Signature, Row> shown_as_terms_;
};

}  // namespace hexane::grounder
