"""The result of `Control.compare`."""
import os
from typing import Iterable, NamedTuple, Optional, TextIO, Union

from ._native import Symbol
from .explanation import Step, _load, _step, _suggestion, _symbols

# The path of a file, or an open text such as a `StringIO`.
Source = Union[str, os.PathLike[str], TextIO]
Sources = Union[Source, Iterable[Source]]


def _named_texts(sources: Sources, stem: str) -> list[tuple[bytes, Optional[str]]]:
    """A file has no text yet."""
    if isinstance(sources, (str, os.PathLike)):
        if b"\0" in os.fsencode(sources):
            raise ValueError("a path cannot have a zero byte")
        return [(os.fsencode(sources), None)]
    if hasattr(sources, "read"):
        return [(os.fsencode(str(getattr(sources, "name", f"<{stem}>"))), sources.read())]
    return [text for number, one in enumerate(sources, 1) for text in _named_texts(one, f"{stem} {number}")]


class Difference(NamedTuple):
    """An answer set that only the program has ("extra"), or only the reference ("missing")."""
    kind: str
    input: str
    # The atoms of the domain that are given.
    facts: list[Symbol]
    answer_set: list[Symbol]
    steps: list[Step]


class Verdict:
    """It prints as the command does. `document` is the command's JSON."""

    def __init__(self, output: tuple[bytes, bytes, bytes]) -> None:
        self.document = _load(output[0])
        self._text = output[1].decode(errors="replace")
        # What `--plain` prints.
        self.plain = output[2].decode(errors="replace")
        self.is_same: bool = self.document["Result"] == "SAME"
        self.differences = [Difference(one["Kind"], one["Input"], _symbols(one, "Facts"),
                                       _symbols(one, "AnswerSet"), [_step(step) for step in one["Steps"]])
                            for one in self.document["Differences"]]
        self.suggestions = [_suggestion(one) for one in self.document["Suggestions"]]

    def __str__(self) -> str:
        return self._text

    __repr__ = __str__
