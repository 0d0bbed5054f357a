"""Rational shares: exact averages over one late period of house sizes (Section 11).

The names that are imported as themselves are not public. They give ``symbolic`` the terms of the
closed forms.
"""

from ._alabama import period_alabama
from ._alliance import period_alliance
from ._dedekind import DedekindSum as DedekindSum
from ._dedekind import ThreePartyTerms as ThreePartyTerms
from ._dedekind import has_three_party_terms as has_three_party_terms
from ._dedekind import three_party_terms as three_party_terms
from ._divisor import DivisorTerms as DivisorTerms
from ._divisor import Sawtooth as Sawtooth
from ._divisor import divisor_terms as divisor_terms
from ._laws import period_distribution, period_mean
from ._moments import period, period_bias, period_covariance, period_variance
from ._search import period_counterexamples, period_search
from ._steps import period_bias_steps
from ._tails import period_cdf, period_quota_violation

__all__ = [
    "period",
    "period_alabama",
    "period_alliance",
    "period_bias",
    "period_bias_steps",
    "period_cdf",
    "period_counterexamples",
    "period_covariance",
    "period_distribution",
    "period_mean",
    "period_quota_violation",
    "period_search",
    "period_variance",
]
