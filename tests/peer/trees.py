"""Compares `hexane.ast` with `clingo.ast`: nodes, locations, texts, order and pools.

A program must also keep its answer sets when its tree is printed and read again, or built. Exits with 1 if
there is a difference.
"""
import argparse
import concurrent.futures
import json
import os
import pathlib
import re
import subprocess
import sys
from typing import Any, Iterator

from case import Add
from generator import generate
from syntax import Syntax

PROBE = pathlib.Path(__file__).with_name("tree_probe.py")
# hexane has 64 bits and the escapes of clingo 6. The text of an error is not compared.
OURS = re.compile(r"\d{10}|\\[tr]")
# clingo ends a text at a NUL, and crashes on aspif and on very deep terms.
UNREADABLE = re.compile("\\Aasp |[\0\ud800-\udfff]|[^\n.]{5000}")
# These take long to solve, or need more than their text.
ONLY_PARSED = ("advice", "faults", "growth", "integers", "pitfalls", "reports", "scale", "theory", "why")


def programs(options: argparse.Namespace) -> Iterator[tuple[str, bool]]:
    """Each with whether it is solved."""
    for seed in range(options.first, options.first + options.count):
        yield Syntax(seed).program(), False
        if seed % 10 == 0:
            additions = [call for call in generate(seed, 0).calls if isinstance(call, Add)]
            yield "\n".join(statement for call in additions for statement in call.statements), True
    for path in sorted(options.suites.glob("*.jsonl")) if options.suites else []:
        for case in map(json.loads, path.read_text().splitlines()):
            if isinstance(text := case.get("program"), str) and case.get("kind") != "python":
                if not UNREADABLE.search(text):
                    yield text, path.stem not in ONLY_PARSED and "answers" in case


def first_difference(ours: Any, theirs: Any) -> str:
    if isinstance(ours, list) and isinstance(theirs, list) and len(ours) == len(theirs):
        inner = [pair for pair in zip(ours, theirs) if pair[0] != pair[1]]
        return first_difference(*max(inner, key=lambda pair: isinstance(pair[0], list)))
    return f"  hexane: {ours!s:.400}\n  clingo: {theirs!s:.400}"


def difference(text: str, ours: dict[str, Any], theirs: dict[str, Any]) -> str:
    meanings = ours.pop("meanings", [None])
    if meanings[0] != "refused" and any(one != meanings[0] for one in meanings):
        return f"  as a text, printed and built: {meanings!s:.400}"
    if ours == theirs or OURS.search(text):
        return ""
    key = next(key for key in ("error", "trees", "order", "unpooled") if ours.get(key) != theirs.get(key))
    return f"  {key}\n{first_difference(ours.get(key), theirs.get(key))}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", required=True, metavar="PYTHON", help="a Python that has clingo's module")
    parser.add_argument("--build", type=pathlib.Path, default=pathlib.Path("build"), help="hexane's build")
    parser.add_argument("--python", default="/usr/bin/python3", help="the Python that hexane is built for")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=2000, help="the number of random texts")
    parser.add_argument("--suites", type=pathlib.Path, help="a folder of JSON lines that have programs")
    options = parser.parse_args()
    cases = list(dict.fromkeys(programs(options)))

    def run(command: list[Any]) -> list[Any]:
        done = subprocess.run(command, input="".join(json.dumps(case) + "\n" for case in cases), text=True,
                              capture_output=True, errors="replace",
                              env={**os.environ, "PYTHONPATH": str(options.build / "python")})
        if done.returncode != 0:
            last = cases[len(done.stdout.splitlines())]
            sys.exit(f"{done.stderr[-600:]}\n{command[0]} has failed on {last!r:.300}")
        return [json.loads(line) for line in done.stdout.splitlines()]

    with concurrent.futures.ThreadPoolExecutor() as pool:
        ours, theirs = pool.map(run, [[options.python, PROBE, "--hexane"], [options.peer, PROBE]])
    solved = sum(isinstance(one.get("meanings", [0])[0], list) for one in ours)
    differences = [(text, found) for (text, _), *pair in zip(cases, ours, theirs, strict=True)
                   if (found := difference(text, *pair))]
    for text, found in sorted(differences, key=lambda one: len(one[0]))[:12]:
        print(f"== {text!r:.300}\n{found}")
    print(f"{len(cases)} texts, of which {sum('error' not in one for one in theirs)} have a tree and "
          f"{solved} were solved; {len(differences)} differ")
    return int(bool(differences))


if __name__ == "__main__":
    sys.exit(main())
