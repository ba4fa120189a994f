"""clingo loads theories such as clingo-dl through its C interface, which hexane does not have."""
from typing import Any

__all__ = ["Theory"]


class Theory:
    """It can be named and derived from, but not made."""

    def __init__(self, prefix: str, lib: Any, ffi: Any) -> None:
        raise NotImplementedError(
            f"hexane has no C interface, so it cannot load the theory '{prefix}'; &diff and &sum are built "
            "in, and other theories can be propagators in Python")
