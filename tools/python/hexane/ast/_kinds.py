"""The enumerations of the tree, and how their members are written."""
import enum
from typing import NamedTuple

from ..core import OrderedEnum


class Position(NamedTuple):
    """Lines and columns count from 1, and a column is a byte."""
    filename: str
    line: int
    column: int


class Location(NamedTuple):
    """`end` is the first position after the text."""
    begin: Position
    end: Position


class ASTType(OrderedEnum):
    Id = 0
    Variable = 1
    SymbolicTerm = 2
    UnaryOperation = 3
    BinaryOperation = 4
    Interval = 5
    Function = 6
    Pool = 7
    BooleanConstant = 8
    SymbolicAtom = 9
    Comparison = 10
    Guard = 11
    ConditionalLiteral = 12
    Aggregate = 13
    BodyAggregateElement = 14
    BodyAggregate = 15
    HeadAggregateElement = 16
    HeadAggregate = 17
    Disjunction = 18
    TheorySequence = 19
    TheoryFunction = 20
    TheoryUnparsedTermElement = 21
    TheoryUnparsedTerm = 22
    TheoryGuard = 23
    TheoryAtomElement = 24
    TheoryAtom = 25
    Literal = 26
    TheoryOperatorDefinition = 27
    TheoryTermDefinition = 28
    TheoryGuardDefinition = 29
    TheoryAtomDefinition = 30
    Rule = 31
    Definition = 32
    ShowSignature = 33
    ShowTerm = 34
    Minimize = 35
    Script = 36
    Program = 37
    External = 38
    Edge = 39
    Heuristic = 40
    ProjectAtom = 41
    ProjectSignature = 42
    Defined = 43
    TheoryDefinition = 44
    Comment = 45


class AggregateFunction(enum.IntEnum):
    Count = 0
    Sum = 1
    SumPlus = 2
    Min = 3
    Max = 4


class BinaryOperator(enum.IntEnum):
    XOr = 0
    Or = 1
    And = 2
    Plus = 3
    Minus = 4
    Multiplication = 5
    Division = 6
    Modulo = 7
    Power = 8


class CommentType(enum.IntEnum):
    Line = 0
    Block = 1


class ComparisonOperator(enum.IntEnum):
    GreaterThan = 0
    LessThan = 1
    LessEqual = 2
    GreaterEqual = 3
    NotEqual = 4
    Equal = 5


class Sign(enum.IntEnum):
    NoSign = 0
    Negation = 1
    DoubleNegation = 2


class TheoryAtomType(enum.IntEnum):
    Head = 0
    Body = 1
    Any = 2
    Directive = 3


class TheoryOperatorType(enum.IntEnum):
    Unary = 0
    BinaryLeft = 1
    BinaryRight = 2


class TheorySequenceType(enum.IntEnum):
    Tuple = 0
    Set = 1
    List = 2


class UnaryOperator(enum.IntEnum):
    Minus = 0
    Negation = 1
    Absolute = 2


# Each is in the order of its enumeration.
AGGREGATE_FUNCTIONS = ("#count", "#sum", "#sum+", "#min", "#max")
BINARY_OPERATORS = ("^", "?", "&", "+", "-", "*", "/", "\\", "**")
COMPARISONS = (">", "<", "<=", ">=", "!=", "=")
SIGNS = ("", "not ", "not not ")
THEORY_ATOM_TYPES = ("head", "body", "any", "directive")
THEORY_OPERATOR_TYPES = ("unary", "binary, left", "binary, right")
THEORY_BRACKETS = ("()", "{}", "[]")
UNARY_OPERATORS = ("-", "~", "|")
# The comparison that holds when the sides are exchanged.
MIRRORED = (1, 0, 3, 2, 4, 5)
