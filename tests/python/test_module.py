"""clingo's interface, and our additions to it."""
import ast
import contextlib
import io
import pathlib
import pickle
import re
import unittest

import hexane
from hexane import Control, Function, Infimum, Number, String, Supremum, SymbolType, Tuple_, parse_term


def grounded(text, *arguments, context=None):
    control = Control(["0", *arguments])
    control.add(text)
    control.ground(context=context)
    return control


def models_of(control, **options):
    with control.solve(yield_=True, **options) as handle:
        return sorted(" ".join(sorted(map(str, model.symbols(shown=True)))) for model in handle)


class Symbols(unittest.TestCase):
    ORDERED = [Infimum, Number(-2**63), Number(3), Function("a"), String('é"\n'), Tuple_([Number(1)]),
               Function("f", [Function("g", [String("")], False)]), Supremum]

    def test_are_ordered_hashable_and_picklable(self):
        self.assertEqual(sorted(reversed(self.ORDERED)), self.ORDERED)
        self.assertEqual(set(pickle.loads(pickle.dumps(self.ORDERED))), set(self.ORDERED))
        self.assertEqual([parse_term(str(one)) for one in self.ORDERED], self.ORDERED)
        self.assertEqual(eval(repr(self.ORDERED), vars(hexane)), self.ORDERED)
        self.assertNotEqual(Number(1), 1)

    def test_have_the_members_of_their_type(self):
        term = parse_term('-f(1+2,"s")')
        self.assertEqual((term.type, term.name, term.negative), (SymbolType.Function, "f", True))
        self.assertEqual((term.arguments[0].number, term.arguments[1].string), (3, "s"))
        self.assertTrue(term.match("f", 2, False) and not term.match("f", 2))
        self.assertRaises(RuntimeError, lambda: term.number)
        self.assertRaises(OverflowError, Number, 2**63)
        self.assertRaises(TypeError, Function, "f", [None])
        for text in ["X", "1..2", "a+1", "a b", "f(" * 5000]:
            self.assertRaises(hexane.Error, parse_term, text)

    def test_may_be_very_deep(self):
        term = Number(0)
        for _ in range(50_000):
            term = Function("s", [term])
        control = Control()
        control.add("part", ["t"], "p(t).")
        control.ground([("part", [term])])
        self.assertEqual([atom.symbol for atom in control.symbolic_atoms], [Function("p", [term])])


class Solving(unittest.TestCase):
    def test_results_and_callbacks(self):
        control = grounded("{a;b}. :- a, b. c.")
        events = []
        result = control.solve(on_finish=events.append, on_last=lambda model: events.append(model.number))
        self.assertEqual((str(result), result.exhausted, events), ("SAT", True, [result, 3]))
        self.assertEqual(control.statistics["summary"]["models"]["enumerated"], 3)
        result = control.solve(on_model=lambda model: False)
        self.assertEqual((result.satisfiable, result.exhausted, result.interrupted), (True, False, False))
        a, b, c = (control.symbolic_atoms[Function(name)] for name in "abc")
        with control.solve([a.literal, c.literal, (b.symbol, True)], yield_=True) as handle:
            self.assertEqual((handle.get().unsatisfiable, handle.core()), (True, [a.literal, b.literal]))
        self.assertEqual((a.is_fact, c.is_fact, control.is_conflicting), (False, True, False))
        self.assertTrue(control.solve([(Function("unknown"), True)]).unsatisfiable)

    def test_models(self):
        control = grounded("{a}. :- a. b. c. #show b/0. #show 1. :~ b. [2@3]", "-cn=2+2")
        with control.solve(yield_=True) as handle:
            model = handle.model()
            self.assertEqual((str(model), model.cost, model.priority), ("b 1", [2], [3]))
            self.assertCountEqual(map(str, model.symbols(atoms=True)), ["b", "c"])
            self.assertEqual(model.symbols(atoms=True, complement=True), [Function("a")])
            self.assertEqual(model.symbols(terms=True), [Number(1)])
            self.assertTrue(model.contains(Function("c")) and model.type == hexane.ModelType.StableModel)
        self.assertEqual((control.get_const("n"), control.get_const("m")), (Number(4), None))

    def test_get_waits_for_the_next_model(self):
        with grounded("{a;b}.").solve(yield_=True) as handle:
            for number in range(1, 5):
                result = handle.get()
                self.assertEqual((result.satisfiable, result.exhausted, handle.core()), (True, False, []))
                self.assertEqual(handle.model().number, number)
                handle.resume()
            self.assertEqual((handle.get().exhausted, handle.model()), (True, None))
        with grounded("{a;b}.").solve(async_=True) as handle:
            self.assertEqual((handle.get().exhausted, handle.last().number), (True, 4))

    def test_a_model_has_the_consequences(self):
        text = "a;b. c. d :- a. d :- b. e :- a, b. #show t : a. #show u : not e."
        for mode, atoms, others, terms in ("brave", "abcd", "e", "tu"), ("cautious", "cd", "abe", "u"):
            control = grounded(text, "-e", mode)
            found = []
            control.solve(on_last=found.append)
            [model] = found
            self.assertCountEqual(map(str, model.symbols(atoms=True)), atoms)
            self.assertCountEqual(map(str, model.symbols(atoms=True, complement=True)), others)
            self.assertCountEqual(map(str, model.symbols(terms=True)), terms)
            self.assertCountEqual(map(str, model.symbols(shown=True)), atoms + terms)
            for atom in control.symbolic_atoms:
                self.assertEqual([model.contains(atom.symbol), model.is_true(atom.literal)],
                                 [str(atom.symbol) in atoms] * 2)

    def test_the_last_model_is_proven_optimal(self):
        text = "2 {p(1..6)}. #minimize { X : p(X) }."
        for words, goes_on, is_proven in [([], True, True), (["--opt-mode=optN"], True, True),
                                          ([], False, False), (["--opt-mode=enum"], True, False)]:
            found = []
            grounded(text, *words).solve(on_model=lambda model: goes_on, on_last=found.append)
            self.assertEqual([model.optimality_proven for model in found], [is_proven])
        with grounded(text).solve(yield_=True) as handle:
            self.assertFalse(any([model.optimality_proven for model in handle]))
            self.assertEqual((handle.last().cost, handle.last().optimality_proven), ([3], True))

    def test_on_unsat_hears_of_the_lower_bounds(self):
        text = "1 {a;b;c}. 1 {d;e}. #minimize { 3@2:a; 2@2:b; 2@2,x:c; 4:d; 5:e }."
        for strategy, wanted in ("usc", [[2], [2, 4]]), ("auto", [[2], [2, 4]]), ("bb", []):
            bounds = []
            grounded(text, f"--opt-strategy={strategy}").solve(on_unsat=bounds.append)
            self.assertEqual(bounds, wanted)

    def test_a_conflict_shows_before_any_search(self):
        for text in ["a. :- a.", "{a;b}. :- a, b. :- not a. :- not b.", "{a}. b :- a. :- b. :- not a."]:
            self.assertTrue(grounded(text).is_conflicting, text)
        self.assertFalse(grounded("#external e. :- not e.").is_conflicting)
        control = grounded("{a;b}. :- a.")
        control.solve([(Function("b"), True)])
        for name, text, is_conflicting in ("one", ":- b.", False), ("two", ":- not a.", True):
            control.add(name, [], text)
            control.ground([(name, [])])
            self.assertEqual(control.is_conflicting, is_conflicting)

    def test_asking_for_a_conflict_does_not_end_the_step(self):
        control = grounded("{b}. a :- b. :- not a.")
        self.assertFalse(control.is_conflicting)
        control.add("more", [], "a.")
        control.ground([("more", [])])
        self.assertEqual(models_of(control), ["a", "a b"])

    def test_a_value_may_follow_a_blank(self):
        for word in ["-n 0", "-n  0", "--models= 0", " 0"]:
            control = Control([word, "-t 2", '-c n=" a"'])
            control.add("{p(n)}.")
            control.ground()
            self.assertEqual(models_of(control), ["", 'p(" a")'])
        self.assertRaisesRegex(hexane.Error, "whole number", Control, ["-n 0 1"])

    def test_clauses_hold_for_one_search(self):
        control = grounded("{a;b;c}.")
        found = []

        def ban(model):
            found.append(model.contains(Function("a")))
            model.context.add_nogood([(Function("a"), not found[0])])

        control.solve(on_model=ban)
        self.assertEqual(found, [found[0]] * 4)
        self.assertEqual(len(models_of(control)), 8)

    def test_a_search_in_the_background_can_be_stopped(self):
        control = grounded("#external on. 1 { in(P,1..13) } :- P = 1..14, on. :- in(P,H), in(Q,H), P < Q.",
                           "--without=counting")
        control.assign_external(Function("on"), True)
        with control.solve(async_=True) as handle:
            self.assertFalse(handle.wait(0.05))
            self.assertRaisesRegex(hexane.Error, "busy", control.ground)
            control.interrupt()
            self.assertTrue(handle.get().interrupted and handle.get().unknown)
        control.assign_external(Function("on"), False)
        self.assertEqual(models_of(control, async_=True), [""])

    def test_functions(self):
        class Context:
            def below(self, limit):
                return [Number(number) for number in range(limit.number)]

            def one(self):
                return Number(1)

        control = grounded("#const n=@one. p(@below(2;n+2)). q :- 1 = @below(2), not p(@one()+5).",
                           context=Context())
        self.assertEqual(models_of(control), ["p(0) p(1) p(2) q"])
        self.assertEqual(control.explain(why="p(2)").reasons[0].present, [parse_term("p(2)")])
        self.assertRaisesRegex(hexane.Error, "1:3.*'nothing'", grounded, "p(@nothing).")

    def test_the_backend(self):
        control = Control(["0", "--opt-mode=enum"])
        with control.backend() as backend:
            a, b, c, e = (backend.add_atom(Function(name)) for name in "abce")
            backend.add_rule([backend.add_atom(Function("f"))])
            backend.add_rule([a, b], choice=True)
            backend.add_weight_rule([c], 3, [(a, 2), (-b, 1)])
            backend.add_acyc_edge(1, 2, [a])
            backend.add_acyc_edge(2, 1, [b])
            backend.add_external(e, hexane.TruthValue.True_)
            backend.add_minimize(0, [(a, 5)])
            self.assertRaises(ValueError, backend.add_rule, [99])
            backend.add_assume([a])
        self.assertRaises(hexane.Error, backend.add_atom)
        control.add("g :- f.")
        control.ground()
        self.assertTrue(control.symbolic_atoms[Function("g")].is_fact)
        self.assertEqual(models_of(control), ["a c e f g"])
        self.assertEqual(control.statistics["summary"]["costs"], [5])
        self.assertEqual(models_of(control), ["a c e f g", "b e f g", "e f g"])

    def test_the_control_works_while_a_backend_is_open(self):
        control = Control(["0"])
        with control.backend() as backend:
            a, late = backend.add_atom(Function("a")), backend.add_atom(Function("late"))
            backend.add_rule([a], choice=True)
            control.add("b :- late.")
            control.ground()
            backend.add_rule([late], [a])
            self.assertEqual(models_of(control), ["", "a b late"])
            with control.backend() as inner:
                inner.add_rule([], [-a])
            backend.add_rule([backend.add_atom(Function("c"))])
            self.assertRaises(hexane.Error, control.solve, on_model=lambda model: backend.add_atom())
            self.assertRaisesRegex(hexane.Error, "again", backend.add_rule, [late])
        self.assertEqual(models_of(control), ["a b c late"])

    def test_the_configuration(self):
        control = grounded("{a;b}. #show a/0. #heuristic a. [1,true]")
        options = control.configuration
        options.solve.project = "auto"
        self.assertEqual(models_of(control), ["", "a"])
        options.solve.models = 1
        options.solver.heuristic = "Domain"
        self.assertEqual((models_of(control), options.solve.models), (["a"], "1"))
        self.assertRaises(hexane.Error, setattr, options.solve, "opt_mode", "fast")
        self.assertRaises(AttributeError, setattr, options.solve, "model", 0)

    def test_the_names_of_clingo(self):
        hexane.install_as_clingo()
        from clingo.symbol import Number as number
        self.assertIs(number, Number)
        import clingo.ast
        import clingo.theory
        self.assertIs(clingo.ast.Transformer, hexane.ast.Transformer)
        self.assertEqual((clingo.version()[:2], clingo.__version__[:3]), ((5, 8), "5.8"))
        self.assertNotEqual(hexane.__version__, clingo.__version__)
        self.assertRaisesRegex(NotImplementedError, "no C interface", clingo.theory.Theory, "dl", None, None)
        self.assertRaises(ImportError, __import__, "clingo.nothing")


class Package(unittest.TestCase):
    def test_pip_and_cmake_ask_for_the_python_that_the_code_needs(self):
        [allowed] = re.findall(r'python_requires=">=3\.(\d+)"', pathlib.Path("setup.py").read_text())
        build = pathlib.Path("tools/python/CMakeLists.txt").read_text()
        required = re.findall(r"find_package\(Python3 (\S+)", build)
        self.assertEqual(set(required), {f"3.{allowed}"})
        self.assertGreaterEqual(int(allowed), 10, "Py_TPFLAGS_DISALLOW_INSTANTIATION needs it")
        for path in pathlib.Path("python/hexane").glob("*.py"):
            ast.parse(path.read_text(), feature_version=(3, int(allowed)))


class Additions(unittest.TestCase):
    def test_a_source_is_a_typed_function(self):
        def total(prices: set[tuple[str, int]], rate: int) -> int:
            return rate * sum(price for _, price in prices)

        def has_two(items: frozenset[hexane.Symbol]) -> bool:
            return len(items) >= 2

        control = Control(["0", "--check-sources"])
        control.add_source(total, functional=True)
        control.add_source(has_two, "two", monotonic=["items"])
        control.add("{p(a,1); p(b,2)}. q(X) :- p(X,_). t(T) :- &total[p,10](T). :- &two[q]. #show t/1.")
        control.ground()
        self.assertEqual(models_of(control), ["t(0)", "t(10)", "t(20)"])
        self.assertRaises(ValueError, control.add_source, total, monotonic=["rate"])

    def test_explanations_follow_the_externals(self):
        control = grounded("#external rain. #external sun. {walk}.\nwet :- walk, rain.\n:- wet. :- not walk.")
        rain = Function("rain")
        self.assertTrue(control.explain().is_consistent)
        control.assign_external(rain, True)
        control.assign_external(Function("sun"), True)
        [reason] = control.explain().reasons
        self.assertEqual((reason.present, reason.absent, reason.rules[-1].line), ([rain], [], 3))
        self.assertEqual(control.explain(repair=True).repairs, [hexane.Repair([], [rain])])
        self.assertEqual(control.explain_externals().reasons[0].present, [rain])
        self.assertEqual(control.trace().document["Result"], "UNSATISFIABLE")
        control.assign_external(rain, False)
        self.assertEqual(control.explain_externals([Function("wet")]).reasons[0].present, [])
        self.assertEqual(models_of(control), ["sun walk"])

    def test_suggestions_and_facts_from_the_backend(self):
        control = Control()
        with control.backend() as backend:
            backend.add_rule([backend.add_atom(parse_term("load(7)"))])
        control.add("#const most=5. :- load(L), L > most.")
        control.ground()
        self.assertEqual(control.explain().reasons[0].present, [parse_term("load(7)")])
        self.assertIn(("most", 7), [one.constant for one in control.explain(suggest=True).suggestions])

    def test_the_first_example_of_the_manual(self):
        with open("docs/python.md") as page, contextlib.redirect_stdout(io.StringIO()) as out:
            code = page.read().split("```")[1].removeprefix("python")
            exec(code, {})
        self.assertEqual(out.getvalue().splitlines(), re.findall(" # (.*)", code))

    def test_a_notebook_gets_pictures(self):
        control = grounded("a. {b;c}. :- a, not b. :- b, c. :- b, not c.")
        self.assertIn("<svg", control.explain()._repr_svg_())
        self.assertIn("&lt;html", control.trace()._repr_html_())
