"""Which parties pass the thresholds, in a district and in the whole country."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from .._allocation.thresholds import (
    Hurdle,
    _near_their_hurdles,
    notice_percentage,
    passing,
    read_other_votes,
    read_threshold,
    threshold_in_words,
)
from .._errors import InputError
from .._input.aliases import Threshold
from .._input.parties import Blur
from .ballot import Ballot, Count, Row
from .keys import PerDistrict, by_district, describe_district
from .noise import district_blur, national_blur, warn_of_noise


def _read_others(other_votes: PerDistrict, ballot: Ballot) -> list[Count]:
    """Each district's other votes. One that a mapping leaves out, or without seats, has none."""
    if type(other_votes) is int and other_votes >= 0:
        return [other_votes if size else 0 for size in ballot.sizes]
    given = by_district(other_votes, ballot.districts, "other_votes")
    return [
        read_other_votes(count, row.values(), f"other_votes of {describe_district(district)}")
        if row
        else 0
        for district, row, count in zip(ballot.districts, ballot.rows, given)
    ]


def _passing(
    ballot: Ballot, row: Row, hurdles: list[Hurdle], other: Count, blur: Blur | None, where: str
) -> set[int]:
    parties, votes, own = list(row), list(row.values()), [hurdles[j] for j in row]
    if not any(votes):
        return set()
    try:
        passes = passing(votes, own, other)
    except InputError as error:
        raise InputError(f"in {where}: {error}") from None
    if blur or any(hurdle.noise for hurdle in own):
        radii = blur.radii if blur else [0] * len(row)
        close = _near_their_hurdles(votes, radii, own, sum(votes) + other)
        names = (ballot.party(parties[k]) for k in close)
        warn_of_noise(f"in {where}, the passing of the threshold by", names)
    return {j for j, passed in zip(parties, passes) if passed}


def _read_hurdles(ballot: Ballot, given: Threshold | None, what: str) -> list[Hurdle]:
    if given is None:
        return []
    hurdles = read_threshold(given, ballot.names, ballot.parties, what)
    notice_percentage(ballot.sums(ballot.rows), hurdles, what)
    return hurdles


class Thresholds(NamedTuple):
    """Each party's threshold in a district and in the country. A list is empty if there is none."""

    ballot: Ballot
    local: list[Hurdle]
    national: list[Hurdle]
    others: list[Count]

    @classmethod
    def read(
        cls, ballot: Ballot, local: Threshold | None, national: Threshold | None, other: PerDistrict
    ) -> Thresholds:
        return cls(
            ballot,
            _read_hurdles(ballot, local, "threshold"),
            _read_hurdles(ballot, national, "national_threshold"),
            _read_others(other, ballot),
        )

    def passed_locally(self) -> Iterator[set[int]]:
        """For each district, the parties with votes there that reach its threshold."""
        ballot = self.ballot
        for i, (district, row) in enumerate(zip(ballot.districts, ballot.rows)):
            blur, where = district_blur(ballot, i, row), describe_district(district)
            yield _passing(ballot, row, self.local, self.others[i], blur, where)

    def passed_nationally(self) -> set[int]:
        """The parties whose votes in all districts together reach the national threshold."""
        sums = self.ballot.sums(self.ballot.rows)
        row, blur = dict(enumerate(sums)), national_blur(self.ballot, sums)
        return _passing(self.ballot, row, self.national, sum(self.others), blur, "all districts")

    def notes(self) -> tuple[str, ...]:
        """The thresholds as they were read, for a table."""
        kinds = {"threshold in a district": self.local, "national threshold": self.national}
        return tuple(
            f"The {kind} is {words.removeprefix('Threshold: ')}"
            for kind, hurdles in kinds.items()
            if hurdles and (words := threshold_in_words(hurdles, self.ballot.names))
        )
