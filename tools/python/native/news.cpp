// The methods of `Engine` that serve observers, and list theory atoms.
#include <pybind11/stl.h>

#include <sstream>

#include "grounder/integers/atom.hpp"
#include "grounder/integers/kind.hpp"
#include "grounder/symbols/theory_atom.hpp"
#include "grounder/theory/aspif.hpp"
#include "tools/python/native/engine.hpp"

namespace hexane::python {
namespace {

using grounder::Literal;
using hex::user_literal_of;

py::list numbers_of(grounder::Literals literals) {
  py::list numbers;
  std::ranges::for_each(literals, [&](Literal literal) { numbers.append(user_literal_of(literal)); });
  return numbers;
}

py::list condition_of(Literal literal) {
  return numbers_of({&literal, literal == grounder::kTrue ? 0U : 1U});
}

template <typename... Arguments>
void tell(py::list& news, const char* method, Arguments&&... arguments) {
  news.append(py::make_tuple(method, py::make_tuple(std::forward<Arguments>(arguments)...)));
}

/// The conditions of the elements of theory atoms.
class Conditions {
 public:
  Conditions() = default;
  Conditions(const grounder::GroundProgram& program, const grounder::SymbolTable& symbols)
      : literals_(grounder::theory::conditions_of_indicators(program, symbols)) {
    std::ranges::for_each(literals_, [&](const auto& entry) { rules_[entry.second]; });
    for (const grounder::Extension& atoms : program.extensions) {
      std::ranges::for_each(atoms.literals, [&](Literal named) { rules_.erase(named); });
    }
    for (std::uint32_t index = 0; index < program.rules.size() && !rules_.empty(); ++index) {
      for (const Literal atom : program.rules[index].head) {
        if (const auto found = rules_.find(atom); found != rules_.end()) {
          found->second.push_back(program.rules[index]);
        }
      }
    }
  }

  Literal whole(grounder::Symbol indicator) const {
    return indicator.is_none() ? grounder::kTrue : literals_.at(indicator);
  }
  /// An atom that only stands for a conjunction is taken apart.
  py::list parts(Literal whole) const {
    const auto found = rules_.find(whole);
    if (found == rules_.end() || found->second.size() != 1) {
      return condition_of(whole);
    }
    const grounder::Rule& rule = found->second.front();
    return rule.is_choice || rule.head.size() > 1 || !rule.weights.empty() ? condition_of(whole)
                                                                           : numbers_of(rule.body);
  }

 private:
  std::map<grounder::Symbol, Literal> literals_;
  std::map<Literal, std::vector<grounder::Rule>> rules_;
};

/// Its literal, its name, its elements, and its guard or None. An element has its condition twice: as a list,
/// and as one literal.
py::tuple theory_atom(Engine& engine, grounder::Symbol whole, hex::UserLiteral literal,
                      const Conditions& conditions) {
  const auto parts = grounder::TheoryAtom::of(whole, engine.readable_session().context.symbols);
  py::list elements;
  for (const auto& [terms, indicator] : parts.elements) {
    py::list objects;
    std::ranges::for_each(terms, [&](grounder::Symbol term) { objects.append(engine.to_python(term)); });
    const Literal condition = conditions.whole(indicator);
    elements.append(py::make_tuple(objects, conditions.parts(condition), user_literal_of(condition)));
  }
  const py::object guard = parts.comparison.empty()
                               ? py::object(py::none())
                               : py::make_tuple(parts.comparison, engine.to_python(parts.bound));
  return py::make_tuple(literal, engine.to_python(parts.name), elements, guard);
}

/// By atom: whether it is in a head or is external.
std::vector<bool> defined_atoms(const grounder::Grounder& grounder) {
  const grounder::GroundProgram& program = grounder.program();
  std::vector<bool> is_defined(program.atom_count);
  for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
    std::ranges::for_each(program.rules[index].head,
                          [&](grounder::Literal atom) { is_defined[atom.variable()] = true; });
  }
  std::ranges::for_each(grounder.history().externals(),
                        [&](const auto& one) { is_defined[one.first.variable()] = true; });
  return is_defined;
}

/// Those of a `#theory` that were grounded since the last call. It only passes them unless they `are_wanted`.
py::list new_theory_atoms(Engine& engine, bool are_wanted) {
  const grounder::SymbolTable& symbols = engine.readable_session().context.symbols;
  const grounder::GroundProgram& program = engine.steps().program();
  std::optional<Conditions> conditions;
  std::optional<std::vector<bool>> defined;
  const auto is_defined = [&](Literal atom) -> bool {
    return (defined ? *defined : defined.emplace(defined_atoms(engine.steps().grounder())))[atom.variable()];
  };
  py::list found;
  for (std::size_t position = 0; position < program.extensions.size(); ++position) {
    const grounder::Extension& atoms = program.extensions[position];
    if (!grounder::theory::is_declared(atoms, symbols)) {
      continue;
    }
    const bool are_directives =
        symbols.text(atoms.signature.name).starts_with(grounder::theory_predicates::kDirective);
    for (grounder::Row row = std::exchange(engine.fetched_theory_atoms[position], atoms.size);
         are_wanted && row < atoms.size; ++row) {
      // The rules of such an atom can never apply. It is false, and a client would take it to be free.
      if (atoms.literal(row) != grounder::kTrue && !is_defined(atoms.literal(row))) {
        continue;
      }
      found.append(theory_atom(engine, atoms.arguments(row)[0],
                               are_directives ? 0 : user_literal_of(atoms.literal(row)),
                               conditions ? *conditions : conditions.emplace(program, symbols)));
    }
  }
  return found;
}

// An observer must see rules for all atoms, and every instance of a constraint.
void start_observing(Engine& engine) {
  solver::Techniques& techniques = engine.idle_session().context.techniques;
  techniques.direct_totals = techniques.lazy_constraints = false;
  if (!engine.news) {
    engine.news.emplace().take(engine);
  }
}

}  // namespace

py::list News::take(Engine& engine) {
  engine.idle_session();
  engine.make_atoms(std::nullopt);
  const grounder::GroundProgram& program = engine.steps().program();
  if (!program.calls.empty()) {
    engine.translate_errors([&] {
      throw grounder::InputError(
          program.calls.front().location,
          "an observer cannot be told of this external atom, whose value depends on the answer set");
    });
  }
  py::list news;
  add_rules(program, news);
  for (const grounder::Heuristic& one : std::span(program.heuristics).subspan(heuristics_)) {
    if (one.atom.variable() != 0) {
      tell(news, "heuristic", user_literal_of(one.atom), one.modifier, one.value, one.priority,
           condition_of(one.condition));
    }
  }
  heuristics_ = program.heuristics.size();
  add_constraints(engine, news);
  if (program.projection) {
    const bool is_first = !projection_;
    std::set<Literal>& known = is_first ? projection_.emplace() : projection_.value();
    std::vector<Literal> atoms;
    std::ranges::copy_if(*program.projection, std::back_inserter(atoms),
                         [&](Literal atom) { return known.insert(atom).second; });
    (is_first || !atoms.empty()) ? tell(news, "project", numbers_of(atoms)) : void();
  }
  add_externals(engine, news);
  add_costs(program, news);
  add_shown(engine, news);
  return news;
}

void News::add_rules(const grounder::GroundProgram& program, py::list& news) {
  for (; rules_ < program.rules.size(); ++rules_) {
    const grounder::Rule rule = program.rules[rules_];
    if (rule.weights.empty()) {
      tell(news, "rule", rule.is_choice, numbers_of(rule.head), numbers_of(rule.body));
      continue;
    }
    py::list body;
    for (std::size_t position = 0; position < rule.body.size(); ++position) {
      body.append(py::make_tuple(user_literal_of(rule.body[position]), rule.weights[position]));
    }
    tell(news, "weight_rule", rule.is_choice, numbers_of(rule.head), rule.bound, body);
  }
}

void News::add_constraints(Engine& engine, py::list& news) {
  const grounder::SymbolTable& symbols = engine.readable_session().context.symbols;
  const grounder::GroundProgram& program = engine.steps().program();
  for (; constraints_ < program.constraints.size(); ++constraints_) {
    const grounder::Constraint& one = program.constraints[constraints_];
    if (one.kind->syntax().aspif_type && one.kind != grounder::integer_kind()) {
      const grounder::Tuple ends = symbols.arguments(one.atom);
      const grounder::Row from = nodes_.insert(ends.first(1)).first;
      tell(news, "acyc_edge", from, nodes_.insert(ends.last(1)).first, condition_of(one.condition));
    } else if (grounder::theory::is_written_atom(one, symbols)) {
      // As in aspif, a built-in atom is the head of a rule of its own, unless it is a directive.
      const auto* syntax =
          grounder::integers::syntax_of(symbols.text(symbols.name(symbols.arguments(one.atom)[0])));
      const hex::UserLiteral head = syntax->place == grounder::ast::Theory::Place::kDirective
                                        ? 0
                                        : user_literal_of(engine.steps().add_spare_atom());
      head == 0 ? void() : tell(news, "rule", false, std::vector{head}, condition_of(one.condition));
      news.append(py::make_tuple("theory_atom", theory_atom(engine, one.atom, head, {})));
    }
  }
}

void News::add_costs(const grounder::GroundProgram& program, py::list& news) {
  decltype(costs_) now;
  for (const auto& [priority, terms] : program.costs) {
    std::map<Literal, solver::Weight>& weights = now[priority];
    std::ranges::for_each(terms, [&](const auto& term) { weights[term.literal] += term.weight; });
    std::map<Literal, solver::Weight> changes = weights;
    const bool is_new = !costs_.contains(priority);
    std::ranges::for_each(costs_[priority], [&](const auto& told) { changes[told.first] -= told.second; });
    py::list literals;
    for (const auto& [literal, weight] : changes) {
      weight == 0 ? void() : literals.append(py::make_tuple(user_literal_of(literal), weight));
    }
    // A priority without terms may be that of a `&minimize`.
    (!literals.empty() || (is_new && !terms.empty())) ? tell(news, "minimize", priority, literals) : void();
  }
  costs_ = std::move(now);
}

void News::add_externals(Engine& engine, py::list& news) {
  const grounder::Grounder& grounder = engine.steps().grounder();
  for (; declarations_ < grounder.declarations().size(); ++declarations_) {
    externals_.erase(grounder.declarations()[declarations_].atom.literal);
  }
  const std::set<Literal> theory_atoms =
      grounder::theory::declared_atoms(grounder.program(), engine.readable_session().context.symbols);
  for (const auto& [atom, value] : grounder.history().externals()) {
    if (!theory_atoms.contains(atom) && externals_.insert(atom).second) {
      tell(news, "external", user_literal_of(atom), static_cast<int>(value));
    }
  }
}

void News::add_shown(Engine& engine, py::list& news) {
  const grounder::GroundProgram& program = engine.steps().program();
  shown_rows_.resize(program.extensions.size());
  for (std::size_t position = 0; position < shown_rows_.size(); ++position) {
    const grounder::Extension& atoms = program.extensions[position];
    for (grounder::Row& row = shown_rows_[position]; atoms.is_shown && row < atoms.size; ++row) {
      const Literal atom = atoms.literal(row);
      tell(news, "output_atom", engine.atom(position, row),
           atom == grounder::kTrue ? 0 : user_literal_of(atom));
    }
  }
  for (const auto& [term, literal] : program.shown_terms) {
    if (shown_terms_.emplace(term, literal).second) {
      tell(news, "output_term", engine.to_python(term), condition_of(literal));
    }
  }
}

void define_observing(py::module_& module, EngineClass& engine) {
  engine.def("start_observing", &start_observing);
  engine.def("news", [](Engine& self) { return self.news.value().take(self); });
  engine.def("skip_rules", [](Engine& self) { self.news.value().skip_rules(self.steps().program()); });
  engine.def("new_theory_atoms", &new_theory_atoms);
  module.def("reified", [](const std::string& aspif, bool lists_loops, bool numbers_steps) {
    std::istringstream in(aspif);
    std::ostringstream out;
    grounder::write_reified(in, {lists_loops, numbers_steps}, out);
    return py::bytes(out.str());
  });
}

}  // namespace hexane::python
