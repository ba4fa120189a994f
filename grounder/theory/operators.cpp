#include "grounder/theory/operators.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "grounder/symbols/theory_atom.hpp"
#include "grounder/syntax/theory_parser.hpp"

namespace hexane::grounder::theory {

using ast::Term;

namespace {

/// Dijkstra's shunting yard, for one flat list.
class OperatorStack {
 public:
  OperatorStack(std::span<const ast::Theory::Operator> operators, Context& context)
      : operators_(operators), context_(context) {}

  Term run(std::vector<Term> parts) && {
    bool follows_operand = false;
    for (Term& part : parts) {
      const bool is_operator = part.value.is_constant() && is_theory_operator(text_of(part));
      if (!is_operator) {
        operands_.push_back(with_operators_applied(std::move(part), operators_, context_));
      } else {
        const ast::Theory::Operator& next = definition_of(part, !follows_operand);
        while (!next.is_unary && !waiting_.empty() &&
               waiting_.back().first->priority + (next.groups_right ? 0U : 1U) >
                   std::uint64_t{next.priority}) {
          apply_last();
        }
        waiting_.emplace_back(&next, part.location);
      }
      follows_operand = !is_operator;
    }
    while (!waiting_.empty()) {
      apply_last();
    }
    return std::move(operands_[0]);
  }

 private:
  std::string_view text_of(const Term& part) const {
    return context_.symbols.text(context_.symbols.name(part.value));
  }

  const ast::Theory::Operator& definition_of(const Term& part, bool is_unary) const {
    const auto found = std::ranges::find_if(operators_, [&](const ast::Theory::Operator& one) {
      return one.name == context_.symbols.name(part.value) && one.is_unary == is_unary;
    });
    if (found == operators_.end()) {
      throw InputError(
          part.location,
          fmt::format("unknown operator: this atom has no '{}' with {}{}", text_of(part),
                      is_unary ? "one operand" : "two operands",
                      text_of(part).size() > 1 ? "; two operators need a blank between them" : ""));
    }
    return *found;
  }

  void apply_last() {
    const auto [definition, location] = waiting_.back();
    waiting_.pop_back();
    const auto first = operands_.end() - (definition->is_unary ? 1 : 2);
    Term term{.kind = Term::Kind::kFunction, .name = definition->name, .location = location};
    std::move(first, operands_.end(), std::back_inserter(term.arguments));
    operands_.erase(first, operands_.end());
    term.height = std::ranges::max_element(term.arguments, {}, &Term::height)->height + 1U;
    if (term.height > std::min(context_.max_term_depth, kMostOperators)) {
      throw InputError(
          location, "this term has too many operators; write a long sum as elements, with ';' between them");
    }
    operands_.push_back(std::move(term));
  }

  static constexpr std::uint32_t kMostOperators = 1000;

  std::span<const ast::Theory::Operator> operators_;
  Context& context_;
  std::vector<Term> operands_;
  std::vector<std::pair<const ast::Theory::Operator*, Location>> waiting_;
};

Term as_arithmetic(Term term, const SymbolTable& symbols) {
  for (Term& argument : term.arguments) {
    argument = as_arithmetic(std::move(argument), symbols);
  }
  const std::string_view name = term.kind == Term::Kind::kFunction ? symbols.text(term.name) : "";
  if (!is_theory_operator(name)) {
    return term;
  }
  if (name == "+" && term.arguments.size() == 1) {
    return std::move(term.arguments[0]);
  }
  const std::optional<Operator> operation = arithmetic_of(name, term.arguments.size());
  if (!operation) {
    throw InputError(term.location, fmt::format("'{}' cannot stand inside the name of a variable", name));
  }
  term.kind = Term::Kind::kOperation;
  term.operation = *operation;
  term.name = kEmptyName;
  return term;
}

}  // namespace

Term with_operators_applied(Term term, std::span<const ast::Theory::Operator> operators, Context& context) {
  if (term.kind == Term::Kind::kFunction && context.symbols.text(term.name) == TheoryParser::kUnparsed) {
    return OperatorStack(operators, context).run(std::move(term.arguments));
  }
  for (Term& argument : term.arguments) {
    argument = with_operators_applied(std::move(argument), operators, context);
  }
  return term;
}

Term with_arithmetic_in_names(Term term, const SymbolTable& symbols) {
  if (term.kind != Term::Kind::kFunction || !is_theory_operator(symbols.text(term.name))) {
    return as_arithmetic(std::move(term), symbols);
  }
  for (Term& operand : term.arguments) {
    operand = with_arithmetic_in_names(std::move(operand), symbols);
  }
  return term;
}

std::optional<Operator> arithmetic_of(std::string_view name, std::size_t operands) {
  if (operands == 1) {
    return name == "-" ? std::optional(Operator::kNegate) : std::nullopt;
  }
  // In the order of `Operator`.
  constexpr std::array<std::string_view, 6> kNames{"+", "-", "*", "/", "\\", "**"};
  const auto* found = std::ranges::find(kNames, name);
  return found == kNames.end() || operands != 2
             ? std::nullopt
             : std::optional(static_cast<Operator>(found - kNames.begin()));
}

}  // namespace hexane::grounder::theory
