"""The figures of a search, under clingo's keys."""
from typing import Any


def statistics_of(result: dict[str, Any], call: int, times: dict[str, float]) -> dict[str, Any]:
    costs = [float(cost) for cost in result["costs"]]
    return {
        "summary": {
            "call": float(call),
            "result": 1.0 if result["models"] else 2.0 if result["exhausted"] else 0.0,
            "exhausted": float(result["exhausted"]),
            "costs": costs,
            "models": {"enumerated": float(result["models"]), "optimal": float(result["optimal"])},
            "times": times,
        },
        "problem": {"lp": {key: float(result[key]) for key in ("atoms", "rules")}},
        "solving": {"solvers": {key: float(result[key]) for key in ("choices", "conflicts", "restarts")}},
    }


NO_RESULT = {"models": 0, "optimal": 0, "exhausted": False, "costs": [], "atoms": 0, "rules": 0, "choices": 0,
             "conflicts": 0, "restarts": 0}
