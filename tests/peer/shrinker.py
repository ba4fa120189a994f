"""Makes a case as small as it can while a fault still shows."""
import re
import time
from typing import Callable, Iterator, TypeVar

from case import Add, Call, Case, Ground, Solve

Item = TypeVar("Item")


def shorter(items: tuple[Item, ...]) -> Iterator[tuple[Item, ...]]:
    """Without one run of items, the longest runs first."""
    length = len(items)
    while length > 0:
        for start in range(0, len(items), length):
            yield items[:start] + items[start + length:]
        length //= 2


def simpler_statements(text: str) -> Iterator[str]:
    """Many are no longer valid, which the peer then says."""
    term = r"(?:[^,;:(){}\[\].]|\.\.|\((?:[^()]|\([^()]*\))*\))+"
    for pattern in rf"[,;] {term}", rf"(?<=:- ){term}, ", r"; [^;{}]+(?=;| \})", "not ":
        for match in re.finditer(pattern, text):
            yield text[:match.start()] + text[match.end():]
    for match in re.finditer(r"(?<=\.\.)[1-9]\d*", text):
        yield f"{text[:match.start()]}{int(match[0]) - 1}{text[match.end():]}"


def simpler_calls(call: Call) -> Iterator[Call]:
    if isinstance(call, Add):
        lines = call.statements
        yield from (call._replace(statements=fewer) for fewer in shorter(lines))
        yield from (call._replace(statements=(*lines[:position], simpler, *lines[position + 1:]))
                    for position, line in enumerate(lines) for simpler in simpler_statements(line))
    elif isinstance(call, Ground):
        yield from map(Ground, shorter(call.parts))
    elif isinstance(call, Solve):
        yield from (call._replace(assumptions=fewer) for fewer in shorter(call.assumptions))


def simpler_cases(case: Case) -> Iterator[Case]:
    yield from (case._replace(tuning=fewer) for fewer in shorter(case.tuning))
    if case.uses_module:
        yield from (case._replace(calls=fewer) for fewer in shorter(case.calls))
    for position, call in enumerate(case.calls):
        if case.uses_module or not isinstance(call, Ground):
            yield from (case._replace(calls=(*case.calls[:position], simpler, *case.calls[position + 1:]))
                        for simpler in simpler_calls(call))


def shrink(case: Case, shows_fault: Callable[[Case], bool], seconds: float) -> Case:
    deadline = time.monotonic() + seconds
    # After a success it goes on at the same place, since the candidates before it have just failed.
    position = failures = 0
    candidates = list(simpler_cases(case))
    while failures < len(candidates) and time.monotonic() < deadline:
        position %= len(candidates)
        if shows_fault(candidates[position]):
            case = candidates[position]
            candidates, failures = list(simpler_cases(case)), 0
        else:
            position, failures = position + 1, failures + 1
    return case
