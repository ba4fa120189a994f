"""Numbers the terms, elements and atoms of theories, as aspif does."""
from typing import Any, Callable, NamedTuple, Optional, Sequence, TypeVar, Union

from ._native import Engine, Function, Symbol
from .core import SymbolType
from .symbolic_atoms import SymbolicAtoms

# A number, a name, or the number of a name with those of its arguments. Brackets are -1, -2 and -3 there.
Term = Union[int, str, tuple[int, tuple[int, ...]]]
_Item = TypeVar("_Item")
_BRACKETS = {"": -1, "{}": -2, "[]": -3}


class Element(NamedTuple):
    terms: tuple[int, ...]
    condition: tuple[int, ...]
    literal: int


class Atom(NamedTuple):
    literal: int
    name: int
    elements: tuple[int, ...]
    # The terms of its operator and its right side.
    guard: Optional[tuple[int, int]]


class TheoryTable:
    """It lasts for one step."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self.terms: list[Term] = []
        self.elements: list[Element] = []
        self.atoms: list[Atom] = []
        # The atom that a backend has made for each condition of several literals.
        self.conjunctions: dict[tuple[int, ...], int] = {}
        self._numbers: dict[object, int] = {}
        self._told: set[tuple[str, int]] = set()
        self._names: dict[int, Symbol] = {}

    def _number(self, items: list[_Item], item: _Item) -> int:
        number = self._numbers.setdefault(item, len(items))
        if number == len(items):
            items.append(item)
        return number

    def term(self, term: Term) -> int:
        return self._number(self.terms, term)

    def element(self, element: Element) -> int:
        return self._number(self.elements, element)

    def atom(self, atom: Atom, make_literal: Callable[[], int]) -> int:
        """Returns its literal, which is that of an equal atom if there is one."""
        number = self._numbers.get(key := ("atom", *atom[1:]))
        if number is None:
            self.atoms.append(atom._replace(literal=make_literal()))
            number = self._numbers[key] = len(self.atoms) - 1
        return self.atoms[number].literal

    def term_of(self, symbol: Symbol) -> int:
        kind = symbol.type
        if kind is not SymbolType.Function:
            if kind is SymbolType.Number and symbol.number < 0:
                return self._negation(self.term(-symbol.number))
            return self.term(symbol.number if kind is SymbolType.Number else str(symbol))
        if symbol.negative:
            return self._negation(self.term_of(Function(symbol.name, symbol.arguments)))
        arguments = tuple(map(self.term_of, symbol.arguments))
        if symbol.name in _BRACKETS:
            return self.term((_BRACKETS[symbol.name], arguments))
        return self.term((self.term(symbol.name), arguments) if arguments else symbol.name)

    def _negation(self, term: int) -> int:
        return self.term((self.term("-"), (term,)))

    def atom_of(self, literal: int, name: Symbol, elements: Sequence[Any], guard: Any) -> Atom:
        """Takes the parts that the engine gives."""
        term = self.term_of(name)
        members = tuple(self.element(Element(tuple(map(self.term_of, terms)), tuple(condition), whole))
                        for terms, condition, whole in elements)
        return Atom(literal, term, members, guard and (self.term(guard[0]), self.term_of(guard[1])))

    def fetch(self) -> None:
        """Takes in what has been grounded since the last call."""
        self.atoms += [self.atom_of(*parts) for parts in self._engine.new_theory_atoms(True)]

    def text_of_literal(self, literal: int) -> str:
        if abs(literal) not in self._names:
            self._names = {atom.literal: atom.symbol
                           for atom in SymbolicAtoms(self._engine) if not atom.is_fact}
        return "not " * (literal < 0) + str(self._names.get(abs(literal), f"#aux({abs(literal)})"))

    def describe(self, atom: Atom, tell: Callable[..., None]) -> None:
        """Calls an observer's methods for the atom, and first for those of its parts that are new."""
        def is_new(kind: str, number: int) -> bool:
            size = len(self._told)
            self._told.add((kind, number))
            return len(self._told) > size

        def describe_terms(*numbers: int) -> None:
            for number in (one for one in numbers if one >= 0 and is_new("term", one)):
                term = self.terms[number]
                if isinstance(term, tuple):
                    describe_terms(*term[1], term[0])
                    tell("theory_term_compound", number, term[0], list(term[1]))
                else:
                    tell("theory_term_number" if isinstance(term, int)
                         else "theory_term_string", number, term)

        describe_terms(atom.name)
        for number in (one for one in atom.elements if is_new("element", one)):
            element = self.elements[number]
            describe_terms(*element.terms)
            tell("theory_element", number, list(element.terms), list(element.condition))
        describe_terms(*atom.guard or ())
        tell("theory_atom_with_guard" if atom.guard else "theory_atom", atom.literal, atom.name,
             list(atom.elements), *atom.guard or ())
