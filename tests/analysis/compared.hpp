// Pairs of random programs, and what brute force says of them.
#pragma once

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "tests/reference/answer_sets.hpp"
#include "tests/reference/dice.hpp"
#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"

namespace hexane::tests {

using AtomSets = std::set<reference::AtomSet>;

/// As in `-p/2`.
inline std::string predicate_of(const std::string& atom) {
  int depth = 0;
  int arity = 0;
  bool is_in_string = false;
  for (const char character : atom) {
    is_in_string = is_in_string != (character == '"');
    depth += is_in_string ? 0 : static_cast<int>(character == '(') - static_cast<int>(character == ')');
    arity += !is_in_string && depth == 1 && (character == ',' || (character == '(' && arity == 0)) ? 1 : 0;
  }
  return atom.substr(0, atom.find('(')) + "/" + std::to_string(arity);
}

/// The optimal answer sets with these facts. Unless `shown` is empty, they have only its predicates.
inline AtomSets compared_sets(reference::Program program, const std::vector<reference::Atom>& facts,
                              const std::set<std::string>& shown) {
  for (const reference::Atom& fact : facts) {
    program.statements.emplace_back(reference::Rule{reference::Disjunction{{{{.content = fact}}}}});
  }
  AtomSets sets;
  for (reference::AnswerSet& one : reference::optimal_answer_sets(reference::answer_sets(program))) {
    std::erase_if(one.shown, [&](const std::string& atom) {
      return !shown.empty() && !shown.contains(predicate_of(atom));
    });
    sets.emplace(one.shown.begin(), one.shown.end());
  }
  return sets;
}

/// The program in another order, and mostly with one statement or negative literal changed.
inline reference::Program with_slip(reference::Program program, reference::Dice& dice) {
  std::vector<reference::Statement>& statements = program.statements;
  dice.shuffle(statements);
  const auto place = std::ranges::find_if(statements, [](const auto& one) {
    return std::holds_alternative<reference::Rule>(one) ||
           std::holds_alternative<reference::WeakConstraint>(one);
  });
  const int kind = dice.between(0, 3);
  if (place == statements.end() || kind == 0) {
    return program;
  }
  auto* rule = std::get_if<reference::Rule>(&*place);
  const auto is_negative = [](const reference::BodyItem& item) {
    const auto* literal = std::get_if<reference::Literal>(&item);
    return literal != nullptr && literal->sign != reference::Sign::kPositive;
  };
  if (rule == nullptr || kind == 1 || std::ranges::none_of(rule->body, is_negative)) {
    statements.erase(place);
  } else if (const auto item = std::ranges::find_if(rule->body, is_negative); kind == 2) {
    rule->body.erase(item);
  } else {
    reference::Sign& sign = std::get<reference::Literal>(*item).sign;
    sign = sign == reference::Sign::kNot ? reference::Sign::kNotNot : reference::Sign::kNot;
  }
  return program;
}

}  // namespace hexane::tests
