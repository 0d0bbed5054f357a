"""The bias, variance and covariance by rank, for uniformly random shares (Section 6)."""

from __future__ import annotations

from collections.abc import Callable

from gmpy2 import mpq

from .._errors import InputError, shown
from .._input.aliases import Budget, Number
from .._input.scalars import Exact, add, neat, tidy
from .._progress import tracked
from .._results.approximation import Approximation
from .._results.storage.provenance import public_call
from .._results.values import PartyMatrix, PartyValues
from ..methods._base import Family, centre
from ..methods._names import MethodLike, resolve, resolve_rational
from .house import House
from .model import RankedShares

MAX_MATRIX = 300


def _slope(family: Family, m: int) -> Exact:
    """The limit bias given the shares is this times p - 1/m (Theorems 3.4 and 3.11)."""
    return centre(family, m, 1) - centre(family, m, 0)


def _limit_covariance(shares: RankedShares, family: Family) -> Callable[[int, int], Exact]:
    """The covariance of the means given p, plus the mean of the covariance given p.

    The latter is ((m - 2) w_i w_j + (1 if i = j, else -w_i - w_j)) / 12, where w is p for a
    divisor method and 1/m for a quota method (Corollaries 3.8, 3.14 and 3.17). Any symbols sit in
    three factors, which are multiplied out once for all the pairs.
    """
    m, shrinkage = shares.m, neat(shares.shrinkage)
    squared, tilt = neat(shrinkage**2), neat((_slope(family, m) * shrinkage) ** 2)

    def covariance(i: int, j: int) -> Exact:
        free = shares.free_covariance(i, j)
        at_equal_shares = (mpq(m - 2, m * m) + (1 if i == j else mpq(-2, m))) / 12
        terms = [free * tilt, at_equal_shares]
        if not family.quota:  # w = 1/m + shrinkage (q - 1/m)
            a, b = shares.free_lead(i), shares.free_lead(j)
            terms.append((a + b) * (mpq(m - 2, m) - (i != j)) / 12 * shrinkage)
            terms.append((m - 2) * (a * b + free) / 12 * squared)
        return add(terms)

    return covariance


def bias_at(house: House, shares: RankedShares) -> PartyValues:
    """The mean seats by rank, less N times the mean shares."""
    means, error = house.mean_seats()
    values = [tidy(s - house.seats * shares.mean(j)) for j, s in enumerate(means)]
    if error:
        values = [Approximation._of(value, error, "error bound") for value in values]
    quantity = f"ranked bias at {shown(house.seats)} seats"
    return PartyValues(values, shares.names, quantity, house.rule.label)


@public_call
def ranked_bias(
    m: int,
    method: MethodLike | None = None,
    *,
    beta: Number | None = None,
    gamma: Number | None = None,
    threshold: Number = 0,
    seats: int | None = None,
    budget: Budget | None = None,
) -> PartyValues:
    """The exact bias of the largest, second largest, ... of m random parties.

    The shares are uniform on the simplex, given that each is at least ``threshold``.
    ``.rank(1)`` of the result is the largest party, which has position 0.

    Without ``seats`` this is the limit for large houses (Theorem 6.4), and β, γ and the threshold
    may be SymPy constants or symbols.

    With ``seats`` it is the bias in a house of that size, for up to 100 parties. Linear divisor
    methods, and quota methods with γ >= -1, take O(m³) operations for any house. Other divisor
    methods go through the partitions of the house, up to a ``budget`` of 500,000 terms. If d(n)
    is irrational and there are over 500, the result is an ``Approximation`` with a proved bound of
    about 10^-30. A threshold, or γ < -1, raises ``UnavailableError``: there ``ranked_simulation``
    gives an estimate.

    >>> ea.ranked_bias(3, method="dhondt")
    (rank 1: 5/12, rank 2: -1/12, rank 3: -1/3)
    >>> ea.ranked_bias(3, method="dhondt", seats=5)
    (rank 1: 47/126, rank 2: -13/126, rank 3: -17/63)
    >>> print(ea.ranked_bias(3, method="dhondt", threshold="5%")["rank 1"])
    17/48
    """
    shares = RankedShares.read(m, threshold)
    if seats is not None:
        rule = resolve_rational(method, beta, gamma)
        return bias_at(House.read(shares, seats, rule, budget), shares)
    if budget is not None:
        raise InputError("budget= goes with seats=; the limit needs none, so leave it out")
    rule = resolve(method, beta, gamma)
    tilt = neat(_slope(rule._family(), shares.m) * shares.shrinkage)
    values = [tidy(shares.free_lead(j) * tilt) for j in tracked(range(shares.m), shares.m)]
    return PartyValues(values, shares.names, "ranked bias", rule.label)


@public_call
def ranked_variance(
    m: int,
    method: MethodLike | None = None,
    *,
    beta: Number | None = None,
    gamma: Number | None = None,
    threshold: Number = 0,
) -> PartyValues:
    """The limit variance by rank (Theorem 6.5). The arguments are those of ``ranked_bias``.

    >>> import sympy
    >>> ea.ranked_variance(3, gamma=sympy.Symbol("gamma"))[0]
    13*gamma**2/648 + 5/54
    """
    shares, rule = RankedShares.read(m, threshold), resolve(method, beta, gamma)
    covariance = _limit_covariance(shares, rule._family())
    values = [covariance(j, j) for j in tracked(range(shares.m), shares.m)]
    return PartyValues(values, shares.names, "ranked variance", rule.label)


@public_call
def ranked_covariance(
    m: int,
    method: MethodLike | None = None,
    *,
    beta: Number | None = None,
    gamma: Number | None = None,
    threshold: Number = 0,
) -> PartyMatrix:
    """The limit covariances by rank, for up to 300 parties. The rest is as in ``ranked_bias``.

    >>> print(ea.ranked_covariance(3, method="droop")["rank 1", "rank 2"])
    -19/324
    """
    shares, rule = RankedShares.read(m, threshold, MAX_MATRIX), resolve(method, beta, gamma)
    covariance, ranks = _limit_covariance(shares, rule._family()), range(shares.m)
    pairs = [(i, j) for i in ranks for j in ranks[i:]]
    upper = {pair: covariance(*pair) for pair in tracked(pairs, len(pairs))}
    rows = [[upper[min(i, j), max(i, j)] for j in ranks] for i in ranks]
    return PartyMatrix(rows, shares.names, "ranked covariance", rule.label)
