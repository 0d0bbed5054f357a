"""Random shares, taken in order of size (Section 6 and Appendix D)."""

from .alabama import ranked_alabama
from .house import ranked_seats
from .law import ranked_distribution
from .moments import ranked_bias, ranked_covariance, ranked_variance
from .simulation import ranked_simulation
from .stable import ranked_stable
from .table import ranked_table
from .violation import ranked_quota_violation

__all__ = [
    "ranked_alabama",
    "ranked_bias",
    "ranked_covariance",
    "ranked_distribution",
    "ranked_quota_violation",
    "ranked_seats",
    "ranked_simulation",
    "ranked_stable",
    "ranked_table",
    "ranked_variance",
]
