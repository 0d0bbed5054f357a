"""The joint limit law of the excess vector, for both families.

X_i = c_i + w_i Σ_k V_k - V_i, where P(J = j) = w_j, V_J = 0 and the other V_k are independent
uniforms. For a divisor method w = p (Theorem 3.7); for a quota method w = 1/m (Problem 3.18).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import comb, factorial
from typing import Any, TypeAlias

from gmpy2 import mpq

from .._allocation.result import seeded
from .._errors import InputError, TooLargeError
from .._input.parties import Shares, read_shares, read_vector
from .._input.reals import by_value, enclose, sign
from .._input.scalars import Exact, add, is_symbolic, neat, read_int
from .._results.laws import read_point, read_powers
from .._results.table import Result, Table
from .._results.values import PartyMatrix, PartyValues, party_table, per_pair, per_party, title
from .._sweep.sampling import allow_draws
from ..methods._base import Family, centre, weight
from ..methods._names import resolve
from .piecewise import PiecewiseLaw, ramp

MAX_ORDER = 24
MAX_CDF_PARTIES = 12
MAX_DRAWS = 10**8  # samples times parties

Series: TypeAlias = dict[tuple[int, int], Exact]  # coefficients of σ^a t^b


@dataclass(frozen=True, repr=False)
class JointLaw(Result):
    """The limit law of the whole excess vector.

    >>> law = ea.limit_distribution((5, 3, 2), None, method="droop")
    >>> print(law.mean, law.covariance[0, 1], law.moment((2, 1, 0)), law.cdf((0, 1, 1)))
    (1/6, -1/30, -2/15) -5/108 -7/360 1/3
    >>> law.sample(1000, seed=1).shape
    (1000, 3)
    """

    _shares: Shares
    _family: Family
    _method: str

    @cached_property
    def _centres(self) -> list[Exact]:
        return [neat(centre(self._family, self._shares.m, p)) for p in self._shares.p]

    @cached_property
    def _weights(self) -> list[Exact]:
        return [weight(self._family, self._shares.m, p) for p in self._shares.p]

    @cached_property
    def _offsets(self) -> list[Exact]:
        return [c - (self._shares.m * w - 1) / 2 for c, w in zip(self._centres, self._weights)]

    def _marginal(self, i: int, caption: str = "") -> PiecewiseLaw:
        """Theorems 3.7 and 3.13, for at least two parties."""
        return PiecewiseLaw(
            self._centres[i], [(1, 1), (self._weights[i], self._shares.m - 2)], caption
        )

    def _covariance(self, i: int, j: int) -> Exact:
        """Corollaries 3.8, 3.14 and 3.17."""
        a, b = self._weights[i], self._weights[j]
        return neat(((self._shares.m - 2) * a * b + (1 if i == j else -a - b)) / 12)

    @property
    def mean(self) -> PartyValues:
        return per_party(self._shares, self._centres, "limit bias", self._method)

    @cached_property
    def variance(self) -> PartyValues:
        values = [self._covariance(i, i) for i in range(self._shares.m)]
        return per_party(self._shares, values, "limit variance", self._method)

    @cached_property
    def covariance(self) -> PartyMatrix:
        parties = range(self._shares.m)
        rows = [[self._covariance(i, j) for j in parties] for i in parties]
        return per_pair(self._shares, rows, "limit covariance", self._method)

    def moment(self, powers: Any) -> Exact:
        """The exact mixed moment E Π X_i^powers[i]. ``powers`` may be a mapping by party.

        With S = Σ V_k, E S^n F(V) = n! [t^n] E e^(tS) F(V), and given J that mean is a product.
        """
        powers = read_powers(powers, self._shares.names, self._shares.size)
        order = sum(powers)
        if order > MAX_ORDER:
            raise TooLargeError(f"mixed moments are limited to total order {MAX_ORDER}")
        if order > sum(powers[i] for i in self._shares.active):
            return mpq(0)

        def times(*products: tuple[Series, Series]) -> Series:
            terms = defaultdict(list)
            for left, right in products:
                for (a, b), x in left.items():
                    for (c, d), y in right.items():
                        if b + d <= order:
                            terms[a + c, b + d].append(x * y)
            return {key: neat(add(parts)) for key, parts in terms.items()}

        without: Series = {(0, 0): mpq(1)}  # over the parties so far, if J is not among them
        with_j: Series = {}
        for i, c, w in zip(self._shares.active, self._offsets, self._weights):
            n = powers[i]
            zero = {(a, 0): comb(n, a) * w ** (a + 1) * c ** (n - a) for a in range(n + 1)}
            uniform = {
                (a, b): mpq(comb(n, a), factorial(b))
                * w**a
                * add(
                    mpq((-1) ** k * comb(n - a, k), k + b + 1) * c ** (n - a - k)
                    for k in range(n - a + 1)
                )
                for a in range(n + 1)
                for b in range(order + 1)
            }
            without, with_j = times((without, uniform)), times((with_j, uniform), (without, zero))
        return neat(add(factorial(n) * with_j.get((n, n), 0) for n in range(order + 1)))

    def cdf(self, x: Any) -> Exact:
        """The exact P(X_i <= x[i] for every party), for up to 12 parties.

        Given J and S = s, each V_i must be at least w_i (s - start_i). The density of S on
        that box comes from inclusion and exclusion, and is integrated piece by piece.
        """
        shares, w = self._shares, self._weights
        point = list(map(read_point, read_vector(x, shares.names, shares.size, "x")))
        self._need_numbers("a joint cdf")
        if shares.m > MAX_CDF_PARTIES:
            raise TooLargeError(
                f"the joint cdf is limited to {MAX_CDF_PARTIES} parties; use sample"
            )
        random = shares.active if shares.m > 1 else ()
        if any(sign(bound) < 0 for i, bound in enumerate(point) if i not in random):
            return mpq(0)
        if not random:
            return mpq(1)
        starts = [(point[i] - c) / wi for i, c, wi in zip(random, self._offsets, w)]
        n, terms = shares.m - 1, []
        for j in range(shares.m):
            others = [i for i in range(shares.m) if i != j]
            end = min([mpq(n), starts[j], *(starts[i] + 1 / w[i] for i in others)], key=by_value)
            inner = [s for s in (*starts, end) if sign(s) > 0 <= sign(end - s)]
            for a, b in pairwise([mpq(0), *sorted(inner, key=by_value)]):
                lines = [(1, mpq(1), mpq(0))]  # sign, slope and intercept of s - Σ (box corner)
                for i in others:
                    rise = w[i] if sign(a - starts[i]) >= 0 else 0
                    lines = [
                        line
                        for e, k, d in lines
                        for line in ((e, k - rise, d + rise * starts[i]), (-e, k, d - 1))
                    ]
                terms += [
                    e * w[j] * (ramp(k * b + d, n) - ramp(k * a + d, n)) / k for e, k, d in lines
                ]
        return neat(add(terms) / factorial(n))

    def _need_numbers(self, what: str) -> None:
        if any(map(is_symbolic, [*self._centres, *self._shares.p])):
            raise InputError(f"{what} needs numbers; put in values for the symbols")

    def _batches(self, samples: Any, seed: Any, least: int = 1) -> Iterator[Any]:
        """Float draws for the active parties, one to a row."""
        import numpy as np

        self._need_numbers("sampling")
        m, samples = self._shares.m, read_int(samples, "samples", least)
        allow_draws(samples, m, MAX_DRAWS)
        rng = np.random.default_rng(seeded(seed).getrandbits(128))
        c, w, batch = floats(self._offsets), floats(self._weights), 2**20 // m + 1
        for done in range(0, samples, batch):
            v = rng.random((min(batch, samples - done), m))
            v[np.arange(len(v)), rng.choice(m, len(v), p=w / w.sum())] = 0
            yield c + w * v.sum(axis=1, keepdims=True) - v

    def sample(self, samples: int, seed: int | str) -> Any:
        """Seeded draws, as a NumPy float array with a row per draw and a column per party."""
        import numpy as np

        draws = np.concatenate(list(self._batches(samples, seed)))
        full = np.zeros((len(draws), self._shares.size))
        full[:, self._shares.active] = draws
        return full

    def to_table(self) -> Table:
        columns = {"mean": self.mean, "variance": self.variance}
        caption = title("limit law of the excess vector", self._method)
        return party_table(self._shares.names, columns, caption)


def floats(values: Any) -> Any:
    import numpy as np

    return np.array([float(enclose(x, 64)[0]) for x in values])


def read_joint(p: Any, method: Any, beta: Any, gamma: Any) -> JointLaw:
    rule = resolve(method, beta, gamma)
    return JointLaw(read_shares(p), rule._family(), rule.label)
