#include "grounder/instantiate/rule_writer.hpp"

#include <algorithm>
#include <utility>

namespace hexane::grounder {

void RuleWriter::write_simplified(const std::vector<Literal>& head, std::vector<Literal> body) {
  std::erase(body, kTrue);
  if (std::ranges::count(body, kFalse) == 0 && std::ranges::count(head, kTrue) == 0) {
    write(head, body);
  }
}

Literal RuleWriter::negation(Literal literal) {
  if (literal.is_positive() || literal == kFalse) {
    return ~literal;
  }
  const auto [entry, is_new] = absent_.try_emplace(literal.variable());
  if (is_new) {
    entry->second = add_atom();
    // It serves all statements, so it belongs to none.
    add({.head = {&entry->second, 1}, .body = {&literal, 1}});
  }
  return ~entry->second;
}

Literal RuleWriter::with_sign(ast::Sign sign, Literal literal) {
  if (sign == ast::Sign::kNotNot) {
    return literal.is_positive() ? negation(~literal) : literal;
  }
  return sign == ast::Sign::kNot ? negation(literal) : literal;
}

Literal RuleWriter::conjunction(std::vector<Literal> literals) {
  if (std::ranges::count(literals, kFalse) > 0) {
    return kFalse;
  }
  std::erase(literals, kTrue);
  if (literals.size() <= 1) {
    return literals.empty() ? kTrue : literals[0];
  }
  const Literal atom = add_atom();
  write({&atom, 1}, literals);
  return atom;
}

Literal RuleWriter::disjunction(std::vector<Literal> literals) {
  if (std::ranges::count(literals, kTrue) > 0) {
    return kTrue;
  }
  std::erase(literals, kFalse);
  if (literals.size() <= 1) {
    return literals.empty() ? kFalse : literals[0];
  }
  const Literal atom = add_atom();
  for (const Literal& literal : literals) {
    write({&atom, 1}, {&literal, 1});
  }
  return atom;
}

Literal RuleWriter::at_least(Weight bound, const std::vector<WeightedLiteral>& terms) {
  std::vector<Literal> literals;
  std::vector<Weight> weights;
  Weight total = 0;
  for (const auto& [literal, weight] : terms) {
    if (literal == kTrue) {
      bound -= weight;
    } else if (literal != kFalse) {
      assert(weight > 0);
      literals.push_back(literal);
      weights.push_back(weight);
      total += weight;
    }
  }
  if (bound <= 0 || bound > total) {
    return kTrue.with_sign(bound <= 0);
  }
  const Weight lightest = std::ranges::min(weights);
  if (total - lightest < bound) {
    return conjunction(std::move(literals));
  }
  const Literal atom = add_atom();
  add({.head = {&atom, 1}, .body = literals, .weights = weights, .bound = bound, .origin = origin_});
  return atom;
}

void RuleWriter::take_back_to(Mark mark) {
  if (mark.rules >= flushed_) {
    program_.rules.keep_first(static_cast<std::uint32_t>(mark.rules - flushed_));
    if (std::exchange(program_.atom_count, mark.atoms) > mark.atoms) {
      std::erase_if(absent_, [&](const auto& entry) { return entry.second.variable() >= mark.atoms; });
    }
  }
}

void RuleWriter::flush() {
  if (consumer_) {
    consumer_(program_.rules);
    flushed_ += program_.rules.size();
    program_.rules.clear();
  }
}

}  // namespace hexane::grounder
