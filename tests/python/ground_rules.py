"""Small random ground programs, and their answer sets by the definition."""
import itertools
import os
import random
from typing import NamedTuple

from hexane import Control, Function


def seeds(count):
    return range(max(4, int(count * float(os.environ.get("HEXANE_SEEDS", 1)))))


class Rule(NamedTuple):
    """Atoms are numbers. The body's weights must reach the bound."""
    is_choice: bool
    head: list
    bound: int
    body: list


def conjunction(is_choice, head, literals):
    return Rule(is_choice, list(head), len(literals), [(literal, 1) for literal in literals])


def holds(literal, atoms):
    return (abs(literal) in atoms) == (literal > 0)


def subsets(atoms):
    return (frozenset(some) for size in range(len(atoms) + 1) for some in itertools.combinations(atoms, size))


def satisfies_reduct(rules, model, atoms):
    for rule in rules:
        if sum(weight for one, weight in rule.body if holds(one, atoms if one > 0 else model)) >= rule.bound:
            if not (model.intersection(rule.head) <= atoms if rule.is_choice
                    else atoms.intersection(rule.head)):
                return False
    return True


def answer_sets(rules):
    return [model for model in subsets(sorted({atom for rule in rules for atom in rule.head}))
            if satisfies_reduct(rules, model, model)
            and not any(satisfies_reduct(rules, model, less) for less in subsets(model) if less != model)]


def name_of(atom):
    return Function(f"a{atom}")


def text_of(literal):
    return "not " * (literal < 0) + f"a{abs(literal)}"


def grounded(text, *arguments):
    control = Control(["0", "-Wnone", *arguments])
    control.add(text)
    control.ground()
    return control


def models_of(control, **options):
    found = []
    control.solve(on_model=lambda model: found.append(sorted(map(str, model.symbols(shown=True)))), **options)
    return sorted(found)


def named(models):
    return sorted(sorted(map(text_of, model)) for model in models)


class GroundProgram:
    def __init__(self, seed):
        self.dice = dice = random.Random(seed)
        self.atoms = list(range(1, dice.randint(3, 6) + 1))
        self.rules = [conjunction(True, dice.sample(self.atoms, dice.randint(2, len(self.atoms))), [])]
        for _ in range(dice.randint(0, 5)):
            head = dice.sample(self.atoms, dice.choice([0, 1, 1, 1, 2]))
            rule = conjunction(dice.random() < 0.2, head, self.literals(not head, 3))
            if len(rule.body) > 1 and dice.random() < 0.4:
                rule = rule._replace(bound=dice.randint(1, 3),
                                     body=[(one, dice.randint(1, 2)) for one, _ in rule.body])
            self.rules.append(rule)

    def literals(self, least, most):
        atoms = self.dice.sample(self.atoms, self.dice.randint(least, most))
        return [atom * self.dice.choice([1, -1]) for atom in atoms]

    def text(self):
        def statement(rule):
            head = "; ".join(map(text_of, rule.head))
            body = "; ".join(f"{weight},{one} : {text_of(one)}" for one, weight in rule.body)
            if rule == conjunction(rule.is_choice, rule.head, [one for one, _ in rule.body]):
                body = ", ".join(text_of(one) for one, _ in rule.body)
            else:
                body = f"#sum {{ {body} }} >= {rule.bound}"
            return f"{'{' + head + '}' if rule.is_choice else head} :- {body}."

        return "\n".join(map(statement, self.rules))

    def add_to(self, backend, nameless=()):
        """Returns the backend's number for each atom."""
        numbers = {atom: backend.add_atom(None if atom in nameless else name_of(atom)) for atom in self.atoms}
        for rule in self.rules:
            body = [(numbers[abs(one)] * (1 if one > 0 else -1), weight) for one, weight in rule.body]
            backend.add_weight_rule([numbers[atom] for atom in rule.head], rule.bound, body, rule.is_choice)
        return numbers
