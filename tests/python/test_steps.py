"""Random programs that grow in steps, against brute force."""
import itertools
import os
import random
import unittest

from hexane import Control, Function


def subsets(atoms):
    return (frozenset(one) for size in range(len(atoms) + 1) for one in itertools.combinations(atoms, size))


def holds(body, model, reduct=None):
    return all((atom in (model if reduct is None else reduct)) if sign else atom not in model
               for atom, sign in body)


def body_text(body):
    return ", ".join(atom if sign else f"not {atom}" for atom, sign in body) or "#true"


class Story:
    """The same steps for a Control and for the definition."""

    def __init__(self, seed):
        self.dice = random.Random(seed)
        self.control = Control(["--verify", "-Wnone", f"-t{1 + seed % 3 // 2}"] if seed % 2 else ["-Wnone"])
        self.atoms, self.rules, self.costs, self.edges, self.log = [], [], [], [], []
        self.externals = {}
        self.needs = {}

    def body(self, atoms, most=2):
        count = self.dice.randint(0, most)
        return [(self.dice.choice(atoms), self.dice.random() < 0.65) for _ in range(count)]

    def rests_on(self, atom, target):
        seen, todo = set(), [atom]
        while todo:
            seen.add(atom := todo.pop())
            todo += self.needs.get(atom, set()) - seen
        return target in seen

    def add_step(self, step):
        dice = self.dice
        new = [f"a{step}{letter}" for letter in "xy"]
        self.atoms += new + [f"e{step}"]
        text = f"#external e{step}.\n"
        reopened = [atom for atom in self.externals if dice.random() < 0.2][:1]
        self.externals[f"e{step}"] = False
        for head in [[atom] for atom in new] + [dice.sample(new, dice.randint(0, 2)) for _ in range(2)]:
            text += self.rule(head, self.body(self.atoms) or self.body(new, int(not head) * 3))
        for atom in reopened:
            # A choice whose body may hold, so that grounding cannot drop it.
            usable = [other for other in self.externals if not self.rests_on(other, atom)]
            text += self.rule([atom], self.body(usable, 1), True)
            del self.externals[atom]
        cost = (dice.randint(-2, 3), dice.randint(0, 1), self.body(self.atoms))
        edge = (dice.randint(0, 1), [(dice.choice(self.atoms), True)])
        self.costs.append(cost)
        self.edges.append(edge)
        text += f":~ {body_text(cost[2])}. [{cost[0]}@{cost[1]}] :~ . [0@0] :~ . [0@1]\n"
        text += f"#edge ({edge[0]},{1 - edge[0]}) : {body_text(edge[1])}.\n"
        self.log.append(text)
        self.control.add(f"step{step}", [], text)
        self.control.ground([(f"step{step}", [])])

    def rule(self, head, body, is_choice=None):
        is_choice = bool(head) and self.dice.random() < 0.5 if is_choice is None else is_choice
        self.rules.append((is_choice, head, body))
        for atom in head:
            self.needs.setdefault(atom, set()).update(other for other, sign in body if sign)
        return f"{'{%s}' % ';'.join(head) if is_choice else ';'.join(head)} :- {body_text(body)}.\n"

    def change_externals(self):
        for atom in list(self.externals):
            value = self.dice.choice([True, False, None, "release", "keep", "keep"])
            self.log.append(f"% {atom}: {value}")
            if value == "release":
                self.control.release_external(Function(atom))
                del self.externals[atom]
            elif value != "keep":
                self.control.assign_external(Function(atom), value)
                self.externals[atom] = value

    def satisfies(self, model, subset):
        return all(not holds(body, model, subset)
                   or (model.intersection(head) <= subset if is_choice else subset.intersection(head))
                   for is_choice, head, body in self.rules)

    def answer_sets(self):
        for model in subsets(self.atoms):
            given = model.intersection(self.externals)
            if (all(value is None or value == (atom in model) for atom, value in self.externals.items())
                    and len({start for start, body in self.edges if holds(body, model)}) < 2
                    and self.satisfies(model, model)
                    and not any(self.satisfies(model, given | part)
                                for part in subsets(model - given) if given | part != model)):
                yield model

    def cost(self, model):
        tuples = {(weight, level) for weight, level, body in self.costs if holds(body, model)}
        return [sum(weight for weight, level in tuples if level == wanted) for wanted in (1, 0)]

    def solve(self, assumed, opt_mode, enum_mode="auto"):
        options = self.control.configuration.solve
        options.models, options.opt_mode, options.enum_mode = 0, opt_mode, enum_mode
        self.control.configuration.solver.opt_strategy = self.dice.choice(["auto", "bb", "usc"])
        found, cores = [], []
        self.control.solve(
            [(Function(atom), sign) for atom, sign in assumed], on_core=cores.append,
            on_model=lambda model: found.append(
                (sorted(map(str, model.symbols(shown=True))), model.cost, model.optimality_proven)))
        return found, cores


class RandomSteps(unittest.TestCase):
    def check_modes(self, story, everything):
        assumed = story.body(story.atoms)
        story.log.append(f"% assuming {assumed}")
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
            kept = [(atom, sign) for atom, sign in assumed
                    if story.control._engine.literal((Function(atom), sign)) in core]
            self.assertFalse(any(holds(kept, model) for model in everything))

    def check_reason(self, story, everything):
        wish = story.body(story.atoms, 1) + story.body(story.atoms, 1) or [(story.atoms[0], True)]
        story.log.append(f"% why not {wish}")
        explanation = story.control.explain(why_not=body_text(wish))
        self.assertEqual(explanation.is_consistent, any(holds(wish, model) for model in everything))
        for reason in explanation.reasons:
            blamed = {str(atom): atom in reason.present for atom in reason.present + reason.absent}
            self.assertTrue(all(story.externals.get(atom, sign) == sign for atom, sign in blamed.items()))
            if blamed.keys() <= story.externals.keys():
                kept, story.externals = story.externals, {atom: blamed.get(atom) for atom in story.externals}
                self.assertFalse(any(holds(wish, model) for model in story.answer_sets()))
                story.externals = kept

    def test_every_call_has_the_answer_sets_of_the_program_so_far(self):
        for seed in range(max(3, int(300 * float(os.environ.get("HEXANE_SEEDS", 1))))):
            story = Story(seed)
            try:
                for step in range(3):
                    story.add_step(step)
                    story.change_externals()
                    everything = list(story.answer_sets())
                    self.check_modes(story, everything)
                    self.assertEqual(story.control.explain(verify=True).is_consistent, bool(everything))
                    self.assertEqual(story.control.explain_externals().is_consistent, bool(everything))
                    story.change_externals()
                    self.check_reason(story, list(story.answer_sets()))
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
