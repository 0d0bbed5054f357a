"""Which parties pass the thresholds, in a district and in the whole country."""

from __future__ import annotations

from collections.abc import Iterator

from .._allocation.thresholds import passing, read_other_votes, read_threshold
from .._errors import InputError
from .._input.aliases import Threshold
from .._input.scalars import Exact
from .ballot import Ballot, PerDistrict, by_district, describe_district


def read_others(other_votes: PerDistrict, ballot: Ballot) -> list[Exact]:
    """Each district's other votes. One that a mapping leaves out has none."""
    if type(other_votes) is int and other_votes >= 0:
        return [other_votes] * len(ballot.districts)
    given = by_district(other_votes, ballot.districts, "other_votes")
    return [
        read_other_votes(count, f"other_votes of {describe_district(district)}")
        for district, count in zip(ballot.districts, given)
    ]


def pass_locally(ballot: Ballot, threshold: Threshold, others: list[Exact]) -> Iterator[set[int]]:
    """For each district, the parties with votes there that reach its threshold."""
    hurdles = read_threshold(threshold, ballot.names, ballot.parties)
    for district, row, other in zip(ballot.districts, ballot.rows, others):
        try:
            passes = passing(list(row.values()), [hurdles[j] for j in row], other)
        except InputError as error:
            raise InputError(f"in {describe_district(district)}: {error}") from None
        yield {j for j, passed in zip(row, passes) if passed}


def pass_nationally(ballot: Ballot, threshold: Threshold, others: list[Exact]) -> set[int]:
    """The parties whose votes in all districts together reach the national threshold."""
    hurdles = read_threshold(threshold, ballot.names, ballot.parties, "national_threshold")
    passes = passing(ballot.sums(ballot.rows), hurdles, sum(others))
    return {j for j, passed in enumerate(passes) if passed}
