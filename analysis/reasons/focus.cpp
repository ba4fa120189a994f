#include "analysis/reasons/focus.hpp"

#include <algorithm>

namespace hexane::analysis {

using grounder::GroundProgram;
using grounder::Literal;
using grounder::Rule;
using solver::Variable;

namespace {

/// Works in sweeps over the rules, which need no index and so no memory. The grounder emits most rules after
/// those they depend on, so few sweeps are enough, or else it gives up.
class Focuser {
 public:
  Focuser(const GroundProgram& program, const std::vector<Variable>& fragile_atoms)
      : program_(program),
        fragile_atoms_(fragile_atoms),
        is_derivable_(program.atom_count),
        is_in_part_(program.atom_count),
        has_rule_(program.rules.size()) {}

  bool find_part(const std::vector<Variable>& inputs) {
    constexpr std::size_t kMaxSweeps = 40;
    std::ranges::for_each(inputs, [&](Variable input) { is_in_part_[input] = true; });
    is_derivable_[0] = is_in_part_[0] = true;
    std::ranges::for_each(program_.externals,
                          [&](const auto& one) { is_derivable_[one.atom.literal.variable()] = true; });
    for (const grounder::SourceCall& call : program_.calls) {
      std::ranges::for_each(call.outputs,
                            [&](const auto& one) { is_derivable_[one.replacement.variable()] = true; });
    }
    for (std::size_t sweep = 0; sweep < kMaxSweeps && 2 * part_size_ <= program_.rules.size(); ++sweep) {
      has_changed_ = false;
      sweep_forwards();
      sweep_backwards();
      if (!has_changed_) {
        return true;
      }
    }
    return false;
  }

  GroundProgram copy_part() const {
    GroundProgram part{.locations = program_.locations};
    std::vector<Literal> images(program_.atom_count, grounder::kFalse);
    for (Variable atom = 0; atom < program_.atom_count; ++atom) {
      if (is_in_part_[atom]) {
        images[atom] = atom == 0 ? grounder::kTrue : part.add_atom();
      }
    }
    const auto image = [&](Literal literal) {
      return images[literal.variable()].with_sign(literal.is_positive());
    };
    for (std::uint32_t index = 0; index < program_.rules.size(); ++index) {
      if (has_rule_[index]) {
        Rule rule = program_.rules[index];
        std::vector<Literal> head;
        std::vector<Literal> body;
        std::ranges::transform(rule.head, std::back_inserter(head), image);
        std::ranges::transform(rule.body, std::back_inserter(body), image);
        std::erase(head, grounder::kFalse);  // the other atoms of a choice
        rule.head = head;
        rule.body = body;
        part.rules.add(rule);
      }
    }
    std::ranges::for_each(program_.inputs, [&](const auto& input) {
      part.inputs.push_back({input.name, image(input.literal)});
    });
    for (grounder::ExternalDeclaration external : program_.externals) {
      if (external.atom.literal = image(external.atom.literal); external.atom.literal != grounder::kFalse) {
        part.externals.push_back(external);
      }
    }
    for (const grounder::SourceCall& call : program_.calls) {
      if (is_called(call)) {
        grounder::SourceCall& copy = part.calls.emplace_back(call);
        std::ranges::for_each(copy.outputs, [&](auto& one) { one.replacement = image(one.replacement); });
        std::ranges::for_each(copy.input_atoms, [&](auto& one) { one.literal = image(one.literal); });
      }
    }
    return part;
  }

 private:
  void mark(std::vector<bool>& marks, Literal atom) {
    has_changed_ = has_changed_ || !marks[atom.variable()];
    marks[atom.variable()] = true;
  }

  bool is_in_part(Literal atom) const { return is_in_part_[atom.variable()]; }

  bool is_called(const grounder::SourceCall& call) const {
    return std::ranges::any_of(call.outputs, [&](const auto& one) { return is_in_part(one.replacement); });
  }

  bool may_apply(const Rule& rule) const {
    grounder::Weight sum = 0;
    for (std::size_t position = 0; position < rule.body.size(); ++position) {
      const Literal literal = rule.body[position];
      sum += !literal.is_positive() || is_derivable_[literal.variable()] ? rule.weight(position) : 0;
    }
    return sum >= rule.threshold();
  }

  void sweep_forwards() {
    for (const grounder::NamedLiteral& input : program_.inputs) {
      if (is_in_part(input.literal)) {
        mark(is_derivable_, input.literal);
      }
    }
    for (std::uint32_t index = 0; index < program_.rules.size(); ++index) {
      if (const Rule rule = program_.rules[index]; !rule.head.empty() && may_apply(rule)) {
        std::ranges::for_each(rule.head, [&](Literal head) { mark(is_derivable_, head); });
      }
    }
  }

  void sweep_backwards() {
    const auto take = [&](Literal atom) { mark(is_in_part_, atom); };
    for (const Variable atom : fragile_atoms_) {
      take(is_derivable_[atom] ? Literal::positive(atom) : grounder::kTrue);
    }
    for (std::uint32_t index = program_.rules.size(); index-- > 0;) {
      const Rule rule = program_.rules[index];
      if (!has_rule_[index] &&
          (rule.head.empty() ? may_apply(rule) : std::ranges::any_of(rule.head, [&](Literal head) {
            return is_in_part(head);
          }))) {
        has_rule_[index] = true;
        ++part_size_;
        std::ranges::for_each(rule.body, take);
        std::ranges::for_each(rule.is_choice ? grounder::Literals() : rule.head, take);
      }
    }
    for (const grounder::SourceCall& call : program_.calls) {
      if (is_called(call)) {
        std::ranges::for_each(call.outputs, [&](const auto& one) { take(one.replacement); });
        std::ranges::for_each(call.input_atoms, [&](const auto& one) { take(one.literal); });
      }
    }
  }

  const GroundProgram& program_;
  const std::vector<Variable>& fragile_atoms_;
  std::vector<bool> is_derivable_;  // by atom
  std::vector<bool> is_in_part_;    // by atom
  std::vector<bool> has_rule_;      // by rule: whether the part has it
  std::size_t part_size_ = 0;
  bool has_changed_ = false;
};

}  // namespace

std::optional<GroundProgram> focus_on(const std::vector<Variable>& inputs, const GroundProgram& program,
                                      const std::vector<Variable>& fragile_atoms) {
  Focuser focuser(program, fragile_atoms);
  return program.constraints.empty() && focuser.find_part(inputs) ? std::optional(focuser.copy_part())
                                                                  : std::nullopt;
}

std::vector<std::vector<Variable>> slice_inputs(const GroundProgram& program, const Relevance& relevance,
                                                const solver::Techniques& techniques) {
  constexpr std::size_t kFewestRules = 200'000;
  constexpr std::size_t kSlices = 5;
  std::vector<std::pair<std::uint32_t, Variable>> inputs;
  for (const grounder::NamedLiteral& input : program.inputs) {
    if (program.rules.size() >= techniques.threshold(kFewestRules, 0) && input.literal != grounder::kFalse) {
      inputs.emplace_back(relevance.parts[input.literal.variable()], input.literal.variable());
    }
  }
  std::ranges::sort(inputs);
  std::vector<std::vector<Variable>> slices;
  for (std::size_t next = 0; next < inputs.size(); ++next) {
    if (next == 0 ||
        (inputs[next].first != inputs[next - 1].first && kSlices * slices.back().size() >= inputs.size())) {
      slices.emplace_back();
    }
    slices.back().push_back(inputs[next].second);
    if (2 * slices.back().size() > inputs.size()) {
      return {};
    }
  }
  return slices;
}

}  // namespace hexane::analysis
