#include "tools/cli/scripts.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <atomic>
#include <filesystem>

#include "tools/cli/session.hpp"

namespace hexane::tools {
namespace {

/// Global, as the interpreter is.
std::atomic<const PythonBridge*>& known_bridge() {
  static std::atomic<const PythonBridge*> bridge;
  return bridge;
}

const PythonBridge& python_bridge(const std::string& user, grounder::Location location) {
  if (known_bridge() == nullptr) {
    Dl_info library{};
    dladdr(reinterpret_cast<void*>(&set_python_bridge), &library);
    const std::filesystem::path path =
        std::filesystem::path(library.dli_fname).parent_path() / "hexane-modules/python.so";
    // Global, because Python's own extension modules look for the interpreter's symbols there.
    void* launcher = dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL);
    void* start = launcher == nullptr ? nullptr : dlsym(launcher, "hexane_start_python");
    if (start == nullptr) {
      throw grounder::InputError(
          location, fmt::format("{} needs the Python bridge, which did not load: {}\nInstall the packages "
                                "python3-dev and pybind11-dev, and build hexane again.",
                                user, dlerror()));
    }
    reinterpret_cast<void (*)()>(start)();
  }
  return *known_bridge();
}

}  // namespace

void set_python_bridge(const PythonBridge* bridge) {
  known_bridge() = bridge;
}

void load_plugins(const PluginRequest& request, hex::SourceRegistry& sources) {
  if (!request.plugins.empty()) {
    python_bridge(fmt::format("the plugin '{}'", request.plugins.front()), {}).load_plugins(request, sources);
  }
}

std::unique_ptr<Scripts> run_scripts(Session& session) {
  const std::vector<grounder::ast::Script>& scripts = session.control.text().scripts;
  if (scripts.empty()) {
    return nullptr;
  }
  if (!session.arguments.allows_scripts) {
    throw grounder::InputError(
        scripts.front().directive,
        "this #script is code that could do anything to your computer, so it runs only "
        "with --allow-scripts");
  }
  return python_bridge("this #script", scripts.front().directive).run_scripts(session);
}

}  // namespace hexane::tools
