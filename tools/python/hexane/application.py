"""A program of your own with the command line of `hexane`."""
import abc
import sys
from typing import Any, Callable, NamedTuple, Optional, Sequence, Union

from . import _native, solving
from ._aspif_file import AspifFile, ReifiedFile
from ._native import Engine, Error, Model
from .control import Control
from .core import MessageCode

__all__ = ["Application", "ApplicationOptions", "Flag", "clingo_main"]


class Flag:
    def __init__(self, value: bool = False) -> None:
        self._value = value

    @property
    def flag(self) -> bool:
        return self._value

    @flag.setter
    def flag(self, value: bool) -> None:
        self._value = bool(value)

    def __bool__(self) -> bool:
        return self._value


class _Option(NamedTuple):
    group: str
    # With their dashes. The long one comes first.
    names: list[str]
    description: str
    parser: Callable[[str], bool]
    may_repeat: bool
    # None for a flag.
    argument: Optional[str]


class _UsageError(Exception):
    pass


class ApplicationOptions:
    """An option is named as in `"size"`, or with a short form as in `"size,s"`."""

    def __init__(self) -> None:
        self._options: list[_Option] = []

    def add(self, group: str, option: str, description: str, parser: Callable[[str], bool],
            multi: bool = False, argument: Optional[str] = None) -> None:
        """`parser` gets the value, and returns whether that is valid."""
        self._add(group, option, description, parser, multi, argument or "<arg>")

    def add_flag(self, group: str, option: str, description: str, target: Flag) -> None:
        def parser(text: str) -> bool:
            target.flag = text.lower() in ("1", "yes", "true", "on")
            return target.flag or text.lower() in ("0", "no", "false", "off")

        self._add(group, option, description, parser, False, None)

    def _add(self, group: str, option: str, *rest: Any) -> None:
        long, *others = option.replace("!", "").split(",")
        names = ["--" + long, *("-" + short for short in others if not short.startswith("@"))]
        if any(name in known.names for known in self._options for name in names):
            raise Error(f"the option '{long}' is added twice")
        self._options.append(_Option(group, names, *rest))

    def _take(self, words: list[str]) -> list[str]:
        """Returns the words that are not about these options."""
        known = {name: option for option in self._options for name in option.names}
        seen, others = set(), []
        while words and words[0] != "--":
            word = words.pop(0)
            is_long = word[:2] == "--"
            name, has_value, value = word.partition("=") if is_long else (word[:2], word[2:], word[2:])
            flag = known.get(name.replace("--no-", "--", 1))
            if name not in known and flag and not flag.argument:
                name, has_value, value = flag.names[0], "=", "no"
            if (option := known.get(name)) is None:
                others.append(word)
                continue
            if not has_value and option.argument and not words:
                raise _UsageError(f"{name} needs a value")
            value = value if has_value else words.pop(0) if option.argument else "yes"
            if option.names[0] in seen and not option.may_repeat:
                raise _UsageError(f"{name} is given twice")
            seen.add(option.names[0])
            if not option.parser(value):
                raise _UsageError(f"'{value}' is no valid value for {name}")
        return others + words

    def _help(self) -> str:
        lines = []
        for group in dict.fromkeys(option.group for option in self._options):
            lines.append(f"{group}:")
            for option in (one for one in self._options if one.group == group):
                usage = ",".join(reversed(option.names)) + (f" {option.argument}" if option.argument else "")
                lines.append(f"  {usage:27} {option.description}")
        return "".join(line + "\n" for line in lines)


class Application(abc.ABC):
    """Define what you need, also the attributes `program_name`, `version` and `message_limit`."""

    def main(self, control: Control, files: Sequence[str]) -> None:
        """By default it loads the files, and grounds and solves them, unless a script has a `main`."""
        for path in files or ["-"]:
            control.load(path)
        if not control._run_main_of_scripts():
            control.ground()
            control.solve()

    def register_options(self, options: ApplicationOptions) -> None:
        """Comes before the command line is read."""

    def validate_options(self) -> bool:
        """Comes after that. False ends the run."""
        return True

    def print_model(self, model: Model, printer: Callable[[], None]) -> None:
        """Prints the symbols of an answer set. `printer` does that in the usual way."""
        printer()

    def logger(self, code: MessageCode, message: str) -> None:
        """Gets the warnings."""
        if code is not MessageCode.RuntimeError:
            sys.stderr.write(message)


def _write(text: bytes) -> None:
    sys.stdout.write(text.decode(errors="replace"))
    sys.stdout.flush()


def _write_ground(text: bytes) -> None:
    """A ground program is for another process, so it goes to the real standard output, as clingo's does."""
    sys.stdout.flush()
    with open(1, "wb", closefd=False) as out:
        out.write(text)


def _take_writer(words: list[str]) -> tuple[Union[AspifFile, ReifiedFile, None], list[str]]:
    """If the words ask for the ground program: its observer, and words that print nothing else."""
    given: dict[str, str] = {}
    options, lists_loops, numbers_steps = ApplicationOptions(), Flag(), Flag()
    options.add("", "output,o", "", lambda text: bool(given.setdefault("output", text)))
    options.add("", "mode", "", lambda text: bool(given.setdefault("mode", text)))
    options.add_flag("", "reify-sccs", "", lists_loops)
    options.add_flag("", "reify-steps", "", numbers_steps)
    others = ["--outf=3", *options._take(list(words))]
    output = given.get("output", "intermediate" if given.get("mode") == "gringo" else None)
    if output == "reify":
        return ReifiedFile(_write_ground, lists_loops.flag, numbers_steps.flag), others
    return (AspifFile(_write_ground), others) if output in ("intermediate", "aspif") else (None, words)


def clingo_main(application: Application, arguments: Optional[Sequence[str]] = None) -> int:
    """Runs the application with these words, or those of the command line, and returns the exit status.

    An `Error` is printed, and gives the status 65. Any other exception reaches the caller.
    """
    def method(name: str) -> Any:
        return getattr(application, name, None) or getattr(Application(), name)

    name = getattr(application, "program_name", "hexane")
    banner = f"{name} version {getattr(application, 'version', _native.version)}"
    words = list(sys.argv[1:] if arguments is None else arguments)
    method("register_options")(options := ApplicationOptions())
    if "--version" in words or "-v" in words:
        print(banner)
        return 0
    if any(word == "-h" or word.partition("=")[0] == "--help" for word in words):
        print(f"{banner}\n{options._help()}")
        writer, words = None, ["--help"]
    else:
        try:
            writer, words = _take_writer(options._take(words))
            if not method("validate_options")():
                raise _UsageError("the options are not valid")
        except _UsageError as error:
            sys.stderr.write(f"{name}: error: {error}\n")
            return 1

    failures: list[BaseException] = []

    def guarded(work: Callable[..., None], *values: object) -> bool:
        try:
            work(*values)
        except Error as error:
            sys.stderr.write(f"{error}\n")
            return False
        except BaseException as error:
            failures.append(error)
        return not failures

    def main(engine: Engine, files: list[str]) -> None:
        control = Control.__new__(Control)
        control._start(engine, method("logger"), getattr(application, "message_limit", 20), words)
        if writer:
            control.register_observer(writer, replace=True)
        try:
            method("main")(control, files)
            if writer and writer.is_in_step:
                control._observers.end_step([])
        finally:
            solving._cancel_all(control)

    has_printer = getattr(method("print_model"), "__func__", None) is not Application.print_model
    status = _native.run_application(
        ["solve", *words], banner, lambda *values: guarded(main, *values),
        (lambda *values: guarded(method("print_model"), *values)) if has_printer else None, _write)
    # A limit or a signal ends `main` by an interruption too, and is reported in the output.
    if failures and (status == 65 or not isinstance(failures[0], KeyboardInterrupt)):
        raise failures[0]
    return status
