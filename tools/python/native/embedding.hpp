// What plugins and scripts share: here the program calls Python, and not Python the program.
#pragma once

#include <pthread.h>
#include <pybind11/pybind11.h>

#include <csignal>
#include <functional>
#include <memory>
#include <string>

#include "tools/cli/scripts.hpp"

namespace hexane::python {

namespace py = pybind11;

inline py::object embedded(const char* name) {
  return py::module_::import("hexane._embedded").attr(name);
}

/// Its last line, and then its traceback.
inline std::string describe(const py::error_already_set& error) {
  return embedded("describe")(error.value(), error.trace() ? error.trace() : py::none()).cast<std::string>();
}

/// For a destructor on any thread: it lets go of both while it has the interpreter's lock, and cannot throw.
template <typename Owned>
void release_with_lock(py::object& object, std::shared_ptr<Owned>& owned) noexcept {
  const PyGILState_STATE lock = PyGILState_Ensure();
  Py_XDECREF(object.release().ptr());
  owned.reset();
  PyGILState_Release(lock);
}

/// Returns what interrupts the Python code of this thread. A real signal also ends a sleep or a read, and
/// SIGINT itself belongs to the supervisor.
inline std::function<void()> waker() {
  if (!embedded("owns_interpreter")().cast<bool>()) {
    return [] {};
  }
  return [thread = pthread_self()] { pthread_kill(thread, SIGUSR1); };
}

void load_python_plugins(const tools::PluginRequest& request, hex::SourceRegistry& sources);
std::unique_ptr<tools::Scripts> run_python_scripts(tools::Session& session);

}  // namespace hexane::python
