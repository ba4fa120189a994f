#include "tools/python/native/model.hpp"

#include <pybind11/stl.h>

#include "tools/python/native/fast_calls.hpp"

namespace hexane::python {

Model::Model(Engine& engine, const hex::Model& model, const hex::Summary& summary)
    : engine_(engine.shared_from_this()),
      version_(engine.version()),
      unit_(model.unit),
      truth_(2 * std::size_t{unit_->program().atom_count}),
      costs_(model.costs),
      priorities_(model.priorities),
      number_(model.is_optimal ? summary.optimal_models : summary.models),
      is_optimal_(model.is_optimal) {
  if (model.estimate) {
    consequences_ = engine.options().task.consequences;
    truth_[grounder::kTrue.index()] = true;
    for (const grounder::ShownSymbol& symbol : model.estimate->symbols) {
      truth_[symbol.literal.index()] = true;
    }
    return;
  }
  for (solver::Variable variable = 0; variable < unit_->program().atom_count; ++variable) {
    const grounder::Literal atom = grounder::Literal::positive(variable);
    truth_[atom.with_sign(unit_->holds(atom)).index()] = true;
  }
}

const grounder::GroundProgram& Model::program() const {
  engine_->readable_session();
  if (version_ != engine_->version()) {
    throw ProgramError("the program has grown since this model was found; keep its symbols instead");
  }
  return engine_->steps().grounder().program();
}

py::list Model::symbols(bool atoms, bool terms, bool shown, bool complement) const {
  const grounder::GroundProgram& ground = program();
  py::list list;
  for (std::size_t extension = 0; extension < ground.extensions.size(); ++extension) {
    const grounder::Extension& rows = ground.extensions[extension];
    for (grounder::Row row = 0; (atoms || (shown && rows.is_shown)) && row < rows.size; ++row) {
      if (holds(rows.literal(row)) != complement) {
        list.append(engine_->atom(extension, row));
      }
    }
  }
  for (const auto& [term, literal] : ground.shown_terms) {
    if ((terms || shown) && holds(literal) != complement) {
      list.append(engine_->to_python(term));
    }
  }
  return list;
}

void Model::add_nogood(const py::iterable& literals, bool sign) {
  program();
  std::vector<solver::Literal> nogood;
  for (const py::handle literal : literals) {
    nogood.push_back(engine_->literal_from(literal).with_sign(sign));
  }
  if (unit_ == nullptr) {
    throw ProgramError("a clause can be added only while the search waits at this model");
  }
  if (engine_->options().task.threads > 1 && !costs_.empty()) {
    throw ProgramError("a clause cannot be added while several threads optimise");
  }
  std::ranges::for_each(nogood, [&](solver::Literal& literal) { literal = unit_->image(literal); });
  unit_->solver().learn_for_good(unit_->solver().scope().guarded(nogood));
}

struct Model::SymbolsCall {
  static constexpr const char* kName = "symbols";
  static constexpr std::array kParameters{"atoms", "terms", "shown", "theory", "complement"};
  static constexpr bool kNeedsFirst = false;

  static py::object run(py::handle self, py::handle atoms, py::handle terms, py::handle shown,
                        py::handle /*theory*/, py::handle complement) {
    return instance_of<Model>(self).symbols(truth_or(atoms, false), truth_or(terms, false),
                                            truth_or(shown, false), truth_or(complement, false));
  }
};

void Model::define(py::module_& module) {
  using namespace py::literals;
  py::class_<Model> type(module, "Model", "An answer set, or an estimate of the consequences.");
  define_fast<SymbolsCall>(type);
  const auto is_true = [](const Model& self, py::handle literal) {
    self.program();
    return self.holds(self.engine_->literal_from(literal));
  };
  type.def("contains", is_true, "atom"_a);
  type.def("is_true", is_true, "literal"_a);
  type.def("__str__", [](const Model& self) {
    return py::str(" ").attr("join")(
        py::module_::import("builtins")
            .attr("map")(py::type::of(py::str()), self.symbols(false, false, true, false)));
  });
  type.def_readonly("cost", &Model::costs_);
  type.def_readonly("priority", &Model::priorities_);
  type.def_readonly("number", &Model::number_);
  type.def_readonly("optimality_proven", &Model::is_optimal_);
  type.def_property_readonly("type", [](const Model& self) -> py::object {
    const char* kind =
        self.consequences_ == solver::Consequence::kBrave ? "BraveConsequences" : "CautiousConsequences";
    return py::module_::import("hexane.core")
        .attr("ModelType")
        .attr(self.consequences_ ? kind : "StableModel");
  });
  type.def_property_readonly("context", [](const py::object& self) {
    return py::module_::import("hexane.solving").attr("SolveControl")(self, self.cast<Model&>().engine_);
  });
  type.def("_add_nogood", &Model::add_nogood);
  type.def("_mark_optimal", [](Model& self) { self.is_optimal_ = true; });
}

}  // namespace hexane::python
