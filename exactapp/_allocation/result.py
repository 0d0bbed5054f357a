"""The result of ``apportion``."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from gmpy2 import mpq

from .._errors import InputError, TieError, listed, shown
from .._input.aliases import Seed
from .._input.parties import Names, Shares, describe
from .._input.scalars import Exact, read_int, tidy
from .._results.table import Result, Table
from .._results.values import PartyValues, party_table
from ..methods._base import Method
from ..methods._divisor import Divisor, DivisorMethod
from .award import Award
from .branching import Branching
from .contest import Contest
from .indices import Indices
from .tally import Tally, check_branches


def seeded(seed: Seed | None) -> random.Random:
    if seed is None:
        raise InputError("give a seed, such as seed=1, so that the draw can be repeated")
    return random.Random(seed if isinstance(seed, str) else read_int(seed, "seed"))


def tie_error(names: Names, tied: Iterable[int], prize: str) -> TieError:
    return TieError(
        f"{listed(describe(names, i) for i in tied)} tie for {prize}. Use .expected for the mean "
        "seats, .outcomes() for every outcome, .draw(seed) for a fair lot, or a priority rule: "
        'ties="larger", "smaller" or "first" (only "first" separates equal parties)'
    )


class Allocation(Result):
    """Every valid allocation at one house size. ``apportion`` makes it.

    >>> a = ea.apportion([2, 2, 1], seats=4, method="droop")
    >>> a.count, list(a.outcomes())
    (3, [(2, 2, 0), (2, 1, 1), (1, 2, 1)])
    """

    __slots__ = ("_award", "_cast", "_contest", "_house", "_interval", "_method", "_names")

    def __init__(
        self,
        cast: Sequence[Exact],
        names: Names,
        house: int,
        method: Method,
        award: tuple[Sequence[int], Sequence[int], int] | Branching,
        contest: Contest | None = None,  # None if every party counts, with no bound or tie
    ) -> None:
        self._cast = cast
        self._names = names
        self._house = house
        self._method = method
        self._award = award
        self._contest = contest

    @property
    def _outcomes(self) -> Award | Branching:
        return self._award if isinstance(self._award, Branching) else Award(*self._award)

    def _held(self) -> tuple[Contest, Award | Branching]:
        if self._contest is None:
            self._contest = Contest(list(map(mpq, self._cast)), self._names, self._method)
        return self._contest, self._outcomes

    @property
    def _shares(self) -> Shares:
        return self._held()[0].shares

    def _values(self, values: Iterable[Exact], quantity: str, fill: Exact = 0) -> PartyValues:
        if self._contest is not None and len(self._contest.active) < len(self._cast):
            values = self._shares.spread(values, fill)
        return PartyValues(values, self._names, quantity, self._method.label)

    @property
    def seats(self) -> PartyValues:
        """The seats. With an open tie this raises ``TieError``.

        >>> ea.apportion({"A": 53, "B": 24, "C": 23}, 7, method="dhondt").seats
        (A: 4, B: 2, C: 1)
        """
        if self._contest is None:  # the commonest call, which has no tie, saves some steps
            return PartyValues(self._award[0], self._names, "seats", self._method.label)  # type: ignore[index]
        held = self._outcomes
        if held.tied:
            prize = f"{held.open_seats} seat{'s' * (held.open_seats > 1)}"
            raise tie_error(self._names, self.tie, prize)
        return self._values(held.sure, "seats")

    @property
    def tie(self) -> tuple[int, ...]:
        """The positions of the parties in an open tie; empty, and so false, if there is none.

        >>> ea.apportion([1, 1, 3], 3, method="hamilton").tie
        (0, 1)
        """
        tied = self._outcomes.tied
        return tuple(self._held()[0].active[i] for i in tied) if tied else ()

    @property
    def count(self) -> int:
        """The number of valid outcomes.

        >>> ea.apportion([1] * 40, 20, method="dhondt").count
        137846528820
        """
        return self._outcomes.ways

    def outcomes(self) -> Iterator[PartyValues]:
        """The valid outcomes, one at a time.

        >>> next(ea.apportion([1] * 6, 3, method="dhondt").outcomes())
        (1, 1, 1, 0, 0, 0)
        """
        return (self._values(seats, "seats") for seats in self._outcomes.outcomes())

    def draw(self, seed: Seed) -> PartyValues:
        """One outcome, by lot. The same seed gives the same outcome.

        >>> ea.apportion([1, 1, 1], 1, method="dhondt").draw(seed=1)
        (1, 0, 0)
        """
        return self._values(self._outcomes.draw(seeded(seed)), "seats")

    @property
    def expected(self) -> PartyValues:
        """The mean seats under the lottery.

        >>> ea.apportion([2, 2, 1], 4, method="droop").expected
        (5/3, 5/3, 2/3)
        """
        return self._values(self._outcomes.expected(), "expected seats", mpq(0))

    @property
    def excess(self) -> PartyValues:
        """The mean of s_i - N p_i. As in the paper, p leaves out votes below a threshold.

        >>> ea.apportion([2, 2, 1], 4, method="droop").excess
        (1/15, 1/15, -2/15)
        """
        pairs = zip(self._outcomes.expected(), self._shares.p)
        return self._values([tidy(s - self._house * p) for s, p in pairs], "seat excess", mpq(0))

    def _tally(self) -> Tally:
        contest, held = self._held()
        if isinstance(held, Branching):
            check_branches(held.ways)
        law = tuple(
            (
                chance,
                Award(self._values(sure, "seats")[:], [contest.active[k] for k in tied], extra),
            )
            for chance, (sure, tied, extra) in held.branches()
        )
        return Tally(contest.cast, contest.counted, law)

    @property
    def indices(self) -> Indices:
        """The indices of disproportionality, by name. With an open tie, each is its mean.

        >>> print(ea.apportion([53, 24, 23], 7, method="dhondt").indices["loosemore_hanby"])
        61/700
        """
        return Indices.of(self._tally())

    @property
    def divisors(self) -> tuple[Exact, Exact] | None:
        """The closed interval of divisors D that give these seats; None for a quota method.

        D is in votes, for d(n) as in the paper's table, so that Sainte-Laguë has n - 1/2.
        If no party has more than its least possible seats, the upper end is ``sympy.oo``.

        >>> print(*ea.apportion([53, 24, 23], 7, method="dhondt").divisors)
        23/2 12
        """
        if hasattr(self, "_interval") or not isinstance(self._method, DivisorMethod):
            return getattr(self, "_interval", None)
        contest, award = self._held()
        seats = next(award.outcomes())
        if sum(seats) < sum(contest.low):  # an empty house, under a method with d(1) = 0
            import sympy

            return sympy.oo, sympy.oo
        claim, d = self._method._claims(contest.votes, self._house), self._method._signpost
        waiting = [(i, s + 1) for i, s in enumerate(seats) if s != contest.high[i]]
        served = [(i, s) for i, s in enumerate(seats) if s > contest.low[i]]

        def divisor(i: int, n: int) -> Exact:
            """The divisor at which party i just gets its n-th seat."""
            return tidy(contest.votes[i] / d(n))

        lower = divisor(*min(waiting, key=lambda pair: claim(*pair))) if waiting else mpq(0)
        if not served:
            import sympy

            return lower, sympy.oo
        return lower, divisor(*max(served, key=lambda pair: claim(*pair)))

    def _own_inputs(self) -> tuple[str | None, dict[str, object]]:
        """The quick path of ``apportion`` notes nothing, as its inputs are all here."""
        if type(self._cast[0]) is not int:  # any other path reads the votes as rationals
            return None, {}
        votes = dict(zip(self._names, self._cast)) if self._names else list(self._cast)
        return "apportion", {"votes": votes, "seats": self._house, "method": self._method}

    def to_table(self) -> Table:
        columns = {
            "votes": [int(v) if type(v) is mpq and v.denominator == 1 else v for v in self._cast],
            "seats": [int(s) if s.denominator == 1 else s for s in self.expected],
            "excess": self.excess,
        }
        caption = f"{shown(self._house)} seats by {self._method.label}"
        ties = [(i, c) for i in self.tie for c in (2, 3)]
        return party_table(self._names, columns, caption, ties=ties)

    def __getstate__(self) -> dict[str, object]:
        """Plain data that determines the result. A user's d(n) need not be picklable."""
        contest = self._held()[0]
        own = isinstance(self._method, Divisor) or hasattr(self, "_interval")
        return {
            "votes": contest.cast,
            "counted": tuple(contest.counted),
            "names": self._names,
            "house": self._house,
            "method": (self._method.label, self.divisors) if own else self._method,
            "bounds": (contest.low, contest.high),
            "award": self._award if isinstance(self._award, Branching) else tuple(self._award),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        method = state["method"]
        if isinstance(method, tuple):
            label, self._interval = method
            method = Method()
            method.label = label
        contest = Contest(state["counted"], state["names"], method)
        contest.cast, (contest.low, contest.high) = state["votes"], state["bounds"]
        Allocation.__init__(
            self, state["votes"], state["names"], state["house"], method, state["award"], contest
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Allocation) and self.to_table() == other.to_table()

    def __hash__(self) -> int:
        return hash(self.expected)
