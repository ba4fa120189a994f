"""Reads rules and directives."""
import re
from typing import Callable, Iterator, NamedTuple, Optional, Union

from .. import _native
from . import _kinds
from ._kinds import ASTType as T, Location, Position
from ._node import AST, ASTSequence, build, node_of
from ._rule_parser import RuleParser, literal_of, symbolic_atom
from ._term_parser import symbolic_term
from ._tokens import IDENTIFIER, decoded

_SIGNATURE_AHEAD = re.compile(rf"-?\s*{IDENTIFIER}\s*/\s*(?:0x[0-9A-Fa-f]+|0[ob][0-7]+|[0-9]+)\s*\.(?!\.)")


class Include(NamedTuple):
    place: Position
    path: str


class StatementParser(RuleParser):
    def statements(self) -> Iterator[Union[AST, Include]]:
        """A comment comes before the statement that it stands in."""
        while self.kind != "end":
            yield from self._comments(self.begin)
            begin = self.begin
            read = _DIRECTIVES.get(self.kind)
            try:
                statements = read(self, begin, self.advance()) if read else [self._rule(begin)]
            except RecursionError:
                self.refuse(begin, "the terms of this statement are nested too deeply")
            yield from self._comments(self.end) if read is not StatementParser._optimise else []
            yield from statements
        yield from self._comments(self.begin)

    def _comments(self, limit: Position) -> list[AST]:
        passed = [one for one in self.comments if one.location.begin < limit] if self.comments else []
        del self.comments[:len(passed)]
        return passed

    def _ended(self, begin: Position, mark: str = ".") -> Location:
        self.expect(mark)
        return self.since(begin)

    def _rule(self, begin: Position) -> AST:
        head = None if self.kind == ":-" else self.head()
        body = self.body() if self.accept(":-") else []
        location = self._ended(begin)
        return node_of({"ast_type": T.Rule, "location": location,
                        "head": head or literal_of(location, 0, build(T.BooleanConstant, 0)),
                        "body": ASTSequence(body)})

    def _directive_body(self) -> list[AST]:
        body = self.body() if self.accept(":") else []
        self.expect(".")
        return body

    def _directive_atom(self) -> AST:
        begin, is_negated = self.begin, self.accept("-")
        name, lists = self.expect("identifier"), self.argument_lists()
        return symbolic_atom(self.since(begin), is_negated, name, lists)

    def _signature(self, kind: T, begin: Position) -> AST:
        is_positive, name = not self.accept("-"), self.expect("identifier")
        self.expect("/")
        arity = self.number()
        return build(kind, self._ended(begin), name, arity, is_positive)

    def _cost(self, is_gain: bool = False) -> tuple[AST, AST, list[AST]]:
        begin, weight = self.begin, self.term()
        priority = self.term() if self.accept("@") else symbolic_term(self.since(begin), _native.Number(0))
        weight = build(T.UnaryOperation, self.since(begin), 0, weight) if is_gain else weight
        return weight, priority, self.separated(self.term, ",") if self.accept(",") else []

    def _weak_constraint(self, begin: Position, _: str) -> list[AST]:
        body = self.body()
        self.expect(".")
        self.expect("[")
        cost = self._cost()
        return [build(T.Minimize, self._ended(begin, "]"), *cost, body)]

    def _optimise(self, _: Position, word: str) -> list[AST]:
        first: list[Position] = []
        statements: list[AST] = []

        def element() -> AST:
            first.append(self.begin)
            cost, condition = self._cost(word.startswith("#max")), self.condition()
            statements.extend(
                [*self._comments(self.begin), build(T.Minimize, self.since(first[0]), *cost, condition)])
            return statements[-1]

        self.elements(element)
        self.expect(".")
        return statements

    def _show(self, begin: Position, _: str) -> list[AST]:
        if self.kind == ".":
            return [build(T.ShowSignature, self._ended(begin), "", 0, True)]
        if _SIGNATURE_AHEAD.match(self._source, self._offset):
            return [self._signature(T.ShowSignature, begin)]
        term = self.term()
        if (has_body := self.accept(":")) and self.kind == ".":
            self.fail("a literal")
        body = self.body() if has_body else []
        self.expect(".")
        return [build(T.ShowTerm, self.since(begin), term, body)]

    def _project(self, begin: Position, _: str) -> list[AST]:
        if _SIGNATURE_AHEAD.match(self._source, self._offset):
            return [self._signature(T.ProjectSignature, begin)]
        atom, body = self._directive_atom(), self._directive_body()
        return [build(T.ProjectAtom, self.since(begin), atom, body)]

    def _word(self, *words: str) -> int:
        if self.kind != "identifier" or self.text not in words:
            self.fail(" or ".join(f"'{word}'" for word in words))
        return words.index(self.advance())

    def _constant(self, begin: Position, _: str) -> list[AST]:
        name = self.expect("identifier")
        self.expect("=")
        self.in_constant = True
        value_begin, value, is_default = self.begin, self.term(), 1
        self.in_constant = False
        if not _is_constant(value):
            self.refuse(value_begin, "syntax error, a constant can have no variable, pool or interval")
        self.expect(".")
        if self.accept("["):
            is_default = self._word("override", "default")
            self.expect("]")
        return [build(T.Definition, self.since(begin), name, value, is_default)]

    def _external(self, begin: Position, _: str) -> list[AST]:
        atom, body = self._directive_atom(), self._directive_body()
        value = symbolic_term(self.since(begin), _native.Function("false"))
        if self.accept("["):
            value = self.term()
            self.expect("]")
        return [build(T.External, self.since(begin), atom, body, value)]

    def _edge(self, begin: Position, _: str) -> list[AST]:
        pairs: list[tuple[AST, AST]] = []
        while self.accept(";") if pairs else self.expect("("):
            source, _, target = self.term(), self.expect(","), self.term()
            pairs.append((source, target))
        self.expect(")")
        body = self._directive_body()
        return [build(T.Edge, self.since(begin), *pair, body) for pair in pairs]

    def _heuristic(self, begin: Position, _: str) -> list[AST]:
        atom, body, _ = self._directive_atom(), self._directive_body(), self.expect("[")
        bias, priority = self.term(), self.term() if self.accept("@") else None
        self.expect(",")
        modifier, location = self.term(), self._ended(begin, "]")
        priority = priority or symbolic_term(location, _native.Number(0))
        return [build(T.Heuristic, location, atom, body, bias, priority, modifier)]

    def _program(self, begin: Position, _: str) -> list[AST]:
        def parameter() -> AST:
            start, name = self.begin, self.expect("identifier")
            return build(T.Id, self.since(start), name)

        name, parameters = self.expect("identifier"), []
        if self.accept("("):
            parameters = [] if self.kind == ")" else self.separated(parameter, ",")
            self.expect(")")
        return [build(T.Program, self._ended(begin), name, parameters)]

    def _script(self, begin: Position, text: str) -> list[AST]:
        header, _, code = text.removesuffix("#end").partition(")")
        return [build(T.Script, self._ended(begin), header.partition("(")[2].strip(), decoded(code))]

    def _include(self, begin: Position, _: str) -> list[Include]:
        includes = []
        if self.accept("<"):
            self._word("incmode")
            self.expect(">")
        else:
            includes.append(Include(begin, self.string()))
        self.expect(".")
        return includes

    def _theory(self, begin: Position, _: str) -> list[AST]:
        name = self.expect("identifier")
        entries = self.elements(lambda: self._atom_definition() if self.kind == "&"
                                else self._term_definition())
        terms = [one for one in entries if one.ast_type is T.TheoryTermDefinition]
        atoms = [one for one in entries if one.ast_type is T.TheoryAtomDefinition]
        return [build(T.TheoryDefinition, self._ended(begin), name, terms, atoms)]

    def _term_definition(self) -> AST:
        begin, name, operators = self.begin, self.expect(
            "identifier"), self.elements(self._operator_definition)
        return build(T.TheoryTermDefinition, self.since(begin), name, operators)

    def _operator_definition(self) -> AST:
        begin, name, _ = self.begin, self.take_theory_operator(), self.expect(":")
        priority, _, kind = self.number(), self.expect(","), self._word("unary", "binary")
        if kind:
            self.expect(",")
            kind += self._word("left", "right")
        return build(T.TheoryOperatorDefinition, self.since(begin), name, priority, kind)

    def _atom_definition(self) -> AST:
        begin, _, name, _ = self.begin, self.advance(), self.expect("identifier"), self.expect("/")
        arity, _, term, _ = self.number(), self.expect(":"), self.expect("identifier"), self.expect(",")
        guard: Optional[AST] = None
        if self.accept("{"):
            operators = [] if self.kind == "}" else [self.take_theory_operator()]
            while self.accept(","):
                operators.append(self.take_theory_operator())
            _, _, right, _ = self.expect("}"), self.expect(","), self.expect("identifier"), self.expect(",")
            guard = build(T.TheoryGuardDefinition, operators, right)
        kind = self._word(*_kinds.THEORY_ATOM_TYPES)
        return build(T.TheoryAtomDefinition, self.since(begin), kind, name, arity, term, guard)


def _is_constant(term: Union[AST, list[AST]]) -> bool:
    if isinstance(term, list):
        return all(map(_is_constant, term))
    return term.ast_type not in (T.Variable, T.Pool, T.Interval) and all(
        _is_constant(getattr(term, key)) for key in term.child_keys)


_P = StatementParser
# Each gets the position and the text of its first token, which has been read.
_DIRECTIVES: dict[str, Callable[[_P, Position, str], Union[list[AST], list[Include]]]] = {
    ":~": _P._weak_constraint, "#show": _P._show, "#project": _P._project, "#const": _P._constant,
    "#external": _P._external, "#edge": _P._edge, "#heuristic": _P._heuristic, "#program": _P._program,
    "script": _P._script, "#include": _P._include, "#theory": _P._theory,
    "#defined": lambda parser, begin, _: [parser._signature(T.Defined, begin)],
    **dict.fromkeys(["#minimize", "#minimise", "#maximize", "#maximise"], _P._optimise)}
