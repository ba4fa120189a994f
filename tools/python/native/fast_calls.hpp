#pragma once

#include <pybind11/pybind11.h>

#include <algorithm>
#include <array>
#include <string>

// pybind11's dispatch takes longer than the work of the functions that are called once per fact or model.
// These use CPython's own convention instead.

namespace hexane::python {

namespace py = pybind11;

/// The arguments in the order of `Call::kParameters`. One that was left out is null.
template <typename Call>
auto arguments_for(PyObject* const* given, Py_ssize_t count, PyObject* keywords) {
  std::array<py::handle, Call::kParameters.size()> arguments;
  const auto fail = [](const std::string& what) { throw py::type_error(Call::kName + ("() " + what)); };
  if (count > std::ssize(arguments)) {
    fail("got too many arguments");
  }
  std::copy_n(given, count, arguments.begin());
  for (Py_ssize_t number = 0; keywords != nullptr && number < PyTuple_Size(keywords); ++number) {
    const py::handle keyword = PyTuple_GetItem(keywords, number);
    const auto position = static_cast<std::size_t>(
        std::ranges::find_if(
            Call::kParameters,
            [&](const char* name) { return PyUnicode_CompareWithASCIIString(keyword.ptr(), name) == 0; }) -
        Call::kParameters.begin());
    if (position == arguments.size() || arguments[position]) {
      fail("got an unknown or repeated argument " + py::repr(keyword).cast<std::string>());
    }
    arguments[position] = given[count + number];
  }
  if (Call::kNeedsFirst && !arguments[0]) {
    fail(std::string("needs the argument '") + Call::kParameters[0] + "'");
  }
  return arguments;
}

template <typename Call>
PyObject* fast_entry(PyObject* self, PyObject* const* given, Py_ssize_t count, PyObject* keywords) {
  try {
    return std::apply([&](auto... arguments) { return Call::run(self, arguments...); },
                      arguments_for<Call>(given, count, keywords))
        .release()
        .ptr();
  } catch (const std::exception&) {
    // pybind11 knows which of Python's exceptions that is.
    const py::cpp_function raise([error = std::current_exception()] { std::rethrow_exception(error); });
    return PyObject_CallNoArgs(raise.ptr());
  }
}

/// Adds a function to a module, or a method to a class.
template <typename Call>
void define_fast(py::handle owner) {
  // Python takes the first for `inspect.signature`, and the second as the text.
  static const std::string kHeading = std::string(Call::kName) + Call::kSignature;
  static const std::string kDocumentation = kHeading + "\n--\n\n" + kHeading;
  static PyMethodDef definition{
      Call::kName, reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(&fast_entry<Call>)),
      METH_FASTCALL | METH_KEYWORDS, kDocumentation.c_str()};
  owner.attr(Call::kName) = py::reinterpret_steal<py::object>(
      py::isinstance<py::type>(owner)
          ? PyDescr_NewMethod(reinterpret_cast<PyTypeObject*>(owner.ptr()), &definition)
          : PyCFunction_NewEx(&definition, owner.ptr(), owner.attr("__name__").ptr()));
}

/// Like `self.cast<Class&>()`, without looking the class up each time.
template <typename Class>
Class& instance_of(py::handle self) {
  static const py::detail::type_info* const type = py::detail::get_type_info(typeid(Class));
  const py::detail::value_and_holder held =
      reinterpret_cast<py::detail::instance*>(self.ptr())->get_value_and_holder(type);
  if (!held.holder_constructed()) {
    throw py::type_error("this object was not initialised");
  }
  return *held.value_ptr<Class>();
}

inline bool truth_or(py::handle argument, bool if_left_out) {
  return argument ? static_cast<bool>(py::bool_(py::reinterpret_borrow<py::object>(argument))) : if_left_out;
}

/// Raises TypeError if `items` is not iterable. Null has no items.
template <typename Visit>
void for_each_item(py::handle items, const Visit& visit) {
  if (items && PyList_CheckExact(items.ptr()) != 0) {
    for (Py_ssize_t position = 0; position < PyList_Size(items.ptr()); ++position) {
      visit(py::reinterpret_borrow<py::object>(PyList_GetItem(items.ptr(), position)));
    }
  } else if (items) {
    for (const py::handle item : items) {
      visit(item);
    }
  }
}

}  // namespace hexane::python
