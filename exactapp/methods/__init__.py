"""Method objects, for the methods that a name, ``beta=`` or ``gamma=`` cannot give."""

from ._divisor import AdjustedSainteLague, Divisor
from ._names import NAMES

__all__ = ["NAMES", "AdjustedSainteLague", "Divisor"]
