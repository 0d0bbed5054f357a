"""Measures of fit (Sections 9 and 10).

Each is called on an allocation, where it gives the mean over any tie, or as ``f(excess, p)``.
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
are divided by N, and they count the votes below a threshold. Everywhere else they are in seats,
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

from ._allocation.measures import Functional
from ._input.reals import sign
from ._input.scalars import Exact, is_symbolic, is_sympy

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


def _size(x: Exact) -> Exact:
    return sign(x) * x if is_sympy(x) and not is_symbolic(x) else abs(x)


sainte_lague = Functional("sainte_lague", lambda x, p: x * x / p)
least_squares = Functional("least_squares", lambda x, p: x * x)
jefferson = Functional("jefferson", lambda x, p: x / p, largest=True, best_beta=1)
adams = Functional("adams", lambda x, p: -x / p, largest=True, best_beta=0)
max_excess = Functional("max_excess", lambda x, p: x, largest=True)
max_abs_excess = Functional("max_abs_excess", lambda x, p: _size(x), largest=True)
loosemore_hanby = Functional("loosemore_hanby", lambda x, p: _size(x) / 2, index=True)
gallagher = Functional("gallagher", lambda x, p: x * x / 2, root=True, index=True)
