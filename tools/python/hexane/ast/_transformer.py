"""Rewrites a tree, node by node."""
from typing import Any, MutableSequence

from ._grammar import CHILD_KEYS
from ._kinds import ASTType
from ._node import AST, ASTSequence, ASTUpdate

_METHODS = {kind: "visit_" + kind.name for kind in ASTType}


class Transformer:
    """Derive from it, and define a method such as `visit_Variable` that returns the node to use instead.

    Further arguments are passed on to these methods. A subtree in which nothing changes is not copied.
    """

    def visit(self, ast: AST, *args: Any, **kwargs: Any) -> AST:
        """Calls the method for the node's type, or else transforms its children."""
        method = getattr(self, _METHODS[ast.ast_type], None)
        if method is not None:
            return method(ast, *args, **kwargs)  # type: ignore[no-any-return]
        changes = self.visit_children(ast, *args, **kwargs)
        return ast.update(**changes) if changes else ast

    def visit_children(self, ast: AST, *args: Any, **kwargs: Any) -> dict[str, ASTUpdate]:
        """Returns the attributes that have changed, for `AST.update`."""
        changes = {}
        for key in CHILD_KEYS[ast.ast_type]:
            old = getattr(ast, key)
            if (new := self._dispatch(old, *args, **kwargs)) is not old:
                changes[key] = new
        return changes

    def visit_sequence(self, sequence: ASTSequence, *args: Any, **kwargs: Any) -> MutableSequence[AST]:
        """Returns the sequence itself if no member has changed, and otherwise a list."""
        members = [self(member, *args, **kwargs) for member in sequence]
        for new, old in zip(members, sequence):
            if new is not old:
                return members
        return sequence

    def _dispatch(self, ast: Any, *args: Any, **kwargs: Any) -> Any:
        if isinstance(ast, AST):
            return self.visit(ast, *args, **kwargs)
        return ast if ast is None else self.visit_sequence(ast, *args, **kwargs)

    def __call__(self, ast: AST, *args: Any, **kwargs: Any) -> AST:
        return self.visit(ast, *args, **kwargs)
