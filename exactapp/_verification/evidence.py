"""The test elections, and what their allocations show. Every seat comes from ``apportion``.

The seats are exact. Only the statistics over thousands of them are floats.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import pairwise
from math import isqrt
from typing import Any, SupportsFloat, TypeAlias, TypeVar, cast

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from . import public as ea
from .claims import Point
from .notation import Expr, beta, gamma, m, p, q

Votes: TypeAlias = tuple[int, ...]
Cdf = Callable[..., SupportsFloat]  # of any kind of law
Seats: TypeAlias = tuple[int, ...]
Floats: TypeAlias = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., object])

VOTES = [(2, 1), (3, 1), (2, 2, 1), (5, 3, 2), (7, 2, 1), (6, 4, 3, 2), (9, 4, 4, 1)]
BETAS = [mpq(0), mpq(1, 3), mpq(1, 2), mpq(1)]
GAMMAS = [mpq(-1, 2), mpq(0), mpq(1)]
SIZES = range(4, 20)
LARGE = range(30, 38)
PARAMETERS: dict[str, Point] = {
    "dhondt": {beta: 1},
    "danish": {beta: mpq(1, 3)},
    "webster": {beta: mpq(1, 2)},
    "adams": {beta: 0},
    "droop": {gamma: 1},
}

GENERIC = tuple(isqrt(n * 10**60) for n in (13, 5, 2, 1))
"""Thirty digits of four roots that are linearly independent over the rationals."""
HOUSES = range(1001, 9001)
FAR_HOUSES = range(10**12, 2001 * 10**12, 10**12)
"""Far enough apart for votes that are generic only in their late digits."""
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19)
_ELECTIONS, _HOUSE = 6000, 10**6  # for random shares

_REMEMBERED: list[Any] = []


def remembered(function: Function) -> Function:
    """Rows share the result within one run of ``verify``, and never between runs."""
    _REMEMBERED.append(cache(function))
    return cast(Function, _REMEMBERED[-1])


@contextmanager
def afresh() -> Iterator[None]:
    try:
        yield
    finally:
        for function in _REMEMBERED:
            function.cache_clear()


# Exact allocations


def divisors(votes: Sequence[int], house: int, method: str) -> tuple[mpq, mpq]:
    return cast(tuple[mpq, mpq], ea.apportion(votes, house, method).divisors)


def outcomes(votes: Sequence[int], house: int, **method: Any) -> set[Seats]:
    return set(map(tuple, ea.apportion(votes, house, **method).outcomes()))


def seats(votes: Sequence[int], house: int, method: str) -> Seats:
    """The only outcome, for votes that do not tie."""
    (only,) = outcomes(votes, house, method=method)
    return only


def shares(votes: Votes) -> list[mpq]:
    return [mpq(count, sum(votes)) for count in votes]


def excesses(votes: Votes, house: int, **method: object) -> list[list[mpq]]:
    """The excess vector of each outcome."""
    quotas = [house * share for share in shares(votes)]
    return [[s - x for s, x in zip(held, quotas)] for held in outcomes(votes, house, **method)]


def mean_excess(votes: Votes, houses: Sequence[int], **method: object) -> tuple[mpq, ...]:
    """The mean over these house sizes, and over the lottery at each."""
    tied = (excesses(votes, house, **method) for house in houses)
    means = [[sum(column) / len(rows) for column in zip(*rows)] for rows in tied]
    return tuple(sum(column) / len(houses) for column in zip(*means))


def is_periodic(votes: Votes, house: int, **method: object) -> bool:
    """Whether the excesses are the same one period later."""
    now, later = (sorted(excesses(votes, n, **method)) for n in (house, house + sum(votes)))
    return now == later


def late_period(votes: Votes) -> range:
    return range(5 * sum(votes), 6 * sum(votes))


def period_law(votes: Votes, of: Callable[[list[mpq]], mpq], **method: object) -> dict[mpq, mpq]:
    """The law of a function of the excesses, over a late period and the lottery."""
    law: dict[mpq, mpq] = {}
    for house in late_period(votes):
        rows = excesses(votes, house, **method)
        for value in map(of, rows):
            law[value] = law.get(value, 0) + mpq(1, len(rows) * sum(votes))
    return law


# Generic and random shares


def nearly(*votes: int) -> Votes:
    """Generic votes, which have the shares of these to eight digits. Use FAR_HOUSES with them."""
    return tuple(count * 10**38 + isqrt(prime * 10**58) for count, prime in zip(votes, _PRIMES))


def float_shares(votes: Votes) -> Floats:
    total = sum(votes)
    return np.array([count / total for count in votes])


def _float_excess(votes: Votes, house: int, held: Seats) -> list[float]:
    total = sum(votes)
    return [(s * total - house * count) / total for s, count in zip(held, votes, strict=True)]


@remembered
def seats_by_house(method: str, votes: Votes, houses: Sequence[int]) -> list[Seats]:
    return [seats(votes, house, method) for house in houses]


@remembered
def excess_by_house(method: str, votes: Votes = GENERIC, houses: Sequence[int] = HOUSES) -> Floats:
    """A row for each house size, and a column for each party."""
    held = seats_by_house(method, votes, houses)
    return np.array([_float_excess(votes, *row) for row in zip(houses, held)])


@remembered
def random_elections(method: str, parties: int, percent: int = 0) -> tuple[Floats, Floats]:
    """The shares and the excesses, largest party first, of seeded elections in one large house.

    The shares are uniform on the part of the simplex where none is below ``percent``.
    """
    rng, scale, polls, rows = random.Random(1), 10**18, [], []
    least = scale * percent // 100
    for _ in range(_ELECTIONS):
        spare = scale - parties * least
        cuts = sorted(int(rng.random() * spare) for _ in range(parties - 1))
        votes = tuple(sorted((least + b - a for a, b in pairwise([0, *cuts, spare])), reverse=True))
        polls.append(votes)
        rows.append(_float_excess(votes, _HOUSE, seats(votes, _HOUSE, method)))
    return np.array(polls, float) / scale, np.array(rows)


@remembered
def derived_bias(parties: Expr, share: Expr, **method: Expr) -> Expr:
    """From J and the U, and so without the formulas of Theorems 3.4 and 3.11."""
    return ea.symbolic.excess_mean(parties, share, **method).result


def each_party(method: str, votes: Votes = GENERIC) -> list[Point]:
    """The points at which a formula for one party is evaluated."""
    return [{m: len(votes), p: share, **PARAMETERS[method]} for share in shares(votes)]


def pair(method: str, first: int, second: int, votes: Votes = GENERIC) -> Point:
    return {**each_party(method, votes)[first], q: shares(votes)[second]}


def cdf_gaps(values: Floats, cdf: Callable[[float], SupportsFloat]) -> Iterable[float]:
    """The gaps between a sample's cdf and a law's, at 19 of the sample's quantiles."""
    levels = np.arange(1, 20) / 20
    points = np.round(np.quantile(values, levels), 6).tolist()
    return [float(cdf(x)) - level for x, level in zip(points, levels)]
