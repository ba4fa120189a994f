#include "grounder/totals/formula_trial.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "grounder/ground.hpp"
#include "grounder/integers/atom.hpp"
#include "grounder/integers/kind.hpp"
#include "grounder/syntax/predicates.hpp"

namespace hexane::grounder::totals {
namespace {

class FormulaCheck {
 public:
  explicit FormulaCheck(const SymbolTable& symbols) : symbols_(symbols) {}

  bool is_sound(const integers::Polynomial& sum) {
    return std::ranges::all_of(
        sum, [&](const integers::Product& term) { return term.left.is_none() || is_sound(term.left); });
  }

  /// Whether no two elements can come to the same tuple.
  bool has_distinct_tuples(Symbol list) const {
    std::vector<TheoryAtom::Element> elements = TheoryAtom::elements_of(list, symbols_);
    std::set<std::pair<std::size_t, std::size_t>> with_formula;  // the length of a tuple, and a place in it
    for (const auto& [terms, indicator] : elements) {
      for (std::size_t place = 0; place < terms.size(); ++place) {
        if (const std::string_view name =
                terms[place].is_function() ? symbols_.text(symbols_.name(terms[place])) : "";
            name.starts_with('#') || is_theory_operator(name)) {
          with_formula.emplace(terms.size(), place);
        }
      }
    }
    std::set<std::vector<Symbol>> seen;
    for (auto& [terms, indicator] : elements) {
      for (std::size_t place = 0; place < terms.size(); ++place) {
        terms[place] = with_formula.contains({terms.size(), place}) ? Symbol() : terms[place];
      }
      seen.insert(terms);
    }
    return seen.size() == elements.size();
  }

  /// Of the sum that has the most.
  Weight value_count() const { return value_count_; }

 private:
  bool is_sound(Symbol variable) {
    if (!seen_.insert(variable).second) {
      return true;
    }
    using enum integers::Formula::Kind;
    const std::optional<integers::Formula> formula = integers::Formula::of(variable, symbols_);
    if (!formula || formula->divisor == 0 ||
        !std::ranges::all_of(formula->elements,
                             [&](const auto& element) { return is_sound(element.value); })) {
      return false;
    }
    if (formula->kind != kSum) {
      // The `#max` of nothing is `#inf`, which is no integer.
      return std::ranges::any_of(formula->elements, &Symbol::is_none, &integers::Atom::Element::indicator);
    }
    Weight total = 0;
    Weight divisor = 0;
    Weight subsets = 1;
    for (const integers::Atom::Element& element : formula->elements) {
      const Weight weight = element.value.empty() ? 0 : std::abs(element.value[0].factor);
      total = std::min(total + weight, integers::kLargestNumber);
      divisor = std::gcd(divisor, weight);
      subsets = std::min(subsets * (element.indicator.is_none() ? 1 : 2), integers::kLargestNumber);
    }
    value_count_ = std::max(value_count_, std::min(subsets, total / std::max<Weight>(divisor, 1) + 1));
    return total < integers::kLargestNumber && has_distinct_tuples(symbols_.arguments(variable)[0]);
  }

  const SymbolTable& symbols_;
  std::set<Symbol> seen_;
  Weight value_count_ = 0;
};

/// Adds the statements that derive what `needed` read, and returns those predicates. With a source, that may
/// be any.
std::optional<std::set<Signature>> add_cone(std::vector<ast::Statement>& needed,
                                            std::vector<const ast::Statement*> others,
                                            const SymbolTable& symbols) {
  std::set<Signature> read;
  for (std::size_t next = 0; next < needed.size(); ++next) {
    const bool has_source = !needed[next].body.externals.empty();
    const std::size_t known = read.size();
    for_each_predicate(
        needed[next], symbols,
        [&](Signature predicate, AtomRole /*role*/, const ast::Term& /*atom*/) { read.insert(predicate); });
    std::erase_if(others, [&](const ast::Statement* other) {
      bool is_needed = has_source && other->is_rule();
      if (read.size() > known) {
        for_each_predicate(
            *other, symbols, [&](Signature predicate, AtomRole role, const ast::Term& /*atom*/) {
              is_needed = is_needed || (role == AtomRole::kDerived && read.contains(predicate));
            });
      }
      needed.insert(needed.end(), is_needed ? 1 : 0, *other);
      return is_needed;
    });
    if (has_source) {
      return std::nullopt;
    }
  }
  return read;
}

}  // namespace

bool passes_trial(std::vector<ast::Statement> rewritten, std::vector<const ast::Statement*> others,
                  const ast::Program& program, const FormulaPredicates& predicates, const Database& earlier,
                  const Earlier& known, SourceAccess& sources) {
  Context& context = earlier.context();
  SymbolTable& symbols = context.symbols;
  ast::Program trial{.statements = std::move(rewritten), .constants = program.constants};
  const std::optional<std::set<Signature>> read = add_cone(trial.statements, std::move(others), symbols);
  const auto is_read = [&](Signature predicate) { return !read || read->contains(predicate); };
  std::ranges::copy_if(program.facts, std::back_inserter(trial.facts),
                       [&](const ast::Fact& fact) { return is_read(symbols.signature(fact.atom)); });
  GroundingOptions options{.consumer = [](const RuleList& /*rules*/) {},
                           .forbids_contradictions = false,
                           .needs_all_instances = true};
  for (const auto& [predicate, id] : earlier.flat().named) {
    const Relation* atoms = is_read(predicate) ? earlier.find(predicate) : nullptr;
    for (Row row = 0; atoms != nullptr && row < atoms->size(); ++row) {
      (atoms->literal(row) == kTrue ? options.given_facts : options.open_atoms)
          .push_back(symbols.atom(predicate, (*atoms)[row]));
    }
  }
  const Silence silence(context);
  FormulaCheck check(symbols);
  const Location outer_rule = context.current_rule;
  const auto verdict = [&](bool passes) {
    context.current_rule = outer_rule;
    return passes;
  };
  try {
    trial.shown.emplace();
    rewrite(trial, known, context, sources, ShownAtoms::kMayBeComputed);
    const GroundProgram instances = ground(std::move(trial), context, sources, options);
    bool is_sound = true;
    for (const auto& [kind, atom, condition, origin] : instances.constraints) {
      if (const auto parts = kind == integer_kind() ? integers::Atom::of(atom, symbols) : integers::Atom();
          parts.kind > integers::Atom::Kind::kIndicator) {
        is_sound =
            is_sound && check.is_sound(parts.sum) && check.has_distinct_tuples(symbols.arguments(atom)[1]);
      }
    }
    for (const Extension& atoms : instances.extensions) {
      const auto found = std::ranges::find(predicates, atoms.signature.name,
                                           [](const auto& entry) { return entry.second.hidden; });
      for (Row row = 0; found != predicates.end() && row < atoms.size; ++row) {
        is_sound = is_sound && check.is_sound(integers::polynomial_of(
                                   atoms.arguments(row)[found->second.position], symbols));
      }
    }
    constexpr Weight kManyValues = 200;
    return verdict(is_sound && check.value_count() > context.techniques.threshold(kManyValues, 0));
  } catch (const InputError&) {
    return verdict(false);  // the statements as they were written give the right message, if any
  }
}

}  // namespace hexane::grounder::totals
