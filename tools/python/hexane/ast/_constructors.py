"""One function for each type of node."""
from typing import Optional, Sequence

from .._native import Symbol
from ._kinds import ASTType, Location
from ._node import AST, build


def Id(location: Location, name: str) -> AST:
    """A parameter of `#program`."""
    return build(ASTType.Id, location, name)


def Variable(location: Location, name: str) -> AST:
    """`X` or `_`."""
    return build(ASTType.Variable, location, name)


def SymbolicTerm(location: Location, symbol: Symbol) -> AST:
    """A ground term, such as `1` or `a`."""
    return build(ASTType.SymbolicTerm, location, symbol)


def UnaryOperation(location: Location, operator_type: int, argument: AST) -> AST:
    """`-X`, `~X` or `|X|`."""
    return build(ASTType.UnaryOperation, location, operator_type, argument)


def BinaryOperation(location: Location, operator_type: int, left: AST, right: AST) -> AST:
    """`X+1`."""
    return build(ASTType.BinaryOperation, location, operator_type, left, right)


def Interval(location: Location, left: AST, right: AST) -> AST:
    """`1..3`."""
    return build(ASTType.Interval, location, left, right)


def Function(location: Location, name: str, arguments: Sequence[AST], external: int) -> AST:
    """`f(X)`, the tuple `(X,Y)` if the name is empty, or `@f(X)` if it is external."""
    return build(ASTType.Function, location, name, arguments, external)


def Pool(location: Location, arguments: Sequence[AST]) -> AST:
    """`(1;2)`."""
    return build(ASTType.Pool, location, arguments)


def BooleanConstant(value: int) -> AST:
    """`#true` or `#false`."""
    return build(ASTType.BooleanConstant, value)


def SymbolicAtom(symbol: AST) -> AST:
    """`p(X)` or `-p(X)`, given as a term."""
    return build(ASTType.SymbolicAtom, symbol)


def Comparison(term: AST, guards: Sequence[AST]) -> AST:
    """`1 < X < 3`."""
    return build(ASTType.Comparison, term, guards)


def Guard(comparison: int, term: AST) -> AST:
    """The `< 3` of a comparison or an aggregate."""
    return build(ASTType.Guard, comparison, term)


def ConditionalLiteral(location: Location, literal: AST, condition: Sequence[AST]) -> AST:
    """`p(X) : q(X)`."""
    return build(ASTType.ConditionalLiteral, location, literal, condition)


def Aggregate(location: Location, left_guard: Optional[AST], elements: Sequence[AST],
              right_guard: Optional[AST]) -> AST:
    """`1 { a; b } 2`."""
    return build(ASTType.Aggregate, location, left_guard, elements, right_guard)


def BodyAggregateElement(terms: Sequence[AST], condition: Sequence[AST]) -> AST:
    """`W,X : p(X,W)`."""
    return build(ASTType.BodyAggregateElement, terms, condition)


def BodyAggregate(location: Location, left_guard: Optional[AST], function: int, elements: Sequence[AST],
                  right_guard: Optional[AST]) -> AST:
    """`1 < #sum { ... }` in a body."""
    return build(ASTType.BodyAggregate, location, left_guard, function, elements, right_guard)


def HeadAggregateElement(terms: Sequence[AST], condition: AST) -> AST:
    """`W,X : p(X) : q(X,W)`."""
    return build(ASTType.HeadAggregateElement, terms, condition)


def HeadAggregate(location: Location, left_guard: Optional[AST], function: int, elements: Sequence[AST],
                  right_guard: Optional[AST]) -> AST:
    """`1 < #sum { ... }` in a head."""
    return build(ASTType.HeadAggregate, location, left_guard, function, elements, right_guard)


def Disjunction(location: Location, elements: Sequence[AST]) -> AST:
    """`a; b`."""
    return build(ASTType.Disjunction, location, elements)


def TheorySequence(location: Location, sequence_type: int, terms: Sequence[AST]) -> AST:
    """`(1,2)`, `{1,2}` or `[1,2]` in a theory atom."""
    return build(ASTType.TheorySequence, location, sequence_type, terms)


def TheoryFunction(location: Location, name: str, arguments: Sequence[AST]) -> AST:
    """`f(1)` in a theory atom. The name may be an operator."""
    return build(ASTType.TheoryFunction, location, name, arguments)


def TheoryUnparsedTermElement(operators: Sequence[str], term: AST) -> AST:
    """A term with the operators before it."""
    return build(ASTType.TheoryUnparsedTermElement, operators, term)


def TheoryUnparsedTerm(location: Location, elements: Sequence[AST]) -> AST:
    """`x + 2*y`, before the theory has said which operator binds first."""
    return build(ASTType.TheoryUnparsedTerm, location, elements)


def TheoryGuard(operator_name: str, term: AST) -> AST:
    """The `<= 3` of a theory atom."""
    return build(ASTType.TheoryGuard, operator_name, term)


def TheoryAtomElement(terms: Sequence[AST], condition: Sequence[AST]) -> AST:
    """`x, y : p` in a theory atom."""
    return build(ASTType.TheoryAtomElement, terms, condition)


def TheoryAtom(location: Location, term: AST, elements: Sequence[AST], guard: Optional[AST]) -> AST:
    """`&sum { x; y } <= 3`."""
    return build(ASTType.TheoryAtom, location, term, elements, guard)


def Literal(location: Location, sign: int, atom: AST) -> AST:
    """An atom after none, one or two `not`."""
    return build(ASTType.Literal, location, sign, atom)


def TheoryOperatorDefinition(location: Location, name: str, priority: int, operator_type: int) -> AST:
    """`+ : 1, binary, left`."""
    return build(ASTType.TheoryOperatorDefinition, location, name, priority, operator_type)


def TheoryTermDefinition(location: Location, name: str, operators: Sequence[AST]) -> AST:
    """`term { ... }` in a `#theory`."""
    return build(ASTType.TheoryTermDefinition, location, name, operators)


def TheoryGuardDefinition(operators: Sequence[str], term: str) -> AST:
    """`{ <=, = }, term`."""
    return build(ASTType.TheoryGuardDefinition, operators, term)


def TheoryAtomDefinition(location: Location, atom_type: int, name: str, arity: int, term: str,
                         guard: Optional[AST]) -> AST:
    """`&sum/0 : term, any`."""
    return build(ASTType.TheoryAtomDefinition, location, atom_type, name, arity, term, guard)


def Rule(location: Location, head: AST, body: Sequence[AST]) -> AST:
    """`a :- b.` The head of a constraint is the literal `#false`."""
    return build(ASTType.Rule, location, head, body)


def Definition(location: Location, name: str, value: AST, is_default: int) -> AST:
    """`#const n = 3.`"""
    return build(ASTType.Definition, location, name, value, is_default)


def ShowSignature(location: Location, name: str, arity: int, positive: int) -> AST:
    """`#show p/1.`, or `#show.` if the name is empty."""
    return build(ASTType.ShowSignature, location, name, arity, positive)


def ShowTerm(location: Location, term: AST, body: Sequence[AST]) -> AST:
    """`#show X : p(X).`"""
    return build(ASTType.ShowTerm, location, term, body)


def Minimize(location: Location, weight: AST, priority: AST, terms: Sequence[AST],
             body: Sequence[AST]) -> AST:
    """`:~ a. [1@2,x]`, or one element of `#minimize`."""
    return build(ASTType.Minimize, location, weight, priority, terms, body)


def Script(location: Location, name: str, code: str) -> AST:
    """`#script (python) ... #end.`"""
    return build(ASTType.Script, location, name, code)


def Program(location: Location, name: str, parameters: Sequence[AST]) -> AST:
    """`#program step(t).`"""
    return build(ASTType.Program, location, name, parameters)


def External(location: Location, atom: AST, body: Sequence[AST], external_type: AST) -> AST:
    """`#external a : b. [true]`"""
    return build(ASTType.External, location, atom, body, external_type)


def Edge(location: Location, node_u: AST, node_v: AST, body: Sequence[AST]) -> AST:
    """`#edge (X,Y) : p(X,Y).`"""
    return build(ASTType.Edge, location, node_u, node_v, body)


def Heuristic(location: Location, atom: AST, body: Sequence[AST], bias: AST, priority: AST,
              modifier: AST) -> AST:
    """`#heuristic a : b. [1@2,sign]`"""
    return build(ASTType.Heuristic, location, atom, body, bias, priority, modifier)


def ProjectAtom(location: Location, atom: AST, body: Sequence[AST]) -> AST:
    """`#project p(X) : q(X).`"""
    return build(ASTType.ProjectAtom, location, atom, body)


def ProjectSignature(location: Location, name: str, arity: int, positive: int) -> AST:
    """`#project p/1.`"""
    return build(ASTType.ProjectSignature, location, name, arity, positive)


def Defined(location: Location, name: str, arity: int, positive: int) -> AST:
    """`#defined p/1.`"""
    return build(ASTType.Defined, location, name, arity, positive)


def TheoryDefinition(location: Location, name: str, terms: Sequence[AST], atoms: Sequence[AST]) -> AST:
    """`#theory t { ... }.`"""
    return build(ASTType.TheoryDefinition, location, name, terms, atoms)


def Comment(location: Location, value: str, comment_type: int) -> AST:
    """`% text` or `%* text *%`."""
    return build(ASTType.Comment, location, value, comment_type)
