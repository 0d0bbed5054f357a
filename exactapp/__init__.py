"""Exact arithmetic for research on seat apportionment and its bias.

The mathematics is that of S. Janson, *Asymptotic bias of some election methods*,
arXiv:1110.6369 (version of 28 October 2011), cited here by its statement numbers.
Examples assume ``import exactapp as ea``.

>>> ea.period_bias(p=(2/5, 2/5, 1/5), gamma=1)
(1/30, 1/30, -1/15)
"""

import importlib as _importlib
import typing as _typing

from . import _moved, functionals, methods
from ._allocation import *  # noqa: F403
from ._asymptotic import *  # noqa: F403
from ._comparisons import *  # noqa: F403
from ._districts import *  # noqa: F403
from ._errors import (
    ExactappError,
    InputError,
    TieError,
    TooLargeError,
    UnavailableError,
    UndecidedError,
)
from ._files import *  # noqa: F403
from ._houses import *  # noqa: F403
from ._limits import *  # noqa: F403
from ._ranked import *  # noqa: F403
from ._results import *  # noqa: F403
from ._verification import verify
from .periodicity import *  # noqa: F403

if _typing.TYPE_CHECKING:
    from . import plots as plots
    from . import results as results
    from . import symbolic as symbolic
    from . import typing as typing

__version__ = "0.1.0"

__all__ = [
    "ExactappError",
    "InputError",
    "TieError",
    "TooLargeError",
    "UnavailableError",
    "UndecidedError",
    "functionals",
    "methods",
    "verify",
]
for _package in (
    "_allocation",
    "_asymptotic",
    "_comparisons",
    "_districts",
    "_files",
    "_houses",
    "_limits",
    "_ranked",
    "_results",
    "periodicity",
):
    __all__ += _importlib.import_module(f".{_package}", __name__).__all__

_moved.register()

_ON_FIRST_USE = ("plots", "results", "symbolic", "typing")


def __getattr__(name: str) -> _typing.Any:
    if name in _ON_FIRST_USE:
        return _importlib.import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_ON_FIRST_USE, "__version__"]
