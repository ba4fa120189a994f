"""Adds statements to a `Control`."""
from typing import Optional

from .._native import Error
from ..control import Control
from ._kinds import ASTType
from ._node import AST
from ._writable import writable


class ProgramBuilder:
    """Use it in a `with` statement. Messages and explanations cite a statement at its location."""

    def __init__(self, control: Control) -> None:
        self._control = control
        self._is_open = False
        # The statements that wait have one file, and each of their lines says where it comes from.
        self._file: Optional[str] = None
        self._texts: list[str] = []
        self._origins: list[tuple[int, int]] = []
        self._part = self._first_part = control._part_of_builders

    def __enter__(self) -> "ProgramBuilder":
        self._is_open = True
        return self

    def __exit__(self, kind: object, error: object, trace: object) -> None:
        self._is_open = False
        self._flush()

    def add(self, statement: AST) -> None:
        """A malformed statement raises an `Error` at once. Other mistakes are found later, as in a text."""
        if not self._is_open:
            raise Error("a ProgramBuilder can be used only inside its 'with' statement")
        statement = writable(statement)
        if statement.ast_type is ASTType.Comment:
            return
        file, line, column = statement.location.begin
        if file != self._file:
            self._flush()
            self._file = file
        if statement.ast_type is ASTType.Program:
            self._part = statement.name, [parameter.name for parameter in statement.parameters]
        text = str(statement)
        self._texts.append(text)
        self._origins.append((line, column))
        self._origins += [(line + offset + 1, 1) for offset in range(text.count("\n"))]

    def _flush(self) -> None:
        texts, origins, part = self._texts, self._origins, self._first_part
        self._texts, self._origins = [], []
        self._first_part = self._control._part_of_builders = self._part
        if texts:
            self._control._add(*part, "\n".join(texts), (self._file or "<ast>", origins))
