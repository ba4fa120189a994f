"""The observers that write the ground program."""
import itertools
from typing import Callable, Sequence, Union

from ._native import Symbol, reified
from .backend import Observer
from .core import HeuristicType, TruthValue


class _Writer(Observer):
    """Collects the lines of aspif, and passes each step on at its end."""

    def __init__(self, append: Callable[[bytes], None]) -> None:
        self._append = append
        self._lines = ["asp 1 0 0 incremental\n"]
        self.is_in_step = False

    def begin_step(self) -> None:
        self.is_in_step = True

    def _write(self, *parts: Union[int, str, Sequence[int], Sequence[tuple[int, int]]]) -> None:
        words: list[object] = []
        for part in parts:
            if isinstance(part, (int, str)):
                words += [int(part)] if isinstance(part, int) else [len(part.encode()), part]
            else:
                words += [len(part),
                          *itertools.chain(*([one] if isinstance(one, int) else one for one in part))]
        self._lines.append(" ".join(map(str, words)) + "\n")

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self._write(1, choice, head, 0, body)

    def weight_rule(self, choice: bool, head: Sequence[int], lower_bound: int,
                    body: Sequence[tuple[int, int]]) -> None:
        self._write(1, choice, head, 1, lower_bound, body)

    def minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        self._write(2, priority, literals)

    def project(self, atoms: Sequence[int]) -> None:
        self._write(3, atoms)

    def output_atom(self, symbol: Symbol, atom: int) -> None:
        self.output_term(symbol, [atom] if atom else [])

    def output_term(self, symbol: Symbol, condition: Sequence[int]) -> None:
        self._write(4, str(symbol), condition)

    def external(self, atom: int, value: TruthValue) -> None:
        self._write(5, atom, value.value)

    def assume(self, literals: Sequence[int]) -> None:
        self._write(6, literals)

    def heuristic(self, atom: int, type_: HeuristicType, bias: int, priority: int,
                  condition: Sequence[int]) -> None:
        self._write(7, type_.value, atom, bias, priority, condition)

    def acyc_edge(self, node_u: int, node_v: int, condition: Sequence[int]) -> None:
        self._write(8, node_u, node_v, condition)

    def theory_term_number(self, term_id: int, number: int) -> None:
        self._write(9, 0, term_id, number)

    def theory_term_string(self, term_id: int, name: str) -> None:
        self._write(9, 1, term_id, name)

    def theory_term_compound(self, term_id: int, name_id_or_type: int, arguments: Sequence[int]) -> None:
        self._write(9, 2, term_id, name_id_or_type, arguments)

    def theory_element(self, element_id: int, terms: Sequence[int], condition: Sequence[int]) -> None:
        self._write(9, 4, element_id, terms, condition)

    def theory_atom(self, atom_id_or_zero: int, term_id: int, elements: Sequence[int]) -> None:
        self._write(9, 5, atom_id_or_zero, term_id, elements)

    def theory_atom_with_guard(self, atom_id_or_zero: int, term_id: int, elements: Sequence[int],
                               operator_id: int, right_hand_side_id: int) -> None:
        self._write(9, 6, atom_id_or_zero, term_id, elements, operator_id, right_hand_side_id)

    def end_step(self) -> None:
        self._write(0)
        self.is_in_step = False
        self._append(self._new_text())

    def _new_text(self) -> bytes:
        lines, self._lines = self._lines, []
        return "".join(lines).encode()


class AspifFile(_Writer):
    """The atom 1 stands for every fact. Any step may use it, but only the first can define it."""

    def __init__(self, append: Callable[[bytes], None]) -> None:
        super().__init__(append)
        super().rule(False, [1], [])

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        if choice or 1 not in head:
            super().rule(choice, [atom for atom in head if atom != 1], body)

    def weight_rule(self, choice: bool, head: Sequence[int], lower_bound: int,
                    body: Sequence[tuple[int, int]]) -> None:
        if choice or 1 not in head:
            super().weight_rule(choice, [atom for atom in head if atom != 1], lower_bound, body)

    def external(self, atom: int, value: TruthValue) -> None:
        if atom != 1:
            super().external(atom, value)


class ReifiedFile(_Writer):
    def __init__(self, append: Callable[[bytes], None], lists_loops: bool, numbers_steps: bool) -> None:
        super().__init__(append)
        self._options = lists_loops, numbers_steps
        self._size = 0

    def _new_text(self) -> bytes:
        # A step refers to the tuples of the earlier ones, so they are reified again.
        facts = reified("".join(self._lines).encode(), *self._options)
        start, self._size = self._size, len(facts)
        return facts[start:]
