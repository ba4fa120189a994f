"""A random program in the making, with the predicates that its further rules may read."""
import random
from typing import Optional

from case import PRIORITIES

WEIGHTS = [[1, 2, 3], [4, 4, 6, 12], [2, 2, 2, 5], [1, 2, 3, 5, 8, 13], [-3, -1, 2, 2, 4], [0, 1, 1, 30], [3]]
COMPARISONS = ["<", "<=", ">", ">=", "=", "!="]


class Program:
    def __init__(self, dice: random.Random, has_costs: bool) -> None:
        self.dice = dice
        self.has_costs = has_costs
        is_large = dice.random() < 0.03
        self.items = dice.randint(8, 11) if is_large else dice.randint(4, 7)
        self.values = dice.randint(5, 8) if is_large else dice.randint(2, 4)
        self.statements = [f"item(1..{self.items}).", f"value(1..{self.values})."]
        # Predicates without arguments, over an item, and over an item and a value.
        self.flags: list[str] = []
        self.sets: list[str] = []
        self.maps: list[str] = []
        # Predicates of facts that give each item a weight.
        self.tables: dict[str, list[int]] = {}
        self.guesses: list[str] = []
        self.externals: list[str] = []
        self._names = 0

    def take_statements(self) -> tuple[str, ...]:
        taken, self.statements = self.statements, []
        return tuple(taken)

    def add(self, *statements: str) -> None:
        self.statements += statements

    def name(self, stem: str) -> str:
        self._names += 1
        return f"{stem}{self._names}"

    def chance(self, share: float) -> bool:
        return self.dice.random() < share

    def pick(self, *texts: str) -> str:
        return self.dice.choice(texts)

    def item(self) -> int:
        return self.dice.randint(1, self.items)

    def guess_set(self, name: str) -> None:
        self.sets.append(name)
        self.guesses += [f"{name}({item})" for item in range(1, self.items + 1)]

    def guess_map(self, name: str) -> None:
        self.maps.append(name)
        self.guesses += [f"{name}({item},{value})" for item in range(1, self.items + 1)
                         for value in range(1, self.values + 1)]

    def atom(self, item: object) -> str:
        if self.maps and (not self.sets or self.chance(0.3)):
            return f"{self.pick(*self.maps)}({item},{self.dice.randint(1, self.values)})"
        return f"{self.pick(*self.sets)}({item})"

    def literal(self, item: object) -> str:
        sign = self.pick("", "", "", "", "not ", "not ", "not not ")
        return sign + (self.pick(*self.flags) if self.flags and self.chance(0.15) else self.atom(item))

    def neighbour(self, item: str) -> str:
        return self.pick(f"{item}+1", f"{item}-1", f"{item}\\{self.items}+1", f"{self.items + 1}-{item}",
                         f"({item}*2)\\{self.items}+1", f"|{item}-3|", f"{item}/2")

    def table(self) -> tuple[str, list[int]]:
        """Often one that other sums use too."""
        if not self.tables or self.chance(0.35):
            name = self.name("weight")
            self.tables[name] = self.dice.choices(self.dice.choice(WEIGHTS), k=self.items)
            self.add(*(f"{name}({item},{weight})." for item, weight in enumerate(self.tables[name], 1)))
        return self.dice.choice(list(self.tables.items()))

    def elements(self, weight: str = "W") -> tuple[str, list[int]]:
        """Those of an aggregate or of #minimize, and the weights that may count together."""
        if self.chance(0.2):
            weights = self.dice.choices(self.dice.choice(WEIGHTS), k=self.dice.randint(3, 8))
            return "; ".join(f"{weight.replace('W', str(one))},{self.item()} : {self.literal(self.item())}"
                             for one in weights), weights
        table, weights = self.table()
        # Without the item, equal weights are one tuple.
        terms = self.pick(f"{weight},I", f"{weight},I", f"{weight},I", weight, f"{weight},I/2")
        if self.maps and self.chance(0.5):
            factor = self.pick("V", "V", "(V\\2)", "(3-V)")
            terms = terms.replace("W", f"W*{factor}") + self.pick("", ",V")
            return f"{terms} : {self.pick(*self.maps)}(I,V), {table}(I,W)", [2 * one for one in weights]
        conditions = [self.literal("I") + (f", {self.literal('I')}" if self.chance(0.15) else "")
                      for _ in range(self.dice.choice([1, 1, 1, 2]))]
        return "; ".join(f"{terms} : {condition}, {table}(I,W)" for condition in conditions), weights

    def bound(self, function: str, weights: list[int]) -> int:
        if function in ("#min", "#max"):
            return self.dice.choice(weights)
        if function == "#count":
            return self.dice.randint(1, max(len(weights) - 1, 1))
        if self.chance(0.2):
            # Few weights fit below it, so that the sum may say "at most one".
            return min(abs(one) for one in weights) + self.dice.randint(0, 2)
        share = self.dice.uniform(0.15, 0.8)
        return sum(one for one in weights if self.chance(share)) + self.dice.randint(-1, 1)

    def priority(self) -> int:
        return max(self.dice.randrange(-1, PRIORITIES), 0)

    def discourage(self, body: str, item: Optional[str] = None) -> None:
        """Forbids a body, makes it cost, or only names it: too many constraints leave no answer set."""
        if self.chance(0.5):
            self.add(f":- {body}.")
        elif self.has_costs and self.chance(0.5):
            terms = f",{item}" if item else self.pick("", f",{self.name('c')}")
            self.add(f":~ {body}. [{self.dice.choice([1, 1, 2, 5, -2])}@{self.priority()}{terms}]")
        elif item:
            self.sets.append(self.name("odd"))
            self.add(f"{self.sets[-1]}({item}) :- {body}.")
        else:
            self.flags.append(self.name("flag"))
            self.add(f"{self.flags[-1]} :- {body}.")
