"""Shortages, costs, plans and the user's words, from Python."""
import unittest

from hexane import Control, Repair, parse_term


def loaded(path, *arguments):
    control = Control(arguments)
    control.load(path)
    control.ground()
    return control


def atoms(text):
    return [parse_term(atom) for atom in text.split()]


class Advice(unittest.TestCase):
    def test_a_shortage_is_told_in_the_words_of_the_program(self):
        control = loaded("examples/ward/ward.lp")
        self.assertTrue(control.solve().unsatisfiable)
        explanation = control.explain()
        steps = explanation.reasons[0].steps
        self.assertEqual([step.comment for step in steps if step.kind == "count"][0],
                         "Each night has a senior nurse in charge")
        self.assertEqual(steps[-1].plain, "So 28 are needed, but there is room for only 25: 3 are lacking.")
        self.assertNotIn(":-", explanation.plain)
        kind, text, place, instance, uses = steps[-1]
        self.assertEqual(kind, "count")

    def test_why_not_gives_the_price(self):
        explanation = loaded("examples/duty.lp").explain(why_not="duty(ben,1)")
        self.assertEqual((explanation.costs, explanation.optimum), ([5], [2]))
        self.assertEqual([(one.weight, one.comment) for one in explanation.paid + explanation.saved],
                         [(5, "Ben would like day 1 off"), (2, "Ada would like day 3 off")])
        self.assertEqual(explanation.change.add, atoms("duty(ada,2) duty(ben,1) duty(ben,3)"))

    def test_a_plan_is_a_file_or_atoms(self):
        control = loaded("examples/duty.lp")
        wrong = control.explain(plan="examples/duty-plan.lp")
        self.assertEqual([one.place.line for one in wrong.violations], [5, 8])
        self.assertEqual(wrong.underivable, atoms("duty(cleo,2)"))
        self.assertEqual(wrong.nearest, Repair(atoms("duty(ada,3) duty(ben,2)"),
                                               atoms("duty(ada,2) duty(cleo,2)")))
        right = control.explain(plan=atoms("duty(ben,1) duty(ada,2) duty(ben,3)"))
        self.assertEqual((right.is_consistent, right.costs), (True, [5]))

    def test_a_model_says_what_it_pays(self):
        control = loaded("examples/duty.lp", "0", "--opt-mode=enum")
        control.add("more", [], ":~ duty(ada,D). [1@1,D]")
        control.ground([("more", [])])
        with control.solve(yield_=True) as handle:
            paid = sorted([(one.weight, one.priority) for one in model.paid()] for model in handle)
        self.assertEqual(paid, [[(2, 0), (1, 1), (1, 1)], [(5, 0), (1, 1)]])
