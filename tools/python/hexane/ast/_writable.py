"""Checks a statement, and rewrites what would not mean the same once it is printed and read again."""
import re
from typing import Any, Callable, NoReturn

from .._native import Error, Symbol
from ..core import SymbolType
from . import _tokens
from ._grammar import ATTRIBUTES, STATEMENTS, Attribute
from ._kinds import ASTType as T, Location, Position
from ._node import AST, build

_is_identifier = re.compile(rf"(?!not\Z){_tokens.IDENTIFIER}").fullmatch
_is_variable = re.compile(_tokens.VARIABLE).fullmatch
_is_operator = re.compile(rf"(?!(?:[.:;]|:-)\Z){_tokens.THEORY_OPERATOR}|not").fullmatch
_COLLECTIONS = (T.Aggregate, T.BodyAggregate, T.TheoryAtom)
_NAMED_BY_OPERATORS = (T.TheoryGuard, T.TheoryOperatorDefinition)


class _Malformed(Exception):
    pass


def writable(statement: AST) -> AST:
    if not isinstance(statement, AST):
        raise TypeError(f"expected a statement, but got {statement!r}")
    try:
        if statement.ast_type not in STATEMENTS:
            _refuse(f"a {statement.ast_type.name} is no statement")
        return _checked(statement)
    except _Malformed as mistake:
        reason = str(mistake)
    except RecursionError:
        reason = "it is nested too deeply, or contains itself"
    location = vars(statement).get("location")
    place = ":".join(map(str, location.begin)) if location else "hexane"
    raise Error(f"{place}: error: invalid ast: {reason}")


def _refuse(reason: str) -> NoReturn:
    raise _Malformed(reason)


def _checked(node: AST) -> AST:
    kind, fields = node.ast_type, vars(node)
    changes: dict[str, Any] = {}
    for key, attribute in ATTRIBUTES[kind].items():
        value = fields[key]
        if attribute.form == "node*":
            members = [_child(node, key, attribute, member) for member in value]
            if any(new is not old for new, old in zip(members, value)):
                changes[key] = members
        elif attribute.node_types:
            if value is not None and (new := _child(node, key, attribute, value)) is not value:
                changes[key] = new
        elif attribute.form == "int":
            if value < 0 or 0 < attribute.limit <= value:
                _refuse(f"{value} cannot be the {key} of a {kind.name}")
        elif attribute.form == "str*":
            _require(_is_operator, "an operator", *value)
        elif attribute.form == "str" and kind not in _OWN_NAMES:
            _require(_is_operator if kind in _NAMED_BY_OPERATORS else _is_identifier, f"a {key}", value)
    node = node.update(**changes)
    return _REWRITES[kind](node) if kind in _REWRITES else node


def _child(parent: AST, key: str, attribute: Attribute, child: object) -> AST:
    if not isinstance(child, AST) or child.ast_type not in attribute.node_types:
        kind = child.ast_type.name if isinstance(child, AST) else type(child).__name__
        _refuse(f"a {kind} cannot stand in '{key}' of a {parent.ast_type.name}")
    checked = _checked(child)
    if key == "body":
        # Without a condition, it would be read as a plain literal, whose variables are global.
        if child.ast_type is T.ConditionalLiteral and not child.condition:
            return checked.update(condition=[_constant(child.location, True)])
    elif child.ast_type is T.Literal and child.atom.ast_type in _COLLECTIONS:
        _refuse(f"a {child.atom.ast_type.name} cannot stand in '{key}' of a {parent.ast_type.name}")
    return checked


def _require(is_valid: Callable[[str], object], role: str, *names: object) -> None:
    for name in names:
        if not isinstance(name, str) or not is_valid(name):
            _refuse(f"{name!r} cannot be written as {role}")


def _constant(location: Location, value: bool) -> AST:
    return build(T.Literal, location, 0, build(T.BooleanConstant, value))


def _variable(node: AST) -> AST:
    return node if _is_variable(node.name) else node.update(name="_V'" + node.name.encode().hex())


def _require_writable(symbol: Symbol) -> None:
    if symbol.type is SymbolType.Function:
        if symbol.name:
            _require(_is_identifier, "a name", symbol.name)
        for argument in symbol.arguments:
            _require_writable(argument)


def _symbolic_term(node: AST) -> AST:
    _require_writable(node.symbol)
    return node


def _function(node: AST) -> AST:
    if node.name or node.external:
        _require(_is_identifier, "a name", node.name)
    return node


def _symbolic_atom(node: AST) -> AST:
    def spelled(term: AST, is_negated: bool) -> list[AST]:
        if term.ast_type is T.UnaryOperation and term.operator_type == 0:
            return spelled(term.argument, not is_negated)
        if term.ast_type is T.Pool:
            return [atom for member in term.arguments for atom in spelled(member, is_negated)]
        if term.ast_type is T.SymbolicTerm and term.symbol.type is SymbolType.Function:
            arguments = [build(T.SymbolicTerm, term.location, one) for one in term.symbol.arguments]
            is_negated ^= term.symbol.negative
            term = build(T.Function, term.location, term.symbol.name, arguments, 0)
        if term.ast_type is not T.Function or not term.name or term.external:
            _refuse(f"{term} is no atom")
        return [build(T.UnaryOperation, term.location, 0, term) if is_negated else term]

    if node.symbol.ast_type is T.Function and node.symbol.name and not node.symbol.external:
        return node
    atoms, location = spelled(node.symbol, False), node.symbol.location
    signs = {atom.ast_type for atom in atoms}
    functions = [atom.argument if atom.ast_type is T.UnaryOperation else atom for atom in atoms]
    if len(signs) != 1 or len({one.name for one in functions}) != 1:
        _refuse(f"the pool {node.symbol} must have atoms of one name; call unpool() first")
    pool = build(T.Pool, location, functions)
    return node.update(symbol=pool if T.Function in signs else build(T.UnaryOperation, location, 0, pool))


def _theory_function(node: AST) -> AST:
    if not _is_operator(node.name):
        _require(_is_identifier, "a name", node.name)
        return node
    if len(node.arguments) not in (1, 2):
        _refuse(f"the operator {node.name} needs one or two arguments")
    operators = [[], [node.name]][-len(node.arguments):]
    elements = [build(T.TheoryUnparsedTermElement, *pair) for pair in zip(operators, node.arguments)]
    return build(T.TheoryUnparsedTerm, node.location, elements)


def _unparsed_term(node: AST) -> AST:
    if not node.elements or not all(element.operators for element in node.elements[1:]):
        _refuse("an unparsed term needs an element, and an operator before each further one")
    return node


def _comparison(node: AST) -> AST:
    return node if node.guards else _refuse("a Comparison needs a guard")


def _element(node: AST) -> AST:
    if node.terms or node.condition:
        return node
    return node.update(condition=[_constant(Location(*[Position("", 1, 1)] * 2), True)])


def _disjunction(node: AST) -> AST:
    if not node.elements:
        return _constant(node.location, False)
    if len(node.elements) == 1 and not (only := node.elements[0]).condition:
        return node.update(elements=[only.update(condition=[_constant(node.location, True)])])
    return node


def _show_signature(node: AST) -> AST:
    if node.name:
        _require(_is_identifier, "a name", node.name)
    return node


def _script(node: AST) -> AST:
    _require(_is_identifier, "a language", node.name)
    return _refuse("a script cannot contain '#end'") if "#end" in node.code else node


_REWRITES: dict[T, Callable[[AST], AST]] = {
    T.Variable: _variable, T.SymbolicTerm: _symbolic_term, T.Function: _function,
    T.SymbolicAtom: _symbolic_atom, T.TheoryFunction: _theory_function, T.TheoryUnparsedTerm: _unparsed_term,
    T.Comparison: _comparison, T.BodyAggregateElement: _element, T.TheoryAtomElement: _element,
    T.Disjunction: _disjunction, T.ShowSignature: _show_signature, T.Script: _script}
_OWN_NAMES = frozenset([T.Variable, T.Function, T.TheoryFunction, T.ShowSignature, T.Script, T.Comment])
