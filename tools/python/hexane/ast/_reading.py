"""Turns texts and files into statements, and follows their `#include`s."""
import contextlib
import gc
import os
import re
import sys
from typing import Callable, Iterator, Optional, Sequence, Union

from .._callbacks import Messages
from .._native import Error
from ..control import Control
from ..core import Logger, MessageCode
from ._kinds import ASTType, Location, Position
from ._node import AST, build
from ._statement_parser import Include, StatementParser


@contextlib.contextmanager
def _rare_collections() -> Iterator[None]:
    """Trees have no cycles, and Python would spend two thirds of the time on looking for some."""
    usual, *others = gc.get_threshold()
    rare = usual and max(usual, 300_000)
    gc.set_threshold(rare, *others)
    try:
        yield
    finally:
        if gc.get_threshold()[0] == rare:
            gc.set_threshold(usual, *gc.get_threshold()[1:])


class _Reader:
    def __init__(self, control: Optional[Control], logger: Optional[Logger], message_limit: int) -> None:
        self._control = control
        self._messages = Messages(logger, message_limit)
        self._seen: set[str] = set()

    @_rare_collections()
    def run(self, statements: Iterator[AST], callback: Callable[[AST], None]) -> None:
        while True:
            with self._messages.logging_errors():
                statement = next(statements, None)
            if statement is None:
                return
            callback(statement)

    def text(self, name: str, data: bytes, is_included: bool = False) -> Iterator[AST]:
        if re.match(rb"asp \d+ \d+ \d+", data):
            if self._control is None:
                raise Error(f"{name}:1:1: error: aspif has no tree; pass a control that can take it")
            self._control._add_aspif([(name, data)])
            return
        start = Position(name, 1, 1)
        if not is_included:
            yield build(ASTType.Program, Location(start, start), "base", [])
        for statement in StatementParser(name, data.removeprefix(b"\xef\xbb\xbf")).statements():
            if not isinstance(statement, Include):
                yield statement
            elif self._is_new(path := _found(statement)):
                yield from self.file(path, statement.place)
                yield build(ASTType.Program, Location(start, start), "base", [])

    def files(self, paths: Sequence[str]) -> Iterator[AST]:
        # clingo gives the last file first.
        for path in reversed([path for path in paths if self._is_new(path)]):
            yield from self.file(path, None)

    def file(self, path: str, included_at: Optional[Position]) -> Iterator[AST]:
        try:
            if path == "-":
                data = sys.stdin.buffer.read()
            else:
                with open(path, "rb") as file:
                    data = file.read()
        except (OSError, ValueError) as error:
            place = ":".join(map(str, included_at or ["hexane"]))
            reason = getattr(error, "strerror", error)
            raise Error(f"{place}: error: cannot read '{path}': {reason}") from None
        yield from self.text(path, data, included_at is not None)

    def _is_new(self, path: str) -> bool:
        identity = path if "\0" in path else os.path.realpath(path)
        if identity in self._seen:
            self._messages.tell(MessageCode.FileIncluded, f"hexane: warning: '{path}' is read only once\n")
            return False
        self._seen.add(identity)
        return True


def _found(include: Include) -> str:
    folders = ["", os.path.dirname(include.place.filename),
               *os.environ.get("CLINGOPATH", "").split(os.pathsep)]
    return next(filter(os.path.exists, (os.path.join(one, include.path) for one in folders)), include.path)


def parse_string(program: str, callback: Callable[[AST], None], control: Optional[Control] = None,
                 logger: Optional[Logger] = None, message_limit: int = 20) -> None:
    """Calls back with each statement, of which the first is `#program base.`. A mistake raises an `Error`."""
    reader = _Reader(control, logger, message_limit)
    reader.run(reader.text("<string>", program.encode()), callback)


def parse_files(files: Sequence[Union[str, os.PathLike[str]]], callback: Callable[[AST], None],
                control: Optional[Control] = None, logger: Optional[Logger] = None,
                message_limit: int = 20) -> None:
    """The same for files. No file, or `-`, is the standard input. A file in aspif goes to the `control`."""
    reader = _Reader(control, logger, message_limit)
    reader.run(reader.files([os.fspath(path) for path in files] or ["-"]), callback)
