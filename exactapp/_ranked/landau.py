"""Landau's law, with E exp(-s Λ) = s^s, in floats (docs/theory/ranked-proofs.md, §5).

Λ has the law of h(θ) - log E, where θ is uniform on (0, π), E is exponential, and h rises from -1
to infinity. So its cdf is the mean over θ of exp(-exp(h(θ) - x)), which has no oscillation.
Gauss-Legendre rules between the angles at which h - x passes some whole numbers give 12 places.
"""

from __future__ import annotations

from collections.abc import Callable
from math import pi
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = "NDArray[np.float64]"

_CUTS = (-32, -24, -16, -11, -7, -4, -2, 0, 1, 2, 3, 4)  # of h(θ) - x; beyond them, 1 and 0
_NODES = 24


def _h(angle: Floats) -> Floats:
    import numpy as np

    return np.log(angle / np.sin(angle)) - angle / np.tan(angle)


def _inverse(rising: Callable[[Floats], Floats], values: Floats, low: float, high: float) -> Floats:
    """By bisection, for all the values at once."""
    import numpy as np

    points, step = np.full(values.shape, low), high - low
    for _ in range(52):
        step /= 2
        points += step * (rising(points + step) < values)
    return points


def _mean_over_angles(x: ArrayLike, f: Callable[[Floats], Floats]) -> tuple[Floats, Floats]:
    """The share of the angles below the first cut, and the mean of f(h - x) over the others."""
    import numpy as np

    points = np.clip(np.asarray(x, float), -10, 1e13)[..., None]
    cuts = _inverse(_h, points + _CUTS, 1e-15, pi)
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    halves = np.diff(cuts)[..., None] / 2
    gaps = np.minimum(_h(cuts[..., :-1, None] + halves * (nodes + 1)) - points[..., None], 9)
    return cuts[..., 0] / pi, (f(np.exp(gaps)) * halves * weights).sum(axis=(-2, -1)) / pi


def cdf(x: ArrayLike) -> Floats:
    import numpy as np

    below, rest = _mean_over_angles(x, lambda z: np.exp(-z))
    return below + rest


def pdf(x: ArrayLike) -> Floats:
    import numpy as np

    return _mean_over_angles(x, lambda z: z * np.exp(-z))[1]


def quantile(level: float) -> float:
    """For a level that is at least 10^-9 from 0 and 1. The search is over asinh(x)."""
    import numpy as np

    return float(np.sinh(_inverse(lambda t: cdf(np.sinh(t)), np.array(level), -3.0, 30.0)))
