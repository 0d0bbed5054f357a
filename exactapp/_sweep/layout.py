"""How a cycle is put into machine integers, and whether it fits (docs/theory/sweep.md)."""

from __future__ import annotations

from functools import cached_property

from gmpy2 import mpq

from .._allocation.award import dense_ranks
from .._input.reals import floor
from .cycle import Cycle, same_step

LANES = 512  # house sizes in a block
INT32, INT64 = 2**31 - 1, 2**63 - 1
NARROW = INT32  # the largest span for 32-bit lanes
WIDE = 2**61
MOST_PARTIES = 2**13
MOST_SUMS = 2**24  # entries in a table of sums


class Layout:
    """A cycle, swept in steps of ``step`` seats.

    The engine holds the centred excess Y_i = L Δ_i - base_i, so that the size of β or γ never
    reaches it.
    """

    def __init__(self, cycle: Cycle, step: int = 1) -> None:
        self.cycle, self.step = cycle, step

    @cached_property
    def offsets(self) -> list[int]:
        """For a quota method: floor(γ v_i)."""
        return [floor(self.cycle.parameter * count) for count in self.cycle.v]

    @cached_property
    def precedence(self) -> list[int]:
        """For a quota method: where the whole parts of remainders agree, the higher wins."""
        cycle = self.cycle
        parts = [cycle.parameter * count - whole for count, whole in zip(cycle.v, self.offsets)]
        return dense_ranks([(part, -rank) for part, rank in zip(parts, cycle.ranks)])

    @cached_property
    def to_all(self) -> int:
        """For a quota method: seats beyond the whole parts that every party always gets."""
        return -(sum(self.offsets) // self.cycle.L) // self.cycle.m

    @cached_property
    def base(self) -> list[int]:
        v, L, m = self.cycle.v, self.cycle.L, self.cycle.m
        if self.cycle.quota:
            return [whole + L * self.to_all for whole in self.offsets]
        slope = self.cycle.parameter - mpq(1, 2)  # the middle of the range of Theorem 3.3
        return [floor(slope * (m * count - L)) for count in v]

    @cached_property
    def span(self) -> int:
        """A bound on each |Y_i|, and on all else that the engine keeps in a lane."""
        cycle = self.cycle
        return 2 * cycle.L if cycle.quota else cycle.L + cycle.m * max(cycle.v) + 2

    @cached_property
    def beta(self) -> mpq:
        """For a divisor method: a β with the same allocations and a small denominator."""
        return same_step(self.cycle.parameter, max(self.cycle.v))

    @property
    def leap(self) -> int:
        """For a divisor method: a time by which each step surely moves the last claim on."""
        return max(self.step - self.cycle.m, 0)

    @property
    def narrow(self) -> bool:
        return self.span <= NARROW

    @cached_property
    def fits(self) -> bool:
        cycle = self.cycle
        if cycle.m > MOST_PARTIES or self.span > WIDE:
            return False
        if cycle.quota:
            return True
        apart = 2 * cycle.m + 2 if self.leap else 2
        return self.beta.denominator * max(cycle.v) * apart <= INT64

    def rows(self, count: int) -> int:
        """Rows in a table of sums: one for the sure seats, and one for each size of tie."""
        return 1 + min(self.cycle.m - 1, count)

    def capacity(self, term: int, columns: int) -> int:
        """How many house sizes a table of sums can take, if each adds at most ``term`` to one."""
        rows = MOST_SUMS // max(columns, 1)
        return INT64 // term if rows >= self.cycle.m else min(INT64 // term, rows - 1)
