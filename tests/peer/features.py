"""The kinds of rule that real programs have. Each function adds some to a program."""
from typing import Callable

from program import COMPARISONS, Program

Feature = Callable[[Program], None]


def subset(p: Program) -> None:
    name = p.name("in")
    low = p.dice.randint(0, p.items // 2)
    table, weights = p.table()
    p.add(p.pick(
        f"{{ {name}(I) }} :- item(I).",
        f"{low} {{ {name}(I) : item(I) }} {low + p.dice.randint(0, 3)}.",
        f"{{ {name}(1..{p.items}) }} {p.pick('!=', '<=', '=')} {low + 1}.",
        f"{name}(I) :- item(I), not -{name}(I). -{name}(I) :- item(I), not {name}(I).",
        f"{name}(I); {name}_out(I) :- item(I).",
        f"#sum {{ W,I : {name}(I) : {table}(I,W), W != 0 }} <= {max(p.bound('#sum', weights), 0)}."))
    p.guess_set(name)


def assignment(p: Program) -> None:
    """At most one value for each item, said in one of the usual ways."""
    name = p.name("at")
    body = "item(I)" + (f", {p.literal('I')}" if p.sets and p.chance(0.3) else "")
    free = f"{{ {name}(I,V) : value(V) }}"
    p.add(*p.dice.choice([
        [f"1 {free} 1 :- {body}."],
        [f"{free} 1 :- {body}."],
        [f"{name}(I,V) : value(V) :- {body}."],
        [f"1 {free} :- {body}.", f":- {name}(I,V), {name}(I,U), V < U."],
        [f"{free} :- {body}.", f":- item(I), #count {{ V : {name}(I,V) }} > 1."],
        [f"{free} :- {body}.", f":- item(I), #sum {{ V+3,V : {name}(I,V) }} > 8."]]))
    p.guess_map(name)


def externals(p: Program) -> None:
    name, given = p.name("given"), p.name("wish")
    for item in p.dice.sample(range(1, p.items + 1), 3):
        p.add(f"#external {name}({item}).{p.pick('', '', ' [true]', ' [free]')}")
        p.externals.append(f"{name}({item})")
        p.guesses.append(f"{name}({item})")
    # Aggregates read them through another predicate, as clingo ignores their values in a recursive one.
    p.add(f"{given}(I) :- {name}(I).")
    p.discourage(f"{name}(I), {p.literal('I')}", "I")
    p.sets.append(given)


def rules(p: Program) -> None:
    name = p.name("so")
    for _ in range(p.dice.randint(1, 3)):
        atom = f"{name}(I)"
        head = p.pick(atom, atom, f"{{ {atom} }}", f"{atom}; {name}({p.neighbour('I')})")
        p.add(f"{head} :- item(I), {p.literal('I')}, {p.literal(p.neighbour('I'))}.")
    p.guess_set(name)


def clauses(p: Program) -> None:
    for _ in range(p.dice.randint(2, 2 * p.items)):
        p.add(f":- {', '.join(p.literal(p.item()) for _ in range(3))}.")
    p.discourage(f"item(I), {p.literal('I')}, {p.literal(p.neighbour('I'))}, I\\2 = 0", "I")


def arcs(p: Program) -> str:
    name = p.name("arc")
    p.add(*{f"{name}({p.item()},{p.item()}).": None for _ in range(p.dice.randint(p.items, 2 * p.items))})
    return name


def colouring(p: Program) -> None:
    if not p.maps:
        assignment(p)
    name, (table, weights) = p.pick(*p.maps), p.table()
    if p.chance(0.5):
        p.discourage(f"{arcs(p)}(I,J), I != J, {name}(I,V), {name}(J,{p.pick('V', 'V', 'V+1')})", "I")
    elif p.chance(0.5):
        p.discourage(f"value(V), #count {{ I : {name}(I,V) }} > {p.items // p.values + p.dice.randint(0, 1)}")
    else:
        room = sum(weights) // p.values + p.dice.randint(0, 4)
        p.discourage(f"value(V), #sum {{ W,I : {name}(I,V), {table}(I,W) }} > {room}")


def reachability(p: Program) -> None:
    arc, link, reached = arcs(p), p.name("link"), p.name("reached")
    p.add(p.pick(f"{{ {link}(I,J) : {arc}(I,J) }} 1 :- item(I).",
                 f"{link}(I,J) :- {arc}(I,J), {p.literal('J')}."),
          f"{reached}(I) :- I = {p.item()}{p.pick('', ', ' + p.literal('I'))}.",
          f"{reached}(J) :- {reached}(I), {link}(I,J).")
    if p.chance(0.3):
        p.add(f"{reached}(I) :- {reached}(J), {link}(I,J), {p.literal('I')}.")
    p.discourage(f"{p.atom('I')}, not {reached}(I), I > {p.item()}", "I")
    p.sets.append(reached)


def acyclicity(p: Program) -> None:
    p.add(f"#edge (I,J) : {arcs(p)}(I,J), I != J, {p.literal('I')}, {p.literal('J')}.")


def head_cycle(p: Program) -> None:
    name, arc = p.name("owns"), arcs(p)
    p.add(f"{name}(I); {name}(J) :- {arc}(I,J), {p.literal('I')}.",
          f"{name}(I) :- {arc}(I,J), {name}(J), {name}({p.neighbour('J')}).")
    p.guess_set(name)


def saturation(p: Program) -> None:
    yes, no, holds = p.name("yes"), p.name("no"), p.name("holds")
    p.add(f"{yes}(I); {no}(I) :- I = 1..3.", f"{yes}(1..3) :- {holds}.", f"{no}(1..3) :- {holds}.")
    for _ in range(p.dice.randint(4, 8)):
        sides = [f"{p.pick(yes, no)}({one})" for one in p.dice.sample([1, 2, 3], p.dice.randint(1, 2))]
        p.add(f"{holds} :- {', '.join(sides)}, {p.literal(p.item())}.")
    p.discourage(f"not {holds}")


def conditions(p: Program) -> None:
    name, arc = p.name("ready"), arcs(p)
    p.add(p.pick(f"{name}(I) :- item(I), {p.literal('J')} : {arc}(I,J).",
                 f"{name}(I) :- item(I), {p.literal('I')}, {name}(J) : {arc}(I,J).",
                 f"{name}(I) :- item(I), {name}(J) : {arc}(I,J), {p.literal('J')}.",
                 f"{name}(I) :- {p.atom('I')}, I <= J : {p.atom('J')}.",
                 f"{name}(J) : {arc}(I,J), {p.literal('J')} :- {p.atom('I')}, {arc}(I,_), I < 3."))
    p.sets.append(name)


def aggregates(p: Program) -> None:
    """Several bounds on the same elements."""
    elements, weights = p.elements()
    for _ in range(p.dice.choice([1, 1, 2, 3])):
        function = p.pick("#sum", "#sum", "#sum", "#sum", "#sum+", "#count", "#min", "#max")
        aggregate, bound = f"{function} {{ {elements} }}", p.bound(function, weights)
        body = p.pick(f"{aggregate} > {bound}", f"{aggregate} {p.pick(*COMPARISONS)} {bound}",
                      f"{p.pick('', 'not ')}{bound} <= {aggregate} <= {bound + p.dice.randint(0, 6)}")
        p.discourage(body + (f", {p.literal(p.item())}" if p.chance(0.25) else ""))


def exclusion(p: Program) -> None:
    """A sum in which no two weights fit, so that it says "at most one"."""
    weights = p.dice.choices([4, 4, 5, 6, 12], k=p.items)
    elements = "; ".join(f"{weight},{item} : {p.atom(item)}" for item, weight in enumerate(weights, 1))
    p.add(f":- #sum {{ {elements} }} > {p.dice.randint(4, 7)}.")


def recursive_aggregate(p: Program) -> None:
    name, arc, (table, _) = p.name("controls"), arcs(p), p.table()
    function = p.pick("#sum", "#sum", "#count", "#max", "#min")
    p.add(f"{name}(I) :- {p.atom('I')}, I < {p.item()}.",
          f"{name}(I) :- item(I), {function} {{ W,J : {name}(J), {arc}(J,I), {table}(J,W) }} "
          f"{p.pick('>=', '>=', *COMPARISONS)} {p.dice.randint(1, 4)}.")
    p.guess_set(name)


def total(p: Program) -> None:
    name, (elements, weights) = p.name("total"), p.elements()
    function = p.pick("#sum", "#sum", "#sum", "#sum", "#count", "#min", "#max")
    value = f"S = {function} {{ {elements} }}"
    if p.chance(0.8):
        p.add(f"{name}(S) :- {value}.")
        value = f"{name}(S)"
    bound = p.bound(function, weights)
    # The #min or #max of nothing is no number, and the solvers differ on some arithmetic with such a term.
    is_number = function not in ("#min", "#max")
    uses = [f"S > {bound}", f"S {p.pick(*COMPARISONS)} {bound}"]
    uses += [f"2*S + 1 < {bound}", "S\\3 = 1"] * is_number
    for use in p.dice.sample(uses, p.dice.randint(0, 2)):
        p.discourage(f"{value}, {use}")
    if p.has_costs and is_number and p.chance(0.7):
        p.add(f":~ {value}. [{p.pick('S', 'S', '-S', '3*S-1', f'|S-{bound}|')}@{p.priority()},{name}]")


def ladder(p: Program) -> None:
    name, (elements, _) = p.name("over"), p.elements()
    p.add(f"{name}(B) :- B = 1..{p.dice.randint(16, 20)}, #sum {{ {elements} }} >= B.")
    p.discourage(f"{name}(2*I), not {name}(2*I+3), {p.atom('I')}", "I")


def schedule(p: Program) -> None:
    name, slots = p.name("start"), p.dice.randint(16, 18)
    p.add(f"1 {{ {name}(I,1..{slots}) }} 1 :- I = 1..2.",
          f":- {name}(1,X), {name}(2,Y), X + {p.dice.randint(8, 14)} > Y, {p.literal(p.item())}.")
    body = f"item(I), {p.literal('I')}, {name}({p.pick('1', '2')},X), X {p.pick(*COMPARISONS)} 3*I"
    p.discourage(body, "I")
    p.guesses += [f"{name}({job},{slot})" for job in (1, 2) for slot in range(1, slots + 1)]
    if p.has_costs:
        p.add(f"#minimize {{ X@{p.priority()},I : {name}(I,X) }}.")


def move(p: Program, robot: str, arc: str, time: str) -> list[str]:
    """The rules for one time of a plan. They end in the middle of their bodies."""
    return [f"{{ {robot}_to(J,{time}) : {arc}(I,J) }} 1 :- {robot}(I,{time}-1)",
            f"{robot}_left({time}) :- {robot}_to(_,{time})",
            f"{robot}(J,{time}) :- {robot}_to(J,{time})",
            f"{robot}(I,{time}) :- {robot}(I,{time}-1), not {robot}_left({time})",
            f":- {robot}_to(J,{time}), {p.literal('J')}, (J+{time})\\3 = 0"]


def plan(p: Program) -> None:
    robot, seen, steps = p.name("robot"), p.name("seen"), p.dice.randint(2, 4)
    p.add(f"{robot}({p.item()},0).", *(f"{rule}, T = 1..{steps}." for rule in move(p, robot, arcs(p), "T")),
          f"{seen}(I) :- {robot}(I,_).")
    p.discourage(f"#count {{ I : {seen}(I) }} < 2")
    p.guesses += [f"{robot}({item},{time})" for item in range(1, p.items + 1) for time in range(1, steps + 1)]
    p.sets.append(seen)


def costs(p: Program) -> None:
    elements, _ = p.elements(f"W@{p.priority()}")
    p.add(f"{p.pick('#minimize', '#maximize')} {{ {elements} }}.")


GUESSES: list[Feature] = [subset, assignment]
FEATURES: list[Feature] = [
    *GUESSES, *[aggregates] * 6, *[total] * 2, *[colouring] * 2, externals, rules, clauses, reachability,
    acyclicity, head_cycle, saturation, conditions, recursive_aggregate, exclusion, ladder, schedule, plan]
