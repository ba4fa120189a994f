#include "analysis/trace/tracing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <iterator>
#include <map>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "analysis/trace/program_catalogue.hpp"
#include "analysis/trace/recorder.hpp"
#include "grounder/ground.hpp"
#include "grounder/syntax/parser.hpp"
#include "grounder/syntax/spelling.hpp"
#include "hex/search/unit.hpp"
#include "hex/units/rule_atoms.hpp"
#include "solver/support/interrupt.hpp"

namespace hexane::analysis {
namespace {

/// What a name in `--decide` may stand for: the atom in its usual spelling, or a DIMACS literal.
std::optional<solver::Literal> find_decided(const std::string& name, const Catalogue& catalogue,
                                            grounder::SymbolTable& symbols) {
  if (const auto literal = catalogue.find_name(name)) {
    return literal;
  }
  const Symbol value = grounder::parse_value(name, symbols);
  if (!value.is_small_integer()) {
    return value.is_none() ? std::nullopt : catalogue.find_name(symbols.to_string(value));
  }
  const auto variable = catalogue.find_name(fmt::format("x{}", std::abs(value.small_value())));
  return variable ? std::optional(variable->with_sign(value.small_value() > 0)) : std::nullopt;
}

std::vector<ScriptedDecision> read_script(const std::string& text, const Catalogue& catalogue,
                                          grounder::Context& context) {
  std::vector<ScriptedDecision> script;
  for (grounder::Scanner scanner(context.files, context.files.add("--decide", text));
       !scanner.is_at_line_end();) {
    if (!script.empty() && !scanner.accept(",")) {
      scanner.fail("',' between decisions, as in 'a, not b'");
    }
    const bool sign = scanner.accept("T ") || !(scanner.accept("not ") || scanner.accept("F "));
    scanner.is_at_line_end();
    const Location location = scanner.location();
    const std::string name(read_name(scanner));
    const std::optional<solver::Literal> literal = find_decided(name, catalogue, context.symbols);
    if (!literal) {
      throw grounder::InputError(location,
                                 fmt::format("there is no open atom {}{}\nFacts, and atoms that nothing can "
                                             "derive, are settled before the search. Name another.",
                                             name, grounder::suggestion(name, catalogue.names())));
    }
    script.push_back({literal->with_sign(sign), location});
  }
  return script;
}

using Solve = std::function<solver::Outcome(const solver::Options&)>;

void copy_names(const Catalogue& catalogue, Trace& trace) {
  trace.names = catalogue.names();
  trace.is_auxiliary.clear();
  for (solver::Variable variable = 0; variable < trace.names.size(); ++variable) {
    trace.is_auxiliary.push_back(variable != solver::kTrue.variable() && !catalogue.is_atom(variable));
  }
}

std::vector<solver::Variable> open_atoms(std::vector<solver::Variable> order, const Catalogue& catalogue,
                                         const solver::Assignment& assignment) {
  for (solver::Variable variable = 0; variable < catalogue.names().size(); ++variable) {
    order.push_back(variable);
  }
  std::vector<bool> is_listed(assignment.variable_count());
  std::erase_if(order, [&](solver::Variable variable) {
    const bool was_listed = is_listed[variable];
    is_listed[variable] = true;
    return was_listed || !catalogue.is_atom(variable) || assignment.is_assigned({variable, true});
  });
  return order;
}

/// Adds the guide's decisions to `script`. The catalogue is a copy, since the search adds to it.
Trace observe_once(Catalogue catalogue, std::vector<ScriptedDecision>& script,
                   const std::vector<solver::Variable>& order, const TraceOptions& options,
                   Environment& environment, const Solve& solve) {
  Trace trace{.scheme = options.scheme};
  Recorder recorder(trace, catalogue, script, order, options.conflict_limit);
  const auto read = [&](const std::string& text) {
    const std::vector<ScriptedDecision> decisions = read_script(text, catalogue, environment.context);
    if (decisions.size() != 1) {
      throw grounder::InputError({}, "name one atom at a time");
    }
    return decisions[0].literal;
  };
  if (options.guide) {
    recorder.let_choose([&](const solver::Assignment& assignment, solver::Literal own) {
      catalogue.name_of(own.variable());
      copy_names(catalogue, trace);
      script.push_back({options.guide({trace, open_atoms(order, catalogue, assignment), own, read})});
      return script.back().literal;
    });
  }
  solver::Techniques techniques = solver::Techniques::none();
  techniques.short_aggregate_reasons = true;  // they keep the graphs small
  try {
    const solver::Outcome outcome =
        solve({.stop = environment.options.stop, .techniques = techniques, .observer = &recorder});
    trace.result =
        outcome == solver::Outcome::kSolution ? Trace::Result::kSatisfiable : Trace::Result::kUnsatisfiable;
  } catch (const EnoughConflicts&) {
    trace.result = Trace::Result::kUnknown;
  } catch (const Quit&) {
    trace.result = Trace::Result::kUnknown;
  } catch (const solver::Interrupted&) {
    trace.is_interrupted = true;
  }
  copy_names(catalogue, trace);
  return trace;
}

/// `solve` makes a solver with the options that it gets, and runs it.
Trace observe(Catalogue catalogue, const std::vector<solver::Variable>& order, const TraceOptions& options,
              Environment& environment, const Solve& solve) {
  std::vector<ScriptedDecision> script = read_script(options.decisions, catalogue, environment.context);
  if (!options.guide) {
    return observe_once(std::move(catalogue), script, order, options, environment, solve);
  }
  while (true) {
    try {
      return observe_once(catalogue, script, order, options, environment, solve);
    } catch (const Undo&) {
      // The search repeats exactly, so running it again also forgets what that decision has taught.
      script.pop_back();
    }
  }
}

/// An atom of the domain that no rule derives can be the input itself, which halves the nodes of level 0.
grounder::GroundProgram ground_with_inputs(const OpenProgram& open, Environment& environment) {
  const hex::RuleIndex index(open.program, {}, environment.sources);
  grounder::GroundingOptions options{
      .is_underived = [&](grounder::Signature predicate) { return index.rules_for(predicate).empty(); }};
  std::ranges::transform(open.domain.atoms(), std::back_inserter(options.open_atoms), &DomainAtom::atom);
  return grounder::ground(open.program, environment.context, environment.sources, options);
}

}  // namespace

Trace trace_program(grounder::ast::Program program, const DomainChoice& domain, const TraceOptions& options,
                    Environment& environment) {
  grounder::SymbolTable& symbols = environment.context.symbols;
  prepare(program, environment);
  const bool has_domain = !domain.patterns.empty() || !domain.input_files.empty();
  const OpenProgram open =
      has_domain ? open_domain(std::move(program), domain, environment) : OpenProgram{std::move(program)};
  const grounder::GroundProgram ground = ground_with_inputs(open, environment);
  Catalogue catalogue = catalogue_of(ground, environment.context);

  std::vector<grounder::NamedLiteral> atoms;
  grounder::for_each_atom(
      ground, symbols, [](grounder::Signature) { return true; },
      [&](Symbol atom, grounder::Literal literal) { atoms.push_back({atom, literal}); });
  std::ranges::sort(atoms, [&](const auto& a, const auto& b) {
    const std::string_view first = symbols.text(symbols.name(a.name));
    const std::string_view second = symbols.text(symbols.name(b.name));
    return first != second ? first < second : std::is_lt(symbols.compare(a.name, b.name));
  });
  std::vector<solver::Variable> order;
  std::ranges::for_each(
      atoms, [&](const grounder::NamedLiteral& atom) { order.push_back(atom.literal.variable()); });

  Trace trace =
      observe(std::move(catalogue), order, options, environment, [&](const solver::Options& observed) {
        hex::Unit unit(ground, environment.sources, observed, grounder::Tracing::kLabels);
        std::vector<solver::Literal> inputs;
        for (const InputLiteral input : open.domain.input()) {
          inputs.push_back(ground.inputs[input.variable()].literal.with_sign(input.is_positive()));
        }
        return unit.solver().solve(inputs);
      });
  trace.has_inputs = has_domain;
  return trace;
}

Trace trace_nogoods(NogoodList list, const TraceOptions& options, Environment& environment) {
  return observe(std::move(list.catalogue), {}, options, environment, [&](const solver::Options& observed) {
    solver::Solver solver(observed);
    while (solver.assignment().variable_count() < list.variable_count) {
      solver.add_variable();
    }
    std::ranges::for_each(list.nogoods, [&](const auto& nogood) { solver.add_nogood(nogood); });
    return solver.solve();
  });
}

}  // namespace hexane::analysis
