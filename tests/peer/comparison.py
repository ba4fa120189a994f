"""Judges a case by its proof, and by the answers of clingo if that is there."""
import pathlib
from typing import NamedTuple, Optional

from case import Case, Failure, Outcome
from proofs import check_proof
from report import contrast, reproduction
from runners import ModuleRunner, run_command
from shrinker import shrink

PEER_TUNING = ("--solve-limit=5000",)
# clingo's preprocessing finds 4 answer sets for `{a;b}. r :- a. #edge (1,2) : not not r, a. #edge (2,1) : b.`
PLAIN_PEER_TUNING = (*PEER_TUNING, "--eq=0")


class Setting(NamedTuple):
    build: pathlib.Path
    python: str
    peer_python: Optional[str]
    timeout: float
    shrink_seconds: float


class Verdict(NamedTuple):
    kind: str
    is_fault: bool = False
    report: str = ""


class Comparison:
    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._peer = ModuleRunner(setting.peer_python or "", "clingo", None, setting.timeout)
        self._module = ModuleRunner(setting.python, "hexane", setting.build / "python", setting.timeout)

    def close(self) -> None:
        self._peer.close()
        self._module.close()

    def _ask_peer(self, case: Case, tuning: tuple[str, ...] = PEER_TUNING) -> tuple[Case, Outcome]:
        narrowed, outcome = self._peer.run(case._replace(tuning=tuning))
        return narrowed._replace(tuning=case.tuning), outcome

    def _ask_hexane(self, case: Case) -> Outcome:
        if case.uses_module:
            return self._module.run(case)[1]
        return run_command(self._setting.build / "hexane", case, self._setting.timeout)

    def judge(self, case: Case) -> tuple[Case, Verdict]:
        if not case.uses_module:
            kind, fault = check_proof(self._setting.build, case, self._setting.timeout)
            if fault:
                return case, Verdict(kind, True, f"{reproduction(case)}\n\n{fault}")
            if self._setting.peer_python is None:
                return case, Verdict(kind)
        return self._compare(case)

    def _compare(self, case: Case) -> tuple[Case, Verdict]:
        case, wanted = self._ask_peer(case)
        if isinstance(wanted, Failure):
            return case, Verdict(f"skipped: {wanted.kind} in clingo", False, wanted.message)
        found = self._ask_hexane(case)
        if found == wanted:
            is_consistent = any(answer.number for answer in wanted)
            return case, Verdict("same, with answer sets" if is_consistent else "same, with no answer set")
        if found == self._ask_peer(case, PLAIN_PEER_TUNING)[1] and not isinstance(found, Failure):
            return case, Verdict("same, but only without clingo's preprocessing")
        kind = found.kind if isinstance(found, Failure) else "different answers"
        return case, Verdict(kind, True, f"{reproduction(case)}\n\n{contrast(wanted, found)}")

    def judge_and_shrink(self, case: Case) -> Verdict:
        case, verdict = self.judge(case)
        smallest = [verdict]

        def shows_fault(candidate: Case) -> bool:
            if (other := self.judge(candidate)[1]).kind == verdict.kind:
                smallest[0] = other
            return other.kind == verdict.kind

        if verdict.is_fault:
            shrink(case, shows_fault, self._setting.shrink_seconds)
        return smallest[0]
