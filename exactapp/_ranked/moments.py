"""Uniformly random shares, taken in order of size (Section 6 and Appendix D)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any

from gmpy2 import mpq

from .._errors import InputError, TooLargeError, shown
from .._input.reals import sign
from .._input.scalars import Exact, is_symbolic, neat, read_int, read_number
from .._results.values import PartyMatrix, PartyValues
from ..methods._base import Family, centre, weight
from ..methods._names import resolve

MAX_PARTIES = 2_000
MAX_MATRIX = 300


@dataclass(frozen=True)
class Ranked:
    """m shares, uniform on the simplex above a threshold. Index 0 is the largest party."""

    m: int
    threshold: Exact
    family: Family
    method: str

    @classmethod
    def read(cls, m: Any, rule: Any, threshold: Any, most: int) -> Ranked:
        if is_symbolic(m):
            raise InputError("m must be a whole number here; exactapp.symbolic takes a symbol m")
        m, least = read_int(m, "m, the number of parties,", 1), read_number(threshold, "threshold")
        if m > most:
            raise TooLargeError(f"this call is limited to {most:,} parties; take fewer")
        if not is_symbolic(least) and (sign(least) < 0 or sign(m * least - 1) >= 0):
            raise InputError(
                f"the threshold {shown(threshold)} must be a share from 0 to below 1/m = 1/{m}, "
                'such as "5%", so that every party can pass it'
            )
        return cls(m, least, rule._family(), rule.label)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(f"rank {j}" for j in range(1, self.m + 1))

    @cached_property
    def _tails(self) -> list[list[mpq]]:
        """Σ 1/i and Σ 1/i² over i from each rank to m."""
        return [list(accumulate(mpq(1, i**k) for i in range(self.m, 0, -1)))[::-1] for k in (1, 2)]

    def share(self, j: int) -> Exact:
        return self.threshold + (1 - self.m * self.threshold) * self._tails[0][j] / self.m

    def share_covariance(self, i: int, j: int) -> Exact:
        (first, second), m = self._tails, self.m
        unit = (m * second[max(i, j)] - first[i] * first[j]) / (m * m * (m + 1))
        return (1 - m * self.threshold) ** 2 * unit

    def covariance(self, i: int, j: int) -> Exact:
        """The mean of the covariance given p, plus the covariance of the means given p."""
        m, family, shares = self.m, self.family, self.share_covariance(i, j)
        a, b = (weight(family, m, self.share(k)) for k in (i, j))
        product = a * b + (0 if family.quota else shares)
        slope = centre(family, m, 1) - centre(family, m, 0)
        return neat(((m - 2) * product + (1 if i == j else -a - b)) / 12 + slope**2 * shares)


def ranked_bias(
    m: int, method: Any = None, *, beta: Any = None, gamma: Any = None, threshold: Any = 0
) -> PartyValues:
    """The limit bias of the largest, second largest, ... of m random parties (Theorem 6.4).

    The shares are uniform on the simplex, given that each is at least ``threshold``. β, γ and
    the threshold may be SymPy constants or symbols. Position 0 of the result is ``"rank 1"``,
    the largest party.

    >>> ea.ranked_bias(3, method="dhondt")
    (rank 1: 5/12, rank 2: -1/12, rank 3: -1/3)
    >>> print(ea.ranked_bias(3, method="dhondt", threshold="5%")["rank 1"])
    17/48
    """
    model = Ranked.read(m, resolve(method, beta, gamma), threshold, MAX_PARTIES)
    values = [neat(centre(model.family, model.m, model.share(j))) for j in range(model.m)]
    return PartyValues(values, model.names, "ranked bias", model.method)


def ranked_variance(
    m: int, method: Any = None, *, beta: Any = None, gamma: Any = None, threshold: Any = 0
) -> PartyValues:
    """The limit variance by rank (Theorem 6.5). The arguments are those of ``ranked_bias``.

    >>> import sympy
    >>> ea.ranked_variance(3, gamma=sympy.Symbol("gamma"))[0]
    13*gamma**2/648 + 5/54
    """
    model = Ranked.read(m, resolve(method, beta, gamma), threshold, MAX_PARTIES)
    values = [model.covariance(j, j) for j in range(model.m)]
    return PartyValues(values, model.names, "ranked variance", model.method)


def ranked_covariance(
    m: int, method: Any = None, *, beta: Any = None, gamma: Any = None, threshold: Any = 0
) -> PartyMatrix:
    """The limit covariances by rank. The arguments are those of ``ranked_bias``.

    >>> print(ea.ranked_covariance(3, method="droop")["rank 1", "rank 2"])
    -19/324
    """
    model = Ranked.read(m, resolve(method, beta, gamma), threshold, MAX_MATRIX)
    rows = [[model.covariance(i, j) for j in range(model.m)] for i in range(model.m)]
    return PartyMatrix(rows, model.names, "ranked covariance", model.method)
