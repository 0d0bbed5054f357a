"""Carries the rounding noise of float votes along, so that no seat hangs on it unannounced."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from gmpy2 import mpq

from .._errors import listed
from .._input.notices import warn
from .._input.parties import Blur, Names, Weights
from .._results.values import PartyValues
from .ballot import Ballot, Count, Row


def district_blur(ballot: Ballot, district: int, row: Row) -> Blur | None:
    """For these votes of one district."""
    if not ballot.noise:
        return None
    pairs = [ballot.noise.get((district, j), (mpq(v), mpq(0))) for j, v in row.items()]
    return Blur(*map(list, zip(*pairs))) if any(radius for _, radius in pairs) else None


def national_blur(ballot: Ballot, sums: Sequence[Count], weighted: bool = False) -> Blur | None:
    """For these national votes. A party that has 0 among them takes no part."""
    if not ballot.noise:
        return None
    blur = Blur(list(map(mpq, sums)), [mpq(0)] * len(sums))
    for (i, j), (binary, radius) in ballot.noise.items():
        if sums[j]:
            weight = mpq(1, ballot.sizes[i] if weighted else 1)
            blur.binary[j] += weight * (binary - ballot.rows[i][j])
            blur.radii[j] += weight * radius
    return blur


def in_binary(ballot: Ballot, rows: tuple[Row, ...]) -> tuple[Row, ...]:
    """These votes with each noisy float at its value in binary, where an exact tie stays one."""
    if not ballot.noise:
        return rows
    return tuple(
        {j: ballot.noise[i, j][0] if (i, j) in ballot.noise else v for j, v in row.items()}
        for i, row in enumerate(rows)
    )


def as_votes(values: Iterable[Count], names: Names, blur: Blur | None) -> PartyValues:
    """Votes for ``apportion``, which knows of their noise as it does for ``qualified``'s."""
    votes = PartyValues(values, names)
    if blur:
        vars(votes)["_weights"] = Weights(list(map(mpq, votes)), names, [], True, blur)
    return votes


def warn_of_noise(what: str, names: Iterable[str]) -> None:
    if words := listed(names, 4):
        warn(
            f"{what} {words} may hang on the rounding noise in a float; give whole vote counts, "
            "strings or Fractions"
        )
