"""Ground terms. They belong to no `Control`, and are ordered, hashable and picklable."""
from typing import Optional

from . import _native
from ._native import Function, Infimum, Number, String, Supremum, Symbol, Tuple_
from .core import Logger, SymbolType

__all__ = ["Function", "Infimum", "Number", "String", "Supremum", "Symbol", "SymbolType", "Tuple_",
           "parse_term"]


def parse_term(string: str, logger: Optional[Logger] = None, message_limit: int = 20) -> Symbol:
    """Reads a term, and evaluates its arithmetic. Any mistake is an `Error`, so the logger gets nothing."""
    return _native.parse_term(string)


def _parts(symbol: Symbol) -> tuple[object, ...]:
    if symbol.type == SymbolType.Function:
        return symbol.name, symbol.arguments, symbol.positive
    if symbol.type == SymbolType.Number:
        return (symbol.number,)
    return (symbol.string,) if symbol.type == SymbolType.String else ()


def _describe(symbol: Symbol) -> str:
    parts = _parts(symbol)
    return f"{symbol.type.name}({', '.join(map(repr, parts))})" if parts else symbol.type.name


def _rebuild(kind: str, *parts: object) -> object:
    return globals()[kind](*parts) if parts else globals()[kind]


def _recipe(symbol: Symbol) -> tuple[object, tuple[object, ...]]:
    return _rebuild, (symbol.type.name, *_parts(symbol))
