"""Laws that are only approximate: Monte Carlo samples and normal approximations."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from .._allocation.measures import Measure
from .._errors import InputError
from .._input.scalars import Exact
from .._results.approximation import Approximation
from .._results.laws import read_level, read_point
from .._results.table import Result, Table
from .._sweep.sampling import estimate, estimate_variance
from .joint import JointLaw, floats


def draw(law: JointLaw, of: Measure | int | None, samples: Any, seed: Any) -> Any:
    """Draws of a measure, or of the excess of an active party (None: one with no votes)."""
    import numpy as np

    def values(excess: Any) -> Any:
        if isinstance(of, Measure):
            return of._sampled(excess, floats(law._shares.p))
        return np.zeros(len(excess)) if of is None else excess[:, of]

    drawn = np.concatenate([values(batch) for batch in law._batches(samples, seed, least=2)])
    if not np.isfinite(drawn).all():
        raise InputError("the function returned NaN or an infinity; it must return finite numbers")
    return drawn


class SampledLaw(Result):
    """A Monte Carlo estimate of a law. Every value is an ``Approximation``.

    >>> law = ea.limit_distribution((5, 3, 2), ea.functionals.max_excess, gamma=0, samples=10**4)
    >>> law.mean.kind, round(float(law.cdf(0.5)), 1)
    ('standard error', 0.9)
    """

    def __init__(self, values: Any, caption: str) -> None:
        values.sort()
        self._values, self._caption = values, caption
        self.mean, self.variance = estimate(values), estimate_variance(values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SampledLaw) and self._values.tobytes() == other._values.tobytes()

    def __hash__(self) -> int:
        return hash(self.mean)

    def cdf(self, x: Any) -> Approximation:
        """P(X <= x). The error is never 0, even where no draw fell."""
        n = len(self._values)
        below = int(self._values.searchsorted(floats([read_point(x)])[0], "right"))
        smoothed = (below + 1) / (n + 2)
        return Approximation._of(
            below / n, math.sqrt(smoothed * (1 - smoothed) / n), "standard error"
        )

    def quantile(self, q: Any) -> Approximation:
        """The sample quantile, with an error from the order statistics around it."""
        n, level = len(self._values), floats([read_level(q)])[0]
        spread = math.sqrt(n * level * (1 - level)) + 1
        low, middle, high = (
            float(self._values[min(max(math.ceil(n * level + shift) - 1, 0), n - 1)])
            for shift in (-spread, 0, spread)
        )
        return Approximation._of(middle, (high - low) / 2, "standard error")

    def to_table(self) -> Table:
        rows = [("mean", self.mean), ("variance", self.variance), ("median", self.quantile("1/2"))]
        note = f"Monte Carlo, {len(self._values):,} samples."
        return Table(["quantity", "value"], rows, self._caption, [note])


@dataclass(frozen=True, repr=False)
class NormalApproximation(Result):
    """A normal law with the exact ``mean`` and ``variance`` that the paper's theorem gives it.

    ``distance`` estimates the largest gap between its cdf and that of the true limit law. It
    is None when the shares or β are symbols.
    """

    mean: Exact
    variance: Exact
    distance: Approximation | None
    _caption: str

    def cdf(self, x: Any) -> Approximation:
        """The normal cdf at x, with ``distance`` and its own error as the error estimate."""
        if self.distance is None:
            raise InputError("a normal cdf needs numbers; put in values for the symbols")
        gap, variance = floats([read_point(x) - self.mean, self.variance])
        error = float(self.distance) + float(self.distance.error)
        return Approximation._of(normal_cdf(gap / math.sqrt(variance)), error, "error estimate")

    def to_table(self) -> Table:
        rows = [("mean", self.mean), ("variance", self.variance)]
        rows += [("largest error of the cdf", self.distance)] if self.distance else []
        return Table(["quantity", "value"], rows, self._caption)


def normal_cdf(z: float) -> float:
    return math.erfc(-z / math.sqrt(2)) / 2


def distance_from_normal(values: Any, mean: Exact, variance: Exact) -> Approximation:
    """The Kolmogorov distance of a sample, with its 99% Dvoretzky-Kiefer-Wolfowitz margin."""
    n, (centre, spread) = len(values), floats([mean, variance])
    levels = map(normal_cdf, ((values - centre) / math.sqrt(spread)).tolist())
    gap = max(max(level - k / n, (k + 1) / n - level) for k, level in enumerate(sorted(levels)))
    return Approximation._of(gap, math.sqrt(math.log(200) / (2 * n)), "error estimate")
