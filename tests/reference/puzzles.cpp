#include "tests/reference/puzzles.hpp"

#include <utility>

#include "tests/reference/builders.hpp"
#include "tests/reference/dice.hpp"
#include "tests/reference/printer.hpp"

namespace hexane::reference {
namespace {

// A program under construction, over the atoms p(1), p(2), and so on.
class Sketch : public Dice {
 public:
  Sketch(std::uint32_t seed, int fewest_atoms, int most_atoms)
      : Dice(seed), atom_count_(between(fewest_atoms, most_atoms)) {}

  static Atom numbered(const std::string& predicate, int index) { return atom(predicate, {number(index)}); }

  void add(Statement statement) { program_.statements.push_back(std::move(statement)); }
  void guess_all() { add(choice_rule({atom("p", {interval(number(1), number(atom_count_))})})); }

  Literal with_random_sign(Atom content, int percent_negative) {
    return percent(percent_negative) ? negative(std::move(content)) : positive(std::move(content));
  }
  Literal literal(int percent_negative) {
    return with_random_sign(numbered("p", between(1, atom_count_)), percent_negative);
  }
  Relation relation() {
    using enum Relation;
    return pick({kEqual, kNotEqual, kLess, kLessEqual, kGreater, kGreater, kGreaterEqual, kGreaterEqual});
  }

  // The weights come from a few values, so that some are equal.
  Aggregate sum(int lightest, int heaviest) {
    const std::vector<int> weights = several(1, 6, [&] { return between(lightest, heaviest); });
    const int percent_negative = pick({0, 0, 0, 30, 100});
    const int percent_repeated = pick({0, 0, 30});
    Aggregate result{.function = percent(90) ? AggregateFunction::kSum : AggregateFunction::kSumPlus};
    for (int index = 1; index <= atom_count_; ++index) {
      if (percent(80) || index == 1) {
        result.elements.push_back(
            {.tuple = {number(pick(weights)), number(percent(percent_repeated) ? 0 : index)},
             .condition = {with_random_sign(numbered("p", index), percent_negative)}});
      }
    }
    return result;
  }

  void add_costs() {
    for (int priority = between(0, 3); priority > 0; --priority) {
      for (const AggregateElement& element : sum(pick({-6, 1, 1}), 9).elements) {
        add(WeakConstraint{{element.condition[0]}, element.tuple[0], number(priority), {element.tuple[1]}});
      }
    }
  }

  Puzzle finish() {
    shuffle(program_.statements);
    return {to_text(program_), answer_sets(program_)};
  }

 private:
  int atom_count_;
  Program program_;
};

Aggregate bounded(Aggregate aggregate, Relation relation, Term bound) {
  aggregate.right = Guard{relation, std::move(bound)};
  return aggregate;
}

}  // namespace

Puzzle random_sums(std::uint32_t seed) {
  Sketch sketch(seed, 3, 7);
  sketch.guess_all();
  Aggregate sum;
  for (int index = sketch.between(1, 4); index > 0; --index) {
    const int lightest = sketch.pick({-5, 1, 1, 4, 4});
    sum = !sum.elements.empty() && sketch.percent(30) ? sum
                                                      : sketch.sum(lightest, sketch.pick({lightest + 7, 12}));
    // Below twice the lightest weight, a bound says "at most one".
    const Term bound = number(sketch.percent(50) ? sketch.between(1, 8) : sketch.between(-3, 25));
    if (const int form = sketch.between(1, 10); form <= 5) {
      sketch.add(constraint({bounded(sum, form <= 4 ? Relation::kGreater : sketch.relation(), bound)}));
    } else if (form <= 9) {
      sketch.add(rule(Sketch::numbered("holds", index), {bounded(sum, sketch.relation(), bound)}));
      sketch.add(
          constraint({sketch.with_random_sign(Sketch::numbered("holds", index), 50), sketch.literal(50)}));
    } else {
      sketch.add(rule(Sketch::numbered("p", 1), {bounded(sum, Relation::kGreaterEqual, bound)}));
    }
  }
  sketch.add_costs();
  return sketch.finish();
}

Puzzle random_totals(std::uint32_t seed) {
  Sketch sketch(seed, 2, 3);
  sketch.guess_all();
  const Term value = variable("C");
  const Literal total = positive(atom("total", {value}));
  sketch.add(rule(atom("total", {value}), {bounded(sketch.sum(-2, 3), Relation::kEqual, value)}));
  if (sketch.percent(60)) {
    const Relation relation = sketch.relation();
    sketch.add(constraint({total, comparison(value, relation, number(sketch.between(-1, 5)))}));
  }
  if (sketch.percent(70)) {
    sketch.add(WeakConstraint{{total}, sketch.percent(50) ? value : unary("-", value), number(1)});
  }
  sketch.add_costs();
  return sketch.finish();
}

Puzzle random_clauses(std::uint32_t seed) {
  Sketch sketch(seed, 9, 10);
  sketch.guess_all();
  // Pairs of negative literals make the costs exclude each other.
  const int percent_negative = sketch.pick({50, 50, 90});
  for (int left = sketch.between(10, 36); left > 0; --left) {
    sketch.add(constraint(sketch.several(percent_negative == 50 ? 3 : 2, 4,
                                         [&] { return BodyItem(sketch.literal(percent_negative)); })));
  }
  for (int left = sketch.between(0, 2); left > 0; --left) {
    const Aggregate count = sketch.sum(1, 1);
    sketch.add(constraint({bounded(count, Relation::kGreater, number(sketch.between(2, 6)))}));
  }
  sketch.add_costs();
  return sketch.finish();
}

Puzzle random_saturation(std::uint32_t seed) {
  constexpr int kUniversals = 3;
  Sketch sketch(seed, 2, 3);
  sketch.guess_all();
  const Atom saturated = atom("w");
  for (int index = 1; index <= kUniversals; ++index) {
    const std::vector both{Sketch::numbered("yes", index), Sketch::numbered("no", index)};
    for (int left = sketch.pick({1, 1, 2}); left > 0; --left) {
      sketch.add(disjunctive_rule(both, left == 1 ? Body() : Body{sketch.literal(50)}));
    }
    sketch.add(rule(both[0], {positive(saturated)}));
    sketch.add(rule(both[1], {positive(saturated)}));
  }
  for (int index = sketch.between(4, 12); index > 0; --index) {
    Body body = sketch.several(1, 2, [&] {
      const std::string sign = sketch.pick({"yes", "no"});
      return BodyItem(positive(Sketch::numbered(sign, sketch.between(1, kUniversals))));
    });
    body.emplace_back(sketch.literal(50));
    if (index == 1) {
      sketch.add(rule(atom("named"), body));
      body = {positive(atom("named"))};
    }
    sketch.add(rule(saturated, body));
  }
  sketch.add(constraint({negative(saturated)}));
  return sketch.finish();
}

Puzzle random_joins(std::uint32_t seed) {
  constexpr int kNodes = 4;
  Sketch sketch(seed, 2, kNodes);
  sketch.guess_all();
  for (int left = sketch.between(3, 9); left > 0; --left) {
    sketch.add(fact(atom("e", {number(sketch.between(1, kNodes)), number(sketch.between(1, kNodes))})));
  }
  const Term x = variable("X");
  const Term y = variable("Y");
  const Term z = variable("Z");
  for (const std::string head : {"q", "q", "r"}) {
    Body body{positive(atom("e", {x, y}))};
    body.emplace_back(positive(atom(sketch.pick({"p", "q", "r"}), {sketch.pick({x, y, y})})));
    if (sketch.percent(70)) {
      body.emplace_back(positive(sketch.percent(50) ? atom("e", {sketch.pick({x, y}), z})
                                                    : atom(sketch.pick({"p", "p", "q"}), {z})));
      if (sketch.percent(60)) {
        const Relation relation = sketch.relation();
        body.emplace_back(comparison(z, relation, sketch.pick({x, y})));
      }
    }
    if (sketch.percent(20)) {
      body.emplace_back(negative(atom(sketch.pick({"p", "q", "r"}), {y})));
    }
    sketch.shuffle(body);
    sketch.add(sketch.percent(15) ? constraint(body) : rule(atom(head, {x}), body));
  }
  sketch.add(rule(atom("s", {z}), {positive(atom("e", {x, y})), positive(atom("e", {y, z}))}));
  sketch.add(rule(atom("q", {y}), {positive(atom("q", {x})), positive(atom("e", {x, y}))}));
  return sketch.finish();
}

Puzzle random_constraints(std::uint32_t seed) {
  Sketch sketch(seed, 2, 3);
  sketch.guess_all();
  const auto value = [&] {
    return sketch.percent(85)
               ? number(sketch.between(0, 3))
               : sketch.pick({constant("k"), function("f", {number(1)}), number(-1), number(7)});
  };
  for (int left = sketch.between(4, 9); left > 0; --left) {
    const Atom pair = atom(sketch.pick({"q", "q", "q", "e"}), {value(), value()});
    sketch.add(pair.predicate == "e" || sketch.percent(10) ? fact(pair) : choice_rule({pair}));
  }
  const std::vector variables{variable("X"), variable("Y"), variable("Z")};
  for (int left = sketch.between(1, 3); left > 0; --left) {
    std::vector<Term> bound;
    const auto any = [&] {
      return bound.emplace_back(sketch.percent(90) ? sketch.pick(variables) : value());
    };
    const auto known = [&] {
      const Term term = sketch.pick(bound);
      return sketch.pick({term, term, term,
                          binary(term, sketch.pick({"+", "-", "*"}), number(sketch.between(1, 2))),
                          function("f", {term}), unary("|", binary(term, "-", sketch.pick(bound)))});
    };
    const auto make_atom = [&](const auto& term) {
      return sketch.percent(30) ? atom("p", {term()}) : Atom{sketch.pick({"q", "q", "e"}), {term(), term()}};
    };
    Body body = sketch.several(1, 3, [&] { return Body::value_type(positive(make_atom(any))); });
    for (int tests = sketch.between(1, 3); tests > 0; --tests) {
      body.emplace_back(sketch.percent(50)
                            ? Literal{sketch.pick({Sign::kNot, Sign::kNot, Sign::kNotNot, Sign::kPositive}),
                                      make_atom(known)}
                            : Literal{Sign::kPositive, Comparison{known(), sketch.relation(), known()}});
    }
    if (sketch.percent(10)) {
      body = {positive(atom("q", {variables[0], variables[2]})),
              positive(atom("q", {variables[1], sketch.pick(variables)})),
              comparison(variables[0], sketch.relation(), variables[1])};
    }
    sketch.shuffle(body);
    sketch.add(constraint(body));
  }
  sketch.add_costs();
  return sketch.finish();
}

Puzzle random_next_values(std::uint32_t seed) {
  using enum Relation;
  Sketch sketch(seed, 1, 1);
  for (int left = sketch.between(3, 6); left > 0; --left) {
    const Atom row = atom("s", {number(sketch.pick({1, 1, 2})), number(sketch.between(1, 7))});
    sketch.add(sketch.percent(70) ? fact(row) : choice_rule({row}));
  }
  const Term a = variable("A");
  const Term b = variable("B");
  const Term c = variable("C");
  const auto at = [&](const Term& value) {
    return atom("s", {sketch.percent(95) ? variable("K") : number(1), value});
  };
  const auto less = [&](const Term& low, const Term& high) {
    const Relation relation = sketch.percent(90) ? kLess : sketch.relation();
    return relation == kLess && sketch.percent(50) ? comparison(high, kGreater, low)
                                                   : comparison(low, relation, high);
  };
  const Condition between{positive(at(c)), less(a, c), less(c, b)};
  Body body{positive(atom("s", {variable("K"), a})), positive(at(b)), less(a, b)};
  const Guard none{sketch.pick({kEqual, kLess, kLessEqual}), number(sketch.pick({0, 0, 1}))};
  const bool is_upward = sketch.percent(50);
  body.push_back(sketch.pick<Body::value_type>({
      ConditionalLiteral{negative(at(c)), between},
      ConditionalLiteral{{Sign::kPositive, false}, between},
      ConditionalLiteral{comparison(b, sketch.pick({kLessEqual, kLessEqual, kLess}), c),
                         {between[0], between[1]}},
      bounded({.function = AggregateFunction::kCount, .elements = {{.tuple = {c}, .condition = between}}},
              none.relation, none.bound),
      bounded({.function = is_upward ? AggregateFunction::kMin : AggregateFunction::kMax,
               .elements = {{.tuple = {c}, .condition = {between[0], between[is_upward ? 1 : 2]}}}},
              kEqual, is_upward ? b : a),
  }));
  sketch.shuffle(body);
  sketch.add(rule(atom("next", {variable("K"), a, b}), body));
  return sketch.finish();
}

}  // namespace hexane::reference
