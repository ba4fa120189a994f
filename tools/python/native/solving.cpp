// The methods of `Engine` that solve, and set the options for that.
#include <fmt/format.h>
#include <pybind11/stl.h>

#include "tools/python/native/fast_calls.hpp"
#include "tools/python/native/model.hpp"

namespace hexane::python {
namespace {

/// One call of the solver.
class SolveCall {
 public:
  SolveCall(Engine& engine, const py::object& on_model, const py::object& on_bound)
      : engine_(engine), on_model_(on_model), task_(engine.options().task), output_(engine.output()) {
    // Clients of clingo set this limit to learn what propagation alone finds.
    task_.steering.may_decide = task_.steering.conflict_limit > 0;
    task_.on_lower_bound = [&, print = task_.on_lower_bound](const solver::LowerBound& bound) {
      const std::scoped_lock lock(sources_.mutex());
      lower_.assign(bound.costs.begin(), bound.costs.begin() + static_cast<std::ptrdiff_t>(bound.priority));
      lower_.push_back(bound.lower);
      if (!on_bound.is_none()) {
        call_back([&] { on_bound(lower_); });
      } else if (print) {
        print(bound);
      }
    };
  }

  py::dict run(const py::iterable& assumptions, const std::stop_source& cancel) && {
    tools::Control& control = engine_.idle_session().control;
    const tools::Steps& steps = control.steps();
    const solver::Statistics before = control.statistics().search;
    std::vector<grounder::Literal> literals;
    for (const py::handle assumption : assumptions) {
      literals.push_back(engine_.literal_from(assumption));
    }
    engine_.run([&] { solve(control, literals, cancel.get_token()); }, cancel);
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    if (PyErr_CheckSignals() != 0) {
      throw py::error_already_set();
    }
    std::vector<std::int64_t> core;
    std::ranges::transform(steps.core(), std::back_inserter(core), hex::user_literal_of);
    const hex::UnitStatistics work = engine_.idle_session().control.statistics();
    using namespace py::literals;
    return py::dict("models"_a = summary_->models, "optimal"_a = summary_->optimal_models,
                    "exhausted"_a = summary_->is_exhausted, "interrupted"_a = is_interrupted_,
                    "costs"_a = summary_->costs, "core"_a = core,
                    "choices"_a = work.search.decisions - before.decisions,
                    "conflicts"_a = work.search.conflicts - before.conflicts,
                    "restarts"_a = work.search.restarts - before.restarts, "threads"_a = task_.threads,
                    "winner"_a = thread_, "first"_a = first_model_, "last"_a = last_model_,
                    "proved"_a = summary_->is_optimum_proved, "lower"_a = lower_, "atoms"_a = work.atoms,
                    "rules"_a = work.rules);
  }

 private:
  void solve(tools::Control& control, grounder::Literals assumptions, const std::stop_token& cancel) {
    summary_ = output_ == nullptr ? summary_ : &output_->begin_call(task_);
    try {
      control.solve(task_, [&](const hex::Model& model) { report(model); }, *summary_,
                    {.assumptions = {assumptions.begin(), assumptions.end()}, .cancel = cancel});
    } catch (const solver::Cancelled&) {
      summary_->is_exhausted = false;
      is_interrupted_ = cancel.stop_requested();
    }
    // As in clingo, an application that stops at its limit does not say whether that was the last answer set.
    if (engine_.model_printer && summary_->costs.empty() && !task_.consequences && summary_->models > 0 &&
        summary_->models == task_.limit.value_or(1)) {
      summary_->is_exhausted = false;
    }
    if (output_ != nullptr) {
      output_->end_call();
    }
  }

  /// What Python raises ends the search in good order, and is raised again afterwards.
  template <typename Work>
  void call_back(const Work& work) {
    const py::gil_scoped_acquire lock;
    const Engine::Doing doing(engine_, Engine::Activity::kInCallback);
    try {
      work();
    } catch (const py::error_already_set&) {
      failure_ = std::current_exception();
      throw solver::Cancelled();
    }
  }

  void report(const hex::Model& model) {
    thread_ = model.thread;
    if (constexpr std::uint64_t kTimed = 1024; summary_->models < kTimed || summary_->models % kTimed == 0) {
      last_model_ = clock_.seconds();
      first_model_ = summary_->models == 1 ? last_model_ : first_model_;
    }
    const bool is_application = engine_.model_printer.has_value();
    if (output_ != nullptr && !is_application) {
      output_->on_model(model);
    }
    if (on_model_.is_none() && !is_application) {
      return;
    }
    call_back([&] {
      const py::object object = py::cast(Model(engine_, model, *summary_));
      const std::unique_ptr<Model, void (*)(Model*)> at_end(&instance_of<Model>(object),
                                                            [](Model* one) { one->end_callback(); });
      const py::object goes_on = on_model_.is_none() ? on_model_ : on_model_(object);
      if (is_application) {
        output_->on_model(model, at_end->extension_texts(), printer_for(object, *engine_.model_printer));
      }
      if (!goes_on.is_none() && !py::bool_(goes_on)) {
        throw solver::Cancelled();
      }
    });
  }

  /// The last model may be printed after the search, by a thread that does not have the interpreter's lock.
  static tools::ModelPrinter printer_for(const py::object& model, const py::object& print_model) {
    if (print_model.is_none()) {
      return {};
    }
    const std::shared_ptr<py::object> kept(new py::object(model), [](const py::object* one) {
      const py::gil_scoped_acquire lock;
      delete one;
    });
    return [kept, &print_model](const std::function<void()>& usual) {
      const py::gil_scoped_acquire lock;
      const Engine::Doing doing(instance_of<Model>(*kept).engine(), Engine::Activity::kInCallback);
      const auto lease = std::make_shared<std::function<void()>>(usual);
      print_model(*kept, py::cpp_function([borrowed = std::weak_ptr(lease)] {
        const auto print = borrowed.lock();
        print ? (*print)() : throw ProgramError("this printer can be used only inside print_model");
      }));
    };
  }

  Engine& engine_;
  hex::SourceRegistry& sources_ = engine_.readable_session().control.sources();
  const py::object& on_model_;
  hex::Task task_;
  tools::SolveOutput* output_;
  hex::Summary own_summary_;
  hex::Summary* summary_ = &own_summary_;
  bool is_interrupted_ = false;
  std::exception_ptr failure_;
  // For the statistics.
  solver::Stopwatch clock_;
  double first_model_ = 0;
  double last_model_ = 0;
  std::size_t thread_ = 0;
  std::vector<solver::Weight> lower_;
};

/// The external atoms that are blamed, each with its value, or None if there is an answer set.
py::object blame_externals(Engine& engine, const py::iterable& premise) {
  tools::Control& control = engine.idle_session().control;
  const std::stop_source cancel;
  hex::Call call{.cancel = cancel.get_token()};
  for (const py::handle literal : premise) {
    call.assumptions.push_back(engine.literal_from(literal));
  }
  tools::Steps& steps = engine.steps();
  std::optional<std::vector<grounder::Literal>> blamed;
  engine.run([&] { blamed = control.blame_external_values(call); }, cancel);
  if (!blamed) {
    return py::none();
  }
  py::list values;
  std::ranges::for_each(*blamed, [&](grounder::Literal literal) {
    values.append(py::make_tuple(engine.to_python(steps.name_of(literal)), literal.is_positive()));
  });
  return values;
}

/// As the command line would.
void set_option(Engine& engine, const std::string& name, const std::string& value) {
  solver::Options& search = engine.idle_session().control.environment().options;
  tools::SolveArguments changed = engine.options();
  tools::OptionTable table;
  declare_options(changed, table);
  engine.translate_errors([&] {
    if (name == "--models" && value == "-1") {
      changed.task.limit.reset();
      return;
    }
    if (name == "--seed") {
      search.seed = value == "-1" ? 0 : tools::to_integer<std::uint32_t>(name, value);
    }
    for (const tools::OptionTable::Option& option : table.options) {
      if (std::ranges::count(tools::split(option.names), name) > 0) {
        option.handle(value);
      }
    }
  });
  engine.options() = std::move(changed);
}

py::dict options_of(Engine& engine) {
  using namespace py::literals;
  const hex::Task& task = engine.options().task;
  std::string opt_mode =
      std::array{"opt", "optN", "enum", "ignore"}.at(static_cast<std::size_t>(task.optimisation));
  std::ranges::for_each(task.cost_bound, [&](solver::Weight cost) { opt_mode += fmt::format(",{}", cost); });
  const char* consequences = task.consequences == solver::Consequence::kBrave ? "brave" : "cautious";
  const char* enumeration = task.heuristics.lists_only_preferred ? "domRec" : "auto";
  const char* projection =
      std::array{"auto", "show", "project"}.at(static_cast<std::size_t>(task.projection));
  return py::dict(
      "models"_a = task.limit ? std::to_string(*task.limit) : "-1", "opt_mode"_a = opt_mode,
      "enum_mode"_a = task.consequences ? consequences : enumeration,
      "project"_a = task.projects ? projection : "no",
      "parallel_mode"_a = fmt::format(
          "{},{}", task.threads, task.cooperation == hex::Task::Cooperation::kSplit ? "split" : "compete"),
      "stats"_a = engine.readable_session().arguments.has_statistics ? "1" : "0",
      "heuristic"_a = task.heuristics.is_on ? "domain" : "auto",
      "opt_strategy"_a = std::array{"bb", "usc", "auto"}.at(static_cast<std::size_t>(task.strategy)));
}

}  // namespace

void define_solving(py::module_& module, EngineClass& engine) {
  Model::define(module);
  py::class_<std::stop_source>(module, "Cancellation")
      .def(py::init<>())
      .def("request", [](std::stop_source& self) { self.request_stop(); });
  engine.def("solve", [](Engine& self, const py::iterable& assumptions, const std::stop_source& cancel,
                         const py::object& on_model, const py::object& on_bound) {
    return SolveCall(self, on_model, on_bound).run(assumptions, cancel);
  });
  engine.def("is_conflicting", [](Engine& self) {
    self.idle_session();
    const tools::Steps& steps = self.steps();
    bool is_conflicting = false;
    self.translate_errors([&] { is_conflicting = steps.is_conflicting(); });
    return is_conflicting;
  });
  engine.def("blame_externals", &blame_externals);
  engine.def("set_option", &set_option);
  engine.def("options", &options_of);
}

}  // namespace hexane::python
