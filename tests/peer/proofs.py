"""Lets hexane prove what it says about a case, and the checker judge that."""
import pathlib
import subprocess
import tempfile
from typing import NamedTuple, Optional

from case import Case
from runners import FINISHED, command_line


class Judgement(NamedTuple):
    kind: str
    fault: Optional[str] = None


def check_proof(build: pathlib.Path, case: Case, seconds: float) -> Judgement:
    """Needs a case for the command line. hexane itself checks an answer set against the definition."""
    solve, _, text = command_line(case)
    tuning = [word for word in case.tuning if not word.startswith("-t")]
    mode = "optN" if solve.task.opt_mode == "optN" else "opt"

    def run(program: str, *words: str, given: str = "") -> subprocess.CompletedProcess[str]:
        return subprocess.run([build / program, *words], input=given, capture_output=True, text=True,
                              timeout=seconds)

    with tempfile.TemporaryDirectory() as folder:
        proof = f"{folder}/proof"
        try:
            solved = run("hexane", "-Wnone", "-V0", "--quiet=1", "--verify", f"--opt-mode={mode}",
                         *["1"] * (mode == "optN"), f"--proof={proof}", *tuning, given=text)
            if solved.returncode not in FINISHED:
                return Judgement("error under --proof", f"exit status {solved.returncode}\n{solved.stderr}")
            costs = [line.partition(":")[2] for line in solved.stdout.splitlines()
                     if line.startswith("Optimization:")]
            if solved.returncode != 20 and not costs:
                return Judgement("an answer set, which needs no proof")
            eager = [word for word in tuning if word == "--eager-techniques"]
            checked = run("hexane-check", "-", proof,
                          given=run("hexane", "ground", *eager, given=text).stdout)
        except subprocess.TimeoutExpired as error:
            return Judgement("skipped: too hard to prove" if "-V0" in error.cmd else "hang in the checker",
                             None if "-V0" in error.cmd else str(error))
    claim = f"optimum{costs[-1]}" if costs else "no answer set"
    if checked.stdout != f"VERIFIED: {claim}\n":
        return Judgement("a proof that fails", f"hexane: {claim}\nchecker: {checked.stdout}{checked.stderr}")
    return Judgement("proved: an optimum" if costs else "proved: no answer set")
