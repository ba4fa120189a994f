"""Ground rules without any text."""
from . import _absent
from ._native import Backend
from .core import HeuristicType, TruthValue

__all__ = ["Backend", "HeuristicType", "TruthValue"]

Observer = _absent.stand_in("observers", "Observer")
