"""Period statistics by counting lattice points (docs/theory/counting.md, §1 and §2).

Each other party l has a lag y_l in [0, 1] behind a claim of party i, which is what a floor f_l
drops. Under a quota method, Δ_i = γ (p_i - 1/m) + (Σ y_l - R)/m with R = (N - Σ f_l) mod m.
Under a divisor method, Δ_i is p_i Σ y_l plus a constant whenever party i has just got a seat.

For any rational parameter and tie rule, the time is polynomial in log L for a fixed m.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement
from math import comb, gcd
from typing import NamedTuple

from gmpy2 import mpq

from .._input.reals import ceiling, floor
from .._sweep.cycle import Cycle
from .._sweep.floorsums import solutions
from .._sweep.runner import Runner
from ..methods._base import centre
from ._cube import FloorSum
from ._divisor import sawtooth, served_after
from ._lags import LagSums, from_lags
from ._residues import counts_below, power_sums


class _Lag(NamedTuple):
    """n y = ((slope k + start) mod n) + part, unless the party follows party i in a drawn tie.

    Under a quota method k is the house size, and n = L. Under a divisor method k counts the seats
    of party i, and n = v_i.
    """

    slope: int
    start: int
    part: mpq
    draws: bool  # with party i, wherever the remainder is 0


def _lags(cycle: Cycle, i: int) -> dict[int, _Lag]:
    lags = {}
    for other, votes in enumerate(cycle.v):
        if other != i:
            gap, after = votes - cycle.v[i], served_after(cycle, other, i)
            shift = cycle.parameter * gap
            start = ceiling(shift) - 1 if after > 0 else floor(shift)
            lags[other] = _Lag(gap, start, shift - start, not after and shift == start)
    return lags


class _Term(NamedTuple):
    """The k at which party i draws lots with a given set of others; with none, a whole period.

    The first lines of ``floors`` are those of the lags. Under a quota method its value is -R.
    """

    tied: tuple[int, ...]
    floors: FloorSum
    weight: mpq  # the chance that they all follow party i, over how often ``floors`` has each k

    def differences(self) -> Iterator[tuple[int, mpq]]:
        """Newton's formula: the weight of the case that h of these parties follow party i."""
        t = len(self.tied)
        return ((h, (-1) ** (t - h) * comb(t, h) * self.weight) for h in range(t + 1))


def _terms(cycle: Cycle, i: int) -> Iterator[_Term]:
    lags = _lags(cycle, i)
    lines = [(lag.slope, lag.start) for lag in lags.values()]
    if cycle.quota:
        n, lines, m = cycle.L, [*lines, (-cycle.L, 0)], cycle.m  # the last floor is -N
    else:
        n, m = cycle.v[i], 1
    lots = [other for other, lag in lags.items() if lag.draws]
    for size in range(len(lots) + 1):
        for tied in combinations(lots, size):
            if where := solutions(n, *((lags[j].slope, lags[j].start) for j in tied)):
                along = tuple((a * where.stride, a * where.first + b) for a, b in lines)
                yield _Term(tied, FloorSum(n, along, m), mpq(1, (size + 1) * where.stride))


def _mean_fractions(cycle: Cycle, i: int) -> mpq:
    """E Σ y_l, by the multiplication formula of the sawtooth."""
    total = mpq(cycle.m - 1, 2)
    for other in range(cycle.m):
        if other != i:
            gap = cycle.v[other] - cycle.v[i]
            g = gcd(gap, cycle.L)
            saw = sawtooth(cycle.parameter * (gap // g), served_after(cycle, other, i))
            total += saw * g / cycle.L
    return total


def counted_parties(cycle: Cycle) -> list[int]:
    """The parties that need a count. Those with equal votes and ranks have equal biases, and the
    biases add up to 0. The party to leave out is a costliest one: it has the fewest equals."""
    kinds = {kind: i for i, kind in enumerate(zip(cycle.v, cycle.ranks))}
    equals = Counter(cycle.v)
    return sorted(kinds.values(), key=lambda i: equals[cycle.v[i]])[1:]


def bias(cycle: Cycle, runner: Runner) -> list[mpq]:
    """Of a quota method. Each party that follows party i in the lottery adds 1 to R."""
    m, L, kinds = cycle.m, cycle.L, list(zip(cycle.v, cycle.ranks))
    terms = [(i, term) for i in counted_parties(cycle) for term in _terms(cycle, i)]
    mean_residues: dict[int, mpq] = defaultdict(mpq)
    for (i, term), sums in zip(terms, power_sums([x.floors for _, x in terms], 0, runner)):
        for h, weight in term.differences():
            mean_residues[i] += weight * sum((h - r) % m * x for r, x in enumerate(sums.counts)) / L
    known = {
        kinds[i]: centre(cycle.family, m, mpq(cycle.v[i], L)) + (_mean_fractions(cycle, i) - R) / m
        for i, R in mean_residues.items()
    }
    rest = -sum(known.get(kind, mpq(0)) for kind in kinds) / sum(x not in known for x in kinds)
    return [known.get(kind, rest) for kind in kinds]


def covariance(cycle: Cycle, runner: Runner) -> list[list[mpq]]:
    """Of a quota method, from the lags behind the party that takes the last seat. That is party i
    where R = 0, so where the sum of floors is the number of tied parties that follow it."""
    L = cycle.L
    terms = [(i, term) for i in range(cycle.m) for term in _terms(cycle, i)]
    totals: LagSums = defaultdict(mpq)
    for (i, term), sums in zip(terms, power_sums([x.floors for _, x in terms], 2, runner)):
        lags = _lags(cycle, i)
        products = [key for k in (1, 2) for key in combinations_with_replacement(lags, k)]
        for h in range(len(term.tied) + 1):
            weight = (-1) ** (len(term.tied) - h) * term.weight
            for following in combinations(term.tied, h):
                factors = {
                    other: (line, lag.part + L * (other in following))
                    for line, (other, lag) in enumerate(lags.items())
                }
                for key in products:
                    total = sums.total(h, (factors[other] for other in key))
                    totals[key] += weight * total / L ** len(key)
    return from_lags(cycle, totals)


class _Slice(NamedTuple):
    """So many times the k with class r whose remainders add up to at most the bound."""

    weight: mpq
    floors: FloorSum
    r: int
    bound: int


def _quota_slices(cycle: Cycle, i: int, top: int) -> Iterator[_Slice]:
    """m L Δ_i is the sum of the remainders, less the starts, plus L (h - R)."""
    m, L, starts = cycle.m, cycle.L, sum(lag.start for lag in _lags(cycle, i).values())
    for term in _terms(cycle, i):
        for h, weight in term.differences():
            for r in range(m):
                yield _Slice(weight, term.floors, r, m * top + starts + L * ((h - r) % m - h))


def _divisor_slices(cycle: Cycle, i: int, top: int) -> Iterator[_Slice]:
    """At a new seat, L Δ_i is the sum of the remainders, less the starts, plus L - (m - h) v_i.

    Each further house size takes v_i off it. The house sizes at which a seat is held and brings
    L Δ_i over ``top`` are counted in, and those at which it brings it over ``top + L`` are counted
    out. What is left of the period is the cdf.
    """
    m, n, starts = cycle.m, cycle.v[i], sum(lag.start for lag in _lags(cycle, i).values())
    everything = m * n  # a bound on the sum of the remainders
    for term in _terms(cycle, i):
        if not term.tied:
            yield _Slice(mpq(cycle.L, n), term.floors, 0, everything)
        for h, weight in term.differences():
            for sign, level in ((-1, top), (1, top + cycle.L)):
                # The k over each of the bounds first, first + n, ... are all k but those below.
                first = level + starts - cycle.L + (m - h) * n
                bounds = max(-((first - everything) // n), 0)
                yield _Slice(sign * weight * bounds, term.floors, 0, everything)
                for bound in range(max(first, first % n), everything, n):
                    yield _Slice(-sign * weight, term.floors, 0, bound)


def cdfs(cycle: Cycle, probes: Sequence[tuple[int, int]], runner: Runner) -> list[mpq]:
    """P(L Δ_i <= top) for each probe (i, top), under either family."""
    slices = _quota_slices if cycle.quota else _divisor_slices
    events = [list(slices(cycle, i, top)) for i, top in probes]
    counts = counts_below(((x.floors, x.bound) for event in events for x in event), runner)
    return [sum(x.weight * counts[x.floors, x.bound][x.r] for x in e) / cycle.L for e in events]
