"""Reads terms, and the terms of theory atoms. The nodes that every rule has are made without checks."""
import re
from typing import Callable, Optional

from .. import _native
from . import _kinds
from ._kinds import ASTType as T, Location, Position
from ._node import AST, ASTSequence, build, node_of
from ._tokens import Tokens, decoded

_LEVELS = ("..", "^", "?", "&", "+ -", "* / \\", "**")
_PRECEDENCE = {operator: level for level, names in enumerate(_LEVELS) for operator in names.split()}
_EXTREMES = {"#inf": _native.Infimum, "#infimum": _native.Infimum, "#sup": _native.Supremum,
             "#supremum": _native.Supremum}
TERM_STARTS = frozenset(["identifier", "variable", "number", "string", "(", "-", "~", "|", "@", *_EXTREMES])
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r"}
_SYMBOLIC_TERM, _FUNCTION, _VARIABLE = T.SymbolicTerm, T.Function, T.Variable


def symbolic_term(location: Location, symbol: _native.Symbol) -> AST:
    return node_of({"ast_type": _SYMBOLIC_TERM, "location": location, "symbol": symbol})


def function(location: Location, name: str, arguments: list[AST], external: int = 0) -> AST:
    return node_of({"ast_type": _FUNCTION, "location": location, "name": name,
                    "arguments": ASTSequence(arguments), "external": external})


def pooled(location: Location, members: list[AST]) -> AST:
    return members[0] if len(members) == 1 else build(T.Pool, location, members)


class TermParser(Tokens):
    # Only in the value of a `#const` does the location of a tuple have its parentheses.
    in_constant = False

    def separated(self, read: Callable[[], AST], separator: str) -> list[AST]:
        items = [read()]
        while self.kind == separator:
            self.advance()
            items.append(read())
        return items

    def term(self, lowest: int = 0) -> AST:
        begin = self.begin
        left = self._operand()
        return self.rest_of_term(left, begin, lowest) if self.kind in _PRECEDENCE else left

    def rest_of_term(self, left: AST, begin: Position, lowest: int = 0) -> AST:
        while (level := _PRECEDENCE.get(self.kind, -1)) >= lowest:
            operator = self.advance()
            right = self.term(level if operator == "**" else level + 1)
            if operator == "..":
                left = build(T.Interval, self.since(begin), left, right)
            else:
                left = build(T.BinaryOperation, self.since(begin), _kinds.BINARY_OPERATORS.index(operator),
                             left, right)
        return left

    def terms(self) -> list[AST]:
        return self.separated(self.term, ",") if self.kind in TERM_STARTS else []

    def argument_lists(self) -> Optional[list[list[AST]]]:
        """The alternatives between the parentheses after a name, or None if there are no parentheses."""
        if not self.accept("("):
            return None
        lists = [self.terms()]
        while self.accept(";"):
            lists.append(self.terms())
        self.expect(")")
        return lists

    def named(self, begin: Position, name: str, lists: Optional[list[list[AST]]], external: int = 0) -> AST:
        location = self.since(begin)
        if lists is None and not external:
            return symbolic_term(location, _native.Function(name))
        return pooled(location, [function(location, name, one, external) for one in lists or [[]]])

    def _operand(self) -> AST:
        kind, begin = self.kind, self.begin
        if kind == "identifier":
            return self.named(begin, self.advance(), self.argument_lists())
        if kind not in TERM_STARTS:
            self.fail("a term")
        if kind == "(":
            self.advance()
            members = self.separated(lambda: self._tuple(begin), ";")
            self.expect(")")
            return pooled(self.since(begin), members)
        if kind == "@":
            self.advance()
            return self.named(begin, self.expect("identifier"), self.argument_lists(), 1)
        if kind not in _kinds.UNARY_OPERATORS:
            return self._leaf()
        operator = _kinds.UNARY_OPERATORS.index(self.advance())
        members = self.separated(self.term, ";") if kind == "|" else [self._operand()]
        if kind == "|":
            self.expect("|")
        location = self.since(begin)
        return build(T.UnaryOperation, location, operator, pooled(location, members))

    def _tuple(self, opening: Position) -> AST:
        begin = self.begin if self.kind in TERM_STARTS or self.kind == "," else self.end
        members: list[AST] = []
        has_comma = self.accept(",")
        while self.kind in TERM_STARTS and (members or not has_comma):
            members.append(self.term())
            if not (has_comma := self.accept(",")):
                break
        if len(members) == 1 and not has_comma:
            return members[0]
        return function(Location(opening, self._token_end) if self.in_constant
                        else self.since(begin), "", members)

    def number(self) -> int:
        begin = self.begin
        text = self.expect("number")
        if len(text) > 70 or (number := int(text, 0)) >> 63:
            self.refuse(begin, "this number does not fit into 64 bits")
        return number

    def string(self) -> str:
        return re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]),
                      decoded(self.expect("string")[1:-1]))

    def _leaf(self) -> AST:
        kind, begin = self.kind, self.begin
        if kind == "variable":
            name = self.advance()
            return node_of({"ast_type": _VARIABLE, "location": self.since(begin), "name": name})
        if kind == "number":
            symbol = _native.Number(self.number())
        elif kind == "string":
            try:
                symbol = _native.String(self.string())
            except (UnicodeError, TypeError):
                self.refuse(begin, "this string is not in UTF-8")
        elif kind in _EXTREMES:
            symbol = _EXTREMES[self.advance()]
        else:
            self.fail("a term")
        return symbolic_term(self.since(begin), symbol)

    def theory_term(self, opening: Optional[Position] = None) -> AST:
        """If it stands alone in parentheses, these belong to its location."""
        begin = self.begin
        parts: list[tuple[list[str], AST]] = []
        while not parts or self.theory_operator():
            operators = []
            while self.theory_operator():
                operators.append(self.take_theory_operator())
            parts.append((operators, self._theory_operand()))
        if len(parts) == 1 and not parts[0][0]:
            return parts[0][1]
        elements = [build(T.TheoryUnparsedTermElement, *part) for part in parts]
        location = Location(opening, self._token_end) if opening and self.kind == ")" else self.since(begin)
        return build(T.TheoryUnparsedTerm, location, elements)

    def _theory_terms(self, closing: str) -> list[AST]:
        terms = [] if self.kind == closing else self.separated(self.theory_term, ",")
        self.expect(closing)
        return terms

    def _theory_operand(self) -> AST:
        kind, begin = self.kind, self.begin
        if kind == "identifier":
            name = self.advance()
            if not self.accept("("):
                return symbolic_term(self.since(begin), _native.Function(name))
            arguments = self._theory_terms(")")
            return build(T.TheoryFunction, self.since(begin), name, arguments)
        if kind not in ("(", "{", "["):
            return self._leaf()
        self.advance()
        sequence_type = "({[".index(kind)
        if kind == "(" and self.kind != ")":
            terms = [self.theory_term(begin)]
            if self.accept(")"):
                return terms[0]
            self.expect(",")
            terms += self._theory_terms(")")
        else:
            terms = self._theory_terms(_kinds.THEORY_BRACKETS[sequence_type][1])
        return build(T.TheorySequence, self.since(begin), sequence_type, terms)
