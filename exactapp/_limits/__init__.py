"""Generic shares: the limit laws of Sections 3 and 7 to 10."""

from .alabama import limit_alabama
from .alliance import limit_alliance
from .generic import (
    limit_bias,
    limit_covariance,
    limit_distribution,
    limit_mean,
    limit_normal,
    limit_quota_violation,
    limit_variance,
)
from .relations import integer_relations

__all__ = [
    "integer_relations",
    "limit_alabama",
    "limit_alliance",
    "limit_bias",
    "limit_covariance",
    "limit_distribution",
    "limit_mean",
    "limit_normal",
    "limit_quota_violation",
    "limit_variance",
]
