"""The parts of clingo's module that hexane lacks. They can be imported, but using one is an error."""
import sys
import types
from typing import NoReturn

_MODULES = {"ast": "syntax trees", "propagator": "propagators", "theory": "theories",
            "theory_atoms": "theory atoms", "application": "application classes"}
_NAMES = {"Propagator": "propagators", "PropagateInit": "propagators", "PropagateControl": "propagators",
          "Observer": "observers", "TheoryAtom": "theory atoms", "TheoryTerm": "theory atoms",
          "Application": "application classes", "clingo_main": "application classes"}


def refuse(feature: str, name: str) -> NoReturn:
    raise NotImplementedError(f"hexane has no {feature}, so clingo's {name} is absent")


def stand_in(feature: str, name: str) -> type:
    """A class that may be named in annotations, but neither called nor derived from."""
    def use(*_arguments: object, **_keywords: object) -> NoReturn:
        refuse(feature, name)

    return type(name, (), {"__new__": use, "__init_subclass__": use})


class _Module(types.ModuleType):
    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_"):
            raise AttributeError(name)
        module = self.__name__.rpartition(".")[2]
        refuse(_MODULES[module], f"{module}.{name}")


def install_modules(package: str) -> None:
    for name in _MODULES:
        sys.modules[f"{package}.{name}"] = _Module(f"{package}.{name}")


def install_names(namespace: dict[str, object]) -> None:
    namespace.update({name: _Module(name) for name in _MODULES})
    namespace.update({name: stand_in(feature, name) for name, feature in _NAMES.items()})
