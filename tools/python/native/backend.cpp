// Python's `Backend`, which adds ground rules without any text.
#include <pybind11/stl.h>

#include "grounder/constraints/edges.hpp"
#include "tools/python/native/engine.hpp"
#include "tools/python/native/fast_calls.hpp"

namespace hexane::python {
namespace {

class Backend {
 public:
  /// `assumptions` is the list for the next search.
  Backend(std::shared_ptr<Engine> engine, py::list assumptions)
      : engine_(std::move(engine)), assumptions_(std::move(assumptions)) {}

  void open() {
    engine_->batch();
    is_open_ = true;
  }

  void close() {
    is_open_ = false;
    engine_->end_batch();
  }

  std::int64_t add_atom(py::handle symbol) {
    batch();
    const grounder::Symbol name = symbol.is_none() ? grounder::Symbol() : engine_->from_python(symbol);
    if (!name.is_none() && !name.is_atomic()) {
      throw py::value_error("an atom must be a function, but this is " + py::str(symbol).cast<std::string>());
    }
    if (!name.is_none()) {
      if (const auto& known = batch().added.predicates;
          known.empty() || known.back() != symbols().signature(name)) {
        engine_->make_room_for(symbols().signature(name));
      }
    }
    const grounder::Literal atom = batch().add_atom(name, symbols());
    if (!name.is_none()) {
      names_.resize(std::max<std::size_t>(names_.size(), atom.variable() + 1));
      names_[atom.variable()] = name;
    }
    return hex::user_literal_of(atom);
  }

  void add_rule(py::handle head, py::handle body, bool is_choice) {
    const std::vector<grounder::Literal> atoms = atoms_from(head);
    const std::vector<grounder::Literal> conditions = literals_from(body);
    const bool is_fact =
        atoms.size() == 1 && conditions.empty() && !is_choice && atoms[0].variable() < names_.size();
    const grounder::Symbol name = is_fact ? names_[atoms[0].variable()] : grounder::Symbol();
    if (name.is_none()) {
      engine_->translate_errors([&] { batch().add_rule({is_choice, atoms, conditions}); });
    } else if (atoms[0] != grounder::kTrue) {
      engine_->translate_errors([&] { batch().add_fact({name, atoms[0]}); });
    }
  }

  using Weighted = std::vector<std::pair<py::object, std::int32_t>>;

  void add_weight_rule(const py::iterable& head, std::int32_t lower, const Weighted& body, bool is_choice) {
    const std::vector<grounder::Literal> atoms = atoms_from(head);
    // A body without weights would be a conjunction.
    std::vector<grounder::Literal> literals{grounder::kFalse};
    std::vector<grounder::Weight> weights{1};
    for (const auto& [literal, weight] : body) {
      if (weight < 0) {
        throw py::value_error("the weights of a rule must not be negative");
      }
      literals.insert(literals.end(), weight > 0 ? 1 : 0, engine_->literal_from(literal));
      weights.insert(weights.end(), weight > 0 ? 1 : 0, weight);
    }
    engine_->translate_errors([&] { batch().add_rule({is_choice, atoms, literals, weights, lower}); });
  }

  void add_minimize(std::int32_t priority, const Weighted& literals) {
    batch().add_cost(priority, {grounder::kTrue, 0});
    for (const auto& [literal, weight] : literals) {
      const grounder::WeightedLiteral cost{engine_->literal_from(literal), weight};
      batch().add_cost(priority, cost);
    }
  }

  void add_external(const py::object& atom, const py::object& value) {
    constexpr int kRelease = 3;
    const grounder::Literal external = atoms_from(py::make_tuple(atom))[0];
    const int number = value.is_none() ? 2 : number_in(value, kRelease);
    if (number == kRelease) {
      for_other_rule().release(external);
    } else {
      for_other_rule().declare_external(external, static_cast<tools::Steps::Value>(number));
    }
  }

  void add_heuristic(const py::object& atom, const py::object& type, std::int32_t bias,
                     std::uint32_t priority, const py::iterable& condition) {
    const auto modifier =
        static_cast<std::uint32_t>(number_in(type, std::ssize(grounder::Heuristic::kModifiers) - 1));
    const grounder::Literal target = atoms_from(py::make_tuple(atom))[0];
    const std::vector<grounder::Literal> literals = literals_from(condition);
    grounder().add_heuristic({target, modifier, bias, priority}, literals);
  }

  void add_edge(std::int32_t from, std::int32_t to, const py::iterable& condition) {
    const std::vector<grounder::Literal> literals = literals_from(condition);
    const std::array ends{grounder::Symbol::small_integer(from), grounder::Symbol::small_integer(to)};
    for_other_rule().add_constraint(*grounder::edge_kind(), grounder::edge_kind()->atom(ends, symbols()),
                                    literals);
  }

  void add_project(const py::iterable& atoms) {
    const std::vector<grounder::Literal> literals = atoms_from(atoms);
    grounder().add_projection(literals);
  }

  void require(const py::iterable& literals) { literals_from(literals); }

  void add_assume(const py::iterable& literals) {
    std::ranges::for_each(literals_from(literals),
                          [&](grounder::Literal one) { assumptions_.append(hex::user_literal_of(one)); });
  }

 private:
  tools::RuleBatch& batch() {
    if (!is_open_) {
      throw ProgramError("a backend can be used only inside its 'with' statement");
    }
    return engine_->batch();
  }

  grounder::SymbolTable& symbols() { return engine_->readable_session().context.symbols; }
  grounder::DirectRules& grounder() { return batch().rules; }
  grounder::DirectRules& for_other_rule() { return batch().for_other_rule(); }

  static int number_in(const py::object& member, std::ptrdiff_t highest) {
    const auto number = member.attr("value").cast<int>();
    if (number < 0 || number > highest) {
      throw py::value_error(py::repr(member).cast<std::string>() + " has no meaning here");
    }
    return number;
  }

  std::vector<grounder::Literal> literals_from(py::handle numbers) {
    grounder();
    std::vector<grounder::Literal> literals;
    for_each_item(numbers, [&](py::handle number) { literals.push_back(engine_->literal_from(number)); });
    return literals;
  }

  std::vector<grounder::Literal> atoms_from(py::handle numbers) {
    std::vector<grounder::Literal> atoms = literals_from(numbers);
    if (!std::ranges::all_of(atoms, &grounder::Literal::is_positive)) {
      throw py::value_error("expected atoms, but there is a negative literal among them");
    }
    return atoms;
  }

  std::shared_ptr<Engine> engine_;
  py::list assumptions_;
  bool is_open_ = false;
  std::vector<grounder::Symbol> names_;  // by atom
};

struct AddAtomCall {
  static constexpr const char* kName = "add_atom";
  static constexpr std::array kParameters{"symbol"};
  static constexpr const char* kSignature = "($self, /, symbol=None)";
  static constexpr bool kNeedsFirst = false;

  static py::object run(py::handle self, py::handle symbol) {
    return py::int_(instance_of<Backend>(self).add_atom(symbol ? symbol : py::handle(Py_None)));
  }
};

struct AddRuleCall {
  static constexpr const char* kName = "add_rule";
  static constexpr std::array kParameters{"head", "body", "choice"};
  static constexpr const char* kSignature = "($self, /, head, body=(), choice=False)";
  static constexpr bool kNeedsFirst = true;

  static py::object run(py::handle self, py::handle head, py::handle body, py::handle is_choice) {
    instance_of<Backend>(self).add_rule(head, body, truth_or(is_choice, false));
    return py::none();
  }
};

}  // namespace

void define_backend(py::module_& module) {
  using namespace py::literals;
  py::class_<Backend> type(module, "Backend", "Adds ground rules, inside a 'with' statement.");
  type.def(py::init<std::shared_ptr<Engine>, py::list>());
  type.def("__enter__", [](const py::object& self) {
    self.cast<Backend&>().open();
    return self;
  });
  type.def("__exit__", [](Backend& self, const py::args& /*error*/) { self.close(); });
  define_fast<AddAtomCall>(type);
  define_fast<AddRuleCall>(type);
  type.def("add_weight_rule", &Backend::add_weight_rule, "head"_a, "lower"_a, "body"_a, "choice"_a = false);
  type.def("add_minimize", &Backend::add_minimize, "priority"_a, "literals"_a);
  type.def("add_external", &Backend::add_external, "atom"_a, "value"_a = py::none());
  type.def("add_heuristic", &Backend::add_heuristic, "atom"_a, "type_"_a, "bias"_a, "priority"_a,
           "condition"_a);
  type.def("add_acyc_edge", &Backend::add_edge, "node_u"_a, "node_v"_a, "condition"_a);
  type.def("add_project", &Backend::add_project, "atoms"_a);
  type.def("_require", &Backend::require);
  type.def("add_assume", &Backend::add_assume, "literals"_a);
}

}  // namespace hexane::python
