// The module `hexane._native`, on which the package `hexane` and the plugins' module `dlvhex` are built.
#include <pybind11/stl.h>

#include "tools/cli/run.hpp"
#include "tools/python/native/call.hpp"
#include "tools/python/native/embedding.hpp"
#include "tools/python/native/engine.hpp"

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
}
