"""A program that is grounded and solved, as often as needed."""
import contextlib
import enum
import os
import sys
import time
import typing
from typing import Any, Callable, Iterable, Iterator, Optional, Sequence, Union, overload

from . import script, statistics
from ._callbacks import Callbacks
from ._native import Cancellation, Engine, Error, Model, Symbol
from ._observers import Observers
from .backend import Backend, Observer, _ObservedBackend
from .configuration import Configuration
from .core import Logger, TruthValue
from .explanation import Explanation, Trace
from .propagator import PropagateInit, Propagator, _methods_of
from .solving import Literal, OnModel, SolveHandle, SolveResult
from .statistics import StatisticsMap
from .symbolic_atoms import SymbolicAtoms
from .theory_atoms import TheoryAtom
from .verdict import Sources, Verdict, _named_texts

__all__ = ["BackendType", "Control"]

# Atoms, each perhaps with a truth value.
Literals = Sequence[Union[Symbol, tuple[Symbol, bool]]]


class BackendType(enum.IntEnum):
    Reify = 0
    Aspif = 4
    Smodels = 5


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
        self._start(Engine(list(arguments)), logger, message_limit, arguments)

    def _start(self, engine: Engine, logger: Optional[Logger], message_limit: int,
               arguments: Sequence[str]) -> None:
        self._engine = engine
        self._callbacks = Callbacks(engine, logger, message_limit)
        self._cancellation = Cancellation()
        self._assumed: list[int] = []
        self._calls = 0
        self._started = time.perf_counter()
        self._configuration = Configuration._of(engine, arguments)
        self._symbolic_atoms = SymbolicAtoms(engine)
        self._statistics = statistics._after_search({}, statistics._NO_RESULT, 0,
                                                    {"total": 0.0, "cpu": 0.0, "solve": 0.0}, False)
        self._observers = Observers(engine)
        # Those of the steps that are solved, and whether a propagator's `init` is to see them again.
        self._earlier_theory_atoms: list[TheoryAtom] = []
        self._is_explaining = False
        self._part_of_builders: tuple[str, list[str]] = ("base", [])
        self._has_script_main = False
        self._switches = {"cleanup": True, "enumeration_assumption": True}

    @property
    def configuration(self) -> Configuration:
        return self._configuration

    @property
    def symbolic_atoms(self) -> SymbolicAtoms:
        return self._symbolic_atoms

    @property
    def statistics(self) -> dict[str, Any]:
        """Of the last search."""
        return self._statistics

    @property
    def theory_atoms(self) -> Iterator[TheoryAtom]:
        """Those that were added since the last search."""
        table = self._observers.theory
        table.fetch()
        return (TheoryAtom(table, index) for index in range(len(table.atoms)))

    @property
    def enable_cleanup(self) -> bool:
        """It is kept, and has no effect."""
        return self._switches["cleanup"]

    @enable_cleanup.setter
    def enable_cleanup(self, value: bool) -> None:
        self._switches["cleanup"] = bool(value)

    @property
    def enable_enumeration_assumption(self) -> bool:
        """It is kept, and has no effect: no search excludes answer sets from a later one."""
        return self._switches["enumeration_assumption"]

    @enable_enumeration_assumption.setter
    def enable_enumeration_assumption(self, value: bool) -> None:
        self._switches["enumeration_assumption"] = bool(value)

    @overload
    def add(self, program: str) -> None: ...

    @overload
    def add(self, name: str, parameters: Sequence[str], program: str) -> None: ...

    def add(self, *arguments: Any, **keywords: Any) -> None:
        """Adds a text to the part `base`, or to the named part. If it has a mistake, none of it is added."""
        def to_part(name: str, parameters: Sequence[str], program: str) -> None:
            self._add(name, parameters, program, ("<block>", []))

        part: tuple[Any, ...] = ("base", []) if len(arguments) + len(keywords) == 1 else ()
        to_part(*part, *arguments, **keywords)

    def _add(self, name: str, parameters: Sequence[str], text: str,
             origin: tuple[str, list[tuple[int, int]]]) -> None:
        with self._callbacks.logging_errors():
            self._run(self._engine.add(name, list(parameters), text, script._is_enabled, *origin))

    def load(self, path: Union[str, os.PathLike[str]]) -> None:
        """Adds a file, which may be in aspif. `-` is the standard input."""
        if path != "-" and os.path.isfile(path) and os.access(path, os.R_OK):
            with open(path, "rb") as file:
                if file.read(6) == b"asp 1 ":
                    return self.load_aspif([path])
        with self._callbacks.logging_errors():
            self._run(
                self._engine.load(os.fsencode("/dev/stdin" if path == "-" else path), script._is_enabled))

    def load_aspif(self, files: Sequence[Union[str, os.PathLike[str]]]) -> None:
        """Adds a ground program. The files are its parts, and only the first has the line `asp 1 0 0`."""
        parts = []
        for path in [os.fspath(one) for one in files]:
            try:
                with open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-") as file:
                    parts.append((path, file.read()))
            except OSError as error:
                raise Error(f"hexane: error: cannot read '{path}': {error.strerror}") from None
        self._add_aspif(parts)

    def _add_aspif(self, parts: list[tuple[str, bytes]]) -> None:
        with self._callbacks.logging_errors():
            assumed = self._engine.add_aspif(os.fsencode("+".join(name for name, _ in parts)),
                                             b"\n".join(text.rstrip() for _, text in parts) + b"\n")
        self._assumed += assumed
        self._observers.tell_news()
        if assumed:
            self._observers.tell("assume", assumed)

    def ground(self, parts: Iterable[tuple[str, Sequence[Symbol]]] = (("base", ()),),
               context: object = None) -> None:
        """The methods of `context` are the program's `@f(...)`."""
        self._callbacks.context = context
        with self._callbacks.logging_errors():
            self._engine.ground([(name, list(arguments)) for name, arguments in parts])
        self._observers.tell_news()

    def assign_external(self, external: Union[Symbol, int], truth: Optional[bool]) -> None:
        """None leaves the atom free. This has no effect on an atom that is not external."""
        self._set_external(external, truth, False)

    def release_external(self, external: Union[Symbol, int]) -> None:
        """Makes an external atom false for good."""
        self._set_external(external, None, True)

    def _set_external(self, external: Union[Symbol, int], truth: Optional[bool], releases: bool) -> None:
        literal = self._engine.literal(external) if self._observers else 0
        is_told = literal != 0 and self._engine.is_external(abs(literal))
        if is_told:
            self._observers.tell_news()
        self._engine.set_external(external, truth, releases)
        if is_told:
            self._engine.skip_rules()
            value = TruthValue.True_ if bool(truth) == (literal > 0) else TruthValue.False_
            self._observers.tell("external", abs(literal),
                                 TruthValue.Release if releases else TruthValue.Free if truth is None
                                 else value)

    def remove_minimize(self) -> None:
        """Takes back all weak constraints that are grounded."""
        self._engine.remove_costs()
        self._observers.tell_news(only=("rule", "weight_rule", "output_atom"))

    def add_project(self, atoms: Sequence[Union[Symbol, int]]) -> None:
        literals = [self._engine.literal(atom) for atom in atoms]
        with self.backend() as backend:
            backend.add_project([literal for literal in literals if abs(literal) != 1])

    def replace_project(self, atoms: Sequence[Union[Symbol, int]]) -> None:
        self._engine.remove_projection(True)
        self.add_project(atoms)

    def remove_project(self) -> None:
        """Afterwards, the program is as if it had no `#project`."""
        self._engine.remove_projection(False)

    def get_const(self, name: str) -> Optional[Symbol]:
        return self._engine.constant(name)

    def backend(self) -> Backend:
        return (_ObservedBackend if self._observers
                else Backend)(self._engine, self._assumed, self._observers)

    def cleanup(self) -> None:
        """Lets `symbolic_atoms` show what the last search has fixed: true atoms are facts, false ones go."""
        self._symbolic_atoms._fixed.update(self._engine.fixed_literals())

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
              on_statistics: Optional[Callable[[StatisticsMap, StatisticsMap], None]] = ...,
              on_finish: Optional[Callable[[SolveResult], None]] = ...,
              on_core: Optional[Callable[[list[int]], None]] = ...,
              on_last: Optional[Callable[[Model], None]] = ...) -> SolveResult: ...

    def solve(self, assumptions: Iterable[Literal] = (), on_model: Any = None,  # type: ignore[misc]
              on_unsat: Any = None, on_statistics: Any = None, on_finish: Any = None, on_core: Any = None,
              on_last: Any = None, yield_: bool = False,
              async_: bool = False) -> Union[SolveHandle, SolveResult]:
        """`on_model` ends the search by returning False. With `yield_` or `async_`, it returns a handle."""
        literals = [self._engine.literal(one) for one in assumptions]
        self._observers.end_step(literals)
        literals += self._assumed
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
                on_statistics(*(StatisticsMap(self._statistics[key]) for key in ("user_step", "user_accu")))
            if on_finish:
                on_finish(result)
            if on_core and result.unsatisfiable:
                on_core(core)
            if on_last and last:
                on_last(last[0])
            return result, core

        return SolveHandle(search, cancellation, yield_, self) if yield_ or async_ else search(None)[0]

    def _search(self, literals: list[int], cancellation: Cancellation, on_model: Optional[OnModel],
                on_unsat: object) -> dict[str, Any]:
        start = time.perf_counter()
        try:
            if self._observers.replace_solver:
                outcome = Engine([]).solve([], cancellation, on_model, on_unsat)
            else:
                outcome = self._engine.solve(literals, cancellation, on_model, on_unsat)
        finally:
            self._cancellation = Cancellation()
        if self._callbacks.propagators:
            self._earlier_theory_atoms += self.theory_atoms
        self._observers.forget_theory()
        end = time.perf_counter()
        times = {"total": end - self._started, "cpu": time.process_time(), "solve": end - start}
        self._statistics = statistics._after_search(self._statistics, outcome, self._calls, times,
                                                    self._configuration.stats != "0")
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
                verify: bool = False, proof: Union[str, os.PathLike[str], None] = None,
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
            "--proof": proof and os.fspath(proof),
            **{name: _text_of(value) for name, value in literals.items() if value is not None}}
        with self._explaining():
            return Explanation._of(self._engine.explain(_words("explain", domain, options), plan_text))

    def prove(self, path: Union[str, os.PathLike[str]]) -> Optional[str]:
        """Writes a proof about all that is grounded, and that program to the same path with `.aspif` added.

        Returns what `hexane-check` verifies, such as "no answer set" or "optimum 7". If there is an answer
        set and nothing to optimise, it returns None and writes nothing.
        """
        with self._explaining():
            return self._engine.prove(os.fsencode(path))

    def explain_externals(self, why_not: Literals = ()) -> Explanation:
        """Finds a minimal set of the external atoms' values under which no answer set has `why_not`.

        It grounds nothing, and keeps what the solver has learned. So it is quick, but it has no steps.
        """
        with self._explaining():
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
        with self._callbacks.logging_errors():
            return Verdict(self._engine.compare(
                _words("compare", domain, options),
                _named_texts(against, "reference"), _named_texts(on, "input")))

    def trace(self, *, decide: Union[str, Literals, None] = None, conflicts: Optional[int] = None,
              domain: Union[str, Iterable[str]] = ()) -> Trace:
        """Records a search as `hexane trace` does."""
        options: dict[str, object] = {"--decide": _text_of(decide) if decide else None,
                                      "--conflicts": conflicts}
        return Trace(self._engine.trace(_words("trace", domain, options)))

    def register_propagator(self, propagator: Propagator) -> None:
        """It takes part in every later search. An explanation names it by its class."""
        methods = _methods_of(propagator)
        self._engine.add_propagator(type(propagator).__name__, set(methods))
        if "init" in methods:
            init = methods["init"]
            methods["init"] = lambda setup: init(
                PropagateInit(setup, self.symbolic_atoms, self._theory_for_init))
        self._callbacks.propagators.append(methods)

    def _theory_for_init(self) -> Iterator[TheoryAtom]:
        return iter([*(self._earlier_theory_atoms if self._is_explaining else ()), *self.theory_atoms])

    @contextlib.contextmanager
    def _explaining(self) -> Iterator[None]:
        self._is_explaining = True
        try:
            yield
        finally:
            self._is_explaining = False

    def register_observer(self, observer: Observer, replace: bool = False) -> None:
        """It hears of all that the ground program gains from now on. With `replace`, nothing else does."""
        self._observers.add(observer, replace)

    def register_backend(self, type: BackendType, file: str, replace: bool = False, reify_sccs: bool = False,
                         reify_steps: bool = False) -> None:
        """Writes the ground program to a file, at the start of each search."""
        from ._aspif_file import AspifFile, ReifiedFile
        if type is BackendType.Smodels:
            raise Error("hexane does not write the format of smodels; use BackendType.Aspif")

        def append(text: bytes) -> None:
            with open(file, "ab") as out:
                out.write(text)

        open(file, "wb").close()
        self.register_observer(AspifFile(append) if type is BackendType.Aspif
                               else ReifiedFile(append, reify_sccs, reify_steps), replace)

    def _run_main_of_scripts(self) -> bool:
        """Returns whether a script has one."""
        mains = [one.main for one in script._languages.values() if one.callable("main")]
        if self._has_script_main:
            mains.insert(0, script._namespace()["main"])
        if mains:
            mains[0](self)
        return bool(mains)

    def _run(self, scripts: list[tuple[bytes, bytes, int, str]]) -> None:
        if scripts:
            before = script._namespace().get("main")
            self._callbacks.namespace = self._callbacks.namespace or script._namespace()
            script._run(scripts, self._callbacks.namespace)
            self._has_script_main |= script._namespace().get("main") is not before


def compare(program: Sources, against: Sources, arguments: Sequence[str] = (), **options: Any) -> Verdict:
    """Reads the program into a new `Control(arguments)`, and calls its `compare` with the `options`."""
    control = Control(arguments)
    for name, text in _named_texts(program, "program"):
        if text is None:
            control.load(os.fsdecode(name))
        else:
            control.add(text)
    return control.compare(against, **options)
