"""The results of `Control.explain` and `Control.trace`."""
from typing import Any, Callable, NamedTuple, Optional

from ._native import Symbol, parse_term

# The JSON of a command, its text, and a function that draws it.
Output = tuple[bytes, bytes, Callable[[], bytes]]


class Place(NamedTuple):
    file: str
    line: int


class Step(NamedTuple):
    """One sentence of an argument. `uses` are the positions of earlier steps."""
    kind: str
    text: str
    place: Place
    instance: str
    uses: list[int]


class Reason(NamedTuple):
    """There is no answer set as long as all of `present` are given, and none of `absent`."""
    present: list[Symbol]
    absent: list[Symbol]
    is_minimal: bool
    rules: list[Place]
    steps: list[Step]


class Repair(NamedTuple):
    add: list[Symbol]
    remove: list[Symbol]


class Suggestion(NamedTuple):
    """An edit that gives an answer set. It changes facts, or sets a constant, or drops a rule."""
    text: str
    add: list[Symbol]
    remove: list[Symbol]
    constant: Optional[tuple[str, int]]
    rule: Optional[Place]


def _symbols(entry: dict[str, Any], key: str) -> list[Symbol]:
    return [parse_term(text) for text in entry.get(key, [])]


def _place(entry: dict[str, Any]) -> Place:
    return Place(entry["File"], entry["Line"])


def _steps(entry: dict[str, Any]) -> list[Step]:
    return [Step(step["Kind"], step["Text"], _place(step), step["Instance"], step["Uses"])
            for step in entry.get("Steps", [])]


def _suggestion(entry: dict[str, Any]) -> Suggestion:
    return Suggestion(entry["Text"], _symbols(entry, "Add"), _symbols(entry, "Remove"),
                      (entry["Const"], entry["Value"]) if "Const" in entry else None,
                      _place(entry) if "File" in entry else None)


def _load(document: bytes) -> Any:
    import json  # not above, where it would delay the start of every plugin
    return json.loads(document)


class Explanation:
    """It prints as the command does, and a notebook draws its steps."""

    def __init__(self, document: dict[str, Any], text: str,
                 draw: Optional[Callable[[], bytes]] = None) -> None:
        self._text = text
        self._draw = draw
        self.is_consistent: bool = document["Result"] == "CONSISTENT"
        self.reasons = [Reason(_symbols(one, "Present"), _symbols(one, "Absent"), one["Minimal"],
                               [_place(rule) for rule in one["Rules"]], _steps(one))
                        for one in document.get("Reasons", [])]
        self.repairs = [Repair(_symbols(one, "Add"), _symbols(one, "Remove"))
                        for one in document.get("Repairs", [])]
        self.suggestions = [_suggestion(one) for one in document.get("Suggestions", [])]
        # For `check`.
        self.is_reason: Optional[bool] = document.get("IsReason")
        # For a `why` or `why_not` that is untrue: an answer set that shows it.
        self.answer_set = _symbols(document, "AnswerSet") if "AnswerSet" in document else None

    @classmethod
    def _of_externals(cls, blamed: Optional[list[tuple[Symbol, bool]]]) -> "Explanation":
        if blamed is None:
            return cls({"Result": "CONSISTENT"}, "CONSISTENT\n")
        present = [str(atom) for atom, value in sorted(blamed) if value]
        absent = [str(atom) for atom, value in sorted(blamed) if not value]
        lines = [f"  present  {atom}\n" for atom in present] + [f"  absent   {atom}\n" for atom in absent]
        headline = "as long as" if lines else "whatever the external atoms are."
        reason = {"Present": present, "Absent": absent, "Minimal": True, "Rules": []}
        return cls({"Result": "INCONSISTENT", "Reasons": [reason]},
                   f"INCONSISTENT\n\nReason: there is no answer set {headline}\n{''.join(lines)}")

    @classmethod
    def _of(cls, output: Output) -> "Explanation":
        return cls(_load(output[0]), output[1].decode(errors="replace"), output[2])

    def __str__(self) -> str:
        return self._text

    def svg(self) -> Optional[str]:
        """The steps of the first reason as a picture, if there are any. It needs Graphviz."""
        has_steps = bool(self.reasons and self.reasons[0].steps)
        return self._draw().decode(errors="replace") if self._draw and has_steps else None

    _repr_svg_ = svg
    __repr__ = __str__


class Trace:
    """It prints as the command does, and a notebook shows its page. `document` is the command's JSON."""

    def __init__(self, output: Output) -> None:
        self.document: dict[str, Any] = _load(output[0])
        self._text = output[1].decode(errors="replace")
        self._draw = output[2]

    def __str__(self) -> str:
        return self._text

    def html(self) -> str:
        """A page that steps through the search. It needs Graphviz."""
        return self._draw().decode(errors="replace")

    def _repr_html_(self) -> str:
        import html
        page = html.escape(self.html())
        return f'<iframe srcdoc="{page}" style="width:100%;height:45em;border:0"></iframe>'

    __repr__ = __str__
