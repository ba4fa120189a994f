"""Usage: python3 bench/experiments/in_python.py

Times the three experiments with Python sources: as black boxes, and with the promises that they can make.
"""
import random
import subprocess
import time
from typing import Callable

PLUGIN = "bench/experiments/experiment_sources.py"
LIMIT = 5
SEEDS = (1, 2, 3)


def configuration(size: int, seed: int, tags: str) -> str:
    dice = random.Random(seed)
    bodies = ([f"{dice.choice(['', 'not '])}has({one})" for one in range(size // 5 + 1) if dice.randrange(3)]
              for _ in range(size))
    return (f"in(X) | out(X) :- X = 0..{size - 1}. has(P) :- &properties[in,{size},{seed}](P){tags}."
            + "".join(f":- {', '.join(body)}." for body in bodies if body))


def diagnosis(size: int, seed: int, tags: str) -> str:
    dice = random.Random(seed)
    pairs = (dice.sample(range(size), 2) for _ in range(size // 3))
    return (f"{{ seen(0..{size - 1}) }}. need(H) :- &necessary[seen,{size},{seed}](H){tags}."
            + "".join(f":- need({first}), need({second})." for first, second in pairs))


def set_guessing(size: int, seed: int, tags: str) -> str:
    return (f"in(X) | out(X) :- X = 0..{size - 1}. someIn :- in(X). :- r(X), someIn."
            f"r(X) :- &complement[in,{size},{seed}](X){tags}.")


PROMISES: dict[Callable[[int, int, str], str], str] = {
    configuration: "<providespartialanswer>",
    diagnosis: "<monotonic seen>",
    set_guessing: "<antimonotonic in, tuplelevellinear>",
}


def mean_seconds(programs: list[str]) -> str:
    start = time.perf_counter()
    for text in programs:
        words = ["10000", "-q", "-Wnone", f"--time-limit={LIMIT}", f"--plugin={PLUGIN}"]
        status = subprocess.run(["build/hexane", *words], input=text, text=True, stdout=subprocess.DEVNULL)
        if status.returncode in (1, 11):
            return "-"
        if status.returncode not in (10, 20, 30):
            raise SystemExit(f"hexane exited with {status.returncode}")
    return f"{(time.perf_counter() - start) / len(programs):.2f}"


def main() -> None:
    print("problem\tsize\tblack box\twith promises")
    for problem, promises in PROMISES.items():
        for size in (15, 30):
            times = [mean_seconds([problem(size, seed, tags) for seed in SEEDS]) for tags in ("", promises)]
            print(problem.__name__, size, *times, sep="\t", flush=True)


if __name__ == "__main__":
    main()
