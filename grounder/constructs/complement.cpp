#include "grounder/constructs/complement.hpp"

#include <utility>

namespace hexane::grounder {

Literal Complement::of(Literal literal) {
  RuleWriter& writer = database_.writer();
  // No subset loses an `#external` atom, and a twin would put it in a head, which cancels its declaration.
  if (!saturates_ || !literal.is_positive() || literal == kTrue || database_.is_given(literal)) {
    return writer.negation(literal);
  }
  if (const auto found = known_.find(literal.variable()); found != known_.end()) {
    return found->second;
  }
  const Database::Bodies* bodies = database_.definition_of(literal);
  if (bodies == nullptr) {
    return known_[literal.variable()] = twin_of(literal);
  }
  // A subset may keep an auxiliary atom whose bodies it has lost, so the twins must be those of the bodies.
  std::vector<Literal> all_fail;
  for (std::vector<Literal> body : *bodies) {
    for (Literal& part : body) {
      part = of(part);
    }
    all_fail.push_back(writer.disjunction(std::move(body)));
  }
  return known_[literal.variable()] = writer.conjunction(std::move(all_fail));
}

Literal Complement::twin_of(Literal atom) {
  RuleWriter& writer = database_.writer();
  if (formula_ == kFalse) {
    formula_ = writer.add_atom();
  }
  const Literal twin = writer.add_atom();
  writer.write_simplified({twin}, {~atom});
  writer.write_simplified({twin}, {formula_});
  writer.write_simplified({atom, twin}, {writer.with_sign(ast::Sign::kNotNot, formula_)});
  return twin;
}

Literal Complement::close(Literal formula) {
  if (formula_ == kFalse) {
    return formula;
  }
  database_.writer().write_simplified({formula_}, {formula});
  return formula_;
}

}  // namespace hexane::grounder
