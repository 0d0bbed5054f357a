"""Apparentements at one house size (Section 8)."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from math import comb, prod

from gmpy2 import mpq

from .._errors import InputError, listed, shown
from .._input.aliases import Number, Party, PerParty, Seed, Threshold, TieRule
from .._input.parties import Names, Shares, describe, is_list, labels, position
from .._input.scalars import read_int
from .._results.storage.provenance import public_call
from .._results.table import Result, Table
from .._results.values import PartyValues, party_table
from ..methods._names import MethodLike, resolve_rational
from .award import Award
from .branching import lazy_product
from .contest import Contest
from .result import seeded, tie_error


def read_members(members: object, names: Names, size: int) -> list[int]:
    """The positions of an alliance's members, in the order given."""
    if not is_list(members):
        raise InputError(
            f'an alliance is a list of parties, such as ["A", "B"], not {shown(members)}'
        )
    found: dict[int, None] = {}
    for member in members:
        if (i := position(names, size, member)) in found:
            raise InputError(f"{describe(names, i)} is repeated in an alliance; list it once")
        found[i] = None
    if len(found) < 2:
        raise InputError(f"an alliance needs at least two members, but this one has {len(found)}")
    return sorted(found) if isinstance(members, Set) else list(found)


def groups(size: int, alliances: Iterable[Iterable[int]]) -> list[list[int]]:
    """The contestants at the top level, each in the place of its first member."""
    joined = [sorted(members) for members in alliances]
    taken = {i for members in joined for i in members}
    return sorted([*filter(None, joined), *([i] for i in range(size) if i not in taken)])


def read_alliance(
    shares: Shares, members: Iterable[Party]
) -> tuple[tuple[int, ...], list[int], list[list[int]]]:
    """The members' positions, their indices among the active parties, and the contestants."""
    positions = tuple(read_members(members, shares.names, shares.size))
    inside = sorted(k for k in map(shares.index, positions) if k is not None)
    return positions, inside, groups(shares.m, [inside])


@dataclass(frozen=True, repr=False)
class AllianceAllocation(Result):
    """Every valid outcome of an election with alliances. ``apportion_alliances`` makes it.

    ``alone`` is the mean seats without the alliances. The other attributes are as for
    ``apportion``. The lottery at the top is drawn first and those within alliances after it,
    so outcomes need not be equally likely.
    """

    alone: PartyValues
    _groups: list[list[int]]
    _top: Award
    _inner: list[list[Award]]  # for each group: with its sure seats and, if tied, with one more
    _caption: str

    def _named(
        self, by_group: Iterable[Sequence[object]], quantity: str, zero: object = 0
    ) -> PartyValues:
        values = [zero] * len(self.alone)
        for group, seats in zip(self._groups, by_group):
            for i, s in zip(group, seats):
                values[i] = s
        return PartyValues(values, self.alone.names, quantity, self.alone._method)

    def _chosen(self, top: Sequence[int]) -> list[Award]:
        return [inner[s - sure] for inner, s, sure in zip(self._inner, top, self._top.sure)]

    @cached_property
    def expected(self) -> PartyValues:
        """The mean seats with the alliances."""
        chance = mpq(self._top.extra, len(self._top.tied) or 1)
        means = (
            [a + chance * (b - a) for a, b in zip(inner[0].expected(), inner[-1].expected())]
            for inner in self._inner
        )
        return self._named(means, "expected seats", mpq(0))

    @cached_property
    def gain(self) -> PartyValues:
        """Each party's mean seats with the alliances minus those without them."""
        gains = [a - b for a, b in zip(self.expected, self.alone)]
        return PartyValues(gains, self.alone.names, "gain", self.alone._method)

    @cached_property
    def count(self) -> int:
        """The number of valid outcomes."""
        untied = prod(inner[0].ways for inner in self._inner if len(inner) == 1)
        kinds = Counter((inner[0].ways, inner[1].ways) for inner in self._inner if len(inner) == 2)
        ways, to_come = {self._top.extra: untied}, kinds.total()  # by the tied seats still open
        for (if_lost, if_won), n in kinds.items():
            before, ways, to_come = ways, defaultdict(int), to_come - n
            for left, count in before.items():
                for k in range(max(0, left - to_come), min(n, left) + 1):
                    ways[left - k] += count * comb(n, k) * if_won**k * if_lost ** (n - k)
        return ways[0]

    @cached_property
    def tie(self) -> tuple[int, ...]:
        """The positions of the parties whose seats a lottery decides."""
        open_: set[int] = set()
        for group, inner in zip(self._groups, self._inner):
            open_.update(group[k] for award in inner for k in award.tied)
            open_.update(i for i, a, b in zip(group, inner[0].sure, inner[-1].sure) if a != b)
        return tuple(sorted(open_))

    def outcomes(self) -> Iterator[PartyValues]:
        """The valid outcomes, one at a time."""
        for top in self._top.outcomes():
            for seats in lazy_product([award.outcomes for award in self._chosen(top)]):
                yield self._named(seats, "seats")

    def draw(self, seed: Seed) -> PartyValues:
        """One outcome, by a seeded lot at the top and then within each alliance."""
        rng = seeded(seed)
        return self._named(
            (award.draw(rng) for award in self._chosen(self._top.draw(rng))), "seats"
        )

    @property
    def seats(self) -> PartyValues:
        """The seats. With an open tie at either level this raises ``TieError``."""
        if self.tie:
            raise tie_error(self.alone.names, self.tie, "seats")
        return next(self.outcomes())

    def to_table(self) -> Table:
        numbers = iter(range(1, len(self._groups) + 1))
        marks = (
            [next(numbers)] * len(group) if len(group) > 1 else [None] for group in self._groups
        )
        columns = {
            "alliance": self._named(marks, "", None),
            "alone": self.alone,
            "allied": self.expected,
            "gain": self.gain,
        }
        ties = [(i, 2) for i, s in enumerate(self.alone) if s.denominator > 1]
        ties += [(i, 3) for i in self.tie]
        notes = ["The two elections draw their lots independently."] if ties else []
        return party_table(self.alone.names, columns, self._caption, notes, ties)


def _read_alliances(alliances: object, names: Names, size: int) -> list[list[int]]:
    """The members of each alliance. No party is in two."""
    given = list(islice(alliances, size + 1)) if is_list(alliances) else []
    if not given or not all(isinstance(x, Iterable) and not isinstance(x, str) for x in given):
        raise InputError('alliances must be a list of alliances, such as [["A", "B"]] for one')
    joined: list[list[int]] = []
    taken: set[int] = set()
    for members in given:
        joined.append(read_members(members, names, size))
        if twice := taken.intersection(joined[-1]):
            raise InputError(
                f"{describe(names, min(twice))} is in two alliances; it can join only one"
            )
        taken.update(joined[-1])
    return joined


def _within(contest: Contest, group: list[int], seats: int) -> Award:
    """How a contestant at the top level shares its seats among its members."""
    if len(group) == 1:
        return Award([seats])
    try:
        return contest.among([[i] for i in group]).award(seats)
    except InputError as error:
        members = listed(map(labels(contest.names, len(contest.cast)).__getitem__, group))
        raise InputError(
            f"the alliance of {members} cannot share its {shown(seats)} seats: {error}"
        ) from None


@public_call
def apportion_alliances(
    votes: PerParty,
    seats: int,
    alliances: Iterable[Iterable[Party]],
    method: MethodLike | None = None,
    *,
    beta: Number | None = None,
    gamma: Number | None = None,
    threshold: Threshold | None = None,
    other_votes: Number = 0,
    ties: TieRule = "lottery",
) -> AllianceAllocation:
    """Allocate with alliances, then within each alliance by the same method.

    ``alliances`` is a list of alliances, each a list of two or more parties. A threshold applies
    to each party's own votes. Under ``ties="first"`` an alliance stands where its first member
    does. The other arguments are those of ``apportion``.

    ``.gain`` compares the mean seats of two elections, with and without the alliances, whose
    lotteries are independent.

    >>> ea.apportion_alliances({"A": 53, "B": 24, "C": 23}, 4, [["B", "C"]], method="adams").gain
    (A: 0, B: 0, C: 0)
    >>> ea.apportion_alliances({"A": 55, "B": 25, "C": 17}, 4, [["B", "C"]], method="dhondt")
    4 seats by D'Hondt, with alliances
    party  alliance  alone  allied  gain
    A                    3       2    -1
    B             1      1       1     0
    C             1      0       1     1
    """
    rule, seats = resolve_rational(method, beta, gamma), read_int(seats, "seats")
    contest = Contest.read(votes, rule, ties, threshold, other_votes=other_votes)
    names, size = contest.names, len(contest.cast)
    contestants = groups(size, _read_alliances(alliances, names, size))
    top = [kept for group in contestants if (kept := [i for i in group if contest.counted[i] != 0])]

    alone = contest.shares.spread(contest.outcome(seats).expected())
    award = contest.among(top).award(seats)
    tied = set(award.tied)
    inner = [
        [_within(contest, group, award.sure[g] + won) for won in range(1 + (g in tied))]
        for g, group in enumerate(top)
    ]
    caption = f"{shown(seats)} seats by {rule.label}, with alliances"
    return AllianceAllocation(
        PartyValues(alone, names, "expected seats", rule.label), top, award, inner, caption
    )
