"""Observers, theory atoms, and ground programs that go in and out."""
import os
import pathlib
import subprocess
import tempfile
import unittest

from ground_rules import GroundProgram, answer_sets, conjunction, holds, models_of, name_of, named, seeds
from hexane import (BackendType, Control, Error, Function, Number, TheorySequenceType, TheoryTermType,
                    TruthValue, parse_term)

# The answer sets of a reified program.
META = """
holds(L) :- literal_tuple(_,L), L > 0, true(L).  holds(L) :- literal_tuple(_,L), L < 0, not true(-L).
body(normal(B)) :- literal_tuple(B), holds(L) : literal_tuple(B,L).
body(sum(B,K)) :- rule(_,sum(B,K)), K <= #sum { W,L : weighted_literal_tuple(B,L,W), L > 0, true(L);
                                                W,L : weighted_literal_tuple(B,L,W), L < 0, not true(-L) }.
true(A) : atom_tuple(H,A) :- rule(disjunction(H),B), body(B).
{ true(A) : atom_tuple(H,A) } :- rule(choice(H),B), body(B).
#show. #show T : output(T,B), body(normal(B)).
"""
THEORY = ("#theory t { term { - : 2, unary; + : 1, binary, left }; &a/0 : term, {<=}, term, any; "
          "&d/0 : term, directive }.")


class Recorder:
    def __init__(self):
        self.calls = []

    def __getattr__(self, name):
        return lambda *arguments: self.calls.append((name, *arguments))

    def of(self, name):
        return [call[1:] for call in self.calls if call[0] == name]


def control_for(text, *arguments, observer=None):
    control = Control(["0", "-Wnone", *arguments])
    if observer:
        control.register_observer(observer)
    control.add(text)
    control.ground()
    return control


def hexane(*arguments, text=""):
    return subprocess.run([os.environ["HEXANE"], *arguments], input=text, capture_output=True, text=True)


class GroundPrograms(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = pathlib.Path(folder.name, "out")

    def written(self, kind, program):
        control = Control(["-Wnone"])
        control.register_backend(kind, str(self.path))
        if program.dice.random() < 0.5:
            control.add(program.text())
            control.ground()
        else:
            with control.backend() as backend:
                program.add_to(backend)
        control.solve()
        return control

    def test_keep_their_answer_sets_as_aspif_and_as_facts(self):
        for seed in seeds(300):
            program = GroundProgram(seed)
            expected = named(answer_sets(program.rules))
            self.written(BackendType.Aspif, program)
            control = Control(["0"])
            control.load(self.path)
            self.assertEqual(models_of(control), expected, seed)
            self.written(BackendType.Reify, program)
            self.assertEqual(models_of(control_for(META + self.path.read_text())), expected, seed)

    def test_the_command_solves_each_step_of_aspif(self):
        for seed in seeds(40):
            program = GroundProgram(seed)
            control = self.written(BackendType.Aspif, program)
            control.add("more", [], "#external e. b :- a1, not e.")
            control.ground([("more", [])])
            control.solve([(name_of(2), False)])
            control.assign_external(Function("e"), True)
            control.solve()
            first = named(answer_sets(program.rules))
            expected = [first, [one + ["b"] * ("a1" in one) for one in first if "a2" not in one],
                        [one + ["e"] for one in first]]
            calls = hexane(str(self.path), "0").stdout.split("Solving...\n")[1:]
            found = [sorted(sorted(part.split("\n")[1].split()) for part in call.split("Answer")[1:])
                     for call in calls]
            self.assertEqual(found, list(map(sorted, expected)), seed)

    def test_define_the_atom_of_facts_in_the_first_step_alone(self):
        control = Control(["-Wnone"])
        control.register_backend(BackendType.Aspif, str(self.path))
        control.add("f. {a}.")
        control.ground()
        control.solve()
        fact, a = (control.symbolic_atoms[Function(name)].literal for name in "fa")
        with control.backend() as backend:
            backend.add_rule([fact], [a])
            backend.add_rule([], [fact, a])
        control.solve()
        calls = hexane(str(self.path), "0").stdout.split("Solving...\n")[1:]
        self.assertEqual([call.count("Answer") for call in calls], [2, 1])

    def test_the_command_reifies(self):
        for seed in seeds(20):
            program = GroundProgram(seed)
            facts = hexane("--output=reify", text=program.text()).stdout
            self.assertEqual(models_of(control_for(META + facts)), named(answer_sets(program.rules)), seed)
        facts = hexane("ground", "-o", "reify", "--reify-sccs", "--reify-steps", text=THEORY + """
            {a}. b :- a. b :- c. c :- b. :~ a. [2,x] :~ a. [2,y] &a { "s" : a } <= (1,).""").stdout
        self.assertRegex(facts,
                         r"(?s)theory_string\(\d+,\"\\\"s\\\"\",0\).*theory_sequence\(\d+,tuple,\d+,0\)")
        self.assertRegex(facts, r"weighted_literal_tuple\(0,\d+,4,0\)")
        self.assertEqual(facts.count("scc("), 2)

    def test_of_the_backend_are_explained(self):
        for seed in seeds(300):
            program = GroundProgram(seed)
            given = {atom: program.dice.random() < 0.5 for atom in (7, 8)}
            program.rules += [
                conjunction(False, [], [atom * program.dice.choice([1, -1]), *program.literals(0, 1)])
                for atom in given]
            program.atoms += list(given)
            control = Control(["-Wnone"])
            with control.backend() as backend:
                numbers = program.add_to(backend, nameless=[1])
                for atom, value in given.items():
                    backend.add_external(numbers[atom], TruthValue.True_ if value else TruthValue.False_)

            def has_answer_set(values):
                return any(all(holds(atom, model) == value for atom, value in values.items())
                           for model in answer_sets([*program.rules, conjunction(True, given, [])]))

            explanation = control.explain(verify=True)
            self.assertEqual(explanation.is_consistent, has_answer_set(given), seed)
            for reason in explanation.reasons:
                blamed = {atom: value for atom, value in given.items()
                          if name_of(atom) in (reason.present if value else reason.absent)}
                if all(str(atom) in ("a7", "a8") for atom in reason.present + reason.absent):
                    self.assertFalse(has_answer_set(blamed), seed)
                self.assertEqual({place.file for place in reason.rules} - {"<backend>"}, set())


class Observers(unittest.TestCase):
    def test_hear_of_each_statement_once(self):
        seen = Recorder()
        control = control_for("f. {a;b}. #external e. [true] :~ a. [1@2] #project a. #edge (x,y) : a."
                              "#heuristic a. [1,sign] #show t : b. #program p. :~ b. [1@2]", observer=seen)
        a, b, e = (control.symbolic_atoms[Function(name)].literal for name in "abe")
        control.solve([a])
        control.release_external(Function("e"))
        control.ground([("p", [])])
        control.solve()
        self.assertEqual([call[0] for call in seen.calls if "step" in call[0] or "program" in call[0]],
                         ["init_program", "begin_step", "end_step", "begin_step", "end_step"])
        self.assertEqual(seen.of("external"), [(e, TruthValue.True_), (e, TruthValue.Release)])
        self.assertEqual(
            (seen.of("project"), seen.of("acyc_edge"), seen.of("assume"), len(seen.of("heuristic"))),
            ([([a],)], [(0, 1, [a])], [([a],)], 1))
        self.assertCountEqual([(str(one), atom) for one, atom in seen.of("output_atom")],
                              [("f", 0), ("a", a), ("b", b), ("e", e)])
        self.assertEqual(seen.of("output_term"), [(Function("t"), [b])])
        # One tuple is paid once, so the second batch takes back the cost of the first.
        self.assertEqual([sorted(weight for _, weight in terms) for _, terms in seen.of("minimize")],
                         [[1], [-1, 1]])

    def test_get_a_program_with_numbers_of_its_own_as_it_is_given(self):
        seen = Recorder()
        control = control_for("", observer=seen)
        with control.backend() as backend:
            backend.add_rule([4], [1, -7])
            backend.add_minimize(0, [(1, 2), (9, 1)])
            backend.add_external(12, TruthValue.Free)
            backend.add_assume([-12])
            self.assertEqual(backend.add_atom(), 13)
            self.assertRaises(ValueError, backend.add_rule, [2 ** 30])
        self.assertEqual(seen.calls[2:], [("rule", False, [4], [1, -7]), ("minimize", 0, [(1, 2), (9, 1)]),
                                          ("external", 12, TruthValue.Free), ("assume", [-12])])
        control.solve()
        self.assertEqual(seen.calls[6:], [("rule", False, [1], []), ("end_step",)])

    def test_hear_of_a_fact_before_its_use(self):
        for text in (THEORY + "&a { }.", "f."):
            control = control_for(text, observer=(seen := Recorder()))
            with control.backend() as backend:
                backend.add_project([atom.literal for atom in control.symbolic_atoms])
            self.assertEqual(seen.of("rule"), [(False, [1], [])])

    def test_see_rules_for_totals_and_for_large_constraints(self):
        seen = Recorder()
        control_for("{ a(1..3) }. t(S) :- S = #sum { X : a(X) }. :- a(X), a(Y), X+1 = Y.",
                    "--eager-techniques",
                    observer=seen)
        self.assertEqual(sum(one.name == "t" for one, _ in seen.of("output_atom")), 7)
        self.assertEqual(sum(not head for _, head, _ in seen.of("rule")), 2)

    def test_can_replace_the_solver(self):
        control, seen = Control(), Recorder()
        control.register_observer(seen, replace=True)
        control.add("{a}. :- a. :- not a.")
        control.ground()
        self.assertEqual((models_of(control), len(seen.of("rule"))), ([[]], 3))

    def test_pass_their_exceptions_on_and_refuse_sources(self):
        self.assertRaises(ZeroDivisionError, control_for, "{a}.",
                          observer=type("", (), {"rule": lambda *_: 1 / 0})())
        control = Control()
        control.add_source(lambda atoms: True, "s")
        control.register_observer(Recorder())
        control.add("{p}. a :- &id[p]().")
        self.assertRaisesRegex(Error, "observer", control.ground)


class TheoryAtoms(unittest.TestCase):
    def test_have_the_parts_that_were_written(self):
        control = control_for(THEORY
                              + '{p;q}. &a { -x+1,"s",(1,),[f(2)],{} : p, not q } <= 3. &d { }. :- &a { }.')
        atoms = sorted(control.theory_atoms, key=str)
        self.assertEqual(list(map(str, atoms)),
                         ['&a{((-x)+1),"s",(1,),[f(2)],{}: p,not q}<=3', "&a{}", "&d{}"])
        terms = atoms[0].elements[0].terms
        self.assertEqual([term.type.name for term in terms], ["Function", "Symbol", "Tuple", "List", "Set"])
        self.assertEqual((terms[0].name, terms[0].arguments[1].number, atoms[2].literal), ("+", 1, 0))
        self.assertRaises(Error, getattr, terms[1], "number")
        control.solve()
        self.assertEqual((list(control.theory_atoms), terms[2].type), ([], TheoryTermType.Tuple))

    def test_a_theory_atom_whose_rules_cannot_apply_is_not_listed(self):
        control = control_for(THEORY + "{ q(0) } :- &a { p }, not not q(-1). { r } :- &a { s }.", "-Wnone")
        self.assertEqual([str(atom) for atom in control.theory_atoms], ["&a{s}"])

    def test_reified_loops_are_numbered_from_zero(self):
        facts = subprocess.run([os.environ["HEXANE"], "--output=reify", "--reify-sccs"], capture_output=True,
                               input="{ c; d }. a :- c. a :- b. b :- a.", text=True).stdout
        self.assertEqual([line[:6] for line in facts.split() if line.startswith("scc")], ["scc(0,"] * 2)

    def test_of_the_backend_are_free_and_observed(self):
        seen = Recorder()
        control = control_for("", observer=seen)
        with control.backend() as backend:
            one = backend.add_theory_term_symbol(parse_term("f(-1)"))
            pair = backend.add_theory_term_sequence(TheorySequenceType.List,
                                                    [one, backend.add_theory_term_number(2)])
            parts = backend.add_theory_term_string("a"), [backend.add_theory_element([pair], [])], "<", one
            atom = backend.add_theory_atom_with_guard(*parts)
            self.assertEqual(backend.add_theory_atom_with_guard(*parts), atom)
            backend.add_rule([backend.add_atom(Function("b"))], [atom])
            self.assertRaises(ValueError, backend.add_theory_element, [99], [])
        self.assertRaises(Error, backend.add_theory_term_symbol, Number(1))
        self.assertEqual(list(map(str, control.theory_atoms)), ["&a{[f((-1)),2]}<f((-1))"])
        self.assertEqual((models_of(control), len(seen.of("theory_atom_with_guard"))), ([[], ["b"]], 1))
