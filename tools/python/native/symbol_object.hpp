#pragma once

#include <pybind11/pybind11.h>

#include <array>

#include "grounder/symbols/symbol.hpp"

namespace hexane::python {

/// Python's `Symbol`. It lies in `shared_symbols`, so it belongs to no control and outlives them all.
struct SharedSymbol {
  grounder::Symbol symbol;
};

/// A plain object of CPython's, which is several times cheaper to make than one of pybind11's.
struct SymbolObject {
  static PyTypeObject* type() {
    static std::array slots{PyType_Slot{0, nullptr}};
    static PyType_Spec specification{"hexane._native.Symbol", sizeof(SymbolObject), 0,
                                     Py_TPFLAGS_DEFAULT | Py_TPFLAGS_DISALLOW_INSTANTIATION, slots.data()};
    static auto* const made = reinterpret_cast<PyTypeObject*>(PyType_FromSpec(&specification));
    return made;
  }

  static bool is(pybind11::handle value) { return Py_TYPE(value.ptr()) == type(); }

  PyObject header;
  SharedSymbol value;
};

}  // namespace hexane::python

template <>
struct pybind11::detail::type_caster<hexane::python::SharedSymbol> {
  using Object = hexane::python::SymbolObject;

  PYBIND11_TYPE_CASTER(hexane::python::SharedSymbol, const_name("Symbol"));

  bool load(handle source, bool /*may_convert*/) {
    if (!Object::is(source)) {
      return false;
    }
    value = reinterpret_cast<Object*>(source.ptr())->value;
    return true;
  }

  static handle cast(hexane::python::SharedSymbol source, return_value_policy /*policy*/, handle /*parent*/) {
    PyObject* const made = PyType_GenericAlloc(Object::type(), 0);
    if (made == nullptr) {
      throw error_already_set();
    }
    reinterpret_cast<Object*>(made)->value = source;
    return made;
  }
};
