"""What both solvers are asked, and what is compared of their answers."""
from typing import NamedTuple, Optional, Sequence, Union

# Longer lists of answer sets are not compared.
MOST_MODELS = 24
PRIORITIES = 3
# The solvers differ in whether a priority without any weight has a place among the costs.
ALL_PRIORITIES = " ".join(f":~ . [1@{priority},none]" for priority in range(PRIORITIES))

Literal = tuple[str, bool]


class Task(NamedTuple):
    """Values of clingo's options."""
    opt_mode: str = "ignore"
    enum_mode: str = "auto"
    project: str = "no"

    @property
    def lists_models(self) -> bool:
        return self.opt_mode != "opt" and self.enum_mode == "auto"

    @property
    def models(self) -> int:
        return MOST_MODELS + 1 if self.lists_models else 0

    def words(self) -> list[str]:
        words = [str(self.models), f"--opt-mode={self.opt_mode}", f"--enum-mode={self.enum_mode}"]
        return words + [f"--project={self.project}"] * (self.project != "no")


class Add(NamedTuple):
    part: str
    parameters: tuple[str, ...]
    statements: tuple[str, ...]


class Ground(NamedTuple):
    parts: tuple[tuple[str, tuple[int, ...]], ...]


class Assign(NamedTuple):
    atom: str
    value: Optional[bool]


class Release(NamedTuple):
    atom: str


class Solve(NamedTuple):
    task: Task
    assumptions: tuple[Literal, ...] = ()
    # If there are too many answer sets, the peer may assume more about these atoms.
    guesses: tuple[str, ...] = ()


Call = Union[Add, Ground, Assign, Release, Solve]


class Case(NamedTuple):
    """For the command line, the calls add `base`, ground it and solve."""
    uses_module: bool
    calls: tuple[Call, ...]
    # They change only how the answers are found, and each solver has its own.
    tuning: tuple[str, ...] = ()

    @property
    def has_costs(self) -> bool:
        return any(isinstance(call, Solve) and call.task.opt_mode != "ignore" for call in self.calls)


class Model(NamedTuple):
    symbols: tuple[str, ...]
    costs: tuple[int, ...]


class Answer(NamedTuple):
    number: int
    models: tuple[Model, ...] = ()


class Failure(NamedTuple):
    kind: str
    message: str = ""


# One answer for each `Solve`.
Outcome = Union[list[Answer], Failure]


def answer_to(task: Task, models: Sequence[Model]) -> Answer:
    """Keeps of a search's models what does not depend on its order. Under optN, give only the proven ones."""
    if not models:
        return Answer(0)
    if task.opt_mode == "opt":
        return Answer(1, (Model((), models[-1].costs),))
    if task.enum_mode != "auto":
        return Answer(1, (Model(models[-1].symbols, ()),))
    if len(models) > MOST_MODELS or task.project == "project":
        return Answer(len(models))
    return Answer(len(models), tuple(sorted(models)))
