"""The source `&trains[File,From](To,Minutes)`, which reads an SQLite file."""

import contextlib
import json
import pathlib
import sqlite3

import dlvhex


def content(string: dlvhex.ID) -> str:
    return str(json.loads(string.value(), strict=False))


def trains(file: dlvhex.ID, origin: dlvhex.ID) -> None:
    # Read-only, so that a wrong name is an error and not a new, empty file.
    address = pathlib.Path(content(file)).resolve().as_uri() + "?mode=ro"
    with contextlib.closing(sqlite3.connect(address, uri=True)) as database:
        # The town is a bound parameter, so a quote in its name is just a character.
        rows = database.execute("SELECT target, minutes FROM train WHERE origin = ?", (content(origin),))
        for target, minutes in rows:
            dlvhex.output((dlvhex.storeString(target), minutes))


def register() -> None:
    promises = dlvhex.ExtSourceProperties()
    promises.addFiniteOutputDomain(0)
    promises.addFiniteOutputDomain(1)
    dlvhex.addAtom("trains", (dlvhex.CONSTANT, dlvhex.CONSTANT), 2, promises)
