"""What the program needs to run plugins and scripts."""
import importlib
import importlib.machinery
import importlib.util
import io
import os
import signal
import sys
import threading
import types
from typing import Callable, Optional

from . import _native, script, solving
from .control import Control

_owns_interpreter = False


def start() -> None:
    """Called once, if the program has started this interpreter."""
    global _owns_interpreter
    _owns_interpreter = True
    del sys.path[0]
    sys.stdout = sys.stderr
    signal.signal(signal.SIGUSR1, signal.default_int_handler)


def owns_interpreter() -> bool:
    return _owns_interpreter


def hears_ctrl_c() -> bool:
    is_main = threading.current_thread() is threading.main_thread()
    return is_main and not _owns_interpreter and callable(signal.getsignal(signal.SIGINT))


def describe(error: BaseException, trace: Optional[types.TracebackType]) -> bytes:
    import traceback
    frames = [frame for frame in traceback.extract_tb(trace)
              if not frame.filename.startswith(("<frozen", os.path.dirname(__file__)))]
    last_lines = traceback.format_exception_only(type(error), error)
    details = ["Traceback (most recent call last):\n", *traceback.format_list(frames)] if frames else []
    details = details + last_lines if details or len(last_lines) > 1 else []
    if isinstance(error, _native.Error):
        last_lines, details = ["it has not caught the error above\n"], details[:-len(last_lines)]
    return "".join(last_lines[-1:] + details).rstrip().encode(errors="replace")


def load(plugin: str, folders: list[str]) -> types.ModuleType:
    sys.modules["dlvhex"] = _native.dlvhex
    sys.path[:0] = [os.path.abspath(folder) for folder in folders]
    if not plugin.endswith(".py") and os.sep not in plugin:
        sys.path.append(os.getcwd())
        return importlib.import_module(plugin)
    places = [plugin] + [os.path.join(folder, plugin) for folder in folders]
    path = next(filter(os.path.isfile, places), None)
    if path is None:
        raise FileNotFoundError("there is no such file")
    sys.path.insert(0, os.path.dirname(os.path.abspath(path)))
    name = os.path.splitext(os.path.basename(path))[0]
    loader = importlib.machinery.SourceFileLoader(name, os.path.abspath(path))
    module = importlib.util.module_from_spec(importlib.machinery.ModuleSpec(name, loader))
    module.__file__ = loader.path
    sys.modules.setdefault(name, module)
    loader.exec_module(module)
    return module


def register(module: types.ModuleType) -> None:
    import inspect
    required = [one for one in inspect.signature(module.register).parameters.values()
                if one.default is one.empty and one.kind is one.POSITIONAL_OR_KEYWORD]
    module.register(*[[] for _ in required[:1]])


class _Printer(io.TextIOBase):
    def __init__(self, write: Callable[[bytes], None]) -> None:
        self._write = write

    def write(self, text: str) -> int:
        self._write(text.encode(errors="replace"))
        return len(text)


class Scripts:
    """The scripts of one run of the program."""

    def __init__(self, write: Callable[[bytes], None]) -> None:
        sys.stdout = _Printer(write)  # type: ignore[assignment]
        # A module of its own, in which pickle and dataclasses can look names up.
        sys.modules["__main__"] = types.ModuleType("__main__")
        self._namespace = script._namespace()
        self._control: Optional[Control] = None

    def run(self, scripts: list[tuple[bytes, bytes, int, str]]) -> None:
        script._run(scripts, self._namespace)

    def call(self, name: str, arguments: list[_native.Symbol]) -> Optional[list[object]]:
        if self._control:
            return self._control._callbacks.call(name, arguments)
        return script._values(self._namespace.get(name), arguments)

    def has_main(self) -> bool:
        return callable(self._namespace.get("main"))

    def run_main(self, engine: _native.Engine) -> None:
        self._control = Control.__new__(Control)
        self._control._start(engine, None, 0, ())
        self._control._callbacks.namespace = self._namespace
        try:
            self._namespace["main"](self._control)
        finally:
            solving._cancel_all(self._control)
