"""Views of a part of a sequence."""
from typing import Any, Iterator, MutableSequence, Optional, Sequence

__all__ = ["Slice", "SlicedMutableSequence", "SlicedSequence"]


class Slice:
    """A slice, which may be taken of the result of another."""

    def __init__(self, slc: slice, rec: Optional["Slice"] = None) -> None:
        self._outer, self._inner = slc, rec

    def rng(self, size: int) -> range:
        """The positions that it selects in a sequence of this size."""
        return (range(size) if self._inner is None else self._inner.rng(size))[self._outer]


class SlicedSequence(Sequence[Any]):
    def __init__(self, seq: Any, slc: Slice) -> None:
        self._whole, self._slice = seq, slc

    def _positions(self) -> range:
        return self._slice.rng(len(self._whole))

    def __len__(self) -> int:
        return len(self._positions())

    def __iter__(self) -> Iterator[Any]:
        return (self._whole[position] for position in self._positions())

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return type(self)(self._whole, Slice(index, self._slice))
        return self._whole[self._positions()[index]]

    def __repr__(self) -> str:
        return repr(list(self))


class SlicedMutableSequence(SlicedSequence, MutableSequence[Any]):
    def __setitem__(self, index: Any, value: Any) -> None:
        self._whole[self._positions()[index]] = value

    def __delitem__(self, index: Any) -> None:
        del self._whole[self._positions()[index]]

    def insert(self, index: int, value: Any) -> None:
        positions = self._positions()
        self._whole.insert(positions[index] if index < len(positions) else positions.stop, value)
