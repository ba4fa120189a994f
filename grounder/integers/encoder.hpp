#pragma once

#include <map>
#include <unordered_map>
#include <vector>

#include "grounder/integers/atom.hpp"
#include "solver/integers/integers.hpp"
#include "solver/solver.hpp"

namespace hexane::grounder::integers {

/// Gives a solver the variables and constraints for the built-in atoms.
///
/// Each variable or literal that it makes up is a function of those that the program has. So no assignment is
/// found twice.
class Encoder {
 public:
  /// `terms + constant`
  struct Linear {
    std::vector<solver::WeightedView> terms;
    Weight constant = 0;
  };

  Encoder(solver::Solver& solver, const SymbolTable& symbols)
      : solver_(solver), integers_(solver.integers()), symbols_(symbols) {}

  /// Do this for each of the program's variables and indicators, before an atom has it.
  solver::View add_variable(Symbol name, Weight range);
  void add_indicator(Symbol name, const std::vector<std::pair<Literal, bool>>& values);
  std::optional<solver::View> find(Symbol name) const;

  /// For an atom that is a constraint. Throws an `Overflow` without a location.
  void add(const Atom& atom, Literal condition);

  Linear linear(const Polynomial& sum, Literal condition = kTrue);
  /// Adds `weight` if the literal is true.
  void add_term(Linear& sum, Literal literal, Weight weight);
  /// A view that is the sum without its constant.
  solver::View view_of(Linear sum);

  /// Whether the same atoms can come with different values of its literals.
  bool has_own_choices() const { return has_own_choices_; }

 private:
  Literal conjunction(std::vector<Literal> literals);
  Literal literal_of(Symbol indicator) const {
    return indicator.is_none() ? kTrue : indicators_.at(indicator);
  }
  solver::View variable(Symbol name);
  solver::View add_between(solver::WideWeight low, solver::WideWeight high);
  std::pair<solver::WideWeight, solver::WideWeight> range_of(const Linear& sum) const;
  solver::View product(solver::View left, solver::View right);
  solver::View zero_unless(Literal condition, solver::View view);
  solver::View define(const Formula& formula);
  solver::View maximum(const std::vector<std::pair<Linear, Literal>>& elements);
  solver::View quotient(const Linear& dividend, Weight divisor);

  void require(Literal condition, const Linear& sum, Comparison comparison);
  /// Requires `first <= 0` or `second <= 0`, which cannot both hold.
  void require_either(Literal condition, const Linear& first, const Linear& second);
  void add_domain(const Atom& atom, Literal condition);
  void add_pairs(const Atom& atom, Literal condition);
  void add_distinct(const Atom& atom, Literal condition);
  void add_value_literals(const std::vector<solver::WeightedView>& terms, Literal condition);
  /// By value, from the variable's lowest on.
  const std::pair<Weight, std::vector<Literal>>& value_literals(solver::View variable);

  solver::Solver& solver_;
  solver::Integers& integers_;
  const SymbolTable& symbols_;
  std::unordered_map<std::uint64_t, solver::View> variables_;  // by the word of the name
  std::map<Symbol, Literal> indicators_;
  std::map<Literal, solver::View> as_numbers_;
  std::map<std::pair<solver::View, solver::View>, solver::View> products_;
  std::map<solver::View, std::pair<Weight, std::vector<Literal>>> value_literals_;
  bool has_own_choices_ = false;
};

Encoder::Linear operator-(Encoder::Linear left, const Encoder::Linear& right);

}  // namespace hexane::grounder::integers
