"""Turns a typed function into a source."""
import collections.abc
import inspect
import typing
from typing import Any, Callable, Iterable

from ._native import Symbol, dlvhex
from .core import SymbolType

_COLLECTIONS = (set, frozenset, list, collections.abc.Set, collections.abc.Collection,
                collections.abc.Iterable)


def _term_reader(kind: object) -> Callable[[Symbol], object]:
    if kind is int:
        return lambda term: term.number
    if kind is str:
        return lambda term: term.string if term.type == SymbolType.String else str(term)
    if kind is Symbol:
        return lambda term: term
    raise TypeError(f"a source takes int, str, Symbol, or a set of these or of their tuples, but not {kind}")


def _extension_reader(kind: object) -> Callable[[list[tuple[Symbol, ...]]], object]:
    """Atoms of another arity than the type says are left out."""
    collection: Any = typing.get_origin(kind) or kind
    make = collection if collection in (set, list) else frozenset
    member = (typing.get_args(kind) or (tuple,))[0]
    columns = typing.get_args(member)
    if member is tuple or ... in columns:
        read = _term_reader(columns[0] if columns else Symbol)
        return lambda rows: make(tuple(map(read, row)) for row in rows)
    if typing.get_origin(member) is not tuple:
        read = _term_reader(member)
        return lambda rows: make(read(row[0]) for row in rows if len(row) == 1)
    readers = [_term_reader(column) for column in columns]
    return lambda rows: make(tuple(reader(term) for reader, term in zip(readers, row))
                             for row in rows if len(row) == len(readers))


def _reader(kind: Any, is_predicate: bool) -> Callable[[Any], object]:
    if is_predicate:
        return _extension_reader(kind)
    return _term_reader(kind)


class FunctionSource:
    def __init__(self, function: Callable[..., object]) -> None:
        self._function = function
        self._names = list(inspect.signature(function).parameters)
        hints = typing.get_type_hints(function)
        kinds = [hints.get(name, Symbol) for name in self._names]
        self.is_predicate = [(typing.get_origin(kind) or kind) in _COLLECTIONS for kind in kinds]
        self._readers = [_reader(kind, is_predicate) for kind, is_predicate in zip(kinds, self.is_predicate)]

    def __call__(self, inputs: list[object]) -> list[tuple[object, ...]]:
        result = self._function(*(read(value) for read, value in zip(self._readers, inputs)))
        if result is None or isinstance(result, bool):
            return [()] if result else []
        is_many = isinstance(result, Iterable) and not isinstance(result, (str, tuple))
        outputs: Any = result if is_many else [result]
        return [output if isinstance(output, tuple) else (output,) for output in outputs]

    def promises(self, monotonic: Iterable[str], antimonotonic: Iterable[str], functional: bool,
                 tuple_level_linear: bool, atom_level_linear: bool, finite_outputs: Iterable[int]) -> object:
        properties = dlvhex.ExtSourceProperties()
        for name in monotonic:
            properties.addMonotonicInputPredicate(self._predicate(name))
        for name in antimonotonic:
            properties.addAntimonotonicInputPredicate(self._predicate(name))
        for position in finite_outputs:
            properties.addFiniteOutputDomain(position)
        properties.setFunctional(functional)
        properties.setTuplelevellinear(tuple_level_linear)
        properties.setAtomlevellinear(atom_level_linear)
        return properties

    def _predicate(self, name: str) -> int:
        if name not in self._names or not self.is_predicate[self._names.index(name)]:
            raise ValueError(f"'{name}' is no parameter of the source that takes a set")
        return self._names.index(name)
