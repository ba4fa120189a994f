"""`clingo_main`, the configuration, the statistics, and the members of `Control` that take things back."""
import contextlib
import io
import pathlib
import subprocess
import sys
import tempfile
import unittest

from ground_rules import GroundProgram, answer_sets, grounded, models_of, name_of, seeds
from hexane import Application, Control, Error, Flag, Function, Number, clingo_main, script

PIGEONS = "1 { in(P,1..11) } 1 :- P=1..12. :- in(P,H), in(Q,H), P<Q."

TWO_STEPS = """
import sys, hexane
class Steps:
    def main(self, control, files):
        control.add("{a}. #program more. b :- a.")
        control.ground()
        control.solve()
        control.ground([("more", [])])
sys.exit(hexane.clingo_main(Steps()))
"""


def run(application, *words):
    out, messages = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(messages):
        return clingo_main(application, words), out.getvalue(), messages.getvalue()


class Counter(Application):
    program_name, version = "counter", "2.0"

    def __init__(self):
        self.sizes, self.is_loud, self.warnings = [], Flag(), []

    def register_options(self, options):
        options.add("Counter", "size,s", "How many", lambda text: self.sizes.append(text) or text.isdigit(),
                    True)
        options.add_flag("Counter", "loud", "Shout", self.is_loud)

    def logger(self, code, message):
        self.warnings.append(code.name)

    def main(self, control, files):
        control.add(f"p(1..{self.sizes[-1]};n). :- missing. {' '.join(files)}")
        control.ground()
        control.solve(on_model=lambda model: model.extend([Function("extra")]))

    def print_model(self, model, printer):
        print("before", len(model.symbols(shown=True)))
        printer()
        print("after")


class Applications(unittest.TestCase):
    def test_get_their_options_and_print_their_models(self):
        counter = Counter()
        status, out, _ = run(counter, "--size=9", "-s", "1", "--loud", "-c", "n=7", "0", "--quiet=1")
        self.assertEqual((status, counter.sizes, counter.is_loud.flag), (30, ["9", "1"], True))
        self.assertRegex(out,
                         r"^counter version 2.0\n(.*\n){3}before 2\np\(1\) p\(7\) extra\nafter\nSATISFIABLE")
        self.assertEqual(counter.warnings, ["AtomUndefined"])
        self.assertRegex(run(counter, "--help")[1], r"(?s)Counter:\n  -s,--size <arg> +How many.*--models")
        self.assertEqual(run(counter, "--size=x"),
                         (1, "", "counter: error: 'x' is no valid value for --size\n"))

    def test_solve_their_files_by_default(self):
        with tempfile.TemporaryDirectory() as folder:
            (path := pathlib.Path(folder, "a.lp")).write_text("a. :- a.")
            self.assertEqual(run(Application(), str(path), "-V0")[:2], (20, "UNSATISFIABLE\n"))

    def test_report_mistakes_and_limits_and_pass_exceptions_on(self):
        status, _, messages = run(Counter(), "-s1", "wrong(")
        self.assertEqual(status, 65)
        self.assertIn("<block>:1:", messages)
        for name in ("main", "print_model", "logger"):
            self.assertRaises(ZeroDivisionError, run, type("", (Counter,), {name: lambda *_: 1 / 0})(), "-s1")
        status, out, _ = run(Counter(), "-s1", "--time-limit=1", "--without=counting,at-most-one", PIGEONS)
        self.assertEqual((status, "UNKNOWN" in out), (1, True))

    def test_print_their_ground_program(self):
        def printed(*words):
            return subprocess.run([sys.executable, "-c", TWO_STEPS, *words], capture_output=True, text=True,
                                  check=True).stdout

        for words in (["--mode=gringo"], ["--output", "intermediate"]):
            self.assertEqual(printed(*words), "asp 1 0 0 incremental\n1 0 1 1 0 0\n1 1 1 2 0 0\n4 1 a 1 2\n"
                                              "0\n1 0 1 3 0 1 2\n4 1 b 1 3\n0\n")
        facts = printed("--output=reify", "--reify-steps", "-Wnone").split()
        self.assertEqual([fact for fact in facts if fact.startswith(("tag", "rule"))],
                         ["tag(incremental).", "rule(choice(0),normal(0),0).",
                          "rule(disjunction(0),normal(0),1)."])

    def test_can_register_a_language(self):
        class Constants(script.Script):
            def execute(self, location, code):
                self.line, self.value = location.begin.line, int(code)

            def callable(self, name):
                return name == "constant"

            def call(self, location, name, arguments):
                return Number(self.value + self.line)

        script.register_script("constants", Constants())
        self.assertEqual(models_of(grounded("\n#script (constants) 40 #end. p(@constant()).")), [["p(42)"]])


class Members(unittest.TestCase):
    def test_every_key_of_the_configuration_can_be_read_and_set(self):
        def visit(group):
            for key in group.keys:
                self.assertTrue(group.description(key))
                value = getattr(group, key)
                visit(value) if hasattr(value, "keys") else setattr(group, key, value)

        control = grounded(PIGEONS, "--without=counting,at-most-one", "--configuration=tweety")
        visit(control.configuration)
        self.assertEqual(control.configuration.configuration, "tweety")
        self.assertRaisesRegex(Error, "would change", setattr, control.configuration.asp, "supp_models", 1)
        for limit in (5, 50):
            control.configuration.solve.solve_limit = limit
            self.assertTrue(control.solve().unknown)
            self.assertEqual(control.statistics["solving"]["solvers"]["conflicts"], limit)

    def test_each_thread_has_a_member_of_the_configuration(self):
        solver = Control(["-t2"]).configuration.solver
        self.assertEqual((solver.is_array, [member.is_array for member in solver]), (True, [False, False]))
        solver[1].sign_def = "pos"
        self.assertEqual(solver.sign_def, "pos")

    def test_the_statistics_add_up(self):
        def count(step, accumulated):
            step.update({"list": [1, {"a": 2}]})
            step["list"] += [3]
            accumulated["calls"] = lambda old: (old or 0) + 1

        control = grounded("{a;b}.", "--stats")
        self.assertEqual((control.statistics["user_step"], control.statistics["user_accu"]), ({}, {}))
        for _ in range(2):
            control.solve(on_statistics=count)
        statistics = control.statistics
        self.assertEqual((statistics["user_step"], statistics["user_accu"]),
                         ({"list": [1, {"a": 2}, 3]}, {"calls": 2}))
        self.assertEqual([statistics[key]["models"]["enumerated"] for key in ("summary", "accu")], [4, 8])

    def test_costs_and_projections_can_be_replaced(self):
        for seed in seeds(150):
            program = GroundProgram(seed)
            expected = answer_sets(program.rules)
            control = grounded(program.text()
                               + "#project a1. #program pay(x,w). :~ x = 1, a1. [w] :~ x = 2, a2. [w]")
            for atom, weight in [(program.dice.randint(1, 2), program.dice.choice([-1, 2]))
                                 for _ in range(3)]:
                control.remove_minimize()
                control.ground([("pay", [Number(atom), Number(weight)])])
                best = []
                control.solve(on_last=lambda model: best.append(sum(model.cost)))
                self.assertEqual(best, sorted(weight * (atom in model) for model in expected)[:1], seed)
            control.remove_minimize()
            control.configuration.solve.project = "project"
            control.replace_project([name_of(2)])
            control.ground([])
            self.assertEqual(len(models_of(control)), len({model & {2} for model in expected}), seed)
            control.add_project([name_of(3)])
            self.assertEqual(len(models_of(control)), len({model & {2, 3} for model in expected}), seed)

    def test_cleanup_shows_what_is_fixed(self):
        control = grounded("{a;b;c}. :- not a. :- b.")
        control.solve()
        control.cleanup()
        self.assertEqual([(str(atom.symbol), atom.is_fact) for atom in control.symbolic_atoms],
                         [("a", True), ("c", False)])

    def test_a_consequence_is_open_until_it_is_known(self):
        for mode, expected in (("brave", [True, None]), ("cautious", [None, False])):
            control = grounded("{a;b}. :- not a. :- b.", f"--enum-mode={mode}")
            literals = [atom.literal for atom in control.symbolic_atoms]
            found = []
            control.solve(on_last=lambda model: found.extend(map(model.is_consequence, literals)))
            self.assertEqual(found, expected)
