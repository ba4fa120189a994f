"""What an engine calls in Python while it grounds or solves."""
import sys
import weakref
from typing import Any, Callable, Optional, cast

from . import script
from ._native import Engine, Symbol
from .core import Logger, MessageCode


class Callbacks:
    def __init__(self, engine: Engine, logger: Optional[Logger], message_limit: int) -> None:
        self._logger = logger
        self._messages_left = message_limit
        self.context: object = None
        # Where `@f(...)` is looked up if the context lacks it; None until scripts have a part in the program.
        self.namespace: Optional[dict[str, Any]] = None
        self.sources: dict[str, Callable[[list[object]], object]] = {}
        # A callback may hold the `Control`, and the collector cannot see through the engine.
        proxy = cast("Callbacks", weakref.proxy(self))
        engine.set_callbacks(lambda text: proxy.warn(text.decode(errors="replace")),
                             lambda name, arguments: proxy.call(name, arguments),
                             lambda name, inputs: proxy.sources[name](inputs))

    def warn(self, text: str) -> None:
        if self._messages_left <= 0:
            return
        self._messages_left -= 1
        if self._logger is None:
            sys.stderr.write(text)
        elif "no fact or rule defines" in text:
            self._logger(MessageCode.AtomUndefined, text)
        else:
            code = MessageCode.OperationUndefined if "is undefined" in text else MessageCode.Other
            self._logger(code, text)

    def log_error(self, error: Exception) -> None:
        if self._logger is not None:
            self._logger(MessageCode.RuntimeError, str(error))

    def call(self, name: str, arguments: list[Symbol]) -> Optional[list[object]]:
        namespace = self.namespace or (script._namespace() if script._is_enabled else {})
        return script._values(getattr(self.context, name, None) or namespace.get(name), arguments)
