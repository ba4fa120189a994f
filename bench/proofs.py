"""Times a plain run, one that writes a proof, and the check of that proof.

Each line of RUNS is JSON, with a "name", a "group", "files" that lie beside it, and optional "args".
"""
import argparse
import json
import os
import pathlib
import re
import statistics
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple


class Run(NamedTuple):
    seconds: float
    megabytes: float
    status: int
    output: str


def measure(command: list[str]) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    return Run(time.perf_counter() - start, usage.ru_maxrss / 1024, os.waitstatus_to_exitcode(status), output)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", type=pathlib.Path, metavar="RUNS")
    parser.add_argument("groups", nargs="+")
    parser.add_argument("--only", default="", help="a regular expression for the names")
    parser.add_argument("--seed", default="0")
    parser.add_argument("--build", type=pathlib.Path, default=pathlib.Path("build"))
    options = parser.parse_args()
    hexane, writing, checking, failures = str(options.build / "hexane"), [], [], 0
    print(f"{'':32}  plain s  proof s  check s  proof MB  checker MB")
    for case in map(json.loads, options.runs.read_text().splitlines()):
        if case["group"] not in options.groups or not re.search(options.only, case["name"]):
            continue
        words = [*(str(options.runs.parent / name) for name in case["files"]), *case.get("args", []),
                 "-Wnone"]
        solve = [hexane, *words, "-q", "--time-limit=60", f"--seed={options.seed}"]
        plain = measure(solve)
        costs = re.search(r"^Optimization :(.*)", plain.output, re.M)
        if plain.status != 20 and not (plain.status == 30 and costs):
            continue
        with tempfile.TemporaryDirectory() as folder:
            with open(f"{folder}/aspif", "w") as aspif:
                subprocess.run([hexane, "ground", *words], stdout=aspif, check=True)
            proving = measure([*solve, f"--proof={folder}/proof"])
            check = measure([f"{hexane}-check", f"{folder}/aspif", f"{folder}/proof"])
            size = os.path.getsize(f"{folder}/proof") / 2**20 if proving.status == plain.status else 0
        is_verified = check.output == f"VERIFIED: {'optimum' + costs[1] if costs else 'no answer set'}\n"
        failures += not is_verified
        writing.append(proving.seconds / plain.seconds)
        checking.append(check.seconds / plain.seconds)
        print(f"{case['name']:32} {plain.seconds:8.2f} {proving.seconds:8.2f} {check.seconds:8.2f} "
              f"{size:9.1f} {check.megabytes:11.0f}  {'' if is_verified else check.output.strip()}")
    print(f"{len(writing) - failures} of {len(writing)} are verified. As geometric means, writing takes "
          f"{statistics.geometric_mean(writing):.2f} times a plain run, and checking "
          f"{statistics.geometric_mean(checking):.2f}.")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
