"""A difference in a form that can be run again."""
import shlex
from typing import Iterator

from case import ALL_PRIORITIES, Add, Answer, Assign, Call, Case, Failure, Ground, Outcome, Release
from runners import command_line


def lines_of(call: Call) -> Iterator[str]:
    if isinstance(call, Add):
        text = "\n    ".join(call.statements)
        yield f'control.add({call.part!r}, {list(call.parameters)}, r"""\n    {text}""")'
    elif isinstance(call, Ground):
        parts = (f"({name!r}, [{', '.join(f'Number({one})' for one in terms)}])"
                 for name, terms in call.parts)
        yield f"control.ground([{', '.join(parts)}])"
    elif isinstance(call, Assign):
        yield f"control.assign_external(parse_term({call.atom!r}), {call.value})"
    elif isinstance(call, Release):
        yield f"control.release_external(parse_term({call.atom!r}))"
    else:
        yield f"s.models, s.opt_mode, s.enum_mode, s.project = {(call.task.models, *call.task)}"
        assumptions = ", ".join(f"(parse_term({atom!r}), {sign})" for atom, sign in call.assumptions)
        yield f"print(control.solve([{assumptions}], on_model=lambda model: print(model, model.cost)))"


def reproduction(case: Case) -> str:
    if not case.uses_module:
        _, words, text = command_line(case)
        return f"hexane {shlex.join(words)} <<'END'\n{text}\nEND"
    priorities: list[Call] = [Add("priorities", (), (ALL_PRIORITIES,)), Ground((("priorities", ()),))]
    calls = [*priorities * case.has_costs, *case.calls]
    start = ["from hexane import Control, Number, parse_term", f"control = Control({list(case.tuning)})",
             "s = control.configuration.solve"]
    return "\n".join(start + [line for call in calls for line in lines_of(call)])


def only_in(own: Answer, other: Answer) -> str:
    models = [f"{{{' '.join(model.symbols)}}} {list(model.costs) or ''}"
              for model in own.models if own.models.count(model) != other.models.count(model)]
    return "\n    ".join([f"{own.number} in all", *models[:4]])


def contrast(wanted: list[Answer], found: Outcome) -> str:
    if isinstance(found, Failure):
        return f"hexane: {found.kind} {found.message}"
    return "\n".join(f"search {number}\n  clingo: {only_in(theirs, ours)}\n  hexane: {only_in(ours, theirs)}"
                     for number, (theirs, ours) in enumerate(zip(wanted, found), 1) if theirs != ours)
