"""Runs `#script (python)` blocks. As in clingo, they share the namespace of `__main__`."""
import os
import sys
from typing import Any, Iterable, Optional

from ._native import Symbol

_is_enabled = False


def enable_python() -> None:
    """Lets every `Control` run the scripts of its programs. A script can do whatever Python can."""
    global _is_enabled
    _is_enabled = True


def _namespace() -> dict[str, Any]:
    return vars(sys.modules["__main__"])


def _run(scripts: Iterable[tuple[bytes, bytes, int]], namespace: dict[str, Any]) -> None:
    for code, file, line in scripts:
        sys.modules["hexane"].install_as_clingo()
        # The blank lines give a traceback the line numbers of the program.
        exec(compile(b"\n" * (line - 1) + code.lstrip(b" \t"), os.fsdecode(file), "exec"), namespace)


def _values(function: Any, arguments: list[Symbol]) -> Optional[list[object]]:
    """None if there is no such function."""
    if not callable(function):
        return None
    result = function(*arguments)
    return list(result) if isinstance(result, Iterable) and not isinstance(result, str) else [result]
