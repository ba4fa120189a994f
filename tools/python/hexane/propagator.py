"""Propagators reject answer sets by clauses that they give while the search needs them."""
import abc
import collections.abc
from typing import Any, Callable, Iterator, Optional, Sequence

from ._native import Assignment, PropagateControl, Setup
from .core import OrderedEnum
from .symbolic_atoms import SymbolicAtoms
from .theory_atoms import TheoryAtom

__all__ = ["Assignment", "PropagateControl", "PropagateInit", "Propagator", "PropagatorCheckMode",
           "PropagatorUndoMode", "Trail"]

collections.abc.Sequence.register(Assignment)
for _name in ("count", "index"):
    setattr(Assignment, _name, getattr(collections.abc.Sequence, _name))


class PropagatorCheckMode(OrderedEnum):
    """When `check` is called: on a total assignment, or whenever nothing is left to propagate."""
    Off = 0
    Total = 1
    Fixpoint = 2
    Both = 3


class PropagatorUndoMode(OrderedEnum):
    """With `Always`, `undo` is also called for a level that had a check and no changes."""
    Default = 0
    Always = 1


class Trail(Sequence[int]):
    """The true literals, in the order in which they became so."""

    def __init__(self, assignment: Assignment) -> None:
        self._assignment = assignment

    def begin(self, level: int) -> int:
        """The position of the level's decision."""
        self.end(level)
        return self.end(level - 1) if level else 0

    def end(self, level: int) -> int:
        return self._assignment._trail_size(level)

    def __len__(self) -> int:
        return self.end(self._assignment.decision_level)

    def __getitem__(self, index: Any) -> Any:
        positions = range(len(self))[index]
        if isinstance(positions, int):
            return self._assignment._trail_part(positions, positions + 1)[0]
        return [self[position] for position in positions]

    def __iter__(self) -> Iterator[int]:
        return iter(self._assignment._trail_part(0, len(self)))


class PropagateInit:
    """What `init` can do. A function that returns False has found that there is no answer set."""

    def __init__(self, setup: Setup, symbolic_atoms: SymbolicAtoms,
                 theory_atoms: Callable[[], Iterator[TheoryAtom]]) -> None:
        self._setup, self._symbolic_atoms, self._theory_atoms = setup, symbolic_atoms, theory_atoms

    @property
    def assignment(self) -> Assignment:
        """Only the literals that are fixed have a value."""
        return self._setup.assignment()

    @property
    def number_of_threads(self) -> int:
        return self._setup.thread_count()

    @property
    def symbolic_atoms(self) -> SymbolicAtoms:
        return self._symbolic_atoms

    @property
    def theory_atoms(self) -> Iterator[TheoryAtom]:
        """Those that were added since the last search."""
        return self._theory_atoms()

    @property
    def check_mode(self) -> PropagatorCheckMode:
        is_total, is_fixpoint, _ = self._setup.modes()
        return PropagatorCheckMode(is_total + 2 * is_fixpoint)

    @check_mode.setter
    def check_mode(self, mode: PropagatorCheckMode) -> None:
        self._setup.set_modes(bool(mode.value & 1), bool(mode.value & 2), self._setup.modes()[2])

    @property
    def undo_mode(self) -> PropagatorUndoMode:
        return PropagatorUndoMode(self._setup.modes()[2])

    @undo_mode.setter
    def undo_mode(self, mode: PropagatorUndoMode) -> None:
        self._setup.set_modes(*self._setup.modes()[:2], bool(mode.value))

    def solver_literal(self, literal: int) -> int:
        """The search uses the program's own literals. The 0 of a directive becomes 1, which is true."""
        self.freeze_literal(literal or 1)
        return literal or 1

    def freeze_literal(self, literal: int) -> None:
        """Only checks the literal, since hexane removes none."""
        self._setup.assignment().value(literal)

    def add_watch(self, literal: int, thread_id: Optional[int] = None) -> None:
        """`propagate` will hear when the literal becomes true, in this search and the later ones."""
        self._setup.set_watch(literal, thread_id, True)

    def remove_watch(self, literal: int, thread_id: Optional[int] = None) -> None:
        self._setup.set_watch(literal, thread_id, False)

    def add_literal(self, freeze: bool = True) -> int:
        """A new atom without a name, which may be true or false."""
        return self._setup.add_literal()

    def add_clause(self, clause: Sequence[int]) -> bool:
        return self._setup.add_clause(clause)

    def add_minimize(self, literal: int, weight: int, priority: int = 0) -> None:
        self._setup.add_cost(literal, weight, priority)

    def add_weight_constraint(self, literal: int, literals: Sequence[tuple[int, int]], bound: int,
                              type_: int = 0, compare_equal: bool = False) -> bool:
        """The literal holds just if the true weights reach the bound, or are equal to it.

        With a positive `type_` the literal only implies that, and with a negative one it only follows.
        """
        return self._setup.add_weight_constraint(literal, list(literals), bound, type_, compare_equal)

    def propagate(self) -> bool:
        """Updates `assignment` with what follows from the additions."""
        return self._setup.propagate()


class Propagator(abc.ABC):
    """Define the methods that you need. What one gets is valid only until it returns."""

    def init(self, init: PropagateInit) -> None:
        """Comes before each search."""

    def propagate(self, control: PropagateControl, changes: Sequence[int]) -> None:
        """These watched literals have become true. Return as soon as `control` has answered False."""

    def undo(self, thread_id: int, assignment: Assignment, changes: Sequence[int]) -> None:
        """A decision level is undone, on which `propagate` has got these changes."""

    def check(self, control: PropagateControl) -> None:
        """By default it is called for each total assignment. To reject one, add a violated clause."""

    def decide(self, thread_id: int, assignment: Assignment, fallback: int) -> int:
        """Returns the literal to try next, or 0 to leave that to the next propagator or the solver."""
        return 0


def _methods_of(propagator: object) -> dict[str, Callable[..., Any]]:
    """Those that it defines itself."""
    methods = {name: getattr(propagator, name, None)
               for name in ("init", "propagate", "undo", "check", "decide")}
    return {name: method for name, method in methods.items()
            if method is not None and getattr(method, "__func__", None) is not getattr(Propagator, name)}
