#pragma once

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>
#include <vector>

#include "checker/conjunctions.hpp"
#include "checker/program.hpp"

namespace hexane::checker {

/// What the rules say about every answer set: an atom is true if a rule derives it, and false if none can.
class Completion {
 public:
  /// Adds that to `conjunctions` and `database`.
  Completion(const Program& program, Conjunctions& conjunctions, Database& database)
      : program_(program),
        conjunctions_(conjunctions),
        database_(database),
        rules_of_(program.atoms.variable_count()),
        is_in_set_(rules_of_.size()),
        seen_in_(program.rules.size()) {
    while (database.variable_count() < rules_of_.size()) database.add_variable();
    std::vector<bool> is_fact(rules_of_.size());
    for (const Rule& rule : program.rules) {
      if (!rule.is_choice && rule.head.empty() && rule.weights.empty()) {
        bodies_.push_back(kFalse);
        conjunctions.add(kFalse, rule.body);
        continue;
      }
      for (const Literal atom : rule.head)
        rules_of_[variable_of(atom)].push_back(static_cast<std::uint32_t>(bodies_.size()));
      bodies_.push_back(define_body(rule));
      if (!rule.is_choice && rule.head.size() != 1) {
        Literals violated{bodies_.back()};
        std::ranges::transform(rule.head, std::back_inserter(violated), opposite);
        conjunctions.add(kFalse, std::move(violated));
      } else if (!rule.is_choice && bodies_.back() == kTrue) {
        is_fact[variable_of(rule.head[0])] = true;
      }
    }
    for (Literal atom = 2; variable_of(atom) < rules_of_.size(); atom += 2) add_supports(atom, is_fact);
    for (const Edge& edge : program.edges) edge_conditions_.push_back(conjunctions.define(edge.condition));
  }

  /// A literal that says that the weights of the true terms reach the bound. The inequality for its being
  /// true gets the number `step`, and the one for its being false the next.
  Literal define_sum(Terms terms, Number bound, Step step) {
    std::ranges::sort(terms);
    const auto body = sums_.find({bound, terms});
    if (body != sums_.end()) {
      database_.forget(body->second.step);
      database_.forget(body->second.step + 1);
    }
    const Literal literal = body == sums_.end() ? database_.add_variable() : body->second.literal;
    add_inequalities(literal, std::move(terms), bound, step);
    return literal;
  }

  Literal condition_of(std::size_t edge) const { return edge_conditions_[edge]; }

  /// Whether no rule can derive one of the atoms without the others, given what the database's trial
  /// assumes. No answer set then has any of them. The trial may end up with a conflict.
  bool is_unfounded(const Literals& atoms) {
    ++set_count_;
    std::ranges::for_each(atoms, [&](Literal atom) { is_in_set_[variable_of(atom)] = true; });
    std::vector<std::uint32_t> doubtful;
    for (const Literal atom : atoms) {
      for (const std::uint32_t index : rules_of_[variable_of(atom)])
        if (std::exchange(seen_in_[index], set_count_) != set_count_ && !is_blocked(index))
          doubtful.push_back(index);
    }
    const bool holds =
        doubtful.empty() || !database_.propagate() || std::ranges::all_of(doubtful, [&](std::uint32_t index) {
          return is_blocked(index) || fails_to_apply(index);
        });
    std::ranges::for_each(atoms, [&](Literal atom) { is_in_set_[variable_of(atom)] = false; });
    return holds;
  }

 private:
  /// The supports of a wider head would take quadratic space, so they say only that the body is true.
  static constexpr std::size_t kWidestShiftedHead = 8;

  struct Sum {
    Literal literal;
    Step step;
  };

  Literal define_body(const Rule& rule) {
    if (rule.bound <= 0 || rule.weights.empty())
      return rule.bound <= 0 ? kTrue : conjunctions_.define(rule.body);
    Terms terms;
    Number total = 0;
    for (std::size_t i = 0; i < rule.body.size(); ++i) {
      terms.push_back({rule.body[i], rule.weights[i]});
      total += rule.weights[i];
    }
    std::ranges::sort(terms);
    const auto [entry, is_new] = sums_.try_emplace({rule.bound, terms});
    if (is_new) {
      const bool needs_all = total - std::ranges::min(rule.weights) < rule.bound;
      entry->second = {needs_all ? conjunctions_.define(rule.body) : database_.add_variable(),
                       -2 * std::ssize(sums_)};
      add_inequalities(entry->second.literal, std::move(terms), rule.bound, entry->second.step);
    }
    return entry->second.literal;
  }

  // In each, the literal weighs just enough to make room for all terms when it has the other value.
  void add_inequalities(Literal literal, Terms terms, Number bound, Step step) {
    Number least = 0;
    Number most = 0;
    Terms negated;
    for (const Term& term : terms) {
      (term.weight < 0 ? least : most) += term.weight;
      negated.push_back({term.literal, -term.weight});
    }
    negated.push_back({literal, std::max<Number>(bound - least, 0)});
    database_.add_inequality(std::move(negated), -least, step);
    terms.push_back({opposite(literal), std::max<Number>(most - bound + 1, 0)});
    database_.add_inequality(std::move(terms), most, step + 1);
  }

  // A disjunction supports an atom only if its other atoms are false.
  void add_supports(Literal atom, const std::vector<bool>& is_fact) {
    Literals unsupported;
    Literals forcing;
    for (const std::uint32_t index : rules_of_[variable_of(atom)]) {
      const Rule& rule = program_.rules[index];
      const auto is_other_fact = [&](Literal other) { return other != atom && is_fact[variable_of(other)]; };
      if (!rule.is_choice && std::ranges::any_of(rule.head, is_other_fact)) continue;
      Literal support = bodies_[index];
      if (!rule.is_choice && rule.head.size() <= kWidestShiftedHead) {
        Literals shifted{support};
        std::ranges::transform(rule.head, std::back_inserter(shifted), opposite);
        shifted.erase(std::ranges::find(shifted.begin() + 1, shifted.end(), opposite(atom)));
        forcing.push_back(support = conjunctions_.define(std::move(shifted)));
      }
      unsupported.push_back(opposite(support));
    }
    if (forcing.size() == unsupported.size()) {
      conjunctions_.add(opposite(atom), std::move(unsupported));
      return;
    }
    std::ranges::for_each(forcing,
                          [&](Literal support) { conjunctions_.add(kFalse, {support, opposite(atom)}); });
    unsupported.push_back(atom);
    conjunctions_.add(kFalse, std::move(unsupported));
  }

  bool is_in_set(Literal literal) const { return is_positive(literal) && is_in_set_[variable_of(literal)]; }
  // The body is false, or needs the set, or another atom satisfies the head.
  bool is_blocked(std::uint32_t index) const {
    if (database_.is_false(bodies_[index])) return true;
    const Rule& rule = program_.rules[index];
    Number within_reach = 0;
    for (std::size_t i = 0; i < rule.body.size(); ++i)
      within_reach += is_in_set(rule.body[i]) || database_.is_false(rule.body[i]) ? 0 : rule.weight(i);
    const auto satisfies = [&](Literal atom) { return !is_in_set(atom) && database_.is_true(atom); };
    return within_reach < rule.bound || (!rule.is_choice && std::ranges::any_of(rule.head, satisfies));
  }

  // A true body, with a head that only the set can satisfy, leads to a conflict.
  bool fails_to_apply(std::uint32_t index) {
    const Rule& rule = program_.rules[index];
    const std::size_t mark = database_.mark();
    const auto rule_out = [&](Literal atom) { return is_in_set(atom) || database_.assume(opposite(atom)); };
    const bool applies = database_.assume(bodies_[index]) &&
                         (rule.is_choice || std::ranges::all_of(rule.head, rule_out)) &&
                         database_.propagate();
    database_.undo(mark);
    return !applies;
  }

  const Program& program_;
  Conjunctions& conjunctions_;
  Database& database_;
  Literals bodies_;                                   // by rule
  std::vector<std::vector<std::uint32_t>> rules_of_;  // by the variable in their head
  std::map<std::pair<Number, Terms>, Sum> sums_;      // the weight bodies
  Literals edge_conditions_;
  std::vector<bool> is_in_set_;         // by variable
  std::vector<std::uint64_t> seen_in_;  // by rule: the last set that has had a look at it
  std::uint64_t set_count_ = 0;
};

}  // namespace hexane::checker
