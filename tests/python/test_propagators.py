"""Propagators, against brute force and against misuse."""
import collections
import gc
import threading
import unittest

from ground_rules import (GroundProgram, answer_sets, conjunction, grounded, holds, models_of, name_of, named,
                          seeds)
from hexane import Error, Function, Propagator, PropagatorCheckMode, PropagatorUndoMode


class Forbid(Propagator):
    """Enforces nogoods in one of several styles, and checks all that it is told."""
    STYLES = ("init", "violated", "unit", "locked", "tagged", "total", "fixpoint", "new literal",
              "late watch")

    def __init__(self, nogoods, style, test):
        self.nogoods, self.style, self.test = nogoods, style, test
        self.stacks = collections.defaultdict(list)

    def init(self, init):
        def image(literal):
            atom = init.symbolic_atoms[name_of(abs(literal))]
            return (init.solver_literal(atom.literal) if atom else -1) * (1 if literal > 0 else -1)

        self.test.assertFalse(any(self.stacks.values()))
        self.images = [set(map(image, nogood)) for nogood in self.nogoods]
        init.undo_mode = PropagatorUndoMode.Always if self.style == "fixpoint" else PropagatorUndoMode.Default
        init.check_mode = {"total": PropagatorCheckMode.Total, "fixpoint": PropagatorCheckMode.Fixpoint,
                           "new literal": PropagatorCheckMode.Both,
                           "late watch": PropagatorCheckMode.Total}.get(self.style, PropagatorCheckMode.Off)
        for nogood in self.images:
            if self.style == "init":
                if not init.add_clause([-literal for literal in nogood]) or not init.propagate():
                    return
            elif init.check_mode == PropagatorCheckMode.Off:
                for literal in nogood:
                    init.add_watch(literal)

    def note(self, control, changes):
        assignment, stack = control.assignment, self.stacks[control.thread_id]
        if not stack or stack[-1][0] < assignment.decision_level:
            stack.append((assignment.decision_level, []))
        stack[-1][1].extend(changes)
        told = [literal for _, literals in stack for literal in literals]
        self.test.assertEqual(len(told), len(set(told)))
        self.test.assertLessEqual(set(told), set(assignment.trail))
        return set(told)

    def propagate(self, control, changes):
        told = self.note(control, changes)
        for nogood in self.images:
            if len(nogood - told) <= (self.style in ("unit", "locked")):
                if not control.add_nogood(nogood, self.style == "tagged", self.style == "locked"):
                    return self.test.assertTrue(control.assignment.has_conflict)
                if self.style == "unit" and not control.propagate():
                    return

    def undo(self, thread_id, assignment, changes):
        self.test.assertEqual(self.stacks[thread_id].pop(), (assignment.decision_level, changes))

    def check(self, control):
        assignment = control.assignment
        if self.style == "fixpoint":
            self.note(control, [])
        for level in range(2, assignment.decision_level + 1):
            self.test.assertEqual(assignment.level(assignment.decision(level)), level)
        self.test.assertEqual(len(assignment.trail) == len(assignment), assignment.is_total)
        for nogood in (one for one in self.images if all(map(assignment.is_true, one))):
            if self.style == "new literal":
                both = control.add_literal()
                control.add_clause([both, *(-literal for literal in nogood)])
                nogood = [both]
            elif self.style == "late watch":
                control.add_watch(min(nogood))
            if not control.add_nogood(nogood):
                return

    def decide(self, thread_id, assignment, fallback):
        self.test.assertTrue(assignment.is_free(fallback))
        return -fallback if self.style == "violated" else 0


class RandomPropagators(unittest.TestCase):
    def prepare(self, seed, *arguments):
        program = GroundProgram(seed)
        nogoods = [program.literals(1, 3) for _ in range(program.dice.randint(1, 5))]
        tuning = program.dice.choice([[], [], ["-t2"], ["-t2,split"], ["--eager-techniques"]])
        control = grounded(program.text(), *tuning, *arguments)
        for share in (nogoods[:1], nogoods[1:]):
            control.register_propagator(Forbid(share, program.dice.choice(Forbid.STYLES), self))
        return program, control, answer_sets(program.rules + [conjunction(False, [], one) for one in nogoods])

    def test_find_the_answer_sets_in_each_step(self):
        for seed in seeds(600):
            with self.subTest(seed):
                program, control, expected = self.prepare(seed)
                for assumed in (program.literals(0, 2), []):
                    self.assertEqual(
                        models_of(control, assumptions=[(name_of(abs(one)), one > 0) for one in assumed]),
                        named(one for one in expected if all(holds(lit, one) for lit in assumed)))
                control.add("costs", [],
                            "".join(f":~ a{atom}. [{atom - 3},{atom}]" for atom in program.atoms))
                control.ground([("costs", [])])
                best = []
                control.solve(on_last=lambda model: best.append(sum(model.cost)))
                self.assertEqual(best, sorted(sum(atom - 3 for atom in one) for one in expected)[:1])

    def test_are_explained(self):
        cited = 0
        for seed in seeds(300):
            with self.subTest(seed):
                program, control, expected = self.prepare(seed)
                self.assertEqual(len(models_of(control)), len(expected))
                self.assertEqual(control.explain(verify=True).is_consistent, bool(expected))
                wish = [(name_of(abs(one)), one > 0) for one in program.literals(1, 2)]
                if not all(any(atom == name_of(head) for rule in program.rules for head in rule.head)
                           for atom, _ in wish):
                    continue
                has = [all((str(atom) in model) == sign for atom, sign in wish) for model in named(expected)]
                self.assertEqual(control.explain(why=wish).is_consistent, not all(has))
                explanation = control.explain(why_not=wish, verify=True)
                self.assertEqual(explanation.is_consistent, any(has))
                cited += "<propagator Forbid>" in str(explanation)
        self.assertGreaterEqual(cited, len(seeds(300)) // 20)

    def test_add_weight_constraints(self):
        for seed in seeds(300):
            program = GroundProgram(seed)
            dice = program.dice
            head, terms = program.literals(1, 1)[0], [(one, dice.randint(-2, 3))
                                                      for one in program.literals(0, 3)]
            bound, direction, is_equality = dice.randint(-1, 3), dice.randint(-1, 1), dice.random() < 0.5

            class Weights:
                def init(self, init):
                    def image(literal):
                        atom = init.symbolic_atoms[name_of(abs(literal))]
                        return (atom.literal if atom else -1) * (1 if literal > 0 else -1)

                    copy = init.add_literal()
                    init.add_clause([copy, -image(head)])
                    init.add_clause([-copy, image(head)])
                    init.add_weight_constraint(copy, [(image(one), weight) for one, weight in terms], bound,
                                               direction, is_equality)

            def fits(model):
                total = sum(weight for one, weight in terms if holds(one, model))
                difference = (total == bound if is_equality else total >= bound) - holds(head, model)
                return difference in (0, direction)

            control = grounded(program.text())
            control.register_propagator(Weights())
            self.assertEqual(models_of(control), named(filter(fits, answer_sets(program.rules))), seed)


class Limit:
    """`&most { X : condition } = N`: at most N of the conditions hold."""
    THEORY = "#theory t { term { }; &most/0 : term, {=}, term, head }.\n"

    def init(self, init):
        self.limits = [
            (atom.literal, [element.condition_id for element in atom.elements], atom.guard[1].number)
            for atom in init.theory_atoms]

    def check(self, control):
        for literal, conditions, most in self.limits:
            true = [one for one in conditions if control.assignment.is_true(one)]
            if control.assignment.is_true(literal) and len(true) > most:
                control.add_nogood([literal, *true[:most + 1]])
                return


class Examples(unittest.TestCase):
    def test_an_explanation_names_the_propagator(self):
        control = grounded(Limit.THEORY + "{ strict }. :- not strict. need(1). need(2). { in(1..3); ok }.\n"
                           ":- need(X), not in(X). :- not ok. &most { X : in(X), ok } = 1 :- strict.")
        control.register_propagator(Limit())
        self.assertTrue(control.solve().unsatisfiable)
        reason = control.explain().reasons[0]
        self.assertEqual(sorted(map(str, reason.present)), ["need(1)", "need(2)"])
        self.assertFalse(reason.is_minimal)
        self.assertIn("<propagator Limit>", [step.place.file for step in reason.steps])
        self.assertRaisesRegex(Error, "other facts", control.explain, repair=True)
        self.assertRaisesRegex(Error, "propagator Limit", control.trace)

    def test_an_assignment_is_a_sequence(self):
        class Reader(Propagator):
            def init(self, init):
                found.extend([init.assignment.index(3), init.assignment.count(2), 4 in init.assignment])

        control, found = grounded("{a;b}."), []
        control.register_propagator(Reader())
        control.solve()
        self.assertEqual(found, [2, 1, False])

    def test_adds_costs_and_decides(self):
        class Greedy:
            def init(self, init):
                self.atoms = [atom.literal for atom in init.symbolic_atoms]
                init.add_minimize(self.atoms[0], 5, 2)

            def decide(self, thread_id, assignment, fallback):
                return next(filter(assignment.is_free, self.atoms), fallback)

        control = grounded("{ a(1..3) }.", "--opt-mode=enum")
        control.register_propagator(Greedy())
        with control.solve(yield_=True) as handle:
            self.assertEqual((str(handle.model()), handle.model().cost), ("a(1) a(2) a(3)", [5]))

    def test_a_tagged_clause_lasts_for_one_search_and_a_locked_one_for_all(self):
        for keyword, later in (("tag", 2), ("lock", 1)):
            class Once:
                is_done = False

                def check(self, control):
                    if not self.is_done:
                        self.is_done = True
                        control.add_clause([a], **{keyword: True})

            control = grounded("{ a }.")
            a = control.symbolic_atoms[Function("a")].literal
            control.register_propagator(Once())
            self.assertEqual(models_of(control), [["a"]])
            control.configuration.solve.parallel_mode = 2
            self.assertEqual(len(models_of(control)), later)


class Misuse(unittest.TestCase):
    def controls(self, **methods):
        def init(self, init):
            for atom in init.symbolic_atoms:
                init.add_watch(atom.literal)

        for threads in ("1", "2"):
            control = grounded("{ a(1..4) }.", "-t", threads)
            control.register_propagator(type("Odd", (), {"init": init, **methods})())
            yield control

    def test_an_exception_reaches_the_caller_and_the_control_goes_on(self):
        for name in ("init", "propagate", "undo", "check", "decide"):
            errors = []

            def fail(*arguments):
                if errors:
                    raise errors.pop()
                return 0

            for control in self.controls(**{name: fail}):
                for is_async in (False, True):
                    errors.append(error := KeyError(name))
                    with self.assertRaises(KeyError) as caught:
                        control.solve(async_=True).get() if is_async else control.solve()
                    self.assertIs(caught.exception, error)
                    self.assertEqual(len(models_of(control)), 16)

    def test_a_literal_that_does_not_exist_is_refused(self):
        for bad in (0, 10**6, -10**6, 2**63 - 1, -2**63, 2**70, "a", None):
            for methods in ({"init": lambda _, init: init.add_watch(bad)},
                            {"init": lambda _, init: init.add_clause([bad])},
                            {"init": lambda _, init: init.add_minimize(bad, 1)},
                            {"init": lambda _, init: init.add_weight_constraint(1, [(bad, 1)], 1)},
                            {"check": lambda _, control: control.add_clause([1, bad])},
                            {"check": lambda _, control: control.add_watch(bad)},
                            {"check": lambda _, control: control.assignment.level(bad)},
                            {"check": lambda _, control: control.assignment.decision(bad or -1)},
                            {"decide": lambda *_: bad or 10**6}):
                for control in self.controls(**methods):
                    self.assertRaises((ValueError, TypeError, OverflowError, Error), control.solve)
        for control in self.controls(init=lambda _, init: init.add_watch(1, 2)):
            self.assertRaisesRegex(ValueError, "no thread 2", control.solve)

    def test_an_object_is_useless_after_its_callback(self):
        uses = []

        def init(_, init):
            assignment = init.assignment
            uses.extend(
                [init.add_literal, init.propagate, lambda: init.add_watch(1), lambda: len(assignment)])

        def check(_, control):
            trail = control.assignment.trail
            uses.extend([control.propagate, lambda: control.add_clause([1]), lambda: trail[0]])

        def use_all(_model=None):
            for use in list(uses):
                self.assertRaisesRegex(Error, "only during the callback", use)

        for control in self.controls(init=init, check=check):
            control.solve(on_model=use_all)
        del control
        gc.collect()
        use_all()
        self.assertGreater(len(uses), 32)

    def test_another_thread_can_neither_crash_a_search_nor_change_the_program(self):
        latest, stop = [], threading.Event()

        def meddle():
            while not stop.is_set():
                for view in latest[-1:]:
                    try:
                        list(view.assignment.trail)
                        view.add_clause([1])
                    except Error:
                        pass

        def check(_, view):
            latest.append(view)
            self.assertRaises(Error, control.ground)
            self.assertRaises(Error, control.solve)

        thread = threading.Thread(target=meddle)
        thread.start()
        try:
            for control in self.controls(check=check):
                self.assertEqual(len(models_of(control)), 16)
        finally:
            stop.set()
            thread.join()
