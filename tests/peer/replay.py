"""Makes the calls of a case on a module with clingo's names. As a script, it serves cases on a pipe."""
import functools
import importlib
import pickle
import sys
from typing import Any, Callable, Optional

from case import (ALL_PRIORITIES, MOST_MODELS, Add, Answer, Assign, Case, Failure, Ground, Literal, Model,
                  Outcome, Release, Solve, answer_to)


class OutOfEffort(RuntimeError):
    pass


@functools.cache
def term(module: Any, text: str) -> Any:
    return module.parse_term(text)


@functools.cache
def text_of(symbol: Any) -> str:
    """Printing a symbol is slow in clingo's module."""
    return str(symbol)


class Replay:
    def __init__(self, module: Any, case: Case) -> None:
        self.module = module
        self.control = module.Control(["-Wnone", *case.tuning], message_limit=0)
        self.atoms = self.control.symbolic_atoms
        if case.has_costs:
            self.control.add("priorities", [], ALL_PRIORITIES)
            self.control.ground([("priorities", [])])

    def change(self, call: Add | Ground | Assign | Release) -> None:
        if isinstance(call, Add):
            self.control.add(call.part, call.parameters, "\n".join(call.statements))
        elif isinstance(call, Ground):
            self.control.ground([(name, list(map(self.module.Number, terms))) for name, terms in call.parts])
        elif isinstance(call, Assign):
            self.control.assign_external(term(self.module, call.atom), call.value)
        else:
            self.control.release_external(term(self.module, call.atom))

    def configure(self, call: Solve) -> None:
        options = self.control.configuration.solve
        options.models = call.task.models
        options.opt_mode, options.enum_mode, options.project = call.task

    def number_of(self, atom: str) -> int:
        """0 for one that the ground program does not have."""
        found = self.atoms[term(self.module, atom)]
        return 0 if found is None else int(found.literal)

    def search(self, call: Solve, on_model: Optional[Callable[[Any], None]],
               on_last: Callable[[Any], None]) -> bool:
        """Returns whether there are too many answer sets."""
        is_crowded = False

        def end(model: Any) -> None:
            nonlocal is_crowded
            is_listed = call.task.lists_models and (call.task.opt_mode != "optN" or model.optimality_proven)
            is_crowded = is_listed and model.number > MOST_MODELS
            on_last(model)

        literals = [(term(self.module, atom), sign) for atom, sign in call.assumptions]
        if not self.control.solve(literals, on_model, on_last=end).exhausted and not is_crowded:
            raise OutOfEffort
        return is_crowded

    def narrowed(self, call: Solve) -> Solve:
        """Fixes ever more guesses as they are in one answer set, until few answer sets are left."""
        # clingo takes an assumed atom that it does not have for the negation of its first one.
        known = tuple(literal for literal in call.assumptions if self.number_of(literal[0]))
        guesses, call = call.guesses, Solve(call.task, known)
        values: list[Literal] = []

        def read(model: Any) -> None:
            if model.number > MOST_MODELS:
                values[:] = [(atom, model.is_true(number)) for atom in guesses[:len(guesses) // 2 + 1]
                             if (number := self.number_of(atom))]

        while guesses and call.task.lists_models and self.search(call, None, read):
            call = Solve(call.task, (*call.assumptions, *values))
            guesses = guesses[len(guesses) // 2 + 1:]
        return call

    def solve(self, call: Solve) -> Answer:
        task = call.task
        models: list[Model] = []

        def keep(model: Any) -> None:
            if task.opt_mode != "optN" or model.optimality_proven:
                symbols = () if task.opt_mode == "opt" else model.symbols(shown=True)
                # clingo shows a symbol once for each statement that gives it.
                models.append(Model(tuple(sorted(set(map(text_of, symbols)))), tuple(model.cost)))

        self.search(call, *((keep, lambda model: None) if task.lists_models else (None, keep)))
        return answer_to(task, models)


def replay(module: Any, case: Case) -> tuple[Case, Outcome]:
    """Also returns the case with the assumptions that clingo has narrowed it by."""
    calls, answers = [], []
    try:
        run = Replay(module, case)
        for call in case.calls:
            if isinstance(call, Solve):
                run.configure(call)
                call = run.narrowed(call) if module.__name__ == "clingo" else call
                answers.append(run.solve(call))
            else:
                run.change(call)
            calls.append(call)
    except OutOfEffort:
        return case, Failure("limit")
    except Exception as error:
        return case, Failure("error", repr(error))
    return case._replace(calls=tuple(calls)), answers


def serve(module: Any) -> None:
    while True:
        try:
            case = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        pickle.dump(replay(module, case), sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    serve(importlib.import_module(sys.argv[1]))
