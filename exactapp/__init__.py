"""Exact arithmetic for research on seat apportionment and its bias.

The mathematics is that of S. Janson, *Asymptotic bias of some election methods*,
arXiv:1110.6369 (version of 28 October 2011), cited here by its statement numbers.
Examples assume ``import exactapp as ea``.

>>> ea.period_bias(p=(2/5, 2/5, 1/5), gamma=1)
(1/30, 1/30, -1/15)
"""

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
from ._results.approximation import Approximation
from ._results.table import Table
from .periodicity import *

__version__ = "0.1.0"
