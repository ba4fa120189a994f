import os
import pathlib
import subprocess
import tempfile
import unittest

from hexane import Control, Error, Function


class Proofs(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = pathlib.Path(folder.name, "p.proof")
        self.control = Control()
        self.control.add("#external rain. { walk }. :- walk, rain. :- not walk. #program pay. :~ walk. [2]")
        self.control.ground()

    def verdict(self):
        checker = os.environ["HEXANE"] + "-check"
        return subprocess.run([checker, f"{self.path}.aspif", self.path], capture_output=True,
                              text=True).stdout

    def test_a_proof_is_about_all_steps_so_far(self):
        self.assertIsNone(self.control.prove(self.path))
        self.assertEqual(list(self.path.parent.iterdir()), [])
        self.control.ground([("pay", [])])
        self.assertEqual((self.control.prove(self.path), self.verdict()),
                         ("optimum 2", "VERIFIED: optimum 2\n"))
        with self.control.backend() as backend:
            backend.add_rule([], [backend.add_atom(Function("walk"))])
        self.assertEqual(self.control.prove(self.path), "no answer set")
        self.assertEqual(self.verdict(), "VERIFIED: no answer set\n")

    def test_a_reason_has_a_proof(self):
        self.control.assign_external(Function("rain"), True)
        self.assertEqual(self.control.explain(proof=self.path).reasons[0].present, [Function("rain")])
        self.assertEqual(self.verdict(), "VERIFIED: no answer set\n")

    def test_what_cannot_be_proved_is_refused_by_name(self):
        self.assertRaisesRegex(Error, "call prove", Control, ["--proof=p"])
        self.assertRaisesRegex(Error, "cannot write", self.control.explain, why="walk", proof="/dev/null/p")
        self.control.register_propagator(type("Idle", (), {})())
        self.assertRaisesRegex(Error, "propagator Idle", self.control.prove, self.path)
        self.assertRaisesRegex(Error, "propagator Idle", self.control.explain, proof=self.path)
