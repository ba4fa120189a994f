"""Runs hexane and clingo one after the other, and prints the ratios of their times and memory."""

import argparse
import json
import random
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from problems import PROBLEMS, Problem

ENCODINGS = Path("bench/compare/encodings")
INSTANCES = Path("build/instances")
HEXANE = "build/hexane"
TIMED_OUT = 124


@dataclass
class Run:
    seconds: float
    megabytes: float
    # None if it ran out of time.
    result: str | None


def measure(command: list[str], limit: float, is_grounding: bool) -> Run:
    start = time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "--format=\n%M", "timeout", "--foreground", str(limit), *command],
                          stdout=subprocess.DEVNULL if is_grounding else subprocess.PIPE,
                          stderr=subprocess.PIPE, text=True)
    run = Run(time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024, None)
    if done.returncode == TIMED_OUT:
        return run
    if done.returncode not in ((0,) if is_grounding else (10, 20, 30)):
        sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")
    run.result = "grounded" if is_grounding else result_of(done.stdout)
    return run


def result_of(output: str) -> str:
    report = json.loads(output)
    return f"{report['Result']} {report['Models'].get('Costs', report['Models']['Number'])}"


def run_both(problem: Problem, seed: int, threads: int, limit: float) -> tuple[Run, Run]:
    instance = INSTANCES / f"{problem.name}-{seed}.lp"
    instance.write_text("".join(f"{fact}.\n" for fact in problem.generate(random.Random(seed))))
    files = [str(ENCODINGS / f"{problem.name}.lp"), str(instance)]
    if problem.group == "ground":
        return measure([HEXANE, "ground", *files], limit, True), measure(["gringo", *files], limit, True)
    options = [*files, "-q", "--outf=2", "-t", str(threads), *(["0"] if problem.group == "enumerate" else [])]
    return measure([HEXANE, *options], limit, False), measure(["clingo", *options], limit, False)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="groups or problems; the default is all")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--limit", type=float, default=20, help="seconds for one run")
    parser.add_argument("--seeds", type=int, default=3, help="instances for each problem")
    options = parser.parse_args()
    known = {name for problem in PROBLEMS for name in (problem.group, problem.name)}
    if not known.issuperset(options.names):
        parser.error(f"the names are {', '.join(sorted(known))}")
    INSTANCES.mkdir(exist_ok=True)

    groups: dict[str, list[tuple[Run, Run]]] = {}
    differences = 0
    for problem in PROBLEMS:
        if options.names and {problem.group, problem.name}.isdisjoint(options.names):
            continue
        for seed in range(1, options.seeds + 1):
            ours, theirs = run_both(problem, seed, options.threads, options.limit)
            groups.setdefault(problem.group, []).append((ours, theirs))
            differs = len({ours.result, theirs.result} - {None}) > 1
            differences += differs
            print(f"{problem.group:12}{problem.name:16}{seed:2}{ours.seconds:8.2f} s{ours.megabytes:5.0f} MB",
                  f"clingo{theirs.seconds:7.2f} s{theirs.megabytes:5.0f} MB", ours.result or "unfinished",
                  f"BUT clingo says {theirs.result}" if differs else "", sep="    ", flush=True)
    for group, pairs in groups.items():
        seconds = statistics.geometric_mean(ours.seconds / theirs.seconds for ours, theirs in pairs)
        memory = statistics.geometric_mean(ours.megabytes / theirs.megabytes for ours, theirs in pairs)
        unfinished = [sum(run.result is None for run in runs) for runs in zip(*pairs)]
        print(f"{group}: time {seconds:.2f} and memory {memory:.2f} of clingo's; "
              f"unfinished {unfinished[0]}, clingo {unfinished[1]}")
    return 1 if differences else 0


if __name__ == "__main__":
    sys.exit(main())
