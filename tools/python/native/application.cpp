// Runs the command line for `clingo_main`.
#include <pybind11/stl.h>

#include <iostream>
#include <sstream>

#include "tools/python/native/embedding.hpp"
#include "tools/python/native/engine.hpp"

namespace hexane::python {
namespace {

/// Passes its text to Python when it is flushed, so that it keeps its place among what Python prints.
class PythonBuffer final : public std::stringbuf {
 public:
  explicit PythonBuffer(const py::object& write) : write_(write) {}

 private:
  int sync() override {
    const py::gil_scoped_acquire lock;
    write_(py::bytes(str()));
    str({});
    return 0;
  }

  const py::object& write_;
};

class ApplicationMain final : public tools::Scripts {
 public:
  ApplicationMain(tools::Session& session, const py::object& main, const py::object& print_model)
      : session_(session), main_(main), print_model_(print_model) {}
  ApplicationMain(const ApplicationMain&) = delete;
  ApplicationMain& operator=(const ApplicationMain&) = delete;
  ~ApplicationMain() override {
    py::object nothing;
    release_with_lock(nothing, engine_);
  }

  bool has_main() const override { return true; }

  void run_main(const hex::Task& task, tools::SolveOutput* output) override {
    const py::gil_scoped_acquire lock;
    engine_ = std::make_shared<Engine>(session_, task, output);
    engine_->model_printer = print_model_;
    engine_->pass_warnings_to_python();
    const std::unique_ptr<Engine, void (*)(Engine*)> at_end(engine_.get(),
                                                            [](Engine* engine) { engine->detach(); });
    const bool has_ended_well = main_(engine_, session_.arguments.files).cast<bool>();
    solver::throw_if_stopped(session_.context.stop);
    if (!has_ended_well) {
      throw grounder::InputError({}, "the application has failed");
    }
  }

 private:
  tools::Session& session_;
  const py::object& main_;
  const py::object& print_model_;
  std::shared_ptr<Engine> engine_;
};

/// `main` gets an engine and the files, and returns whether all went well. It must not raise.
int run_application(std::vector<std::string> words, std::string banner, const py::object& main,
                    const py::object& print_model, const py::object& write) {
  const tools::Application application{std::move(banner), [&](tools::Session& session) {
                                         return std::make_unique<ApplicationMain>(session, main, print_model);
                                       }};
  PythonBuffer buffer(write);
  std::ostream out(&buffer);
  const py::gil_scoped_release unlocked;
  return tools::run(std::move(words), std::cin, out, std::cerr, {}, &application);
}

}  // namespace

void define_application(py::module_& module) {
  module.def("run_application", &run_application);
}

}  // namespace hexane::python
