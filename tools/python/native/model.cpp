#include "tools/python/native/model.hpp"

#include <pybind11/stl.h>

#include <sstream>

#include "tools/printers/citations.hpp"
#include "tools/python/native/fast_calls.hpp"

namespace hexane::python {

Model::Model(Engine& engine, const hex::Model& model, const hex::Summary& summary)
    : engine_(engine.shared_from_this()),
      version_(engine.version()),
      unit_(model.unit),
      spread_(model.spread),
      values_(model.values()),
      value_symbols_(model.value_symbols(engine.readable_session().context.symbols)),
      costs_(model.costs),
      priorities_(model.priorities),
      number_(model.is_optimal ? summary.optimal_models : summary.models),
      is_optimal_(model.is_optimal),
      thread_(model.thread) {
  consequences_ = model.estimate ? engine.options().task.consequences : std::nullopt;
  if (spread_ != nullptr) {
    copy_spread(model);
    return;
  }
  truth_.resize(2 * std::size_t{unit_->atom_count()});
  if (model.estimate) {
    truth_[grounder::kTrue.index()] = true;
    for (const grounder::ShownSymbol& symbol : model.estimate->symbols) {
      truth_[symbol.literal.index()] = true;
    }
    return;
  }
  for (solver::Variable variable = 0; variable < unit_->atom_count(); ++variable) {
    const grounder::Literal atom = grounder::Literal::positive(variable);
    truth_[atom.with_sign(unit_->holds(atom)).index()] = true;
  }
  for (const auto& [atom, is_shown] : model.totals(engine.readable_session().context.symbols, true)) {
    loose_[atom] = {.holds = true, .is_atom = true, .is_shown = is_shown};
  }
}

void Model::copy_spread(const hex::Model& model) {
  grounder::SymbolTable& symbols = engine_->readable_session().context.symbols;
  for (const auto& [atom, holds] : spread_->atoms()) {
    if (!symbols.is_invented(symbols.name(atom))) {
      loose_[atom] = {.holds = holds && !model.estimate, .is_atom = true};
    } else if (holds) {
      hidden_.push_back(atom);
    }
  }
  grounder::for_each_shown(unit_->program(), [&](const grounder::ShownSymbol& shown) {
    loose_[shown.as_term(symbols)].is_shown = true;
  });
  model.for_each_shown([&](const grounder::ShownSymbol& shown) {
    Loose& loose = loose_[shown.as_term(symbols)];
    loose.holds = loose.is_shown = true;
  });
}

std::pair<grounder::Symbol, bool> Model::named_value(py::handle literal) const {
  if (py::isinstance<py::tuple>(literal) || py::isinstance<py::list>(literal)) {
    const auto pair = literal.cast<py::sequence>();
    const auto [atom, value] = named_value(pair[0]);
    return {atom, value == static_cast<bool>(py::bool_(pair[1]))};
  }
  if (SymbolObject::is(literal)) {
    return {engine_->from_python(literal), true};
  }
  const grounder::Literal number = engine_->literal_from(literal);
  return {engine_->steps().name_of(number), number.is_positive()};
}

bool Model::is_true(py::handle literal) const {
  program();
  if (SymbolObject::is(literal)) {
    const grounder::Symbol atom = engine_->from_python(literal);
    const auto loose = loose_.find(atom);
    if (loose != loose_.end() || truth_.empty()) {
      return loose != loose_.end() && loose->second.holds && loose->second.is_atom;
    }
    return holds(engine_->steps().grounder().database().literal_of(atom));
  }
  // As in clingo, an atom that does not exist is false.
  if (py::isinstance<py::int_>(literal)) {
    const auto value = literal.cast<std::int64_t>();
    if (const std::int64_t count = program().atom_count; value > count || value < -count) {
      return value < 0;
    }
  }
  const grounder::Literal number = engine_->literal_from(literal);
  if (number.variable() == 0 || number.index() < truth_.size()) {
    return number.variable() == 0 ? number == grounder::kTrue : holds(number);
  }
  const auto loose = loose_.find(engine_->steps().name_of(number));
  return (loose != loose_.end() && loose->second.holds) == number.is_positive();
}

std::optional<bool> Model::is_consequence(py::handle literal) const {
  const bool holds = is_true(literal);
  if (!consequences_ || engine_->literal_from(literal).variable() == 0) {
    return holds;
  }
  // The brave ones can only become more, and the cautious ones fewer.
  return holds == (consequences_ == solver::Consequence::kBrave) ? std::optional(holds) : std::nullopt;
}

std::vector<std::string> Model::extension_texts() const {
  std::vector<std::string> texts;
  const grounder::SymbolTable& symbols = engine_->readable_session().context.symbols;
  std::ranges::for_each(extension_, [&](grounder::Symbol one) { texts.push_back(symbols.to_string(one)); });
  return texts;
}

const grounder::GroundProgram& Model::program() const {
  engine_->readable_session();
  if (version_ != engine_->version()) {
    throw ProgramError("the program has grown since this model was found; keep its symbols instead");
  }
  return engine_->steps().program();
}

py::list Model::symbols(bool atoms, bool terms, bool shown, bool theory, bool complement) const {
  const grounder::GroundProgram& ground = program();
  const grounder::SymbolTable& names = engine_->readable_session().context.symbols;
  py::list list;
  for (const auto& [symbol, loose] : loose_) {
    if (loose.holds != complement &&
        ((atoms && loose.is_atom) || (shown && loose.is_shown) || (terms && !loose.is_atom))) {
      list.append(engine_->to_python(symbol));
    }
  }
  if (theory && !complement) {
    const auto append = [&](grounder::Symbol symbol) { list.append(engine_->to_python(symbol)); };
    std::ranges::for_each(value_symbols_, append);
    std::ranges::for_each(extension_, append);
  }
  if (truth_.empty()) {
    return list;
  }
  for (const std::size_t extension : engine_->listing_order()) {
    const grounder::Extension& rows = ground.extensions[extension];
    const bool is_listed = (shown && rows.is_shown) || (atoms && !names.is_invented(rows.signature.name));
    for (grounder::Row row = 0; is_listed && row < rows.size; ++row) {
      if (rows.literal(row).index() < truth_.size() && holds(rows.literal(row)) != complement) {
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

py::bytes Model::paid() const {
  program();
  if (consequences_) {
    throw ProgramError("consequences are no answer set, and so pay nothing");
  }
  std::vector<grounder::Symbol> atoms = hidden_;
  for (const auto& [symbol, loose] : loose_) {
    atoms.insert(atoms.end(), loose.holds && loose.is_atom ? 1 : 0, symbol);
  }
  tools::Session& session = engine_->readable_session();
  std::ostringstream text;
  engine_->translate_errors([&] {
    tools::JsonWriter json(text);
    const auto payments =
        costs_.empty()
            ? std::vector<analysis::Payment>()
            : session.control.paid_by([&](grounder::Literal literal) { return holds(literal); }, atoms);
    print_citations(tools::citations_of(payments, session.context), json);
  });
  return text.str();
}

void Model::add_nogood(const py::iterable& literals, bool sign) {
  program();
  if (unit_ == nullptr) {
    throw ProgramError("a clause can be added only while the search waits at this model");
  }
  if (spread_ != nullptr) {
    std::vector<hex::SpreadAnswerSet::NamedValue> values;
    for (const py::handle literal : literals) {
      const auto [atom, value] = named_value(literal);
      values.emplace_back(atom, value == sign);
    }
    spread_->exclude(std::move(values));
    return;
  }
  std::vector<solver::Literal> nogood;
  for (const py::handle literal : literals) {
    nogood.push_back(engine_->literal_from(literal).with_sign(sign));
    if (!unit_->knows(nogood.back())) {
      throw ProgramError(
          "a clause can have the atom of a total only if symbolic_atoms was asked for it before solve()");
    }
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
  static constexpr const char* kSignature =
      "($self, /, atoms=False, terms=False, shown=False, theory=False, complement=False)";
  static constexpr bool kNeedsFirst = false;

  static py::object run(py::handle self, py::handle atoms, py::handle terms, py::handle shown,
                        py::handle theory, py::handle complement) {
    return instance_of<Model>(self).symbols(truth_or(atoms, false), truth_or(terms, false),
                                            truth_or(shown, false), truth_or(theory, false),
                                            truth_or(complement, false));
  }
};

void Model::define(py::module_& module) {
  using namespace py::literals;
  py::class_<Model> type(module, "Model", "An answer set, or an estimate of the consequences.");
  define_fast<SymbolsCall>(type);
  type.def("contains", &Model::is_true, "atom"_a);
  type.def("is_true", &Model::is_true, "literal"_a);
  type.def("is_consequence", &Model::is_consequence, "literal"_a);
  type.def(
      "extend",
      [](Model& self, const py::iterable& symbols) {
        self.engine_->readable_session();
        for_each_item(symbols, [&](py::handle symbol) {
          self.extension_.push_back(self.engine_->from_python(symbol));
        });
      },
      "symbols"_a);
  type.def_readonly("thread_id", &Model::thread_);
  type.def("__str__", [](const Model& self) {
    return py::str(" ").attr("join")(
        py::module_::import("builtins")
            .attr("map")(py::type::of(py::str()), self.symbols(false, false, true, true, false)));
  });
  type.def_property_readonly("values", [](const Model& self) {
    py::dict values;
    self.engine_->readable_session();
    std::ranges::for_each(self.values_,
                          [&](const auto& one) { values[self.engine_->to_python(one.name)] = one.value; });
    return values;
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
  type.def("paid", [](const Model& self) {
    return py::module_::import("hexane.explanation").attr("_payments")(self.paid());
  });
  type.def("_add_nogood", &Model::add_nogood);
  type.def("_mark_optimal", [](Model& self) { self.is_optimal_ = true; });
}

}  // namespace hexane::python
