import io
import pathlib
import tempfile
import unittest

import hexane

MODEL = "r(1). r(Y) :- r(X), e(X,Y). #show r/1."


class Compare(unittest.TestCase):
    def test_finds_a_smallest_input(self):
        verdict = hexane.compare(io.StringIO("r(1). r(Y) :- e(1,Y)."), io.StringIO(MODEL),
                                 domain="e(1..3,1..3)")
        self.assertFalse(verdict.is_same)
        [difference] = [one for one in verdict.differences if one.kind == "missing"]
        self.assertEqual((difference.kind, len(difference.facts)), ("missing", 2))
        self.assertEqual([str(atom) for atom in difference.answer_set], ["r(1)", "r(2)", "r(3)"])
        self.assertTrue(difference.steps and str(verdict).startswith("DIFFERENT"))

    def test_needs_a_reference(self):
        with self.assertRaisesRegex(hexane.Error, "needs the reference"):
            hexane.compare(io.StringIO("a."), [])
        for wrong in ({"against": "model.lp\0"}, {"against": io.StringIO("a."), "show": [""]}):
            with self.assertRaises(ValueError):
                hexane.compare(io.StringIO("a."), **wrong)

    def test_reads_files_and_gives_patches(self):
        with tempfile.TemporaryDirectory() as folder:
            program, model = pathlib.Path(folder, "program.lp"), pathlib.Path(folder, "model.lp")
            program.write_text("r(1).\nr(Y) :- r(X), edge(X,Y).\n")
            model.write_text(MODEL)
            inputs = [io.StringIO("e(1,2). e(3,4)."), io.StringIO("e(2,1).")]
            verdict = hexane.compare(program, model, ["-Wnone"], on=inputs, suggest=True, count=1)
        self.assertEqual([one.input for one in verdict.differences], ["<input 1>", "<input 1>"])
        self.assertIn("\n+r(Y) :- r(X), e(X,Y).\n", verdict.suggestions[0].patch)

    def test_leaves_the_control_as_it_was(self):
        class Context:
            def twice(self, number):
                return hexane.Number(2 * number.number)

        control = hexane.Control()
        control.add("#subprogram s. q. #end. p(@twice(1)) :- &brave[s](q).")
        self.assertTrue(control.compare(io.StringIO("p(2)."), context=Context()).is_same)
        control.ground(context=Context())
        models = []
        control.solve(on_model=lambda model: models.append(str(model)))
        self.assertEqual(models, ["p(2)"])
        with self.assertRaisesRegex(hexane.Error, "before ground"):
            control.compare(io.StringIO("p(2)."))

    def test_hides_a_mistake_of_the_reference(self):
        messages = []
        control = hexane.Control(logger=lambda code, text: messages.append(text))
        with self.assertRaises(hexane.Error) as caught:
            control.compare(io.StringIO("secret(X)."), hide_reference=True)
        self.assertNotIn("secret", str(caught.exception) + "".join(messages))

    def test_explain_edits_a_rule_of_a_program_in_steps(self):
        control = hexane.Control(["-Wnone"])
        control.add("cup(1). full(C) :- cups(C). #program check(t). :- cup(t), not full(t).")
        control.ground()
        control.ground([("check", [hexane.Number(1)])])
        first = control.explain(suggest=True).suggestions[0]
        self.assertIn("+cup(1). full(C) :- cup(C).", first.patch)
        self.assertEqual(len(first), 5)


if __name__ == "__main__":
    unittest.main()
