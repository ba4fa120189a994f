// Runs the `#script` blocks of a program for the command line.
#include "tools/python/native/embedding.hpp"
#include "tools/python/native/engine.hpp"

namespace hexane::python {
namespace {

/// Make it while holding the interpreter's lock.
class PythonScripts final : public tools::Scripts {
 public:
  explicit PythonScripts(tools::Session& session)
      : session_(session), directive_(session.control.text().scripts.front().directive) {
    // What a script prints would spoil a format that programs read.
    const tools::Arguments& arguments = session.arguments;
    const bool may_print = !arguments.is_json &&
                           !std::holds_alternative<tools::GroundArguments>(arguments.command) &&
                           !std::holds_alternative<tools::MetaArguments>(arguments.command);
    printer_ = std::make_shared<std::ostream*>(may_print ? &session.out : &session.messages);
    const py::cpp_function print([printer = std::weak_ptr(printer_)](const std::string& text) {
      if (const auto stream = printer.lock()) {
        **stream << text << std::flush;
      }
    });
    scripts_ = embedded("Scripts")(print);
    provide_functions();
    enter(directive_, [&] {
      scripts_.attr("run")(describe_scripts(session.control.text().scripts, session.context.files));
    });
    has_main_ = scripts_.attr("has_main")().cast<bool>();
  }

  PythonScripts(const PythonScripts&) = delete;
  PythonScripts& operator=(const PythonScripts&) = delete;

  ~PythonScripts() override { release_with_lock(scripts_, engine_); }

  bool has_main() const override { return has_main_; }

  void run_main(const hex::Task& task, tools::SolveOutput* output) override {
    const py::gil_scoped_acquire lock;
    engine_ = std::make_shared<Engine>(session_, task, output);
    const std::unique_ptr<Engine, void (*)(Engine*)> at_end(engine_.get(),
                                                            [](Engine* engine) { engine->detach(); });
    enter(directive_, [&] { scripts_.attr("run_main")(engine_); });
    provide_functions();
  }

 private:
  void provide_functions() {
    session_.context.functions.provide([this](grounder::Name name, grounder::Tuple arguments,
                                              grounder::Location location) {
      const py::gil_scoped_acquire lock;
      std::vector<grounder::Symbol> values;
      enter(location, [&] {
        values = call_function(scripts_.attr("call"), name, arguments, location, session_.context.symbols);
      });
      return values;
    });
  }

  void enter(grounder::Location location, const std::function<void()>& work) const {
    try {
      work();
    } catch (const py::error_already_set& error) {
      solver::throw_if_stopped(session_.context.stop);
      // A mistake in the program has a place of its own, and that comes first.
      if (error.matches(py::module_::import("hexane").attr("Error"))) {
        session_.messages << py::str(error.value()).cast<std::string>() << '\n';
      }
      throw grounder::InputError(location, "the script failed: " + describe(error));
    } catch (const py::builtin_exception& error) {
      throw grounder::InputError(location, std::string("the script failed: ") + error.what());
    }
    solver::throw_if_stopped(session_.context.stop);
  }

  tools::Session& session_;
  grounder::Location directive_;
  std::stop_callback<std::function<void()>> interrupt_{session_.context.stop, waker()};
  std::shared_ptr<std::ostream*> printer_;
  py::object scripts_;
  /// Its sources stay in the session, and call it.
  std::shared_ptr<Engine> engine_;
  bool has_main_ = false;
};

}  // namespace

std::unique_ptr<tools::Scripts> run_python_scripts(tools::Session& session) {
  const py::gil_scoped_acquire lock;
  return std::make_unique<PythonScripts>(session);
}

}  // namespace hexane::python
