"""Uniformly random shares, taken in order of size (Section 6 and Appendix D)."""

from .house import ranked_seats
from .moments import ranked_bias, ranked_covariance, ranked_variance
from .simulation import ranked_simulation
from .table import ranked_table
from .violation import ranked_quota_violation

__all__ = [
    "ranked_bias",
    "ranked_covariance",
    "ranked_quota_violation",
    "ranked_seats",
    "ranked_simulation",
    "ranked_table",
    "ranked_variance",
]
