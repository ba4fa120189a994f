"""Usage: python3 bench/parts.py [PROBLEM...]

Runs the parts of three hard problems one after the other. From the longest part it computes the speed-up that
one machine for each part would get.
"""
import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HEXANE = "build/hexane"


def clauses(variables: int, count: int) -> str:
    dice = random.Random(1)
    bodies = (", ".join(f"{dice.choice(['', 'not '])}x({one})" for one in dice.sample(range(variables), 3))
              for _ in range(count))
    return f"{{ x(0..{variables - 1}) }}.\n" + "".join(f":- {body}.\n" for body in bodies)


def colouring(nodes: int, edges: int, colours: int) -> str:
    dice = random.Random(1)
    facts = "".join("edge({},{}). ".format(*dice.sample(range(nodes), 2)) for _ in range(edges))
    return f"{facts} {{ has(N,1..{colours}) }} = 1 :- N = 0..{nodes - 1}. :- edge(N,M), has(N,C), has(M,C)."


PROBLEMS = {
    "queens": Path("examples/queens.lp").read_text().replace("n=8", "n=13"),
    "clauses": clauses(290, 1300),
    "colouring": colouring(170, 810, 4),
}


def run(words: list[str], text: str = "") -> tuple[float, str]:
    start = time.perf_counter()
    done = subprocess.run([HEXANE, *words, "--json"], input=text, text=True, stdout=subprocess.PIPE)
    if done.returncode not in (20, 30):
        sys.exit(f"{' '.join(words)} exited with {done.returncode}")
    return time.perf_counter() - start, done.stdout


def main() -> None:
    print("problem\tplain\tparts\ttotal\tlongest\tcomputed speed-up")
    for name in sys.argv[1:] or PROBLEMS:
        plain, whole = run(["0", "-q"], PROBLEMS[name])
        for count in (4, 16, 64):
            with tempfile.TemporaryDirectory() as folder:
                seconds = []
                for number in range(1, count + 1):
                    taken, out = run(["0", "-q", f"--part={number}/{count}"], PROBLEMS[name])
                    seconds.append(taken)
                    Path(folder, f"{number}.json").write_text(out)
                merged = run(["merge", *map(str, Path(folder).iterdir())])[1]
            if json.loads(merged)["Models"] != json.loads(whole)["Models"]:
                sys.exit(f"the {count} parts of {name} disagree with the plain run")
            print(f"{name}\t{plain:.1f}\t{count}\t{sum(seconds):.1f}\t{max(seconds):.2f}\t"
                  f"{plain / max(seconds):.1f}", flush=True)


if __name__ == "__main__":
    main()
