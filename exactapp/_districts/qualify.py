"""Which parties pass the thresholds, in a district and in the whole country."""

from __future__ import annotations

from collections.abc import Iterator

from .._allocation.thresholds import (
    Hurdle,
    _near_their_hurdles,
    passing,
    read_other_votes,
    read_threshold,
)
from .._errors import InputError
from .._input.aliases import Threshold
from .._input.parties import Blur
from .ballot import Ballot, Count, Row
from .keys import PerDistrict, by_district, describe_district
from .noise import district_blur, national_blur, warn_of_noise


def read_others(other_votes: PerDistrict, ballot: Ballot) -> list[Count]:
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


def pass_locally(ballot: Ballot, threshold: Threshold, others: list[Count]) -> Iterator[set[int]]:
    """For each district, the parties with votes there that reach its threshold."""
    hurdles = read_threshold(threshold, ballot.names, ballot.parties)
    for i, (district, row) in enumerate(zip(ballot.districts, ballot.rows)):
        blur = district_blur(ballot, i, row)
        yield _passing(ballot, row, hurdles, others[i], blur, describe_district(district))


def pass_nationally(ballot: Ballot, threshold: Threshold, others: list[Count]) -> set[int]:
    """The parties whose votes in all districts together reach the national threshold."""
    hurdles = read_threshold(threshold, ballot.names, ballot.parties, "national_threshold")
    sums = ballot.sums(ballot.rows)
    blur = national_blur(ballot, sums)
    return _passing(ballot, dict(enumerate(sums)), hurdles, sum(others), blur, "all districts")
