#pragma once

#include <pybind11/pybind11.h>

#include <map>
#include <set>
#include <vector>

#include "grounder/ground_program.hpp"

namespace hexane::python {

class Engine;

/// Tells what a ground program has gained, for observers.
class News {
 public:
  /// Each entry is the name of an observer's method, with its arguments. The atoms of a `#theory` are not
  /// among them.
  pybind11::list take(Engine& engine);
  /// The rules so far are known to the observers.
  void skip_rules(const grounder::GroundProgram& program) { rules_ = program.rules.size(); }

 private:
  void add_rules(const grounder::GroundProgram& program, pybind11::list& news);
  void add_constraints(Engine& engine, pybind11::list& news);
  void add_costs(const grounder::GroundProgram& program, pybind11::list& news);
  void add_externals(Engine& engine, pybind11::list& news);
  void add_shown(Engine& engine, pybind11::list& news);

  // How many have been told.
  std::uint32_t rules_ = 0;
  std::size_t heuristics_ = 0;
  std::size_t constraints_ = 0;
  std::size_t declarations_ = 0;
  std::vector<grounder::Row> shown_rows_;  // by extension

  // A later batch may replace these, so they are compared as a whole.
  std::map<std::int64_t, std::map<grounder::Literal, solver::Weight>> costs_;
  std::set<std::pair<grounder::Symbol, grounder::Literal>> shown_terms_;
  std::set<grounder::Literal> externals_;
  std::optional<std::set<grounder::Literal>> projection_;

  grounder::TupleSet nodes_{1};
};

}  // namespace hexane::python
