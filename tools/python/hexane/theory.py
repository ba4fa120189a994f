"""clingo loads theories such as clingo-dl through its C interface, which hexane does not have."""
from typing import Any

__all__ = ["Theory"]


class Theory:
    """It can be named and derived from, but not made."""

    def __init__(self, prefix: str, lib: Any, ffi: Any) -> None:
        raise NotImplementedError(
            f"hexane has no C interface, so it cannot load the theory '{prefix}'; &diff and &sum are built "
            "in, and other theories can be propagators in Python")

    def _absent(self, *arguments: Any, **keywords: Any) -> Any:
        raise NotImplementedError("hexane has no C interface, so it cannot load a theory")

    assignment = configure = get_symbol = get_value = has_value = lookup_symbol = on_model = _absent
    on_statistics = prepare = register = register_options = rewrite_ast = validate_options = version = _absent
