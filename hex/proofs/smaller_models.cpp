#include "hex/proofs/smaller_models.hpp"

#include <algorithm>
#include <iterator>

namespace hexane::hex {
namespace {

using grounder::Literal;

class Reduct {
 public:
  Reduct(const grounder::GroundProgram& program, const std::vector<solver::Variable>& answer_set)
      : is_true_(program.atom_count), has_rule_(program.atom_count) {
    std::ranges::for_each(answer_set, [&](solver::Variable atom) { is_true_[atom] = true; });
  }

  void add(const grounder::Rule& rule, grounder::RuleList& rules) {
    std::vector<Literal> head;
    std::vector<Literal> body;
    std::vector<grounder::Weight> weights;
    grounder::Weight bound = rule.threshold();
    grounder::Weight reached = 0;
    for (std::size_t i = 0; i < rule.body.size(); ++i) {
      if (holds(rule.body[i]) && rule.body[i].is_positive()) {
        body.push_back(rule.body[i]);
        weights.push_back(rule.weight(i));
        reached += rule.weight(i);
      } else if (holds(rule.body[i])) {
        bound -= rule.weight(i);
      }
    }
    if (reached < bound) {
      return;
    }
    body.resize(bound > 0 ? body.size() : 0);
    weights.resize(rule.weights.empty() ? 0 : body.size());
    std::ranges::copy_if(rule.head, std::back_inserter(head), [&](Literal atom) { return holds(atom); });
    std::ranges::for_each(head, [&](Literal atom) { has_rule_[atom.variable()] = true; });
    if (!rule.is_choice) {
      rules.add({.head = head, .body = body, .weights = weights, .bound = weights.empty() ? 0 : bound});
      return;
    }
    std::ranges::for_each(head, [&](const Literal& atom) { rules.add({.head = {&atom, 1}, .body = body}); });
  }

  bool has_rule(solver::Variable atom) const { return has_rule_[atom]; }

 private:
  bool holds(Literal literal) const { return is_true_[literal.variable()] == literal.is_positive(); }

  std::vector<bool> is_true_;
  std::vector<bool> has_rule_;
};

}  // namespace

grounder::GroundProgram smaller_models(const grounder::GroundProgram& program,
                                       const std::vector<solver::Variable>& answer_set) {
  grounder::GroundProgram smaller{.atom_count = program.atom_count,
                                  .numbers_in_file = program.numbers_in_file};
  Reduct reduct(program, answer_set);
  for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
    reduct.add(program.rules[index], smaller.rules);
  }
  std::vector<Literal> atoms;
  for (const solver::Variable variable : answer_set) {
    const Literal atom = Literal::positive(variable);
    if (!reduct.has_rule(variable)) {
      smaller.rules.add({.head = {&atom, 1}});  // it is external
    }
    // An atom that the reader has made up stays what its rules say.
    if (program.number_in_aspif(variable) != 0) {
      atoms.push_back(atom);
    }
  }
  if (!atoms.empty()) {
    smaller.rules.add({.is_choice = true, .head = atoms});
  }
  smaller.rules.add({.body = atoms});
  return smaller;
}

}  // namespace hexane::hex
