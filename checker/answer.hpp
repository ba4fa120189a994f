#pragma once

#include <algorithm>
#include <iterator>
#include <map>
#include <vector>

#include "checker/program.hpp"

namespace hexane::checker {

/// A set of atoms that is said to be an answer set.
class Answer {
 public:
  Answer(const Program& program, const Literals& atoms)
      : program_(program), is_true_(program.atoms.variable_count()) {
    is_true_[variable_of(kTrue)] = true;
    std::ranges::for_each(atoms, [&](Literal atom) { is_true_[variable_of(atom)] = true; });
  }

  bool satisfies_rules() const {
    return std::ranges::all_of(program_.rules, [&](const Rule& rule) {
      return rule.is_choice || !has_true_body(rule) ||
             std::ranges::any_of(rule.head, [&](Literal atom) { return holds(atom); });
    });
  }

  // Takes away the nodes that no edge enters, for as long as there are any.
  bool has_cycle_of_edges() const {
    std::map<std::int64_t, std::vector<std::int64_t>> successors;
    std::map<std::int64_t, std::size_t> entering;
    for (const auto& [from, to, condition] : program_.edges) {
      if (std::ranges::all_of(condition, [&](Literal literal) { return holds(literal); })) {
        successors[from].push_back(to);
        entering.try_emplace(from);
        ++entering[to];
      }
    }
    std::vector<std::int64_t> taken;
    for (const auto& [node, count] : entering)
      if (count == 0) taken.push_back(node);
    for (std::size_t next = 0; next < taken.size(); ++next) {
      for (const std::int64_t node : successors[taken[next]])
        if (--entering[node] == 0) taken.push_back(node);
    }
    return taken.size() < entering.size();
  }

  Number cost(std::size_t level) const {
    Number sum = 0;
    for (const auto& [literal, weight] : program_.costs[level]) sum += holds(literal) ? weight : 0;
    return sum;
  }

  /// A program whose answer sets are the proper subsets that satisfy the reduct. If it has none, and these
  /// atoms satisfy the rules, they are an answer set.
  Program smaller_models() const {
    Program smaller{.atoms = program_.atoms};
    for (const Rule& rule : program_.rules) {
      if (!has_true_body(rule)) continue;
      const Rule whole = reduced(rule);
      if (!rule.is_choice) {
        smaller.rules.push_back(whole);
        continue;
      }
      for (const Literal chosen : whole.head)
        smaller.rules.push_back({false, {chosen}, whole.body, whole.weights, whole.bound});
    }
    Literals atoms;
    for (Literal atom = 2; variable_of(atom) < is_true_.size(); atom += 2)
      if (holds(atom)) atoms.push_back(atom);
    smaller.rules.push_back({.is_choice = true, .head = atoms});
    smaller.rules.push_back({.body = atoms, .bound = std::ssize(atoms)});
    return smaller;
  }

 private:
  bool holds(Literal literal) const { return is_true_[variable_of(literal)] == is_positive(literal); }
  bool has_true_body(const Rule& rule) const {
    Number sum = 0;
    for (std::size_t i = 0; i < rule.body.size(); ++i) sum += holds(rule.body[i]) ? rule.weight(i) : 0;
    return sum >= rule.bound;
  }

  // Keeps the true atoms of the head and the body. A true negative literal lowers the bound.
  Rule reduced(const Rule& rule) const {
    Rule result{.bound = rule.bound};
    std::ranges::copy_if(rule.head, std::back_inserter(result.head),
                         [&](Literal atom) { return holds(atom); });
    for (std::size_t i = 0; i < rule.body.size(); ++i) {
      if (holds(rule.body[i]) && !is_positive(rule.body[i])) {
        result.bound -= rule.weight(i);
      } else if (holds(rule.body[i])) {
        result.body.push_back(rule.body[i]);
        if (!rule.weights.empty()) result.weights.push_back(rule.weights[i]);
      }
    }
    return result;
  }

  const Program& program_;
  std::vector<bool> is_true_;  // by variable
};

}  // namespace hexane::checker
