"""A random program that grows in steps, both in a Control and for brute force."""
import itertools
import random
from typing import NamedTuple

from hexane import Control, Function

PARTS = 3
COMPARISONS = {">": int.__gt__, ">=": int.__ge__, "<": int.__lt__, "=": int.__eq__, "!=": int.__ne__}


def subsets(atoms):
    return (frozenset(one) for size in range(len(atoms) + 1) for one in itertools.combinations(atoms, size))


def holds(body, model, reduct=None):
    return all(one.holds(model, reduct) for one in body)


def body_text(body):
    return ", ".join(map(str, body)) or "#true"


class Literal(NamedTuple):
    atom: str
    sign: bool

    def __str__(self):
        return self.atom if self.sign else f"not {self.atom}"

    def holds(self, model, reduct):
        return self.atom in (model if reduct is None else reduct) if self.sign else self.atom not in model

    def among(self, atoms):
        """A rule sees only the atoms that exist when it is grounded."""
        return self if self.atom in atoms else Literal("never", self.sign)

    def needs(self):
        return {self.atom} if self.sign else set()


class Sum(NamedTuple):
    elements: list  # of a weight, a tag and a literal
    comparison: str
    bound: int

    def __str__(self):
        elements = "; ".join(f"{weight},{tag} : {literal}" for weight, tag, literal in self.elements)
        return f"#sum {{ {elements} }} {self.comparison} {self.bound}"

    def holds(self, model, reduct):
        tuples = {(weight, tag) for weight, tag, literal in self.elements if literal.holds(model, reduct)}
        return (COMPARISONS[self.comparison](sum(weight for weight, _ in tuples), self.bound)
                and (reduct is None or self.holds(model, None)))

    def among(self, atoms):
        return self._replace(elements=[(*terms, literal.among(atoms)) for *terms, literal in self.elements])

    def needs(self):
        return set().union(*(literal.needs() for _, _, literal in self.elements))


class Part(NamedTuple):
    name: str
    atoms: list
    externals: list
    rules: list  # of whether it is a choice, a head and a body
    costs: list  # of a weight, a priority and a body
    edges: list  # of the start, which is 0 or 1, and a body

    def __str__(self):
        lines = [f"#external {atom}." for atom in self.externals]
        for is_choice, head, body in self.rules:
            text = "{%s}" % ";".join(head) if is_choice else ";".join(head)
            lines.append(f"{text} :- {body_text(body)}." if body else f"{text}.")
        lines += [f":~ {body_text(body)}. [{weight}@{level}]" for weight, level, body in self.costs]
        lines += [f"#edge ({start},{1 - start}) : {body_text(body)}." for start, body in self.edges]
        return "\n".join(lines)


def atoms_of(part):
    return [f"a{part}x", f"a{part}y", f"e{part}"]


class Story:
    def __init__(self, seed):
        self.dice = random.Random(seed)
        self.control = Control(["--verify", "-Wnone", f"-t{1 + seed % 3 // 2}"] if seed % 2 else ["-Wnone"])
        self.unwritten = self.dice.sample(range(PARTS), PARTS)
        self.ungrounded = []
        self.atoms, self.rules, self.costs, self.edges, self.log = [], [], [], [], []
        self.externals = {}
        self.needs = {}

    def body(self, atoms, most=2):
        count = self.dice.randint(0, most) if atoms else 0
        return [Literal(self.dice.choice(atoms), self.dice.random() < 0.65) for _ in range(count)]

    def sum(self, literals, comparisons):
        """Few weights and tags make equal weights and repeated tuples; some weights exceed the bound."""
        dice = self.dice
        weights = dice.choice([[1, 1], [4, 4, 6, 12], [2, 3, 5], [-2, 1, 3, 3]])
        elements = [(dice.choice(weights), dice.randint(0, 4), literal) for literal in literals]
        return Sum(elements, dice.choice(comparisons), weights[1] + dice.randint(0, weights[-1]))

    def add(self):
        """The new part may read the atoms of any other, even of one that is not written yet."""
        dice = self.dice
        number = self.unwritten.pop()
        *own, external = atoms_of(number)
        readable = self.atoms + own + [atom for part in range(PARTS) for atom in atoms_of(part)]
        rules = [(dice.random() < 0.75, [atom], self.body(readable, 1)) for atom in own]
        for head in (dice.sample(own, dice.randint(0, 2)) for _ in range(2)):
            # Most rules can be switched off, or else few programs would have an answer set.
            body = self.body(readable) + [Literal(dice.choice(readable), True)]
            rules.append((bool(head) and dice.random() < 0.5, head, body))
        summed = [Literal(atom, dice.random() < 0.9) for atom in own + dice.choices(readable, k=3)]
        for _ in range(dice.randint(0, 3)):
            head = dice.sample(own, dice.random() < 0.6)
            body = [self.sum(summed, list(COMPARISONS) if head else [">"])]
            rules.append((False, head, body + [Literal(dice.choice(own), True)] * (dice.random() < 0.7)))
        if dice.random() < 0.15:
            # No two fit, so this sum says "at most one".
            packed = [(dice.choice([4, 4, 6, 12]), tag, Literal(atom, True))
                      for tag, atom in enumerate(dict.fromkeys(readable))]
            rules.append((False, [], [Sum(packed, ">", dice.randint(4, 7))]))
        costs = [(dice.randint(-2, 3), dice.randint(0, 1), self.body(readable)), (0, 0, []), (0, 1, [])]
        edges = [(dice.randint(0, 1), [Literal(dice.choice(readable), True)])]
        self.write(Part(f"part{number}", atoms_of(number), [external], rules, costs, edges))

    def write(self, part):
        self.log.append(f"#program {part.name}.\n{part}")
        self.control.add(part.name, [], str(part))
        self.ungrounded.append(part)

    def ground(self):
        """Some of the parts that wait, in any order. One call in five also defines an external atom."""
        dice = self.dice
        parts = dice.sample(self.ungrounded, dice.randint(1, len(self.ungrounded)))
        earlier_externals = list(self.externals)
        self.atoms += [atom for part in parts for atom in part.atoms]
        for part in parts:
            self.take(part)
        if earlier_externals and dice.random() < 0.2:
            atom = dice.choice(earlier_externals)
            # A choice whose body may hold, so that grounding cannot drop it.
            body = self.body([other for other in self.externals if not self.rests_on(other, atom)], 1)
            self.write(part := Part(f"define_{atom}", [], [], [(True, [atom], body)], [], []))
            self.take(part)
            parts.insert(dice.randint(0, len(parts)), part)
            del self.externals[atom]
        self.log.append(f"% ground {[part.name for part in parts]}")
        self.control.ground([(part.name, []) for part in parts])

    def take(self, part):
        self.ungrounded.remove(part)
        self.externals.update(dict.fromkeys(part.externals, False))
        for known, new in (self.rules, part.rules), (self.costs, part.costs), (self.edges, part.edges):
            known += [(*rest, [one.among(self.atoms) for one in body]) for *rest, body in new]
        for _, head, body in self.rules:
            for atom in head:
                self.needs.setdefault(atom, set()).update(*(one.needs() for one in body))

    def rests_on(self, atom, target):
        seen, todo = set(), [atom]
        while todo:
            seen.add(atom := todo.pop())
            todo += self.needs.get(atom, set()) - seen
        return target in seen

    def change_externals(self):
        for atom in list(self.externals):
            value = self.dice.choice([True, False, None, None, "release", "keep", "keep"])
            self.log.append(f"% {atom}: {value}")
            if value == "release":
                self.control.release_external(Function(atom))
                del self.externals[atom]
            elif value != "keep":
                self.control.assign_external(Function(atom), value)
                self.externals[atom] = value

    def satisfies(self, model, subset):
        return all(not holds(body, model, subset)
                   or (model.intersection(head) <= subset if is_choice else subset.intersection(head))
                   for is_choice, head, body in self.rules)

    def answer_sets(self):
        for model in subsets(self.atoms):
            given = model.intersection(self.externals)
            if (all(value is None or value == (atom in model) for atom, value in self.externals.items())
                    and len({start for start, body in self.edges if holds(body, model)}) < 2
                    and self.satisfies(model, model)
                    and not any(self.satisfies(model, given | part)
                                for part in subsets(model - given) if given | part != model)):
                yield model

    def cost(self, model):
        tuples = {(weight, level) for weight, level, body in self.costs if holds(body, model)}
        return [sum(weight for weight, level in tuples if level == wanted) for wanted in (1, 0)]

    def solve(self, assumed, opt_mode, enum_mode="auto"):
        options = self.control.configuration.solve
        options.models, options.opt_mode, options.enum_mode = 0, opt_mode, enum_mode
        self.control.configuration.solver.opt_strategy = self.dice.choice(["auto", "bb", "usc"])
        self.log.append(f"% solve {opt_mode} {enum_mode}, assuming {body_text(assumed)}")
        found, cores = [], []
        self.control.solve(
            [(Function(atom), sign) for atom, sign in assumed], on_core=cores.append,
            on_model=lambda model: found.append(
                (sorted(map(str, model.symbols(atoms=True))), model.cost, model.optimality_proven)))
        return found, cores
