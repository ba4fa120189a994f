#include "tools/python/native/ids.hpp"

#include "grounder/syntax/lexer.hpp"
#include "grounder/syntax/parser.hpp"

namespace hexane::python {

const IdTable::Entry& IdTable::entry(Symbol symbol, Id::Kind kind, bool is_negative) {
  Entry& found = entries_[2 * static_cast<std::size_t>(kind) + (is_negative ? 1 : 0)][symbol.word()];
  if (found.id == nullptr) {
    found.object = py::cast(Id{symbol, kind, is_negative});
    found.id = found.object.cast<Id*>();
  }
  return found;
}

py::tuple IdTable::objects(Tuple symbols) {
  py::tuple tuple(symbols.size());
  for (std::size_t position = 0; position < symbols.size(); ++position) {
    tuple[position] = object(symbols[position]);
  }
  return tuple;
}

py::object IdTable::text(Id& id) const {
  if (!id.text) {
    id.text = py::str((id.is_negative ? "not " : "") + symbols_.to_string(id.symbol));
  }
  return id.text;
}

py::object IdTable::parts(Id& id) {
  if (!id.parts) {
    const Symbol name = id.symbol.is_function()
                            ? Symbol::constant(symbols_.name(id.symbol)).negated_if(id.symbol.is_negated())
                            : id.symbol;
    id.parts = py::make_tuple(object(name)) + arguments(id);
  }
  return id.parts;
}

py::object IdTable::arguments(Id& id) {
  if (!id.arguments) {
    id.arguments = objects(symbols_.arguments(id.symbol));
  }
  return id.arguments;
}

Symbol IdTable::to_symbol(py::handle value) {
  if (py::isinstance<py::str>(value)) {
    return read(value.cast<std::string>());
  }
  if (py::isinstance<Id>(value)) {
    return value.cast<const Id&>().symbol;
  }
  if (PyIndex_Check(value.ptr()) == 0) {
    throw py::type_error("a term must be an ID, an int or a str, but this is a " +
                         py::str(value.get_type().attr("__name__")).cast<std::string>() + ": " +
                         py::repr(value).cast<std::string>());
  }
  const std::int64_t integer = PyLong_AsLongLong(value.ptr());
  if (PyErr_Occurred() != nullptr) {
    throw py::error_already_set();
  }
  return symbols_.integer(integer);
}

std::vector<Symbol> IdTable::to_symbols(py::handle sequence) {
  if (py::isinstance<py::str>(sequence) || !py::isinstance<py::iterable>(sequence)) {
    throw py::type_error("expected a tuple of terms, such as (x,), but got " +
                         py::repr(sequence).cast<std::string>());
  }
  std::vector<Symbol> symbols;
  for (const py::handle item : sequence) {
    symbols.push_back(to_symbol(item));
  }
  return symbols;
}

Symbol IdTable::read(const std::string& text) {
  if (grounder::is_identifier(text)) {
    return Symbol::constant(symbols_.intern(text));
  }
  const Symbol term = grounder::parse_value(text, symbols_);
  return term.is_none() ? string(text) : term;
}

Symbol IdTable::string(const std::string& text) {
  if (text.size() < 2 || text.front() != '"' || text.back() != '"') {
    return Symbol::string(symbols_.intern(text));
  }
  const Symbol escaped = grounder::parse_value(text, symbols_);
  return escaped.kind() == Symbol::Kind::kString
             ? escaped
             : Symbol::string(symbols_.intern(text.substr(1, text.size() - 2)));
}

}  // namespace hexane::python
