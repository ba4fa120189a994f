// Starts Python for the program, and imports our package. This is all that links Python's library.
#include <Python.h>
#include <dlfcn.h>

#include <filesystem>
#include <mutex>
#include <string>

#include "grounder/syntax/source_files.hpp"

namespace {

/// In the build folder, or in an installed tree that may have been moved.
std::filesystem::path package_folder() {
  Dl_info library{};
  dladdr(reinterpret_cast<void*>(&package_folder), &library);
  const std::filesystem::path here = std::filesystem::absolute(library.dli_fname).parent_path();
  return std::filesystem::exists(here / "../python/hexane") ? here / "../python"
                                                            : here / HEXANE_INSTALLED_PACKAGES;
}

/// The interpreter is never finalised: many extension modules cannot be started twice.
void start_interpreter() {
  PyConfig config;
  PyConfig_InitPythonConfig(&config);
  // Another Python on the PATH must not lend its library to ours.
  PyConfig_SetBytesString(&config, &config.executable, HEXANE_PYTHON_EXECUTABLE);
  config.install_signal_handlers = 0;
  config.buffered_stdio = 0;
  config.use_hash_seed = 1;  // runs repeat
  config.hash_seed = 0;
  const PyStatus status = Py_InitializeFromConfig(&config);
  PyConfig_Clear(&config);
  if (PyStatus_Exception(status) != 0) {
    throw hexane::grounder::InputError(
        {}, std::string("Python did not start: ") + (status.err_msg == nullptr ? "" : status.err_msg));
  }
}

}  // namespace

extern "C" [[gnu::visibility("default")]] void hexane_start_python() {
  static std::once_flag has_started;
  static bool has_package = false;
  std::call_once(has_started, [] {
    start_interpreter();
    PyObject* folder = PyUnicode_DecodeFSDefault(package_folder().c_str());
    PyList_Insert(PySys_GetObject("path"), 0, folder);
    Py_XDECREF(folder);
    has_package = PyRun_SimpleString("__import__('hexane._embedded')._embedded.start()") == 0;
    PyEval_SaveThread();
  });
  if (!has_package) {
    throw hexane::grounder::InputError(
        {}, "the Python package hexane did not load from " + package_folder().string());
  }
}
