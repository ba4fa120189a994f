"""Ground rules without any text: a backend adds them, and an observer hears of them."""
import abc
import operator
from typing import Iterable, Optional, Sequence

from . import _native
from ._native import Engine, Symbol
from ._observers import Observers
from ._theory_table import Atom, Element
from .core import HeuristicType, OrderedEnum, TruthValue

__all__ = ["Backend", "HeuristicType", "Observer", "TheorySequenceType", "TruthValue"]

# A higher number that `add_atom` has not given is taken for a mistake, as all atoms below it would be made.
_HIGHEST_OWN_ATOM = 1_000_000


class TheorySequenceType(OrderedEnum):
    Tuple = 0
    Set = 1
    List = 2


class Observer(abc.ABC):
    """Define the methods that you need. They are the statements of aspif. A literal is an atom's number, or
    its negative for `not`."""

    def init_program(self, incremental: bool) -> None:
        """Comes first."""

    def begin_step(self) -> None:
        """Comes before the statements of each step."""

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        """The head is a choice, or else a disjunction."""

    def weight_rule(self, choice: bool, head: Sequence[int], lower_bound: int,
                    body: Sequence[tuple[int, int]]) -> None:
        """The body holds if the weights of its true literals reach the bound."""

    def minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        """Each true literal adds its weight to the costs."""

    def project(self, atoms: Sequence[int]) -> None:
        """The atoms of `#project`."""

    def output_atom(self, symbol: Symbol, atom: int) -> None:
        """A shown atom. The number is 0 for a fact."""

    def output_term(self, symbol: Symbol, condition: Sequence[int]) -> None:
        """A term that is shown if the condition holds."""

    def external(self, atom: int, value: TruthValue) -> None:
        """An `#external` atom is declared, or gets a value."""

    def assume(self, literals: Sequence[int]) -> None:
        """The assumptions of the next search."""

    def heuristic(self, atom: int, type_: HeuristicType, bias: int, priority: int,
                  condition: Sequence[int]) -> None:
        """An instance of `#heuristic`."""

    def acyc_edge(self, node_u: int, node_v: int, condition: Sequence[int]) -> None:
        """An instance of `#edge`."""

    def theory_term_number(self, term_id: int, number: int) -> None:
        """A term comes before all that uses it."""

    def theory_term_string(self, term_id: int, name: str) -> None:
        """A name, an operator or a string."""

    def theory_term_compound(self, term_id: int, name_id_or_type: int, arguments: Sequence[int]) -> None:
        """A function, or with -1, -2 or -3 a tuple, a set or a list."""

    def theory_element(self, element_id: int, terms: Sequence[int], condition: Sequence[int]) -> None:
        """An element comes before all that uses it."""

    def theory_atom(self, atom_id_or_zero: int, term_id: int, elements: Sequence[int]) -> None:
        """The atom is 0 for a directive."""

    def theory_atom_with_guard(self, atom_id_or_zero: int, term_id: int, elements: Sequence[int],
                               operator_id: int, right_hand_side_id: int) -> None:
        """The same with an operator and a right side."""

    def end_step(self) -> None:
        """Comes before each search."""


class Backend(_native.Backend):
    """Adds ground rules, inside a `with` statement. The functions for theories return numbers that are
    valid until the next search."""

    def __init__(self, engine: Engine, assumptions: list[int], observers: Observers) -> None:
        super().__init__(engine, assumptions)
        self._engine, self._observers = engine, observers

    def __enter__(self) -> "Backend":
        self._observers.tell_news()
        super().__enter__()
        return self

    def _known(self, kind: str, numbers: Iterable[int]) -> tuple[int, ...]:
        self._require([])
        count = len(getattr(self._observers.theory, kind + "s"))
        for number in (known := tuple(map(operator.index, numbers))):
            if not 0 <= number < count:
                raise ValueError(f"{number} is no theory {kind} of this step")
        return known

    def add_theory_term_number(self, number: int) -> int:
        self._require([])
        return self._observers.theory.term(operator.index(number) + 0)

    def add_theory_term_string(self, string: str) -> int:
        self._require([])
        return self._observers.theory.term("" + string)

    def add_theory_term_function(self, name: str, arguments: Sequence[int]) -> int:
        return self._observers.theory.term(
            (self.add_theory_term_string(name), self._known("term", arguments)))

    def add_theory_term_sequence(self, sequence_type: TheorySequenceType, arguments: Sequence[int]) -> int:
        brackets = -1 - TheorySequenceType(sequence_type.value).value
        return self._observers.theory.term((brackets, self._known("term", arguments)))

    def add_theory_term_symbol(self, symbol: Symbol) -> int:
        self._require([])
        return self._observers.theory.term_of(symbol)

    def add_theory_element(self, terms: Sequence[int], condition: Sequence[int]) -> int:
        self._require(literals := tuple(condition))
        theory, members = self._observers.theory, self._known("term", terms)
        whole = theory.conjunctions.get(literals, literals[0] if literals else 1)
        if len(literals) > 1 and literals not in theory.conjunctions:
            whole = theory.conjunctions[literals] = self.add_atom()
            _native.Backend.add_rule(self, [whole], literals)
        return theory.element(Element(members, literals, whole))

    def add_theory_atom(self, term_id: int, elements: Sequence[int],
                        atom_id_or_zero: Optional[int] = None) -> int:
        """Returns its atom, which is a new one unless it is given. Without a rule, that is free."""
        return self._add_theory_atom(term_id, elements, None, atom_id_or_zero)

    def add_theory_atom_with_guard(self, term_id: int, elements: Sequence[int], operator: str,
                                   right_hand_side_id: int, atom_id_or_zero: Optional[int] = None) -> int:
        guard = self.add_theory_term_string(operator), self._known("term", [right_hand_side_id])[0]
        return self._add_theory_atom(term_id, elements, guard, atom_id_or_zero)

    def _add_theory_atom(self, term: int, elements: Sequence[int], guard: Optional[tuple[int, int]],
                         given: Optional[int]) -> int:
        def make_literal() -> int:
            literal = self.add_atom() if given is None else given
            if literal not in (0, 1):
                _native.Backend.add_external(self, literal, TruthValue.Free)
            return literal

        atom = Atom(0, self._known("term", [term])[0], self._known("element", elements), guard)
        return self._observers.theory.atom(atom, make_literal)


class _ObservedBackend(Backend):
    """Observers get each statement as it was given, and not as the engine has simplified it."""

    def __exit__(self, *error: object) -> None:
        self._engine.skip_rules()
        super().__exit__(*error)
        self._observers.tell_news(only=("rule", "output_atom", "output_term"))

    def _made(self, numbers: Iterable[int]) -> list[int]:
        """Makes the atoms that are missing, so that a program with numbers of its own can be passed on."""
        literals = list(numbers)
        highest = max((abs(one) for one in literals if isinstance(one, int)), default=0)
        try:
            self._require([highest] if 0 < highest <= _HIGHEST_OWN_ATOM else [])
        except ValueError:
            while self.add_atom() < highest:
                pass
        return literals

    def _weighted(self, terms: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
        pairs = [(literal, weight) for literal, weight in terms]
        self._made(literal for literal, _ in pairs)
        return pairs

    def add_rule(self, head: Iterable[int], body: Iterable[int] = (), choice: bool = False) -> None:
        super().add_rule(head := self._made(head), body := self._made(body), choice)
        self._observers.pass_on("rule", bool(choice), head, body)

    def add_weight_rule(self, head: Iterable[int], lower: int, body: Sequence[tuple[int, int]],
                        choice: bool = False) -> None:
        super().add_weight_rule(head := self._made(head), lower, body := self._weighted(body), choice)
        self._observers.pass_on("weight_rule", bool(choice), head, lower, body)

    def add_minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        super().add_minimize(priority, literals := self._weighted(literals))
        self._observers.pass_on("minimize", priority, literals)

    def add_external(self, atom: int, value: TruthValue = TruthValue.False_) -> None:
        self._made([atom])
        super().add_external(atom, value)
        self._observers.pass_on("external", atom, value)

    def add_heuristic(self, atom: int, type_: HeuristicType, bias: int, priority: int,
                      condition: Iterable[int]) -> None:
        self._made([atom])
        super().add_heuristic(atom, type_, bias, priority, condition := self._made(condition))
        self._observers.pass_on("heuristic", atom, type_, bias, priority, condition)

    def add_acyc_edge(self, node_u: int, node_v: int, condition: Iterable[int]) -> None:
        super().add_acyc_edge(node_u, node_v, condition := self._made(condition))
        self._observers.pass_on("acyc_edge", node_u, node_v, condition)

    def add_project(self, atoms: Iterable[int]) -> None:
        super().add_project(atoms := self._made(atoms))
        self._observers.pass_on("project", atoms)

    def add_assume(self, literals: Iterable[int]) -> None:
        super().add_assume(literals := self._made(literals))
        self._observers.pass_on("assume", literals)
