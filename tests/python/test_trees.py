"""`hexane.ast`. tests/peer/trees.py compares it with clingo's."""
import copy
import pathlib
import pickle
import random
import tempfile
import unittest

from ground_rules import GroundProgram, answer_sets, models_of, named, seeds
from hexane import Control, Error, Function, Number, String, ast

HERE = ast.Location(ast.Position("made.lp", 7, 3), ast.Position("made.lp", 7, 9))
RICH = """p(1;2,X+-1) :- not not q(X), 1 < X <= 3, r(Y) : s(Y). 1 { a : b; c } 2 :- #sum { 1,X : p(X) } > 2.
-a(1) | b(1..2). #sum { 1 : d : e } = 1. :~ a. [1@2,x] #show f(X) : p(X). #const n = 2. #external e. [true]
#theory t { u { + : 1, binary, left }; &a/0 : u, {=}, u, any }. &a { x+1, [y] : a } = f(1).
#edge (1,2) : a."""


def parsed(text):
    statements = []
    ast.parse_string(text, statements.append)
    return statements[1:]


def built(statements):
    control = Control(["0", "-Wnone"])
    with ast.ProgramBuilder(control) as builder:
        for statement in statements:
            builder.add(statement)
    control.ground()
    return control


def nodes_of(node):
    yield node
    for child in (getattr(node, key) for key in node.child_keys):
        for member in child if isinstance(child, ast.ASTSequence) else filter(None, [child]):
            yield from nodes_of(member)


def fact(term):
    return ast.Rule(HERE, ast.Literal(HERE, ast.Sign.NoSign, ast.SymbolicAtom(term)), [])


class Nodes(unittest.TestCase):
    def test_are_values_without_their_locations(self):
        first, second = parsed(RICH), parsed("\n".join(map(str, parsed(RICH))))
        self.assertEqual((first, set(first)), (second, set(second)))
        self.assertEqual(pickle.loads(pickle.dumps(first)), first)
        self.assertEqual(eval(repr(first), {"ast": ast, "Location": ast.Location, "Position": ast.Position,
                                            "Function": Function, "Number": Number}), first)
        self.assertEqual(len(set(first)), len(first))

    def test_can_be_changed_and_copied(self):
        rule = parsed("a :- b, c.")[0]
        shallow, deep = copy.copy(rule), copy.deepcopy(rule)
        del rule.body[0]
        rule.head.sign = ast.Sign.Negation
        self.assertEqual(list(map(str, [rule, shallow, deep])),
                         ["not a :- c.", "not a :- b; c.", "a :- b; c."])
        self.assertRaises(AttributeError, setattr, rule, "tail", [])
        self.assertRaises(TypeError, rule.update, body=["b"])

    def test_a_transformer_copies_only_what_changes(self):
        class Rename(ast.Transformer):
            def visit_Variable(self, node, suffix):
                return node.update(name=node.name + suffix)

        rule = parsed("p(X) :- q, r(X).")[0]
        renamed = Rename()(rule, "1")
        self.assertEqual((str(renamed), str(rule)), ("p(X1) :- q; r(X1).", "p(X) :- q; r(X)."))
        self.assertIs(renamed.body[0], rule.body[0])

    def test_pools_give_statements_or_elements(self):
        self.assertEqual(list(map(str, parsed("{ a(1;2) } :- b(3;4).")[0].unpool())),
                         ["{ a(1); a(2) } :- b(3).", "{ a(1); a(2) } :- b(4)."])

    def test_a_syntax_error_has_its_place(self):
        for text, place in [("a.\nb :- c d.", "2:8"), ("%* a", "1:1"), ("p(" * 5000, "1:1"),
                            ("a :- &g[p].", "1:7"),
                            ("p(99999999999999999999).", "1:3"), ('#include "nowhere.lp".', "1:1")]:
            self.assertRaisesRegex(Error, f"^<string>:{place}: error", parsed, text)


class Building(unittest.TestCase):
    def test_keeps_the_answer_sets(self):
        for seed in seeds(200):
            program = GroundProgram(seed)
            self.assertEqual(models_of(built(parsed(program.text()))), named(answer_sets(program.rules)),
                             seed)

    def test_messages_and_explanations_cite_the_file(self):
        with tempfile.TemporaryDirectory() as folder:
            main, other = pathlib.Path(folder, "main.lp"), pathlib.Path(folder, "other.lp")
            main.write_text('% rules\n#include "other.lp".\n\n:- a,\n   b.\n\n  c :- a.\n')
            other.write_text("\n\na. b.")
            statements = []
            ast.parse_files([main], statements.append)
        explanation = built(statements).explain()
        self.assertEqual(explanation.reasons[0].rules, [(str(main), 4)])
        self.assertIn("other.lp:3", str(explanation))
        self.assertEqual(built(statements).explain(suggest=True).suggestions[0].patch, "")
        unsafe = fact(ast.Function(HERE, "p", [ast.Variable(HERE, "X")], False))
        self.assertRaisesRegex(Error, "^made.lp:7:5: error", built, [unsafe])

    def test_a_part_lasts_across_files(self):
        control = built([*parsed("#program p(t)."),
                         fact(ast.Function(HERE, "q", parsed("x(t).")[0].head.atom.symbol.arguments, 0))])
        self.assertEqual(models_of(control), [[]])
        control.ground([("p", [Number(1)])])
        self.assertEqual(models_of(control), [["q(1)"]])

    def test_names_and_strings_stay_what_they_are(self):
        text = String('"). evil. p("\n')
        rule = parsed("p(X) :- X = 1.")[0]
        rule.head.atom.symbol.arguments[0].name = rule.body[0].atom.term.name = "my variable"
        self.assertEqual(models_of(built([rule, fact(ast.SymbolicTerm(HERE, Function("p", [text], False)))])),
                         [[f"-p({text})", "p(1)"]])
        for name in ("p. evil", "P", "not", ""):
            self.assertRaisesRegex(Error, "made.lp:7:3: error: invalid ast", built,
                                   [fact(ast.Function(HERE, name, [], False))])

    def test_a_malformed_tree_is_an_error(self):
        cyclic = ast.Function(HERE, "f", [], False)
        cyclic.arguments.append(cyclic)
        self.assertRaisesRegex(Error, "contains itself", built, [fact(cyclic)])
        refused = 0
        for seed in seeds(1500):
            dice, statements = random.Random(seed), parsed(RICH)
            nodes = [node for statement in statements for node in nodes_of(statement)]
            victim = dice.choice(nodes)
            key, value = dice.choice(victim.items())
            other = copy.deepcopy(dice.choice(nodes))
            if isinstance(value, list):
                value[:] = dice.choice([[], [other], [*value, other], [None]])
            elif isinstance(value, (ast.AST, int, str)):
                setattr(victim, key, other if isinstance(value, ast.AST) else dice.choice([-1, 1, 9])
                        if isinstance(value, int) else dice.choice(["", "X", "x.", "+"]))
            try:
                built(statements).solve()
            except Error:
                refused += 1
        self.assertGreater(refused, 0)
        self.assertRaisesRegex(Error, "with", ast.ProgramBuilder(Control()).add, fact(cyclic))
