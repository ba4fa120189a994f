"""A node of the tree, and the sequences in it."""
import enum
import functools
import operator
from typing import Any, Callable, Iterable, Optional, Sequence, Union

from .._native import Symbol
from ._grammar import ATTRIBUTES, CHILD_KEYS
from ._kinds import ASTType, Location, Position


class ASTSequence(list["AST"]):
    """The nodes of one attribute. Changing it changes its node."""
    __slots__ = ()

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(tuple(self))


class StrSequence(list[str]):
    """The operators of one attribute. Changing it changes its node."""
    __slots__ = ()

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(tuple(self))


ASTValue = Union[str, int, Symbol, Location, None, "AST", StrSequence, ASTSequence]
ASTUpdate = Union[str, int, Symbol, Location, None, "AST", Sequence[str], Sequence["AST"]]


@functools.total_ordering
class AST:
    """Make one with a constructor such as `Rule`, whose parameters are its attributes.

    Nodes are compared and hashed without their locations.
    """

    ast_type: ASTType

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"no attribute: {name}")

    def __setattr__(self, name: str, value: ASTUpdate) -> None:
        if name not in _CONVERTERS[self.ast_type]:
            raise AttributeError(f"no attribute: {name}")
        vars(self)[name] = _CONVERTERS[self.ast_type][name](value)

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"an attribute of a node cannot be deleted: {name}")

    def keys(self) -> list[str]:
        return list(ATTRIBUTES[self.ast_type])

    def values(self) -> list[ASTValue]:
        return [vars(self)[key] for key in ATTRIBUTES[self.ast_type]]

    def items(self) -> list[tuple[str, ASTValue]]:
        return list(zip(self.keys(), self.values()))

    @property
    def child_keys(self) -> list[str]:
        """The attributes that hold nodes."""
        return list(CHILD_KEYS[self.ast_type])

    def update(self, **kwargs: ASTUpdate) -> "AST":
        """A shallow copy with other values for some attributes, or the node itself if there are none."""
        if not kwargs:
            return self
        fields = dict(vars(self))
        for key, convert in _CONVERTERS[self.ast_type].items():
            if key in kwargs:
                fields[key] = convert(kwargs[key])
            elif isinstance(fields[key], list):
                fields[key] = type(fields[key])(fields[key])
        return node_of(fields)

    def unpool(self, other: bool = True, condition: bool = True) -> list["AST"]:
        """Nodes without pools that together mean the same.

        For a conditional literal, `condition` selects the pools of its condition, and `other` the rest.
        """
        from ._unpool import unpool
        return unpool(self, other, condition)

    def __copy__(self) -> "AST":
        return self.update(ast_type=None)

    def __deepcopy__(self, memo: object) -> "AST":
        def copied(value: Any) -> Any:
            if isinstance(value, list):
                return type(value)(map(copied, value))
            return value.__deepcopy__(memo) if isinstance(value, AST) else value

        return node_of({key: copied(value) for key, value in vars(self).items()})

    def __reduce__(self) -> tuple[object, ...]:
        return node_of, (dict(vars(self)),)

    def _content(self) -> tuple[Any, ...]:
        return tuple(value for key, value in vars(self).items() if key != "location")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AST):
            return NotImplemented
        return self is other or self._content() == other._content()

    def __lt__(self, other: "AST") -> bool:
        if not isinstance(other, AST):
            return NotImplemented
        for mine, theirs in zip(self._content(), other._content()):
            if mine != theirs:
                return mine is None or (theirs is not None and bool(mine < theirs))
        return False

    def __hash__(self) -> int:
        return hash(self._content())

    def __str__(self) -> str:
        from ._printer import text_of
        return text_of(self)

    def __repr__(self) -> str:
        return f"ast.{self.ast_type.name}({', '.join(map(repr, self.values()))})"


_set = object.__setattr__


def node_of(fields: dict[str, Any]) -> AST:
    """`fields` has `ast_type` and then the attributes, in their order and in their final form."""
    node = object.__new__(AST)
    _set(node, "__dict__", fields)
    return node


def build(kind: ASTType, *values: object) -> AST:
    fields: dict[str, Any] = {"ast_type": kind}
    for (key, convert), value in zip(_CONVERTERS[kind].items(), values):
        fields[key] = convert(value)
    return node_of(fields)


def _instance_of(kind: type) -> Callable[[Any], Any]:
    def checked(value: Any) -> Any:
        if not isinstance(value, kind):
            raise TypeError(f"expected a value of the type {kind.__name__}, but got {value!r}")
        return value

    return checked


_node, _text = _instance_of(AST), _instance_of(str)


def _optional_node(value: Optional[AST]) -> Any:
    return value if value is None else _node(value)


def _nodes(values: Iterable[AST]) -> ASTSequence:
    return ASTSequence(map(_node, values))


def _number(value: Any) -> int:
    return operator.index(value.value if isinstance(value, enum.Enum) else value) + 0


def _location(value: Any) -> Location:
    if type(value) is Location:
        return value
    return Location(*(Position(one.filename, one.line, one.column) for one in (value.begin, value.end)))


_BY_FORM: dict[str, Callable[[Any], Any]] = {
    "location": _location, "symbol": _instance_of(Symbol), "int": _number, "str": _text,
    "str*": lambda values: StrSequence(map(_text, values)), "node": _node, "node?": _optional_node,
    "node*": _nodes}

_CONVERTERS = {kind: {key: _BY_FORM[attribute.form] for key, attribute in attributes.items()}
               for kind, attributes in ATTRIBUTES.items()}
