#include "grounder/integers/kind.hpp"

#include <algorithm>

#include "grounder/integers/clashes.hpp"
#include "grounder/integers/evaluation.hpp"
#include "grounder/integers/wording.hpp"

namespace hexane::grounder {
namespace {

class IntegerKind final : public ConstraintKind {
 public:
  Syntax syntax() const override {
    return {.keyword = TheoryAtom::kFunction, .plural = "theory atoms", .arity = 3};
  }

  std::optional<std::int64_t> check(Symbol instance, const SymbolTable& symbols) const override {
    const integers::Atom atom = integers::Atom::of(instance, symbols);
    return atom.is_cost() ? std::optional(atom.number) : std::nullopt;
  }

  std::unique_ptr<Enforcer> attach(solver::Solver& solver, const SymbolTable& symbols) const override {
    return std::make_unique<integers::IntegerEnforcer>(solver, symbols);
  }

  bool holds(std::span<const Symbol> in_force, const Values& values,
             const SymbolTable& symbols) const override {
    integers::Evaluation evaluation(in_force, values, symbols);
    return std::ranges::all_of(
        in_force, [&](Symbol one) { return evaluation.holds(integers::Atom::of(one, symbols)); });
  }

  std::function<Clash(std::size_t)> clash_finder(std::span<const Symbol> instances,
                                                 const std::vector<bool>& is_in_force,
                                                 const SymbolTable& symbols,
                                                 std::function<void()> spend) const override {
    return
        [finder = std::make_shared<integers::ClashFinder>(instances, is_in_force, symbols, std::move(spend))](
            std::size_t last) { return finder->find(last); };
  }

  Wording describe(std::span<const Symbol> clash, const SymbolTable& symbols) const override {
    return integers::describe_clash(clash, symbols);
  }

  std::string describe(Symbol instance, const SymbolTable& symbols) const override {
    return integers::describe_demand(instance, symbols);
  }

  std::string_view demand() const override {
    return "The integer variables must meet constraints such as this.";
  }
};

}  // namespace

const ConstraintKind* integer_kind() {
  static const IntegerKind kIntegers;
  return &kIntegers;
}

Symbol conditional_element(Symbol element, Tuple key, Literal condition, Origin origin,
                           GroundProgram& program, SymbolTable& symbols) {
  const Name name = symbols.intern(TheoryAtom::kIndicator);
  const Symbol indicator = symbols.function(name, key);
  const Symbol alone =
      symbols.function(kEmptyName, std::array{symbols.function(kEmptyName, {&indicator, 1})});
  for (const bool is_on : {true, false}) {
    program.constraints.push_back(
        {integer_kind(),
         TheoryAtom::make(Symbol::constant(name), alone, "=", Symbol::small_integer(is_on ? 1 : 0), symbols),
         condition.with_sign(is_on), origin});
  }
  return symbols.function(symbols.intern(TheoryAtom::kConditional), std::array{element, indicator});
}

}  // namespace hexane::grounder
