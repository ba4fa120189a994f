// Lets a search call the propagators that Python has registered.
#include <pybind11/stl.h>

#include "hex/propagators/user_search.hpp"
#include "tools/python/native/engine.hpp"
#include "tools/python/native/fast_calls.hpp"

namespace hexane::python {
namespace {

using hex::UserLiteral;

/// What the objects of one callback refer to. Python may keep them, so they outlive it.
struct Loan {
  template <typename Lent>
  static Lent& valid(Lent* lent) {
    return lent != nullptr ? *lent
                           : throw ProgramError("this object was valid only during the callback that got it");
  }

  hex::UserAssignment* assignment = nullptr;
  /// Null in a callback that can only read.
  hex::UserSearch* search = nullptr;
  tools::PropagatorSetup* setup = nullptr;
};

struct Assignment {
  hex::UserAssignment* operator->() const { return &Loan::valid(loan->assignment); }
  solver::Level checked(std::int64_t level) const {
    if (level < 0 || level > (*this)->decision_level()) {
      throw ProgramError("there is no decision level " + std::to_string(level));
    }
    return static_cast<solver::Level>(level);
  }

  std::shared_ptr<Loan> loan;
};

struct PropagateControl {
  hex::UserSearch* operator->() const { return &Loan::valid(loan->search); }

  std::shared_ptr<Loan> loan;
  py::object assignment;
};

struct Setup {
  tools::PropagatorSetup* operator->() const { return &Loan::valid(loan->setup); }

  std::shared_ptr<Loan> loan;
  std::shared_ptr<Engine> engine;
};

UserLiteral literal_in(py::handle number) {
  const UserLiteral literal = PyLong_AsLongLong(number.ptr());
  if (literal == -1 && PyErr_Occurred() != nullptr) {
    throw py::error_already_set();
  }
  return std::max(literal, -std::numeric_limits<UserLiteral>::max());
}

std::vector<UserLiteral> literals_in(py::handle numbers, UserLiteral sign) {
  std::vector<UserLiteral> literals;
  for_each_item(numbers, [&](py::handle number) { literals.push_back(sign * literal_in(number)); });
  return literals;
}

py::list list_of(hex::UserLiterals literals) {
  py::list list(literals.size());
  for (std::size_t position = 0; position < literals.size(); ++position) {
    PyList_SET_ITEM(list.ptr(), static_cast<Py_ssize_t>(position), PyLong_FromLongLong(literals[position]));
  }
  return list;
}

class PythonPropagator final : public tools::Propagator {
 public:
  PythonPropagator(std::string its_name, Engine& engine, std::size_t number, std::set<std::string> methods)
      : Propagator(std::move(its_name)), engine_(engine), number_(number), methods_(std::move(methods)) {
    decides = methods_.contains("decide");
  }

  void init(tools::PropagatorSetup& setup) override {
    has_threads_ = setup.thread_count() > 1;
    call("init", {&setup, nullptr, &setup}, [&](const py::object& method, const std::shared_ptr<Loan>& loan) {
      method(Setup{loan, engine_.shared_from_this()});
    });
  }

  void propagate(hex::UserSearch& search, hex::UserLiterals changes) override {
    call("propagate", {&search, &search}, [&](const py::object& method, const std::shared_ptr<Loan>& loan) {
      method(PropagateControl{loan}, list_of(changes));
    });
  }

  void undo(hex::UserSearch& search, hex::UserLiterals changes) override {
    call("undo", {&search}, [&](const py::object& method, const std::shared_ptr<Loan>& loan) {
      method(search.thread(), Assignment{loan}, list_of(changes));
    });
  }

  void check(hex::UserSearch& search) override {
    call("check", {&search, &search}, [&](const py::object& method, const std::shared_ptr<Loan>& loan) {
      method(PropagateControl{loan});
    });
  }

  UserLiteral decide(hex::UserSearch& search, UserLiteral fallback) override {
    UserLiteral chosen = 0;
    call("decide", {&search}, [&](const py::object& method, const std::shared_ptr<Loan>& loan) {
      chosen = literal_in(method(search.thread(), Assignment{loan}, fallback));
    });
    return chosen;
  }

 private:
  // The threads take turns, as they do for models, so that each callback can read the `Control`.
  template <typename Use>
  void call(const char* method, Loan lent, const Use& use) {
    if (!methods_.contains(method)) {
      return;
    }
    const auto turn = has_threads_ ? std::unique_lock(sources_.mutex()) : std::unique_lock<hex::TermMutex>();
    const py::gil_scoped_acquire lock;
    const Engine::Doing doing(engine_, Engine::Activity::kInCallback);
    const auto loan = std::make_shared<Loan>(lent);
    const std::unique_ptr<Loan, void (*)(Loan*)> at_end(loan.get(), [](Loan* ended) { *ended = {}; });
    use(engine_.callbacks().propagator(number_, method), loan);
  }

  Engine& engine_;
  hex::SourceRegistry& sources_ = engine_.readable_session().control.sources();
  std::size_t number_;
  std::set<std::string> methods_;
  bool has_threads_ = false;
};

/// The calls that a propagator makes most often.
template <typename Test>
struct ValueCall {
  static constexpr const char* kName = Test::kName;
  static constexpr std::array kParameters{"literal"};
  static constexpr const char* kSignature = "($self, /, literal)";
  static constexpr bool kNeedsFirst = true;

  static py::object run(py::handle self, py::handle literal) {
    const UserLiteral number = literal_in(literal);
    const std::optional<bool> result = Test::of(instance_of<Assignment>(self)->value(number));
    return result ? py::object(py::bool_(*result)) : py::none();
  }
};
struct Value {
  static constexpr const char* kName = "value";
  static std::optional<bool> of(std::optional<bool> value) { return value; }
};
struct IsTrue {
  static constexpr const char* kName = "is_true";
  static bool of(std::optional<bool> value) { return value == true; }
};
struct IsFalse {
  static constexpr const char* kName = "is_false";
  static bool of(std::optional<bool> value) { return value == false; }
};

template <bool kIsClause>
struct AddCall {
  static constexpr const char* kName = kIsClause ? "add_clause" : "add_nogood";
  static constexpr std::array kParameters{"clause", "tag", "lock"};
  static constexpr const char* kSignature = "($self, /, clause, tag=False, lock=False)";
  static constexpr bool kNeedsFirst = true;

  static py::object run(py::handle self, py::handle clause, py::handle tag, py::handle lock) {
    const std::vector<UserLiteral> nogood = literals_in(clause, kIsClause ? -1 : 1);
    const bool is_tagged = truth_or(tag, false);
    const bool is_locked = truth_or(lock, false);
    return py::bool_(instance_of<PropagateControl>(self)->add_nogood(nogood, is_tagged, is_locked));
  }
};

/// A method that is written in Python, in `hexane.propagator`.
py::object in_python(const char* name) {
  return py::module_::import("hexane.propagator").attr(name);
}

void define_assignment(py::module_& module) {
  using namespace py::literals;
  py::class_<Assignment> type(module, "Assignment",
                              "The values of the literals. It is a sequence of all atoms.");
  define_fast<ValueCall<Value>>(type);
  define_fast<ValueCall<IsTrue>>(type);
  define_fast<ValueCall<IsFalse>>(type);
  type.def(
      "is_free", [](const Assignment& self, UserLiteral literal) { return !self->value(literal); },
      "literal"_a);
  type.def(
      "is_fixed",
      [](const Assignment& self, UserLiteral literal) {
        return self->value(literal) && self->level(literal) == solver::kUniversalLevel;
      },
      "literal"_a);
  type.def(
      "has_literal", [](const Assignment& self, UserLiteral literal) { return self->has_literal(literal); },
      "literal"_a);
  type.def(
      "level",
      [](const Assignment& self, UserLiteral literal) {
        return self->value(literal) ? self->level(literal) : std::numeric_limits<solver::Level>::max();
      },
      "literal"_a);
  type.def(
      "decision",
      [](const Assignment& self, std::int64_t level) {
        const std::size_t position =
            self.checked(level) == 0 ? 0 : self->trail_size_at(self.checked(level) - 1);
        return position < self->trail().size() ? self->trail()[position] : 1;
      },
      "level"_a);
  type.def_property_readonly("decision_level", [](const Assignment& self) { return self->decision_level(); });
  type.def_property_readonly("root_level", [](const Assignment& self) {
    return std::min(self->decision_level(), solver::kInputLevel);
  });
  type.def_property_readonly("has_conflict", [](const Assignment& self) { return self->has_conflict(); });
  type.def_property_readonly("is_total", [](const Assignment& self) { return self->is_total(); });
  type.def_property_readonly("trail", [](const py::object& self) { return in_python("Trail")(self); });
  const auto atoms = [](const Assignment& self) {
    return py::module_::import("builtins").attr("range")(1, self->size() + 1);
  };
  type.def("__len__", [](const Assignment& self) { return self->size(); });
  type.def("__getitem__",
           [=](const Assignment& self, const py::object& index) { return py::object(atoms(self)[index]); });
  type.def("__iter__", [=](const Assignment& self) { return py::iter(atoms(self)); });
  type.def("_trail_size", [](const Assignment& self, std::int64_t level) {
    return self->trail_size_at(self.checked(level));
  });
  type.def("_trail_part", [](const Assignment& self, std::size_t begin, std::size_t end) {
    const hex::UserLiterals trail = self->trail().first(std::min(end, self->trail().size()));
    return list_of(trail.subspan(std::min(begin, trail.size())));
  });
}

void define_control(py::module_& module) {
  using namespace py::literals;
  using Self = PropagateControl;
  py::class_<Self> type(module, "PropagateControl", "What `propagate` and `check` can do.");
  define_fast<AddCall<true>>(type);
  define_fast<AddCall<false>>(type);
  type.def("add_literal", [](const Self& self) { return self->add_literal(); });
  type.def(
      "add_watch", [](const Self& self, UserLiteral literal) { self->set_watch(literal, true); },
      "literal"_a);
  type.def(
      "remove_watch", [](const Self& self, UserLiteral literal) { self->set_watch(literal, false); },
      "literal"_a);
  type.def(
      "has_watch", [](const Self& self, UserLiteral literal) { return self->has_watch(literal); },
      "literal"_a);
  type.def("propagate", [](const Self& self) { return self->propagate(); });
  type.def_property_readonly("thread_id", [](const Self& self) { return self->thread(); });
  type.def_property_readonly("assignment", [](Self& self) {
    return self.assignment ? self.assignment : self.assignment = py::cast(Assignment{self.loan});
  });
}

/// Python's `PropagateInit` is built on it.
void define_setup(py::module_& module) {
  py::class_<Setup> type(module, "Setup");
  type.def("assignment", [](const Setup& self) { return Assignment{self.loan}; });
  type.def("thread_count", [](const Setup& self) { return self->thread_count(); });
  type.def("add_literal", [](const Setup& self) { return self->add_literal(); });
  type.def("add_clause", [](const Setup& self, py::handle clause) {
    const std::vector<UserLiteral> nogood = literals_in(clause, -1);
    return self->add_nogood(nogood);
  });
  type.def("add_cost", [](const Setup& self, UserLiteral literal, std::int32_t weight,
                          std::int32_t priority) { self->add_cost(literal, weight, priority); });
  type.def("add_weight_constraint",
           [](const Setup& self, UserLiteral literal, const tools::PropagatorSetup::Weighted& terms,
              std::int32_t bound, int direction, bool needs_equality) {
             return self->add_weight_constraint(literal, terms, bound, direction, needs_equality);
           });
  type.def("set_watch", [](const Setup& self, UserLiteral literal, std::optional<std::size_t> thread,
                           bool is_on) { self->set_watch(literal, thread, is_on); });
  type.def("propagate", [](const Setup& self) {
    bool is_consistent = false;
    self.engine->translate_errors([&] { is_consistent = self->propagate(); });
    return is_consistent;
  });
  type.def("modes", [](const Setup& self) {
    const hex::UserPropagator& propagator = self->propagator();
    return std::tuple(propagator.checks_total, propagator.checks_fixpoints, propagator.always_undoes);
  });
  type.def("set_modes", [](const Setup& self, bool checks_total, bool checks_fixpoints, bool always_undoes) {
    hex::UserPropagator& propagator = self->propagator();
    std::tie(propagator.checks_total, propagator.checks_fixpoints, propagator.always_undoes) =
        std::tuple(checks_total, checks_fixpoints, always_undoes);
  });
}

}  // namespace

void define_propagators(py::module_& module, EngineClass& engine) {
  define_assignment(module);
  define_control(module);
  define_setup(module);
  engine.def("add_propagator", [](Engine& self, std::string name, std::set<std::string> methods) {
    auto& all = self.idle_session().control.propagators();
    all.push_back(std::make_unique<PythonPropagator>(std::move(name), self, all.size(), std::move(methods)));
  });
}

}  // namespace hexane::python
