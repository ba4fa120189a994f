"""An answer set solver that says why a program has no answer set. Its names follow clingo's."""
import importlib
from types import ModuleType

from . import script
from ._as_clingo import install_as_clingo
from ._native import Error, version as __version__
from .application import Application, ApplicationOptions, Flag, clingo_main
from .backend import Backend, Observer, TheorySequenceType
from .configuration import Configuration
from .control import BackendType, Control, compare
from .core import HeuristicType, Logger, MessageCode, ModelType, OrderedEnum, SymbolType, TruthValue, version
from .explanation import Citation, Explanation, Place, Reason, Repair, Step, Suggestion, Trace
from .propagator import (Assignment, PropagateControl, PropagateInit, Propagator, PropagatorCheckMode,
                         PropagatorUndoMode, Trail)
from .solving import Model, SolveControl, SolveHandle, SolveResult
from .statistics import StatisticsArray, StatisticsMap, StatisticsValue
from .symbol import Function, Infimum, Number, String, Supremum, Symbol, Tuple_, parse_term
from .symbolic_atoms import SymbolicAtom, SymbolicAtoms
from .theory_atoms import TheoryAtom, TheoryElement, TheoryTerm, TheoryTermType
from .verdict import Difference, Verdict

__all__ = [
    "Application", "ApplicationOptions", "Assignment", "Backend", "BackendType", "Citation", "Configuration",
    "Control", "Difference", "Error", "Explanation", "Flag", "Function", "HeuristicType", "Infimum", "Logger",
    "MessageCode", "Model", "ModelType", "Number", "Observer", "OrderedEnum", "Place", "PropagateControl",
    "PropagateInit", "Propagator", "PropagatorCheckMode", "PropagatorUndoMode", "Reason", "Repair",
    "SolveControl", "SolveHandle", "SolveResult", "StatisticsArray", "StatisticsMap", "StatisticsValue",
    "Step", "String", "Suggestion", "Supremum", "Symbol", "SymbolType", "SymbolicAtom", "SymbolicAtoms",
    "TheoryAtom", "TheoryElement", "TheorySequenceType", "TheoryTerm", "TheoryTermType", "Trace", "Trail",
    "TruthValue", "Tuple_", "Verdict", "__version__", "clingo_main", "compare", "install_as_clingo",
    "parse_term", "script", "version",
]


def __getattr__(name: str) -> ModuleType:
    """Imports the submodules that would delay the start of every script."""
    if name not in ("ast", "theory", "util"):
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    return importlib.import_module(f"{__name__}.{name}")
