"""The result of ``apportion_districts``: seats, ties, and the split of each party's excess."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import prod
from typing import TypeAlias

from gmpy2 import mpq

from .._allocation.alliance import AllianceAllocation
from .._allocation.result import Allocation, seeded
from .._allocation.tally import Tally
from .._errors import ExactappError, UnavailableError
from .._input.aliases import Seed
from .._progress import Progress
from .._results.table import Table
from .._results.values import PartyValues
from .ballot import Count, Row
from .magnitude import OneHouse, ideal_seats, sum_of_ideals
from .outcomes import DistrictResult, combinations_of
from .prediction import Prediction, Theory, deviation, predict
from .split_table import PLACES, Split
from .totals import law_of_totals
from .values import DistrictValues

Tied: TypeAlias = Allocation | AllianceAllocation
"""What is kept of a district while a tie in it is open."""


def _parties_in(held: Tied) -> int:
    return len(held._cast if isinstance(held, Allocation) else held.alone)


@dataclass(frozen=True, repr=False)
class DistrictAllocation(DistrictResult):
    """Every valid outcome of separate districts. ``apportion_districts`` makes it.

    A party's ``excess`` is the sum of ``from_sizes`` (malapportionment), ``from_thresholds`` and
    ``from_rounding``, and ``from_magnitude`` is a part of the last. Each is an exact fraction, and
    sums to 0 over the parties. With an open tie, they are means over the lottery.

    The table shows two decimals unless ``style=`` says otherwise. Of more than 12 parties, those
    with no seat and votes for less than one share a row. ``to_table()`` and the data exports hold
    every party, exactly.

    >>> spain = ea.load_election("es-congreso-2019-11")
    >>> result = ea.apportion_districts(spain, spain.seats, **spain.rules)
    >>> result.totals["PSOE"], round(float(result.excess["PSOE"]), 1)
    (120, 21.1)
    """

    _counted: tuple[Row, ...]  # the votes that pass the thresholds
    _results: tuple[Row | Tied, ...]  # the seats, or the allocation of a tied district
    _theory: Theory | None
    _bounded: tuple[int, ...]  # the districts where min_seats or max_seats changed the outcome
    # The rules or the seats of one national district; None if they are not known.
    _one_house: OneHouse | tuple[mpq, ...] | None = field(default=None, compare=False)
    _allied: tuple[int, ...] = ()  # the parties that take part in a district with alliances
    _thresholds: tuple[str, ...] = field(default=(), compare=False)  # in words

    _default_places = PLACES  # a sum over districts is a fraction of hundreds of digits
    __hash__ = DistrictResult.__hash__

    @property
    def _open(self) -> dict[int, Tied]:
        return {i: held for i, held in enumerate(self._results) if isinstance(held, Tied)}

    def _is_consistent(self) -> bool:
        """A tied district is an allocation among just the parties that are counted there."""
        ties = all(_parties_in(held) == len(self._counted[i]) for i, held in self._open.items())
        return ties and self._counts_only_votes_cast(self._counted)

    def _tally(self) -> Tally:
        ballot = self._ballot
        settled = ballot.sums(held for held in self._results if not isinstance(held, Tied))
        lots = ((list(self._counted[i]), held._tally().law) for i, held in self._open.items())
        with Progress():
            return self._national(ballot.sums(ballot.rows), law_of_totals(settled, lots))

    def _rows_with(self, choices: Iterable[Sequence[Count]]) -> list[Row]:
        """The seats of all districts, given those of the tied ones."""
        chosen = iter(choices)
        return [
            dict(zip(votes, next(chosen))) if isinstance(held, Tied) else held
            for votes, held in zip(self._counted, self._results)
        ]

    def _tied_cells(self) -> list[tuple[int, int]]:
        parties = {i: list(self._counted[i]) for i in self._open}
        return [(i, parties[i][k]) for i, held in self._open.items() for k in held.tie]

    @property
    def totals(self) -> PartyValues:
        """Each party's seats in all. A tie in any district leaves them open: ``TieError``.

        >>> ea.apportion_districts([[7, 3], [4, 6]], [4, 2], "dhondt").totals
        (4, 2)
        """
        if self._open:
            raise self._tie_error("the totals")
        return self.seats.totals

    @property
    def count(self) -> int:
        """The number of valid outcomes.

        >>> ea.apportion_districts([[1, 1]] * 70, 1, "dhondt").count == 2**70
        True
        """
        return prod(held.count for held in self._open.values())

    def outcomes(self) -> Iterator[DistrictValues]:
        """The valid outcomes, one at a time.

        >>> [x.totals for x in ea.apportion_districts([[1, 1], [1, 1]], 1, "dhondt").outcomes()]
        [(2, 0), (1, 1), (1, 1), (0, 2)]
        """
        for choices in combinations_of([held.outcomes for held in self._open.values()]):
            yield self._matrix(self._rows_with(choices))

    def draw(self, seed: Seed) -> DistrictValues:
        """One outcome, by a separate lot in each district. The same seed gives the same outcome.

        >>> sum(ea.apportion_districts([[1, 1]] * 70, 1, "dhondt").draw(seed=1).totals)
        70
        """
        rng = seeded(seed)
        lots = [held.draw(rng.getrandbits(128)) for held in self._open.values()]
        return self._matrix(self._rows_with(lots))

    @property
    def expected(self) -> DistrictValues:
        """The mean seats under the lottery. Their sums by party are ``expected.totals``.

        >>> ea.apportion_districts([[1, 1], [2, 1]], [1, 3], "dhondt").expected[0]
        (1/2, 1/2)
        """
        rows = self._rows_with(held.expected for held in self._open.values())
        return self._means(rows)

    @cached_property
    def _stages(self) -> list[list[Count]]:
        """Each party's seats in proportion to its national votes, to its votes in each district,
        and to those that pass the thresholds; and then the seats that it gets."""
        ballot = self._ballot
        national = ideal_seats(dict(enumerate(ballot.sums(ballot.rows))), sum(ballot.sizes))
        with Progress():
            return [
                list(national.values()),
                sum_of_ideals(ballot.rows, ballot.sizes, ballot.parties),
                sum_of_ideals(self._counted, ballot.sizes, ballot.parties),
                list(self.expected.totals),
            ]

    def _change(self, start: int, end: int, quantity: str) -> PartyValues:
        pairs = zip(self._stages[start], self._stages[end])
        return self._by_party((mpq(after - before) for before, after in pairs), quantity)

    @property
    def excess(self) -> PartyValues:
        """Each party's seats less N p_i, where p is its share of all the listed votes.

        Unlike in ``apportion``, p includes the votes below a threshold, as their loss is one of
        the three parts.

        >>> ea.apportion_districts([[7, 3], [4, 6]], [4, 2], "dhondt").excess
        (7/10, -7/10)
        """
        return self._change(0, 3, "seat excess")

    @property
    def from_sizes(self) -> PartyValues:
        """The excess from malapportionment: districts with more or fewer seats than votes warrant.

        It is Σ N_d p_d - N p, where district d has N_d seats and gives the party the share p_d of
        its votes. So it includes the effect of unequal turnout. The effect of small districts is
        ``from_magnitude``.

        >>> ea.apportion_districts([[7, 3], [4, 6]], [4, 2], "dhondt").from_sizes
        (3/10, -3/10)
        """
        return self._change(0, 1, "excess from district sizes")

    @property
    def from_thresholds(self) -> PartyValues:
        """The excess that comes from leaving out the votes below a threshold.

        >>> ea.apportion_districts([[7, 3], [4, 6]], 2, "dhondt", threshold="35%").from_thresholds
        (3/5, -3/5)
        """
        return self._change(1, 2, "excess from thresholds")

    @property
    def from_rounding(self) -> PartyValues:
        """The sum over the districts of the paper's seat excess, among the parties that pass.

        It includes the effects of alliances, ``min_seats`` and ``max_seats``.

        >>> ea.apportion_districts([[7, 3], [4, 6]], [4, 2], "dhondt").from_rounding
        (2/5, -2/5)
        """
        return self._change(2, 3, "excess from rounding")

    @cached_property
    def from_magnitude(self) -> PartyValues:
        """The part of ``from_rounding`` that one national district would remove.

        It is the party's seats, less those that the method gives to the weights Σ N_d q_d in one
        house, where q_d is its share of the votes that pass the thresholds in district d. These
        weights keep the malapportionment and the thresholds as they were. That house has the same
        rule for ties, but no alliances, no bounds on the seats, and an unrounded quota.

        >>> spain = ea.load_election("es-congreso-2019-11")
        >>> ea.apportion_districts(spain, spain.seats, **spain.rules).from_magnitude["PSOE"]
        mpq(15,1)
        """
        national = self._one_house
        if national is None:
            raise UnavailableError(
                f"the seats of {self._method} in one national district are not known, because its "
                "d(n) fails there or version 0.2.0 saved this result; call apportion_districts "
                "again, with a method that can share out the whole house"
            )
        if isinstance(national, OneHouse):
            national = national.seats(self._stages[2], sum(self._ballot.sizes))
        gains = (mpq(seats - there) for seats, there in zip(self._stages[3], national))
        return self._by_party(gains, "excess from district magnitude")

    @cached_property
    def _prediction(self) -> Prediction:
        if self._theory is None:
            raise UnavailableError(
                f"Theorems 3.4 and 3.11 do not cover {self._method}, so there is no prediction; "
                ".from_rounding has the observed values"
            )
        sizes, parties = self._ballot.sizes, self._ballot.parties
        with Progress():
            return predict(self._counted, sizes, parties, self._theory, self._bounded, self._allied)

    @property
    def predicted(self) -> PartyValues:
        """What Theorem 3.4 or 3.11 predicts for ``from_rounding``: the sum of the limit biases.

        Among m parties, one with the share q has the limit bias (β - 1/2)(m q - 1), or under a
        quota method γ(q - 1/m). Adjusted Sainte-Laguë, Huntington-Hill and Dean take the limits
        of Sainte-Laguë. Any other method raises ``UnavailableError``.

        >>> ea.apportion_districts([[7, 3], [4, 6]], [4, 2], "dhondt").predicted
        (1/10, -1/10)
        """
        return self._by_party(self._prediction.mean, "predicted excess from rounding")

    @property
    def predicted_variance(self) -> PartyValues:
        """The sum of the limit variances (Corollaries 3.8 and 3.14) of independent districts.

        A district adds (1 + (m - 2) w²)/12, where w is the party's share, or 1/m under a quota
        method. Districts of like size and shares round alike, and then the true spread is larger.

        >>> ea.apportion_districts([[7, 3], [4, 6]], [4, 2], "dhondt").predicted_variance
        (1/6, 1/6)
        """
        return self._by_party(self._prediction.variance, "predicted variance from rounding")

    @property
    def predicted_sd(self) -> PartyValues:
        """The square roots of ``predicted_variance``, each an ``Approximation``.

        >>> f"{ea.apportion_districts([[7, 3], [4, 6]], [4, 2], 'dhondt').predicted_sd[0]:.3f}"
        '0.408'
        """
        roots = map(deviation, self._prediction.variance)
        return self._by_party(roots, "predicted standard deviation from rounding")

    @property
    def poor(self) -> PartyValues:
        """For each party, why its prediction is poor; empty, and so false, if no reason is known.

        These are rules of thumb, and an empty one is no guarantee. Let w be a list's predicted
        seats in a district, less any that the method guarantees. The first that applies is given.

        ``"seat bounds"``
            ``min_seats`` or ``max_seats`` changed the seats in one of its districts.
        ``"alliances"``
            One of its districts has alliances, which the prediction leaves out.
        ``"small in k of n"``
            It is too small for a seat, w < 1/2, in more than half of its n districts.
        ``"small lists"``
            Raising every negative w to 0 shifts its sum by more than one standard deviation, or
            rounding every w < 1 to 0 or 1 shifts it by more than two. The other lists of a district
            make up the difference by their shares, or equally under a quota method.

        >>> ea.apportion_districts([[60, 35, 5], [58, 35, 7]], 8, "dhondt").poor.to_dict()
        {0: '', 1: '', 2: 'small in 2 of 2'}
        """
        return self._by_party(self._prediction.doubts, "why the prediction is poor")

    def _split(self) -> Split:
        ballot = self._ballot
        return Split(
            self._caption(),
            self._by_party(ballot.sums(ballot.rows), "votes"),
            self._stages[3],
            (self.excess, self.from_sizes, self.from_thresholds, self.from_rounding),
            self._theory and self._prediction,
            self._theory is not None and self._theory.family.quota,
            {j for _, j in self._tied_cells()},
        )

    def to_table(self) -> Table:
        return self._split().in_full()

    def _shown_table(self) -> Table:
        try:
            magnitude = self.from_magnitude
        except ExactappError:  # the rest of the table does not depend on it
            magnitude = None
        return self._split().for_reading(magnitude, [*self._notes_on_sizes(), *self._thresholds])
