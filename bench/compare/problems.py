"""Seeded generators. Each yields the facts for the encoding of its name."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, product
from random import Random

Generator = Callable[[Random], Iterable[str]]


@dataclass
class Problem:
    group: str
    name: str
    generate: Generator


PROBLEMS: list[Problem] = []


def problem(group: str) -> Callable[[Generator], Generator]:
    def register(generate: Generator) -> Generator:
        PROBLEMS.append(Problem(group, generate.__name__, generate))
        return generate
    return register


def graph(random: Random, nodes: int, edges: int) -> Iterator[str]:
    yield f"node(1..{nodes})"
    for first, second in random.sample(list(combinations(range(1, nodes + 1), 2)), edges):
        yield f"edge({first},{second})"


def holed_square(random: Random, order: int, holes: int) -> Iterator[str]:
    """A Latin square, stirred by swapping cycles of two rows, with some cells left out."""
    rows = [[(row + column) % order for column in range(order)] for row in range(order)]
    for _ in range(order * order * 4):
        first, second = random.sample(rows, 2)
        column = random.randrange(order)
        cycle = [column]
        while second[cycle[-1]] != first[column]:
            cycle.append(first.index(second[cycle[-1]]))
        for column in cycle:
            first[column], second[column] = second[column], first[column]
        rows = [list(row) for row in zip(*rows)]
    yield f"index(0..{order - 1})"
    for row, column in random.sample(list(product(range(order), repeat=2)), order * order - holes):
        yield f"given({row},{column},{rows[row][column]})"


def jobs(random: Random, count: int, machines: int) -> Iterator[str]:
    for job in range(count):
        for step, machine in enumerate(random.sample(range(machines), machines)):
            yield f"task({job},{step},{machine},{random.randint(1, 9)})"


@problem("ground")
def points_to(random: Random) -> Iterator[str]:
    for kind, count in ("address", 300), ("copy", 750), ("load", 100), ("store", 100):
        for _ in range(count):
            yield f"{kind}({random.randrange(600)},{random.randrange(600)})"


@problem("ground")
def routes(random: Random) -> Iterator[str]:
    yield "budget(600)"
    for _ in range(3000):
        yield f"road({random.randrange(500)},{random.randrange(500)},{random.randint(1, 20)})"


@problem("ground")
def exams(random: Random) -> Iterator[str]:
    yield "slot(1..40)"
    for student in range(3000):
        for exam in random.sample(range(300), 5):
            yield f"takes({student},{exam})"


@problem("search")
def colouring(random: Random) -> Iterator[str]:
    yield "colour(1..4)"
    yield from graph(random, 130, 560)


@problem("search")
def quasigroup(random: Random) -> Iterator[str]:
    return holed_square(random, 35, 440)


@problem("search")
def clauses(random: Random) -> Iterator[str]:
    for clause in range(980):
        for variable in random.sample(range(230), 3):
            yield f"literal({clause},{variable},{random.randrange(2)})"


@problem("search")
def puzzle(random: Random) -> Iterator[str]:
    yield "side(4)"
    yield "step(1..24)"
    cells = {divmod(tile, 4): tile for tile in range(16)}
    gap = before = (0, 0)
    for _ in range(24):
        near = [cell for cell in cells if abs(cell[0] - gap[0]) + abs(cell[1] - gap[1]) == 1]
        before, gap = gap, random.choice([cell for cell in near if cell != before])
        cells[before], cells[gap] = cells[gap], 0
    for (row, column), tile in cells.items():
        yield f"at(0,({row},{column}),{tile})"


@problem("search")
def backbone(random: Random) -> Iterator[str]:
    yield "size(14)"
    yield from graph(random, 70, 175)


@problem("search")
def magic(random: Random) -> Iterator[str]:
    yield "size(5)"
    for index, number in enumerate(random.sample(range(5, 22), 3), start=1):
        yield f"given({index},{index + 1},{number})"


@problem("optimise")
def job_shop(random: Random) -> Iterator[str]:
    yield "time(0..110)"
    yield from jobs(random, 10, 10)


@problem("optimise")
def salesman(random: Random) -> Iterator[str]:
    towns = [complex(random.randrange(100), random.randrange(100)) for _ in range(11)]
    for (first, here), (second, there) in product(enumerate(towns), repeat=2):
        if first != second:
            yield f"distance({first},{second},{round(abs(here - there))})"


@problem("optimise")
def set_cover(random: Random) -> Iterator[str]:
    for subset in range(70):
        yield f"price({subset},{random.randint(1, 20)})"
    for element in range(90):
        for subset in random.sample(range(70), 5):
            yield f"covers({subset},{element})"


@problem("optimise")
def clique(random: Random) -> Iterator[str]:
    return graph(random, 100, 3000)


@problem("optimise")
def deadlines(random: Random) -> Iterator[str]:
    yield "time(0..45). capacity(6)"
    for job in range(12):
        yield f"job({job},{random.randint(2, 6)},{random.randint(1, 4)})"
        yield f"due({job},{random.randint(3, 12)},{random.randint(1, 5)})"


@problem("enumerate")
def squares(random: Random) -> Iterator[str]:
    return holed_square(random, 7, 36)


@problem("enumerate")
def trees(random: Random) -> Iterator[str]:
    return graph(random, 11, 28)


@problem("disjunctive")
def robust(random: Random) -> Iterator[str]:
    for term in range(200):
        for variable in random.sample(range(40), 2):
            yield f"literal({term},outer({variable}),{random.randrange(2)})"
        for variable in random.sample(range(25), 3):
            yield f"literal({term},inner({variable}),{random.randrange(2)})"


@problem("disjunctive")
def uncolourable(random: Random) -> Iterator[str]:
    yield "size(12)"
    yield from graph(random, 70, 170)
