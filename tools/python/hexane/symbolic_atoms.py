"""The atoms that grounding has made."""
from typing import Collection, Container, Iterator, Optional

from ._native import Engine, Symbol

__all__ = ["SymbolicAtom", "SymbolicAtoms"]

_FACT = 1


class SymbolicAtom:
    def __init__(self, engine: Engine, symbol: Symbol, fixed: Container[int]) -> None:
        self._engine, self._symbol, self._fixed = engine, symbol, fixed

    @property
    def symbol(self) -> Symbol:
        return self._symbol

    @property
    def literal(self) -> int:
        """For assumptions and the backend. All facts share one."""
        return self._engine.literal(self.symbol)

    @property
    def is_fact(self) -> bool:
        return self.literal == _FACT or self.literal in self._fixed

    @property
    def is_external(self) -> bool:
        return self._engine.is_external(self.symbol)

    def match(self, name: str, arity: int, positive: bool = True) -> bool:
        return self.symbol.match(name, arity, positive)


class SymbolicAtoms(Collection[SymbolicAtom]):
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        # The literals that `Control.cleanup` has found true in every answer set.
        self._fixed: set[int] = set()

    @property
    def signatures(self) -> list[tuple[str, int, bool]]:
        """The name, arity and sign of each predicate."""
        return list(self._engine.signatures().values())

    def by_signature(self, name: str, arity: int, positive: bool = True) -> Iterator[SymbolicAtom]:
        for position, signature in self._engine.signatures().items():
            if signature == (name, arity, positive):
                yield from self._at(position)

    def __iter__(self) -> Iterator[SymbolicAtom]:
        for position in self._engine.signatures():
            yield from self._at(position)

    def __len__(self) -> int:
        return sum(len(self._symbols(position)) for position in self._engine.signatures())

    def __contains__(self, symbol: object) -> bool:
        literal = self._engine.literal(symbol) if isinstance(symbol, Symbol) else -_FACT
        return literal != -_FACT and -literal not in self._fixed

    def __getitem__(self, symbol: Symbol) -> Optional[SymbolicAtom]:
        return SymbolicAtom(self._engine, symbol, self._fixed) if self.__contains__(symbol) else None

    def _at(self, position: int) -> Iterator[SymbolicAtom]:
        return (SymbolicAtom(self._engine, symbol, self._fixed) for symbol in self._symbols(position))

    def _symbols(self, position: int) -> list[Symbol]:
        symbols = self._engine.atoms(position)
        return list(filter(self.__contains__, symbols)) if self._fixed else symbols
