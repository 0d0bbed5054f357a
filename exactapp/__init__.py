"""Exact arithmetic for research on seat apportionment and its bias.

The mathematics is that of S. Janson, *Asymptotic bias of some election methods*, Annals of
Operations Research, doi:10.1007/s10479-012-1141-2. Statement numbers are those of its preprint,
arXiv:1110.6369, of 28 October 2011. Examples assume ``import exactapp as ea``.

>>> ea.period_bias(p=(2/5, 2/5, 1/5), gamma=1)
(1/30, 1/30, -1/15)
"""

import importlib as _importlib
import typing as _typing

from . import _moved, functionals, methods
from ._allocation import (
    apportion,
    apportion_alliances,
    excess_bounds,
    observed,
    qualified,
    shares,
    vote_margins,
)
from ._errors import (
    ExactappError,
    InputError,
    TieError,
    TooLargeError,
    UnavailableError,
    UndecidedError,
)
from ._results import Approximation, Latex, Table, init_printing
from .periodicity import (
    period,
    period_alabama,
    period_alliance,
    period_bias,
    period_bias_steps,
    period_cdf,
    period_counterexamples,
    period_covariance,
    period_distribution,
    period_mean,
    period_quota_violation,
    period_search,
    period_variance,
)

if _typing.TYPE_CHECKING:
    from . import plots as plots
    from . import results as results
    from . import symbolic as symbolic
    from . import typing as typing
    from ._asymptotic import asymptotic_bias
    from ._comparisons import compare, period_vs_limit
    from ._districts import apportion_biproportional, apportion_districts
    from ._files import election_names, load, load_election, read_districts, read_votes
    from ._houses import (
        alabama_paradox,
        excess_table,
        house_alabama,
        house_alliance,
        house_bias,
        house_covariance,
        house_distribution,
        house_mean,
        house_quota_violation,
        house_variance,
        running_mean,
        settling_size,
    )
    from ._limits import (
        integer_relations,
        limit_alabama,
        limit_alliance,
        limit_bias,
        limit_covariance,
        limit_distribution,
        limit_mean,
        limit_normal,
        limit_quota_violation,
        limit_variance,
    )
    from ._many import apportion_many
    from ._ranked import (
        ranked_alabama,
        ranked_bias,
        ranked_covariance,
        ranked_distribution,
        ranked_quota_violation,
        ranked_seats,
        ranked_simulation,
        ranked_stable,
        ranked_table,
        ranked_variance,
    )
    from ._verification import verify

__version__ = "0.3.0"

__all__ = [
    "Approximation",
    "ExactappError",
    "InputError",
    "Latex",
    "Table",
    "TieError",
    "TooLargeError",
    "UnavailableError",
    "UndecidedError",
    "alabama_paradox",
    "apportion",
    "apportion_alliances",
    "apportion_biproportional",
    "apportion_districts",
    "apportion_many",
    "asymptotic_bias",
    "compare",
    "election_names",
    "excess_bounds",
    "excess_table",
    "functionals",
    "house_alabama",
    "house_alliance",
    "house_bias",
    "house_covariance",
    "house_distribution",
    "house_mean",
    "house_quota_violation",
    "house_variance",
    "init_printing",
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
    "load",
    "load_election",
    "methods",
    "observed",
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
    "qualified",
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
    "read_districts",
    "read_votes",
    "running_mean",
    "settling_size",
    "shares",
    "verify",
    "vote_margins",
]

_moved.register()

# These load on first use, to keep the import quick.
_MODULES = ("plots", "results", "symbolic", "typing")
_HOMES = (
    "_houses",
    "_limits",
    "_ranked",
    "_files",
    "_districts",
    "_asymptotic",
    "_comparisons",
    "_many",
    "_verification",
)


def _load(name: str) -> object:
    if name in _MODULES:
        return _importlib.import_module(f".{name}", __name__)
    for home in _HOMES if name in __all__ else ():
        if call := getattr(_importlib.import_module(f".{home}", __name__), name, None):
            return globals().setdefault(name, call)
    from ._guesses import advice

    message = f"module {__name__!r} has no attribute {name!r}.{advice(name, __dir__())}"
    raise AttributeError(message, name=None)  # without a name, Python adds no guess of its own


if not _typing.TYPE_CHECKING:  # so that a type checker still knows a misspelt name
    __getattr__ = _load


def __dir__() -> list[str]:
    return [*__all__, *_MODULES, "__version__"]
