#pragma once

#include <memory>
#include <optional>
#include <stdexcept>

#include "tools/commands/solve_output.hpp"
#include "tools/python/native/news.hpp"
#include "tools/python/native/symbols.hpp"

namespace hexane::python {

/// Python's `hexane.Error`.
class ProgramError : public std::runtime_error {
 public:
  /// A message may quote a line that is no UTF-8. Make it while holding the interpreter's lock.
  explicit ProgramError(const std::string& message)
      : std::runtime_error(
            py::bytes(message).attr("decode")("utf-8", "replace").attr("rstrip")().cast<std::string>()) {}
};

/// What Python's `Control` works on: a session of its own, or that of the program whose script it is.
///
/// Its functions need the interpreter's lock, and the long ones release it. `activity_` then keeps other
/// threads and callbacks from what the work has in hand.
class Engine : public std::enable_shared_from_this<Engine> {
 public:
  /// Python's threads have ordinary stacks.
  static constexpr std::uint32_t kMaxTermDepth = 500;

  enum class Activity : std::uint8_t { kIdle, kWorking, kInCallback };

  /// Sets the activity while it lives.
  class Doing {
   public:
    Doing(Engine& engine, Activity activity)
        : engine_(engine), before_(std::exchange(engine.activity_, activity)) {}
    Doing(const Doing&) = delete;
    Doing& operator=(const Doing&) = delete;
    ~Doing() { engine_.activity_ = before_; }

   private:
    Engine& engine_;
    Activity before_;
  };

  explicit Engine(std::vector<std::string> words);
  /// Without an `output`, answer sets are not printed.
  Engine(tools::Session& session, hex::Task task, tools::SolveOutput* output);
  /// The borrowed session is about to end.
  void detach();

  /// For anything that changes the program, so it ends the batch. These three raise if that cannot be done
  /// now.
  tools::Session& idle_session();
  /// For reading, which a callback may do too.
  tools::Session& readable_session();
  /// What backends have added since the `Control` did anything else. It begins one if there is none.
  tools::RuleBatch& batch();
  void end_batch();
  /// Lets the batch give the predicate atoms.
  void make_room_for(grounder::Signature predicate);
  tools::Steps& steps() { return readable_session().control.steps(); }
  /// See `Steps::make_atoms`.
  void make_atoms(std::optional<grounder::Signature> predicate);

  /// Runs `work` without the interpreter's lock, and turns its errors into Python's. Ctrl-C makes a request
  /// on `cancel` first, if there is one, and otherwise ends the work at the price of the engine.
  void run(const std::function<void()>& work, const std::optional<std::stop_source>& cancel = std::nullopt);
  /// The same for work that is short, and keeps the lock.
  void translate_errors(const std::function<void()>& work);

  /// These get the warnings, the calls of `@f(...)` and the calls of sources.
  struct Callbacks {
    py::object warn;
    py::object call;
    py::object source;
    /// Gets the number of a propagator, and returns its methods.
    py::object propagator;
  };
  /// They must not own the `Control`, since Python's collector could not see that cycle.
  void set_callbacks(Callbacks callbacks) { callbacks_ = std::move(callbacks); }
  const Callbacks& callbacks() const { return callbacks_; }

  grounder::Symbol from_python(py::handle symbol) { return inwards_(to_shared_symbol(symbol)); }
  py::object to_python(grounder::Symbol symbol) { return py::cast(SharedSymbol{outwards_(symbol)}); }
  /// The positions of the extensions, with those last that only facts name. Clients of clingo rely on its
  /// order.
  const std::vector<std::size_t>& listing_order();
  /// The same object each time.
  const py::object& atom(std::size_t extension, grounder::Row row);

  /// For a session that an application has borrowed, and one of our own.
  void pass_warnings_to_python();

  /// From a number, a symbol, or a symbol with a sign.
  grounder::Literal literal_from(py::handle value);

  tools::SolveArguments& options() { return options_; }
  tools::SolveOutput* output() const { return output_; }
  /// Set for an application. Its callback sees a model before it is printed, and may print it itself.
  std::optional<py::object> model_printer;
  /// What the observers have been told, if there are any.
  std::optional<News> news;
  /// How many theory atoms of each extension Python has fetched.
  std::map<std::size_t, grounder::Row> fetched_theory_atoms;

  /// It changes when the program does.
  std::uint64_t version() const { return version_; }
  void next_version() { ++version_; }

 private:
  struct OwnSession {
    explicit OwnSession(std::vector<std::string> words);

    tools::Arguments arguments;
    std::stop_source stop;
    std::ostream nowhere{nullptr};
    tools::Session session{arguments, "", nowhere, nowhere, {}, stop.get_token()};
  };

  void take_callbacks();
  void require_idle();

  std::unique_ptr<OwnSession> own_;
  tools::Session* session_;
  tools::SolveOutput* output_ = nullptr;
  tools::SolveArguments options_;
  std::optional<tools::RuleBatch> batch_;
  Activity activity_ = Activity::kIdle;
  std::uint64_t version_ = 0;
  Callbacks callbacks_;
  SymbolCopier inwards_{shared_symbols(), session_->context.symbols};
  SymbolCopier outwards_{session_->context.symbols, shared_symbols()};
  std::vector<std::vector<py::object>> atoms_;  // by extension and row
  std::vector<std::size_t> listing_order_;
};

using EngineClass = py::class_<Engine, std::shared_ptr<Engine>>;

/// Calls a script's function, and returns its values. `symbols` is the table of the arguments and the values.
std::vector<grounder::Symbol> call_function(const py::object& call, grounder::Name name,
                                            grounder::Tuple arguments, grounder::Location location,
                                            grounder::SymbolTable& symbols);

/// Each with its file, its first line and its language.
py::list describe_scripts(std::span<const grounder::ast::Script> scripts, const grounder::SourceFiles& files);

void define_program(EngineClass& engine);
void define_solving(py::module_& module, EngineClass& engine);
void define_backend(py::module_& module);
void define_analysis(EngineClass& engine);
void define_observing(py::module_& module, EngineClass& engine);
void define_propagators(py::module_& module, EngineClass& engine);
void define_application(py::module_& module);
void define_sources(EngineClass& engine);

}  // namespace hexane::python
