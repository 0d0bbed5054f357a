"""Matplotlib figures. Each call draws on ``ax``, or on a new figure, and returns the axes.

The values are computed exactly, and become floats only to be drawn. Style keywords, such as
``color=`` or ``linewidth=``, go to Matplotlib. The other arguments are those of the call that
computes the values, such as ``period_bias``.
"""

from ._bias import bias_by_parameter, bias_by_size
from ._districts import district_bias
from ._excess import excess, running_mean
from ._law import law
from ._ranked import bias_by_seats
from ._ternary import ternary

__all__ = [
    "bias_by_parameter",
    "bias_by_seats",
    "bias_by_size",
    "district_bias",
    "excess",
    "law",
    "running_mean",
    "ternary",
]
