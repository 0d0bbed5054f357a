"""An election, read and checked once, that can be held at any house size."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from functools import cached_property
from itertools import count

from gmpy2 import mpq

from .._errors import InputError, UnavailableError, one_of, shown
from .._input.aliases import Number, PerParty, SeatBounds, Threshold
from .._input.parties import (
    Blur,
    Names,
    Shares,
    coprime,
    describe,
    labels,
    read_vector,
    read_weights,
)
from .._input.reals import ceiling, floor
from .._input.scalars import Exact, add, is_sympy, read_int
from ..methods._base import BalinskiYoung, Method, Quota
from ..methods._divisor import Linear
from . import balinski_young
from .award import Award, priorities
from .branching import Branching
from .by_party import with_names
from .jump import allocate, quick_linear
from .noise import close_calls, moved_by_nudges, warn_of_near_tie
from .thresholds import counted_votes, threshold_in_words

ROUNDINGS: dict[str, Callable[[mpq], int]] = {
    "down": floor,
    "up": ceiling,
    "nearest": lambda q: floor(q + mpq(1, 2)),
    "down+1": lambda q: floor(q) + 1,
}


def read_bounds(given: SeatBounds | None, names: Names, size: int, what: str) -> list[int | None]:
    """Each party's bound on its seats, or None."""
    if given is None:
        return [None] * size
    if isinstance(given, str) or not isinstance(given, Iterable):
        return [read_int(given, what)] * size
    return [
        None if x is None else read_int(x, f"{what} of {describe(names, i)}")
        for i, x in enumerate(read_vector(with_names(given, names), names, size, what))
    ]


def names_party(bounds: SeatBounds | None) -> bool:
    """Whether the bounds go by party. One number applies only to the parties that qualify."""
    return isinstance(bounds, Iterable) and not isinstance(bounds, str)


class Contest:
    """Votes, a method and the side conditions.

    ``cast`` and ``counted`` cover all parties. The other lists cover the ``active`` ones, which
    have votes and qualify. If the contest is ``noisy``, some float is not evidently a fraction;
    then only ``outcome``, ``award`` and ``walk`` may allocate, as they look out for near ties.
    """

    def __init__(
        self,
        cast: Sequence[Exact],
        names: Names,
        method: Method,
        ties: str = "lottery",
        threshold: Threshold | None = None,
        min_seats: SeatBounds | None = None,
        max_seats: SeatBounds | None = None,
        round_quota: str | None = None,
        *,
        other_votes: Number = 0,
        blur: Blur | None = None,
    ) -> None:
        self.cast, self.names, self.method, self.ties = tuple(cast), names, method, ties
        self.counted, self.hurdles = counted_votes(cast, names, threshold, other_votes, blur)
        self.active = [i for i, v in enumerate(self.counted) if v != 0]
        self.votes = [self.counted[i] for i in self.active]
        self.ranks = priorities(self.votes, ties)
        self.round_quota = round_quota
        if round_quota is not None:
            one_of(round_quota, ROUNDINGS, "round_quota")
            if not isinstance(method, Quota):
                raise InputError(f"{method.label} has no quota to round; leave out round_quota")
        self._set_bounds(min_seats, max_seats)
        self._blur = blur
        self.noisy = bool(method._noise or (blur and any(blur.radii[i] for i in self.active)))
        self._warned: list[int] = []  # shared with the contests made from this one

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
        given = read_weights(votes, threshold=threshold)
        rules = (ties, threshold, min_seats, max_seats, round_quota)
        return cls(
            given.values, given.names, method, *rules, other_votes=other_votes, blur=given.blur
        )

    def _set_bounds(self, min_seats: SeatBounds | None, max_seats: SeatBounds | None) -> None:
        minima = read_bounds(min_seats, self.names, len(self.cast), "min_seats")
        maxima = read_bounds(max_seats, self.names, len(self.cast), "max_seats")
        for i, least in enumerate(minima if names_party(min_seats) else ()):
            if least and self.counted[i] == 0:
                raise InputError(
                    f"{describe(self.names, i)} has no votes or is below the threshold, so it gets "
                    f"no seats, but its min_seats is {shown(least)}; set that to 0"
                )
        self.low = [max(minima[i] or 0, self.method._guaranteed) for i in self.active]
        self.high = [maxima[i] for i in self.active]
        for i, least, most in zip(self.active, self.low, self.high):
            if most is not None and most < least:
                raise InputError(
                    f"{describe(self.names, i)} must get at least {shown(least)} seats (by "
                    f"min_seats or by the method) but at most {shown(most)}; raise max_seats or "
                    "lower the minimum"
                )
        capped = any(most is not None for most in self.high)
        if capped and self.sequential:
            raise InputError(
                f"{self.method.label} takes no max_seats, since a cap can leave no party that may "
                "take the next seat; leave it out, or choose a divisor method"
            )
        self.has_minima = any(minima[i] for i in self.active)
        self.bounded = capped or self.has_minima

    def among(self, groups: Sequence[Sequence[int]]) -> Contest:
        """The contest among these groups of parties, each as one, with no bounds."""
        votes = [add(self.counted[i] for i in group) for group in groups]
        names, blur = None, self._blur and self._blur.of_groups(groups)
        if self.noisy:  # for the warning
            names = tuple(" + ".join(self._labels[i] for i in group) for group in groups)
        contest = Contest(votes, names, self.method, self.ties, blur=blur)
        contest._warned = self._warned
        return contest

    def only(self, places: Sequence[int]) -> Contest:
        """The contest among some of the active parties, under the same rules."""
        twin = copy(self)
        for name in ("active", "votes", "ranks", "low", "high"):
            setattr(twin, name, [getattr(self, name)[k] for k in places])
        staying = set(twin.active)
        twin.counted = [v if i in staying else mpq(0) for i, v in enumerate(self.counted)]
        twin._forget_votes()
        return twin

    def with_minima(self, least: Sequence[int]) -> Contest:
        """The contest in which each active party also gets at least so many seats."""
        twin = copy(self)
        twin.low, twin.bounded = list(map(max, self.low, least)), True
        return twin

    def as_read(self) -> Contest:
        """The contest with its floats taken as they were read, and no lookout for near ties."""
        return self._with_votes(self.votes, self.ties)

    def _forget_votes(self) -> None:
        for cached in ("shares", "_counts"):
            vars(self).pop(cached, None)

    @property
    def sequential(self) -> bool:
        """Whether the method goes seat by seat, so that a tie may be a ``Branching``."""
        return isinstance(self.method, BalinskiYoung)

    @cached_property
    def threshold_in_words(self) -> str:
        return threshold_in_words(self.hurdles, self.names)

    @cached_property
    def _labels(self) -> tuple[str, ...]:
        return labels(self.names, len(self.cast))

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
        quota = whole and ROUNDINGS[self.round_quota](total / (seats + self.method.gamma))
        if not quota:
            raise InputError(
                "round_quota needs whole vote counts, and enough of them that the quota does not "
                "round to 0; give the real counts, or leave out round_quota"
            )
        return Quota(total / quota - seats, self.method.label)

    def check_minima(self, seats: int) -> None:
        """What a method guarantees does not apply to an empty house, but ``min_seats`` does."""
        if seats < sum(self.low) and (seats or self.has_minima):
            cause = "min_seats" if max(self.low) > self.method._guaranteed else self.method.label
            raise InputError(
                f"{cause} guarantees the {len(self.low)} parties {shown(sum(self.low))} seats in "
                f"all, but there are only {shown(seats)}; give more seats, or fewer parties"
            )

    def outcome(self, seats: int) -> Award | Branching:
        """Every valid allocation, under any method."""
        if self.noisy:
            return self.without_noise(seats).outcome(seats)
        if self.sequential:
            return next(self.walk(seats))
        return self._earliest_claims(seats).by_priority(self.ranks)

    def award(self, seats: int) -> Award:
        """As ``outcome``, for callers that need a tie to be one fair lot."""
        if isinstance(held := self.outcome(seats), Award):
            return held
        raise UnavailableError(
            f"at {shown(seats)} seats {self.method.label} leaves a tie of several lots, which "
            'this call cannot follow; settle ties with ties="first", or use apportion'
        )

    def walk(self, start: int) -> Iterator[Award | Branching]:
        """The outcomes at the house sizes ``start``, ``start + 1``, ..., under any method.

        Under a sequential method this costs O(m) a size, far less than ``outcome`` does.
        """
        if self.noisy or not self.sequential:
            return map(self.outcome, count(start))
        self.check_minima(start)
        return balinski_young.walk(self.votes, self.ranks, self.low, start)

    def _earliest_claims(self, seats: int) -> Award:
        """The outcomes under a divisor or γ-quota method, before any rule for ties."""
        self.check_minima(seats)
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
        return allocate(method, self.votes, seats, self.low, high)

    def without_noise(self, seats: int) -> Contest:
        """The exact contest that stands for a noisy one at this house size.

        It has the floats as they were read, or as they are in binary if that shows a wider tie.
        Any close call that is not an exact tie in binary gives a warning, once.
        """
        as_read = self._with_votes(self.votes, "lottery").outcome(seats)
        chosen = self.votes
        if close := self._close_calls(as_read, seats):
            binary = [self._blur.binary[i] for i in self.active] if self._blur else self.votes
            tied = set(self._with_votes(binary, "lottery").outcome(seats).tied)
            if tied > set(as_read.tied):
                chosen = binary
            # On a sequential path, a close call may also lie before the tie.
            only_a_tie = tied >= close.union(as_read.tied) and not self.sequential
            if not only_a_tie and not self._warned:
                self._warned.append(seats)
                warn_of_near_tie((self._labels[self.active[k]] for k in sorted(close)), seats)
        return self._with_votes(chosen, self.ties)

    def _close_calls(self, held: Award | Branching, seats: int) -> set[int]:
        radii = [self._blur.radii[i] if self._blur else mpq(0) for i in self.active]
        if self.sequential:
            balinski_young.check_steps(self.votes, self.low, seats, walks=2 * len(radii))
            return moved_by_nudges(
                lambda votes: self._with_votes(votes, "lottery").outcome(seats).expected(),
                self.votes,
                radii,
            )
        if seats == 0:
            return set()
        method = self._method_at(seats)
        early, late = method._claim_bounds(self.votes, radii, seats)
        close = close_calls(early, late, next(held.outcomes()), self.low, self.high)
        all_affected = method._noise or isinstance(method, Quota)  # a quota moves with any vote
        return close if all_affected or any(radii[k] for k in close) else set()

    def _with_votes(self, votes: Sequence[Exact], ties: str) -> Contest:
        """A copy in which the active parties have exactly these votes."""
        twin = copy(self)
        twin.noisy, twin.ties, twin.ranks = False, ties, priorities(votes, ties)
        if votes is not self.votes:
            changed = dict(zip(self.active, votes))
            twin.cast = tuple(changed.get(i, v) for i, v in enumerate(self.cast))
            twin.counted = [changed.get(i, v) for i, v in enumerate(self.counted)]
            twin.votes = list(votes)
            twin._forget_votes()
        return twin
