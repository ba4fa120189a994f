// The methods of `Engine` that build a program, and read its atoms.
#include <pybind11/stl.h>

#include "grounder/rewrite/constants.hpp"
#include "tools/control/aspif_steps.hpp"
#include "tools/python/native/engine.hpp"

namespace hexane::python {
namespace {

/// Returns the new scripts, each with its file and first line.
py::list add_with(Engine& engine, bool allows_scripts, const std::function<void(tools::Control&)>& add) {
  tools::Session& session = engine.idle_session();
  const grounder::ast::Program& text = session.control.text();
  const std::size_t known = text.scripts.size();
  const auto incmode = text.incmode;
  for (const py::handle language : py::module_::import("hexane.script").attr("_languages")) {
    session.context.script_languages.insert(language.cast<std::string>());
  }
  engine.run([&] {
    session.control.all_or_nothing([&] {
      add(session.control);
      const auto added = std::span(text.scripts).subspan(known);
      if (const auto script = std::ranges::find(added, "python", &grounder::ast::Script::language);
          script != added.end() && !allows_scripts && !session.arguments.allows_scripts) {
        throw grounder::InputError(
            script->directive,
            "this #script runs only after hexane.script.enable_python(), or with --allow-scripts");
      }
      if (text.incmode != incmode) {
        throw grounder::InputError(
            text.incmode.value_or(grounder::Location()),
            "only the command hexane runs incmode; here, ground and solve in a loop of your own");
      }
    });
  });
  return describe_scripts(std::span(text.scripts).subspan(known), session.context.files);
}

py::list add_part(Engine& engine, const std::string& name, const std::vector<std::string>& parameters,
                  std::string text, bool allows_scripts, std::string file,
                  const std::vector<std::pair<std::uint32_t, std::uint32_t>>& places) {
  std::vector<grounder::SourceFiles::Origin> origins;
  std::ranges::for_each(places, [&](const auto& place) { origins.push_back({place.first, place.second}); });
  return add_with(engine, allows_scripts, [&](tools::Control& control) {
    grounder::SymbolTable& symbols = control.context().symbols;
    grounder::ast::Part part{symbols.intern(name)};
    std::ranges::for_each(parameters,
                          [&](const std::string& one) { part.parameters.push_back(symbols.intern(one)); });
    control.add_part(std::move(file), std::move(text), std::move(part), std::move(origins));
  });
}

/// Returns the assumptions of its last step.
std::vector<hex::UserLiteral> add_aspif(Engine& engine, std::string name, std::string text) {
  tools::Session& session = engine.idle_session();
  engine.next_version();
  std::vector<hex::UserLiteral> assumptions;
  engine.run([&] {
    tools::AspifSteps steps(session.control, true);
    const std::uint32_t file = session.context.files.add(std::move(name), std::move(text));
    for (const grounder::AspifStep& step : grounder::read_aspif_steps(file, session.context)) {
      assumptions.clear();
      std::ranges::transform(steps.add(step), std::back_inserter(assumptions), hex::user_literal_of);
    }
  });
  return assumptions;
}

/// The atoms that the last search has found true in every answer set, and as negative literals the false
/// ones.
std::vector<hex::UserLiteral> fixed_literals(Engine& engine) {
  const tools::Steps& steps = engine.idle_session().control.steps();
  std::vector<hex::UserLiteral> literals;
  for (solver::Variable atom = 1; atom < steps.program().atom_count; ++atom) {
    if (const std::optional<bool> value = steps.fixed_value(grounder::Literal::positive(atom))) {
      literals.push_back(hex::user_literal_of({atom, *value}));
    }
  }
  return literals;
}

void ground_parts(Engine& engine, const std::vector<std::pair<std::string, py::list>>& parts) {
  grounder::Context& context = engine.idle_session().context;
  std::vector<tools::PartCall> calls;
  for (const auto& [name, arguments] : parts) {
    tools::PartCall& call = calls.emplace_back(tools::PartCall{context.symbols.intern(name)});
    for (const py::handle argument : arguments) {
      call.arguments.push_back(engine.from_python(argument));
    }
  }
  tools::Control& control = engine.idle_session().control;
  engine.next_version();
  context.functions.outdate();
  engine.run([&] { control.ground(calls, engine.options().task); });
}

py::object constant_named(Engine& engine, const std::string& name) {
  tools::Session& session = engine.idle_session();
  const grounder::Name wanted = session.context.symbols.intern(name);
  const auto& definitions = session.control.text().constants;
  if (std::ranges::count(definitions, wanted, &grounder::ast::ConstantDefinition::name) == 0) {
    return py::none();
  }
  grounder::Symbol value;
  engine.translate_errors([&] {
    value = grounder::Constants(definitions, session.context).in_term(grounder::Symbol::constant(wanted), {});
  });
  return engine.to_python(value);
}

void set_external(Engine& engine, py::handle external, std::optional<bool> truth, bool releases) {
  engine.idle_session();
  tools::Steps& steps = engine.steps();
  const grounder::Literal literal = engine.literal_from(external);
  const grounder::Literal atom = grounder::Literal::positive(literal.variable());
  using enum tools::Steps::Value;
  if (releases) {
    steps.release_external(atom);
  } else if (truth) {
    steps.assign_external(atom, *truth == literal.is_positive() ? kAssumedTrue : kAssumedFalse);
  } else {
    steps.assign_external(atom, kFree);
  }
}

/// By the position of the extension. It leaves out the predicates that the user has not written.
py::dict signatures_of(Engine& engine) {
  const grounder::SymbolTable& symbols = engine.readable_session().context.symbols;
  engine.make_atoms(grounder::Signature());
  const std::vector<grounder::Extension>& extensions = engine.steps().program().extensions;
  py::dict signatures;
  for (const std::size_t position : engine.listing_order()) {
    if (const grounder::Signature one = extensions[position].signature; !symbols.is_invented(one.name)) {
      signatures[py::int_(position)] = py::make_tuple(symbols.text(one.name), one.arity, !one.is_negated);
    }
  }
  return signatures;
}

py::list atoms_of(Engine& engine, std::size_t extension) {
  engine.make_atoms(engine.steps().program().extensions.at(extension).signature);
  py::list list;
  for (grounder::Row row = 0; row < engine.steps().program().extensions[extension].size; ++row) {
    list.append(engine.atom(extension, row));
  }
  return list;
}

}  // namespace

py::list describe_scripts(std::span<const grounder::ast::Script> scripts,
                          const grounder::SourceFiles& files) {
  py::list list;
  for (const grounder::ast::Script& script : scripts) {
    list.append(py::make_tuple(py::bytes(script.code), py::bytes(files.name(script.location.file)),
                               files.line(script.location), script.language));
  }
  return list;
}

void define_program(EngineClass& engine) {
  engine.def("add", &add_part);
  engine.def("load", [](Engine& self, const std::string& path, bool allows_scripts) {
    return add_with(self, allows_scripts, [&](tools::Control& control) { control.add_file(path); });
  });
  engine.def("add_aspif", &add_aspif);
  engine.def("fixed_literals", &fixed_literals);
  engine.def("remove_costs", [](Engine& self) {
    tools::Control& control = self.idle_session().control;
    self.run([&] { control.remove_costs(); });
  });
  engine.def("remove_projection", [](Engine& self, bool stays) {
    tools::Control& control = self.idle_session().control;
    self.run([&] { control.remove_projection(stays); });
  });
  engine.def("ground", &ground_parts);
  engine.def("constant", &constant_named);
  engine.def("set_external", &set_external);
  engine.def("signatures", &signatures_of);
  engine.def("atoms", &atoms_of);
  engine.def("literal",
             [](Engine& self, py::handle value) { return hex::user_literal_of(self.literal_from(value)); });
  engine.def("is_external", [](Engine& self, py::handle atom) {
    const grounder::Literal literal = self.literal_from(atom);
    return self.steps().grounder().history().externals().contains(literal);
  });
}

}  // namespace hexane::python
