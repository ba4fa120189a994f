"""A program that is grounded and solved, as often as needed."""
import contextlib
import os
import time
import typing
from typing import Any, Callable, Iterable, Iterator, NoReturn, Optional, Sequence, Union, overload

from . import _absent, script
from ._callbacks import Callbacks
from ._native import Backend, Cancellation, Engine, Error, Model, Symbol
from ._statistics import NO_RESULT, statistics_of
from .configuration import Configuration
from .core import Logger
from .explanation import Explanation, Trace
from .solving import Literal, OnModel, SolveHandle, SolveResult
from .symbolic_atoms import SymbolicAtoms
from .verdict import Sources, Verdict, _named_texts

__all__ = ["Control"]

# Atoms, each perhaps with a truth value.
Literals = Sequence[Union[Symbol, tuple[Symbol, bool]]]


def _text_of(literals: Union[str, Literals]) -> str:
    if isinstance(literals, str):
        return literals
    pairs = (one if isinstance(one, tuple) else (one, True) for one in literals)
    return ", ".join(f"{'' if truth else 'not '}{atom}" for atom, truth in pairs)


def _words(command: str, domain: Union[str, Iterable[str]], options: dict[str, object]) -> list[str]:
    words = [command, *(f"--domain={atoms}" for atoms in ([domain] if isinstance(domain, str) else domain))]
    for name, value in options.items():
        if value is not None and value is not False:
            words.append(name if value is True else f"{name}={value}")
    return words


class Control:
    """`arguments` are options of the command `hexane`. A mistake in a program raises an `Error`."""

    def __init__(self, arguments: Sequence[str] = (), logger: Optional[Logger] = None,
                 message_limit: int = 20) -> None:
        self._start(Engine(list(arguments)), logger, message_limit)

    def _start(self, engine: Engine, logger: Optional[Logger], message_limit: int) -> None:
        self._engine = engine
        self._callbacks = Callbacks(engine, logger, message_limit)
        self._cancellation = Cancellation()
        self._assumed: list[int] = []
        self._calls = 0
        self._started = time.perf_counter()
        self.configuration = Configuration(engine)
        self.symbolic_atoms = SymbolicAtoms(engine)
        self.statistics = statistics_of(NO_RESULT, 0, {"total": 0.0, "cpu": 0.0, "solve": 0.0})
        self.enable_cleanup = True

    @overload
    def add(self, program: str) -> None: ...

    @overload
    def add(self, name: str, parameters: Sequence[str], program: str) -> None: ...

    def add(self, *arguments: Any, **keywords: Any) -> None:
        """Adds a text to the part `base`, or to the named part. If it has a mistake, none of it is added."""
        def to_part(name: str, parameters: Sequence[str], program: str) -> None:
            with self._logging_errors():
                self._run(self._engine.add(name, list(parameters), program, script._is_enabled))

        part: tuple[Any, ...] = ("base", []) if len(arguments) + len(keywords) == 1 else ()
        to_part(*part, *arguments, **keywords)

    def load(self, path: Union[str, os.PathLike[str]]) -> None:
        name = os.fsencode("/dev/stdin" if path == "-" else path)
        with self._logging_errors():
            self._run(self._engine.load(name, script._is_enabled))

    def ground(self, parts: Iterable[tuple[str, Sequence[Symbol]]] = (("base", ()),),
               context: object = None) -> None:
        """The methods of `context` are the program's `@f(...)`."""
        self._callbacks.context = context
        with self._logging_errors():
            self._engine.ground([(name, list(arguments)) for name, arguments in parts])

    def assign_external(self, external: Union[Symbol, int], truth: Optional[bool]) -> None:
        """None leaves the atom free. This has no effect on an atom that is not external."""
        self._engine.set_external(external, truth, False)

    def release_external(self, external: Union[Symbol, int]) -> None:
        """Makes an external atom false for good."""
        self._engine.set_external(external, None, True)

    def get_const(self, name: str) -> Optional[Symbol]:
        return self._engine.constant(name)

    def backend(self) -> Backend:
        return Backend(self._engine, self._assumed)

    def cleanup(self) -> None:
        """Has nothing to do, since each step is simplified by what the solver knows when it is loaded."""

    def interrupt(self) -> None:
        """Ends the current search, or else the next. Any thread may call it."""
        self._cancellation.request()

    @property
    def is_conflicting(self) -> bool:
        """Whether a search or propagation has found that there is no answer set, whatever is assumed."""
        return self._engine.is_conflicting()

    @overload
    def solve(self, assumptions: Iterable[Literal] = ..., on_model: Optional[OnModel] = ..., *,
              yield_: typing.Literal[True], **others: Any) -> SolveHandle: ...

    @overload
    def solve(self, assumptions: Iterable[Literal] = ..., on_model: Optional[OnModel] = ..., *,
              async_: typing.Literal[True], **others: Any) -> SolveHandle: ...

    @overload
    def solve(self, assumptions: Iterable[Literal] = ..., on_model: Optional[OnModel] = ...,
              on_unsat: Optional[Callable[[list[int]], None]] = ...,
              on_statistics: Optional[Callable[[dict[str, Any], dict[str, Any]], None]] = ...,
              on_finish: Optional[Callable[[SolveResult], None]] = ...,
              on_core: Optional[Callable[[list[int]], None]] = ...,
              on_last: Optional[Callable[[Model], None]] = ...) -> SolveResult: ...

    def solve(self, assumptions: Iterable[Literal] = (), on_model: Any = None,  # type: ignore[misc]
              on_unsat: Any = None, on_statistics: Any = None, on_finish: Any = None, on_core: Any = None,
              on_last: Any = None, yield_: bool = False,
              async_: bool = False) -> Union[SolveHandle, SolveResult]:
        """`on_model` ends the search by returning False. With `yield_` or `async_`, it returns a handle."""
        literals = [self._engine.literal(one) for one in assumptions] + self._assumed
        self._assumed.clear()
        cancellation = self._cancellation
        last: list[Model] = []

        def search(hand_over: Optional[OnModel]) -> tuple[SolveResult, list[int]]:
            def report(model: Model) -> Optional[bool]:
                last[:] = [model]
                goes_on = on_model(model) if on_model else None
                return (not hand_over or hand_over(model)) and (goes_on is None or bool(goes_on))

            receiver = report if hand_over or on_last else on_model
            outcome = self._search(literals, cancellation, receiver, on_unsat)
            if last and outcome["optimal"]:
                last[0]._mark_optimal()
            result = SolveResult(outcome["models"] > 0, outcome["exhausted"], outcome["interrupted"])
            core = outcome["core"] if result.unsatisfiable else []
            if on_statistics:
                on_statistics(*(self.statistics.setdefault(key, {}) for key in ("user_step", "user_accu")))
            if on_finish:
                on_finish(result)
            if on_core and result.unsatisfiable:
                on_core(core)
            if on_last and last:
                on_last(last[0])
            return result, core

        return SolveHandle(search, cancellation, yield_) if yield_ or async_ else search(None)[0]

    def _search(self, literals: list[int], cancellation: Cancellation, on_model: Optional[OnModel],
                on_unsat: object) -> dict[str, Any]:
        start = time.perf_counter()
        try:
            outcome = self._engine.solve(literals, cancellation, on_model, on_unsat)
        finally:
            self._cancellation = Cancellation()
        end = time.perf_counter()
        times = {"total": end - self._started, "cpu": time.process_time(), "solve": end - start}
        self.statistics = statistics_of(outcome, self._calls, times)
        self._calls += 1
        return outcome

    def add_source(self, function: Callable[..., object], name: Optional[str] = None, *,
                   monotonic: Iterable[str] = (), antimonotonic: Iterable[str] = (), functional: bool = False,
                   tuple_level_linear: bool = False, atom_level_linear: bool = False,
                   finite_outputs: Iterable[int] = ()) -> None:
        """Defines the external atom `&name`. A parameter that is typed as a set takes a predicate."""
        from ._sources import FunctionSource  # not above, where it would delay the start of every script
        source = FunctionSource(function)
        name = name or function.__name__
        promises = source.promises(monotonic, antimonotonic, functional, tuple_level_linear,
                                   atom_level_linear, finite_outputs)
        self._engine.add_source(name, source.is_predicate, promises)
        self._callbacks.sources[name] = source

    def explain(self, *, domain: Union[str, Iterable[str]] = (), why: Union[str, Literals, None] = None,
                why_not: Union[str, Literals, None] = None, why_not_cheaper: bool = False,
                check: Union[str, Literals, None] = None, repair: bool = False, suggest: bool = False,
                count: Optional[int] = None, smallest: bool = False, minimize: bool = True,
                any_input: bool = False, steps: Union[int, str, None] = None, grounding: Optional[str] = None,
                verify: bool = False,
                plan: Union[str, os.PathLike[str], Iterable[Symbol], None] = None) -> Explanation:
        """Answers a question of `hexane explain` about all that is grounded.

        A `count` of 0 means all. A `plan` is the path of a file, or its atoms.
        """
        plan_name, plan_text = None, None
        if isinstance(plan, (str, os.PathLike)):
            plan_name = os.fspath(plan)
        elif plan is not None:
            plan_name, plan_text = "<plan>", "".join(f"{atom}.\n" for atom in plan)
        literals = {"--why": why, "--why-not": why_not, "--check": check}
        options: dict[str, object] = {
            "--why-not-cheaper": why_not_cheaper, "--repair": repair, "--suggest": suggest, "-n": count,
            "--smallest": smallest, "--no-minimize": not minimize, "--any-input": any_input, "--steps": steps,
            "--grounding": grounding, "--verify": verify, "--plan": plan_name,
            **{name: _text_of(value) for name, value in literals.items() if value is not None}}
        return Explanation._of(self._engine.explain(_words("explain", domain, options), plan_text))

    def explain_externals(self, why_not: Literals = ()) -> Explanation:
        """Finds a minimal set of the external atoms' values under which no answer set has `why_not`.

        It grounds nothing, and keeps what the solver has learned. So it is quick, but it has no steps.
        """
        return Explanation._of_externals(self._engine.blame_externals(why_not))

    def compare(self, against: Sources, *, on: Sources = (), domain: Union[str, Iterable[str]] = (),
                show: Union[str, Iterable[str]] = (), allow_fewer: bool = False, hide_reference: bool = False,
                suggest: bool = False, count: Optional[int] = None, steps: Union[int, str, None] = None,
                context: object = None) -> Verdict:
        """Compares the part `base` with a reference, as `hexane compare` does. Call it before `ground`.

        Each of `on` is an input of its own. The methods of `context` are the `@f(...)` of both programs.
        """
        shown = [show] if isinstance(show, str) else list(show)
        if "" in shown:
            raise ValueError("show needs predicates such as p/2")
        options: dict[str, object] = {
            "--show": ",".join(shown) or None, "--allow-fewer": allow_fewer,
            "--hide-reference": hide_reference, "--suggest": suggest, "-n": count, "--steps": steps}
        self._callbacks.context = context
        with self._logging_errors():
            return Verdict(self._engine.compare(
                _words("compare", domain, options),
                _named_texts(against, "reference"), _named_texts(on, "input")))

    def trace(self, *, decide: Union[str, Literals, None] = None, conflicts: Optional[int] = None,
              domain: Union[str, Iterable[str]] = ()) -> Trace:
        """Records a search as `hexane trace` does."""
        options: dict[str, object] = {"--decide": _text_of(decide) if decide else None,
                                      "--conflicts": conflicts}
        return Trace(self._engine.trace(_words("trace", domain, options)))

    def register_propagator(self, propagator: object) -> NoReturn:
        _absent.refuse("propagators", "register_propagator")

    def register_observer(self, observer: object, replace: bool = False) -> NoReturn:
        _absent.refuse("observers", "register_observer")

    @property
    def theory_atoms(self) -> NoReturn:
        _absent.refuse("theory atoms", "theory_atoms")

    def _run(self, scripts: list[tuple[bytes, bytes, int]]) -> None:
        if scripts:
            self._callbacks.namespace = self._callbacks.namespace or script._namespace()
            script._run(scripts, self._callbacks.namespace)

    @contextlib.contextmanager
    def _logging_errors(self) -> Iterator[None]:
        try:
            yield
        except Error as error:
            self._callbacks.log_error(error)
            raise


def compare(program: Sources, against: Sources, arguments: Sequence[str] = (), **options: Any) -> Verdict:
    """Reads the program into a new `Control(arguments)`, and calls its `compare` with the `options`."""
    control = Control(arguments)
    for name, text in _named_texts(program, "program"):
        if text is None:
            control.load(os.fsdecode(name))
        else:
            control.add(text)
    return control.compare(against, **options)
