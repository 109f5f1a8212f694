"""A measured figure, its reference and its target."""

import operator
from dataclasses import dataclass
from typing import Iterator

COMPARISONS = {"at most": operator.le, "under": operator.lt, "at least": operator.ge, "exactly": operator.eq}


@dataclass(frozen=True)
class Target:
    comparison: str
    limit: float
    of_ratio: bool = False


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    unit: str
    targets: tuple[Target, ...] = ()
    reference: float | None = None
    reference_name: str = ""

    @property
    def ratio(self) -> float:
        assert self.reference, f"{self.what} has no reference"
        return self.value / self.reference

    def meets(self, target: Target) -> bool:
        return bool(COMPARISONS[target.comparison](self.ratio if target.of_ratio else self.value, target.limit))

    def describe(self, judged: bool) -> str:
        text = f"{self.what}: {number(self.value)} {self.unit}"
        if self.reference:
            text += f"; {self.reference_name} {number(self.reference)} {self.unit}; {number(self.ratio)}x"
        for target in self.targets if judged else ():
            limit = f"{target.limit:,g}{'x' if target.of_ratio else ' ' + self.unit}"
            text += f" [{target.comparison} {limit}: {'met' if self.meets(target) else 'MISSED'}]"
        return text


Figures = Iterator[Figure]


def number(value: float) -> str:
    if isinstance(value, int) or abs(value) >= 100:
        return f"{value:,.0f}"
    return f"{value:.{1 if abs(value) >= 10 else 2 if abs(value) >= 0.1 else 3}f}"


def ratio_at_most(limit: float) -> Target:
    return Target("at most", limit, of_ratio=True)
