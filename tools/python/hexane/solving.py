"""The results of a search, and a search that runs beside its caller."""
import atexit
import threading
from typing import Callable, Iterable, Iterator, Optional, Union

from ._native import Cancellation, Engine, Model, Symbol
from .core import ModelType
from .symbolic_atoms import SymbolicAtoms

__all__ = ["Model", "ModelType", "SolveControl", "SolveHandle", "SolveResult"]

Literal = Union[tuple[Symbol, bool], int]
OnModel = Callable[[Model], Optional[bool]]


class SolveResult:
    def __init__(self, has_model: bool, exhausted: bool, interrupted: bool) -> None:
        self._has_model, self._exhausted, self._interrupted = has_model, exhausted, interrupted

    @property
    def exhausted(self) -> bool:
        return self._exhausted

    @property
    def interrupted(self) -> bool:
        return self._interrupted

    @property
    def unknown(self) -> bool:
        return not self._has_model and not self._exhausted

    @property
    def satisfiable(self) -> Optional[bool]:
        return None if self.unknown else self._has_model

    @property
    def unsatisfiable(self) -> Optional[bool]:
        return None if self.unknown else not self._has_model

    def __str__(self) -> str:
        return "UNKNOWN" if self.unknown else "SAT" if self.satisfiable else "UNSAT"

    def __repr__(self) -> str:
        return f"<SolveResult {self}>"


class SolveControl:
    """Excludes answer sets from the rest of the search that waits at a model."""

    def __init__(self, model: Model, engine: Engine) -> None:
        self._model = model
        self._engine = engine

    @property
    def symbolic_atoms(self) -> SymbolicAtoms:
        return SymbolicAtoms(self._engine)

    def add_clause(self, literals: Iterable[Literal]) -> None:
        self._model._add_nogood(literals, False)

    def add_nogood(self, literals: Iterable[Literal]) -> None:
        self._model._add_nogood(literals, True)


# It gets the callback for models, and returns the result and the core.
Search = Callable[[OnModel], tuple[SolveResult, list[int]]]


class _SearchThread(threading.Thread):
    """It knows nothing of its handle, so a handle that is dropped can end it."""

    def __init__(self, search: Search, cancellation: Cancellation, yields: bool, owner: object) -> None:
        super().__init__(daemon=True)
        self.owner = owner
        self._search = search
        self._cancellation = cancellation
        self._yields = yields
        self.changed = threading.Condition()
        self.is_cancelled = False
        self.is_done = False
        self.waiting_model: Optional[Model] = None
        self.last_model: Optional[Model] = None
        self.outcome: Union[tuple[SolveResult, list[int]], BaseException, None] = None

    def run(self) -> None:
        try:
            self.outcome = self._search(self._hand_over)
        except BaseException as error:
            self.outcome = error
        with self.changed:
            self.is_done = True
            self.changed.notify_all()

    def _hand_over(self, model: Model) -> bool:
        self.last_model = model
        if self._yields:
            with self.changed:
                self.waiting_model = model
                self.changed.notify_all()
                self.changed.wait_for(lambda: self.waiting_model is None or self.is_cancelled)
                self.waiting_model = None
        return not self.is_cancelled

    def cancel(self) -> None:
        self._cancellation.request()
        with self.changed:
            self.is_cancelled = True
            self.changed.notify_all()
        if self is not threading.current_thread():
            self.join()


@atexit.register
def _cancel_all(owner: object = None) -> None:
    """Ends the searches of one `Control`, or of all."""
    for thread in threading.enumerate():
        if isinstance(thread, _SearchThread) and (owner is None or thread.owner is owner):
            thread.cancel()


class SolveHandle:
    """A search in a thread of its own. Use it in a `with` statement, whose end stops the search."""

    def __init__(self, search: Search, cancellation: Cancellation, yields: bool, owner: object) -> None:
        self._thread = _SearchThread(search, cancellation, yields, owner)
        self._has_given_model = False
        self._has_raised = False
        self._thread.start()

    def __enter__(self) -> "SolveHandle":
        return self

    def __exit__(self, kind: object, error: object, trace: object) -> None:
        self.cancel()
        if error is None and not self._has_raised:
            self._outcome()

    def __del__(self) -> None:
        self.cancel()

    def __iter__(self) -> Iterator[Model]:
        while True:
            self.resume()
            if (model := self.model()) is None:
                return
            yield model

    def wait(self, timeout: Optional[float] = None) -> bool:
        """Returns whether a model or the result is there within so many seconds."""
        thread = self._thread
        with thread.changed:
            is_ready = thread.changed.wait_for(lambda: thread.is_done or thread.waiting_model is not None,
                                               None if timeout is None or timeout < 0 else timeout)
            self._has_given_model = thread.waiting_model is not None
            return is_ready

    def model(self) -> Optional[Model]:
        """The one that the search waits at, or None at its end."""
        self.wait()
        if self._thread.is_done:
            self._outcome()
        return self._thread.waiting_model

    def resume(self) -> None:
        """Lets the search go on from a model that the caller has waited for."""
        with self._thread.changed:
            if self._has_given_model:
                self._has_given_model = False
                self._thread.waiting_model = None
                self._thread.changed.notify_all()

    def cancel(self) -> None:
        self._thread.cancel()

    def get(self) -> SolveResult:
        """Waits for the end of the search, or with `yield_` for the next model."""
        return self._outcome()[0] if self.model() is None else SolveResult(True, False, False)

    def core(self) -> list[int]:
        """If there is no answer set: assumptions that have none by themselves."""
        return self._outcome()[1] if self.model() is None else []

    def last(self) -> Optional[Model]:
        """The last model, once the search has ended."""
        return self._thread.last_model if self._thread.is_done else None

    def _outcome(self) -> tuple[SolveResult, list[int]]:
        outcome = self._thread.outcome
        if isinstance(outcome, BaseException):
            self._has_raised = True
            raise outcome
        assert outcome is not None, "the search has ended"
        return outcome
