"""clingo's interface, and our additions to it."""
import contextlib
import io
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
        control = grounded("#external on. 1 { in(P,1..13) } :- P = 1..14, on. :- in(P,H), in(Q,H), P < Q.")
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
            self.assertRaises(hexane.Error, control.solve)
            backend.add_assume([a])
        self.assertRaises(hexane.Error, backend.add_atom)
        control.add("g :- f.")
        control.ground()
        self.assertTrue(control.symbolic_atoms[Function("g")].is_fact)
        self.assertEqual(models_of(control), ["a c e f g"])
        self.assertEqual(control.statistics["summary"]["costs"], [5])
        self.assertEqual(models_of(control), ["a c e f g", "b e f g", "e f g"])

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
        with self.assertRaisesRegex(NotImplementedError, "no syntax trees"):
            from clingo.ast import Transformer  # noqa: F401
        self.assertRaisesRegex(NotImplementedError, "no propagators", Control().register_propagator, None)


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
