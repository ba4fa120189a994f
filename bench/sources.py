"""Sources for measuring the Python bridge."""

import dlvhex


def idle(_predicate: dlvhex.ID) -> None:
    dlvhex.output((0,))


def fetch(_predicate: dlvhex.ID) -> None:
    dlvhex.output((len(dlvhex.getInputAtoms()),))


def inspect(_predicate: dlvhex.ID) -> None:
    dlvhex.output((sum(map(dlvhex.isTrue, dlvhex.getInputAtoms())),))


def extension(predicate: dlvhex.ID) -> None:
    dlvhex.output((len(predicate.extension()),))


def register() -> None:
    for name in ("idle", "fetch", "inspect", "extension"):
        dlvhex.addAtom(name, (dlvhex.PREDICATE,), 1)
