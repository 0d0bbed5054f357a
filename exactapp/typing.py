"""Names for what the calls accept, for use in annotations."""

from ._input.aliases import (
    Budget,
    HouseSizes,
    Number,
    Party,
    PerParty,
    QuotaRounding,
    SeatBounds,
    Seed,
    TieRule,
)
from .methods._names import MethodLike

__all__ = [
    "Budget",
    "HouseSizes",
    "MethodLike",
    "Number",
    "Party",
    "PerParty",
    "QuotaRounding",
    "SeatBounds",
    "Seed",
    "TieRule",
]
