#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "grounder/integers/atom.hpp"
#include "grounder/integers/kind.hpp"
#include "grounder/theory/aspif.hpp"

namespace hexane::grounder::theory {
namespace {

class StatementWriter {
 public:
  StatementWriter(const GroundProgram& program, solver::Variable first_free, const SymbolTable& symbols)
      : symbols_(symbols), conditions_(conditions_of_indicators(program, symbols)), next_atom_(first_free) {}

  /// Each gets a head of its own, since a reader takes an atom without a rule for one in a body.
  void write_constraint(Symbol atom, Literal condition) {
    const bool is_directive = integers::syntax_of(name_of(TheoryAtom::of(atom, symbols_).name))->place ==
                              ast::Theory::Place::kDirective;
    write(atom, is_directive ? 0 : derived_from(condition));
  }

  void write_declared(const Extension& atoms) {
    const bool are_directives =
        symbols_.text(atoms.signature.name).starts_with(theory_predicates::kDirective);
    for (Row row = 0; row < atoms.size; ++row) {
      const Literal literal = atoms.literal(row);
      write(atoms.arguments(row)[0],
            literal == kTrue && !are_directives ? derived_from(kTrue) : literal.variable());
    }
  }

  std::string take() { return std::move(text_); }

 private:
  std::string_view name_of(Symbol term) const { return symbols_.text(symbols_.name(term)); }

  static std::string list_of(Literal condition) {
    return condition == kTrue
               ? "0"
               : fmt::format("1 {}{}", condition.is_positive() ? "" : "-", condition.variable());
  }

  solver::Variable derived_from(Literal condition) {
    text_ += fmt::format("1 0 1 {} 0 {}\n", next_atom_, list_of(condition));
    return next_atom_++;
  }

  void write(Symbol whole, solver::Variable atom) {
    const TheoryAtom parts = TheoryAtom::of(whole, symbols_);
    std::vector<std::size_t> elements;
    for (const auto& [terms, indicator] : parts.elements) {
      std::vector<std::size_t> numbers{terms.size()};
      std::ranges::for_each(terms, [&](Symbol one) { numbers.push_back(term(one)); });
      text_ += fmt::format("9 4 {} {} {}\n", element_count_, fmt::join(numbers, " "),
                           list_of(indicator.is_none() ? kTrue : conditions_.at(indicator)));
      elements.push_back(element_count_++);
    }
    elements.insert(elements.begin(), {term(parts.name), elements.size()});
    if (!parts.comparison.empty()) {
      elements.insert(elements.end(), {word(std::string(parts.comparison)), term(parts.bound)});
    }
    text_ += fmt::format("9 {} {} {}\n", parts.comparison.empty() ? 5 : 6, atom, fmt::join(elements, " "));
  }

  std::size_t word(const std::string& text) {
    const auto [entry, is_new] = words_.try_emplace(text, term_count_);
    if (is_new) {
      text_ += fmt::format("9 1 {} {} {}\n", term_count_++, text.size(), text);
    }
    return entry->second;
  }

  // A term may be too deep for a recursion.
  std::size_t term(Symbol whole) {
    for (std::vector open{whole}; !open.empty();) {
      const Symbol next = open.back();
      const Symbol positive = next.is_atomic() && next.is_negated() ? next.negated() : Symbol();
      const Tuple parts = positive.is_none() ? symbols_.arguments(next) : Tuple(&positive, 1);
      const std::size_t size = open.size();
      std::ranges::copy_if(parts, std::back_inserter(open),
                           [&](Symbol part) { return !terms_.contains(part); });
      if (open.size() == size) {
        open.pop_back();
        if (!terms_.contains(next)) {
          terms_[next] = define(next, parts, !positive.is_none());
        }
      }
    }
    return terms_.at(whole);
  }

  std::size_t define(Symbol term, Tuple parts, bool is_negation) {
    if (term.is_integer()) {
      text_ += fmt::format("9 0 {} {}\n", term_count_, symbols_.value(term));
      return term_count_++;
    }
    constexpr std::array<std::string_view, 3> kBrackets{"", "{}", "[]"};
    const auto* brackets =
        term.is_atomic() && !is_negation ? std::ranges::find(kBrackets, name_of(term)) : kBrackets.end();
    if (parts.empty() && brackets == kBrackets.end()) {
      return word(symbols_.to_string(term));
    }
    std::vector<std::int64_t> numbers{
        brackets == kBrackets.end()
            ? static_cast<std::int64_t>(word(is_negation ? "-" : std::string(name_of(term))))
            : kBrackets.begin() - brackets - 1,
        std::ssize(parts)};
    std::ranges::for_each(
        parts, [&](Symbol part) { numbers.push_back(static_cast<std::int64_t>(terms_.at(part))); });
    text_ += fmt::format("9 2 {} {}\n", term_count_, fmt::join(numbers, " "));
    return term_count_++;
  }

  const SymbolTable& symbols_;
  std::map<Symbol, Literal> conditions_;
  solver::Variable next_atom_;
  std::string text_;
  std::map<Symbol, std::size_t> terms_;
  std::map<std::string, std::size_t> words_;
  std::size_t term_count_ = 0;
  std::size_t element_count_ = 0;
};

}  // namespace

std::map<Symbol, Literal> conditions_of_indicators(const GroundProgram& program, const SymbolTable& symbols) {
  std::map<Symbol, Literal> conditions;
  for (const Constraint& constraint : program.constraints) {
    if (constraint.kind == integer_kind() && !is_written_atom(constraint, symbols)) {
      const integers::Atom atom = integers::Atom::of(constraint.atom, symbols);
      conditions[atom.variable] = constraint.condition.with_sign(atom.number == 1);
    }
  }
  return conditions;
}

bool is_written_atom(const Constraint& constraint, const SymbolTable& symbols) {
  return constraint.kind == integer_kind() &&
         !symbols.text(symbols.name(symbols.arguments(constraint.atom)[0])).starts_with('#');
}

bool is_declared(const Extension& atoms, const SymbolTable& symbols) {
  const std::string_view name = symbols.text(atoms.signature.name);
  return name.starts_with(theory_predicates::kDeclared) || name.starts_with(theory_predicates::kDirective);
}

std::set<Literal> declared_atoms(const GroundProgram& program, const SymbolTable& symbols) {
  std::set<Literal> literals;
  for (const Extension& atoms : program.extensions) {
    if (is_declared(atoms, symbols)) {
      literals.insert(atoms.literals.begin(), atoms.literals.end());
    }
  }
  return literals;
}

std::string aspif_statements(const GroundProgram& program, solver::Variable first_free,
                             const SymbolTable& symbols) {
  StatementWriter writer(program, first_free, symbols);
  for (const Constraint& constraint : program.constraints) {
    if (is_written_atom(constraint, symbols)) {
      writer.write_constraint(constraint.atom, constraint.condition);
    }
  }
  for (const Extension& atoms : program.extensions) {
    if (is_declared(atoms, symbols)) {
      writer.write_declared(atoms);
    }
  }
  return writer.take();
}

}  // namespace hexane::grounder::theory
