"""An answer set solver that says why a program has no answer set. Its names follow clingo's."""
import importlib
import sys

from . import _absent, script
from ._native import Error, version as __version__
from .backend import Backend
from .configuration import Configuration
from .control import Control, compare
from .core import HeuristicType, Logger, MessageCode, ModelType, SymbolType, TruthValue
from .explanation import Citation, Explanation, Place, Reason, Repair, Step, Suggestion, Trace
from .solving import Model, SolveControl, SolveHandle, SolveResult
from .symbol import Function, Infimum, Number, String, Supremum, Symbol, Tuple_, parse_term
from .symbolic_atoms import SymbolicAtom, SymbolicAtoms
from .verdict import Difference, Verdict

__all__ = [
    "Backend", "Citation", "Configuration", "Control", "Difference", "Error", "Explanation", "Function",
    "HeuristicType", "Infimum", "Logger", "MessageCode", "Model", "ModelType", "Number", "Place", "Reason",
    "Repair", "SolveControl", "SolveHandle", "SolveResult", "Step", "String", "Suggestion", "Supremum",
    "Symbol", "SymbolType", "SymbolicAtom", "SymbolicAtoms", "Trace", "TruthValue", "Tuple_", "Verdict",
    "__version__", "compare", "install_as_clingo", "parse_term", "script",
]

_SUBMODULES = ("backend", "configuration", "control", "core", "script", "solving", "symbol", "symbolic_atoms")


def install_as_clingo() -> None:
    """Makes `import clingo`, and the imports of its submodules, give this package."""
    sys.modules["clingo"] = sys.modules[__name__]
    for name in _SUBMODULES:
        sys.modules[f"clingo.{name}"] = importlib.import_module(f"{__name__}.{name}")
    _absent.install_modules("clingo")


_absent.install_modules(__name__)
_absent.install_names(globals())
