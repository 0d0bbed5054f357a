"""Names for what the calls accept, for use in annotations."""

from ._allocation.measures import Quantity
from ._comparisons import MethodChoice
from ._districts.alliances import DistrictAlliances
from ._districts.ballot import DistrictBounds
from ._districts.keys import District, PerDistrict
from ._districts.rows import DistrictVotes
from ._files.request import Column, Columns, Lines, Source, Where
from ._input.aliases import (
    Alliance,
    Budget,
    HouseSizes,
    Number,
    Overhang,
    Party,
    PerParty,
    QuotaRounding,
    SeatBounds,
    Seed,
    Threshold,
    TieRule,
)
from ._limits.generic import LimitLaw
from ._results.cells import NumberStyle
from ._results.paths import FilePath
from .methods._names import MethodLike

__all__ = [
    "Alliance",
    "Budget",
    "Column",
    "Columns",
    "District",
    "DistrictAlliances",
    "DistrictBounds",
    "DistrictVotes",
    "FilePath",
    "HouseSizes",
    "LimitLaw",
    "Lines",
    "MethodChoice",
    "MethodLike",
    "Number",
    "NumberStyle",
    "Overhang",
    "Party",
    "PerDistrict",
    "PerParty",
    "Quantity",
    "QuotaRounding",
    "SeatBounds",
    "Seed",
    "Source",
    "Threshold",
    "TieRule",
    "Where",
]
