"""The two ways to reach a solver: a process with its Python module, and its command."""
import json
import os
import pathlib
import pickle
import select
import subprocess
from typing import Optional

from case import ALL_PRIORITIES, Add, Case, Failure, Model, Outcome, Solve, answer_to

FINISHED = (10, 20, 30)


class ModuleRunner:
    """One process serves all cases, and is replaced after a crash or a hang."""

    def __init__(self, python: str, module: str, folder: Optional[pathlib.Path], seconds: float) -> None:
        self._command = [python, "-B", str(pathlib.Path(__file__).with_name("replay.py")), module]
        self._environment = {**os.environ, "PYTHONPATH": str(folder or "")}
        self._seconds = seconds
        self._process: Optional[subprocess.Popen[bytes]] = None

    def run(self, case: Case) -> tuple[Case, Outcome]:
        process = self._process = self._process or subprocess.Popen(
            self._command, env=self._environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL)
        assert process.stdin and process.stdout
        try:
            pickle.dump(case, process.stdin)
            process.stdin.flush()
            if select.select([process.stdout], [], [], self._seconds)[0]:
                result: tuple[Case, Outcome] = pickle.load(process.stdout)
                return result
            failure = Failure("hang")
        except (EOFError, BrokenPipeError, pickle.UnpicklingError):
            failure = Failure("crash", f"exit status {process.wait()}")
        self.close()
        return case, failure

    def close(self) -> None:
        if self._process:
            self._process.kill()
            self._process.communicate()
            self._process = None


def command_line(case: Case) -> tuple[Solve, list[str], str]:
    """The one search of a case, with the options and the text for it."""
    [solve] = [call for call in case.calls if isinstance(call, Solve)]
    lines = [line for call in case.calls if isinstance(call, Add) for line in call.statements]
    lines += [f":- {'not ' * sign}{atom}." for atom, sign in solve.assumptions]
    lines += [ALL_PRIORITIES] * case.has_costs
    return solve, [*solve.task.words(), *case.tuning], "\n".join(lines)


def run_command(program: pathlib.Path, case: Case, seconds: float) -> Outcome:
    solve, words, text = command_line(case)
    with subprocess.Popen([program, "--outf=2", "-Wnone", *words], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            out, messages = process.communicate(text, seconds)
        except subprocess.TimeoutExpired:
            process.kill()
            return Failure("hang")
    if process.returncode not in FINISHED:
        return Failure("error" if process.returncode == 65 else "crash",
                       f"exit status {process.returncode}\n{messages}")
    document = json.loads(out)
    models = [Model(tuple(sorted(witness["Value"])), tuple(witness.get("Costs", ())))
              for witness in document["Call"][0].get("Witnesses", ())]
    if solve.task.opt_mode == "optN" and solve.task.lists_models and models:
        models = models[-document["Models"]["Optimal"]:]
    return [answer_to(solve.task, models)]
