#include "grounder/totals/formula_statement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "grounder/integers/atom.hpp"
#include "grounder/rewrite/variables.hpp"
#include "grounder/syntax/predicates.hpp"
#include "grounder/totals/rewriting.hpp"
#include "grounder/totals/terms.hpp"

namespace hexane::grounder::totals {
namespace {

class FormulaWriter {
 public:
  using Term = ast::Term;
  using Function = ast::Aggregate::Function;

  FormulaWriter(ast::Statement statement, const FormulaPredicates& predicates,
                const std::function<bool(const ast::Aggregate&)>& may_be_total, SymbolTable& symbols)
      : statement_(std::move(statement)),
        predicates_(predicates),
        may_be_total_(may_be_total),
        symbols_(symbols) {}

  FormulaStatement run() && {
    ast::Body& body = statement_.body;
    const bool has_pool = has_kind(statement_, Term::Kind::kPool);
    read_atoms(body.literals, scope_);
    // A guard may have a formula that a later aggregate or an equation gives.
    for (std::size_t known = ~std::size_t{0};
         std::exchange(known, scope_.formulas.size()) != scope_.formulas.size();) {
      std::ranges::for_each(body.aggregates, [&](ast::Aggregate& aggregate) { read_aggregate(aggregate); });
      read_equations(body.literals, scope_);
    }
    require(!has_pool && !has_formula(body.aggregates, scope_) && !has_formula(body.conditionals, scope_) &&
            !has_formula(body.externals, scope_));
    write_comparisons();
    std::ranges::move(scope_.equations, std::back_inserter(body.literals));
    statement_.kind == ast::Statement::Kind::kWeak ? write_cost() : write_head();
    for_each_predicate(statement_, symbols_,
                       [&](Signature predicate, AtomRole /*role*/, const Term& /*atom*/) {
                         if (predicates_.contains(predicate)) {
                           result_.has_formula = true;
                           result_.is_possible = false;
                         }
                       });
    result_.has_formula = result_.has_formula || sources_ > 0;
    result_.is_simple = result_.is_simple && sources_ <= 1;
    result_.statements.push_back(std::move(statement_));
    return std::move(result_);
  }

 private:
  /// The body, or a condition.
  struct Scope {
    /// The variables that hold formulas, and those that an ordinary argument binds.
    std::set<Name> formulas;
    Variables plain;
    /// Those that give formulas to variables.
    std::vector<ast::Literal> equations;
  };

  void require(bool holds) { result_.is_possible = result_.is_possible && holds; }

  template <typename Part>
  static bool has_formula(const Part& part, const Scope& scope) {
    return has_term(part, [&](const Term& term) {
      return term.kind == Term::Kind::kVariable && scope.formulas.contains(term.name);
    });
  }
  static bool is_unbound(const Term& term, const Scope& scope) {
    return term.kind == Term::Kind::kVariable && !scope.plain.contains(term.name) &&
           !scope.formulas.contains(term.name);
  }

  Term function(std::string_view name, std::vector<Term> arguments) {
    return {.kind = Term::Kind::kFunction,
            .name = symbols_.intern(name),
            .arguments = std::move(arguments),
            .location = statement_.location};
  }
  Term formula(integers::Formula::Kind kind, std::vector<Term> arguments) {
    return function(integers::Formula::kNames.at(static_cast<std::size_t>(kind)), std::move(arguments));
  }
  Term fresh_variable() { return Term::variable(symbols_.intern(fmt::format("#F{}", fresh_names_++))); }
  Term constant(Name name) const { return Term::of(Symbol::constant(name), statement_.location); }

  std::optional<Signature> predicate_of(const ast::Literal& literal) const {
    const Term& atom = literal.terms[0];
    if (!literal.is_atom() || (atom.kind != Term::Kind::kFunction && atom.kind != Term::Kind::kValue)) {
      return std::nullopt;
    }
    return atom.kind == Term::Kind::kValue
               ? symbols_.signature(atom.value)
               : Signature{atom.name, static_cast<std::uint32_t>(atom.arguments.size())};
  }

  /// If the atom is one of a predicate with formulas, it gets the hidden name, and this is that argument.
  Term* hide(ast::Literal& literal) {
    const std::optional<Signature> predicate = predicate_of(literal);
    const auto found = predicate ? predicates_.find(*predicate) : predicates_.end();
    if (found == predicates_.end()) {
      return nullptr;
    }
    result_.has_formula = true;
    literal.terms[0] =
        function(symbols_.text(found->second.hidden), arguments_of(literal.terms[0], symbols_));
    return &literal.terms[0].arguments[found->second.position];
  }

  void read_atoms(std::vector<ast::Literal>& literals, Scope& scope) {
    std::vector<Term*> values;
    for (ast::Literal& literal : literals) {
      Term* const value = hide(literal);
      require(value == nullptr || literal.is_positive_atom() || value->kind == Term::Kind::kAnonymous);
      values.insert(values.end(), value != nullptr && value->kind != Term::Kind::kAnonymous ? 1 : 0, value);
      for (const Term& argument :
           std::span(literal.terms[0].arguments)
               .first(literal.is_positive_atom() ? literal.terms[0].arguments.size() : 0)) {
        &argument == value ? void() : scope.plain.add(argument);
      }
    }
    std::vector<ast::Literal> tests;
    for (Term* value : values) {
      if (!is_unbound(*value, scope)) {
        const Term variable = fresh_variable();
        tests.push_back({.terms = {variable, std::exchange(*value, variable)}});
      }
      scope.formulas.insert(value->name);
      ++sources_;
    }
    std::ranges::move(tests, std::back_inserter(literals));
  }

  void read_equations(std::vector<ast::Literal>& literals, Scope& scope) {
    for (auto literal = literals.begin(); literal != literals.end();) {
      const bool is_equation = !literal->is_atom() && literal->comparison == Comparison::kEqual;
      const std::size_t side = is_equation && is_unbound(literal->terms[0], scope) ? 0 : 1;
      if (is_equation && is_unbound(literal->terms[side], scope) &&
          has_formula(literal->terms[1 - side], scope)) {
        scope.equations.push_back({.terms = {literal->terms[side], quoted(literal->terms[1 - side], scope)}});
        scope.formulas.insert(literal->terms[side].name);
        result_.is_simple = false;
        literals.erase(literal);
        literal = literals.begin();
      } else {
        ++literal;
      }
    }
  }

  /// The term that stands for the arithmetic of `term`, without doing it.
  Term quoted(Term term, const Scope& scope) {
    if (!has_formula(term, scope) || term.kind == Term::Kind::kVariable) {
      return term;
    }
    using enum Operator;
    using Kind = integers::Formula::Kind;
    const Operator operation = term.kind == Term::Kind::kOperation ? term.operation : kXor;
    const bool is_division = operation == kDivide || operation == kModulo;
    const bool is_by_formula =
        (is_division || (operation == kMultiply && has_formula(term.arguments[0], scope))) &&
        has_formula(term.arguments[1], scope);
    require(!has_generator(term) && !is_by_formula);
    std::vector<Term> operands = std::move(term.arguments);
    std::ranges::for_each(operands, [&](Term& operand) { operand = quoted(std::move(operand), scope); });
    result_.is_simple = result_.is_simple && !is_division && operation != kAbsolute;
    switch (operation) {
      case kAdd:
        return function("+", std::move(operands));
      case kSubtract:
      case kNegate:
        return function("-", std::move(operands));
      case kMultiply:
        return function("*", std::move(operands));
      case kDivide:
        return formula(Kind::kQuotient, std::move(operands));
      case kModulo:
        return function("-", {operands[0], function("*", {operands[1], formula(Kind::kQuotient, operands)})});
      default:
        require(operation == kAbsolute);
        return formula(Kind::kAbsolute, std::move(operands));
    }
  }

  /// Whether it has no formula, apart from the one that it binds.
  bool only_binds(ast::Literal literal, const Scope& scope) const {
    for (const auto& [predicate, one] : predicates_) {
      if (literal.is_positive_atom() && literal.terms[0].kind == Term::Kind::kFunction &&
          literal.terms[0].name == one.hidden) {
        literal.terms[0].arguments[one.position] = {};
      }
    }
    return !has_formula(literal, scope);
  }

  /// Returns whether the element has a formula.
  bool read_element(ast::Element& element, Function kind, Name mark) {
    Scope local{.plain = scope_.plain};
    read_atoms(element.condition, local);
    read_equations(element.condition, local);
    const bool has_formulas = !local.formulas.empty();
    require(!element.tuple.empty());
    for (const ast::Literal& literal : element.condition) {
      require(only_binds(literal, local));
    }
    if (kind == Function::kSumPlus && !element.tuple.empty()) {
      require(!has_formula(element.tuple[0], local));
      element.condition.push_back({.comparison = Comparison::kGreater,
                                   .terms = {element.tuple[0], Term::of(Symbol::small_integer(0), {})}});
    }
    require(element.tuple.empty() || !has_generator(element.tuple[0]));
    std::vector<Term> tuple(kind == Function::kCount ? 1 : 0, Term::of(Symbol::small_integer(1), {}));
    std::ranges::for_each(element.tuple, [&](const Term& term) { tuple.push_back(quoted(term, local)); });
    element.tuple = {function("", std::move(tuple)), constant(mark)};
    std::ranges::move(local.equations, std::back_inserter(element.condition));
    return has_formulas;
  }

  bool reads_formulas(const ast::Aggregate& aggregate) const {
    bool does = false;
    for_each_predicate({.body = {.aggregates = {aggregate}}}, symbols_,
                       [&](Signature predicate, AtomRole /*role*/, const Term& /*atom*/) {
                         does = does || predicates_.contains(predicate);
                       });
    return does;
  }

  // `X = #sum { ... }` becomes `L = list { ... }, X = #sum(L)`.
  void read_aggregate(ast::Aggregate& aggregate) {
    const Function kind = aggregate.function;
    const bool is_sum = kind == Function::kSum || kind == Function::kSumPlus || kind == Function::kCount;
    const bool is_total =
        is_sum && ((is_assignment(aggregate) && is_unbound(aggregate.guards[0].bound, scope_) &&
                    may_be_total_(aggregate)) ||
                   has_formula(aggregate.guards, scope_));
    if (aggregate.sign != ast::Sign::kPositive ||
        (!is_sum && kind != Function::kMin && kind != Function::kMax) ||
        (!is_total && !reads_formulas(aggregate))) {
      return;
    }
    const Name mark = symbols_.invent("#list");
    for (ast::Element& element : aggregate.elements) {
      result_.is_simple = !read_element(element, kind, mark) && result_.is_simple;
    }
    const Term list = fresh_variable();
    const Term value = fresh_variable();
    using Kind = integers::Formula::Kind;
    const Kind extreme = kind == Function::kMin ? Kind::kMin : Kind::kMax;
    scope_.equations.push_back({.terms = {value, formula(is_sum ? Kind::kSum : extreme, {list})}});
    scope_.formulas.insert(value.name);
    ++sources_;
    for (ast::Guard& guard : std::exchange(aggregate.guards, {{Comparison::kEqual, list}})) {
      if (guard.comparison == Comparison::kEqual && is_unbound(guard.bound, scope_)) {
        scope_.formulas.insert(guard.bound.name);
        scope_.equations.push_back({.terms = {std::move(guard.bound), value}});
      } else {
        statement_.body.literals.push_back(
            {.comparison = guard.comparison, .terms = {value, std::move(guard.bound)}});
      }
    }
    aggregate.function = Function::kOpenList;
  }

  void write_comparisons() {
    std::erase_if(statement_.body.literals, [&](const ast::Literal& literal) {
      if (literal.is_atom()) {
        require(only_binds(literal, scope_));
        return false;
      }
      if (!has_formula(literal, scope_)) {
        return false;
      }
      require(!has_generator(literal));
      const Term guard = function(integers::kComparisons.at(static_cast<std::size_t>(literal.comparison)),
                                  {quoted(literal.terms[1], scope_)});
      statement_.body.aggregates.push_back(
          {.function = Function::kTheory,
           .elements = {{.tuple = {quoted(literal.terms[0], scope_)}}},
           .guards = {{.bound = constant(symbols_.intern(integers::kOfTotalsName))}, {.bound = guard}},
           .location = statement_.location});
      return true;
    });
  }

  void write_head() {
    const bool is_rule = statement_.kind == ast::Statement::Kind::kRule;
    require(is_rule || statement_.aggregate || statement_.kind == ast::Statement::Kind::kOtherConstraint);
    ast::Literal* const head = is_rule && statement_.head.size() == 1 && statement_.head[0].condition.empty()
                                   ? &statement_.head[0].literal.value()
                                   : nullptr;
    const std::optional<Signature> predicate =
        head != nullptr && head->is_positive_atom() ? predicate_of(*head) : std::nullopt;
    if (predicate) {
      const std::vector<Term> arguments = head->terms[0].arguments;
      const auto found =
          std::ranges::find_if(arguments, [&](const Term& one) { return has_formula(one, scope_); });
      if (found != arguments.end()) {
        result_.head = {*predicate, static_cast<std::size_t>(found - arguments.begin())};
        result_.is_simple =
            result_.is_simple && found->kind == Term::Kind::kVariable && !scope_.equations.empty();
      }
      if (Term* const value = hide(*head); value != nullptr) {
        const Term written = std::exchange(*value, {});
        require(!has_formula(*head, scope_) && !has_generator(written));
        *value = quoted(written, scope_);
        result_.head = {*predicate, predicates_.at(*predicate).position};
        return;
      }
    }
    require(!has_formula(statement_.head, scope_) && !has_formula(statement_.aggregate, scope_) &&
            !has_formula(statement_.terms, scope_));
  }

  // The tuples become atoms, so that equal ones count once, and their weights are summed as a list.
  void write_cost() {
    std::vector<Term> tuple = statement_.terms;
    if (!has_formula(tuple, scope_)) {
      return;
    }
    const Term priority = tuple[1];
    require(Variables(priority).size() == 0 && !has_generator(tuple));
    tuple.erase(tuple.begin() + 1);
    std::ranges::for_each(tuple, [&](Term& term) { term = quoted(std::move(term), scope_); });
    const Name paid = symbols_.invent("#paid");
    result_.cost = Symbol::constant(paid);
    const Term element = fresh_variable();
    const Term list = fresh_variable();
    const auto atom = [&](Term argument) {
      return ast::Literal{.terms = {function(symbols_.text(paid), {std::move(argument)})}};
    };
    result_.statements.push_back(
        {.kind = ast::Statement::Kind::kOtherConstraint,
         .terms = {function(TheoryAtom::kFunction,
                            {function(integers::kCostOfTotalsName, {priority, constant(paid)}), list,
                             constant(kEmptyName)})},
         .body = {.literals = {{.comparison = Comparison::kNotEqual, .terms = {list, constant(kEmptyName)}}},
                  .aggregates = {{.function = Function::kOpenList,
                                  .elements = {{.tuple = {element, constant(paid)},
                                                .condition = {atom(element)}}},
                                  .guards = {{Comparison::kEqual, list}},
                                  .location = statement_.location}}},
         .location = statement_.location});
    statement_.kind = ast::Statement::Kind::kRule;
    statement_.terms.clear();
    statement_.head = {{.literal = atom(function("", std::move(tuple)))}};
  }

  ast::Statement statement_;
  const FormulaPredicates& predicates_;
  const std::function<bool(const ast::Aggregate&)>& may_be_total_;
  SymbolTable& symbols_;
  Scope scope_;
  /// How many atoms and aggregates have given formulas.
  std::size_t sources_ = 0;
  std::size_t fresh_names_ = 0;
  FormulaStatement result_;
};

}  // namespace

FormulaStatement with_formulas(ast::Statement statement, const FormulaPredicates& predicates,
                               const std::function<bool(const ast::Aggregate&)>& may_be_total,
                               SymbolTable& symbols) {
  return FormulaWriter(std::move(statement), predicates, may_be_total, symbols).run();
}

}  // namespace hexane::grounder::totals
