"""The results of `Control.explain` and `Control.trace`."""
from typing import Any, Callable, NamedTuple, Optional, Sequence

from ._native import Symbol, parse_term

# The JSON of a command, its text, and a function that draws it.
Output = tuple[bytes, bytes, Callable[[], bytes]]


class Place(NamedTuple):
    file: str
    line: int


class _StepTuple(NamedTuple):
    kind: str
    text: str
    place: Place
    instance: str
    uses: list[int]


class Step(_StepTuple):
    """One sentence of an argument. `uses` are the positions of earlier steps."""
    # The words of its rule, and its text for a reader who knows no ASP.
    comment = ""
    sentence = ""
    plain = ""
    # The given facts that it uses, as they are printed.
    facts: Sequence[str] = ()


class Citation(NamedTuple):
    """An instance that is paid or violated. Only one that is paid has a weight."""
    place: Place
    instance: str
    comment: str
    sentence: str
    weight: int
    priority: int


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


class _SuggestionTuple(NamedTuple):
    text: str
    add: list[Symbol]
    remove: list[Symbol]
    constant: Optional[tuple[str, int]]
    rule: Optional[Place]


class Suggestion(_SuggestionTuple):
    """An edit that has been seen to work. It changes facts, or sets a constant, or changes rules."""
    # A unified diff, or nothing if the text cannot be patched.
    patch = ""


def _symbols(entry: dict[str, Any], key: str) -> list[Symbol]:
    return [parse_term(text) for text in entry.get(key, [])]


def _place(entry: dict[str, Any]) -> Place:
    return Place(entry["File"], entry["Line"])


def _step(entry: dict[str, Any]) -> Step:
    step = Step(entry["Kind"], entry["Text"], _place(entry), entry["Instance"], entry["Uses"])
    step.comment, step.sentence = entry.get("Comment", ""), entry.get("Sentence", "")
    step.plain, step.facts = entry["Plain"], entry["Facts"]
    return step


def _citations(entries: list[dict[str, Any]]) -> list[Citation]:
    return [Citation(_place(one), one["Instance"], one.get("Comment", ""), one.get("Sentence", ""),
                     one.get("Weight", 0), one.get("Priority", 0)) for one in entries]


def _payments(document: bytes) -> list[Citation]:
    return _citations(_load(document))


def _repair(entry: dict[str, Any]) -> Repair:
    return Repair(_symbols(entry, "Add"), _symbols(entry, "Remove"))


def _suggestion(entry: dict[str, Any]) -> Suggestion:
    suggestion = Suggestion(entry["Text"], _symbols(entry, "Add"), _symbols(entry, "Remove"),
                            (entry["Const"], entry["Value"]) if "Const" in entry else None,
                            _place(entry) if "File" in entry else None)
    suggestion.patch = entry["Patch"]
    return suggestion


def _load(document: bytes) -> Any:
    import json  # not above, where it would delay the start of every plugin
    return json.loads(document)


class Explanation:
    """It prints as the command does, and a notebook draws its steps."""

    def __init__(self, document: dict[str, Any], text: str,
                 draw: Optional[Callable[[], bytes]] = None, plain: Optional[str] = None) -> None:
        self._text = text
        # What `--plain` prints.
        self.plain = text if plain is None else plain
        self._draw = draw
        self.is_consistent: bool = document["Result"] == "CONSISTENT"
        self.reasons = [Reason(_symbols(one, "Present"), _symbols(one, "Absent"), one["Minimal"],
                               [_place(rule) for rule in one["Rules"]],
                               [_step(step) for step in one.get("Steps", [])])
                        for one in document.get("Reasons", [])]
        self.repairs = [_repair(one) for one in document.get("Repairs", [])]
        self.suggestions = [_suggestion(one) for one in document.get("Suggestions", [])]
        # For `check`.
        self.is_reason: Optional[bool] = document.get("IsReason")
        # For a `why` or `why_not` that is untrue: an answer set that shows it.
        self.answer_set = _symbols(document, "AnswerSet") if "AnswerSet" in document else None
        # For `why_not` and `plan` in a program with costs, and for `why_not_cheaper`.
        self.costs: Optional[list[int]] = document.get("Costs")
        self.optimum: Optional[list[int]] = document.get("Optimum")
        self.paid = _citations(document.get("Paid", []))
        self.saved = _citations(document.get("Saved", []))
        self.change = _repair(document["Change"]) if "Change" in document else None
        # For `plan`.
        self.violations = _citations(document.get("Violations", []))
        self.underivable = _symbols(document, "Underivable")
        self.nearest = _repair(document["Nearest"]) if "Nearest" in document else None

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
    def _of(cls, output: tuple[bytes, bytes, Callable[[], bytes], bytes]) -> "Explanation":
        document, text, draw, plain = output
        return cls(_load(document), text.decode(errors="replace"), draw, plain.decode(errors="replace"))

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
