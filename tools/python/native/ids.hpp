#pragma once

#include <pybind11/pybind11.h>

#include <array>
#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

#include "hex/sources/source.hpp"

namespace hexane::python {

namespace py = pybind11;
using grounder::Symbol;
using grounder::Tuple;
using hex::Truth;

/// A term, an atom or a literal, as a plugin sees it.
struct Id {
  enum class Kind : std::uint8_t { kTermOrAtom, kExternalAtom };

  /// For an external atom, a function of the inputs and then the outputs.
  Symbol symbol;
  Kind kind = Kind::kTermOrAtom;
  bool is_negative = false;

  // Made on first use.
  py::object text;
  py::object parts;
  py::object arguments;
  /// `truth` is that in the call with this number. In any other, it is no input atom.
  std::uint64_t call = 0;
  Truth truth = Truth::kNo;
};

/// Keeps one Python object for each ID, so that handing an atom to a plugin again costs one look-up.
class IdTable {
 public:
  struct Entry {
    py::object object;
    Id* id = nullptr;
  };

  explicit IdTable(grounder::SymbolTable& symbols) : symbols_(symbols) {}

  grounder::SymbolTable& symbols() const { return symbols_; }
  const Entry& entry(Symbol symbol, Id::Kind kind = Id::Kind::kTermOrAtom, bool is_negative = false);
  py::object object(Symbol symbol) { return entry(symbol).object; }
  py::tuple objects(Tuple symbols);

  /// The term as it is written.
  py::object text(Id& id) const;
  /// The name, and then the arguments.
  py::object parts(Id& id);
  py::object arguments(Id& id);

  /// From an ID, an int or a str. Raises TypeError for anything else.
  Symbol to_symbol(py::handle value);
  std::vector<Symbol> to_symbols(py::handle sequence);
  /// The term that `text` spells, or else a string.
  Symbol read(const std::string& text);
  /// A string with this content, with or without its quotes.
  Symbol string(const std::string& text);

 private:
  grounder::SymbolTable& symbols_;
  std::array<std::unordered_map<std::uint64_t, Entry>, 4> entries_;  // by kind and sign, and then by symbol
};

}  // namespace hexane::python
