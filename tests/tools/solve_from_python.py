"""Prints the best answer sets and the number of ground rules of each file, for entry_points_test.cpp."""
import json
import sys

from hexane import Control


def solve(path):
    control = Control(["0", "--opt-mode=optN", "-Wnone"])
    control.load(path)
    control.ground()
    answers = []

    def note(model):
        if model.optimality_proven or not model.cost:
            symbols = " ".join(sorted(map(str, model.symbols(shown=True))))
            answers.append(f"{symbols} [{' '.join(map(str, model.cost))}]")

    control.solve(on_model=note)
    return {"answers": sorted(answers), "rules": int(control.statistics["problem"]["lp"]["rules"])}


json.dump([solve(path) for path in sys.argv[1:]], sys.stdout)
