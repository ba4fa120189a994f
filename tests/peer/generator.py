"""The case of a seed."""
import random

from case import Add, Assign, Call, Case, Ground, Release, Solve, Task
from features import FEATURES, GUESSES, arcs, costs, externals, move
from program import Program

PLAIN_TASKS = [Task(), Task(), Task(enum_mode="brave"), Task(enum_mode="cautious"), Task(project="show")]
COST_TASKS = [Task("opt"), Task("opt"), Task("optN"), Task("optN"), Task("enum"), Task("optN", "brave"),
              Task("optN", "cautious")]
DECLARED_PROJECTION = Task(project="project")


def tuning(dice: random.Random) -> tuple[str, ...]:
    choices = [(0.5, f"--seed={dice.randint(1, 999)}"), (0.08, f"-t{dice.choice(['2', '3', '2,split'])}"),
               (0.4, f"--opt-strategy={dice.choice(['bb', 'usc'])}"),
               (0.2, f"--sign-def={dice.choice(['pos', 'neg', 'rnd'])}"), (0.5, "--eager-techniques")]
    return tuple(word for share, word in choices if dice.random() < share)


def add_features(p: Program, least: int, most: int) -> None:
    for feature in p.dice.choices(FEATURES, k=p.dice.randint(least, most)):
        feature(p)
    for _ in range(p.dice.randint(0, 2) * p.has_costs):
        costs(p)


def show_predicates(p: Program) -> None:
    names = [f"{name}/{arity}" for arity, some in enumerate([p.flags, p.sets, p.maps]) for name in some]
    p.add(*(f"#show {name}." for name in p.dice.sample(names, p.dice.randint(1, len(names)))))


def show_terms(p: Program) -> None:
    if p.chance(0.25):
        # The name is new, as clingo's consequences can miss a term that two calls of `ground` show.
        term = p.pick("%s(I)", "%s(I/2)", "(I,%s)") % p.name("pair")
        p.add(f"#show {term} : item(I), {p.literal('I')}, {p.literal('I+1')}.")


def shuffled_guesses(p: Program) -> tuple[str, ...]:
    return tuple(p.dice.sample(p.guesses, len(p.guesses)))


def for_command_line(dice: random.Random) -> Case:
    task = dice.choice([*PLAIN_TASKS, *COST_TASKS, DECLARED_PROJECTION])
    p = Program(dice, task in COST_TASKS)
    dice.choice(GUESSES)(p)
    add_features(p, 3, 5)
    if task.project == "show" or p.chance(0.6):
        show_predicates(p)
    show_terms(p)
    if task == DECLARED_PROJECTION:
        p.add(*(f"#project {p.atom('I')} : item(I), I < {p.item() + 1}." for _ in range(2)))
    solve = Solve(task, (), shuffled_guesses(p))
    return Case(False, (Add("base", (), p.take_statements()), Ground((("base", ()),)), solve), tuning(dice))


class Session:
    """Calls of the module in any order."""

    def __init__(self, dice: random.Random) -> None:
        self.dice = dice
        self.program = p = Program(dice, dice.random() < 0.5)
        self.calls: list[Call] = []
        # The parts that are not grounded yet, each with the external atoms that it declares.
        self.waiting: dict[tuple[str, tuple[int, ...]], list[str]] = {}
        self.externals: list[str] = []
        self.time = 0
        dice.choice(GUESSES)(p)
        externals(p)
        self.add_part("base")
        self.ground()

    def add_part(self, name: str) -> None:
        show_terms(self.program)
        self.calls.append(Add(name, (), self.program.take_statements()))
        self.waiting[name, ()], self.program.externals = self.program.externals, []

    def add(self) -> None:
        add_features(self.program, 1, 2)
        self.add_part(self.program.name("part"))

    def ground(self) -> None:
        count = len(self.waiting) - (len(self.waiting) > 1 and self.program.chance(0.3))
        parts = self.dice.sample(list(self.waiting), count)
        self.externals += [atom for part in parts for atom in self.waiting.pop(part)]
        self.calls.append(Ground(tuple(parts)))

    def step(self) -> None:
        """One more time of a plan, whose goal holds only while `query` does."""
        p = self.program
        if self.time == 0:
            rules = [f"{rule}." for rule in move(p, "robot", arcs(p), "t")]
            p.add(f"robot({p.item()},0).")
            self.add_part("start")
            goal = f":- query(t), robot(I,t), {p.literal('I')}."
            self.calls.append(Add("step", ("t",), (*rules, "#external query(t).", goal)))
        self.time += 1
        self.waiting["step", (self.time,)] = [f"query({self.time})"]
        p.guesses += [f"robot({item},{self.time})" for item in range(1, p.items + 1)]
        self.ground()

    def change_external(self) -> None:
        if not self.externals:
            return
        atom = self.dice.choice(self.externals)
        if self.program.chance(0.75):
            self.calls.append(Assign(atom, self.dice.choice([True, True, False, None])))
            return
        self.externals.remove(atom)
        if self.program.chance(0.5):
            self.calls.append(Release(atom))
        else:
            name = self.program.name("define")
            rule = self.program.pick(f"{{ {atom} }}.", f"{atom}.")
            self.calls += Add(name, (), (rule,)), Ground(((name, ()),))

    def solve(self) -> None:
        guesses = shuffled_guesses(self.program)
        assumptions = tuple((atom, self.program.chance(0.3)) for atom in guesses[:self.dice.randint(0, 2)])
        task = self.dice.choice(PLAIN_TASKS + COST_TASKS * self.program.has_costs)
        self.calls.append(Solve(task, assumptions, guesses[2:]))


def for_module(dice: random.Random) -> Case:
    session = Session(dice)
    calls = [*[session.add] * 3, session.ground, session.step, *[session.change_external, session.solve] * 2]
    for call in [*dice.choices(calls, k=dice.randint(3, 8)), session.ground, session.solve]:
        call()
    # clingo's consequences can miss the atoms of a predicate that is shown after they were grounded. They
    # also miss `robot_left`, which is negated in its own recursion and gets atoms from several calls.
    if session.time > 0:
        session.program.add("#show robot/2.", "#show robot_to/2.")
    if dice.random() < 0.6:
        show_predicates(session.program)
    shown = Add("base", (), session.program.take_statements())
    return Case(True, (shown, *session.calls), tuning(dice))


def generate(seed: int, module_share: float) -> Case:
    dice = random.Random(seed)
    return (for_module if dice.random() < module_share else for_command_line)(dice)
