"""The public calls, which are all that the check of the paper computes through.

They are listed here because ``exactapp`` exports ``verify``, so this package cannot import it.
"""

from .. import functionals, symbolic
from .._allocation import apportion, excess_bounds
from .._houses import excess_table, house_alabama, house_alliance, running_mean, settling_size
from .._limits import (
    limit_alliance,
    limit_bias,
    limit_covariance,
    limit_distribution,
    limit_mean,
    limit_normal,
    limit_quota_violation,
    limit_variance,
)
from .._ranked import (
    ranked_alabama,
    ranked_bias,
    ranked_distribution,
    ranked_quota_violation,
    ranked_stable,
    ranked_variance,
)
from ..periodicity import (
    period_bias,
    period_cdf,
    period_covariance,
    period_distribution,
    period_quota_violation,
)

__all__ = [
    "apportion",
    "excess_bounds",
    "excess_table",
    "functionals",
    "house_alabama",
    "house_alliance",
    "limit_alliance",
    "limit_bias",
    "limit_covariance",
    "limit_distribution",
    "limit_mean",
    "limit_normal",
    "limit_quota_violation",
    "limit_variance",
    "period_bias",
    "period_cdf",
    "period_covariance",
    "period_distribution",
    "period_quota_violation",
    "ranked_alabama",
    "ranked_bias",
    "ranked_distribution",
    "ranked_quota_violation",
    "ranked_stable",
    "ranked_variance",
    "running_mean",
    "settling_size",
    "symbolic",
]
