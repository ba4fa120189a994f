"""Nothing that a user does may end the process, or run code that was not allowed."""
import gc
import os
import signal
import subprocess
import tempfile
import threading
import unittest
import weakref

import hexane
from hexane import Control, Function, MessageCode
from test_module import grounded, models_of

PIGEONS = "#external on. [true] 1 { in(P,1..13) } :- P = 1..14, on. :- in(P,H), in(Q,H), P < Q."


class Mine(Exception):
    pass


def fail(*_):
    raise Mine


class Exceptions(unittest.TestCase):
    def test_reach_the_caller_and_leave_the_control_usable(self):
        control = grounded("{a}.")
        for name in ["on_model", "on_finish", "on_last", "on_statistics", "on_core"]:
            options = {name: fail, "assumptions": [(Function("b"), name == "on_core")]}
            self.assertRaises(Mine, control.solve, **options)
            self.assertRaises(Mine, models_of, control, **options)
            with self.assertRaises(Mine), control.solve(async_=True, **options) as handle:
                handle.wait()
        self.assertEqual(models_of(control), ["", "a"])

    def test_from_a_function_a_source_or_the_logger(self):
        class Context:
            f = fail

        def source(atoms: set[int]) -> bool:
            raise Mine

        self.assertRaises(Mine, grounded, "p(@f).", context=Context())
        control = Control(logger=fail)
        control.add("a :- b.")
        self.assertRaises(Mine, control.ground)
        control = Control()
        control.add_source(source)
        control.add("{p(1)}. a :- not &source[p].")
        control.ground()
        self.assertRaises(Mine, control.solve)
        self.assertRaisesRegex(hexane.Error, "start anew", control.solve)

    def test_a_mistake_has_its_place_and_changes_nothing(self):
        messages = []
        control = Control(logger=lambda code, text: messages.append(code))
        self.assertRaisesRegex(hexane.Error, "<block>:2:3: error", control.add, "a. #show x/0.\nb c.")
        self.assertRaisesRegex(hexane.Error, "levels deep", control.add, "p(" * 9000)
        self.assertRaisesRegex(hexane.Error, "cannot read", control.load, "no such file")
        control.add("unsafe", [], "d. #show X : d. p(Y).")
        self.assertRaisesRegex(hexane.Error, "unsafe variable", control.ground, [("unsafe", [])])
        control.add("e :- not f.")
        control.ground()
        self.assertEqual(models_of(control), ["e"])
        self.assertEqual(messages, [MessageCode.RuntimeError] * 4 + [MessageCode.AtomUndefined])
        self.assertRaisesRegex(hexane.Error, "unknown option", Control, ["--nonsense"])

    def test_the_deepest_term_fits_the_stack(self):
        control = grounded("#const n=1. q(n). p(" + "f(" * 490 + "X" + ")" * 491 + " :- q(X). :- p(_).")
        self.assertFalse(control.explain().is_consistent)

    def test_a_callback_cannot_change_the_program(self):
        control = grounded("a.")
        for change in [control.ground, control.solve, lambda: control.add("b.")]:
            self.assertRaises(hexane.Error, control.solve, on_model=lambda model: change())


class CtrlC(unittest.TestCase):
    def interrupt(self, work):
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        self.assertRaises(KeyboardInterrupt, work)

    def test_ends_a_search_and_the_control_goes_on(self):
        control = grounded(PIGEONS, "--without=counting")
        self.interrupt(control.solve)
        self.interrupt(lambda: models_of(control))
        control.release_external(Function("on"))
        self.assertEqual(models_of(control), [""])

    def test_ends_a_grounding(self):
        control = Control()
        control.add(":- X = 1..999999999999, X*0 > X.")
        self.interrupt(control.ground)
        self.assertRaisesRegex(hexane.Error, "make a new one", control.solve)


class Lifetimes(unittest.TestCase):
    def test_two_controls_work_in_two_threads(self):
        counts = {}

        def count(size):
            counts[size] = len(models_of(grounded(f"{{ p(f(1..{size})) }}.")))

        threads = [threading.Thread(target=count, args=[size]) for size in (7, 8)]
        with grounded(PIGEONS, "--without=counting").solve(async_=True):
            for method in (threading.Thread.start, threading.Thread.join):
                list(map(method, threads))
        self.assertEqual(counts, {7: 128, 8: 256})

    def test_objects_outlive_their_control(self):
        control = grounded("a. {b}.")
        kept = []
        control.solve(on_model=kept.append)
        atom, explanation = control.symbolic_atoms[Function("a")], control.explain(why="a")
        next(iter(control.solve(yield_=True)))
        watched = weakref.ref(control)
        del control
        gc.collect()
        self.assertIsNone(watched())
        self.assertEqual(sorted(len(model.symbols(shown=True)) for model in kept), [1, 2])
        self.assertTrue(atom.is_fact and "<svg" in explanation.svg())
        self.assertRaises(hexane.Error, kept[0].context.add_clause, [])

    def test_a_model_refuses_a_program_that_has_grown(self):
        control = grounded("a.")
        kept = []
        control.solve(on_model=kept.append)
        control.ground([])
        self.assertRaises(hexane.Error, kept[0].symbols, shown=True)


class Scripts(unittest.TestCase):
    def command(self, text, *words, name=None):
        done = subprocess.run([name or "hexane", *words], executable=os.environ["HEXANE"], input=text,
                              text=True, capture_output=True)
        return done.returncode, done.stdout, done.stderr

    def test_run_only_if_they_are_allowed(self):
        with tempfile.TemporaryDirectory() as folder:
            text = f"#script (python)\nwith open('{folder}/ran', 'a') as f: f.write('x')\n#end."
            for command in ["solve", "explain", "trace", "ground"]:
                status, _, messages = self.command(text, command)
                self.assertTrue(status == 65 and "--allow-scripts" in messages)
            self.assertRaisesRegex(hexane.Error, "enable_python", Control().add, text)
            self.assertEqual(os.listdir(folder), [])
            self.command(text, "--allow-scripts")
            self.command(text, name="clingo")
            hexane.script.enable_python()
            Control().add(text)
            with open(f"{folder}/ran") as marks:
                self.assertEqual(marks.read(), "xxx")

    def test_main_drives_the_run_and_explain_follows_it(self):
        text = """#script (python)
import clingo
def twice(x): return clingo.Number(2 * x.number)
def main(control):
    control.ground([("base", [])])
    print("first", control.solve())
    control.ground([("ban", [clingo.Number(4)])])
    control.solve()
#end.
n(2). p(@twice(X)) :- n(X).
#program ban(k). :- p(k)."""
        self.assertEqual(self.command(text, "--allow-scripts", "-V0")[:2],
                         (20, "n(2) p(4)\nfirst SAT\nUNSATISFIABLE\n"))
        self.assertIn("p(4) :- n(2).", self.command(text, "explain", "--allow-scripts")[1])

    def test_a_failure_has_the_line_of_the_program(self):
        program = "a.\n#script (python)\ndef f(): 1/0\n#end.\np(@f)."
        status, _, messages = self.command(program, "--allow-scripts")
        self.assertEqual(status, 65)
        self.assertRegex(messages, "(?s)5:3: error.*ZeroDivisionError.*line 3, in f")

    def test_a_limit_ends_an_endless_script(self):
        status, out, _ = self.command("#script (python)\ndef main(c):\n while True: pass\n#end.",
                                      "--allow-scripts", "--time-limit=1", "-V0")
        self.assertEqual((status, out), (1, "UNKNOWN\n"))
