"""The observer behind `Control.register_backend`."""
import itertools
from typing import Callable, Optional, Sequence, Union

from ._native import Symbol
from .backend import Observer
from .core import HeuristicType, TruthValue


class AspifFile(Observer):
    """Writes each step at its end. `convert` gets the aspif of all steps, and returns the file's bytes."""

    def __init__(self, path: str, convert: Optional[Callable[[bytes], bytes]] = None) -> None:
        self._path, self._convert = path, convert
        self._lines = ["asp 1 0 0 incremental\n"]
        open(path, "wb").close()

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
        aspif = "".join(self._lines).encode()
        with open(self._path, "wb" if self._convert else "ab") as file:
            file.write(self._convert(aspif) if self._convert else aspif)
        if not self._convert:
            self._lines.clear()
