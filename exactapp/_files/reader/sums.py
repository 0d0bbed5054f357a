"""Sums among rows, and how they are weighed against chance.

A sum can hold by chance, so each one is weighed in bits. The partial sums of rows whose mean is
v/k lie about v/k apart, so a run of k rows hits a given v with a chance of about k/v: that is
log2(v/k) bits, less log2 of the number of places where it was sought. A sum that holds in several
columns has the bits of them all.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

LIKELY = math.log2(100)  # bits that suffice for a plain run of neighbouring rows
SURE = math.log2(10_000)  # bits for the other patterns, of which there are many
MOST_LEVELS = 6


class Amount(NamedTuple):
    """A row's positive figures, as whole numbers with no factor common to the table."""

    total: int
    key: int  # a weighted sum of them, which adds up over rows only if every column does
    parts: tuple[int, ...]
    hint: float  # bits for what else is known, such as the name "Total"
    may_be_sum: bool
    name: str = ""  # as it sorts

    def bits(self, members: int) -> float:
        return sum(math.log2(x) - math.log2(members) for x in self.parts if x > members)


@dataclass(frozen=True)
class Sum:
    """Rows that together repeat what other rows hold. Rows are positions in the list of amounts."""

    rows: list[int]
    members: list[int]
    kind: Literal["run", "block", "scattered"]
    bits: float
    rounded: bool = False
    extra: int | None = None  # a row that stands among the members, and is not one of them
    late: bool = False  # found only on a later pass, in the other direction


@dataclass
class Hierarchy:
    """One account of a table's sums, with members before their parents."""

    sums: list[Sum] = field(default_factory=list)
    is_sure: bool = True  # else it is worth only a notice

    @property
    def rows(self) -> set[int]:
        return {row for found in self.sums for row in found.rows}

    @property
    def merit(self) -> tuple[bool, float]:
        """How much it explains. Of two that explain alike, the more regular one is better."""
        parents = self.rows

        def worth(found: Sum) -> float:
            is_uneven = len({member in parents for member in found.members}) > 1
            flaws = found.late + 3 * (found.extra is not None) + 2.5 * is_uneven
            bits = 1 if len(found.members) == 1 else max(found.bits, 1)
            return bits + 2 * min(len(found.rows), 6) - 1 - min(flaws, bits + 1.5)

        return self.is_sure and bool(self.sums), sum(map(worth, self.sums))


def without(order: list[int], sums: list[Sum]) -> list[int]:
    gone = Hierarchy(sums).rows
    return [row for row in order if row not in gone]


def joint_bits(rows: Sequence[int], others: Sequence[int], amounts: Sequence[Amount]) -> float:
    """The bits of a match between two sets of rows. Round figures match easily."""
    unit = math.gcd(*(amounts[row].total for row in (*rows, *others)))
    joint = math.log2(sum(amounts[row].total for row in rows) // unit)
    return max(joint, *(amounts[row].bits(unit) for row in rows))
