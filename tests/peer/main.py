"""Runs hexane on seeded random programs, checks the proof of each inconsistency and optimum, and with --peer
compares all answers with those of clingo 5.8. It prints each fault, shrunk.

Exits with 1 if there is one, or if more than one program in ten was too hard to judge.
"""
import argparse
import collections
import concurrent.futures
import os
import pathlib
import sys

from comparison import Comparison, Setting
from generator import generate


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", metavar="PYTHON", help="a Python that has clingo's module")
    parser.add_argument("--build", type=pathlib.Path, default=pathlib.Path("build"), help="hexane's build")
    parser.add_argument("--python", default="/usr/bin/python3", help="the Python that hexane is built for")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=1000, help="the number of programs")
    parser.add_argument("--module-share", type=float, default=0.4,
                        help="how many go through Python, with --peer")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1)
    parser.add_argument("--timeout", type=float, default=20, help="the seconds after which a solver hangs")
    parser.add_argument("--shrink", type=float, default=30, help="the seconds for shrinking a difference")
    parser.add_argument("--most-faults", type=int, default=10, help="each job stops after so many")
    options = parser.parse_args()
    options.module_share = options.module_share if options.peer else 0
    return options


def run_job(options: argparse.Namespace, job: int) -> collections.Counter[tuple[bool, str]]:
    """Counts the verdicts, by whether they are faults and by their kind."""
    comparison = Comparison(Setting(options.build.resolve(), options.python, options.peer, options.timeout,
                                    options.shrink))
    counts = collections.Counter[tuple[bool, str]]()
    faults = 0
    try:
        for seed in range(options.first + job, options.first + options.count, options.jobs):
            verdict = comparison.judge_and_shrink(generate(seed, options.module_share))
            counts[verdict.is_fault, verdict.kind] += 1
            if verdict.report:
                print(f"== seed {seed}: {verdict.kind}\n{verdict.report}\n", flush=True)
            faults += verdict.is_fault
            if faults == options.most_faults:
                break
    finally:
        comparison.close()
    return counts


def main() -> int:
    options = parse_options()
    with concurrent.futures.ProcessPoolExecutor(options.jobs) as pool:
        jobs = [pool.submit(run_job, options, job) for job in range(options.jobs)]
        counts = sum((job.result() for job in jobs), collections.Counter[tuple[bool, str]]())
    for (_, kind), count in sorted(counts.items()):
        print(f"{count:8}  {kind}")
    times = os.times()
    milliseconds = 1000 * (times.children_user + times.children_system) / max(counts.total(), 1)
    print(f"{counts.total():8}  programs, with {milliseconds:.1f} ms of CPU for each")
    skipped = sum(count for (_, kind), count in counts.items() if kind.startswith("skipped"))
    return int(any(is_fault for is_fault, _ in counts) or 10 * skipped > counts.total())


if __name__ == "__main__":
    sys.exit(main())
