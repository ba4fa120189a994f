"""Every pair of features works, or else says so itself and stands in the manual's table."""
import itertools
import json
import os
import pathlib
import subprocess
import tempfile
import unittest
from typing import NamedTuple


class Feature(NamedTuple):
    """`text` has predicates of its own, and `answers` are its answer sets. `clash` forbids them all."""
    text: str = ""
    answers: tuple = ("",)
    options: tuple = ()
    clash: str = ""
    # What an explanation of the clash must blame.
    culprit: str = ""


FEATURES = {
    "tables": Feature('1 { who(N) : row(N) } 1. row(N) :- &csv["t.csv"](N). #show who/1.',
                      ("who(1)", "who(2)"), clash=":- row(2).", culprit="t'csv(2)"),
    # With eager techniques, a total needs few values to get its warning.
    "totals": Feature("bit(0..6). { on(I) } :- bit(I). sum(C) :- C = #sum { 2**I : on(I) }. "
                      ":- sum(C), C > 1. #show on/1.",
                      ("", "on(0)"), ("--eager-techniques",), ":- not on(3), bit(3).", "bit(3)"),
    "higher-order atoms": Feature("copy(new). { old(1) }. R(X) :- copy(R), old(X). #show new/1.",
                                  ("", "new(1)"), clash=":- not old(1). :- new(1).", culprit="copy(new)"),
    "units": Feature("dom(1..3). { in(X) } :- dom(X). out(X) :- &diff[dom,in](X). "
                     ":- out(X), X > 1. #show out/1.",
                     ("", "out(1)"), ("--strategy=trans-unit",), ":- in(3).", "dom(3)"),
    "edges": Feature("both. { up; down }. #edge (1,2) : up. #edge (2,1) : down. #show up/0. #show down/0.",
                     ("", "up", "down"), clash="up :- both. down :- both.", culprit="both"),
    "heuristics": Feature("1 { pick(1..5) } 1. #heuristic pick(3). [1,true] #show pick/1.",
                          tuple(f"pick({number})" for number in range(1, 6)), ("--heuristic=Domain",)),
    "projection": Feature("{ hidden }.", options=("--project=show",)),
    "steps": Feature("#include <incmode>. #const imax = 2. #program step(t). at(t). "
                     "#program check(t). :- query(t), t < 1. #program base. #show at/1.", ("at(1)",)),
    "threads": Feature(options=("-t2",)),
    "parts": Feature(options=("--part=1/2",)),
    "explain": Feature(),
    "trace": Feature(),
}
PLAIN_CLASH = Feature(clash="wrong. :- wrong.", culprit="wrong")


def names_in(cell):
    return cell.replace("`", "").strip().split(", ")


def listed_in_manual():
    """Each row of the table names some features in its first two columns."""
    section = pathlib.Path("docs/commands.md").read_text().split("## Features that do not combine")[1]
    rows = [line.split("|")[1:4] for line in section.split("\n## ")[0].splitlines() if line.startswith("| ")]
    return {frozenset(pair): effect.split()[0].rstrip(".:,")
            for first, second, effect in rows[1:]
            for pair in itertools.product(*(names_in(cell) for cell in (first, second)))
            if FEATURES.keys() >= set(pair)}


class FeaturePairs(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "t.csv").write_text("number\n1\n2\n")

    def run_hexane(self, *words):
        return subprocess.run([os.path.abspath(os.environ["HEXANE"]), *words], cwd=self.folder, text=True,
                              capture_output=True, check=False, timeout=60)

    def check_answers(self, names, result, options):
        document = json.loads(result.stdout)
        evaluations, rules = document["Hex"]["UnitEvaluations"], document["Stats"]["Rules"]
        if "parts" in names:
            (self.folder / "1.json").write_text(result.stdout)
            other = self.run_hexane(*(word.replace("1/2", "2/2") for word in options))
            (self.folder / "2.json").write_text(other.stdout)
            document = json.loads(self.run_hexane("merge", "--outf=2", "1.json", "2.json").stdout)
        found = [sorted(witness["Value"]) for witness in document["Call"][-1]["Witnesses"]]
        expected = itertools.product(*(FEATURES[name].answers for name in names))
        self.assertCountEqual(found, [sorted(filter(None, atoms)) for atoms in expected])
        # Without a warning, each feature must be seen to act.
        if not result.stderr:
            self.assertTrue("units" not in names or evaluations > 1)
            self.assertTrue("totals" not in names or rules < 100)
        if "heuristics" in names and not names & {"parts", "threads"}:
            self.assertIn("pick(3)", found[0])

    def outcome(self, names):
        features = [FEATURES[name] for name in sorted(names)]
        commands = list(names & {"explain", "trace"})
        clash = next((one for one in features if one.clash), PLAIN_CLASH) if commands else Feature()
        (self.folder / "p.lp").write_text("\n".join(["#show.", clash.clash, *(one.text for one in features)]))
        options = ["p.lp", "--outf=2", *(word for one in features for word in one.options)]
        options = commands + options if commands else options + ["0", "--stats"]
        result = self.run_hexane(*options)
        if result.returncode == 65:
            self.assertTrue(any(word.split("=")[0].rstrip("2") in result.stderr
                                for one in features for word in one.options), result.stderr)
            return "Refused"
        if not commands:
            self.check_answers(names, result, options)
        elif commands == ["trace"]:
            self.assertEqual(json.loads(result.stdout)["Result"], "UNSATISFIABLE")
        else:
            reason = json.loads(result.stdout)["Reasons"][0]
            self.assertIn(clash.culprit, reason["Present"])
        return "Warns" if "warning:" in result.stderr else None

    def test_each_pair_works_or_is_in_the_manual(self):
        listed = listed_in_manual()
        two_commands = frozenset(["explain", "trace"])
        for pair in set(map(frozenset, itertools.combinations(FEATURES, 2))) - {two_commands}:
            with self.subTest(sorted(pair)):
                self.assertEqual(self.outcome(pair), listed.get(pair))
