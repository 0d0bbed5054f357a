"""Names for what the public calls accept. ``exactapp.typing`` exports them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Literal, SupportsFloat, TypeAlias

Number: TypeAlias = SupportsFloat | str
"""An integer, fraction, float or SymPy expression, or a string such as ``"2/5"`` or ``"5%"``."""

Party: TypeAlias = int | str
"""A name, or a 0-based position."""

Alliance: TypeAlias = "Iterable[Party | Alliance]"
"""Two or more members, each a party or again an alliance."""

PerParty: TypeAlias = Iterable[Number] | Mapping[Any, Number]
"""One number for each party: a sequence, array or Series, or a mapping by party."""

SeatBounds: TypeAlias = Number | Iterable[Number | None] | Mapping[Any, Number | None]
"""One bound on the seats for all parties, or one for each."""

Threshold: TypeAlias = Number | Iterable[Number | None] | Mapping[Any, Number | None]
"""A share (``"5%"``) or a vote count; or one for each party, with ``...`` for the rest."""

Overhang: TypeAlias = Literal["absorb", "add", "level"]
"""What follows when a party has won more seats than its due."""

HouseSizes: TypeAlias = int | Iterable[int]
"""One house size, or a range or list of them."""

TieRule: TypeAlias = Literal["lottery", "larger", "smaller", "first"]
"""Who gets a tied seat."""

QuotaRounding: TypeAlias = Literal["down", "up", "nearest", "down+1"]
"""How the quota is rounded (Remark B.1)."""

Budget: TypeAlias = int | float
"""The most work that a call may do; ``math.inf`` lifts the limit."""

Seed: TypeAlias = int | str
"""What makes a random draw repeatable."""
