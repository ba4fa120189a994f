#include "analysis/comparing/fragment.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <ranges>

#include "analysis/reasons/dependencies.hpp"
#include "grounder/completion/dependency_graph.hpp"

namespace hexane::analysis::comparing {

using grounder::GroundProgram;
using grounder::kFalse;
using grounder::kTrue;
using grounder::Rule;

namespace {

Literal atom_of(Literal literal) {
  return Literal::positive(literal.variable());
}

class Follower {
 public:
  explicit Follower(const Fragment& fragment)
      : old_(fragment.program),
        graph_(old_, {}),
        result_{{.atom_count = old_.atom_count,
                 .constraints = old_.constraints,
                 .calls = old_.calls,
                 .inputs = old_.inputs},
                fragment.meanings},
        stand_ins_(old_.atom_count),
        rule_counts_(old_.atom_count),
        equals_(old_.atom_count, kTrue) {
    for_each_single_rule(old_, [&](const Rule& rule) {
      for (const Literal head : rule.head) {
        const bool is_copy =
            !rule.is_choice && rule.head.size() == 1 && rule.body.size() == 1 && rule.weights.empty();
        equals_[head.variable()] = ++rule_counts_[head.variable()] == 1 && is_copy ? rule.body[0] : kTrue;
      }
    });
  }

  Fragment run(const std::vector<Claim>& claims) && {
    for (const auto [literal, meaning] : claims) {
      const Literal input = result_.add_input(meaning);
      // An atom whose only rule is `a :- l` has the value of l.
      for (Literal equal = literal; claim(equal, input);) {
        equal = equals_[equal.variable()].with_sign(equal.is_positive());
        if (equal.variable() == 0) {
          break;
        }
      }
    }
    for_each_single_rule(old_, [&](const Rule& rule) { rewrite(rule); });
    for (grounder::SourceCall& call : result_.program.calls) {
      if (std::ranges::all_of(call.outputs, [&](const auto& one) { return is_acyclic(one.replacement); })) {
        std::ranges::for_each(call.input_atoms, [&](auto& one) { one.literal = replaced(one.literal, {}); });
      }
    }
    std::ranges::for_each(result_.program.constraints,
                          [&](auto& one) { one.condition = replaced(one.condition, {}); });
    return std::move(result_);
  }

 private:
  /// Returns whether `input` stands in for the literal from now on.
  bool claim(Literal literal, Literal input) {
    add_folded({.body = std::array{literal, ~input}}, result_.program);
    add_folded({.body = std::array{~literal, input}}, result_.program);
    if (rule_counts_[literal.variable()] == 0 || stand_ins_[literal.variable()]) {
      return false;
    }
    stand_ins_[literal.variable()] = input.with_sign(literal.is_positive());
    return true;
  }

  bool is_acyclic(Literal atom) const {
    return graph_.component(atom) == grounder::DependencyGraph::kAcyclic;
  }

  Literal replaced(Literal literal, solver::Literals heads) const {
    const std::optional<Literal>& stand_in = stand_ins_[literal.variable()];
    const auto is_beside = [&](Literal head) { return graph_.component(head) == graph_.component(literal); };
    if (!stand_in ||
        (literal.is_positive() && !is_acyclic(literal) && std::ranges::any_of(heads, is_beside))) {
      return literal;
    }
    return stand_in->with_sign(literal.is_positive());
  }

  bool is_worth_shifting(solver::Literals heads) const {
    return heads.size() > 1 &&
           std::ranges::any_of(heads,
                               [&](Literal head) { return stand_ins_[head.variable()].has_value(); }) &&
           std::ranges::all_of(heads, [&](Literal head) {
             return is_acyclic(head) || !graph_.needs_minimality_check(graph_.component(head));
           });
  }

  void rewrite(Rule rule) {
    std::vector<Literal> body;
    std::ranges::transform(rule.body, std::back_inserter(body),
                           [&](Literal one) { return replaced(one, rule.head); });
    if (const std::optional<Literal> stand_in =
            rule.is_choice ? stand_ins_[rule.head[0].variable()] : std::nullopt) {
      body.push_back(*stand_in);
      rule.is_choice = false;
    }
    rule.body = body;
    if (!is_worth_shifting(rule.head)) {
      add_folded(rule, result_.program);
      return;
    }
    const Literal applies = result_.program.add_atom();
    add_folded({.head = {&applies, 1}, .body = body, .weights = rule.weights, .bound = rule.bound},
               result_.program);
    for (const Literal head : rule.head) {
      body.assign(1, applies);
      for (const Literal other : rule.head) {
        body.push_back(other == head ? kTrue : replaced(~other, {}));
      }
      add_folded({.head = {&head, 1}, .body = body}, result_.program);
    }
  }

  const GroundProgram& old_;
  grounder::DependencyGraph graph_;
  Fragment result_;
  // By atom.
  std::vector<std::optional<Literal>> stand_ins_;
  std::vector<std::uint32_t> rule_counts_;
  std::vector<Literal> equals_;  // `kTrue` for none
};

}  // namespace

Fragment Fragment::of(const GroundProgram& whole, std::vector<Literal> meanings) {
  Fragment fragment{{.atom_count = whole.atom_count,
                     .rules = whole.rules,
                     .constraints = whole.constraints,
                     .calls = whole.calls,
                     .inputs = whole.inputs},
                    std::move(meanings)};
  // An `#external` atom has the value of its last declaration, unless it has a rule.
  std::vector<bool> is_defined(whole.atom_count);
  is_defined[0] = true;
  for_each_single_rule(whole, [&](const Rule& rule) {
    std::ranges::for_each(rule.head, [&](Literal head) { is_defined[head.variable()] = true; });
  });
  for (const auto& [atom, value, origin] : std::views::reverse(whole.externals)) {
    using enum grounder::ExternalDeclaration::Value;
    if (!is_defined[atom.literal.variable()] && value != kAssumedFalse) {
      fragment.program.rules.add({.is_choice = value == kFree, .head = {&atom.literal, 1}});
    }
    is_defined[atom.literal.variable()] = true;
  }
  return fragment;
}

Literal Fragment::add_input(Literal meaning) {
  meanings.push_back(meaning);
  return program.inputs.emplace_back(grounder::Symbol(), program.add_atom()).literal;
}

Fragment following(const Fragment& fragment, const std::vector<Claim>& claims) {
  return Follower(fragment).run(claims);
}

Guesses::Guesses(const GroundProgram& program) : is_guess(program.atom_count), is_open(program.atom_count) {
  Dependencies graph(program);
  std::ranges::for_each(graph.fragile_atoms, [&](solver::Variable atom) { is_guess[atom] = true; });
  for_each_single_rule(program, [&](const Rule& rule) {
    for (const Literal head : rule.is_choice || rule.head.size() > 1 ? rule.head : solver::Literals()) {
      is_guess[head.variable()] = true;
    }
  });
  std::vector<bool> is_component_open(graph.node_count);
  for (solver::Variable atom = 0; atom < program.atom_count; ++atom) {
    is_component_open[graph.components[atom]] = is_component_open[graph.components[atom]] || is_guess[atom];
  }
  std::ranges::sort(graph.edges, {}, [&](const auto& edge) { return graph.components[edge.first]; });
  for (const auto& [from, to] : graph.edges) {
    if (is_component_open[graph.components[to]]) {
      is_component_open[graph.components[from]] = true;
    }
  }
  for (solver::Variable atom = 0; atom < program.atom_count; ++atom) {
    is_open[atom] = is_component_open[graph.components[atom]];
  }
}

Copier::Copier(GroundProgram& outer, const Fragment& fragment)
    : Copier(outer, [&outer](Literal /*atom*/) { return outer.add_atom(); }) {
  for (std::size_t input = 0; input < fragment.meanings.size(); ++input) {
    images_[fragment.program.inputs[input].literal.variable()] = fragment.meanings[input];
  }
}

Literal Copier::image(Literal literal) {
  if (literal.variable() == 0) {
    return literal;
  }
  const auto [entry, is_new] = images_.try_emplace(literal.variable());
  entry->second = is_new ? first_image_(atom_of(literal)) : entry->second;
  return entry->second.with_sign(literal.is_positive());
}

void Copier::copy(const Rule& rule, Literal violation) {
  head_.assign(rule.head.empty() && violation != kFalse ? 1 : 0, violation);
  body_.clear();
  std::ranges::transform(rule.head, std::back_inserter(head_), [&](Literal one) { return image(one); });
  std::ranges::transform(rule.body, std::back_inserter(body_), [&](Literal one) { return image(one); });
  add_folded({rule.is_choice, head_, body_, rule.weights, rule.bound}, into_);
}

void Copier::copy(grounder::SourceCall call) {
  std::ranges::for_each(call.input_atoms, [&](auto& input) { input.literal = image(input.literal); });
  std::ranges::for_each(call.outputs, [&](auto& output) { output.replacement = image(output.replacement); });
  call.origin = grounder::kNoOrigin;
  into_.calls.push_back(std::move(call));
}

void add_folded(Rule rule, GroundProgram& program) {
  std::vector<Literal> body;
  std::vector<solver::Weight> weights;
  solver::Weight missing = rule.threshold();
  solver::Weight open = 0;
  for (std::size_t position = 0; position < rule.body.size(); ++position) {
    if (rule.body[position] == kTrue) {
      missing -= rule.weight(position);
    } else if (rule.body[position] != kFalse) {
      body.push_back(rule.body[position]);
      open += weights.emplace_back(rule.weight(position));
    }
  }
  if (missing <= 0) {
    program.rules.add({rule.is_choice, rule.head});
  } else if (missing == open) {
    program.rules.add({rule.is_choice, rule.head, body});
  } else if (missing < open) {
    program.rules.add({false, rule.head, body, weights, missing});
  }
}

void for_each_single_rule(const GroundProgram& program, const std::function<void(const Rule&)>& visit) {
  for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
    const Rule rule = program.rules[index];
    if (!rule.is_choice) {
      visit(rule);
    }
    for (const Literal& head : rule.is_choice ? rule.head : solver::Literals()) {
      visit({.is_choice = true, .head = {&head, 1}, .body = rule.body, .origin = rule.origin});
    }
  }
}

}  // namespace hexane::analysis::comparing
