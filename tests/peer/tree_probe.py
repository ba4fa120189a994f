"""Reads programs as JSON, and prints what `clingo.ast` makes of each. With `--hexane`, that is ours."""
import importlib
import json
import sys
from typing import Any

if "--hexane" in sys.argv:
    importlib.import_module("hexane").install_as_clingo()
clingo: Any = importlib.import_module("clingo")
ast: Any = importlib.import_module("clingo.ast")

MOST_POOLS = 5


def described(value: Any) -> Any:
    if isinstance(value, ast.AST):
        return [value.ast_type.name, str(value), *([key, described(one)] for key, one in value.items())]
    if isinstance(value, (ast.ASTSequence, ast.StrSequence)):
        return [described(one) for one in value]
    return repr(value)


def answer_sets(add: Any) -> Any:
    control = clingo.Control(["300", "--opt-mode=enum"])
    found: list[Any] = []
    try:
        add(control)
        control.ground()
        control.solve(
            on_model=lambda model: found.append([sorted(map(str, model.symbols(shown=True))), model.cost]))
    except RuntimeError:
        return "refused"
    return sorted(found) if len(found) < 300 else "many"


def build(statements: list[Any], control: Any) -> None:
    with ast.ProgramBuilder(control) as builder:
        for statement in statements:
            builder.add(statement)


def probe(text: str, solves: bool) -> Any:
    statements: list[Any] = []
    try:
        ast.parse_string(text, statements.append)
    except RuntimeError:
        return {"error": True}
    first = statements[:30]
    result = {"trees": [described(one) for one in statements],
              "order": [[int(one < other) - int(one == other) for other in first] for one in first],
              "unpooled": [[str(one) for one in statement.unpool()] for statement in first
                           if str(described(statement)).count("'Pool'") <= MOST_POOLS]}
    if solves and "--hexane" in sys.argv:
        result["meanings"] = [answer_sets(lambda control: control.add(text)),
                              answer_sets(lambda control: control.add("\n".join(map(str, statements)))),
                              answer_sets(lambda control: build(statements, control))]
    return result


for line in sys.stdin:
    try:
        print(json.dumps(probe(*json.loads(line))), flush=True)
    except RecursionError:
        print(json.dumps({"error": True}), flush=True)  # Python cannot walk this tree, whoever has made it
