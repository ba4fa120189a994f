#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "tools/control/control.hpp"

namespace hexane::tools {

struct Session;
class SolveOutput;

struct PluginRequest {
  /// Each is a file, or the name of a module.
  std::vector<std::string> plugins;
  /// Folders in which to look for modules.
  std::vector<std::string> folders;
};

/// The `#script` blocks of a run, once they have been executed. They give `@f(...)` its values.
class Scripts {
 public:
  Scripts() = default;
  Scripts(const Scripts&) = delete;
  Scripts& operator=(const Scripts&) = delete;
  virtual ~Scripts() = default;

  virtual bool has_main() const = 0;
  /// Without an `output`, the answer sets are not printed.
  virtual void run_main(const hex::Task& task, SolveOutput* output) = 0;
};

/// A program of the user's that takes our command line, and has a `main` that reads the files itself.
struct Application {
  std::string banner;
  std::function<std::unique_ptr<Scripts>(Session&)> start;
};

/// What the Python module offers to the program. It is loaded only when it is needed.
struct PythonBridge {
  void (*load_plugins)(const PluginRequest& request, hex::SourceRegistry& sources);
  std::unique_ptr<Scripts> (*run_scripts)(Session& session);
};

/// The module calls this when it is imported.
void set_python_bridge(const PythonBridge* bridge);

// These throw an `InputError` if Python is missing, or if the user's code fails.
void load_plugins(const PluginRequest& request, hex::SourceRegistry& sources);
/// Null if the program has no script. Throws an `InputError` if scripts are not allowed.
std::unique_ptr<Scripts> run_scripts(Session& session);

}  // namespace hexane::tools
