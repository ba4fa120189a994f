#include "hex/search/verification.hpp"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "solver/definitions.hpp"

namespace hexane::hex {
namespace {

using grounder::Literal;
using grounder::Rule;

bool has_true_body(const Rule& rule, const Interpretation& holds) {
  solver::Weight sum = 0;
  for (std::size_t position = 0; position < rule.body.size(); ++position) {
    sum += holds(rule.body[position]) ? rule.weight(position) : 0;
  }
  return sum >= rule.threshold();
}

/// The replacement atoms that disagree with the source.
std::vector<Literal> wrong_outputs(const grounder::SourceCall& call, const Interpretation& holds,
                                   SourceRegistry& sources) {
  std::vector<InputAtom> atoms;
  for (const auto& [atom, literal] : call.input_atoms) {
    atoms.push_back({atom, holds(literal) ? Truth::kYes : Truth::kNo, literal == grounder::kTrue});
  }
  const std::shared_ptr<const Answer> answer =
      sources.call(sources[call.use], call.inputs, atoms, call.outputs);
  std::vector<Literal> wrong;
  for (const auto& [tuple, replacement] : call.outputs) {
    if ((answer->truth_of(tuple) == Truth::kYes) != holds(replacement)) {
      wrong.push_back(replacement);
    }
  }
  return wrong;
}

/// Its solver has the program's own variables, which here describe a subset of the interpretation.
class SubsetSearch {
 public:
  SubsetSearch(const grounder::GroundProgram& program, const Interpretation& holds, SourceRegistry& sources)
      : program_(program),
        holds_(holds),
        sources_(sources),
        solver_({.stop = sources.context().stop}),
        is_replacement_(program.atom_count) {
    while (solver_.assignment().variable_count() < program.atom_count) {
      solver_.add_variable();
    }
    for (const grounder::SourceCall& call : program.calls) {
      std::ranges::for_each(
          call.outputs, [&](const auto& output) { is_replacement_[output.replacement.variable()] = true; });
    }
    for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
      if (const Rule rule = program.rules[index]; has_true_body(rule, holds)) {
        add(rule);
      }
    }
  }

  bool finds_smaller_model(const RuleCheck& passed) {
    std::vector<Literal> all_kept;
    for (solver::Variable variable = 1; variable < program_.atom_count; ++variable) {
      const Literal atom = Literal::positive(variable);
      if (!is_replacement_[variable] && (passed.is_given(variable) || !holds_(atom))) {
        solver_.add_nogood({atom.with_sign(!holds_(atom))});
      } else if (!is_replacement_[variable]) {
        all_kept.push_back(atom);
      }
    }
    solver_.add_nogood(all_kept);
    while (solver_.solve() == solver::Outcome::kSolution) {
      if (!corrects_sources()) {
        return true;
      }
    }
    return false;
  }

 private:
  void add(const Rule& rule) {
    std::vector<solver::WeightedLiteral> terms;
    for (std::size_t position = 0; position < rule.body.size(); ++position) {
      const Literal literal = rule.body[position];
      const bool is_evaluated_again = literal.is_positive() || is_replacement_[literal.variable()];
      terms.push_back(
          {is_evaluated_again ? literal : grounder::kTrue.with_sign(holds_(literal)), rule.weight(position)});
    }
    const Literal body = solver_.add_variable();
    solver::define_threshold(solver_, body, std::move(terms), rule.threshold());
    std::vector<Literal> violation{body};
    for (const Literal head : rule.head) {
      violation.push_back(~head);
      if (rule.is_choice && holds_(head)) {
        solver_.add_nogood({body, ~head});
      }
    }
    if (!rule.is_choice) {
      solver_.add_nogood(violation);
    }
  }

  bool corrects_sources() {
    const solver::Assignment& subset = solver_.assignment();
    std::vector<std::vector<Literal>> nogoods;
    for (const grounder::SourceCall& call : program_.calls) {
      for (const Literal wrong :
           wrong_outputs(call, [&](Literal literal) { return subset.is_true(literal); }, sources_)) {
        std::vector<Literal>& nogood = nogoods.emplace_back(1, subset.as_assigned(wrong));
        std::ranges::for_each(call.input_atoms, [&](const auto& input) {
          nogood.push_back(subset.as_assigned(input.literal));
        });
      }
    }
    std::ranges::for_each(nogoods, [&](const auto& nogood) { solver_.add_nogood(nogood); });
    return !nogoods.empty();
  }

  const grounder::GroundProgram& program_;
  const Interpretation& holds_;
  SourceRegistry& sources_;
  solver::Solver solver_;
  std::vector<bool> is_replacement_;
};

void throw_if(const std::optional<std::string>& flaw) {
  if (flaw) {
    throw VerificationError("an answer set failed its check: " + *flaw);
  }
}

}  // namespace

std::optional<std::string> find_flaw(const grounder::GroundProgram& program, const Interpretation& holds,
                                     SourceRegistry& sources, const grounder::Values& integers) {
  RuleCheck rule_check(program);
  if (std::optional<std::string> flaw = rule_check.find_flaw(holds, holds, sources.context(), integers)) {
    return flaw;
  }
  for (const grounder::SourceCall& call : program.calls) {
    if (!wrong_outputs(call, holds, sources).empty()) {
      return "it disagrees with the source at " + sources.context().files.place(call.location);
    }
  }
  if (SubsetSearch(program, holds, sources).finds_smaller_model(rule_check)) {
    return "it is not a minimal model of its reduct";
  }
  return std::nullopt;
}

void verify_solution(Unit& unit, SourceRegistry& sources) {
  // A callback may have grounded the atoms of a total, which the solver does not have yet.
  if (unit.rule_count() < unit.program().rules.size()) {
    check_solution(unit, sources.context());
    return;
  }
  throw_if(find_flaw(
      unit.program(), [&](Literal literal) { return unit.holds(literal); }, sources, unit.values()));
}

void check_solution(Unit& unit, const grounder::Context& context) {
  const auto is_fixed = [&](Literal literal) {
    return unit.solver().assignment().is_universally_true(unit.image(literal));
  };
  throw_if(unit.rule_check().find_flaw([&](Literal literal) { return unit.holds(literal); }, is_fixed,
                                       context, unit.values()));
}

}  // namespace hexane::hex
