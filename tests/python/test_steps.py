"""Random programs that grow in steps, against brute force."""
import itertools
import os
import unittest

from hexane import Control, Function
from story import Literal, Story, body_text, holds


class RandomSteps(unittest.TestCase):
    def check_modes(self, story, everything):
        assumed = story.body(story.atoms)
        wanted = [model for model in everything if holds(assumed, model)]
        best = [model for model in wanted if story.cost(model) == min(map(story.cost, wanted))]
        mode = story.dice.choice(["opt", "optN", "brave", "cautious"])
        if mode == "opt":
            found, _ = story.solve(assumed, mode)
            self.assertEqual([cost for _, cost, _ in found[-1:]], [story.cost(model) for model in best[:1]])
        elif mode == "optN":
            found, _ = story.solve(assumed, mode)
            self.assertCountEqual([atoms for atoms, _, is_best in found if is_best], map(sorted, best))
        else:
            found, _ = story.solve(assumed, "opt", mode)
            combine = frozenset.union if mode == "brave" else frozenset.intersection
            self.assertEqual([one[0] for one in found[-1:]], [sorted(combine(*best))] if best else [])
        found, cores = story.solve(assumed, "enum")
        self.assertCountEqual([one[:2] for one in found], [(sorted(one), story.cost(one)) for one in wanted])
        for core in cores:
            kept = [Literal(atom, sign) for atom, sign in assumed
                    if story.control._engine.literal((Function(atom), sign)) in core]
            self.assertFalse(any(holds(kept, model) for model in everything))

    def check_reason(self, story, everything):
        wish = story.body(story.atoms, 1) + story.body(story.atoms, 1) or [Literal(story.atoms[0], True)]
        story.log.append(f"% why not {body_text(wish)}")
        explanation = story.control.explain(why_not=body_text(wish))
        self.assertEqual(explanation.is_consistent, any(holds(wish, model) for model in everything))
        for reason in explanation.reasons:
            blamed = {str(atom): atom in reason.present for atom in reason.present + reason.absent}
            self.assertTrue(all(story.externals.get(atom, sign) == sign for atom, sign in blamed.items()))
            if blamed.keys() <= story.externals.keys():
                kept, story.externals = story.externals, {atom: blamed.get(atom) for atom in story.externals}
                self.assertFalse(any(holds(wish, model) for model in story.answer_sets()))
                story.externals = kept

    def check_answers(self, story):
        if not story.atoms:
            self.assertEqual(story.solve([], "enum")[0], [([], [], False)])
            return
        everything = list(story.answer_sets())
        self.check_modes(story, everything)
        self.assertEqual(story.control.explain(verify=True).is_consistent, bool(everything))
        self.assertEqual(story.control.explain_externals().is_consistent, bool(everything))
        story.change_externals()
        self.check_reason(story, list(story.answer_sets()))

    def check_conflict(self, story):
        if story.control.is_conflicting:
            kept, story.externals = story.externals, dict.fromkeys(story.externals)
            self.assertEqual(list(story.answer_sets()), [])
            story.externals = kept

    def test_every_call_has_the_answer_sets_of_the_program_so_far(self):
        for seed in range(max(3, int(300 * float(os.environ.get("HEXANE_SEEDS", 1))))):
            story = Story(seed)
            try:
                while story.unwritten or story.ungrounded:
                    calls = [story.change_externals, lambda: self.check_answers(story)]
                    calls += [story.add] * 3 * bool(story.unwritten) + [story.ground] * bool(story.ungrounded)
                    story.dice.choice(calls)()
                    self.check_conflict(story)
                story.change_externals()
                self.check_answers(story)
            except Exception as error:
                raise AssertionError(f"seed {seed}:\n" + "\n".join(story.log)) from error


def models_of(control):
    found = []
    control.solve(on_model=lambda model: found.append(" ".join(sorted(map(str, model.symbols(shown=True))))))
    return sorted(found)


class WhatStepsShare(unittest.TestCase):
    def after(self, *texts):
        control = Control(["0", "-Wnone", "--verify"])
        for number, text in enumerate(texts):
            control.add(f"p{number}", [], text)
            control.ground([(f"p{number}", [])])
            found = models_of(control)
        return found

    def test_a_symbol_is_shown_once(self):
        self.assertEqual(self.after("{a}. #show x : a.", "{b}. #show x : b. #show a : b."),
                         ["", "a b x", "a b x", "a x"])

    def test_opposite_atoms_clash_across_steps(self):
        self.assertEqual(self.after("{-a; b}.", "{a; -b}. :- not a, not -b."),
                         ["-a -b", "-b", "-b a", "a", "a b"])

    def test_a_recursive_aggregate_may_read_earlier_atoms(self):
        rules = "p :- #sum{1,x:p; -1,y:a; 2,z:q} != 1. q :- p."
        self.assertEqual(self.after("{a}.", rules), self.after("{a}. " + rules))

    def test_a_part_may_read_what_another_of_the_same_call_defines(self):
        for size, parts in itertools.product([1, 40], itertools.permutations(["reads", "defines"])):
            control = Control(["0"])
            control.add("{a}. #show a/0. #show b/0.")
            control.add("reads", [], "b :- " + ", ".join(f"q{number}(1)" for number in range(size)) + ".")
            control.add("defines", [], " ".join(f"q{number}(1)." for number in range(size)))
            control.ground()
            control.solve()
            control.ground([(name, []) for name in parts])
            self.assertEqual(models_of(control), ["a b", "b"])

    def test_a_released_atom_cannot_be_defined(self):
        control = Control()
        control.add("#external e. #program later. e :- b. { b }.")
        control.ground()
        control.solve()
        control.release_external(Function("e"))
        with self.assertRaisesRegex(RuntimeError, "released"):
            control.ground([("later", [])])

    def test_a_source_reads_the_atoms_so_far(self):
        self.assertEqual(self.after("{p(1)}. a :- &even[p].", "p(2). b :- &even[p]."),
                         ["a p(2)", "b p(1) p(2)"])

    def test_the_solver_keeps_what_it_has_learned(self):
        control = Control()
        control.add("#external on. 1 { in(P,1..6) } :- P = 1..7, on. :- in(P,H), in(Q,H), P < Q.")
        control.ground()
        control.assign_external(Function("on"), True)
        conflicts = []
        for step in range(2):
            control.add(f"more{step}", [], f"{{ x({step}) }}.")
            control.ground([(f"more{step}", [])])
            self.assertTrue(control.solve().unsatisfiable)
            conflicts.append(control.statistics["solving"]["solvers"]["conflicts"])
        self.assertGreater(conflicts[0], 100)
        self.assertLess(conflicts[1] - conflicts[0], 10)
