#pragma once

namespace hexane::reference {

// What a random program may use. The default is propositional normal rules and constraints.
struct Features {
  bool negation = true;
  bool constraints = true;
  bool double_negation = false;
  bool classical_negation = false;
  // With bounds and conditions.
  bool choices = false;
  // With head cycles and negative head literals.
  bool disjunction = false;
  // Writes some disjunctions with `v`, which clingo does not read.
  bool dlv_disjunction = false;
  // In bodies, and with `disjunction` in heads.
  bool conditional_literals = false;
  // In bodies; with `variables` also assignments.
  bool aggregates = false;
  bool head_aggregates = false;
  // With comparisons.
  bool variables = false;
  bool arithmetic = false;
  bool intervals_and_pools = false;
  // Also symbolic constants and strings, which make arithmetic undefined.
  bool function_terms = false;
  bool anonymous_variables = false;
  // Weak constraints, #minimize and #maximize.
  bool optimization = false;
  bool show = false;
  // #external.
  bool external_declarations = false;
  // &id, &neg, &even, &count, &diff and, with `variables`, &reach and value invention.
  bool external_atoms = false;
  // More atoms and many short rules with mostly positive bodies; propositional unless other features need
  // terms.
  bool dense_loops = false;
};

// Everything that clingo reads, without dense_loops.
constexpr Features kOrdinaryFeatures{.double_negation = true,
                                     .classical_negation = true,
                                     .choices = true,
                                     .disjunction = true,
                                     .conditional_literals = true,
                                     .aggregates = true,
                                     .head_aggregates = true,
                                     .variables = true,
                                     .arithmetic = true,
                                     .intervals_and_pools = true,
                                     .function_terms = true,
                                     .anonymous_variables = true,
                                     .optimization = true,
                                     .show = true,
                                     .external_declarations = true};

constexpr Features kAllFeatures = [] {
  Features features = kOrdinaryFeatures;
  features.dlv_disjunction = true;
  features.external_atoms = true;
  return features;
}();

}  // namespace hexane::reference
