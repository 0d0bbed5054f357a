"""Who takes part: thresholds, one for all parties or by party."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from gmpy2 import mpq

from .._errors import InputError, listed, shown
from .._input.aliases import Number, Threshold
from .._input.notices import warn
from .._input.parties import Blur, Names, describe, labels, read_vector
from .._input.reals import sign
from .._input.scalars import Exact, add, is_sympy, noise_in, read_rational
from .._results.digits import exact_text
from .._results.figures import as_written
from .by_party import with_names


class Hurdle(NamedTuple):
    """One party's threshold: a share of the base, or else a number of votes."""

    size: mpq
    is_share: bool
    noise: mpq = mpq(0)  # of an unclear float
    bare: bool = False  # it is a number of votes only because it has no "%"

    def votes_needed(self, base: Exact) -> Exact:
        return self.size * base if self.is_share else self.size

    def in_words(self) -> str:
        if not self.size:
            return "none"
        if self.is_share:
            return f"{exact_text(as_written(100 * self.size))}%"
        return f"{exact_text(as_written(self.size))} vote{'s' * (self.size != 1)}"


NO_HURDLE = Hurdle(mpq(0), False)
_LARGEST_PERCENTAGE = 20  # that a bare number is suspected of meaning


def _read_hurdle(given: object, what: str) -> Hurdle:
    if given is None:
        return NO_HURDLE
    count = re.fullmatch(r"([^%]*\d) ?votes?", given) if isinstance(given, str) else None
    size = read_rational(count[1] if count else given, what)
    if size < 0:
        raise InputError(f"the {what} is negative ({shown(given)}); give 0 or more")
    if count:
        return Hurdle(size, False)
    is_share = size < 1 or (isinstance(given, str) and "%" in given)
    return Hurdle(size, is_share, noise_in(given), bare=not is_share)


@lru_cache(maxsize=64, typed=True)
def _plain_share(threshold: str | float) -> tuple[int, int] | None:
    """The numerator and denominator of a threshold that is exactly a share, or else None."""
    try:
        size, is_share, noise, _ = _read_hurdle(threshold, "threshold")
    except InputError:  # the general reader reports it, in its turn
        return None
    return (int(size.numerator), int(size.denominator)) if is_share and not noise else None


def votes_to_qualify(threshold: str | float, total: int, other_votes: int) -> int | None:
    """The fewest whole votes that reach a share. None leaves the case to the general reader."""
    share = _plain_share(threshold) if other_votes >= 0 else None
    return share and -(-share[0] * (total + other_votes) // share[1])


def read_threshold(
    threshold: Threshold | None, names: Names, size: int, what: str = "threshold"
) -> list[Hurdle]:
    """Each party's hurdle. A party that a mapping leaves out has that of ``...``, or none."""
    if isinstance(threshold, str) or not isinstance(threshold, Iterable):
        return [_read_hurdle(threshold, what)] * size
    return [
        _read_hurdle(given, f"{what} of {describe(names, i)}")
        for i, given in enumerate(read_vector(with_names(threshold, names), names, size, what))
    ]


def notice_percentage(
    votes: Sequence[Exact], hurdles: Sequence[Hurdle], what: str = "threshold"
) -> None:
    """Warn of a bare threshold such as 5 that evidently means 5%.

    That is evident if so few votes are under a thousandth of all, or if they stop nobody while
    the percentage would. Votes that sum to under 200 may be percentages themselves.
    """
    suspects = [
        (v, x.size) for v, x in zip(votes, hurdles) if x.bare and x.size <= _LARGEST_PERCENTAGE
    ]
    if not suspects or sign((total := add(votes)) - 200) < 0:
        return
    idle = all(v == 0 or sign(v - size) > 0 for v, size in suspects)
    for v, size in suspects:
        if sign(total - 1000 * size) >= 0 or (idle and v != 0 and sign(100 * v - size * total) < 0):
            number, count = exact_text(as_written(size)), Hurdle(size, False).in_words()
            warn(
                f'a {what} of {number} means {count}, not {number}%; write "{number}%" for a '
                f'percentage, or "{count}" to confirm the count'
            )
            return


def threshold_in_words(hurdles: Sequence[Hurdle], names: Names) -> str:
    """A note for a table, or "" if there is no threshold."""
    parties: dict[tuple[mpq, bool], list[str]] = {}
    for name, hurdle in zip(labels(names, len(hurdles)), hurdles):
        parties.setdefault((hurdle.size, hurdle.is_share or not hurdle.size), []).append(name)
    if not any(size for size, _ in parties):
        return ""
    usual, *rare = sorted(parties, key=lambda kind: -len(parties[kind]))
    cases = [f"{Hurdle(*kind).in_words()} for {listed(parties[kind])}" for kind in rare]
    cases.append(Hurdle(*usual).in_words() + " for the rest" * bool(rare))
    return f"Threshold: {'; '.join(cases)}."


def read_other_votes(
    other_votes: Number | None, votes: Iterable[Exact], what: str = "other_votes"
) -> mpq:
    """The votes that count towards the base of a threshold, and towards nothing else."""
    if other_votes is None or (type(other_votes) is int and not other_votes):
        return mpq(0)
    if isinstance(other_votes, str) and "%" in other_votes and sign(add(votes) - 1) > 0:
        raise InputError(
            f"{what} is the percentage {shown(other_votes)}, but the votes are not shares; give "
            "it in the unit of the votes"
        )
    count = read_rational(other_votes, what)
    if count < 0:
        raise InputError(f"{what} is negative ({shown(other_votes)}); give 0 or more")
    return count


def passing(
    votes: Sequence[Exact], hurdles: Sequence[Hurdle], other_votes: Exact = 0
) -> list[bool]:
    """Whether each party reaches its hurdle. One exactly at it does."""
    base = add([*votes, other_votes])
    passes = [sign(v - hurdle.votes_needed(base)) >= 0 for v, hurdle in zip(votes, hurdles)]
    if not is_sympy(base) and 1 < 2 * base < 2:
        for v, hurdle, passed in zip(votes, hurdles, passes):
            if passed and hurdle.is_share and sign(v - hurdle.size) < 0:
                raise InputError(
                    f"the votes look like shares but sum to {shown(base)}, so a party below the "
                    "threshold would pass it; give the missing votes as other_votes, or give "
                    "vote counts"
                )
    return passes


def _near_their_hurdles(
    votes: Sequence[Exact], radii: Sequence[mpq], hurdles: Sequence[Hurdle], base: Exact
) -> list[int]:
    """The parties that pass or fail by no more than the noise in the floats."""
    base_noise, close = sum(radii), []
    for i, (v, radius, hurdle) in enumerate(zip(votes, radii, hurdles)):
        noise = hurdle.noise * base + hurdle.size * base_noise if hurdle.is_share else hurdle.noise
        lead, doubt = v - hurdle.votes_needed(base), radius + noise
        if sign(lead - doubt) < 0 <= sign(lead + doubt):
            close.append(i)
    return close


def counted_votes(
    votes: Sequence[Exact],
    names: Names,
    threshold: Threshold | None,
    other_votes: Number = 0,
    blur: Blur | None = None,
) -> tuple[list[Exact], list[Hurdle]]:
    """The votes, with 0 for each party below its threshold, and any hurdles.

    Some party must be left.
    """
    others = read_other_votes(other_votes, votes)
    if threshold is None:
        return list(votes), []
    hurdles = read_threshold(threshold, names, len(votes))
    notice_percentage(votes, hurdles)
    passes = passing(votes, hurdles, others)
    if blur or any(hurdle.noise for hurdle in hurdles):
        radii = blur.radii if blur else [mpq(0)] * len(votes)
        if close := _near_their_hurdles(votes, radii, hurdles, add([*votes, others])):
            warn(
                f"whether the threshold is reached by {listed(describe(names, i) for i in close)} "
                "hangs on the rounding noise in a float; give whole counts, strings or Fractions"
            )
    kept = [v if passed else mpq(0) for v, passed in zip(votes, passes)]
    if all(v == 0 for v in kept):
        raise InputError(
            f"no party reaches the threshold of {shown(threshold)}; lower it (a value below 1 or "
            'with "%" is a share, and any other is a vote count)'
        )
    return kept, hurdles
