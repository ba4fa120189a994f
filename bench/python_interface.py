"""Times the tree and a propagator in Python. Usage: python_interface.py hexane|clingo [SEEDS]"""
import importlib
import math
import random
import sys
import time
from typing import Any, Callable

solver: Any = importlib.import_module(sys.argv[1])
ast: Any = importlib.import_module(sys.argv[1] + ".ast")


def rules(dice: random.Random) -> str:
    shapes = ["p{0}(X,Y+1) :- q{1}(X,Z), r(Z,Y), not s{0}(X), X < Y.", "fact({0},a{1},\"text\").",
              "1 {{ t{0}(X,C) : c(C) }} 1 :- n{1}(X).", ":- u{0}(X), #sum {{ W,I : w(I,W), v(X,I) }} > {1}."]
    return "\n".join(dice.choice(shapes).format(dice.randrange(999), dice.randrange(999))
                     for _ in range(100_000))


class Renamer(ast.Transformer):  # type: ignore[misc]
    def visit_Variable(self, node: Any) -> Any:
        return node.update(name="_" + node.name)


def transform(dice: random.Random) -> Callable[[], object]:
    text, renamer, renamed = rules(dice), Renamer(), []

    def run() -> object:
        ast.parse_string(text, lambda statement: renamed.append(renamer(statement)))
        return len(renamed)

    return run


class Pigeons:
    """Lets each hole have one pigeon."""

    def init(self, init: Any) -> None:
        self.hole_of = {}
        for atom in init.symbolic_atoms.by_signature("in", 2):
            literal = init.solver_literal(atom.literal)
            self.hole_of[literal] = atom.symbol.arguments[1].number
            init.add_watch(literal)
        self.taken: dict[int, int] = {}

    def propagate(self, control: Any, changes: list[int]) -> None:
        for literal in changes:
            other = self.taken.setdefault(self.hole_of[literal], literal)
            if other != literal and not (control.add_nogood([literal, other]) and control.propagate()):
                return

    def undo(self, thread: int, assignment: Any, changes: list[int]) -> None:
        for literal in changes:
            if self.taken.get(self.hole_of[literal]) == literal:
                del self.taken[self.hole_of[literal]]


def propagate(dice: random.Random) -> Callable[[], object]:
    """Counts the placements of nine pigeons, each of which avoids one hole."""
    text = "1 { in(P,1..9) } 1 :- P = 1..9."
    text += "".join(f":- in({pigeon},{dice.randint(1, 9)})." for pigeon in range(1, 10))

    def run() -> object:
        control = solver.Control(["0"])
        control.add(text)
        control.ground([("base", [])])
        control.register_propagator(Pigeons())
        control.solve()
        return int(control.statistics["summary"]["models"]["enumerated"])

    return run


def main() -> None:
    for task in (transform, propagate):
        seconds, results = [], []
        for seed in range(int(sys.argv[2]) if len(sys.argv) > 2 else 3):
            run, start = task(random.Random(seed)), time.perf_counter()
            results.append(run())
            seconds.append(time.perf_counter() - start)
        print(f"{task.__name__:10} {math.prod(seconds) ** (1 / len(seconds)):6.2f} s  {results}")


if __name__ == "__main__":
    main()
