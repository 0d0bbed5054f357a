"""The periodic sequence of allocations that a method settles into."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from math import gcd
from typing import Any

from gmpy2 import mpq

from .._allocation.award import dense_ranks, priorities
from .._errors import InputError
from .._input.parties import Shares, coprime, read_rational_shares
from .._input.reals import ceiling, enclose, floor
from .._input.scalars import Exact, is_symbolic, is_sympy
from ..methods._base import Family, Method
from ..methods._names import resolve


@dataclass(frozen=True)
class Cycle:
    """A β-linear or γ-quota rule on coprime votes, extended to every integer N.

    Seats may be negative here, so that s(N + L) = s(N) + v holds without exception. The real
    method agrees for all large N, so any L consecutive values of N are a late period.
    """

    v: tuple[int, ...]
    quota: bool
    parameter: Exact  # β or γ
    ranks: tuple[int, ...]  # a tie goes to the lower rank, and equal ranks draw lots

    @classmethod
    def of(cls, weights: Sequence[mpq], family: Family, ties: str) -> Cycle:
        v = tuple(coprime(weights))
        ranks = priorities(v, ties)
        if family.smaller_first:
            ranks = dense_ranks(list(zip(v, ranks)))
        parameter = family.parameter
        if is_sympy(parameter) and not is_symbolic(parameter):
            parameter = _rational_twin(parameter, v)
        return cls(v, family.quota, parameter, tuple(ranks)).simplest()

    def simplest(self) -> Cycle:
        """With two parties a quota method is a divisor method (Section B.1), and so with one."""
        if self.quota and self.m <= 2:
            return replace(self, quota=False, parameter=(self.parameter + 1) / 2)
        return self

    @property
    def m(self) -> int:
        return len(self.v)

    @cached_property
    def L(self) -> int:
        return sum(self.v)

    def period_at(self, step: int) -> int:
        """After how many steps of so many seats the excess repeats."""
        return self.L // gcd(self.L, step)

    @property
    def family(self) -> Family:
        return Family(self.quota, self.parameter)


def _rational_twin(x: Exact, v: Sequence[int]) -> mpq:
    """A rational with the same allocations as x: they change only where x(v_i - v_j) is whole."""
    gaps = {abs(a - b) for a, b in combinations(v, 2)} - {0}
    floors = {gap: floor(x * gap) for gap in gaps}
    for gap, whole in floors.items():
        if ceiling(x * gap) == whole:
            return mpq(whole, gap)
    if not gaps:
        return enclose(x, 8)[0]
    low = max(mpq(whole, gap) for gap, whole in floors.items())
    return (low + min(mpq(whole + 1, gap) for gap, whole in floors.items())) / 2


def read_cycle(
    p: Any, method: Any, beta: Any, gamma: Any, ties: str, *, symbols: bool = False
) -> tuple[Shares, Cycle, Method]:
    rule = resolve(method, beta, gamma, evident=True)
    family = rule._family()
    if is_symbolic(family.parameter) and not symbols:
        raise InputError("beta or gamma must be a number here; period_bias takes a symbol")
    shares = read_rational_shares(p)
    return shares, Cycle.of(shares.p, family, ties), rule
