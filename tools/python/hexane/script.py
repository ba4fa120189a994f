"""Runs `#script (python)` blocks. As in clingo, they share the namespace of `__main__`."""
import abc
import os
import sys
from typing import TYPE_CHECKING, Any, Iterable, Optional, Union

from ._native import Symbol

if TYPE_CHECKING:
    from .ast import Location
    from .control import Control

__all__ = ["Script", "enable_python", "register_script"]


class Script(abc.ABC):
    """Runs the `#script` blocks of a further language."""

    def execute(self, location: "Location", code: str) -> None:
        """Gets each block."""

    def callable(self, name: str) -> bool:
        """Whether the blocks have defined this function."""
        return False

    def call(self, location: "Location", name: str,
             arguments: Iterable[Symbol]) -> Union[Iterable[Symbol], Symbol]:
        """Gives `@name(arguments)` its values."""
        raise NotImplementedError(f"this language has no function '{name}'")

    def main(self, control: "Control") -> None:
        """Takes the place of an application's default `main`, if `main` is callable."""


_is_enabled = False
_languages: dict[str, Script] = {}


def register_script(name: str, script: Script, version: str = "1.0.0") -> None:
    """Lets every `Control` run `#script (name)`."""
    _languages[name] = script


def enable_python() -> None:
    """Lets every `Control` run the scripts of its programs. A script can do whatever Python can."""
    global _is_enabled
    _is_enabled = True


def _namespace() -> dict[str, Any]:
    return vars(sys.modules["__main__"])


def _location(file: str, line: int) -> "Location":
    from .ast import Location, Position
    return Location(Position(file, line, 1), Position(file, line, 1))


def _function_of_other_language(name: str) -> Any:
    script = next((one for one in _languages.values() if one.callable(name)), None)
    return script and (lambda *arguments: script.call(_location("<unknown>", 1), name, list(arguments)))


def _run(scripts: Iterable[tuple[bytes, bytes, int, str]], namespace: dict[str, Any]) -> None:
    for code, file, line, language in scripts:
        if language in _languages:
            _languages[language].execute(_location(os.fsdecode(file), line), code.decode(errors="replace"))
            continue
        sys.modules["hexane"].install_as_clingo()
        # The blank lines give a traceback the line numbers of the program.
        exec(compile(b"\n" * (line - 1) + code.lstrip(b" \t"), os.fsdecode(file), "exec"), namespace)


def _values(function: Any, arguments: list[Symbol]) -> Optional[list[object]]:
    """None if there is no such function."""
    if not callable(function):
        return None
    result = function(*arguments)
    return list(result) if isinstance(result, Iterable) and not isinstance(result, str) else [result]
