"""The bounds on the seat excess at one house size (Theorems 3.3 and 3.10)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from .._errors import InputError
from .._input.aliases import Number, PerParty
from .._input.parties import read_shares
from .._results.storage.provenance import public_call
from .._results.table import Result, Table
from .._results.values import PartyValues, party_table, per_party, title
from ..methods._base import Quota, excess_range
from ..methods._divisor import Linear
from ..methods._names import MethodLike, resolve


@dataclass(frozen=True, repr=False)
class ExcessBounds(Result):
    """The ``lower`` and ``upper`` bound of each party's excess. It unpacks as that pair."""

    lower: PartyValues
    upper: PartyValues
    _method: str

    def __iter__(self) -> Iterator[PartyValues]:
        return iter((self.lower, self.upper))

    def to_table(self) -> Table:
        columns = {"lower": self.lower, "upper": self.upper}
        return party_table(self.lower.names, columns, title("bounds of the excess", self._method))


@public_call
def excess_bounds(
    p: PerParty,
    method: MethodLike | None = None,
    *,
    beta: Number | None = None,
    gamma: Number | None = None,
) -> ExcessBounds:
    """The bounds of Theorems 3.3 and 3.10 on each party's seat excess.

    They hold at every house size if β <= 1 or γ <= 1. For larger β or γ they hold once the
    house is so large that the rounding formula gives no party negative seats (Remark A.6).

    >>> bounds = ea.excess_bounds((3, 1, 1), method="dhondt")
    >>> bounds.lower, bounds.upper
    ((-2/5, -4/5, -4/5), (6/5, 2/5, 2/5))
    """
    rule = resolve(method, beta, gamma)
    family = rule._family()
    if not isinstance(rule, Linear | Quota):
        raise InputError(
            f"Theorems 3.3 and 3.10 do not cover {rule.label}, whose d(n) is not linear; its "
            "bounds approach those of 'sainte-lague' as the house grows"
        )
    shares = read_shares(p)
    lower, upper = zip(*(excess_range(family, shares.m, share) for share in shares.p))
    return ExcessBounds(
        per_party(shares, lower, "least excess", rule.label),
        per_party(shares, upper, "greatest excess", rule.label),
        rule.label,
    )
