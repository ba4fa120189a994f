"""The enumerations, and the version of the interface."""
import enum
import functools
from typing import Callable

__all__ = ["HeuristicType", "Logger", "MessageCode", "ModelType", "OrderedEnum", "SymbolType", "TruthValue",
           "version"]


@functools.total_ordering
class OrderedEnum(enum.Enum):
    def __lt__(self, other: "OrderedEnum") -> bool:
        if type(other) is not type(self):
            return NotImplemented
        return bool(self.value < other.value)


class SymbolType(OrderedEnum):
    Infimum = 0
    Number = 1
    String = 4
    Function = 5
    Supremum = 7


class ModelType(OrderedEnum):
    StableModel = 0
    BraveConsequences = 1
    CautiousConsequences = 2


class TruthValue(OrderedEnum):
    Free = 0
    True_ = 1
    False_ = 2
    Release = 3


class HeuristicType(OrderedEnum):
    Level = 0
    Sign = 1
    Factor = 2
    Init = 3
    True_ = 4
    False_ = 5


class MessageCode(OrderedEnum):
    OperationUndefined = 0
    RuntimeError = 1
    AtomUndefined = 2
    FileIncluded = 3
    VariableUnbounded = 4
    GlobalVariable = 5
    Other = 6


Logger = Callable[[MessageCode, str], None]


def version() -> tuple[int, int, int]:
    """That of the clingo whose interface this is. `hexane.__version__` is hexane's own."""
    return 5, 8, 2
