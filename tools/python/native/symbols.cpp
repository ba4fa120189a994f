#include "tools/python/native/symbols.hpp"

#include <boost/container/small_vector.hpp>
#include <fmt/format.h>

#include "grounder/rewrite/constants.hpp"
#include "grounder/syntax/term_parser.hpp"
#include "tools/python/native/engine.hpp"
#include "tools/python/native/fast_calls.hpp"

namespace hexane::python {

using grounder::Symbol;

grounder::SymbolTable& shared_symbols() {
  static grounder::SymbolTable symbols;
  return symbols;
}

namespace {

Symbol number_from(py::handle value) {
  const std::int64_t number = PyLong_AsLongLong(value.ptr());
  if (number == -1 && PyErr_Occurred() != nullptr) {
    throw py::error_already_set();
  }
  return shared_symbols().integer(number);
}

Symbol of_kind(const SharedSymbol& self, bool is_right, const char* wanted) {
  if (!is_right) {
    throw std::runtime_error(fmt::format("{} is not {}", shared_symbols().to_string(self.symbol), wanted));
  }
  return self.symbol;
}

Symbol as_function(const SharedSymbol& self) {
  return of_kind(self, self.symbol.is_atomic(), "a function");
}

SharedSymbol make_function(std::string_view name, py::handle arguments, bool is_positive) {
  boost::container::small_vector<Symbol, 8> terms;
  for_each_item(arguments, [&](py::handle argument) { terms.push_back(to_shared_symbol(argument)); });
  return {shared_symbols()
              .function(shared_symbols().intern(name), {terms.data(), terms.size()})
              .negated_if(!is_positive)};
}

struct NumberCall {
  static constexpr const char* kName = "Number";
  static constexpr std::array kParameters{"number"};
  static constexpr const char* kSignature = "($module, /, number)";
  static constexpr bool kNeedsFirst = true;

  static py::object run(py::handle /*module*/, py::handle number) {
    return py::cast(SharedSymbol{number_from(number)});
  }
};

struct FunctionCall {
  static constexpr const char* kName = "Function";
  static constexpr std::array kParameters{"name", "arguments", "positive"};
  static constexpr const char* kSignature = "($module, /, name, arguments=(), positive=True)";
  static constexpr bool kNeedsFirst = true;

  static py::object run(py::handle /*module*/, py::handle name, py::handle arguments,
                        py::handle is_positive) {
    if (!py::isinstance<py::str>(name)) {
      throw py::type_error("the name of a function must be a str");
    }
    Py_ssize_t size = 0;
    const char* text = PyUnicode_AsUTF8AndSize(name.ptr(), &size);
    if (text == nullptr) {
      throw py::error_already_set();
    }
    return py::cast(
        make_function({text, static_cast<std::size_t>(size)}, arguments, truth_or(is_positive, true)));
  }
};

/// Defines members as `py::class_` does.
struct SymbolClass {
  template <typename Function, typename... Extra>
  void def(const char* name, Function function, const Extra&... extra) const {
    type.attr(name) = py::cpp_function(std::move(function), py::name(name), py::is_method(type), extra...);
  }

  template <typename Function>
  void def_property_readonly(const char* name, Function function) const {
    type.attr(name) = py::module_::import("builtins").attr("property")(py::cpp_function(std::move(function)));
  }

  py::handle type;
};

py::list arguments_of(const SharedSymbol& self) {
  py::list list;
  // Making an object may run any Python code, and that may move the table.
  for (std::size_t position = 0; position < shared_symbols().arguments(as_function(self)).size();
       ++position) {
    list.append(SharedSymbol{shared_symbols().arguments(self.symbol)[position]});
  }
  return list;
}

SharedSymbol parse_term(std::string text) {
  grounder::Context context;
  try {
    grounder::Lexer lexer(context.files, {context.files.add("<term>", std::move(text)), 0});
    grounder::TermParser parser(lexer, context.symbols);
    parser.limit_depth(Engine::kMaxTermDepth);
    const grounder::ast::Term term = parser.term();
    if (lexer.peek().kind != grounder::Token::Kind::kEnd) {
      lexer.fail("nothing more");
    }
    const Symbol value = grounder::Constants({}, context).evaluate_term(term);
    if (value.is_none()) {
      throw grounder::InputError(term.location, "this term is undefined");
    }
    return {SymbolCopier(context.symbols, shared_symbols())(value)};
  } catch (const grounder::InputError& error) {
    throw ProgramError(context.files.format(error));
  }
}

int order_of(SharedSymbol a, SharedSymbol b) {
  if (a.symbol == b.symbol) {
    return 0;
  }
  return std::is_lt(shared_symbols().compare(a.symbol, b.symbol)) ? -1 : 1;
}

template <typename Relation>
void define_comparison(const SymbolClass& type, const char* name) {
  type.def(
      name, [](SharedSymbol a, SharedSymbol b) { return Relation()(order_of(a, b), 0); }, py::is_operator());
}

}  // namespace

Symbol to_shared_symbol(py::handle value) {
  if (SymbolObject::is(value)) {
    return value.cast<SharedSymbol>().symbol;
  }
  if (py::isinstance<py::int_>(value)) {
    return number_from(value);
  }
  if (py::isinstance<py::str>(value)) {
    return Symbol::string(shared_symbols().intern(value.cast<std::string>()));
  }
  throw py::type_error("expected a Symbol, but got " + py::repr(value).cast<std::string>());
}

void define_symbols(py::module_& module) {
  using namespace py::literals;
  const auto text_of = [](Symbol symbol) {
    return py::str(shared_symbols().text(shared_symbols().name(symbol)));
  };
  const py::object types = py::module_::import("hexane.core").attr("SymbolType");
  // In the order of `Symbol::Kind`.
  const py::tuple type_by_kind =
      py::make_tuple(types.attr("Infimum"), types.attr("Number"), types.attr("Function"),
                     types.attr("String"), types.attr("Function"), types.attr("Supremum"));
  const SymbolClass type{reinterpret_cast<PyObject*>(SymbolObject::type())};
  type.type.attr("__doc__") = "A ground term.";
  module.attr("Symbol") = type.type;
  type.def_property_readonly("type", [type_by_kind](SharedSymbol self) -> py::object {
    return type_by_kind[static_cast<std::size_t>(self.symbol.kind())];
  });
  type.def_property_readonly("number", [](SharedSymbol self) {
    return shared_symbols().value(of_kind(self, self.symbol.is_integer(), "a number"));
  });
  type.def_property_readonly("string", [=](SharedSymbol self) {
    return text_of(of_kind(self, self.symbol.kind() == Symbol::Kind::kString, "a string"));
  });
  type.def_property_readonly("name", [=](SharedSymbol self) { return text_of(as_function(self)); });
  type.def_property_readonly("arguments", &arguments_of);
  type.def_property_readonly("negative", [](SharedSymbol self) { return as_function(self).is_negated(); });
  type.def_property_readonly("positive", [](SharedSymbol self) { return !as_function(self).is_negated(); });
  type.def(
      "match",
      [](SharedSymbol self, std::string_view name, std::uint32_t arity, bool is_positive) {
        return self.symbol.is_atomic() &&
               shared_symbols().signature(self.symbol) ==
                   grounder::Signature{shared_symbols().intern(name), arity, !is_positive};
      },
      "name"_a, "arity"_a, "positive"_a = true);
  type.def("__str__", [](SharedSymbol self) { return shared_symbols().to_string(self.symbol); });
  type.def("__hash__", [](SharedSymbol self) { return solver::hash_combine(0, self.symbol.word()) >> 2U; });
  define_comparison<std::equal_to<>>(type, "__eq__");
  define_comparison<std::not_equal_to<>>(type, "__ne__");
  define_comparison<std::less<>>(type, "__lt__");
  define_comparison<std::less_equal<>>(type, "__le__");
  define_comparison<std::greater<>>(type, "__gt__");
  define_comparison<std::greater_equal<>>(type, "__ge__");
  for (const auto& [method, function] : {std::pair("__repr__", "_describe"), {"__reduce__", "_recipe"}}) {
    type.def(method, [helper = function](const py::object& self) {
      return py::module_::import("hexane.symbol").attr(helper)(self);
    });
  }

  define_fast<NumberCall>(module);
  module.def("String", [](const py::str& text) { return SharedSymbol{to_shared_symbol(text)}; }, "string"_a);
  define_fast<FunctionCall>(module);
  module.def(
      "Tuple_", [](const py::iterable& arguments) { return make_function("", arguments, true); },
      "arguments"_a);
  module.def("parse_term", &parse_term);
  module.attr("Infimum") = SharedSymbol{Symbol::infimum()};
  module.attr("Supremum") = SharedSymbol{Symbol::supremum()};
}

}  // namespace hexane::python
