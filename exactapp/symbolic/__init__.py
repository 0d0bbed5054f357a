"""SymPy derivations of the paper's formulas from its probabilistic representations.

Nothing here quotes a closed form. Each call starts from exponential spacings, or from J and
the uniform variables U_k, and returns a ``Derivation`` with its ``result`` and its ``steps``.
The number of parties m, the ranks, the shares, β and γ may all be symbols. Ranks count from
1, the largest party.

>>> import sympy
>>> m, p, beta = sympy.symbols("m p beta")
>>> ea.symbolic.excess_mean(m, p, beta=beta).result
(2*beta - 1)*(m*p - 1)/2
"""

from ._derivation import Derivation
from ._divergences import divergence_mean
from ._examples import quota_violation_integral, two_party_gain
from ._excess import excess_covariance, excess_mean, excess_moment, excess_variance
from ._order import order_covariance, order_moment
from ._ranked import ranked_covariance, ranked_moment, ranked_variance

__all__ = [
    "Derivation",
    "divergence_mean",
    "excess_covariance",
    "excess_mean",
    "excess_moment",
    "excess_variance",
    "order_covariance",
    "order_moment",
    "quota_violation_integral",
    "ranked_covariance",
    "ranked_moment",
    "ranked_variance",
    "two_party_gain",
]
