"""Reads literals, aggregates and theory atoms, and the heads and bodies that they form."""
from typing import Callable, Optional

from . import _kinds
from ._kinds import ASTType as T, Location, Position
from ._node import AST, build, node_of
from ._term_parser import TERM_STARTS, TermParser, function, pooled

_COMPARISONS = {**{text: number for number, text in enumerate(_kinds.COMPARISONS)}, "==": 5, "<>": 4}
_AGGREGATE_STARTS = frozenset(["{", *_kinds.AGGREGATE_FUNCTIONS])
_AFTER_A_TERM = frozenset([*_COMPARISONS, *_AGGREGATE_STARTS, *_kinds.BINARY_OPERATORS, ".."])
_LITERAL_STARTS = TERM_STARTS | {"not", "#true", "#false"}
_LESS_EQUAL = _kinds.ComparisonOperator.LessEqual
_LITERAL, _SYMBOLIC_ATOM = T.Literal, T.SymbolicAtom
_PLAIN_ATOMS = (T.SymbolicAtom, T.Comparison, T.BooleanConstant)

# Reads an aggregate, given where it begins and its left guard.
_ReadAggregate = Callable[[Position, Optional[AST]], AST]


def literal_of(location: Location, sign: int, atom: AST) -> AST:
    if sign and atom.ast_type is T.BooleanConstant:
        sign, atom = 0, atom.update(value=atom.value ^ (sign == 1))
    return node_of({"ast_type": _LITERAL, "location": location, "sign": sign, "atom": atom})


def symbolic_atom(location: Location, is_negated: bool, name: str, lists: Optional[list[list[AST]]]) -> AST:
    term = pooled(location, [function(location, name, one) for one in lists or [[]]])
    if is_negated:
        term = build(T.UnaryOperation, location, 0, term)
    return node_of({"ast_type": _SYMBOLIC_ATOM, "symbol": term})


class RuleParser(TermParser):
    def _sign(self) -> int:
        return 0 if self.kind != "not" else self.accept("not") + self.accept("not")

    def _atom(self, read_aggregate: Optional[_ReadAggregate] = None) -> AST:
        """What may follow the `not`s of a literal."""
        kind, begin = self.kind, self.begin
        if kind == "#true" or kind == "#false":
            return build(T.BooleanConstant, self.advance() == "#true")
        if read_aggregate and kind in _AGGREGATE_STARTS:
            return read_aggregate(begin, None)
        if kind not in TERM_STARTS:
            self.fail("a literal")
        is_negated = self.accept("-")
        if self.kind == "identifier":
            name_begin, name, lists = self.begin, self.advance(), self.argument_lists()
            if self.kind not in _AFTER_A_TERM:
                return symbolic_atom(self.since(begin), is_negated, name, lists)
            term = self.named(name_begin, name, lists)
        else:
            term = self._operand()
        term = self.rest_of_term(build(T.UnaryOperation, self.since(begin), 0, term) if is_negated
                                 else term, begin)
        guards: list[AST] = []
        while True:
            comparison = _COMPARISONS[self.advance()] if self.kind in _COMPARISONS else None
            if read_aggregate and not guards and self.kind in _AGGREGATE_STARTS:
                return read_aggregate(begin,
                                      build(T.Guard, _LESS_EQUAL if comparison is None else comparison, term))
            if comparison is None:
                break
            guards.append(build(T.Guard, comparison, self.term()))
        if not guards:
            self.fail("a comparison")
        return build(T.Comparison, term, guards)

    def _literal(self) -> AST:
        begin, sign, atom = self.begin, self._sign(), self._atom()
        return literal_of(self.since(begin), sign, atom)

    def condition(self) -> list[AST]:
        """The literals after a colon, if there is one."""
        has_literals = self.accept(":") and self.kind in _LITERAL_STARTS
        return self.separated(self._literal, ",") if has_literals else []

    def _conditional(self, literal: Optional[AST] = None) -> AST:
        literal = literal or self._literal()
        return build(T.ConditionalLiteral, literal.location, literal, self.condition())

    def elements(self, read: Callable[[], AST]) -> list[AST]:
        self.expect("{")
        elements = [] if self.kind == "}" else self.separated(read, ";")
        self.expect("}")
        return elements

    def _aggregate(self, begin: Position, left: Optional[AST], kind: T, read: Callable[[], AST]) -> AST:
        name = None if self.kind == "{" else _kinds.AGGREGATE_FUNCTIONS.index(self.advance())
        elements = self.elements(self._conditional) if name is None else self.elements(read)
        right = None
        if self.kind in _COMPARISONS or self.kind in TERM_STARTS:
            comparison = _COMPARISONS[self.advance()] if self.kind in _COMPARISONS else _LESS_EQUAL
            right = build(T.Guard, comparison, self.term())
        if right and not left:
            left, right = right.update(comparison=_kinds.MIRRORED[right.comparison]), None
        if name is None:
            return build(T.Aggregate, self.since(begin), left, elements, right)
        return build(kind, self.since(begin), left, name, elements, right)

    def _body_aggregate(self, begin: Position, left: Optional[AST]) -> AST:
        def element() -> AST:
            if self.kind != ":" and self.kind not in TERM_STARTS:
                self.fail("a term")
            return build(T.BodyAggregateElement, self.terms(), self.condition())

        return self._aggregate(begin, left, T.BodyAggregate, element)

    def _head_aggregate(self, begin: Position, left: Optional[AST]) -> AST:
        def element() -> AST:
            terms = self.terms()
            self.expect(":")
            return build(T.HeadAggregateElement, terms, self._conditional())

        return self._aggregate(begin, left, T.HeadAggregate, element)

    def _theory_element(self) -> AST:
        has_terms = self.kind != ":" or self.theory_operator()
        terms = self.separated(self.theory_term, ",") if has_terms else []
        return build(T.TheoryAtomElement, terms, self.condition())

    def _theory_atom(self) -> AST:
        self.advance()
        begin, name, lists = self.begin, self.expect("identifier"), self.argument_lists()
        location = self.since(begin)
        term = pooled(location, [function(location, name, one) for one in lists or [[]]])
        if self.kind == "[":
            self.refuse(begin, "clingo's tree has no node for an external atom; add this rule as text")
        if self.kind != "{":
            return build(T.TheoryAtom, location, term, [], None)
        elements = self.elements(self._theory_element)
        has_guard = self.theory_operator()
        guard = build(T.TheoryGuard, self.take_theory_operator(), self.theory_term()) if has_guard else None
        return build(T.TheoryAtom, location, term, elements, guard)

    def head(self) -> AST:
        if self.kind == "&":
            return self._theory_atom()
        begin, sign = self.begin, self._sign()
        atom = self._atom(None if sign else self._head_aggregate)
        if atom.ast_type not in _PLAIN_ATOMS:
            return atom
        literal = literal_of(self.since(begin), sign, atom)
        if self.kind not in (":", ";", "|", ","):
            return literal
        elements = [self._conditional(literal)]
        while self.kind == ";" or (self.kind in ("|", ",") and (
                elements[-1].condition or self.end == elements[-1].location.end)):
            self.advance()
            elements.append(self._conditional())
        return build(T.Disjunction, self.since(begin), elements)

    def _body_literal(self) -> AST:
        begin, sign = self.begin, self._sign()
        start = self.begin
        atom = self._theory_atom() if self.kind == "&" else self._atom(self._body_aggregate)
        if atom.ast_type not in _PLAIN_ATOMS:
            # In clingo, these begin after their `not`s, and end with the first of them.
            location = Location(start, begin._replace(column=begin.column + len("not")) if sign else self.end)
            return literal_of(location, sign, atom if atom.ast_type is T.TheoryAtom
                              else atom.update(location=location))
        literal = literal_of(self.since(begin), sign, atom)
        if self.kind == ":":
            condition = self.condition()
            if self.kind == ",":
                self.fail("';' or '.'")
            return build(T.ConditionalLiteral, self.since(begin), literal, condition)
        return literal

    def body(self) -> list[AST]:
        """It stops at the full stop."""
        literals = [] if self.kind == "." else [self._body_literal()]
        while self.kind == "," or self.kind == ";":
            self.advance()
            literals.append(self._body_literal())
        return literals
