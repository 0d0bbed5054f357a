"""Apparentements at one house size (Section 8)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from .._errors import InputError, UnavailableError, shown
from .._input.aliases import Alliance, Number, Party, PerParty, Seed, Threshold, TieRule
from .._input.notices import notice_omitted_lists
from .._input.parties import Names, Shares, normalised
from .._input.scalars import Exact, read_int, tidy
from .._results.storage.provenance import public_call
from .._results.table import Result, Table
from .._results.values import PartyValues, party_table
from ..methods._names import MethodLike, resolve_rational
from .award import Award
from .contest import Contest
from .indices import Indices
from .nesting import read_nests
from .result import seeded, tie_error
from .split import Split, share_down
from .tally import Tally, check_branches


def read_members(members: object, names: Names, size: int) -> list[int]:
    """The positions of an alliance's members, in the order given."""
    (nest,) = read_nests([members], names, size)
    positions = [member for member in nest if isinstance(member, int)]
    if len(positions) < len(nest):
        raise InputError(
            'this call takes one alliance of parties, such as ["A", "B"], not a nested one'
        )
    return positions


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
    _groups: list[list[int]]  # these three are the fields of a ``Split``
    _top: Award
    _inner: list[list[Award | Split]]
    _caption: str
    # The votes as cast and as counted. A result from version 0.2.0 has neither.
    _votes: tuple[tuple[Exact, ...], tuple[Exact, ...]] | None = field(default=None, compare=False)
    _threshold: str = field(default="", compare=False)  # in words

    @cached_property
    def _split(self) -> Split:
        return Split(len(self.alone), self._groups, self._top, self._inner)

    def _is_consistent(self) -> bool:
        """The fields make a valid ``Split``, and some votes count."""
        has_votes = self._votes is None or all(any(v != 0 for v in x) for x in self._votes)
        return has_votes and self._split._is_consistent()

    def _named(self, values: Iterable[object], quantity: str) -> PartyValues:
        return PartyValues(values, self.alone.names, quantity, self.alone._method)

    @cached_property
    def expected(self) -> PartyValues:
        """The mean seats with the alliances."""
        return self._named(self._split.expected(), "expected seats")

    @cached_property
    def gain(self) -> PartyValues:
        """Each party's mean seats with the alliances minus those without them."""
        return self._named((a - b for a, b in zip(self.expected, self.alone)), "gain")

    @property
    def count(self) -> int:
        """The number of valid outcomes."""
        return self._split.ways

    @property
    def tie(self) -> tuple[int, ...]:
        """The positions of the parties whose seats a lottery decides."""
        return tuple(self._split.tied)

    def outcomes(self) -> Iterator[PartyValues]:
        """The valid outcomes, one at a time."""
        return (self._named(seats, "seats") for _, seats in self._split.law())

    def draw(self, seed: Seed) -> PartyValues:
        """One outcome, by a seeded lot at the top and then within each alliance."""
        return self._named(self._split.draw(seeded(seed)), "seats")

    @property
    def seats(self) -> PartyValues:
        """The seats. With an open tie at any level this raises ``TieError``."""
        if self.tie:
            raise tie_error(self.alone.names, self.tie, "seats")
        return next(self.outcomes())

    def _known_votes(self) -> tuple[tuple[Exact, ...], tuple[Exact, ...]]:
        if self._votes is None:
            raise UnavailableError(
                "version 0.2.0 saved this result without its votes; call apportion_alliances again"
            )
        return self._votes

    @property
    def excess(self) -> PartyValues:
        """The mean of s_i - N p_i. As in the paper, p leaves out votes below a threshold."""
        house, shares = sum(self.expected), normalised(self._known_votes()[1])
        pairs = zip(self.expected, shares)
        return self._named((tidy(s - house * p) for s, p in pairs), "seat excess")

    def _tally(self) -> Tally:
        check_branches(self.count)
        law = tuple((chance, Award(seats)) for chance, seats in self._split.law())
        return Tally(*self._known_votes(), law)

    @property
    def indices(self) -> Indices:
        """The indices of disproportionality, by name. With an open tie, each is its mean."""
        notice_omitted_lists(self.provenance.inputs.get("votes"))
        return Indices.of(self._tally())

    def _marks(self, *, nested: bool) -> list[object]:
        """The number of each party's alliance. With ``nested``, a sub-alliance is 1.1, 1.2, ..."""

        def paths(split: Split) -> Iterator[tuple[int, tuple[int, ...]]]:
            allied = [pair for pair in zip(split.groups, split.inner) if len(pair[0]) > 1]
            for number, (group, (held, *_)) in enumerate(allied, 1):
                below = dict(paths(held)) if isinstance(held, Split) else {}
                yield from ((i, (number, *below.get(k, ()))) for k, i in enumerate(group))

        found = dict(paths(self._split))
        dotted = nested and any(len(path) > 1 for path in found.values())
        marks = {i: ".".join(map(str, x)) if dotted else x[0] for i, x in found.items()}
        return [marks.get(i) for i in range(len(self.alone))]

    def _table(self, marks: list[object], notes: list[str]) -> Table:
        columns = {
            "alliance": marks,
            "alone": self.alone,
            "allied": self.expected,
            "gain": self.gain,
        }
        ties = [(i, 2) for i, s in enumerate(self.alone) if s.denominator > 1]
        ties += [(i, 3) for i in self.tie]
        lots = ["The two elections draw their lots independently."] if ties else []
        return party_table(self.alone.names, columns, self._caption, notes + lots, ties)

    def to_table(self) -> Table:
        return self._table(self._marks(nested=False), [])

    def _shown_table(self) -> Table:
        return self._table(self._marks(nested=True), [self._threshold] if self._threshold else [])


@public_call
def apportion_alliances(
    votes: PerParty,
    seats: int,
    alliances: Iterable[Alliance],
    method: MethodLike | None = None,
    *,
    beta: Number | None = None,
    gamma: Number | None = None,
    threshold: Threshold | None = None,
    other_votes: Number = 0,
    ties: TieRule = "lottery",
) -> AllianceAllocation:
    """Allocate with alliances, then within each alliance by the same method.

    ``alliances`` is a list of alliances, each a list of two or more members. A member is a party
    or again an alliance, as in Swiss law: ``[[["A", "B"], "C"]]`` is one alliance, in which A and
    B compete as one against C. Each level draws its own lots. The table numbers sub-alliances
    1.1, 1.2, ..., and the data exports give the alliance at the top.

    A threshold applies to each party's own votes. Under ``ties="first"`` an alliance stands where
    the earliest of its members stands in the votes, even if that one does not qualify. The other
    arguments are those of ``apportion``.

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
    nests = read_nests(alliances, names, size)
    if not nests:
        raise InputError('alliances must be a list of alliances, such as [["A", "B"]] for one')

    alone = contest.shares.spread(contest.outcome(seats).expected())
    split = share_down(contest, nests, seats)
    return AllianceAllocation(
        PartyValues(alone, names, "expected seats", rule.label),
        split.groups,
        split.top,
        split.inner,
        f"{shown(seats)} seats by {rule.label}, with alliances",
        (contest.cast, tuple(contest.counted)),
        contest.threshold_in_words,
    )
