"""Writes a node as clingo does."""
from typing import Callable, Iterable

from . import _kinds
from ._kinds import ASTType as T
from ._node import AST


def text_of(node: AST) -> str:
    return _PRINTERS[node.ast_type](node)


def _list(nodes: Iterable[AST], separator: str) -> str:
    return separator.join([_PRINTERS[node.ast_type](node) for node in nodes])


def _after(prefix: str, nodes: list[AST], separator: str) -> str:
    return prefix + _list(nodes, separator) if nodes else ""


def _braces(inner: str) -> str:
    return f"{{ {inner} }}" if inner else "{ }"


def _unary(node: AST) -> str:
    symbol = _kinds.UNARY_OPERATORS[node.operator_type]
    return symbol + text_of(node.argument) + ("|" if symbol == "|" else "")


def _arguments(function: AST) -> str:
    is_single = not function.name and len(function.arguments) == 1
    return _list(function.arguments, ",") + ("," if is_single else "")


def _name(function: AST) -> str:
    return ("@" if function.external else "") + str(function.name)


def _function(node: AST) -> str:
    return f"{_name(node)}({_arguments(node)})" if node.arguments or not node.name else _name(node)


def _pool(node: AST) -> str:
    members = node.arguments
    if len(members) < 2:
        return text_of(members[0]) if members else "(1/0)"
    if all(one.ast_type is T.Function and _name(one) == _name(members[0]) for one in members):
        return f"{_name(members[0])}({';'.join(map(_arguments, members))})"
    return f"({_list(members, ';')})"


def _aggregate(node: AST) -> str:
    left, right = node.left_guard, node.right_guard
    before = f"{text_of(left.term)} {_kinds.COMPARISONS[left.comparison]} " if left else ""
    function = "" if node.ast_type is T.Aggregate else _kinds.AGGREGATE_FUNCTIONS[node.function] + " "
    elements = f"{{ {_list(node.elements, '; ')} }}" if node.elements else "{ }"
    return before + function + elements + (text_of(right) if right else "")


def _element(node: AST) -> str:
    return _list(node.terms, ",") + _after(": ", node.condition, ", ")


def _theory_sequence(node: AST) -> str:
    opening, closing = tuple(_kinds.THEORY_BRACKETS[node.sequence_type])
    return opening + _list(node.terms, ",") + ("," if opening == "(" and len(node.terms) == 1
                                               else "") + closing


def _unparsed_term(node: AST) -> str:
    is_plain = len(node.elements) == 1 and not node.elements[0].operators
    return text_of(node.elements[0]) if is_plain else f"({_list(node.elements, ' ')})"


def _theory_atom(node: AST) -> str:
    elements = f"{{ {_list(node.elements, '; ')} }}" if node.elements else "{ }"
    return f"&{text_of(node.term)} {elements}" + (f" {text_of(node.guard)}" if node.guard else "")


def _term_definition(node: AST, indent: str = "") -> str:
    operators = _list(node.operators, ";\n" + 2 * indent)
    return f"{node.name} {{\n{indent}  {operators}\n{indent}}}"


def _atom_definition(node: AST) -> str:
    guard = f"{text_of(node.guard)}, " if node.guard else ""
    return f"&{node.name}/{node.arity}: {node.term}, {guard}{_kinds.THEORY_ATOM_TYPES[node.atom_type]}"


def _theory_definition(node: AST) -> str:
    entries = [_term_definition(one, "  ") for one in node.terms] + [text_of(one) for one in node.atoms]
    return f"#theory {node.name} {{\n" + ";\n".join("  " + one
                                                    for one in entries) + "\n" * bool(entries) + "}."


def _signature(directive: str) -> Callable[[AST], str]:
    return lambda n: f"{directive} {'' if n.positive else '-'}{n.name}/{n.arity}."


def _body(node: AST) -> str:
    return _after(" : ", node.body, "; ") + "."


_PRINTERS: dict[T, Callable[[AST], str]] = {
    T.Id: lambda n: str(n.name),
    T.Variable: lambda n: str(n.name),
    T.SymbolicTerm: lambda n: str(n.symbol),
    T.UnaryOperation: _unary,
    T.BinaryOperation: lambda n: (
        f"({text_of(n.left)}{_kinds.BINARY_OPERATORS[n.operator_type]}{text_of(n.right)})"),
    T.Interval: lambda n: f"({text_of(n.left)}..{text_of(n.right)})",
    T.Function: _function,
    T.Pool: _pool,
    T.BooleanConstant: lambda n: "#true" if n.value else "#false",
    T.SymbolicAtom: lambda n: text_of(n.symbol),
    T.Comparison: lambda n: text_of(n.term) + _list(n.guards, ""),
    T.Guard: lambda n: f" {_kinds.COMPARISONS[n.comparison]} {text_of(n.term)}",
    T.ConditionalLiteral: lambda n: text_of(n.literal) + _after(": ", n.condition, ", "),
    T.Aggregate: _aggregate,
    T.BodyAggregateElement: _element,
    T.BodyAggregate: _aggregate,
    T.HeadAggregateElement: lambda n: f"{_list(n.terms, ',')}: {text_of(n.condition)}",
    T.HeadAggregate: _aggregate,
    T.Disjunction: lambda n: _list(n.elements, "; "),
    T.TheorySequence: _theory_sequence,
    T.TheoryFunction: lambda n: f"{n.name}({_list(n.arguments, ',')})" if n.arguments else str(n.name),
    T.TheoryUnparsedTermElement: lambda n: " ".join([*n.operators, text_of(n.term)]),
    T.TheoryUnparsedTerm: _unparsed_term,
    T.TheoryGuard: lambda n: f"{n.operator_name} {text_of(n.term)}",
    T.TheoryAtomElement: _element,
    T.TheoryAtom: _theory_atom,
    T.Literal: lambda n: _kinds.SIGNS[n.sign] + text_of(n.atom),
    T.TheoryOperatorDefinition: lambda n: (
        f"{n.name} : {n.priority}, {_kinds.THEORY_OPERATOR_TYPES[n.operator_type]}"),
    T.TheoryTermDefinition: _term_definition,
    T.TheoryGuardDefinition: lambda n: f"{_braces(', '.join(n.operators))}, {n.term}",
    T.TheoryAtomDefinition: _atom_definition,
    T.Rule: lambda n: text_of(n.head) + _after(" :- ", n.body, "; ") + ".",
    T.Definition: lambda n: f"#const {n.name} = {text_of(n.value)}."
    + ("" if n.is_default else " [override]"),
    T.ShowSignature: lambda n: _signature("#show")(n) if n.name else "#show.",
    T.ShowTerm: lambda n: f"#show {text_of(n.term)}{_body(n)}",
    T.Minimize: lambda n: (
        f":~ {_list(n.body, '; ')}. [{text_of(n.weight)}@{text_of(n.priority)}{_after(',', n.terms, ',')}]"),
    T.Script: lambda n: f"#script ({n.name}){n.code}#end.",
    T.Program: lambda n: f"#program {n.name}" + (f"({_list(n.parameters, ', ')})." if n.parameters else "."),
    T.External: lambda n: f"#external {text_of(n.atom)}{_body(n)} [{text_of(n.external_type)}]",
    T.Edge: lambda n: f"#edge ({text_of(n.node_u)},{text_of(n.node_v)}){_body(n)}",
    T.Heuristic: lambda n: (f"#heuristic {text_of(n.atom)}{_body(n)} "
                            f"[{text_of(n.bias)}@{text_of(n.priority)},{text_of(n.modifier)}]"),
    T.ProjectAtom: lambda n: f"#project {text_of(n.atom)}{_body(n)}",
    T.ProjectSignature: _signature("#project"),
    T.Defined: _signature("#defined"),
    T.TheoryDefinition: _theory_definition,
    T.Comment: lambda n: str(n.value),
}
