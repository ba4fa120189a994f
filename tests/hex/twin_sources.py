"""The built-in sources again, each written with other parts of the interface, for the random tests."""

import dlvhex


def with_arity(tuples):
    # The random programs ask these sources for one term.
    return {arguments for arguments in tuples if len(arguments) == 1}


def id(predicate):
    for arguments in with_arity(predicate.extension()):
        dlvhex.output(arguments)
    for output in dlvhex.getInstantiatedOutputAtoms():
        atom = dlvhex.storeAtom((predicate, output.tuple()[2]))
        dlvhex.learn((atom, output.negate()))
        dlvhex.learn([atom.negate(), output])


def neg(_predicate):
    if dlvhex.getTrueInputAtomCount() == 0:
        (dlvhex.output if dlvhex.isAssignmentComplete() else dlvhex.outputUnknown)(())


def even(_predicate):
    if sum(atom.isTrue() for atom in dlvhex.getInputAtoms()) % 2 == 0:
        dlvhex.output(())


def count(_predicate):
    dlvhex.output([len(dlvhex.getTrueInputAtoms())])


def diff(left, right):
    for arguments in with_arity(left.extension() - right.extension()):
        dlvhex.output(term.value() for term in arguments)
        dlvhex.learn([dlvhex.storeAtom((left, *arguments)), dlvhex.storeAtom((right, *arguments)).negate(),
                      dlvhex.storeOutputAtom(arguments, False)])


def reach(edges, start):
    reached = set()
    for _ in edges.extension():
        reached |= {edge[1] for edge in edges.extension() if len(edge) == 2 and edge[0] in {start, *reached}}
    for node in sorted(reached):
        dlvhex.output((node,))


def register(_arguments):
    def add(name, inputs, arity, **setters):
        properties = dlvhex.ExtSourceProperties()
        for setter, value in setters.items():
            getattr(properties, setter)(value)
        dlvhex.addAtom(name, inputs, arity, properties)

    one = (dlvhex.PREDICATE,)
    add("id", one, 1, setAtomlevellinear=True)
    add("neg", one, 0, setProvidesPartialAnswer=True, addAntimonotonicInputPredicate=0)
    add("even", one, 0, setDoInputOutputLearning=False)
    add("count", one, 1, setFunctional=True)
    add("diff", one * 2, 1, setTuplelevellinear=True)
    add("reach", (dlvhex.PREDICATE, dlvhex.CONSTANT), 1, addMonotonicInputPredicate=0)
