"""The atoms that grounding has made."""
from typing import Iterator, Optional

from ._native import Engine, Symbol

_FACT = 1


class SymbolicAtom:
    def __init__(self, engine: Engine, symbol: Symbol) -> None:
        self._engine = engine
        self.symbol = symbol

    @property
    def literal(self) -> int:
        """For assumptions and the backend. All facts share one."""
        return self._engine.literal(self.symbol)

    @property
    def is_fact(self) -> bool:
        return self.literal == _FACT

    @property
    def is_external(self) -> bool:
        return self._engine.is_external(self.symbol)

    def match(self, name: str, arity: int, positive: bool = True) -> bool:
        return self.symbol.match(name, arity, positive)


class SymbolicAtoms:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine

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
        return sum(len(self._engine.atoms(position)) for position in self._engine.signatures())

    def __contains__(self, symbol: Symbol) -> bool:
        return self._engine.literal(symbol) != -_FACT

    def __getitem__(self, symbol: Symbol) -> Optional[SymbolicAtom]:
        return SymbolicAtom(self._engine, symbol) if symbol in self else None

    def _at(self, position: int) -> Iterator[SymbolicAtom]:
        return (SymbolicAtom(self._engine, symbol) for symbol in self._engine.atoms(position))
