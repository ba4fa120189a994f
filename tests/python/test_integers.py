import unittest

from hexane import Control, Function, Number

LOADS = """job(1..9). hours(J,1+(J*J*J*37)\\90) :- job(J). crew(a;b). 1 { does(C,J) : crew(C) } 1 :- job(J).
    load(C,L) :- crew(C), L = #sum { H,J : does(C,J), hours(J,H) }.
    gap(|A-B|) :- load(a,A), load(b,B). #minimize { G : gap(G) }. #show gap/1."""
HOURS = [1 + job ** 3 * 37 % 90 for job in range(1, 10)]
GAPS = sorted({abs(sum(HOURS) - 2 * sum(hours for bit, hours in enumerate(HOURS) if code >> bit & 1))
               for code in range(512)})


def models(control, read):
    found = []
    control.solve(on_model=lambda model: found.append(read(model)))
    return found


class Integers(unittest.TestCase):
    def test_values_follow_the_externals(self):
        control = Control(["--minimize-variable=end"])
        control.add("#external late. &diff { 0 - s(1) } <= 0. &diff { 0 - s(1) } <= -9 :- late."
                    "&diff { s(1) - end } <= -4.")
        control.ground()
        for is_late in (True, False, True):
            control.assign_external(Function("late"), is_late)
            start = 9 * is_late
            self.assertEqual(models(control, lambda model: (model.values, model.cost))[-1],
                             ({Function("s", [Number(1)]): start, Function("end"): start + 4}, [start + 4]))

    def test_lists_each_assignment_in_each_step(self):
        control = Control(["0"])
        control.add("&dom { 1..3 } = x. #program more. &dom { 1..3 } = y. p :- &sum { x } < y. :- not p.")
        control.ground()
        self.assertEqual(sorted(models(control, str)), ["__csp(x,1)", "__csp(x,2)", "__csp(x,3)"])
        control.ground([("more", [])])
        self.assertEqual(sorted(models(control, lambda model: tuple(model.values.values()))),
                         [(1, 2), (1, 3), (2, 3)])

    def test_explains_with_the_values_of_externals(self):
        control = Control()
        control.add("#external rush. &diff { 0 - x } <= -5. &diff { x - 0 } <= 3 :- rush.")
        control.ground()
        control.assign_external(Function("rush"), True)
        self.assertIn("2 too few", str(control.explain()))

    def test_a_later_step_can_read_a_formula(self):
        control = Control()
        control.add(LOADS)
        control.ground()
        self.assertEqual(models(control, lambda model: (str(model), model.cost))[-1],
                         (f"gap({GAPS[0]})", GAPS[:1]))
        control.add("more", [], f":- gap({GAPS[0]}).")
        control.ground([("more", [])])
        self.assertEqual(models(control, lambda model: (str(model), model.cost))[-1],
                         (f"gap({GAPS[1]})", GAPS[1:2]))
