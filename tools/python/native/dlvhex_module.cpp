// The Python module `dlvhex`, with the names that dlvhex 2 and hexlite give it.

#include <algorithm>
#include <string>
#include <utility>

#include "tools/python/native/call.hpp"

namespace hexane::python {

namespace {

// The values of CONSTANT, PREDICATE and TUPLE.
constexpr int kConstantInput = 1;
constexpr int kPredicateInput = 2;
constexpr int kTupleInput = 3;

constexpr const char* kPythonPart = R"(
class StoreAtomException(Exception):
    """Never raised: any atom can be stored."""

class Extension(frozenset):
    """A set, as in hexlite, that can also be indexed, as in dlvhex."""
    def __getitem__(self, index):
        return tuple(self)[index]
)";

IdTable& ids() {
  return *current().ids;
}

Call& call() {
  if (current().call == nullptr) {
    throw std::runtime_error("this can only be used while a source is being evaluated");
  }
  return *current().call;
}

std::int64_t int_value(Id& id) {
  if (!id.symbol.is_integer()) {
    throw py::value_error(ids().text(id).cast<std::string>() + " is not an integer");
  }
  return ids().symbols().value(id.symbol);
}

/// An ID also equals its integer or its text.
py::object plain_value(Id& id) {
  return id.symbol.is_integer() ? py::int_(int_value(id)) : ids().text(id);
}

void define_id(py::module_& module) {
  py::class_<Id> type(module, "ID");
  // Most methods exist as functions too.
  const auto define = [&](const char* method, const char* function, auto body) {
    type.def(method, body);
    module.def(function, body);
  };
  define("value", "getValue", [](Id& id) { return ids().text(id); });
  define("intValue", "getIntValue", &int_value);
  define("isInteger", "isInteger", [](const Id& id) { return id.symbol.is_integer(); });
  define("tuple", "getTuple", [](Id& id) { return ids().parts(id); });
  define("tupleValues", "getTupleValues", [](Id& id) {
    py::list texts;
    for (const py::handle part : ids().parts(id)) {
      texts.append(ids().text(part.cast<Id&>()));
    }
    return py::tuple(texts);
  });
  define("extension", "getExtension", [](const Id& id) { return call().extension(id); });
  define("negate", "negate",
         [](const Id& id) { return ids().entry(id.symbol, id.kind, !id.is_negative).object; });
  define("isTrue", "isTrue", [](const Id& id) { return call().truth(id) == Truth::kYes; });
  define("isFalse", "isFalse", [](const Id& id) { return call().truth(id) == Truth::kNo; });
  define("isAssigned", "isAssigned", [](const Id& id) { return call().truth(id) != Truth::kUnknown; });
  define("isInputAtom", "isInputAtom", [](const Id& id) { return call().is_input_atom(id); });

  type.def("__str__", [](Id& id) { return ids().text(id); });
  type.def("__repr__", [](Id& id) { return ids().text(id); });
  type.def("__eq__", [](Id& id, const py::object& other) {
    if (py::isinstance<Id>(other)) {
      return &id == other.cast<Id*>();
    }
    return (py::isinstance<py::str>(other) ? ids().text(id) : plain_value(id)).equal(other);
  });
  type.def("__hash__", [](Id& id) { return py::hash(plain_value(id)); });
  type.def(
      "__lt__",
      [](const Id& a, const Id& b) { return std::is_lt(ids().symbols().compare(a.symbol, b.symbol)); },
      py::is_operator());
}

void define_properties(py::module_& module) {
  using Position = std::size_t;
  py::class_<hex::Properties> type(module, "ExtSourceProperties");
  type.def(py::init<>());
  for (const auto& [name, flag] : {std::pair("setFunctional", &hex::Properties::is_functional),
                                   {"setTuplelevellinear", &hex::Properties::is_tuple_level_linear},
                                   {"setAtomlevellinear", &hex::Properties::is_atom_level_linear},
                                   {"setProvidesPartialAnswer", &hex::Properties::gives_partial_answers},
                                   {"setFiniteFiber", &hex::Properties::has_finite_fiber}}) {
    type.def(
        name, [member = flag](hex::Properties& self, bool value) { self.*member = value; },
        py::arg("value") = true);
  }
  for (const auto& [name, positions] : {std::pair("addMonotonicInputPredicate", &hex::Properties::monotonic),
                                        {"addAntimonotonicInputPredicate", &hex::Properties::antimonotonic},
                                        {"addFiniteOutputDomain", &hex::Properties::finite_outputs}}) {
    type.def(name, [member = positions](hex::Properties& self, Position position) {
      (self.*member).insert(position);
    });
  }
  type.def("addRelativeFiniteOutputDomain", [](hex::Properties& self, Position output, Position input) {
    self.within_input.emplace(output, input);
  });
  type.def("addWellorderingStrlen", [](hex::Properties& self, Position input, Position output) {
    self.no_longer.emplace(output, input);
  });
  type.def("addWellorderingNatural", [](hex::Properties& self, Position input, Position output) {
    self.no_greater.emplace(output, input);
  });
  // Any other setter makes a promise that is sound to ignore.
  type.def("__getattr__", [](const hex::Properties&, const std::string& name) {
    if (!name.starts_with("set") && !name.starts_with("add")) {
      throw py::attribute_error("ExtSourceProperties has no attribute '" + name + "'");
    }
    return py::cpp_function([](const py::args&, const py::kwargs&) {});
  });
}

void add_atom(const std::string& name, const py::object& inputs, std::uint32_t output_arity,
              const hex::Properties* properties) {
  if (current().declarations == nullptr) {
    throw std::runtime_error("addAtom can only be used while the plugin is being registered");
  }
  Declaration declaration{.name = name,
                          .output_arity = output_arity,
                          .properties = properties == nullptr ? hex::Properties() : *properties};
  // `(CONSTANT)` without its comma is a common slip.
  for (const py::handle input :
       py::isinstance<py::int_>(inputs) ? py::make_tuple(inputs) : py::tuple(inputs)) {
    const int kind = py::isinstance<py::int_>(input) ? input.cast<int>() : 0;
    if (declaration.is_variadic || kind < kConstantInput || kind > kTupleInput) {
      throw py::value_error("the inputs of '" + name + "' must be CONSTANT, PREDICATE and, only last, TUPLE");
    }
    declaration.is_variadic = kind == kTupleInput;
    if (!declaration.is_variadic) {
      declaration.inputs.push_back(kind == kPredicateInput ? hex::InputKind::kPredicate
                                                           : hex::InputKind::kTerm);
    }
  }
  current().declarations->push_back(std::move(declaration));
}

py::object store_atom(const py::object& parts) {
  const std::vector<Symbol> terms = ids().to_symbols(parts);
  if (terms.empty() || !terms[0].is_constant()) {
    throw py::value_error("an atom starts with the name of a predicate, but this is " +
                          py::repr(parts).cast<std::string>());
  }
  grounder::SymbolTable& symbols = ids().symbols();
  return ids().object(symbols.atom(symbols.signature(terms[0]), Tuple(terms).subspan(1)));
}

}  // namespace

void define_dlvhex_module(py::module_& module) {
  py::module_::import("builtins").attr("exec")(kPythonPart, module.attr("__dict__"));
  module.attr("CONSTANT") = kConstantInput;
  module.attr("PREDICATE") = kPredicateInput;
  module.attr("TUPLE") = kTupleInput;
  define_id(module);
  define_properties(module);
  module.def("addAtom", &add_atom, py::arg("name"), py::arg("inputs"), py::arg("output_arity"),
             py::arg("properties") = py::none());

  module.def("output", [](const py::object& tuple) { call().output(tuple, Truth::kYes); });
  module.def("outputUnknown", [](const py::object& tuple) { call().output(tuple, Truth::kUnknown); });
  module.def("getInputAtoms", [] { return call().input_atoms(false); });
  module.def("getTrueInputAtoms", [] { return call().input_atoms(true); });
  module.def("getInputAtomCount", [] { return call().input_atom_count(false); });
  module.def("getTrueInputAtomCount", [] { return call().input_atom_count(true); });
  module.def("isAssignmentComplete", [] { return call().is_complete(); });

  module.def("storeAtom", &store_atom);
  module.def(
      "storeOutputAtom",
      [](const py::object& outputs, bool sign) {
        return call().output_atom(ids().to_symbols(outputs), sign);
      },
      py::arg("args"), py::arg("sign") = true);
  module.def("getInstantiatedOutputAtoms", [] { return call().grounded_output_atoms(); });
  module.def("learn", [](const py::iterable& literals) {
    if (current().call != nullptr) {
      call().learn(literals);
    }
  });
  module.def("learnSupportSets", [] { return false; });

  const auto store_term = [](const py::object& value) { return ids().object(ids().to_symbol(value)); };
  for (const char* name : {"storeConstant", "storeInteger", "storeParseable"}) {
    module.def(name, store_term);
  }
  module.def("storeString", [](const py::object& text) { return ids().object(ids().string(py::str(text))); });
}

}  // namespace hexane::python
