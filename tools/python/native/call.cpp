#include "tools/python/native/call.hpp"

#include <algorithm>

namespace hexane::python {

Current& current() {
  thread_local Current state;
  return state;
}

// Only on demand, so that a source that ignores its atoms does not pay for them.
const std::vector<const IdTable::Entry*>& Call::inputs() {
  if (inputs_.size() != query_.atoms.size()) {
    inputs_.reserve(query_.atoms.size());
    for (const auto& [atom, truth, is_fact] : query_.atoms) {
      Id& id = *inputs_.emplace_back(&ids_.entry(atom))->id;
      id.call = number_;
      id.truth = truth;
    }
  }
  return inputs_;
}

py::tuple Call::input_atoms(bool only_true) {
  py::tuple atoms(input_atom_count(only_true));
  Py_ssize_t position = 0;
  for (const IdTable::Entry* input : inputs()) {
    if (!only_true || input->id->truth == Truth::kYes) {
      PyTuple_SET_ITEM(atoms.ptr(), position++, input->object.inc_ref().ptr());
    }
  }
  return atoms;
}

std::size_t Call::input_atom_count(bool only_true) const {
  return only_true
             ? static_cast<std::size_t>(std::ranges::count(query_.atoms, Truth::kYes, &hex::InputAtom::truth))
             : query_.atoms.size();
}

bool Call::is_complete() const {
  return std::ranges::count(query_.atoms, Truth::kUnknown, &hex::InputAtom::truth) == 0;
}

py::object Call::extension(const Id& predicate) {
  py::object& known = extensions_[predicate.symbol];
  if (!known) {
    py::list tuples;
    for (const IdTable::Entry* input : inputs()) {
      if (input->id->truth == Truth::kYes &&
          Symbol::constant(ids_.symbols().name(input->id->symbol)) == predicate.symbol) {
        tuples.append(ids_.arguments(*input->id));
      }
    }
    known = py::module_::import("dlvhex").attr("Extension")(tuples);
  }
  return known;
}

bool Call::is_input_atom(const Id& id) {
  inputs();
  return (id.is_negative ? *ids_.entry(id.symbol).id : id).call == number_;
}

Truth Call::truth(const Id& id) {
  if (!id.is_negative) {
    return is_input_atom(id) ? id.truth : Truth::kNo;
  }
  const Truth of_atom = truth(*ids_.entry(id.symbol, id.kind).id);
  if (of_atom == Truth::kUnknown) {
    return of_atom;
  }
  return of_atom == Truth::kYes ? Truth::kNo : Truth::kYes;
}

py::object Call::output_atom(Tuple outputs, bool sign) {
  std::vector<Symbol> terms(query_.inputs.begin(), query_.inputs.end());
  terms.insert(terms.end(), outputs.begin(), outputs.end());
  return ids_.entry(ids_.symbols().function(name(), terms), Id::Kind::kExternalAtom, !sign).object;
}

py::tuple Call::grounded_output_atoms() {
  py::list atoms;
  std::ranges::for_each(query_.grounded_outputs,
                        [&](const auto& output) { atoms.append(output_atom(output.tuple, true)); });
  return py::tuple(atoms);
}

void Call::learn(const py::iterable& literals) {
  hex::SourceNogood nogood;
  for (const py::handle item : literals) {
    if (!py::isinstance<Id>(item) || !item.cast<const Id&>().symbol.is_atomic()) {
      throw py::type_error("a nogood consists of the IDs of atoms, but has " +
                           py::repr(item).cast<std::string>());
    }
    const Id& id = item.cast<const Id&>();
    if (id.kind == Id::Kind::kTermOrAtom) {
      nogood.atoms.emplace_back(id.symbol, !id.is_negative);
      continue;
    }
    const Tuple terms = ids_.symbols().arguments(id.symbol);
    if (ids_.symbols().name(id.symbol) != name() || terms.size() < query_.inputs.size() ||
        !grounder::same_tuple(query_.inputs, terms)) {
      return;  // it is about another call
    }
    const Tuple outputs = terms.subspan(query_.inputs.size());
    nogood.outputs.emplace_back(hex::SourceNogood::Output(outputs.begin(), outputs.end()), !id.is_negative);
  }
  answer_.learn(std::move(nogood));
}

}  // namespace hexane::python
