"""What an engine calls in Python while it grounds or solves."""
import contextlib
import sys
import weakref
from typing import Any, Callable, Iterator, Optional, cast

from . import script
from ._native import Engine, Error, Symbol
from .core import Logger, MessageCode


class Messages:
    def __init__(self, logger: Optional[Logger], message_limit: int) -> None:
        self._logger = logger
        self._messages_left = message_limit

    def tell(self, code: MessageCode, text: str) -> None:
        if self._messages_left > 0:
            self._messages_left -= 1
            sys.stderr.write(text) if self._logger is None else self._logger(code, text)

    @contextlib.contextmanager
    def logging_errors(self) -> Iterator[None]:
        try:
            yield
        except Error as error:
            if self._logger is not None:
                self._logger(MessageCode.RuntimeError, str(error))
            raise


class Callbacks(Messages):
    def __init__(self, engine: Engine, logger: Optional[Logger], message_limit: int) -> None:
        super().__init__(logger, message_limit)
        self.context: object = None
        # Where `@f(...)` is looked up if the context lacks it; None until scripts have a part in the program.
        self.namespace: Optional[dict[str, Any]] = None
        self.sources: dict[str, Callable[[list[object]], object]] = {}
        # The methods of each.
        self.propagators: list[dict[str, Callable[..., Any]]] = []
        # A callback may hold the `Control`, and the collector cannot see through the engine.
        proxy = cast("Callbacks", weakref.proxy(self))
        engine.set_callbacks(lambda text: proxy.warn(text.decode(errors="replace")),
                             lambda name, arguments: proxy.call(name, arguments),
                             lambda name, inputs: proxy.sources[name](inputs),
                             lambda number, method: proxy.propagators[number][method])

    def warn(self, text: str) -> None:
        code = MessageCode.OperationUndefined if "is undefined" in text else MessageCode.Other
        self.tell(MessageCode.AtomUndefined if "no fact or rule defines" in text else code, text)

    def call(self, name: str, arguments: list[Symbol]) -> Optional[list[object]]:
        namespace = self.namespace or (script._namespace() if script._is_enabled else {})
        function = getattr(self.context, name, None) or namespace.get(name)
        return script._values(function or script._function_of_other_language(name), arguments)
