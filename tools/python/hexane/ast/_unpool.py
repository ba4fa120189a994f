"""Expands the pools of a tree. The results come in clingo's order."""
import copy
import itertools
from typing import Any, Iterable, Sequence

from ._grammar import CHILD_KEYS
from ._kinds import ASTType as T
from ._node import AST

# A pool in one of their elements makes more elements, and not more statements.
_COLLECTIONS = (T.Aggregate, T.BodyAggregate, T.HeadAggregate, T.TheoryAtom)


def unpool(node: AST, other: bool, condition: bool) -> list[AST]:
    if node.ast_type is T.ConditionalLiteral:
        return _varied(node, ["literal"] * other + ["condition"] * condition)
    return _variants(node) if other else [node]


def _variants(node: AST) -> list[AST]:
    if node.ast_type is T.Pool:
        return _joined(map(_variants, node.arguments))
    return _varied(node, sorted(CHILD_KEYS[node.ast_type], key=lambda key: key != "body"))


def _varied(node: AST, keys: Sequence[str]) -> list[AST]:
    choices = [_values(node, key) for key in keys]
    if all(len(values) == 1 and _is_same(values[0], getattr(node, key))
           for key, values in zip(keys, choices)):
        return [node]
    return [copy.deepcopy(node.update(**dict(zip(keys, values)))) for values in itertools.product(*choices)]


def _values(node: AST, key: str) -> list[Any]:
    value = getattr(node, key)
    if not isinstance(value, list):
        return [None] if value is None else _variants(value)
    if key == "elements" and node.ast_type in _COLLECTIONS:
        return [_joined(map(_variants, value))]
    # A pool in a condition makes more conditional literals, and one before the colon more statements.
    members = _joined(_varied(one, ["condition"]) if one.ast_type is T.ConditionalLiteral else [one]
                      for one in value)
    lists: list[list[AST]] = [[]]
    for variants in map(_variants, members):
        lists = [[*start, one] for part in (variants[:1], variants[1:]) for start in lists for one in part]
    return lists


def _joined(lists: Iterable[list[AST]]) -> list[AST]:
    return list(itertools.chain.from_iterable(lists))


def _is_same(new: Any, old: Any) -> bool:
    if isinstance(new, list):
        return len(new) == len(old) and all(one is other for one, other in zip(new, old))
    return new is old
