#pragma once

#include <pybind11/pybind11.h>

#include <unordered_map>
#include <vector>

#include "grounder/symbols/symbol_table.hpp"
#include "tools/python/native/symbol_object.hpp"

namespace hexane::python {

namespace py = pybind11;

/// Use it only while holding the interpreter's lock.
grounder::SymbolTable& shared_symbols();

/// From a `Symbol`, an int or a str. Raises TypeError for anything else.
grounder::Symbol to_shared_symbol(py::handle value);

/// Copies terms of any depth from one table to another, each once.
class SymbolCopier {
 public:
  SymbolCopier(const grounder::SymbolTable& from, grounder::SymbolTable& to) : from_(from), to_(to) {}

  grounder::Symbol operator()(grounder::Symbol term);
  grounder::Symbol atom(grounder::Signature predicate, grounder::Tuple arguments);

 private:
  /// None for a function that has not been copied yet.
  grounder::Symbol known(grounder::Symbol term);
  grounder::Name name(grounder::Name name);

  const grounder::SymbolTable& from_;
  grounder::SymbolTable& to_;
  std::unordered_map<std::uint64_t, grounder::Symbol> functions_;
  std::unordered_map<grounder::Name, grounder::Name> names_;
  std::vector<grounder::Symbol> arguments_;
};

void define_symbols(py::module_& module);

}  // namespace hexane::python
