#pragma once

#include <cstdint>
#include <map>

#include "tools/python/native/ids.hpp"

namespace hexane::python {

using hex::Answer;
using hex::Declaration;
using hex::Query;

/// One call of a plugin's function: what it can read, and where its results go.
class Call {
 public:
  /// `number` is new for each call, and not 0.
  Call(IdTable& ids, const std::string& source, const Query& query, Answer& answer, std::uint64_t number)
      : ids_(ids), source_(source), query_(query), answer_(answer), number_(number) {}

  py::tuple input_atoms(bool only_true);
  std::size_t input_atom_count(bool only_true) const;
  bool is_complete() const;
  /// The argument tuples of a predicate's true atoms.
  py::object extension(const Id& predicate);

  bool is_input_atom(const Id& id);
  /// Of the literal, so a negative one is true if its atom is false.
  Truth truth(const Id& id);

  void output(py::handle tuple, Truth truth) { answer_.add(ids_.to_symbols(tuple), truth); }
  py::object output_atom(Tuple outputs, bool sign);
  py::tuple grounded_output_atoms();
  void learn(const py::iterable& literals);

 private:
  const std::vector<const IdTable::Entry*>& inputs();
  grounder::Name name() const { return ids_.symbols().intern("&" + source_); }

  IdTable& ids_;
  const std::string& source_;
  const Query& query_;
  Answer& answer_;
  std::uint64_t number_;
  std::vector<const IdTable::Entry*> inputs_;
  std::map<Symbol, py::object> extensions_;
};

/// What the functions of the module `dlvhex` act on. Each thread has its own.
struct Current {
  IdTable* ids = nullptr;
  /// Null outside a source's function.
  Call* call = nullptr;
  /// Null outside `register()`.
  std::vector<Declaration>* declarations = nullptr;
};
Current& current();

void define_dlvhex_module(py::module_& module);

}  // namespace hexane::python
