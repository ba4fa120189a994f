#pragma once

#include <pybind11/pybind11.h>

#include <unordered_map>
#include <vector>

#include "grounder/symbols/symbol_copier.hpp"
#include "tools/python/native/symbol_object.hpp"

namespace hexane::python {

namespace py = pybind11;

/// Use it only while holding the interpreter's lock.
grounder::SymbolTable& shared_symbols();

/// From a `Symbol`, an int or a str. Raises TypeError for anything else.
grounder::Symbol to_shared_symbol(py::handle value);

using grounder::SymbolCopier;

void define_symbols(py::module_& module);

}  // namespace hexane::python
