"""The source `&competences[members](C)` of committee.lp."""

import dlvhex

SKILLS = {"joe": ["technical"], "sue": ["technical", "legal"], "alyson": ["financial"]}


def competences(members: dlvhex.ID) -> None:
    for (person,) in members.extension():
        for skill in SKILLS.get(person.value(), []):
            dlvhex.output((skill,))


def register() -> None:
    promises = dlvhex.ExtSourceProperties()
    promises.addMonotonicInputPredicate(0)
    dlvhex.addAtom("competences", (dlvhex.PREDICATE,), 1, promises)
