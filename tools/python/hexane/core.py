"""The enumerations."""
import enum
import functools
from typing import Callable


@functools.total_ordering
class _Ordered(enum.Enum):
    def __lt__(self, other: "_Ordered") -> bool:
        if type(other) is not type(self):
            return NotImplemented
        return bool(self.value < other.value)


class SymbolType(_Ordered):
    Infimum = 0
    Number = 1
    String = 4
    Function = 5
    Supremum = 7


class ModelType(_Ordered):
    StableModel = 0
    BraveConsequences = 1
    CautiousConsequences = 2


class TruthValue(_Ordered):
    Free = 0
    True_ = 1
    False_ = 2
    Release = 3


class HeuristicType(_Ordered):
    Level = 0
    Sign = 1
    Factor = 2
    Init = 3
    True_ = 4
    False_ = 5


class MessageCode(_Ordered):
    OperationUndefined = 0
    RuntimeError = 1
    AtomUndefined = 2
    FileIncluded = 3
    VariableUnbounded = 4
    GlobalVariable = 5
    Other = 6


Logger = Callable[[MessageCode, str], None]
