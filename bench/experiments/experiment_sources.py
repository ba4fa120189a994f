"""The sources of the three experiments as a plugin. They teach no nogoods.

Each gets the instance's size and seed as inputs, so that it can draw the same conditions again.
"""
import functools
import random
from typing import Optional

import dlvhex

Condition = list[tuple[int, bool]]


@functools.cache
def conditions(size: int, seed: int, count: int) -> list[Condition]:
    dice = random.Random(seed)
    return [[(one, dice.random() < 0.5) for one in dice.sample(range(size), 3)] for _ in range(count)]


def selection() -> dict[int, Optional[bool]]:
    return {atom.tuple()[1].intValue(): atom.isTrue() if atom.isAssigned() else None
            for atom in dlvhex.getInputAtoms()}


def properties(_: dlvhex.ID, size: dlvhex.ID, seed: dlvhex.ID) -> None:
    """A property holds if one of two conditions on three components does."""
    chosen = selection()
    drawn = conditions(size.intValue(), seed.intValue(), 2 * (size.intValue() // 5 + 1))
    for number, pair in enumerate(zip(drawn[::2], drawn[1::2])):
        if any(all(chosen[one] == sign for one, sign in condition) for condition in pair):
            dlvhex.output((number,))
        elif any(all(chosen[one] in (sign, None) for one, sign in condition) for condition in pair):
            dlvhex.outputUnknown((number,))


def necessary(_: dlvhex.ID, size: dlvhex.ID, seed: dlvhex.ID) -> None:
    """Each observation needs three hypotheses to hold or to fail. From a contradiction, all follow."""
    drawn = conditions(size.intValue(), seed.intValue(), size.intValue())
    needed = {literal for number, is_seen in selection().items() if is_seen for literal in drawn[number]}
    is_contradictory = any((one, not sign) in needed for one, sign in needed)
    for hypothesis in range(size.intValue()):
        if is_contradictory or (hypothesis, True) in needed:
            dlvhex.output((hypothesis,))


def complement(_: dlvhex.ID, _size: dlvhex.ID, _seed: dlvhex.ID) -> None:
    for number, is_chosen in selection().items():
        if not is_chosen:
            dlvhex.output((number,))


def register() -> None:
    for name in ("properties", "necessary", "complement"):
        dlvhex.addAtom(name, (dlvhex.PREDICATE, dlvhex.CONSTANT, dlvhex.CONSTANT), 1)
