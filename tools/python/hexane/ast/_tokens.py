"""Cuts a text into tokens, and is the cursor over them that the parser moves."""
import re
from typing import NoReturn

from .._native import Error
from ._kinds import ASTType, CommentType, Location, Position
from ._node import AST, node_of

IDENTIFIER = r"[_']*[a-z][A-Za-z0-9_']*"
VARIABLE = r"[_']*[A-Z][A-Za-z0-9_']*|_"
THEORY_OPERATOR = r"[/!<=>+\-*\\?&@|:;~^.]+"

# The kind of a token is the name of its group, or for `mark` and `not` its text.
_TOKEN = re.compile(rf"""[ \t\r]*(?:
    (?P<identifier>{IDENTIFIER}) | (?P<variable>{VARIABLE})
  | (?P<number>0x[0-9A-Fa-f]+ | 0o[0-7]+ | 0b[01]+ | 0 | [1-9][0-9]*)
  | (?P<newline>\n) | (?P<block>%\*) | (?P<comment>(?:%|\#!)[^\n]*)
  | (?P<string>"(?:[^\\"\n]|\\["\\ntr])*")
  | (?P<script>\#script\s*\(\s*{IDENTIFIER}\s*\).*?\#end)
  | (?P<mark>:- | :~ | \.\. | \*\* | [<>!=]= | <> | \#sum\+ | \#[A-Za-z0-9_]* | [^ \t\r]))""", re.X | re.S)
_IN_BLOCK = re.compile(r"%\*|\*%|%[^\n]*")
_OPERATOR = re.compile(THEORY_OPERATOR)
_new = tuple.__new__


def decoded(text: str) -> str:
    """The scanner has one character for each byte, since columns count bytes."""
    return text if text.isascii() else text.encode("latin-1").decode(errors="surrogateescape")


class Tokens:
    def __init__(self, name: str, data: bytes) -> None:
        self._name = name
        self._source = data.decode("latin-1")
        self._line, self._line_start, self._offset = 1, 0, 0
        self._next = _TOKEN.finditer(self._source).__next__
        # Those that the scanner has passed, and that nobody has taken yet.
        self.comments: list[AST] = []
        self.kind = self.text = ""
        # `begin` is that of the current token, and `end` that of the one before.
        self.begin = self.end = self._token_end = Position(name, 1, 1)
        self.advance()

    def advance(self) -> str:
        """Returns the text of the token that it leaves."""
        left, self.end = self.text, self._token_end
        while True:
            try:
                match = self._next()
            except StopIteration:
                self.kind, self.text = "end", ""
                self.begin = self._position(len(self._source))
                return left
            kind = match.lastgroup or ""
            start, stop = match.span(kind)
            if kind == "newline":
                self._line, self._line_start = self._line + 1, stop
            elif kind == "comment" or kind == "block":
                self._pass_comment(start, stop if kind == "comment" else self._end_of_block(start))
            else:
                break
        self.text = text = self._source[start:stop]
        self.kind = text if kind == "mark" or text == "not" else kind
        self._offset = start
        self.begin = _new(Position, (self._name, self._line, start - self._line_start + 1))
        if kind == "script":
            self._pass_lines(start, stop)
        self._token_end = _new(Position, (self._name, self._line, stop - self._line_start + 1))
        return left

    def accept(self, kind: str) -> bool:
        if self.kind != kind:
            return False
        self.advance()
        return True

    def expect(self, kind: str) -> str:
        if self.kind != kind:
            self.fail(f"'{kind}'" if not kind.isalpha() else "a name" if kind == "identifier"
                      else f"a {kind}")
        return self.advance()

    def since(self, begin: Position) -> Location:
        return _new(Location, (begin, self.end))

    def theory_operator(self) -> str:
        """The longest one that starts at the current token, or the empty text. It does not advance."""
        match = _OPERATOR.match(self._source, self._offset) if self.kind != "end" else None
        if match is None or match[0] in (".", ":", ";", ":-"):
            return "not" if self.kind == "not" else ""
        return match[0]

    def take_theory_operator(self) -> str:
        operator = self.theory_operator()
        if not operator:
            self.fail("an operator")
        stop = self._offset + len(operator)
        self._token_end = self._position(stop)
        self._next = _TOKEN.finditer(self._source, stop).__next__
        self.advance()
        return operator

    def fail(self, expected: str) -> NoReturn:
        found = "the end of the text" if self.kind == "end" else repr(decoded(self.text)[:40])
        self.refuse(self.begin, f"syntax error, expected {expected}, but found {found}")

    def refuse(self, place: Position, message: str) -> NoReturn:
        raise Error(f"{place.filename}:{place.line}:{place.column}: error: {message}")

    def _position(self, offset: int) -> Position:
        return Position(self._name, self._line, offset - self._line_start + 1)

    def _pass_lines(self, start: int, stop: int) -> None:
        if lines := self._source.count("\n", start, stop):
            self._line, self._line_start = self._line + lines, self._source.rindex("\n", start, stop) + 1

    def _end_of_block(self, start: int) -> int:
        depth = 0
        for mark in _IN_BLOCK.finditer(self._source, start):
            depth += {"%*": 1, "*%": -1}.get(mark[0], 0)
            if depth == 0:
                self._next = _TOKEN.finditer(self._source, mark.end()).__next__
                return mark.end()
        self.refuse(self._position(start), "syntax error, this comment has no '*%' at its end")

    def _pass_comment(self, start: int, stop: int) -> None:
        begin, text = self._position(start), self._source[start:stop]
        self._pass_lines(start, stop)
        kind = CommentType.Block if text.startswith("%*") else CommentType.Line
        self.comments.append(node_of({
            "ast_type": ASTType.Comment, "location": Location(begin, self._position(stop)),
            "value": text.encode("latin-1").decode(errors="replace"), "comment_type": kind.value}))
