#include "grounder/completion/clark.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <iterator>
#include <map>
#include <span>
#include <utility>

#include "solver/support/interrupt.hpp"

namespace hexane::grounder {

namespace {

/// Shifting a head takes quadratic space, so wider ones count their true atoms instead.
constexpr std::size_t kMaxShiftedHead = 8;
/// The same for a head that an earlier rule had too, since all such rules become one.
constexpr std::size_t kMaxShiftedRepeatedHead = 2;

class CompletionBuilder {
 public:
  CompletionBuilder(const GroundProgram& program, const std::vector<bool>& is_fact,
                    const DependencyGraph& graph, Tracing tracing, const solver::Techniques& techniques)
      : program_(program),
        is_fact_(is_fact),
        graph_(graph),
        has_labels_(tracing == Tracing::kLabels),
        techniques_(techniques),
        max_shifted_head_(techniques.threshold(kMaxShiftedHead, 1)),
        problem_(result_.problem),
        atoms_(program.atom_count) {
    problem_.first_signs.resize(program.atom_count, false);
  }

  ClarkCompletion run(const std::stop_token& stop) && {
    for (std::uint32_t index = 0; index < program_.rules.size(); ++index) {
      for (const Literal head : program_.rules[index].head) {
        ++atoms_[head.variable()].rule_count;
      }
    }
    for (std::uint32_t index = 0; index < program_.rules.size(); ++index) {
      solver::throw_if_stopped(stop);
      add_rule(index);
      if (has_labels_) {
        label_rule(index);
      }
    }
    add_repeated_heads();
    add_atoms_without_rules();
    add_supports();
    return std::move(result_);
  }

 private:
  struct Support {
    Literal literal;
    bool is_optional = false;
  };
  struct AtomState {
    std::uint32_t rule_count = 0;
    bool is_defined = false;
    /// Some support only allows it. Otherwise it is the disjunction of its supports.
    bool has_optional_support = false;
    bool has_counted_support = false;
  };

  void label_rule(std::uint32_t index) {
    CompletionLabels& labels = result_.labels;
    labels.ends_by_rule.emplace_back(problem_.conjunction_outputs.size(), problem_.thresholds.size());
    for (const auto& [atom, support] : std::span(supports_).subspan(labels.supports.size())) {
      labels.supports.push_back({Literal::positive(atom), support.literal, index, support.is_optional});
    }
  }

  Literal conjunction(Literals literals) {
    if (literals.size() <= 1) {
      return literals.empty() ? kTrue : literals[0];
    }
    const Literal output = problem_.add_variable(true);
    problem_.add_conjunction(output, literals);
    return output;
  }

  void define_body(Literal output, const Rule& rule) {
    if (rule.weights.empty()) {
      problem_.add_conjunction(output, rule.body);
      return;
    }
    solver::Problem::Threshold& threshold = problem_.thresholds.emplace_back();
    threshold = {.output = output, .bound = rule.bound};
    for (std::size_t i = 0; i < rule.body.size(); ++i) {
      threshold.terms.push_back({rule.body[i], rule.weights[i]});
    }
  }

  Literal body_of(const Rule& rule) {
    const Literal body = rule.weights.empty() ? conjunction(rule.body) : problem_.add_variable(true);
    if (!rule.weights.empty()) {
      define_body(body, rule);
    }
    return body;
  }

  void add_rule(std::uint32_t index) {
    const Rule rule = program_.rules[index];
    assert(std::ranges::all_of(rule.head, [](Literal atom) { return atom.is_positive() && atom != kTrue; }));
    assert(std::ranges::all_of(rule.weights, [](Weight weight) { return weight > 0; }));
    if (rule.is_choice) {
      const Literal body = body_of(rule);
      std::ranges::for_each(rule.head, [&](Literal head) { add_support(head, body, true); });
      add_loop_supports(index, body);
    } else if (std::ranges::any_of(rule.head, [&](Literal head) { return is_fact_[head.variable()]; })) {
      return;
    } else if (rule.head.empty()) {
      define_body(kFalse, rule);
    } else if (rule.head.size() == 1 && atoms_[rule.head[0].variable()].rule_count == 1) {
      define_body(rule.head[0], rule);
      atoms_[rule.head[0].variable()].is_defined = true;
      add_loop_supports(index, rule.head[0]);
    } else {
      const Literal body = body_of(rule);
      add_disjunction(rule.head, body);
      add_loop_supports(index, body);
    }
  }

  template <typename Predicate>
  Literal body_without(Literal body, Literals head, const Predicate& is_excluded) {
    scratch_.assign(1, body);
    for (const Literal atom : head) {
      if (is_excluded(atom)) {
        scratch_.push_back(~atom);
      }
    }
    return conjunction(scratch_);
  }

  /// Null if the head is better shifted.
  std::vector<Literal>* bodies_of_repeated(Literals head) {
    if (!techniques_.shared_heads || has_labels_ ||
        head.size() <= techniques_.threshold(kMaxShiftedRepeatedHead, 1)) {
      return nullptr;
    }
    const auto [entry, is_new] = bodies_by_head_.try_emplace({head.begin(), head.end()});
    return is_new && head.size() <= max_shifted_head_ ? nullptr : &entry->second;
  }

  // A disjunction supports an atom only if its other atoms are false.
  void add_disjunction(Literals head, Literal body) {
    if (std::vector<Literal>* bodies = bodies_of_repeated(head)) {
      bodies->push_back(body);
      return;
    }
    require_some_atom(head, body);
    if (head.size() > max_shifted_head_) {
      add_counted_supports(head, body);
      return;
    }
    for (const Literal atom : head) {
      add_support(atom, body_without(body, head, [&](Literal other) { return other != atom; }), false);
    }
  }

  void require_some_atom(Literals head, Literal body) {
    if (head.size() != 1) {
      scratch_.assign(1, body);
      std::ranges::transform(head, std::back_inserter(scratch_), std::bit_not<>());
      problem_.add_nogood(scratch_);
    }
  }

  void add_counted_supports(Literals head, Literal body) {
    const Literal several = problem_.add_variable(false);
    solver::Problem::Threshold& count = problem_.thresholds.emplace_back();
    count = {.output = several, .bound = 2};
    std::ranges::transform(head, std::back_inserter(count.terms),
                           [](Literal atom) { return WeightedLiteral{atom}; });
    const Literal alone = conjunction(std::array{body, ~several});
    std::ranges::for_each(head, [&](Literal atom) {
      add_support(atom, alone, true);
      atoms_[atom.variable()].has_counted_support = true;
    });
  }

  // The rules with one head are like one rule with the disjunction of their bodies.
  void add_repeated_heads() {
    for (auto& [head, bodies] : std::exchange(bodies_by_head_, {})) {
      if (bodies.size() > 1) {
        techniques_.note_act(&solver::Techniques::shared_heads);
      }
      if (!bodies.empty()) {
        std::ranges::transform(bodies, bodies.begin(), std::bit_not<>());
        const Literal some_body = ~conjunction(bodies);
        require_some_atom(head, some_body);
        note_unusual(kTrue);
        add_counted_supports(head, some_body);
      }
    }
  }

  void note_unusual(Literal atom) {
    result_.unusual_nogoods.emplace_back(problem_.conjunction_inputs.size() - 1, atom);
  }

  void add_support(Literal atom, Literal support, bool is_optional) {
    supports_.emplace_back(atom.variable(), Support{support, is_optional});
    atoms_[atom.variable()].has_optional_support |= is_optional;
  }

  void add_loop_supports(std::uint32_t index, Literal body) {
    const Rule rule = program_.rules[index];
    components_.clear();
    for (const Literal head : rule.head) {
      if (graph_.component(head) != DependencyGraph::kAcyclic) {
        components_.push_back(graph_.component(head));
      }
    }
    std::ranges::sort(components_);
    components_.erase(std::ranges::unique(components_).begin(), components_.end());
    for (const DependencyGraph::Component component : components_) {
      const auto is_elsewhere = [&](Literal head) { return graph_.component(head) != component; };
      const Literal applies = rule.is_choice ? body : body_without(body, rule.head, is_elsewhere);
      result_.loop_supports.push_back({index, component, applies});
    }
  }

  void add_atoms_without_rules() {
    const auto set_free = [&](Literal atom) { atoms_[atom.variable()].is_defined = true; };
    for (const NamedLiteral& input : program_.inputs) {
      set_free(input.literal);
    }
    for (const SourceCall& call : program_.calls) {
      for (const SourceCall::Output& output : call.outputs) {
        set_free(output.replacement);
      }
    }
    // Of several declarations, the last counts.
    for (auto external = program_.externals.rbegin(); external != program_.externals.rend(); ++external) {
      const Literal atom = external->atom.literal;
      if (const AtomState& state = atoms_[atom.variable()]; state.rule_count == 0 && !state.is_defined) {
        set_free(atom);
        if (external->value != ExternalDeclaration::Value::kFree) {
          problem_.add_nogood({atom.with_sign(external->value == ExternalDeclaration::Value::kAssumedFalse)});
        }
      }
    }
  }

  void add_supports() {
    const solver::JaggedArray<Support> supports(program_.atom_count, std::exchange(supports_, {}));
    for (solver::Variable variable = 1; variable < program_.atom_count; ++variable) {
      const Literal atom = Literal::positive(variable);
      if (has_labels_) {
        result_.labels.ends_by_atom.push_back(problem_.conjunction_inputs.size());
      }
      if (is_fact_[variable]) {
        problem_.add_nogood({~atom});
      }
      if (is_fact_[variable] || atoms_[variable].is_defined) {
        continue;
      }
      add_supports_of(atom, supports[variable]);
    }
  }

  void add_supports_of(Literal atom, std::span<const Support> supports) {
    const AtomState& state = atoms_[atom.variable()];
    const auto add_nogood = [&](Literals nogood, Literal about) {
      problem_.add_nogood(nogood);
      if (state.has_counted_support) {
        note_unusual(about);
      }
    };
    scratch_.clear();
    for (const auto [support, is_optional] : supports) {
      scratch_.push_back(~support);
      if (state.has_optional_support && !is_optional) {
        add_nogood(std::array{support, ~atom}, kTrue);
      }
    }
    if (state.has_optional_support) {
      scratch_.push_back(atom);
      add_nogood(scratch_, atom);
    } else {
      problem_.add_conjunction(~atom, scratch_);
    }
  }

  const GroundProgram& program_;
  const std::vector<bool>& is_fact_;
  const DependencyGraph& graph_;
  bool has_labels_;
  const solver::Techniques& techniques_;
  std::size_t max_shifted_head_;
  std::map<std::vector<Literal>, std::vector<Literal>> bodies_by_head_;
  ClarkCompletion result_;
  solver::Problem& problem_;
  std::vector<AtomState> atoms_;
  std::vector<std::pair<std::uint32_t, Support>> supports_;
  std::vector<Literal> scratch_;
  std::vector<DependencyGraph::Component> components_;
};

}  // namespace

std::vector<bool> find_facts(const GroundProgram& program) {
  std::vector<bool> is_fact(program.atom_count);
  for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
    if (const Rule rule = program.rules[index];
        !rule.is_choice && rule.head.size() == 1 && rule.body.empty()) {
      is_fact[rule.head[0].variable()] = true;
    }
  }
  return is_fact;
}

ClarkCompletion clark_completion(const GroundProgram& program, const std::vector<bool>& is_fact,
                                 const DependencyGraph& graph, Tracing tracing,
                                 const solver::Options& options) {
  return CompletionBuilder(program, is_fact, graph, tracing, options.techniques).run(options.stop);
}

}  // namespace hexane::grounder
