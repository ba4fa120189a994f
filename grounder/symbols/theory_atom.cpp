#include "grounder/symbols/theory_atom.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <set>

namespace hexane::grounder {
namespace {

/// Deeper parts are plain terms that a variable has brought in.
constexpr int kDeepestOperator = 2000;

bool is_operation(Symbol term, const SymbolTable& symbols) {
  return term.is_function() && is_theory_operator(symbols.text(symbols.name(term)));
}

std::string text_at_depth(Symbol term, int depth, const SymbolTable& symbols) {
  const std::string_view name = term.is_atomic() ? symbols.text(symbols.name(term)) : "";
  if (!term.is_function() || depth > kDeepestOperator) {
    std::string text;
    symbols.print(text, term);
    return text;
  }
  const Tuple arguments = symbols.arguments(term);
  std::vector<std::string> parts;
  for (const Symbol argument : arguments) {
    std::string& part = parts.emplace_back(text_at_depth(argument, depth + 1, symbols));
    // A program may give the operators any order, so only a sum of plain terms goes without brackets.
    const bool is_compound = is_operation(argument, symbols) && symbols.arguments(argument).size() == 2;
    if (is_operation(term, symbols) &&
        (is_compound || part.starts_with('-') || is_operation(argument, symbols))) {
      part.insert(0, "(").append(")");
    }
  }
  if (is_operation(term, symbols)) {
    const std::string_view blank = name == "*" || name == ".." || name == "@" || name == "/" ? "" : " ";
    return parts.size() == 1 ? fmt::format("{}{}{}", name, name == "not" ? " " : "", parts[0])
                             : fmt::format("{}", fmt::join(parts, fmt::format("{0}{1}{0}", blank, name)));
  }
  if (name == "{}" || name == "[]") {
    return fmt::format("{}{}{}", name[0], fmt::join(parts, ","), name[1]);
  }
  return fmt::format("{}{}({}{})", term.is_negated() ? "-" : "", name, fmt::join(parts, ","),
                     name.empty() && parts.size() == 1 ? "," : "");
}

TheoryAtom of_parts(Tuple parts, const SymbolTable& symbols) {
  const bool has_guard = parts[2].is_function();
  return {parts[0], TheoryAtom::elements_of(parts[1], symbols),
          has_guard ? symbols.text(symbols.name(parts[2])) : "",
          has_guard ? symbols.arguments(parts[2])[0] : Symbol()};
}

std::string text_of_parts(Tuple arguments, const SymbolTable& symbols,
                          const std::function<std::string(Symbol)>& condition_of) {
  const TheoryAtom parts = of_parts(arguments, symbols);
  std::vector<std::string> elements;
  for (const auto& [terms, indicator] : parts.elements) {
    std::vector<std::string> texts;
    std::ranges::for_each(terms, [&](Symbol term) { texts.push_back(theory_term_text(term, symbols)); });
    const std::string condition = indicator.is_none() || !condition_of ? "" : condition_of(indicator);
    elements.push_back(fmt::format("{}{}{}", fmt::join(texts, ", "),
                                   condition.empty() && !texts.empty() ? "" : " : ", condition));
  }
  // In a rule without values for its variables, something else stands for the elements.
  if (const Symbol list = arguments[1]; symbols.name(list) != kEmptyName) {
    elements = {symbols.to_string(list)};
  }
  return fmt::format("&{} {{ {}{}}}{}", symbols.to_string(parts.name), fmt::join(elements, "; "),
                     elements.empty() ? "" : " ",
                     parts.comparison.empty()
                         ? ""
                         : fmt::format(" {} {}", parts.comparison, theory_term_text(parts.bound, symbols)));
}

}  // namespace

TheoryAtom TheoryAtom::of(Symbol atom, const SymbolTable& symbols) {
  return of_parts(symbols.arguments(atom), symbols);
}

std::vector<TheoryAtom::Element> TheoryAtom::elements_of(Symbol list, const SymbolTable& symbols) {
  const Tuple all = symbols.arguments(list);
  std::vector<Element> elements;
  std::set<Symbol> seen;
  for (const Symbol element : all) {
    if (all.size() == 1 || seen.insert(element).second) {
      const bool is_conditional = symbols.name(element) != kEmptyName;
      const Tuple terms = symbols.arguments(is_conditional ? symbols.arguments(element)[0] : element);
      elements.push_back(
          {{terms.begin(), terms.end()}, is_conditional ? symbols.arguments(element)[1] : Symbol()});
    }
  }
  return elements;
}

Symbol TheoryAtom::list_of(std::vector<Symbol> elements, SymbolTable& symbols) {
  std::ranges::sort(elements, [&](Symbol a, Symbol b) { return std::is_lt(symbols.compare(a, b)); });
  return symbols.function(kEmptyName, elements);
}

Symbol TheoryAtom::make(Symbol name, Symbol list, std::string_view comparison, Symbol bound,
                        SymbolTable& symbols) {
  const Symbol guard = symbols.function(symbols.intern(comparison), {&bound, comparison.empty() ? 0U : 1U});
  return symbols.function(symbols.intern(kFunction), std::array{name, list, guard});
}

std::string theory_term_text(Symbol term, const SymbolTable& symbols) {
  return text_at_depth(term, 0, symbols);
}

std::string theory_atom_text(Symbol atom, const SymbolTable& symbols,
                             const std::function<std::string(Symbol)>& condition_of) {
  return text_of_parts(symbols.arguments(atom), symbols, condition_of);
}

std::optional<std::string> theory_atom_text(Name name, Tuple arguments, const SymbolTable& symbols) {
  const std::string_view head = symbols.text(name);
  if (!head.starts_with(TheoryAtom::kFunction) ||
      (head == TheoryAtom::kFunction ? arguments.size() != 3 : is_theory_operator(head))) {
    return std::nullopt;
  }
  if (std::ranges::any_of(arguments, &Symbol::is_none)) {
    return "a theory atom";
  }
  return arguments.size() == 1 ? symbols.to_string(arguments[0]) : text_of_parts(arguments, symbols, {});
}

}  // namespace hexane::grounder
