"""Included files and databases, as a Control that lives long sees them."""
import pathlib
import sqlite3
import tempfile
import unittest

from hexane import Control, Number


def atoms(control):
    return sorted(str(atom.symbol) for atom in control.symbolic_atoms)


class Files(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def database(self, journal):
        writer = sqlite3.connect(self.folder / "t.db", isolation_level=None, timeout=0)
        self.addCleanup(writer.close)
        writer.executescript(f"PRAGMA journal_mode={journal}; CREATE TABLE t(a); INSERT INTO t VALUES (1);")
        return writer

    def test_an_include_belongs_to_the_part_that_is_added(self):
        (self.folder / "inner.lp").write_text("inner(t). #program other. other.")
        control = Control()
        for part in "pq":
            control.add(part, ["t"], f'#include "{self.folder}/inner.lp". {part}(t).')
        control.ground([("base", []), ("p", [Number(1)]), ("q", [Number(2)])])
        self.assertEqual(atoms(control), ["inner(1)", "inner(2)", "p(1)", "q(2)"])

    def test_one_grounding_sees_one_state(self):
        writer = self.database("WAL")

        class Context:
            def change(self, value):
                writer.execute("UPDATE t SET a = a + 1")
                return value

        control = Control()
        control.add(f"""first(A) :- &sql["{self.folder}/t.db", "SELECT a FROM t"](A).
                        changed(@change(A)) :- first(A).
                        second(B) :- changed(A),
                            &sql["{self.folder}/./t.db", "SELECT a * ? FROM t", A](B).""")
        control.ground([("base", [])], Context())
        self.assertEqual(atoms(control), ["changed(1)", "first(1)", "second(1)"])
        self.assertEqual(writer.execute("SELECT a FROM t").fetchall(), [(2,)])

    def test_the_next_grounding_sees_the_next_state(self):
        writer = self.database("DELETE")
        control = Control()
        control.add("poll", ["t"], f'seen(t,A) :- &sql["{self.folder}/t.db", "SELECT a FROM t"](A).')
        control.ground([("poll", [Number(1)])])
        writer.execute("UPDATE t SET a = 5")  # this fails if a lock is left
        control.ground([("poll", [Number(2)])])
        self.assertEqual(atoms(control), ["seen(1,1)", "seen(2,5)"])
