"""Random texts with all of clingo's syntax. They need have no meaning, and a few have a mistake."""
import random
from typing import Callable

THEORY_OPERATORS = ["+", "-", "<=", "**", "not", ">?", "..", "::", "&|", "@"]
COMPARISONS = ["<", "<=", "=", "==", "!=", "<>", ">", ">="]


class Syntax:
    def __init__(self, seed: int) -> None:
        self.dice = random.Random(seed)

    def one(self, *ways: "str | Callable[[], str]") -> str:
        way = self.dice.choice(ways)
        return way if isinstance(way, str) else way()

    def maybe(self, way: Callable[[], str]) -> str:
        return self.one("", way)

    def some(self, way: Callable[[], str], separator: str, least: int = 0) -> str:
        blank = self.one(" ", " ", " ", "\n", "  %* é *% ", " % c\n")
        return (separator + blank).join(way() for _ in range(self.dice.randint(least, 2)))

    def arguments(self, depth: int) -> str:
        def alternative() -> str:
            return self.some(lambda: self.term(depth - 1), ",")

        return f"({self.one(alternative, alternative, alternative, lambda: self.some(alternative, ';', 1))})"

    def term(self, depth: int = 2) -> str:
        def inner() -> str:
            return self.term(depth - 1)

        if depth <= 0 or self.dice.random() < 0.5:
            return self.one("a", "_b'", "X", "_Y", "_", "0", "12", "0x1F", "0b11", '"é\\n\\""', "#inf",
                            "#sup")
        return self.one(
            lambda: "f" + self.arguments(depth), lambda: "@g" + self.maybe(lambda: self.arguments(depth)),
            lambda: self.arguments(depth), lambda: f"({inner()},)", lambda: self.one("-", "~") + inner(),
            lambda: f"|{self.some(inner, ';', 1)}|",
            *[lambda: f"{inner()} {self.one(*'+ - * / ** & ? ^ .. '.split(), chr(92))} {inner()}"] * 4)

    def atom(self) -> str:
        return self.one("", "", "-") + self.one("p", "q") + self.maybe(lambda: self.arguments(2))

    def sign(self) -> str:
        return self.one("", "", "not ", "not not ")

    def literal(self) -> str:
        def chain() -> str:
            return self.term() + self.some(lambda: f" {self.one(*COMPARISONS)} {self.term()}", "", 1)

        return self.sign() + self.one(self.atom, self.atom, self.atom, chain, "#true", "#false")

    def condition(self) -> str:
        return self.maybe(lambda: " : " + self.some(self.literal, ","))

    def conditional(self) -> str:
        return self.literal() + self.condition()

    def aggregate(self, element: Callable[[], str]) -> str:
        function = self.one("", "", "#count", "#sum", "#sum+", "#min", "#max")
        left = self.maybe(lambda: f"{self.term()} {self.one('', *COMPARISONS)} ")
        right = self.maybe(lambda: f" {self.one('', *COMPARISONS)} {self.term()}")
        return f"{left}{function} {{ {self.some(element if function else self.conditional, ';')} }}{right}"

    def theory_term(self, depth: int = 2) -> str:
        def operand() -> str:
            if depth == 0 or self.dice.random() < 0.6:
                return self.one("x", "X", "3", '"s"', "#sup")
            opening, closing = self.one("( )", "( ,)", "{ }", "[ ]", "f( )").split()
            return opening + self.some(lambda: self.theory_term(depth - 1), ",",
                                       int(closing == ",)")) + closing

        def operator() -> str:
            return f" {self.one(*THEORY_OPERATORS)} "

        return self.one("", "", operator) + operand() + self.some(lambda: operator() + operand(), "")

    def theory_atom(self) -> str:
        def braces() -> str:
            elements = self.some(lambda: self.some(self.theory_term, ",", 1) + self.condition(), " ;")
            return f" {{ {elements} }}" + self.maybe(lambda: f" <= {self.theory_term()} ")

        return "&t" + self.maybe(lambda: self.arguments(2)) + self.maybe(braces)

    def body(self) -> str:
        def aggregate() -> str:
            return self.aggregate(lambda: self.some(self.term, ",", 1) + self.condition())

        return self.some(lambda: self.one(self.literal, self.literal, self.conditional,
                                          lambda: self.sign() + self.one(aggregate, self.theory_atom)), " ;")

    def head(self) -> str:
        return self.one(self.literal, self.atom, self.theory_atom,
                        lambda: self.some(self.conditional, self.one(";", "|", ","), 1),
                        lambda: self.aggregate(lambda: f"{self.some(self.term, ',')} : {self.conditional()}"))

    def cost(self) -> str:
        return self.term() + self.maybe(lambda: " @ " + self.term()) + self.some(lambda: "," + self.term(),
                                                                                 "")

    def directive(self) -> str:
        body = self.maybe(lambda: " : " + self.body())
        return self.one(
            f"#show {self.term()}{body}.", "#show.", "#show -p/2.", "#project p / 0 .", "#defined -q/1.",
            f"#project {self.atom()}{body}.", f"#external {self.atom()}{body}." + self.one("", " [true]"),
            f"#edge ({self.some(lambda: self.term() + ',' + self.term(), ';', 1)}){body}.",
            f"#heuristic {self.atom()}{body}. [{self.term()}{self.one('', '@2')},sign]",
            f"#const c = {self.term(1)}." + self.one("", " [default]", " [override]"),
            f"#program s{self.one('', '()', '(t)', '(t, u)')}.", "#script (python)\nx = 1\n#end.",
            f":~ {self.body()}. [{self.cost()}]",
            f"#{self.one('minimize', 'maximise')} "
            f"{{ {self.some(lambda: self.cost() + self.condition(), ';')} }}.",
            "#theory t { &a/1 : u, { <=, = }, u, head; u { - : 2, unary; + : 1, binary, left }; v { } }.")

    def statement(self) -> str:
        return self.one(self.directive, lambda: self.head() + " .", lambda: f":- {self.body()} .",
                        lambda: f"{self.head()} :- {self.body()} .")

    def program(self) -> str:
        text = self.some(self.statement, "", 1)
        if self.dice.random() < 0.1:
            place = self.dice.randrange(len(text))
            return text[:place] + self.one("", *"(),;:.|-{") + text[place + 1:]
        return text
