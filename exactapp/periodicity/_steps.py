"""The period bias as a step function of β or γ."""

from __future__ import annotations

from bisect import bisect_left
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import combinations, pairwise
from math import gcd
from typing import Any

from gmpy2 import mpq

from .._errors import InputError, one_of
from .._input.parties import labels, read_rational_shares
from .._input.reals import by_value, ceiling, floor, sign
from .._input.scalars import Exact, add, read_rational, to_sympy
from .._results.laws import read_point
from .._results.table import Result, Table
from .._results.values import PartyValues, per_party
from .._sweep.cycle import Cycle
from .._sweep.runner import Runner
from ..methods._base import Family
from ._moments import bias

MAX_POINTS = 5_000
Vector = list[mpq]


def _bias_at(cycle: Cycle, parameter: mpq) -> Vector:
    return bias(replace(cycle, parameter=parameter).simplest(), Runner())


def _staircase(
    cycle: Cycle, low: mpq, high: mpq, runner: Runner
) -> tuple[list[mpq], list[Vector], list[Vector]]:
    """The points of [low, high] where a tie can occur, the bias at each, and the bias on the
    open intervals before, between and after them. Elsewhere no allocation changes."""
    gaps = {abs(a - b) // (1 if cycle.quota else gcd(a, b)) for a, b in combinations(cycle.v, 2)}
    gaps = (gaps - {0}) or {1}
    count = sum(floor(high * gap) - ceiling(low * gap) + 1 for gap in gaps)
    runner.allow(count, MAX_POINTS, "the bias may jump at {} points", "narrow the range")
    points = sorted(
        {mpq(k, gap) for gap in gaps for k in range(ceiling(low * gap), floor(high * gap) + 1)}
    )
    before = max(mpq(ceiling(low * gap) - 1, gap) for gap in gaps)
    after = min(mpq(floor(high * gap) + 1, gap) for gap in gaps)
    between = [(a + b) / 2 for a, b in pairwise([before, *points, after])]
    jobs = [(cycle, x) for x in points + between]
    results: Any = runner.results(_bias_at, jobs, len(jobs), False)
    with closing(results):
        values = list(results)
    return points, values[: len(points)], values[len(points) :]


def symbolic_quota_bias(cycle: Cycle, gamma: Any, runner: Runner) -> list[Exact]:
    """The bias for every real γ. Raising γ by m adds m p_i - 1, so the jumps have period m."""
    import sympy

    m = cycle.m
    points, at, between = _staircase(cycle, mpq(0), mpq(m), runner)
    terms = [[x] for x in between[0]]
    for point, left, middle, right in zip(points[:-1], between, at, between[1:]):
        x = (gamma - to_sympy(point)) / m
        reached, passed = sympy.floor(x) + 1, sympy.ceiling(x)
        for i in range(m):
            terms[i] += [(middle[i] - left[i]) * reached, (right[i] - middle[i]) * passed]
    return list(map(add, terms))


@dataclass(frozen=True, repr=False)
class BiasSteps(Result):
    """The period bias on a range of β or γ. Call it with a value of the parameter.

    ``breakpoints`` are the values where the bias changes. ``at[k]`` is the bias at breakpoint k,
    where parties tie, and ``between[k]`` and ``between[k + 1]`` are the bias on either side.
    """

    parameter: str
    low: mpq
    high: mpq
    breakpoints: tuple[mpq, ...]
    at: tuple[PartyValues, ...]
    between: tuple[PartyValues, ...]

    @property
    def jumps(self) -> dict[mpq, PartyValues]:
        """For each breakpoint, the bias just above it minus the bias just below it."""
        return {
            point: PartyValues([b - a for a, b in zip(left, right)], left.names, "jump")
            for point, left, right in zip(self.breakpoints, self.between, self.between[1:])
        }

    def __call__(self, value: Any) -> PartyValues:
        x = read_point(value)
        if sign(x - self.low) < 0 or sign(x - self.high) > 0:
            raise InputError(f"these steps cover {self.low} to {self.high}; widen low= and high=")
        k = bisect_left(self.breakpoints, by_value(x), key=by_value)
        on_it = k < len(self.breakpoints) and sign(x - self.breakpoints[k]) == 0
        return self.at[k] if on_it else self.between[k]

    def to_table(self) -> Table:
        letter = "β" if self.parameter == "beta" else "γ"
        edges, ties = [self.low, *self.breakpoints, self.high], []
        rows: list[tuple[Any, ...]] = []
        for k, (a, b) in enumerate(pairwise(edges)):
            if k:
                ties.append((len(rows), 0))
                rows.append((f"{letter} = {a}", *self.at[k - 1]))
            if a < b:
                left, right = "<" if k else "≤", "<" if k < len(self.at) else "≤"
                rows.append((f"{a} {left} {letter} {right} {b}", *self.between[k]))
        first = self.between[0]
        columns = ["range", *labels(first.names, len(first))]
        return Table(columns, rows, f"Period bias as a function of {letter}", ties=ties)


def period_bias_steps(
    p: Any,
    parameter: str = "beta",
    low: Any = 0,
    high: Any = 1,
    *,
    ties: str = "lottery",
    budget: Any = None,
    executor: Any = None,
) -> BiasSteps:
    """The period bias for every ``"beta"`` or ``"gamma"`` from low to high, with its jumps.

    The bias is constant except where the parameter times a difference of votes is whole.
    ``budget`` is the most such points to try, 5,000 by default. For a SymPy expression, pass
    a symbol to ``period_bias``.

    >>> steps = ea.period_bias_steps((3, 1), "beta")
    >>> steps
    Period bias as a function of β
    range         party 0  party 1
    β = 0*           -1/4      1/4
    0 < β < 1/2      -1/8      1/8
    β = 1/2*            0        0
    1/2 < β < 1       1/8     -1/8
    β = 1*            1/4     -1/4
    * Tied: the mean over the lottery.
    >>> steps("1/3"), steps.jumps[1]
    ((-1/8, 1/8), (1/4, -1/4))
    """
    one_of(parameter, ("beta", "gamma"), "parameter")
    shares, low, high = (
        read_rational_shares(p),
        read_rational(low, "low"),
        read_rational(high, "high"),
    )
    if low >= high:
        raise InputError(f"low = {low} is not below high = {high}; give a range")
    cycle = replace(Cycle.of(shares.p, Family(False, low), ties), quota=parameter == "gamma")
    points, at, between = _staircase(cycle, low, high, Runner(budget, executor))
    kept = [k for k in range(len(points)) if not between[k] == at[k] == between[k + 1]]

    def named(vectors: list[Vector]) -> tuple[PartyValues, ...]:
        return tuple(per_party(shares, vector, "period bias", "") for vector in vectors)

    return BiasSteps(
        parameter,
        low,
        high,
        tuple(points[k] for k in kept),
        named([at[k] for k in kept]),
        named([between[0], *(between[k + 1] for k in kept)]),
    )
