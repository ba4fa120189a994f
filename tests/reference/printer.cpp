#include "tests/reference/printer.hpp"

#include <fmt/format.h>

#include <array>
#include <string_view>
#include <vector>

namespace hexane::reference {
namespace {

std::string text(const Term& term);
std::string text(const Literal& literal);
std::string text(const ConditionalLiteral& conditional);
std::string text(const AggregateElement& element);

template <typename Item>
std::string joined(const std::vector<Item>& items, std::string_view separator) {
  std::vector<std::string> texts;
  for (const Item& item : items) {
    texts.push_back(text(item));
  }
  return fmt::format("{}", fmt::join(texts, separator));
}

// An optional part, whose prefix is left out with it.
std::string prefixed(const std::string& prefix, const std::string& part) {
  return part.empty() ? "" : prefix + part;
}

std::string text(Sign sign) {
  constexpr std::array kTexts{"", "not ", "not not "};
  return kTexts.at(static_cast<std::size_t>(sign));
}

std::string text(Relation relation) {
  constexpr std::array kTexts{"=", "!=", "<", "<=", ">", ">="};
  return kTexts.at(static_cast<std::size_t>(relation));
}

std::string text(AggregateFunction function) {
  constexpr std::array kTexts{"", "#count", "#sum", "#sum+", "#min", "#max"};
  return kTexts.at(static_cast<std::size_t>(function));
}

std::string text(Source source) {
  constexpr std::array kTexts{"&id", "&neg", "&even", "&count", "&diff", "&reach"};
  return kTexts.at(static_cast<std::size_t>(source));
}

std::string operand_text(const Term& term) {
  const std::string plain = text(term);
  const bool needs_parentheses = term.kind == Term::Kind::kUnary || term.kind == Term::Kind::kBinary ||
                                 term.kind == Term::Kind::kInterval || plain.starts_with('-');
  return needs_parentheses ? "(" + plain + ")" : plain;
}

std::string application_text(const std::string& name, const std::vector<Term>& arguments) {
  if (name.empty()) {
    return fmt::format("({}{})", joined(arguments, ","), arguments.size() == 1 ? "," : "");
  }
  if (arguments.size() == 1 && arguments.front().kind == Term::Kind::kPool) {
    return name + text(arguments.front());
  }
  return arguments.empty() ? name : fmt::format("{}({})", name, joined(arguments, ","));
}

std::string text(const Term& term) {
  switch (term.kind) {
    case Term::Kind::kValue:
      return to_text(term.value);
    case Term::Kind::kVariable:
      return term.name;
    case Term::Kind::kFunction:
      return application_text(term.name, term.arguments);
    case Term::Kind::kUnary:
      return term.name + operand_text(term.arguments[0]) + (term.name == "|" ? "|" : "");
    case Term::Kind::kBinary:
      return operand_text(term.arguments[0]) + term.name + operand_text(term.arguments[1]);
    case Term::Kind::kInterval:
      return operand_text(term.arguments[0]) + ".." + operand_text(term.arguments[1]);
    case Term::Kind::kPool:
      break;
  }
  return fmt::format("({})", joined(term.arguments, ";"));
}

std::string text(const Literal& literal) {
  if (const auto* atom = std::get_if<Atom>(&literal.content)) {
    return text(literal.sign) + to_text(*atom);
  }
  if (const auto* comparison = std::get_if<Comparison>(&literal.content)) {
    return fmt::format("{}{} {} {}", text(literal.sign), text(comparison->left), text(comparison->relation),
                       text(comparison->right));
  }
  return text(literal.sign) + (std::get<bool>(literal.content) ? "#true" : "#false");
}

std::string text(const ConditionalLiteral& conditional) {
  return text(conditional.literal) + prefixed(" : ", joined(conditional.condition, ", "));
}

std::string text(const AggregateElement& element) {
  std::string result = joined(element.tuple, ",");
  if (element.literal) {
    result += element.tuple.empty() ? "" : " : ";
    result += text(*element.literal);
  }
  return result + prefixed(" : ", joined(element.condition, ", "));
}

std::string text(const Aggregate& aggregate) {
  std::string result = text(aggregate.sign);
  if (aggregate.left) {
    result += fmt::format("{} {} ", text(aggregate.left->bound), text(aggregate.left->relation));
  }
  result += fmt::format("{}{{ {} }}", text(aggregate.function), joined(aggregate.elements, "; "));
  if (aggregate.right) {
    result += fmt::format(" {} {}", text(aggregate.right->relation), text(aggregate.right->bound));
  }
  return result;
}

std::string query_text(const ExternalAtom& external) {
  std::vector<std::string> literals;
  for (const Term& atom : external.outputs) {
    literals.push_back((external.query->signs[literals.size()] ? "" : "not ") + text(atom));
  }
  return fmt::format("{}&{}[{},{}]({})", external.negated ? "not " : "",
                     external.source == Source::kBrave ? "brave" : "cautious", external.query->name,
                     fmt::join(external.predicates, ","), fmt::join(literals, ","));
}

std::string text(const ExternalAtom& external) {
  if (external.query) {
    return query_text(external);
  }
  return fmt::format("{}{}[{}{}]({})", external.negated ? "not " : "", text(external.source),
                     fmt::join(external.predicates, ","),
                     external.start ? "," + to_text(*external.start) : "", joined(external.outputs, ","));
}

std::string text(const Body& body) {
  std::string result;
  std::string_view separator;
  for (const BodyItem& item : body) {
    result += separator;
    result += std::visit([](const auto& alternative) { return text(alternative); }, item);
    // A comma would continue the condition.
    separator = std::holds_alternative<ConditionalLiteral>(item) ? "; " : ", ";
  }
  return result;
}

std::string text(const Disjunction& disjunction) {
  return joined(disjunction.elements, " " + disjunction.separator + " ");
}

std::string text(const Rule& rule) {
  const std::string head = std::visit([](const auto& alternative) { return text(alternative); }, rule.head);
  if (head.empty()) {
    return fmt::format(":- {}.", text(rule.body));
  }
  return fmt::format("{}{}.", head, prefixed(" :- ", text(rule.body)));
}

std::string cost_text(const WeakConstraint& weak) {
  return fmt::format("{}@{}{}", text(weak.weight), text(weak.priority),
                     prefixed(",", joined(weak.terms, ",")));
}

std::string text(const WeakConstraint& weak) {
  return fmt::format(":~ {}. [{}]", text(weak.body), cost_text(weak));
}

std::string text(const Optimize& optimize) {
  std::vector<std::string> elements;
  for (const WeakConstraint& element : optimize.elements) {
    elements.push_back(cost_text(element) + prefixed(" : ", text(element.body)));
  }
  return fmt::format("{}{{ {} }}.", optimize.maximize ? "#maximize" : "#minimize", fmt::join(elements, "; "));
}

std::string text(const ShowSignature& show) {
  if (show.predicate.empty()) {
    return "#show.";
  }
  return fmt::format("#show {}{}/{}.", show.classically_negated ? "-" : "", show.predicate, show.arity);
}

std::string text(const ShowTerm& show) {
  return fmt::format("#show {}{}.", text(show.term), prefixed(" : ", text(show.body)));
}

std::string text(const ExternalDeclaration& declaration) {
  constexpr std::array kValueTexts{"", " [true]", " [free]"};
  return fmt::format("#external {}{}.{}", to_text(declaration.atom), prefixed(" : ", text(declaration.body)),
                     kValueTexts.at(static_cast<std::size_t>(declaration.value)));
}

}  // namespace

std::string to_text(const Atom& atom) {
  return (atom.classically_negated ? "-" : "") + application_text(atom.predicate, atom.arguments);
}

std::string to_text(const Program& program) {
  std::string result;
  for (const Statement& statement : program.statements) {
    result += std::visit([](const auto& alternative) { return text(alternative); }, statement);
    result += '\n';
  }
  return result;
}

}  // namespace hexane::reference
