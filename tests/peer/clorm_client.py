"""Runs the real clorm on hexane. Put a folder that has only clorm on PYTHONPATH, beside hexane's."""
import importlib
import unittest
from typing import Any

hexane: Any = importlib.import_module("hexane")
hexane.install_as_clingo()
clorm: Any = importlib.import_module("clorm")
Control: Any = importlib.import_module("clorm.clingo").Control


class Driver(clorm.Predicate):  # type: ignore[misc]
    name: str


class Away(clorm.Predicate):  # type: ignore[misc]
    driver: str
    day: int


class Drives(clorm.Predicate):  # type: ignore[misc]
    driver: str
    day: int


RULES = "1 { drives(D,T) : driver(D) } 1 :- T = 1..2. :- drives(D,T), away(D,T)."
FACTS = [Driver("ada"), Driver("bo"), Away("ada", 1), Away("bo", 2)]


def control_for(facts: list[Any]) -> Any:
    control = Control(["0"], unifier=[Drives])
    control.add("base", [], RULES)
    control.add_facts(clorm.FactBase(facts))
    control.ground([("base", [])])
    return control


class Clorm(unittest.TestCase):
    def test_queries_an_answer_set(self) -> None:
        with control_for(FACTS).solve(yield_=True) as handle:
            plans = [list(model.facts(atoms=True).query(Drives).order_by(Drives.day).all())
                     for model in handle]
        self.assertEqual(plans, [[Drives("bo", 1), Drives("ada", 2)]])

    def test_gets_its_own_objects_from_an_explanation(self) -> None:
        control = control_for([*FACTS, Away("bo", 1)])
        self.assertTrue(control.solve().unsatisfiable)
        reason = control.explain(domain="away/2").reasons[0]
        self.assertEqual(set(clorm.unify([Away], reason.present)), {Away("ada", 1), Away("bo", 1)})

    def test_parses_facts(self) -> None:
        self.assertEqual(set(clorm.parse_fact_string('driver("cy"). away("cy",1+2).', [Driver, Away])),
                         {Driver("cy"), Away("cy", 3)})


unittest.main()
