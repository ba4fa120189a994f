"""The ground atoms of a `#theory`. They mean nothing until a propagator gives them a meaning."""
import functools
from typing import TYPE_CHECKING, Any, Optional

from ._native import Error
from .core import OrderedEnum

if TYPE_CHECKING:
    from ._theory_table import TheoryTable

__all__ = ["TheoryAtom", "TheoryElement", "TheoryTerm", "TheoryTermType"]


class TheoryTermType(OrderedEnum):
    Tuple = 0
    List = 1
    Set = 2
    Function = 3
    Number = 4
    Symbol = 5


# As aspif numbers them.
_SEQUENCES = {-1: (TheoryTermType.Tuple, "()"), -2: (TheoryTermType.Set, "{}"),
              -3: (TheoryTermType.List, "[]")}


@functools.total_ordering
class _Entry:
    def __init__(self, table: "TheoryTable", index: int) -> None:
        self._table, self._index = table, index

    def __hash__(self) -> int:
        return self._index

    def __eq__(self, other: Any) -> bool:
        return type(other) is type(self) and (self._table, self._index) == (other._table, other._index)

    def __lt__(self, other: "_Entry") -> bool:
        return self._index < other._index

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self})"


class TheoryTerm(_Entry):
    @property
    def type(self) -> TheoryTermType:
        content = self._table.terms[self._index]
        if not isinstance(content, tuple):
            return TheoryTermType.Number if isinstance(content, int) else TheoryTermType.Symbol
        return _SEQUENCES[content[0]][0] if content[0] < 0 else TheoryTermType.Function

    @property
    def number(self) -> int:
        if not isinstance(content := self._table.terms[self._index], int):
            raise Error(f"the theory term {self} is no number")
        return content

    @property
    def name(self) -> str:
        """Of a symbol, or of a function. An operator is a function."""
        content = self._table.terms[self._index]
        if isinstance(content, tuple) and content[0] >= 0:
            content = self._table.terms[content[0]]
        if not isinstance(content, str):
            raise Error(f"the theory term {self} has no name")
        return content

    @property
    def arguments(self) -> list["TheoryTerm"]:
        content = self._table.terms[self._index]
        return [TheoryTerm(self._table, index) for index in content[1]] if isinstance(content, tuple) else []

    def __str__(self) -> str:
        content = self._table.terms[self._index]
        if not isinstance(content, tuple):
            return f"({content})" if isinstance(content, int) and content < 0 else str(content)
        parts = [str(argument) for argument in self.arguments]
        if content[0] < 0:
            brackets = _SEQUENCES[content[0]][1]
            return brackets[0] + ",".join(parts) + ("," if (content[0], len(parts)) == (-1, 1)
                                                    else "") + brackets[1]
        name = self.name
        if len(parts) not in (1, 2) or (name != "not" and name[:1] not in "/!<=>+-*\\?&@|:;~^."):
            return f"{name}({','.join(parts)})"
        name = name if name != "not" else " not " if len(parts) == 2 else "not "
        return f"({''.join(parts[:-1])}{name}{parts[-1]})"


class TheoryElement(_Entry):
    @property
    def terms(self) -> list[TheoryTerm]:
        return [TheoryTerm(self._table, index) for index in self._table.elements[self._index].terms]

    @property
    def condition(self) -> list[int]:
        return list(self._table.elements[self._index].condition)

    @property
    def condition_id(self) -> int:
        """One literal for the whole condition."""
        return self._table.elements[self._index].literal

    def __str__(self) -> str:
        condition = ",".join(map(self._table.text_of_literal, self.condition))
        return ",".join(map(str, self.terms)) + (": " + condition if condition or not self.terms else "")


class TheoryAtom(_Entry):
    @property
    def term(self) -> TheoryTerm:
        """What follows the `&`."""
        return TheoryTerm(self._table, self._table.atoms[self._index].name)

    @property
    def elements(self) -> list[TheoryElement]:
        return [TheoryElement(self._table, index) for index in self._table.atoms[self._index].elements]

    @property
    def guard(self) -> Optional[tuple[str, TheoryTerm]]:
        guard = self._table.atoms[self._index].guard
        return None if guard is None else (str(self._table.terms[guard[0]]),
                                           TheoryTerm(self._table, guard[1]))

    @property
    def literal(self) -> int:
        """It is 0 for a directive."""
        return self._table.atoms[self._index].literal

    def __str__(self) -> str:
        return f"&{self.term}{{{';'.join(map(str, self.elements))}}}" + "".join(map(str, self.guard or ()))
