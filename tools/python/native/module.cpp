// The module `hexane._native`, on which the package `hexane` and the plugins' module `dlvhex` are built.
#include <pybind11/stl.h>

#include <cstring>

#include "tools/cli/run.hpp"
#include "tools/python/native/call.hpp"
#include "tools/python/native/embedding.hpp"
#include "tools/python/native/engine.hpp"

namespace hexane::python {
namespace {

/// Puts the parameters at the start of the documentation in the form that `inspect.signature` reads.
void make_inspectable(py::handle member) {
  const py::handle function = py::detail::get_function(member);
  if (!function || PyCFunction_Check(function.ptr()) == 0 ||
      PyCFunction_GET_SELF(function.ptr()) == nullptr ||
      PyCapsule_CheckExact(PyCFunction_GET_SELF(function.ptr())) == 0) {
    return;
  }
  const auto* record = py::reinterpret_borrow<py::capsule>(PyCFunction_GET_SELF(function.ptr()))
                           .get_pointer<py::detail::function_record>();
  std::string text = record->name + std::string("(");
  for (std::size_t position = 0; position < record->nargs; ++position) {
    const bool is_named = position < record->args.size() && record->args[position].name != nullptr;
    text += is_named                             ? record->args[position].name
            : position == 0 && record->is_method ? "self"
                                                 : "argument" + std::to_string(position);
    if (is_named && record->args[position].value) {
      text += "=" + py::repr(record->args[position].value).cast<std::string>();
    }
    text += position + 1 < record->nargs ? ", " : "";
  }
  text += ")\n--\n\n";
  // Clients append it to their own, so it must not be None. pybind11's has at least the types.
  text += record->doc == nullptr ? record->def->ml_doc : record->doc;
  // pybind11 frees it along with the function.
  std::free(const_cast<char*>(std::exchange(record->def->ml_doc, strdup(text.c_str()))));
}

void make_all_inspectable(py::handle owner) {
  for (const py::handle member : owner.attr("__dict__").attr("values")()) {
    py::isinstance<py::type>(member) ? make_all_inspectable(member) : make_inspectable(member);
  }
}

}  // namespace
}  // namespace hexane::python

PYBIND11_MODULE(_native, module) {
  using namespace hexane::python;
  static constexpr hexane::tools::PythonBridge kBridge{&load_python_plugins, &run_python_scripts};
  hexane::tools::set_python_bridge(&kBridge);

  module.attr("version") = HEXANE_VERSION;
  py::register_exception<ProgramError>(module, "Error", PyExc_RuntimeError).attr("__module__") = "hexane";
  py::module_ dlvhex = module.def_submodule("dlvhex");
  define_dlvhex_module(dlvhex);
  define_symbols(module);

  EngineClass engine(module, "Engine");
  engine.def(py::init<std::vector<std::string>>());
  engine.def("set_callbacks",
             [](Engine& self, const py::object& warn, const py::object& call, const py::object& source,
                const py::object& propagator) { self.set_callbacks({warn, call, source, propagator}); });
  define_program(engine);
  define_solving(module, engine);
  define_backend(module);
  define_analysis(engine);
  define_sources(engine);
  define_observing(module, engine);
  define_propagators(module, engine);
  define_application(module);

  module.def("run_command", &hexane::tools::run_as_process, py::call_guard<py::gil_scoped_release>());
  make_all_inspectable(module);
}
