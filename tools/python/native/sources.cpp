// Sources that are plain Python functions.
#include <pybind11/stl.h>

#include "tools/python/native/engine.hpp"

namespace hexane::python {
namespace {

class FunctionSource final : public hex::Source {
 public:
  FunctionSource(hex::Declaration declaration, Engine& engine)
      : Source(std::move(declaration)), engine_(engine) {}

  void evaluate(const hex::Query& query, hex::Answer& answer) override {
    const py::gil_scoped_acquire lock;
    py::list inputs;
    for (std::size_t position = 0; position < query.inputs.size(); ++position) {
      inputs.append(declaration().is_predicate(position) ? extension(query, position)
                                                         : engine_.to_python(query.inputs[position]));
    }
    std::vector<grounder::Symbol> tuple;
    for (const py::handle output : engine_.callbacks().source(declaration().name, inputs)) {
      tuple.clear();
      for (const py::handle term : output) {
        tuple.push_back(engine_.from_python(term));
      }
      answer.add(tuple);
    }
  }

 private:
  py::object extension(const hex::Query& query, std::size_t position) {
    py::list tuples;
    for (const hex::InputAtom& input : query.atoms_of(position)) {
      if (input.truth == hex::Truth::kUnknown) {
        throw hex::SourceError("it cannot give partial answers");
      }
      const grounder::Tuple arguments = query.symbols.arguments(input.atom);
      py::tuple objects(arguments.size());
      for (std::size_t column = 0; column < arguments.size(); ++column) {
        objects[column] = engine_.to_python(arguments[column]);
      }
      tuples.append(objects);
    }
    return tuples;
  }

  Engine& engine_;
};

}  // namespace

void define_sources(EngineClass& engine) {
  engine.def("add_source", [](Engine& self, std::string name, const std::vector<bool>& is_predicate,
                              const hex::Properties& properties) {
    hex::Declaration declaration{.name = std::move(name), .properties = properties};
    for (const bool reads_atoms : is_predicate) {
      declaration.inputs.push_back(reads_atoms ? hex::InputKind::kPredicate : hex::InputKind::kTerm);
    }
    hex::SourceRegistry& sources = self.idle_session().control.sources();
    if (sources.statistics().contains(declaration.name)) {
      throw ProgramError("the program uses the source '&" + declaration.name +
                         "' already, so it cannot be replaced");
    }
    sources.add(std::make_unique<FunctionSource>(std::move(declaration), self));
  });
}

}  // namespace hexane::python
