"""Reasons among the external atoms, from the solver that a `Control` has already."""
from typing import Optional

from ._native import Cancellation, Engine
from .explanation import Explanation
from .symbolic_atoms import SymbolicAtoms


def _core(engine: Engine, assumptions: list[int]) -> Optional[set[int]]:
    result = engine.solve(assumptions, Cancellation(), None, None, True)
    return None if result["models"] else set(result["core"])


def _minimal_core(engine: Engine, premise: list[int], inputs: list[int]) -> Optional[list[int]]:
    core = _core(engine, premise + inputs)
    if core is None:
        return None
    needed: list[int] = []
    untried = [literal for literal in inputs if literal in core]
    while untried:
        literal = untried.pop()
        if (core := _core(engine, premise + needed + untried)) is None:
            needed.append(literal)
        else:
            untried = [other for other in untried if other in core]
    return needed


def blame_externals(engine: Engine, premise: list[int]) -> Explanation:
    """Why no answer set has all literals of the premise."""
    values = {atom: value for atom, value in engine.externals().items() if value is not None}
    names = {atom.literal: atom.symbol for atom in SymbolicAtoms(engine) if atom.is_external}
    inputs = [atom if value else -atom for atom, value in values.items() if atom in names]
    try:
        for literal in inputs:
            engine.set_external(literal, None, False)
        core = _minimal_core(engine, premise, inputs)
    finally:
        for literal in inputs:
            engine.set_external(literal, True, False)
    if core is None:
        return Explanation({"Result": "CONSISTENT"}, "CONSISTENT\n")
    present = [str(symbol) for symbol in sorted(names[literal] for literal in core if literal > 0)]
    absent = [str(symbol) for symbol in sorted(names[-literal] for literal in core if literal < 0)]
    lines = [f"  present  {atom}\n" for atom in present] + [f"  absent   {atom}\n" for atom in absent]
    headline = "as long as" if lines else "whatever the external atoms are."
    reason = {"Present": present, "Absent": absent, "Minimal": True, "Rules": []}
    return Explanation({"Result": "INCONSISTENT", "Reasons": [reason]},
                       f"INCONSISTENT\n\nReason: there is no answer set {headline}\n{''.join(lines)}")
