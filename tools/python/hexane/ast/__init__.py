"""Programs as trees, with the nodes of `clingo.ast`."""
from ._builder import ProgramBuilder
from ._constructors import (Aggregate, BinaryOperation, BodyAggregate, BodyAggregateElement, BooleanConstant,
                            Comment, Comparison, ConditionalLiteral, Defined, Definition, Disjunction, Edge,
                            External, Function, Guard, HeadAggregate, HeadAggregateElement, Heuristic, Id,
                            Interval, Literal, Minimize, Pool, Program, ProjectAtom, ProjectSignature, Rule,
                            Script, ShowSignature, ShowTerm, SymbolicAtom, SymbolicTerm, TheoryAtom,
                            TheoryAtomDefinition, TheoryAtomElement, TheoryDefinition, TheoryFunction,
                            TheoryGuard, TheoryGuardDefinition, TheoryOperatorDefinition, TheorySequence,
                            TheoryTermDefinition, TheoryUnparsedTerm, TheoryUnparsedTermElement,
                            UnaryOperation, Variable)
from ._kinds import (ASTType, AggregateFunction, BinaryOperator, CommentType, ComparisonOperator, Location,
                     Position, Sign, TheoryAtomType, TheoryOperatorType, TheorySequenceType, UnaryOperator)
from ._node import AST, ASTSequence, ASTValue, StrSequence
from ._reading import parse_files, parse_string
from ._transformer import Transformer

__all__ = [
    "AST", "ASTSequence", "ASTType", "ASTValue", "Aggregate", "AggregateFunction", "BinaryOperation",
    "BinaryOperator", "BodyAggregate", "BodyAggregateElement", "BooleanConstant", "Comment", "CommentType",
    "Comparison", "ComparisonOperator", "ConditionalLiteral", "Defined", "Definition", "Disjunction", "Edge",
    "External", "Function", "Guard", "HeadAggregate", "HeadAggregateElement", "Heuristic", "Id", "Interval",
    "Literal", "Location", "Minimize", "Pool", "Position", "Program", "ProgramBuilder", "ProjectAtom",
    "ProjectSignature", "Rule", "Script", "ShowSignature", "ShowTerm", "Sign", "StrSequence", "SymbolicAtom",
    "SymbolicTerm", "TheoryAtom", "TheoryAtomDefinition", "TheoryAtomElement", "TheoryAtomType",
    "TheoryDefinition", "TheoryFunction", "TheoryGuard", "TheoryGuardDefinition", "TheoryOperatorDefinition",
    "TheoryOperatorType", "TheorySequence", "TheorySequenceType", "TheoryTermDefinition",
    "TheoryUnparsedTerm", "TheoryUnparsedTermElement", "Transformer", "UnaryOperation", "UnaryOperator",
    "Variable", "parse_files", "parse_string",
]
