"""Measures of fit (Sections 9 and 10).

Each is called on any kind of allocation, where it gives the mean over any tie, or as
``f(excess, p)``. For votes and seats, call it on ``observed(votes, seats)``.
Each is also an ``of`` for ``period_mean``, ``period_distribution`` and their ``house_`` and
``limit_`` twins.

=====================  ==========================================================
``sainte_lague``       Σ Δ_i² / p_i
``least_squares``      Σ Δ_i²
``jefferson``          max Δ_i / p_i
``adams``              -min Δ_i / p_i, the paper's absolute value of S^A
``max_excess``         max Δ_i
``max_abs_excess``     max abs(Δ_i)
``loosemore_hanby``    Σ abs(Δ_i) / 2, in seats
``gallagher``          sqrt(Σ Δ_i² / 2), in seats
=====================  ==========================================================

On an allocation, and so in the ``house_`` calls, the last two are the published indices: they
are divided by N, and they count every listed party, also below a threshold, but not
``other_votes``. As ``f(excess, p)`` and in the ``period_`` and ``limit_`` calls they are in seats,
N times the index, because the index itself tends to 0 and has no period.

>>> a = ea.apportion([53, 24, 23], 7, method="dhondt")
>>> print(ea.functionals.least_squares(a), ea.functionals.jefferson(a))
2793/5000 4/3
>>> print(ea.functionals.loosemore_hanby(a), ea.functionals.loosemore_hanby(a.excess, [53, 24, 23]))
61/700 61/100
>>> ea.functionals.gallagher(a)
sqrt(57)/100
>>> print(ea.period_mean([53, 24, 23], ea.functionals.adams, method="adams"))
1
"""

from __future__ import annotations

from ._allocation.fits import (
    adams,
    gallagher,
    jefferson,
    least_squares,
    loosemore_hanby,
    max_abs_excess,
    max_excess,
    sainte_lague,
)

__all__ = [
    "adams",
    "gallagher",
    "jefferson",
    "least_squares",
    "loosemore_hanby",
    "max_abs_excess",
    "max_excess",
    "sainte_lague",
]
