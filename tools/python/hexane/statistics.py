"""The figures of a search, under clingo's keys."""
import collections.abc
from typing import Any, Iterable, Iterator, MutableMapping, MutableSequence, Union

__all__ = ["StatisticsArray", "StatisticsMap", "StatisticsValue"]

StatisticsValue = Union["StatisticsArray", "StatisticsMap", float]


def _view(stored: Any) -> StatisticsValue:
    if isinstance(stored, float):
        return stored
    return StatisticsMap(stored) if isinstance(stored, dict) else StatisticsArray(stored)


def _merged(stored: Any, value: Any) -> Any:
    """A function gets the old number, or None. A map or an array changes only the entries that it has."""
    if callable(value):
        value = value(stored)
    if isinstance(value, str):
        raise TypeError(f"statistics are numbers, but this is {value!r}")
    kind = dict if hasattr(value, "items") else list if isinstance(value, collections.abc.Iterable) else float
    if stored is not None and not isinstance(stored, kind):
        raise TypeError(f"{value!r} cannot replace {stored!r} in the statistics")
    if kind is float:
        return float(value)
    stored = kind() if stored is None else stored
    (StatisticsMap if kind is dict else StatisticsArray)(stored).update(value)
    return stored


class StatisticsArray(MutableSequence[StatisticsValue]):
    """Entries can be changed and appended, but not inserted or deleted."""

    def __init__(self, entries: list[Any]) -> None:
        self._entries = entries

    def __len__(self) -> int:
        return len(self._entries)

    def __getitem__(self, index: Any) -> Any:
        return _view(self._entries[index])

    def __setitem__(self, index: Any, value: Any) -> None:
        self._entries[index] = _merged(self._entries[index], value)

    def __delitem__(self, index: Any) -> None:
        raise NotImplementedError("an entry of the statistics cannot be deleted")

    def insert(self, index: int, value: Any) -> None:
        raise NotImplementedError("an entry of the statistics can only be appended")

    def append(self, value: Any) -> None:
        self._entries.append(_merged(None, value))

    def update(self, values: Iterable[Any]) -> None:
        for index, value in enumerate(list(values)):
            self.append(value) if index == len(self) else self.__setitem__(index, value)

    def __eq__(self, other: object) -> bool:
        return bool(self._entries == getattr(other, "_entries", other))

    def __repr__(self) -> str:
        return repr(self._entries)


class StatisticsMap(MutableMapping[str, StatisticsValue]):
    """What `on_statistics` gets. It takes numbers, and lists and dictionaries of them."""

    def __init__(self, entries: dict[str, Any]) -> None:
        self._entries = entries

    def __len__(self) -> int:
        return len(self._entries)

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __getitem__(self, name: str) -> StatisticsValue:
        return _view(self._entries[name])

    def __setitem__(self, name: str, value: Any) -> None:
        self._entries[name] = _merged(self._entries.get(name), value)

    def __delitem__(self, name: str) -> None:
        del self._entries[name]

    def __repr__(self) -> str:
        return repr(self._entries)


_NO_RESULT: dict[str, Any] = {
    "costs": [], "lower": [], "threads": 1, **dict.fromkeys(
        ["models", "optimal", "exhausted", "interrupted", "proved", "atoms", "rules", "choices", "conflicts",
         "restarts", "winner", "first", "last"], 0)}


def _after_search(before: dict[str, Any], result: dict[str, Any], call: int, times: dict[str, float],
                  accumulates: bool) -> dict[str, Any]:
    def numbers(*keys: str) -> dict[str, float]:
        return {key: float(result[key]) for key in keys}

    costs = [float(cost) for cost in result["costs"]]
    lower = costs if result["proved"] else [float(bound) for bound in result["lower"]]
    times = {**times, "sat": result["first"] + 0.0,
             "unsat": times["solve"] - result["last"] if result["exhausted"] else 0.0}
    models = {"enumerated": float(result["models"]), "optimal": float(result["optimal"])}
    program = numbers("atoms", "rules")
    known = before.get("problem", {}).get("lp", {})
    solvers = numbers("choices", "conflicts", "restarts")
    statistics: dict[str, Any] = {
        "summary": {
            "call": float(call), "result": 1.0 if result["models"] else 2.0 if result["exhausted"] else 0.0,
            "exhausted": float(result["exhausted"]), "signal": 9.0 * result["interrupted"], "costs": costs,
            "lower": list(lower), "concurrency": float(result["threads"]), "winner": float(result["winner"]),
            "models": models, "times": times},
        "problem": {"lp": program, "lpStep": {key: program[key] - known.get(key, 0) for key in program}},
        "solving": {"solvers": solvers},
        "user_step": {},
        "user_accu": before.get("user_accu", {}),
    }
    if accumulates:
        def added(now: dict[str, float], earlier: dict[str, float]) -> dict[str, float]:
            return {key: value + (0 if key in ("total", "cpu") else earlier.get(key, 0))
                    for key, value in now.items()}

        accu = before.get("accu", {})
        statistics["accu"] = {
            "times": added(times, accu.get("times", {})), "models": added(models, accu.get("models", {})),
            "solving": {"solvers": added(solvers, accu.get("solving", {}).get("solvers", {}))}}
    return statistics
