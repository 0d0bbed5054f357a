"""Rational shares: exact averages over one late period of house sizes (Section 11)."""

from ._laws import period_cdf, period_distribution, period_mean, period_quota_violation
from ._moments import period, period_bias, period_covariance, period_variance
from ._steps import period_bias_steps

__all__ = [
    "period",
    "period_bias",
    "period_bias_steps",
    "period_cdf",
    "period_covariance",
    "period_distribution",
    "period_mean",
    "period_quota_violation",
    "period_variance",
]
