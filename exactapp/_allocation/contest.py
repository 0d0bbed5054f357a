"""An election, read and checked once, that can be held at any house size."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import count
from typing import Any

from gmpy2 import mpq

from .._errors import InputError, UnavailableError, one_of, shown
from .._input.aliases import Number, PerParty, SeatBounds, Threshold
from .._input.parties import Names, Shares, coprime, describe, read_vector, read_weights
from .._input.reals import ceiling, floor
from .._input.scalars import Exact, add, is_sympy, read_int
from ..methods._base import BalinskiYoung, Method, Quota
from ..methods._divisor import Linear
from . import balinski_young
from .award import Award, priorities
from .branching import Branching
from .jump import allocate, quick_linear
from .thresholds import counted_votes

_ROUNDINGS = {
    "down": floor,
    "up": ceiling,
    "nearest": lambda q: floor(q + mpq(1, 2)),
    "down+1": lambda q: floor(q) + 1,
}


class Contest:
    """Votes, a method and the side conditions. Lists here cover the parties that qualify."""

    def __init__(
        self,
        cast: Sequence[Exact],
        names: Names,
        method: Method,
        ties: str = "lottery",
        threshold: Any = None,
        min_seats: Any = None,
        max_seats: Any = None,
        round_quota: str | None = None,
        *,
        other_votes: Number = 0,
    ) -> None:
        self.cast, self.names, self.method = tuple(cast), names, method
        self.counted = counted_votes(cast, names, threshold, other_votes)
        self.active = [i for i, v in enumerate(self.counted) if v != 0]
        self.votes = [self.counted[i] for i in self.active]
        self.ranks = priorities(self.votes, ties)
        self.round_quota = round_quota
        if round_quota is not None:
            one_of(round_quota, _ROUNDINGS, "round_quota")
            if not isinstance(method, Quota):
                raise InputError(f"{method.label} has no quota to round; leave out round_quota")
        minima = self._bounds(min_seats, "min_seats", 0)
        self.low = [max(least, method._guaranteed) for least in minima]
        self.high = self._bounds(max_seats, "max_seats", None)
        for i, least, most in zip(self.active, self.low, self.high):
            if most is not None and most < least:
                raise InputError(
                    f"{describe(names, i)} must get at least {least} seats (by min_seats or by the "
                    f"method) but at most {most}; raise max_seats or lower the minimum"
                )
        if self.sequential and any(most is not None for most in self.high):
            raise InputError(
                f"{method.label} takes no max_seats, since a cap can leave no party that may take "
                "the next seat; leave it out, or choose a divisor method"
            )
        self.bounded = any(minima) or any(most is not None for most in self.high)

    @classmethod
    def read(
        cls,
        votes: PerParty,
        method: Method,
        ties: str = "lottery",
        threshold: Threshold | None = None,
        min_seats: SeatBounds | None = None,
        max_seats: SeatBounds | None = None,
        round_quota: str | None = None,
        *,
        other_votes: Number = 0,
    ) -> Contest:
        """From the votes as a user gives them."""
        weights = read_weights(votes, threshold=threshold)
        rules = (ties, threshold, min_seats, max_seats, round_quota)
        return cls(weights.values, weights.names, method, *rules, other_votes=other_votes)

    def _bounds(self, given: Any, what: str, default: int | None) -> list[Any]:
        if given is None:
            return [default] * len(self.active)
        if isinstance(given, str) or not isinstance(given, Iterable):
            return [read_int(given, what)] * len(self.active)
        bounds = [
            default if x is None else read_int(x, f"{what} of {describe(self.names, i)}")
            for i, x in enumerate(read_vector(given, self.names, len(self.cast), what))
        ]
        for i, bound in enumerate(bounds):
            if what == "min_seats" and bound and self.counted[i] == 0:
                raise InputError(
                    f"{describe(self.names, i)} has no votes or is below the threshold, so it gets "
                    f"no seats, but its min_seats is {bound}; set that to 0"
                )
        return [bounds[i] for i in self.active]

    @property
    def sequential(self) -> bool:
        """Whether the method goes seat by seat, so that a tie may be a ``Branching``."""
        return isinstance(self.method, BalinskiYoung)

    @cached_property
    def shares(self) -> Shares:
        return Shares.of(self.counted, self.names)

    @cached_property
    def _counts(self) -> list[int] | None:
        return None if any(map(is_sympy, self.votes)) else coprime(self.votes)

    @property
    def smallest_house(self) -> int:
        """The least positive house size at which the method and the minima can be met."""
        by_quota = floor(-self.method.gamma) + 1 if isinstance(self.method, Quota) else 0
        return max(1, sum(self.low), by_quota)

    def _method_at(self, seats: int) -> Method:
        """The method, or for a rounded quota the γ-quota method that has this quota."""
        if not isinstance(self.method, Quota):
            return self.method
        if seats + self.method.gamma <= 0:
            raise InputError(
                f"N + gamma = {shown(seats + self.method.gamma)} is not positive, so there is no "
                "quota V/(N + gamma); give more seats or a larger gamma"
            )
        if self.round_quota is None:
            return self.method
        total = add(self.votes)
        whole = all(not is_sympy(v) and v.denominator == 1 for v in self.votes)
        quota = whole and _ROUNDINGS[self.round_quota](total / (seats + self.method.gamma))
        if not quota:
            raise InputError(
                "round_quota needs whole vote counts, and enough of them that the quota does not "
                "round to 0; give the real counts, or leave out round_quota"
            )
        return Quota(total / quota - seats, self.method.label)

    def _check_minima(self, seats: int) -> None:
        if seats < sum(self.low):
            cause = "min_seats" if max(self.low) > self.method._guaranteed else self.method.label
            raise InputError(
                f"{cause} guarantees the {len(self.low)} parties {shown(sum(self.low))} seats in "
                f"all, but there are only {shown(seats)}; give more seats, or fewer parties"
            )

    def walk(self, start: int) -> Iterator[Award | Branching]:
        """The outcomes at the house sizes ``start``, ``start + 1``, ..., under any method.

        Under a sequential method this costs O(m) a size, far less than ``outcome`` does.
        """
        if not self.sequential:
            return map(self.award, count(start))
        self._check_minima(start)
        return balinski_young.walk(self.votes, self.ranks, self.low, start)

    def outcome(self, seats: int) -> Award | Branching:
        """Every valid allocation, under any method."""
        return next(self.walk(seats)) if self.sequential else self.award(seats)

    def award(self, seats: int) -> Award:
        """As ``outcome``, for callers that need a tie to be one fair lot."""
        if self.sequential:
            if isinstance(held := self.outcome(seats), Award):
                return held
            raise UnavailableError(
                f"at {shown(seats)} seats {self.method.label} leaves a tie of several lots, which "
                'this call cannot follow; settle ties with ties="first", or use apportion'
            )
        self._check_minima(seats)
        if seats == 0:
            return Award([0] * len(self.votes))
        method = self._method_at(seats)
        if isinstance(method, Linear) and method._proper and self._counts and not self.bounded:
            held = quick_linear(self._counts, sum(self._counts), seats, method._proper)
            if held is not None:
                return Award(held)
        high = [seats + 1 if most is None else most for most in self.high]
        if sum(high) < seats:
            raise InputError(
                f"max_seats allows {shown(sum(high))} seats in all, but {shown(seats)} are to be "
                "filled; raise max_seats"
            )
        return allocate(method, self.votes, seats, self.low, high).by_priority(self.ranks)
