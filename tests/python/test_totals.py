"""Direct totals in a program that grows, against the same calls with one instance for each value."""
import os
import random
import unittest

from hexane import Control, Function, Number


def models_of(control, assumptions):
    found = []

    def note(model):
        shown, atoms = model.symbols(shown=True), model.symbols(atoms=True)
        found.append((sorted(map(str, shown)), sorted(map(str, atoms)), model.cost))

    control.solve(assumptions, on_model=note)
    return sorted(found)


class TotalsInSteps(unittest.TestCase):
    def test_a_later_call_may_need_what_was_left_out(self):
        spared = 0
        for seed in range(max(5, int(150 * float(os.environ.get("HEXANE_SEEDS", 1))))):
            dice = random.Random(seed)
            prices = " ".join(f"price({item},{dice.randint(-3, 9)})." for item in range(4))
            texts = [f"{prices} {{ buy(I) }} :- price(I,_). "
                     "total(C) :- C = #sum { P,I : buy(I), price(I,P) }. "
                     f":- total(C), C > {dice.randint(3, 15)}. :~ total(C). [C] :~ . [0,always]"]
            texts += dice.sample(["odd :- total(C), C \\ 2 = 1.", "{ extra }. :~ extra. [4]",
                                  "#show total/1.", "#show buy/1.", "price(9,2). { buy(9) }.",
                                  ":- not buy(1).", "many(N) :- &count[total](N).", ":~ buy(0). [1@1]"], 3)
            controls = [Control(["0", "--opt-mode=enum", "-Wnone", *more])
                        for more in ([], ["--without=direct-totals"])]
            for number, text in enumerate(texts):
                value = Function("total", [Number(dice.randint(0, 8))])
                assumptions = [(value, dice.random() < 0.5)] * (dice.random() < 0.2)
                looks = dice.random() < 0.2
                solves = number == len(texts) - 1 or dice.random() < 0.6
                seen = []
                for control in controls:
                    control.add(f"part{number}", [], text)
                    control.ground([(f"part{number}", [])])
                    seen.append((looks and value in control.symbolic_atoms,
                                 solves and models_of(control, assumptions)))
                self.assertEqual(*seen, (seed, texts))
                if solves:
                    direct, plain = (control.statistics["problem"]["lp"]["rules"] for control in controls)
                    spared += direct < plain
        self.assertGreater(spared, 0)

    def test_a_total_may_follow_one_that_had_no_instance(self):
        control = Control(["0"])
        control.add("q(0). #program step(t). { p(t) }. c(N,t) :- not q(t-1), N = #count { T : p(T) }.")
        control.ground()
        for step in 1, 2:
            control.ground([("step", [Number(step)])])
            found = models_of(control, [(Function("p", [Number(1)]), True)])
        self.assertEqual([shown for shown, _, _ in found],
                         [["c(1,2)", "p(1)", "q(0)"], ["c(2,2)", "p(1)", "p(2)", "q(0)"]])

    def second_rule(self, reader, solves_between):
        control = Control(["0"])
        control.add("{ p }. t(C) :- C = #sum { 3 : p }. #show p/0. #show big/0. " + reader)
        control.add("more", [], "t(3).")
        control.ground()
        if solves_between:
            control.solve()
        control.ground([("more", [])])
        return [shown for shown, _, _ in models_of(control, [])]

    def test_the_readers_of_a_total_see_its_second_rule_or_it_is_refused(self):
        self.assertEqual(self.second_rule("big :- t(C), C > 2.", False), [["big"], ["big", "p"]])
        self.assertRaisesRegex(RuntimeError, r"t\(3\) again", self.second_rule, "big :- t(C), C > 2.", True)
        self.assertRaisesRegex(RuntimeError, r"t\(3\) again", self.second_rule, ":- not t(3). big.", False)

    def test_a_total_with_many_values_needs_few_rules(self):
        control = Control()
        control.add("{ buy(0..39) }. total(C) :- C = #sum { 2**I : buy(I) }. "
                    ":- total(C), C < 5. :~ total(C). [C]")
        control.ground()
        found = []
        control.solve(on_model=lambda model: found.append(sorted(map(str, model.symbols(shown=True)))))
        self.assertEqual(found[-1], ["buy(0)", "buy(2)", "total(5)"])
        self.assertLess(control.statistics["problem"]["lp"]["rules"], 200)
