"""The attributes of each type of node, and what they may hold."""
from typing import NamedTuple

from . import _kinds
from ._kinds import ASTType

_GROUPS = {
    "term": "Variable SymbolicTerm UnaryOperation BinaryOperation Interval Function Pool",
    "theory_term": "Variable SymbolicTerm TheorySequence TheoryFunction TheoryUnparsedTerm",
    "atom": "BooleanConstant SymbolicAtom Comparison Aggregate BodyAggregate TheoryAtom",
    "head": "Literal Aggregate HeadAggregate Disjunction TheoryAtom",
    "body": "Literal ConditionalLiteral",
}

# A `?` allows None, and a `*` makes a sequence.
_NODES = """
Id location name:str
Variable location name:str
SymbolicTerm location symbol:symbol
UnaryOperation location operator_type:UnaryOperator argument:term
BinaryOperation location operator_type:BinaryOperator left:term right:term
Interval location left:term right:term
Function location name:str arguments:term* external:int
Pool location arguments:term*
BooleanConstant value:int
SymbolicAtom symbol:term
Comparison term:term guards:Guard*
Guard comparison:ComparisonOperator term:term
ConditionalLiteral location literal:Literal condition:Literal*
Aggregate location left_guard:Guard? elements:ConditionalLiteral* right_guard:Guard?
BodyAggregateElement terms:term* condition:Literal*
BodyAggregate location left_guard:Guard? function:AggregateFunction elements:BodyAggregateElement* \
right_guard:Guard?
HeadAggregateElement terms:term* condition:ConditionalLiteral
HeadAggregate location left_guard:Guard? function:AggregateFunction elements:HeadAggregateElement* \
right_guard:Guard?
Disjunction location elements:ConditionalLiteral*
TheorySequence location sequence_type:TheorySequenceType terms:theory_term*
TheoryFunction location name:str arguments:theory_term*
TheoryUnparsedTermElement operators:str* term:theory_term
TheoryUnparsedTerm location elements:TheoryUnparsedTermElement*
TheoryGuard operator_name:str term:theory_term
TheoryAtomElement terms:theory_term* condition:Literal*
TheoryAtom location term:term elements:TheoryAtomElement* guard:TheoryGuard?
Literal location sign:Sign atom:atom
TheoryOperatorDefinition location name:str priority:int operator_type:TheoryOperatorType
TheoryTermDefinition location name:str operators:TheoryOperatorDefinition*
TheoryGuardDefinition operators:str* term:str
TheoryAtomDefinition location atom_type:TheoryAtomType name:str arity:int term:str \
guard:TheoryGuardDefinition?
Rule location head:head body:body*
Definition location name:str value:term is_default:int
ShowSignature location name:str arity:int positive:int
ShowTerm location term:term body:body*
Minimize location weight:term priority:term terms:term* body:body*
Script location name:str code:str
Program location name:str parameters:Id*
External location atom:SymbolicAtom body:body* external_type:term
Edge location node_u:term node_v:term body:body*
Heuristic location atom:SymbolicAtom body:body* bias:term priority:term modifier:term
ProjectAtom location atom:SymbolicAtom body:body*
ProjectSignature location name:str arity:int positive:int
Defined location name:str arity:int positive:int
TheoryDefinition location name:str terms:TheoryTermDefinition* atoms:TheoryAtomDefinition*
Comment location value:str comment_type:CommentType
"""


class Attribute(NamedTuple):
    # `location`, `symbol`, `str`, `int` or `node`, perhaps with `?` or `*`.
    form: str
    node_types: tuple[ASTType, ...] = ()
    # The number of members, if it holds one of an enumeration.
    limit: int = 0


def _attribute(text: str) -> Attribute:
    kind = text.rstrip("?*")
    if kind in _GROUPS or kind in ASTType.__members__:
        types = tuple(ASTType[name] for name in _GROUPS.get(kind, kind).split())
        return Attribute("node" + text[len(kind):], types)
    return Attribute("int", limit=len(getattr(_kinds, kind))) if kind[0].isupper() else Attribute(text)


ATTRIBUTES: dict[ASTType, dict[str, Attribute]] = {
    ASTType[name]: {word.partition(":")[0]: _attribute(word.rpartition(":")[2]) for word in words}
    for name, *words in map(str.split, _NODES.strip().splitlines())}

CHILD_KEYS = {kind: tuple(key for key, attribute in attributes.items() if attribute.node_types)
              for kind, attributes in ATTRIBUTES.items()}

STATEMENTS = tuple(kind for kind in ASTType if kind >= ASTType.Rule)
