"""The things that the rules judge: the rows of a table, its columns, or its rows by name."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from gmpy2 import mpq

from ..._errors import listed, shown
from ..request import Request
from .cells import Row
from .figures import Cell, Value, allow_size
from .layout import Layout
from .sums import Amount, Hierarchy
from .vocabulary import Meaning, sorting_key


@dataclass(slots=True, eq=False)
class Item:
    """One row, one column, or all the rows that have one name."""

    name: str
    says: Meaning
    rows: Sequence[Row] = ()
    column: int | None = None
    value: Value | None = None  # the sum of its figures, if it has any
    figures: Mapping[int, Value] | None = None  # by row, column or district, if it has several
    skipped: bool = False  # it is evidence, and no more
    kept: bool = False
    fault: tuple[int, Cell] | None = None  # a column where it has no usable figure, and that cell
    is_percentage: bool = False

    @property
    def place(self) -> str:
        if self.column is not None:
            return f"column {self.column}"
        return lines_of([row.line for row in self.rows])

    def __str__(self) -> str:
        return f"{self.place} ({shown(self.name)})" if self.name else self.place


def lines_of(lines: Sequence[int], noun: str = "line") -> str:
    if len(lines) > 2 and max(lines) - min(lines) == len(lines) - 1:
        return f"{noun}s {min(lines)} to {max(lines)}"
    return f"{noun}{'s' * (len(lines) > 1)} {listed(map(str, sorted(lines)), 6)}"


def places_of(items: Sequence[Item]) -> str:
    if items[0].column is not None:
        return lines_of([item.column or 0 for item in items], "column")
    return lines_of([row.line for item in items for row in item.rows])


Verdict = Literal["skip", "empty", "unsettled", "drop", "note"]
"""What a finding leads to. The first three stop the reader:

``skip``       the item may be no party, and must be named in ``skip=`` or ``keep=``
``empty``      it has no figure, and ``empty=`` must say what that means
``unsettled``  it has some other fault
``drop``       the item is left out, with a notice
``note``       there is a notice, and nothing changes
"""


@dataclass(slots=True)
class Finding:
    item: Item
    why: str
    verdict: Verdict = "skip"
    kind: Literal["stray", "fault", "tally", "sum"] = "sum"
    unless: str = ""  # in a note: when the item should be skipped

    @property
    def stops(self) -> bool:
        return self.verdict not in ("drop", "note")


@dataclass
class Axis:
    """Items that are added up or set side by side, and what the rules have found about them."""

    items: list[Item]
    noun: Literal["row", "column"]
    layout: Layout
    request: Request
    labels: tuple[int | None, ...] = ()  # the columns that name a row, its own name first
    is_long: bool = False  # its rows belong to several parties and districts
    has_districts: bool = False  # and these were judged as wholes
    found: dict[Item, Finding] = field(default_factory=dict)
    notes: list[Finding] = field(default_factory=list)
    hierarchy: Hierarchy = field(default_factory=Hierarchy)
    in_hierarchy: list[Item] = field(default_factory=list)  # what its positions refer to

    @property
    def counted(self) -> list[Item]:
        """The items that would be read, as things stand."""
        return [item for item in self.items if not item.skipped and item not in self.found]

    @property
    def open(self) -> list[Item]:
        """Those of them that the user has not vouched for."""
        return [item for item in self.counted if not item.kept]

    def kind_of(self, item: Item) -> str | None:
        return self.found[item].kind if item in self.found else None

    @cached_property
    def scale(self) -> Value:
        """What turns every figure into a whole number, with no factor common to all."""
        values = [x for item in self.items for x in _figures_of(item) if x]
        longest = max((x.numerator.bit_length() for x in values), default=0)
        multiple = 1
        for denominator in {int(x.denominator) for x in values}:
            multiple = math.lcm(multiple, denominator)
            allow_size(len(values), longest + multiple.bit_length())
        common = math.gcd(*(int(x * multiple) for x in values)) or 1
        return multiple if common == 1 else mpq(multiple, common)

    def count(self, value: Value | None) -> int:
        return int((value or 0) * self.scale)

    def amount(self, item: Item, hint: float = 0, may_be_sum: bool = True) -> Amount:
        count, name = self.count(item.value), sorting_key(item.name)
        if item.figures is None:
            return Amount(count, count, (count,), hint, may_be_sum, name)
        parts = {at: self.count(x) for at, x in item.figures.items() if x}
        key = sum(self._weights[at] * x for at, x in parts.items())
        return Amount(count, key, tuple(parts.values()), hint, may_be_sum, name)

    @cached_property
    def _weights(self) -> dict[int, int]:
        """Fixed random weights, so that one equation between keys stands for one in each column."""
        draw = random.Random(0).getrandbits
        places = {at for item in self.items for at in item.figures or ()}
        return {at: draw(60) + 1 for at in sorted(places)}


def _figures_of(item: Item) -> Iterable[Value | None]:
    return (item.value,) if item.figures is None else item.figures.values()
