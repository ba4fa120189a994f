"""Keeps the theory atoms of the current step, and tells the observers what the ground program gains."""
from typing import Any, Iterable

from ._native import Engine
from ._theory_table import TheoryTable
from .core import HeuristicType, TruthValue

# The positions of the arguments that have literals. The engine's own rules never have the literal 1.
_LITERALS = {"rule": (1, 2), "weight_rule": (1, 3), "minimize": (1,), "project": (0,), "assume": (0,),
             "heuristic": (0, 4), "acyc_edge": (2,), "external": (0,), "theory_element": (2,),
             "theory_atom": (0,), "theory_atom_with_guard": (0,)}


def _has_one(literals: Any) -> bool:
    if isinstance(literals, int):
        return literals in (1, -1)
    return any((one if isinstance(one, int) else one[0]) in (1, -1) for one in literals)


class Observers:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self.theory = TheoryTable(engine)
        self._told_atoms = 0
        self._observers: list[object] = []
        # Those that have yet to hear that the program, or the step, has begun.
        self._new: list[object] = []
        self._waiting: list[object] = []
        # The literal 1 stands for every fact. Observers hear of its rule only if a statement has it.
        self._knows_one = self._needs_one = False
        self.replace_solver = False

    def __bool__(self) -> bool:
        return bool(self._observers)

    def add(self, observer: object, replaces: bool) -> None:
        self.tell_news()
        self._engine.start_observing()
        self.theory.fetch()
        self._told_atoms, self._knows_one = len(self.theory.atoms), False
        if replaces:
            self._observers, self._new, self._waiting, self.replace_solver = [], [], [], True
        for those in (self._observers, self._new, self._waiting):
            those.append(observer)

    @staticmethod
    def _call(observers: Iterable[object], method: str, *arguments: Any) -> None:
        for observer in observers:
            if (function := getattr(observer, method, None)) is not None:
                function(*arguments)

    def begin_step(self) -> None:
        if self._waiting:
            new, waiting, self._new, self._waiting = self._new, self._waiting, [], []
            self._call(new, "init_program", True)
            self._call(waiting, "begin_step")

    def pass_on(self, method: str, *arguments: Any) -> None:
        """For a backend. Without named atoms, a 1 is the caller's own number, so its rule can wait."""
        self.tell(method, *arguments, is_given=True)

    def tell(self, method: str, *arguments: Any, is_given: bool = False) -> None:
        if not self._observers:
            return
        self.begin_step()
        if not self._knows_one and any(_has_one(arguments[place]) for place in _LITERALS.get(method, ())):
            self._needs_one = True
            if not is_given or self._engine.signatures():
                self._tell_one()
        self._call(self._observers, method, *arguments)

    def _tell_one(self) -> None:
        if self._needs_one:
            self._knows_one, self._needs_one = True, False
            self._call(self._observers, "rule", False, [1], [])

    def tell_news(self, only: Iterable[str] = ()) -> None:
        """With `only`, the engine's other news are known to the observers."""
        if not self._observers:
            return
        self.begin_step()
        news = [entry for entry in self._engine.news() if not only or entry[0] in only]
        for method, arguments in news:
            if method == "rule" or method == "weight_rule":
                self._call(self._observers, method, *arguments)
            elif method == "external":
                self.tell(method, arguments[0], TruthValue(arguments[1]))
            elif method == "heuristic":
                self.tell(method, arguments[0], HeuristicType(arguments[1]), *arguments[2:])
            elif method == "theory_atom":
                self.theory.describe(self.theory.atom_of(*arguments), self.tell)
            elif not method.startswith("output") and method != "minimize":
                self.tell(method, *arguments)
        self.theory.fetch()
        first, self._told_atoms = self._told_atoms, len(self.theory.atoms)
        for atom in self.theory.atoms[first:]:
            self.theory.describe(atom, self.tell)
        for method, arguments in news:
            if method.startswith("output"):
                self._call(self._observers, method, *arguments)
        # The costs come last, as they do in a reified program.
        for method, arguments in news:
            if method == "minimize":
                self.tell(method, *arguments)

    def end_step(self, assumptions: list[int]) -> None:
        self.tell_news()
        if assumptions:
            self.tell("assume", list(assumptions))
        self._tell_one()
        self.tell("end_step")
        self._waiting = list(self._observers)

    def forget_theory(self) -> None:
        self._engine.new_theory_atoms(False)
        self.theory, self._told_atoms = TheoryTable(self._engine), 0
