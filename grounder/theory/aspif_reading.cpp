#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>

#include "grounder/integers/atom.hpp"
#include "grounder/integers/kind.hpp"
#include "grounder/syntax/lexer.hpp"
#include "grounder/theory/aspif.hpp"
#include "grounder/theory/operators.hpp"

namespace hexane::grounder::theory {

std::int64_t AspifTheoryReader::number(std::string_view what) {
  return scanner_.integer(what, 0, std::numeric_limits<std::int32_t>::max());
}

const AspifTheoryReader::Term& AspifTheoryReader::known_term() {
  const Scanner before = scanner_;
  const auto found = terms_.find(number("the number of a term"));
  if (found == terms_.end()) {
    before.fail("the number of a term that an earlier line has defined");
  }
  return found->second;
}

void AspifTheoryReader::statement(Location location) {
  const Scanner before = scanner_;
  const std::int64_t type = scanner_.integer("the kind of a theory statement", 0, 6);
  if (type == 3) {
    before.fail("the kind of a theory statement, which cannot be 3");
  }
  if (type >= 5) {
    atom(type == 6, location);
    return;
  }
  const std::int64_t id = number("the number of a term or an element");
  if (type == 4) {
    Element element;
    for (std::int64_t left = number("the length of a list"); left > 0; --left) {
      element.terms.push_back(known_term());
    }
    element.condition = writer_.conjunction(literals_.read_list());
    elements_[id] = std::move(element);
  } else if (type == 0) {
    const Symbol value = symbols_.integer(
        scanner_.integer("a number", std::numeric_limits<Weight>::min(), std::numeric_limits<Weight>::max()));
    terms_[id] = {value, value, value};
  } else {
    terms_[id] = type == 1 ? symbolic_term() : compound_term();
  }
}

AspifTheoryReader::Term AspifTheoryReader::symbolic_term() {
  const std::int64_t size = number("the length of a name");
  if (!scanner_.rest().starts_with(' ') || std::ssize(scanner_.rest()) <= size) {
    scanner_.fail(fmt::format("a blank and a name of {} bytes", size));
  }
  const Scanner before = scanner_;
  const std::string_view text = scanner_.take(static_cast<std::size_t>(size) + 1).substr(1);
  Symbol term = Symbol::constant(symbols_.intern(text));
  if (text.size() > 1 && text.starts_with('"') && text.ends_with('"')) {
    term = Symbol::string(symbols_.intern(unquote(text)));
  } else if (text == "#inf" || text == "#sup") {
    term = text == "#inf" ? Symbol::infimum() : Symbol::supremum();
  } else if (!is_identifier(text) && (!is_theory_operator(text) || text == TheoryAtom::kConditional)) {
    before.fail("a name, a string or an operator");
  }
  return {term, term, term};
}

AspifTheoryReader::Term AspifTheoryReader::compound_term() {
  Scanner ahead = scanner_;
  const std::int64_t brackets =
      ahead.integer("a term, or -1, -2 or -3 for brackets", -3, std::numeric_limits<std::int32_t>::max());
  const Scanner before = scanner_;
  Symbol head;
  if (brackets < 0) {
    scanner_ = ahead;
    head = Symbol::constant(
        symbols_.intern(std::array{"", "{}", "[]"}.at(static_cast<std::size_t>(-brackets - 1))));
  } else if (head = known_term().written; !head.is_constant()) {
    before.fail("the number of a name");
  }
  std::array<std::vector<Symbol>, 3> parts;
  for (std::int64_t left = number("the length of a list"); left > 0; --left) {
    const auto [written, with_names, value] = known_term();
    parts[0].push_back(written);
    parts[1].push_back(with_names);
    parts[2].push_back(value);
  }
  const auto applied = [&](const std::vector<Symbol>& arguments) {
    return std::ranges::any_of(arguments, &Symbol::is_none)
               ? Symbol()
               : symbols_.function(symbols_.name(head), arguments);
  };
  const std::string_view name = symbols_.text(symbols_.name(head));
  if (!is_theory_operator(name)) {
    return {applied(parts[0]), applied(parts[2]), applied(parts[2])};
  }
  if (parts[0].empty() || parts[0].size() > 2) {
    before.fail("an operator with one or two operands");
  }
  const std::optional<Operator> operation = arithmetic_of(name, parts[2].size());
  const bool is_defined = operation && std::ranges::none_of(parts[2], &Symbol::is_none);
  const Symbol unchanged = name == "+" && parts[2].size() == 1 ? parts[2][0] : Symbol();
  return {applied(parts[0]), applied(parts[1]),
          is_defined ? evaluate(*operation, parts[2][0], parts[2].back(), symbols_).result : unchanged};
}

void AspifTheoryReader::atom(bool has_guard, Location location) {
  const std::int64_t atom = number("an atom, or 0 for a directive");
  Atom result{.literal = atom == 0 ? kTrue : literals_.atom_numbered(atom),
              .name = known_term().written,
              .location = location};
  for (std::int64_t left = number("the length of a list"); left > 0; --left) {
    const Scanner before = scanner_;
    if (!elements_.contains(result.elements.emplace_back(number("the number of an element")))) {
      before.fail("the number of an element that an earlier line has defined");
    }
  }
  if (has_guard) {
    result.comparison = symbols_.to_string(known_term().written);
    result.bound = known_term();
  }
  if (!result.name.is_atomic() || !is_identifier(symbols_.text(symbols_.name(result.name))) ||
      (has_guard && !is_theory_operator(result.comparison))) {
    throw InputError(location, "a theory atom needs a name, and its guard an operator");
  }
  atoms_.push_back(std::move(result));
}

void AspifTheoryReader::finish(const std::function<bool(Literal)>& is_in_a_head) {
  for (const Atom& atom : atoms_) {
    program_.locations.push_back(atom.location);
    const std::string_view name = atom.name.is_constant() ? symbols_.text(symbols_.name(atom.name)) : "";
    const bool is_in_head = atom.literal == kTrue || is_in_a_head(atom.literal);
    integers::syntax_of(name) == nullptr ? add_declared(atom) : add_built_in(atom, name, is_in_head);
    if (!is_in_head) {
      program_.externals.push_back({{{}, atom.literal}, ExternalDeclaration::Value::kFree});
    }
  }
}

void AspifTheoryReader::add_built_in(const Atom& atom, std::string_view name, bool is_in_head) {
  const auto require = [&](bool holds, std::string_view message) {
    if (!holds) {
      throw InputError(atom.location, fmt::format("&{} {}", name, message));
    }
  };
  const integers::Syntax& syntax = *integers::syntax_of(name);
  const std::optional<Comparison> comparison = integers::comparison_of(atom.comparison);
  require(comparison ? static_cast<std::size_t>(*comparison) < syntax.comparisons
                     : syntax.comparisons == 0 && atom.comparison.empty(),
          "has an unknown operator after its braces, or lacks one");
  require(syntax.place == ast::Theory::Place::kAny ||
              (syntax.place == ast::Theory::Place::kHead ? is_in_head : atom.literal == kTrue),
          "cannot stand in this place");
  require(!comparison || !atom.bound.with_names.is_none(), "has undefined arithmetic");
  std::vector<Symbol> elements;
  for (const std::int64_t id : atom.elements) {
    std::vector<Symbol> terms;
    std::ranges::transform(elements_.at(id).terms, std::back_inserter(terms), &Term::with_names);
    require(elements_.at(id).condition == kTrue, "has an element whose condition is no fact");
    require(std::ranges::none_of(terms, &Symbol::is_none), "has undefined arithmetic");
    elements.push_back(symbols_.function(kEmptyName, terms));
  }
  const Symbol list = symbols_.function(kEmptyName, elements);
  const auto add = [&](std::string_view text, Literal condition) {
    add_constraint({integer_kind(), TheoryAtom::make(atom.name, list, text, atom.bound.with_names, symbols_),
                    condition, static_cast<Origin>(program_.locations.size() - 1)},
                   program_, symbols_);
  };
  add(atom.comparison, atom.literal);
  if (!is_in_head && comparison) {
    add(integers::kComparisons.at(static_cast<std::size_t>(opposite(*comparison))), ~atom.literal);
  }
}

void AspifTheoryReader::add_declared(const Atom& atom) {
  std::vector<Symbol> elements;
  for (const std::int64_t id : atom.elements) {
    std::vector<Symbol> terms;
    std::ranges::transform(elements_.at(id).terms, std::back_inserter(terms), &Term::written);
    elements.push_back(symbols_.function(kEmptyName, terms));
    if (const Literal condition = elements_.at(id).condition; condition != kTrue) {
      elements.back() =
          conditional_element(elements.back(),
                              std::array{symbols_.integer(id), symbols_.integer(atom.location.file),
                                         symbols_.integer(atoms_.front().location.offset)},
                              condition, kNoOrigin, program_, symbols_);
    }
  }
  const std::string_view stem =
      atom.literal == kTrue ? theory_predicates::kDirective : theory_predicates::kDeclared;
  const auto [entry, is_new] = extensions_.try_emplace(stem, program_.extensions.size());
  if (is_new) {
    program_.extensions.push_back({.signature = {symbols_.invent(std::string(stem)), 1}});
  }
  Extension& atoms = program_.extensions[entry->second];
  atoms.cells.push_back(TheoryAtom::make(atom.name, symbols_.function(kEmptyName, elements), atom.comparison,
                                         atom.bound.written, symbols_));
  atoms.literals.push_back(atom.literal);
  ++atoms.size;
}

}  // namespace hexane::grounder::theory
