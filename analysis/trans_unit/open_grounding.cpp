#include "analysis/trans_unit/open_grounding.hpp"

#include <algorithm>

#include "analysis/grounding/guards.hpp"

namespace hexane::analysis {
namespace {

namespace ast = grounder::ast;

bool is_lazy(const ast::ExternalAtom& atom, const hex::EvaluationUnit& unit, hex::SourceRegistry& sources) {
  return unit.splitting_atoms.contains(atom.location) && !sources.describe(atom).is_cheap_to_bound;
}

std::set<Signature> find_underdefined(const hex::EvaluationGraph& graph, hex::SourceRegistry& sources) {
  std::set<Signature> heads;
  for (const hex::EvaluationUnit& unit : graph.units()) {
    for (const std::size_t position : unit.rules) {
      const RuleAtoms& rule = graph.index().rules()[position];
      if (std::ranges::any_of(rule.statement.body.externals,
                              [&](const auto& atom) { return is_lazy(atom, unit, sources); })) {
        std::ranges::for_each(rule.heads, [&](const WrittenAtom& head) { heads.insert(head.signature); });
      }
    }
  }
  return graph.index().graph().dependents(std::move(heads));
}

}  // namespace

OpenGrounding::OpenGrounding(const hex::EvaluationUnit& unit, hex::StageContext& context)
    : unit_(unit),
      index_(context.graph.index()),
      sources_(context.sources),
      symbols_(sources_.context().symbols),
      guard_name_(symbols_.intern("#more")),
      underdefined_(find_underdefined(context.graph, sources_)),
      guarded_(unit.program),
      source_access_(unit, sources_) {
  guarded_.statements.clear();
  for (const std::size_t position : unit.rules) {
    const RuleAtoms& rule = index_.rules()[position];
    const auto may_change = [&](const WrittenAtom& atom, bool is_bulk) {
      return rule.statement.is_rule() && underdefined_.contains(atom.signature) &&
             (is_bulk || atom.sign != ast::Sign::kPositive);
    };
    add_guarded(rule, position, guard_name_, may_change, symbols_, guarded_.statements);
  }
}

template <typename Visit>
void OpenGrounding::for_each_guard(const grounder::GroundProgram& program, const Visit& visit) const {
  grounder::for_each_atom(
      program, symbols_, [&](Signature predicate) { return predicate.name == guard_name_; },
      [&](Symbol guard, grounder::Literal literal) {
        visit(literal, outputs_behind(symbols_.arguments(guard)[0]));
      });
}

std::optional<OpenGrounding::Outputs> OpenGrounding::outputs_behind(Symbol subject) const {
  sources_.context().spend(1);
  TopDownSearch search(index_);
  if (subject.is_integer()) {
    search.add_bulk(static_cast<std::size_t>(subject.small_value()));
  } else {
    const grounder::Tuple arguments = symbols_.arguments(subject);
    search.add({symbols_.signature(subject), {arguments.begin(), arguments.end()}});
  }
  const auto may_come_later = [&](const Demand& demand) {
    return underdefined_.contains(demand.signature) && !unit_.defined.contains(demand.signature);
  };
  if (std::ranges::any_of(search.close(), may_come_later)) {
    return std::nullopt;
  }
  Outputs outputs;
  for (const auto& [rule, values] : search.visited_sources()) {
    for (const ast::ExternalAtom& atom : index_.rules()[rule].statement.body.externals) {
      if (!is_lazy(atom, unit_, sources_)) {
        continue;
      }
      std::vector<Symbol>& tuple = outputs.emplace_back(atom.location, std::vector<Symbol>()).second;
      for (const ast::Term& output : atom.outputs) {
        if (output.kind != ast::Term::Kind::kVariable || !values.contains(output.name)) {
          return std::nullopt;
        }
        tuple.push_back(values.at(output.name));
      }
    }
  }
  return outputs;
}

grounder::GroundProgram OpenGrounding::ground(const hex::Stage& previous) {
  grounder::GroundingOptions options{.forbids_contradictions = false};
  for (const grounder::NamedLiteral& output : previous.outputs()) {
    (is_fixed(output) ? options.given_facts : options.open_atoms).push_back(output.name);
  }
  const auto ground_once = [&] {
    source_access_.start_grounding(previous);
    return grounder::ground(guarded_, sources_.context(), source_access_, options);
  };
  grounder::GroundProgram program = ground_once();

  // One more round only: the new instances may ask for more outputs without end.
  bool has_new_demands = false;
  for_each_guard(program, [&](grounder::Literal, const std::optional<Outputs>& outputs) {
    for (const auto& [atom, tuple] : outputs.value_or(Outputs())) {
      has_new_demands = source_access_.demand(atom, tuple) || has_new_demands;
    }
  });
  if (has_new_demands) {
    program = ground_once();
  }

  const grounder::Literal stand_in = program.add_atom();
  program.inputs.push_back({Symbol::constant(guard_name_), stand_in});
  asks_for_more_ = false;
  for_each_guard(program, [&](grounder::Literal guard, const std::optional<Outputs>& outputs) {
    if (!outputs || !std::ranges::all_of(*outputs, [&](const auto& output) {
          return source_access_.is_demanded(output.first, output.second);
        })) {
      program.rules.add({.head = {&guard, 1}, .body = {&stand_in, 1}});
      asks_for_more_ = asks_for_more_ || outputs.has_value();
    }
  });
  std::erase_if(program.extensions,
                [&](const grounder::Extension& atoms) { return atoms.signature.name == guard_name_; });
  return program;
}

}  // namespace hexane::analysis
