"""The options that may change from one search to the next."""
from typing import Any, Iterator, Optional

from ._native import Engine

_GROUPS = {"solve": ["models", "opt_mode", "enum_mode", "project"], "solver": ["heuristic", "opt_strategy"]}


class Configuration:
    """As in `configuration.solve.models = 0`. Each value reads as the text of its option."""

    _engine: Engine
    _group: Optional[str]

    def __init__(self, engine: Engine, group: Optional[str] = None) -> None:
        vars(self).update(_engine=engine, _group=group)

    @property
    def keys(self) -> list[str]:
        return list(_GROUPS[self._group] if self._group else _GROUPS)

    @property
    def is_array(self) -> bool:
        """All threads have the same options, so `solver` is an array of one."""
        return self._group == "solver"

    def __len__(self) -> int:
        return int(self.is_array)

    def __getitem__(self, index: int) -> "Configuration":
        return list(self)[index]

    def __iter__(self) -> Iterator["Configuration"]:
        return iter([self] * len(self))

    def __getattr__(self, name: str) -> Any:
        self._require(name)
        return self._engine.options()[name] if self._group else Configuration(self._engine, name)

    def __setattr__(self, name: str, value: object) -> None:
        self._require(name)
        if not self._group:
            raise AttributeError(f"'{name}' is a group of options, and cannot be set")
        self._engine.set_option("--" + name.replace("_", "-"), str(value))

    def _require(self, name: str) -> None:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self.keys:
            raise AttributeError(f"no option '{name}' can be changed here; there are {', '.join(self.keys)}")
