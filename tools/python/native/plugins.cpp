// Loads dlvhex's plugins, and calls their functions as sources.
#include "tools/python/native/call.hpp"
#include "tools/python/native/embedding.hpp"

namespace hexane::python {
namespace {

/// What the sources of one run share. Make and destroy it while holding the interpreter's lock.
class PluginRun {
 public:
  explicit PluginRun(grounder::Context& context)
      : ids_(context.symbols), stop_(context.stop), interrupt_(context.stop, waker()) {}

  IdTable& ids() { return ids_; }
  std::uint64_t next_call() { return ++calls_; }

  /// Runs a plugin's code. Turns its exception into a `hex::SourceError`, or `Interrupted` if we caused it.
  template <typename Work>
  void enter(Call* call, const Work& work) {
    current().ids = &ids_;
    current().call = call;
    try {
      work();
    } catch (const py::error_already_set& error) {
      current().call = nullptr;
      solver::throw_if_stopped(stop_);
      throw hex::SourceError(describe(error));
    }
    current().call = nullptr;
    // A plugin may have caught the interruption, and then its answer is incomplete.
    solver::throw_if_stopped(stop_);
  }

 private:
  IdTable ids_;
  std::uint64_t calls_ = 0;
  std::stop_token stop_;
  std::stop_callback<std::function<void()>> interrupt_;
};

class PythonSource final : public hex::Source {
 public:
  PythonSource(Declaration declaration, py::object function, std::shared_ptr<PluginRun> run)
      : Source(std::move(declaration)), function_(std::move(function)), run_(std::move(run)) {}
  PythonSource(const PythonSource&) = delete;
  PythonSource& operator=(const PythonSource&) = delete;
  ~PythonSource() override { release_with_lock(function_, run_); }

  void evaluate(const Query& query, Answer& answer) override {
    const py::gil_scoped_acquire lock;
    IdTable& ids = run_->ids();
    Call call(ids, declaration().name, query, answer, run_->next_call());
    run_->enter(&call, [&] {
      const std::size_t fixed = declaration().inputs.size();
      py::object arguments = ids.objects(query.inputs.first(fixed));
      if (declaration().is_variadic) {
        arguments = arguments + py::make_tuple(ids.objects(query.inputs.subspan(fixed)));
      }
      function_(*arguments);
    });
  }

 private:
  py::object function_;
  std::shared_ptr<PluginRun> run_;
};

void load_plugin(const std::string& plugin, const py::list& folders, const std::shared_ptr<PluginRun>& run,
                 hex::SourceRegistry& sources) {
  std::vector<Declaration> declarations;
  current().declarations = &declarations;
  try {
    run->enter(nullptr, [&] {
      const py::object module = embedded("load")(
          py::reinterpret_steal<py::object>(PyUnicode_DecodeFSDefault(plugin.c_str())), folders);
      embedded("register")(module);
      for (const Declaration& declaration : declarations) {
        sources.add(std::make_unique<PythonSource>(declaration, module.attr(declaration.name.c_str()), run));
      }
    });
  } catch (const hex::SourceError& error) {
    current().declarations = nullptr;
    throw grounder::InputError({}, "cannot load the plugin '" + plugin + "': " + error.what());
  }
  current().declarations = nullptr;
}

}  // namespace

void load_python_plugins(const tools::PluginRequest& request, hex::SourceRegistry& sources) {
  const py::gil_scoped_acquire lock;
  const auto run = std::make_shared<PluginRun>(sources.context());
  py::list folders;
  for (const std::string& folder : request.folders) {
    folders.append(py::reinterpret_steal<py::object>(PyUnicode_DecodeFSDefault(folder.c_str())));
  }
  for (const std::string& plugin : request.plugins) {
    load_plugin(plugin, folders, run, sources);
  }
}

}  // namespace hexane::python
