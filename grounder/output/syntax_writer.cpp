#include "grounder/output/syntax_writer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <iterator>

#include "grounder/rewrite/pools.hpp"
#include "grounder/rewrite/variables.hpp"

namespace hexane::grounder {

std::string_view spelling(ast::Sign sign) {
  return std::array{"", "not ", "not not "}[static_cast<std::size_t>(sign)];
}

std::string_view spelling(Comparison comparison) {
  return std::array{"=", "!=", "<", "<=", ">", ">="}[static_cast<std::size_t>(comparison)];
}

std::string SyntaxWriter::value(Symbol symbol) const {
  return symbol.is_none() ? "(1/0)" : context_.symbols.to_string(symbol);  // still undefined
}

std::string SyntaxWriter::terms(std::span<const ast::Term> list, std::string_view separator) {
  return joined(list, separator, [&](const ast::Term& item) { return term(item); });
}

std::string SyntaxWriter::operation(const ast::Term& term) {
  const std::string second = term.arguments.size() == 2 ? this->term(term.arguments[1]) : "";
  return fmt::format("({})", describe_operation(term.operation, this->term(term.arguments[0]), second));
}

std::string SyntaxWriter::term(const ast::Term& term) {
  using enum ast::Term::Kind;
  switch (term.kind) {
    case kValue:
      return value(constants_.in_term(term.value, term.location));
    case kVariable:
      return std::string(context_.symbols.text(term.name));
    case kAnonymous:
      return "_";
    case kOperation:
      return operation(term);
    case kInterval:
      return fmt::format("({})", terms(term.arguments, ".."));
    case kPool:
      return fmt::format("({})", terms(term.arguments, ";"));
    case kCall:
      return fmt::format("@{}({})", context_.symbols.text(term.name), terms(term.arguments));
    case kFunction:
      break;
  }
  const std::string_view name = context_.symbols.text(term.name);
  if (term.arguments.empty() && !name.empty()) {
    return std::string(name);
  }
  return fmt::format("{}({}{})", name, terms(term.arguments),
                     name.empty() && term.arguments.size() == 1 ? "," : "");
}

std::string SyntaxWriter::atom(const ast::Term& atom) {
  using enum ast::Term::Kind;
  if (atom.kind == kValue) {
    const Symbol symbol = constants_.in_atom(atom.value, atom.location);
    return symbol.is_none() ? fmt::format("undefined{}", value(symbol)) : value(symbol);
  }
  if (atom.kind == kOperation) {
    const std::string inner = this->atom(atom.arguments[0]);
    return inner.starts_with('-') ? inner.substr(1) : "-" + inner;
  }
  if (atom.kind != kPool) {
    return term(atom);
  }
  // The alternatives share their name, and only its arguments can be pooled.
  std::string name;
  const std::string arguments = joined(atom.arguments, ";", [&](const ast::Term& alternative) {
    const std::string text = this->atom(alternative);
    name = text.substr(0, text.find('('));
    return name == text ? "" : text.substr(name.size() + 1, text.size() - name.size() - 2);
  });
  return fmt::format("{}({})", name, arguments);
}

std::string SyntaxWriter::literal(const ast::Literal& literal) {
  if (literal.is_atom()) {
    return fmt::format("{}{}", spelling(literal.sign), atom(literal.terms[0]));
  }
  return terms(literal.terms, fmt::format(" {} ", spelling(literal.comparison)));
}

std::string SyntaxWriter::external(const ast::ExternalAtom& atom, const std::vector<bool>& is_predicate) {
  std::size_t position = 0;
  const std::string inputs = joined(atom.inputs, ",", [&](const ast::Term& input) {
    return is_predicate[position++] && input.value.is_constant() ? value(input.value) : term(input);
  });
  const std::string tags = joined(atom.properties, ", ", [&](const ast::Property& tag) {
    return tag.name + joined(tag.arguments, "", [&](Symbol argument) { return " " + value(argument); });
  });
  return fmt::format("{}&{}[{}]({}){}", spelling(atom.sign), context_.symbols.text(atom.source), inputs,
                     terms(atom.outputs), tags.empty() ? "" : "<" + tags + ">");
}

std::string SyntaxWriter::element(const ast::Element& element, bool has_tuple) {
  std::vector<std::string> parts;
  if (has_tuple) {
    parts.push_back(terms(element.tuple));
  }
  if (element.literal) {
    parts.push_back(literal(*element.literal));
  }
  if (!element.condition.empty() || !element.literal) {
    parts.push_back(
        element.condition.empty() ? "#true" : joined(element.condition, ", ", [&](const ast::Literal& part) {
          return literal(part);
        }));
  }
  return fmt::format("{}", fmt::join(parts, " : "));
}

std::string SyntaxWriter::aggregate(const ast::Aggregate& aggregate) {
  constexpr std::array kNames{"", "#count ", "#sum ", "#sum+ ", "#min ", "#max "};
  std::string text(spelling(aggregate.sign));
  if (aggregate.guards.size() == 2) {
    text += fmt::format("{} {} ", term(aggregate.guards[0].bound),
                        spelling(mirrored(aggregate.guards[0].comparison)));
  }
  text += fmt::format("{}{{ {} }}", kNames[static_cast<std::size_t>(aggregate.function)],
                      joined(aggregate.elements, "; ", [&](const ast::Element& one) {
                        return element(one, aggregate.function != ast::Aggregate::Function::kSet);
                      }));
  if (!aggregate.guards.empty()) {
    text += fmt::format(" {} {}", spelling(aggregate.guards.back().comparison),
                        term(aggregate.guards.back().bound));
  }
  return text;
}

std::string SyntaxWriter::head(const ast::Statement& statement) {
  return statement.aggregate
             ? aggregate(*statement.aggregate)
             : joined(statement.head, "; ", [&](const ast::Element& one) { return element(one, false); });
}

std::string SyntaxWriter::body(const ast::Body& body, const WriteExternal& write_external) {
  std::vector<std::string> parts;
  std::ranges::for_each(body.literals, [&](const ast::Literal& part) { parts.push_back(literal(part)); });
  std::ranges::for_each(body.aggregates,
                        [&](const ast::Aggregate& part) { parts.push_back(aggregate(part)); });
  std::ranges::transform(body.externals, std::back_inserter(parts), write_external);
  for (const ast::Element& part : body.conditionals) {
    parts.push_back(element(part, false) + (part.condition.empty() ? " : #true" : ""));
  }
  return parts.empty() ? "#true"
                       : fmt::format("{}", fmt::join(parts, body.conditionals.empty() ? ", " : "; "));
}

std::string SyntaxWriter::weighted_tuple(const ast::Statement& statement) {
  std::string text = terms(std::span(statement.terms).first(2), "@");
  std::ranges::for_each(std::span(statement.terms).subspan(2),
                        [&](const ast::Term& item) { text += "," + term(item); });
  if (statement.kind == ast::Statement::Kind::kDlvWeak) {
    text += fmt::format(",\"each instance\",{}", ++dlv_weak_constraints_);
    for (const auto& [name, location] : Variables::global_in(statement)) {
      text += fmt::format(",{}", context_.symbols.text(name));
    }
  }
  return text;
}

std::string SyntaxWriter::statement(const ast::Statement& statement, const WriteExternal& write_external) {
  using enum ast::Statement::Kind;
  const std::string first = head(statement);
  const std::string rest = body(statement.body, write_external);
  switch (statement.kind) {
    case kWeak:
    case kDlvWeak:
      return fmt::format(":~ {}. [{}]", rest, weighted_tuple(statement));
    case kShow:
      return fmt::format("#show {}{} : {}.", first, terms(statement.terms), rest);
    case kExternal:
      return fmt::format("#external {} : {}. [{}]", first, rest, terms(statement.terms));
    case kHeuristic:
      return fmt::format("#heuristic {} : {}. [{}]", first, rest, weighted_tuple(statement));
    case kOtherConstraint: {
      std::vector<std::string> tuples;
      for (const ast::Statement& one :
           expand_pools(ast::Statement{.terms = statement.terms}, context_.stop)) {
        tuples.push_back(terms(one.terms[0].arguments));
      }
      return fmt::format("{} ({}) : {}.", context_.symbols.text(statement.terms[0].name),
                         fmt::join(tuples, ";"), rest);
    }
    case kProject:
      return fmt::format("#project {} : {}.", first, rest);
    default:
      return statement.body.is_empty() && !first.empty()
                 ? first + "."
                 : fmt::format("{}{}:- {}.", first, first.empty() ? "" : " ", rest);
  }
}

}  // namespace hexane::grounder
