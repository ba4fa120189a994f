"""What the libraries that are built on clingo rely on."""
import inspect
import unittest

import hexane
from ground_rules import grounded


class Clients(unittest.TestCase):
    def test_predicates_that_only_facts_name_come_last(self):
        for text, order in [("a. b. { c }.", "c a b"), ("a. { b } :- a.", "a b")]:
            control, models = grounded(text), []
            control.solve(on_model=lambda model: models.append(str(model)))
            self.assertEqual(max(models, key=len), order)
            self.assertEqual([str(atom.symbol) for atom in control.symbolic_atoms], order.split())

    def test_a_limit_of_no_conflicts_only_propagates(self):
        control = grounded("{ a(1..60) }. :- not a(1).")
        control.configuration.solve.solve_limit = 0
        self.assertTrue(control.solve().unknown)
        control.cleanup()
        self.assertEqual([str(atom.symbol) for atom in control.symbolic_atoms if atom.is_fact], ["a(1)"])

    def test_native_functions_have_signatures(self):
        for function, signature in [(hexane.Function, "(name, arguments=(), positive=True)"),
                                    (hexane.Model.is_true, "(self, literal)"),
                                    (hexane.Model.contains, "(self, atom)"),
                                    (hexane.Backend.add_weight_rule,
                                     "(self, head, lower, body, choice=False)")]:
            self.assertEqual(str(inspect.signature(function)), signature)
            self.assertIsInstance(function.__doc__, str)
