"""Exact arithmetic for research on seat apportionment and its bias.

The mathematics is that of S. Janson, *Asymptotic bias of some election methods*,
arXiv:1110.6369 (version of 28 October 2011), cited here by its statement numbers.
Examples assume ``import exactapp as ea``.

>>> ea.period_bias(p=(2/5, 2/5, 1/5), gamma=1)
(1/30, 1/30, -1/15)
"""

import importlib as _importlib
import typing as _typing

from . import functionals, methods
from ._allocation.calls import apportion, shares
from ._allocation.running import running_mean
from ._allocation.tables import excess_bounds, excess_table
from ._errors import (
    ExactappError,
    InputError,
    TieError,
    TooLargeError,
    UnavailableError,
    UndecidedError,
)
from ._files.elections import election_names, load_election
from ._files.votes import read_votes
from ._limits.generic import (
    limit_bias,
    limit_covariance,
    limit_distribution,
    limit_mean,
    limit_normal,
    limit_quota_violation,
    limit_variance,
)
from ._limits.ranked import ranked_bias, ranked_covariance, ranked_variance
from ._limits.ranked_violation import ranked_quota_violation
from ._limits.simulation import ranked_simulation
from ._results.approximation import Approximation
from ._results.table import Table
from ._studies.alliance import apportion_alliances
from ._studies.alliance_gain import limit_alliance, period_alliance
from ._studies.comparisons import compare, period_vs_limit, ranked_table
from ._studies.paradox import alabama_paradox, period_alabama
from ._studies.relations import integer_relations
from ._studies.search import period_counterexamples, period_search
from ._studies.verification import verify
from .periodicity import (
    period,
    period_bias,
    period_bias_steps,
    period_cdf,
    period_covariance,
    period_distribution,
    period_mean,
    period_quota_violation,
    period_variance,
)

if _typing.TYPE_CHECKING:
    from . import plots as plots
    from . import symbolic as symbolic

__version__ = "0.1.0"

__all__ = [
    "Approximation",
    "ExactappError",
    "InputError",
    "Table",
    "TieError",
    "TooLargeError",
    "UnavailableError",
    "UndecidedError",
    "alabama_paradox",
    "apportion",
    "apportion_alliances",
    "compare",
    "election_names",
    "excess_bounds",
    "excess_table",
    "functionals",
    "integer_relations",
    "limit_alliance",
    "limit_bias",
    "limit_covariance",
    "limit_distribution",
    "limit_mean",
    "limit_normal",
    "limit_quota_violation",
    "limit_variance",
    "load_election",
    "methods",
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
    "period_vs_limit",
    "ranked_bias",
    "ranked_covariance",
    "ranked_quota_violation",
    "ranked_simulation",
    "ranked_table",
    "ranked_variance",
    "read_votes",
    "running_mean",
    "shares",
    "verify",
]

_ON_FIRST_USE = ("plots", "symbolic")


def __getattr__(name: str) -> _typing.Any:
    if name in _ON_FIRST_USE:
        return _importlib.import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_ON_FIRST_USE, "__version__"]
