"""Lets `import clingo` give this package."""
import importlib
import importlib.machinery
import sys
import types
from typing import Any, Optional

from .core import version

_SUBMODULES = ("application", "ast", "backend", "configuration", "control", "core", "propagator", "script",
               "solving", "statistics", "symbol", "symbolic_atoms", "theory", "theory_atoms", "util")


class _Aliases:
    """Finds and loads `clingo.x` as `hexane.x`."""

    def find_spec(self, name: str, path: object, target: object = None) -> Optional[Any]:
        package, _, submodule = name.partition(".")
        if package != "clingo" or submodule not in _SUBMODULES or sys.modules.get(package) is not _clingo:
            return None
        return importlib.machinery.ModuleSpec(name, self)  # type: ignore[arg-type]

    def create_module(self, spec: object) -> None:
        return None

    def exec_module(self, module: types.ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(module.__name__.replace("clingo", "hexane"))


_clingo = types.ModuleType("clingo")


def install_as_clingo() -> None:
    """Makes `import clingo`, and the imports of its submodules, give the objects of this package."""
    if not hasattr(_clingo, "__path__"):
        vars(_clingo).update(
            vars(sys.modules["hexane"]), __name__="clingo", __package__="clingo", __path__=[],
            __spec__=importlib.machinery.ModuleSpec("clingo", None, is_package=True),
            __version__=".".join(map(str, version())))
        sys.meta_path.insert(0, _Aliases())
    if sys.modules.get("clingo") is not _clingo:
        for name in _SUBMODULES:
            sys.modules.pop(f"clingo.{name}", None)
        sys.modules["clingo"] = _clingo
